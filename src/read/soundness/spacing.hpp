#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>
#include <span>
#include <vector>

#include "read/soundness/variable_series.hpp"

// The time that each row covers. A record becomes one of equal states, so that every later step can count rows.
namespace buffered_contours::detail {

struct record_spacing {
    /// The duration of a state. Zero if there are too few times.
    std::chrono::seconds step{};
    /// A longer step between two rows is a gap.
    std::chrono::seconds longest_cover{};
    /// The rows come in regular bursts, and the step is their mean one.
    bool has_bursts = false;
    /// There is no steady step, and the rows are too far apart to be a series.
    bool lists_events = false;
};

inline constexpr std::size_t fewest_spaced_rows = 30;

/// Finds the spacing of rising times. They must outlive it.
class spacing_search {
public:
    /// `in_storms` are the places of the rows with the highest values.
    spacing_search(std::span<const std::chrono::sys_seconds> times, std::span<const std::size_t> in_storms)
        : times_{times}, in_storms_{in_storms} {}

    [[nodiscard]] record_spacing find() const {
        const std::optional<seconds> usual = usual_step(times_);
        if (!usual) return {};
        if (burst_step(times_)) return {*usual, *usual, true};
        // The time for which the logger keeps to each step.
        std::map<seconds, seconds> settings;
        seconds steady{};
        for_each_run(times_, [&](seconds step, std::size_t count) {
            if (count < steady_run) return;
            settings[step] += step * to_index(count);
            steady += step * to_index(count);
        });
        if (settings.empty() || 10 * steady < *usual * std::ssize(times_)) return without_setting(*usual);
        record_spacing found{*usual, *usual};
        // A briefer spell, or a far longer step, is more likely a run of gaps.
        constexpr int time_for_a_setting = 50;
        constexpr int most_repeats = 24;
        for (const auto& [step, time] : settings) {
            if (time_for_a_setting * time >= steady && step <= most_repeats * *usual)
                found.longest_cover = std::max(found.longest_cover, step);
        }
        // A buoy that reports more often in storms has two steps, and neither is the duration of its states more than
        // the other. Design codes take an hour, so the one that is nearer to that is used.
        const seconds mostly =
            std::ranges::max_element(settings, {}, [](const auto& each) { return each.second; })->first;
        const seconds stormy = step_in_storms();
        const auto from_an_hour = [](seconds step) { return std::abs(std::log(hours_in(step))); };
        if (stormy.count() > 0 && 3 * stormy <= 2 * mostly && settings.contains(stormy))
            found.step = from_an_hour(stormy) < from_an_hour(mostly) ? stormy : mostly;
        found.longest_cover = std::max({found.longest_cover, found.step, mostly});
        return found;
    }

private:
    using seconds = std::chrono::seconds;

    /// The step that nine in ten of the storms' rows keep to, or zero.
    [[nodiscard]] seconds step_in_storms() const {
        std::vector<double> steps;
        for (const std::size_t row : in_storms_) {
            if (row > 0) steps.push_back(static_cast<double>((times_[row] - times_[row - 1]).count()));
        }
        return seconds{std::llround(value_at_fraction(steps, 0.9))};
    }

    /// The fraction of the rows that have another so long after them.
    [[nodiscard]] double share_followed(seconds step) const {
        constexpr std::size_t sample_size = 1000;
        constexpr int jitter = 20;
        double followed = 0;
        double count = 0;
        for (std::size_t k = 0; k < times_.size(); k += (times_.size() / sample_size) | 1U) {
            ++count;
            const auto next = std::ranges::lower_bound(times_, times_[k] + step - step / jitter);
            followed += next != times_.end() && *next <= times_[k] + step + step / jitter ? 1 : 0;
        }
        return followed / count;
    }

    /// Rows with many gaps or a loose clock, some that are written twice, or a list of events.
    [[nodiscard]] record_spacing without_setting(seconds usual) const {
        // Random gaps leave every multiple of the step as likely as the step. Less of a gain takes them for a cycle.
        constexpr double gain = 0.15;
        constexpr double regular = 0.3;
        constexpr int cover_of_irregular_rows = 3;
        if (times_.size() < fewest_spaced_rows) return {usual, usual};
        std::vector<double> steps;
        for (std::size_t k = 1; k < times_.size(); ++k)
            steps.push_back(static_cast<double>((times_[k] - times_[k - 1]).count()));
        const seconds median{std::llround(value_at_fraction(steps, 0.5))};
        seconds step = usual;
        for (const std::size_t rows : {2U, 3U}) {
            const seconds cycle = commonest_span(times_, rows).length;
            if (cycle <= longest_sea_state && share_followed(cycle) > share_followed(step) + gain) step = cycle;
        }
        if (share_followed(step) >= regular || (median <= longest_sea_state && lie_on_grid(steps, step, median)))
            return {step, step};
        if (median > longest_sea_state) return {.step = median, .longest_cover = median, .lists_events = true};
        return {median, cover_of_irregular_rows * median};
    }

    static bool lie_on_grid(const std::vector<double>& steps, seconds step, seconds median) {
        // Times that are only rounded to the minute lie on a grid too, but one far finer than their steps.
        constexpr int most_missing = 8;
        const auto size = static_cast<double>(step.count());
        const auto near =
            std::ranges::count_if(steps, [&](double each) { return 10 * std::abs(std::remainder(each, size)) < size; });
        return median <= most_missing * step && 10 * near >= 9 * std::ssize(steps);
    }

    std::span<const std::chrono::sys_seconds> times_;
    std::span<const std::size_t> in_storms_;
};

/// Discards each row that comes too soon after the last one that is kept.
inline void thin_to_step(record_in_test& record) {
    sea_rows& rows = record.rows;
    const row_fault covered = record.ledger->reason(codes::uneven_spacing, "another row stands for the same sea state");
    for (std::size_t row = 1, kept = 0; row < rows.times.size(); ++row) {
        // The row is nearer to the next state's time than the one after it is likely to be.
        const auto own = std::min(rows.times[row] - rows.times[row - 1], record.step / 2);
        if (2 * (rows.times[row] - rows.times[kept]) >= 2 * record.step - own) {
            kept = row;
        } else {
            rows.discard(row, covered);
        }
    }
    rows.drop_empty(*record.ledger);
}

/// Repeats the nearer row at each step between two that are not parted by a gap. Returns how many states that adds.
inline std::size_t repeat_to_step(record_in_test& record, std::chrono::seconds longest_cover) {
    sea_rows& rows = record.rows;
    if (4 * longest_cover <= 5 * record.step) return 0;
    std::vector<std::size_t> chosen;
    std::vector<std::chrono::sys_seconds> times;
    // The time that rounding has left over so far.
    std::chrono::seconds spare{};
    for (std::size_t row = 0; row < rows.size(); ++row) {
        const auto span = row + 1 < rows.size() ? rows.times[row + 1] - rows.times[row] : record.step;
        const bool is_gap = 4 * span > 5 * longest_cover;
        const std::int64_t states =
            is_gap ? 1 : std::clamp<std::int64_t>((span + spare + record.step / 2) / record.step, 1, span.count());
        spare = is_gap ? spare : std::max(spare + span - states * record.step, -record.step);
        for (std::int64_t k = 0; k < states; ++k) {
            chosen.push_back(2 * k > states ? row + 1 : row);
            times.push_back(rows.times[row] + k * span / states);
        }
    }
    const std::size_t added = chosen.size() - rows.size();
    rows.select(chosen);
    rows.times = std::move(times);
    return added;
}

}  // namespace buffered_contours::detail
