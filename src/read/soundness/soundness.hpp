#pragma once

#include <buffered_contours/core/detail/compass.hpp>

#include <algorithm>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "read/soundness/gaps.hpp"
#include "read/soundness/level_shift.hpp"
#include "read/soundness/lone_values.hpp"
#include "read/soundness/repeated_values.hpp"
#include "read/soundness/spacing.hpp"
#include "read/soundness/spikes.hpp"

// The third step of reading: is this one site, in one unit, that could have happened? And what time does a row cover?
namespace buffered_contours::detail {

inline bool is_sorted(const std::vector<double>& values) {
    return values.size() > 1 && values.front() != values.back() &&
           (std::ranges::is_sorted(values) || std::ranges::is_sorted(values, std::greater{}));
}

/// Whether the values can be what their name says. Adds a diagnostic if not.
inline bool check_meaning(record_in_test& record, std::size_t variable) {
    // Of a wave height in metres. The Southern Ocean's is under five.
    constexpr double doubtful_median = 7;
    constexpr double impossible_median = 10;
    // Fewer rows can rise by chance, or be one storm.
    constexpr std::size_t many_rows = 200;
    const variable_label& label = record.rows.variables[variable];
    const usual_values& usual = record.usual[variable];
    const auto refuse = [&](const auto&... words) {
        add_diagnostic(record, severe(codes::column_in_doubt, text("\"", label.heading(), "\" ", words...)));
        return false;
    };
    if ((is_wave_height(label) || is_wave_period(label)) && usual.median < 0)
        return refuse("is mostly negative, so it is not what its name says");
    const std::vector<double>& values = record.rows.values[variable];
    if (values.size() >= many_rows && is_sorted(values)) {
        std::vector<double> steps(values.size() - 1);
        for (std::size_t k = 0; k < steps.size(); ++k) steps[k] = std::abs(values[k + 1] - values[k]);
        std::erase_if(steps, [](double each) { return std::isnan(each); });
        // The quartiles of the steps differ only by rounding.
        constexpr double alike = 1.05;
        if (value_at_fraction(steps, 0.75) < alike * value_at_fraction(steps, 0.25))
            return refuse("changes by the same amount in every row, so it is a clock or a row number");
    }
    const double metres = usual.median * conversion_factor(label, {"", "m"}).value_or(0);
    // The maxima of months or years are higher.
    if (!is_wave_height(label) || metres <= doubtful_median || values.size() < many_rows ||
        record.step > std::chrono::days{1})
        return true;
    if (has_unit(label))
        return metres <= impossible_median ||
               refuse("has a median of ", digits{usual.median, 3}, ", which no sea has in that unit");
    add_diagnostic(record,
                   warning(codes::column_in_doubt,
                           text(label.name, " has no unit and a median of ", digits{usual.median, 3},
                                ", which is too high for metres; a steepness limit needs the unit in the heading")));
    return true;
}

inline record_spacing spacing_of(const sea_rows& rows) {
    if (rows.times.empty()) return {};
    const std::vector<double>& values = rows.values[height_first(rows.variables).front()];
    const double high = usual_values{values}.high;
    std::vector<std::chrono::sys_seconds> times;
    times.reserve(rows.size());
    std::vector<std::size_t> in_storms;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        if (rows.faults[row] != 0) continue;
        if (values[row] > high) in_storms.push_back(times.size());
        times.push_back(rows.times[row]);
    }
    return spacing_search{times, in_storms}.find();
}

inline void even_out(record_in_test& record, const record_spacing& spacing) {
    const digits hours{hours_in(record.step), 3};
    if (spacing.lists_events)
        return add_diagnostic(
            record, severe(codes::uneven_spacing,
                           text("the rows have no steady step, and are about ", hours,
                                " h apart: this is a list of peaks or events, and not a record of all sea states")));
    if (spacing.has_bursts)
        return add_diagnostic(
            record, note(codes::uneven_spacing,
                         text("the rows come in regular bursts, so each stands for their mean step of ", hours, " h")));
    // So few rows show no step for certain, and months and years differ in length.
    if (record.rows.times.size() < fewest_spaced_rows || record.step > std::chrono::days{1}) return;
    thin_to_step(record);
    if (const std::size_t added = repeat_to_step(record, spacing.longest_cover); added > 0)
        add_diagnostic(record, note(codes::uneven_spacing,
                                    text("the spacing varies, up to ", digits{hours_in(spacing.longest_cover), 3},
                                         " h, so each row counts for the time that it covers: that adds ", added,
                                         " states of ", hours, " h")));
}

/// Leaves whole rows at one step, or none. O(rows), but for the sorting that partial rows may need.
inline void make_sound(record_in_test& record, const record_options& options) {
    sea_rows& rows = record.rows;
    discard_held_rows(rows, *record.ledger);
    rows.drop_empty(*record.ledger);
    const record_spacing spacing = spacing_of(rows);
    record.step = spacing.step;
    drop_covered_rows(rows, record.step, *record.ledger);
    const bool has_order = !rows.times.empty() || std::ranges::none_of(rows.values, is_sorted);
    for (const std::vector<double>& each : rows.values) record.usual.emplace_back(each).persists &= has_order;
    for (std::size_t k = 0; k < rows.values.size(); ++k) {
        if (is_direction(rows.variables[k]) || !check_meaning(record, k)) continue;
        if (has_order) discard_stuck_runs(record, k);
        check_ceiling(record, k);
        // In another unit, every storm would be a spike.
        if (has_order && check_level_shift(record, k)) continue;
        settle_spikes(record, k, 1, options);
        if (!is_size(rows.variables[k], record.usual[k])) settle_spikes(record, k, -1, options);
    }
    if (!options.keep_spikes) discard_breaking_seas(record);
    settle_partial_rows(record);
    even_out(record, spacing);
    for (std::size_t k = 0; k < rows.values.size(); ++k) {
        if (!is_wave_period(rows.variables[k]) && !has_code(record.diagnostics, codes::gaps_follow_sea))
            check_gaps(record, k);
    }
}

}  // namespace buffered_contours::detail
