#pragma once

#include <buffered_contours/core/time_series.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <vector>

// Values that repeat from row to row: a logger that writes more often than it measures, or a sensor that is stuck.
namespace buffered_contours::detail {

/// Where a wave height changes only at a steady interval that is longer than the rows' step, the rows that repeat it
/// within that interval. Without a wave height, all the variables must repeat.
inline std::vector<std::size_t> held_rows(const time_series& series) {
    // A rounded value also repeats, but changes after any number of steps. Looser limits take it for a repeated state,
    // and tighter ones miss a record with gaps.
    constexpr std::size_t fewest_changes = 12;
    constexpr double steady_fraction = 0.9;
    constexpr std::chrono::hours longest_state{12};
    const auto height = std::ranges::find_if(series.variables, is_wave_height) - series.variables.begin();
    const auto repeats = [&](std::size_t k) {
        const auto row = to_index(k);
        return height < series.points.rows() ? series.points(height, row) == series.points(height, row - 1)
                                             : series.points.col(row) == series.points.col(row - 1);
    };
    std::size_t repeated = 0;
    for (std::size_t k = 1; k < series.times.size(); ++k) repeated += repeats(k) ? 1U : 0U;
    if (3 * repeated < series.times.size() || series.times.empty()) return {};
    std::vector<std::chrono::sys_seconds> changes;
    std::vector<std::chrono::seconds> repeat_steps;
    for (std::size_t k = 1; k < series.times.size(); ++k) {
        if (repeats(k)) {
            repeat_steps.push_back(series.times[k] - series.times[k - 1]);
        } else {
            changes.push_back(series.times[k]);
        }
    }
    if (changes.size() < fewest_changes) return {};
    std::ranges::sort(repeat_steps);
    const std::chrono::seconds step = repeat_steps[repeat_steps.size() / 4];
    const std::chrono::seconds cycle = commonest_span(changes, 1).length;
    if (2 * cycle < 3 * step || cycle > longest_state) return {};
    std::size_t steady = 0;
    for (std::size_t k = 1; k < changes.size(); ++k)
        steady += (changes[k] - changes[k - 1] + step / 2) % cycle < step ? 1U : 0U;
    if (static_cast<double>(steady) < steady_fraction * static_cast<double>(changes.size() - 1)) return {};
    std::vector<std::size_t> held;
    for (std::size_t k = 1, kept = 0; k < series.times.size(); ++k) {
        if (repeats(k) && series.times[k] - series.times[kept] < cycle - step / 2) {
            held.push_back(k);
        } else {
            kept = k;
        }
    }
    return held;
}

struct row_run {
    std::size_t first = 0;
    std::size_t length = 0;
};

/// The runs of one value that are far longer than rounding explains, longest first. If a value repeats with the
/// probability q, the longest of n runs has about ln n / -ln q rows. q leaves out the long runs themselves.
inline std::vector<row_run> stuck_runs(const time_series& series, Eigen::Index variable) {
    // Tuned so that the long records of docs/fitting.md draw no warning.
    constexpr std::size_t shortest = 12;
    constexpr double factor = 4;
    // A calm can hold one rounded value for days.
    constexpr double factor_below_mean = 12;
    const auto values = series.points.row(variable);
    std::vector<row_run> runs;
    double short_runs = 0;
    double short_rows = 0;
    for (Eigen::Index first = 0, end = 0; first < values.size(); first = end) {
        while (end < values.size() && values[end] == values[first]) ++end;
        if (to_size(end - first) >= shortest) runs.push_back({to_size(first), to_size(end - first)});
        short_runs += 1;
        short_rows += static_cast<double>(std::min(to_size(end - first), shortest));
    }
    if (short_runs < shortest) return {};
    const double natural = std::log(short_runs) / -std::log(1 - short_runs / short_rows);
    const double mean = values.mean();
    std::erase_if(runs, [&](const row_run& each) {
        return static_cast<double>(each.length) <
               (values[to_index(each.first)] < mean ? factor_below_mean : factor) * natural;
    });
    std::ranges::sort(runs, {}, [](const row_run& each) { return std::pair{-to_index(each.length), each.first}; });
    return runs;
}

}  // namespace buffered_contours::detail
