#pragma once

#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/core/variable_label.hpp>

#include <chrono>
#include <map>
#include <optional>
#include <span>
#include <vector>

namespace buffered_contours {

/// Sea states in the order in which they happened.
struct time_series {
    /// One for each row of `points`.
    std::vector<variable_label> variables{};
    /// One state to a column.
    point_set<Eigen::Dynamic> points{};
    /// One for each state, rising. If there are none, the states are taken to follow each other without gaps.
    std::vector<std::chrono::sys_seconds> times{};
    /// The duration of a state, which turns a return period into a probability.
    std::optional<double> state_hours{};
};

namespace detail {

/// The commonest step between these rising times, to the minute. Nothing if there are fewer than two.
inline std::optional<std::chrono::seconds> usual_step(std::span<const std::chrono::sys_seconds> times) {
    std::map<std::chrono::seconds, std::size_t> counts;
    auto last = counts.end();
    for (std::size_t k = 1; k < times.size(); ++k) {
        std::chrono::seconds step = times[k] - times[k - 1];
        if (step > std::chrono::minutes{2}) step = std::chrono::round<std::chrono::minutes>(step);
        if (last == counts.end() || last->first != step) last = counts.try_emplace(step, 0).first;
        ++last->second;
    }
    if (counts.empty()) return std::nullopt;
    // Where a logger's clock wanders, the commonest step is only near the middle of its neighbours.
    const auto commonest = std::ranges::max_element(counts, {}, [](const auto& each) { return each.second; })->first;
    std::erase_if(counts, [&](const auto& each) { return 4 * std::chrono::abs(each.first - commonest) > commonest; });
    std::size_t total = 0;
    for (const auto& [step, count] : counts) total += count;
    std::size_t below = 0;
    for (const auto& [step, count] : counts) {
        below += count;
        if (2 * below >= total) return step;
    }
    return commonest;
}

}  // namespace detail

/// "2024-05-02 14:00", with the seconds if there are any.
inline std::string time_text(std::chrono::sys_seconds time) {
    const auto day = std::chrono::floor<std::chrono::days>(time);
    const std::chrono::year_month_day date{day};
    const auto two = [](std::integral auto part) { return detail::text(part < 10 ? "0" : "", part); };
    const auto seconds = (time - day).count();
    return detail::text(int{date.year()}, "-", two(unsigned{date.month()}), "-", two(unsigned{date.day()}), " ",
                        two(seconds / 3600), ":", two(seconds / 60 % 60),
                        seconds % 60 == 0 ? "" : ":" + two(seconds % 60));
}

namespace detail {

inline double hours_in(std::chrono::seconds duration) { return static_cast<double>(duration.count()) / 3600; }

/// Calls `visit(step, count)` for each run of equal steps.
template <std::invocable<std::chrono::seconds, std::size_t> Visit>
void for_each_run(std::span<const std::chrono::sys_seconds> times, const Visit& visit) {
    for (std::size_t start = 0, end = 1; end < times.size(); start = end++) {
        const std::chrono::seconds step = times[end] - times[start];
        while (end + 1 < times.size() && times[end + 1] - times[end] == step) ++end;
        visit(step, end - start);
    }
}

/// So many equal steps in a row are a logger's setting, and not gaps.
inline constexpr std::size_t steady_run = 12;

inline void check_series(const char* owner, const time_series& series) {
    const auto refuse = [&](const std::string& fault) { throw std::invalid_argument{text(owner, ": ", fault)}; };
    if (series.points.size() == 0) refuse("the series is empty");
    check_labels(owner, series.variables, series.points.rows());
    if (!series.points.allFinite()) refuse("every value must be finite");
    if (!series.times.empty() && to_index(series.times.size()) != series.points.cols())
        refuse(text("there are ", series.times.size(), " times for ", series.points.cols(), " states"));
    if (std::ranges::adjacent_find(series.times, std::ranges::greater_equal{}) != series.times.end())
        refuse("the times must rise from each state to the next");
    if (series.state_hours) check_positive(owner, "state_hours", *series.state_hours);
}

/// Each state's time from the first. With neither times nor a duration, states count as hourly.
inline std::vector<double> elapsed_hours(const time_series& series) {
    std::vector<double> hours(to_size(series.points.cols()));
    for (std::size_t k = 0; k < hours.size(); ++k) {
        hours[k] = series.times.empty() ? static_cast<double>(k) * series.state_hours.value_or(1)
                                        : hours_in(series.times[k] - series.times.front());
    }
    return hours;
}

}  // namespace detail

/// The time that the states cover, without the gaps. Nothing if there are neither times nor a duration.
inline std::optional<double> observed_years(const time_series& series) {
    const auto usual = detail::usual_step(series.times);
    if (!usual) {
        if (!series.state_hours) return std::nullopt;
        return static_cast<double>(series.points.cols()) * *series.state_hours / hours_per_year;
    }
    std::chrono::seconds observed = *usual;
    detail::for_each_run(series.times, [&](std::chrono::seconds step, std::size_t count) {
        const bool is_gap = 4 * step > 5 * *usual && count < detail::steady_run;
        observed += (is_gap ? *usual : step) * static_cast<std::int64_t>(count);
    });
    return detail::hours_in(observed) / hours_per_year;
}

}  // namespace buffered_contours
