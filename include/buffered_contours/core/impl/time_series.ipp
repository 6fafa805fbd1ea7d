#pragma once

#include <buffered_contours/core/time_series.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace buffered_contours {
namespace detail {

BUFFERED_CONTOURS_INLINE common_span commonest_span(std::span<const std::chrono::sys_seconds> times, std::size_t rows) {
    // Longer steps are rounded to the minute, so that a few seconds of jitter do not split their count. Below this,
    // rounding would itself distort the step.
    constexpr std::chrono::minutes longest_exact_step{2};
    std::map<std::chrono::seconds, std::size_t> counts;
    for (std::size_t k = rows, end = k; k < times.size(); k = end) {
        const std::chrono::seconds step = times[k] - times[k - rows];
        while (end < times.size() && times[end] - times[end - rows] == step) ++end;
        counts[step > longest_exact_step ? std::chrono::round<std::chrono::minutes>(step) : step] += end - k;
    }
    if (counts.empty()) return {};
    // Where a logger's clock drifts, the commonest step may be off centre, so the result is the median of the steps
    // near it. Near is within one part in so many, which leaves out a doubled or a halved step.
    constexpr int parts = 4;
    const auto commonest = std::ranges::max_element(counts, {}, [](const auto& each) { return each.second; })->first;
    std::erase_if(counts,
                  [&](const auto& each) { return parts * std::chrono::abs(each.first - commonest) > commonest; });
    std::size_t total = 0;
    for (const auto& [step, count] : counts) total += count;
    std::size_t below = 0;
    for (const auto& [step, count] : counts) {
        below += count;
        if (2 * below >= total)
            return {step, static_cast<double>(counts.at(commonest)) / static_cast<double>(times.size() - rows)};
    }
    return {};
}

/// `single` is the commonest step.
inline std::optional<std::chrono::seconds> step_in_bursts(std::span<const std::chrono::sys_seconds> times,
                                                          common_span single) {
    // Random gaps never make a longer span more regular than a single step, and bursts do. Lower limits take gaps for
    // bursts, and higher ones miss bursts that have gaps too.
    constexpr double gain = 0.15;
    constexpr double regular = 0.7;
    constexpr std::size_t longest_burst = 6;
    for (std::size_t rows = 2; rows <= longest_burst && single.fraction + gain < 1 && times.size() > 4 * rows; ++rows) {
        const common_span cycle = commonest_span(times, rows);
        if (cycle.fraction > std::max(regular, single.fraction + gain))
            return cycle.length / static_cast<std::int64_t>(rows);
    }
    return std::nullopt;
}

BUFFERED_CONTOURS_INLINE std::optional<std::chrono::seconds> burst_step(
    std::span<const std::chrono::sys_seconds> times) {
    return step_in_bursts(times, commonest_span(times, 1));
}

BUFFERED_CONTOURS_INLINE std::optional<std::chrono::seconds> usual_step(
    std::span<const std::chrono::sys_seconds> times) {
    if (times.size() < 2) return std::nullopt;
    const common_span single = commonest_span(times, 1);
    return step_in_bursts(times, single).value_or(single.length);
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE std::string time_text(std::chrono::sys_seconds time) {
    const auto day = std::chrono::floor<std::chrono::days>(time);
    const std::chrono::year_month_day date{day};
    const auto two = [](std::integral auto part) { return detail::text(part < 10 ? "0" : "", part); };
    const auto seconds = (time - day).count();
    const int year{date.year()};
    return detail::text(year >= 0 && year < 1000 ? two(year / 100) + two(year % 100) : detail::text(year), "-",
                        two(unsigned{date.month()}), "-", two(unsigned{date.day()}), " ", two(seconds / 3600), ":",
                        two(seconds / 60 % 60), seconds % 60 == 0 ? "" : ":" + two(seconds % 60));
}

namespace detail {

BUFFERED_CONTOURS_INLINE void check_series(const char* owner, const time_series& series) {
    const auto refuse = [&](const std::string& fault) { throw std::invalid_argument{text(owner, ": ", fault)}; };
    if (series.points.size() == 0) refuse("the series is empty");
    check_labels(owner, series.variables, series.points.rows());
    // Zero times an infinity is NaN. Unlike allFinite, the sum is vectorised.
    if (std::isnan((0 * series.points).sum())) refuse("every value must be finite");
    if (!series.times.empty() && to_index(series.times.size()) != series.points.cols())
        refuse(text("there are ", series.times.size(), " times for ", series.points.cols(), " states"));
    if (std::ranges::adjacent_find(series.times, std::ranges::greater_equal{}) != series.times.end())
        refuse("the times must rise from each state to the next");
    if (series.directions && std::ssize(series.directions->degrees) != series.points.cols())
        refuse(
            text("there are ", series.directions->degrees.size(), " directions for ", series.points.cols(), " states"));
    if (series.state_hours) check_positive(owner, "state_hours", *series.state_hours);
}

BUFFERED_CONTOURS_INLINE std::vector<double> elapsed_hours(const time_series& series) {
    std::vector<double> hours(to_size(series.points.cols()));
    for (std::size_t k = 0; k < hours.size(); ++k) {
        hours[k] = series.times.empty() ? static_cast<double>(k) * series.state_hours.value_or(1)
                                        : hours_in(series.times[k] - series.times.front());
    }
    return hours;
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE std::optional<double> observed_years(const time_series& series) {
    if (const auto& table = series.scatter) {
        if (table->years || !table->counts_states || !series.state_hours) return table->years;
        return table->weights.sum() * *series.state_hours / hours_per_year;
    }
    if (const auto step = detail::burst_step(series.times))
        return static_cast<double>(series.times.size()) * detail::hours_in(*step) / hours_per_year;
    const auto usual = detail::usual_step(series.times);
    if (!usual) {
        if (!series.state_hours) return std::nullopt;
        return static_cast<double>(series.points.cols()) * *series.state_hours / hours_per_year;
    }
    // A step is a gap if it exceeds the usual one by one part in so many. That is above jitter, and below a lost state.
    constexpr int parts = 4;
    std::chrono::seconds observed = *usual;
    detail::for_each_run(series.times, [&](std::chrono::seconds step, std::size_t count) {
        const bool is_gap = parts * step > (parts + 1) * *usual && count < detail::steady_run;
        observed += (is_gap ? *usual : step) * static_cast<std::int64_t>(count);
    });
    return detail::hours_in(observed) / hours_per_year;
}

BUFFERED_CONTOURS_INLINE variable_summary summary_of(const time_series& series, std::size_t variable) {
    const point_set<Eigen::Dynamic>& points = series.scatter ? series.scatter->centres : series.points;
    if (points.cols() == 0 || detail::to_index(variable) >= points.rows())
        throw std::invalid_argument{detail::text("summary_of: the series has no values of variable ", variable)};
    const auto values = points.row(detail::to_index(variable));
    // In order and fused, so that a record's summary is the same to the last digit on every processor.
    double sum = 0;
    double total = 0;
    for (Eigen::Index k = 0; k < values.size(); ++k) {
        sum = series.scatter ? std::fma(series.scatter->weights[k], values[k], sum) : sum + values[k];
        total += series.scatter ? series.scatter->weights[k] : 1;
    }
    return {values.minCoeff(), sum / total, values.maxCoeff()};
}

}  // namespace buffered_contours
