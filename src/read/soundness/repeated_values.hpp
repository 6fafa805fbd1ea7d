#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <string>
#include <vector>

#include "read/record/missing_values.hpp"
#include "read/soundness/variable_series.hpp"

// Values that repeat: a logger that writes more often than it measures, a sensor that is stuck, or a limit.
namespace buffered_contours::detail {

/// Where a wave height changes only at a steady interval that is longer than the rows' step, discards the rows that
/// repeat it within that interval. Without a wave height, all the variables must repeat.
inline void discard_held_rows(sea_rows& rows, row_ledger& ledger) {
    // A rounded value also repeats, but changes after any number of steps. Looser limits take it for a repeated state,
    // and tighter ones miss a record with gaps.
    constexpr std::size_t fewest_changes = 12;
    constexpr double steady_fraction = 0.9;
    constexpr std::chrono::hours longest_state{12};
    if (rows.times.empty()) return;
    const auto height = to_size(std::ranges::find_if(rows.variables, is_wave_height) - rows.variables.begin());
    const std::span watched =
        height < rows.values.size() ? std::span{rows.values}.subspan(height, 1) : std::span{rows.values};
    const std::vector<std::size_t> whole = rows.whole_rows();
    std::vector<char> repeats(whole.size(), 1);
    for (const std::vector<double>& each : watched) {
        for (std::size_t k = 1; k < whole.size(); ++k)
            repeats[k] = repeats[k] != 0 && each[whole[k]] == each[whole[k - 1]] ? 1 : 0;
    }
    if (3 * (std::ranges::count(repeats, 1) - 1) < std::ssize(whole)) return;
    const auto time = [&](std::size_t k) { return rows.times[whole[k]]; };
    std::vector<std::chrono::sys_seconds> changes;
    std::vector<std::chrono::seconds> repeat_steps;
    for (std::size_t k = 1; k < whole.size(); ++k) {
        if (repeats[k] != 0) {
            repeat_steps.push_back(time(k) - time(k - 1));
        } else {
            changes.push_back(time(k));
        }
    }
    if (changes.size() < fewest_changes) return;
    std::ranges::sort(repeat_steps);
    const std::chrono::seconds step = repeat_steps[repeat_steps.size() / 4];
    const std::chrono::seconds cycle = commonest_span(changes, 1).length;
    if (2 * cycle < 3 * step || cycle > longest_state) return;
    std::size_t steady = 0;
    for (std::size_t k = 1; k < changes.size(); ++k)
        steady += (changes[k] - changes[k - 1] + step / 2) % cycle < step ? 1U : 0U;
    if (static_cast<double>(steady) < steady_fraction * static_cast<double>(changes.size() - 1)) return;
    const row_fault held =
        ledger.reason(codes::rows_repeated, "the sea state is that of the row before, written again");
    for (std::size_t k = 1, kept = 0; k < whole.size(); ++k) {
        if (repeats[k] != 0 && time(k) - time(kept) < cycle - step / 2) {
            rows.discard(whole[k], held);
        } else {
            kept = k;
        }
    }
}

/// Discards the runs of one value that are far longer than rounding explains. If a value repeats with the probability
/// q, the longest of n runs has about ln n / -ln q rows. q leaves out the long runs themselves.
inline void discard_stuck_runs(record_in_test& record, std::size_t variable) {
    // Tuned so that the long records of docs/fitting.md lose no row.
    constexpr std::size_t shortest = 12;
    constexpr double factor = 4;
    // A calm can hold one rounded value for days.
    constexpr double factor_below_median = 12;
    // A model can hold one period for most of a day.
    constexpr std::chrono::hours briefest{24};
    const std::vector<double>& values = record.rows.values[variable];
    const usual_values& usual = record.usual[variable];
    const variable_label& label = record.rows.variables[variable];
    std::vector<std::pair<std::size_t, std::size_t>> runs;
    double short_runs = 0;
    double short_rows = 0;
    for (std::size_t first = 0, end = 1; first < values.size(); first = end++) {
        while (end < values.size() && values[end] == values[first]) ++end;
        if (end - first >= shortest) runs.emplace_back(first, end);
        short_runs += 1;
        short_rows += static_cast<double>(std::min(end - first, shortest));
    }
    if (short_runs < shortest) return;
    const double natural = std::log(short_runs) / -std::log(1 - short_runs / short_rows);
    for (const auto& [first, end] : runs) {
        const double value = values[first];
        // A dry spell or a still one stays at its lowest value for any length of time.
        if (static_cast<double>(end - first) < (value <= usual.median ? factor_below_median : factor) * natural ||
            (record.step.count() > 0 && to_index(end - first) * record.step < briefest) ||
            (value <= usual.low && !is_wave_height(label) && !is_wave_period(label)))
            continue;
        const row_fault fault = record.ledger->reason(codes::stuck_sensor, label.name + " is stuck at one value");
        for (std::size_t row = first; row < end; ++row) record.rows.discard(variable, row, fault);
    }
}

/// A largest value that occurs again and again is a limit or a code. A period's is the lowest band of a spectrum that
/// has no waves in it, and is discarded. Any other hides the storms.
inline void check_ceiling(record_in_test& record, std::size_t variable) {
    const variable_label& label = record.rows.variables[variable];
    const std::vector<double>& values = record.rows.values[variable];
    if (quantity_of(label) == quantity::other) return;
    double largest = -infinity;
    for (const double each : values) largest = each > largest ? each : largest;
    if (!is_overrepresented(values, largest)) return;
    if (!is_wave_period(label))
        return add_diagnostic(record, severe(codes::stuck_sensor,
                                             text(label.name, " is ", largest, ", its largest value, in ",
                                                  std::ranges::count(values, largest),
                                                  " rows: that looks like a code for missing, or the sensor's limit")));
    const row_fault fault =
        record.ledger->reason(codes::stuck_sensor, text(label.name, " is at its limit of ", largest));
    for (std::size_t row = 0; row < values.size(); ++row) {
        if (values[row] == largest) record.rows.discard(variable, row, fault);
    }
}

}  // namespace buffered_contours::detail
