#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/detail/compass.hpp>
#include <buffered_contours/io/record.hpp>

#include <algorithm>
#include <chrono>
#include <string>
#include <vector>

#include "read/record/merged_rows.hpp"
#include "read/record/repeated_values.hpp"

namespace buffered_contours::detail {

/// The states at which one variable jumps far above all that it holds for three states running. Heights count from
/// the median. Where the rows are not a smooth series, the measure is the tenth largest value instead.
inline std::vector<std::size_t> spikes_in(const point_set<Eigen::Dynamic>& points, Eigen::Index variable) {
    // Looser ones keep more faulty values, and tighter ones may drop the peak of a storm. With fewer states, there is
    // too little to compare a value with.
    constexpr Eigen::Index fewest_states = 12;
    // A series is smooth if its median step is below this fraction of its interquartile range. For independent normal
    // values the ratio is 0.7.
    constexpr double smooth_ratio = 0.35;
    // The reference is at least the value of this rank from the top, so that a few spikes do not hide each other. A
    // short record has one rank for each so many states.
    constexpr Eigen::Index deepest_rank = 10;
    constexpr Eigen::Index shallowest_rank = 2;
    constexpr Eigen::Index states_per_rank = 10;
    // A spike is so many times as high as the reference. A long, smooth record shows its real peaks better.
    constexpr Eigen::Index long_record = 500;
    constexpr double smooth_factor = 1.5;
    constexpr double rough_factor = 3;
    // It is also so many times as high as its lower neighbour, since a storm builds and decays over several states.
    constexpr double jump_factor = 2;

    const Eigen::Index size = points.cols();
    if (size < fewest_states) return {};
    const auto value = [&](Eigen::Index k) { return points(variable, k); };
    // A thousand values place the median well enough, and show whether neighbours are alike.
    constexpr Eigen::Index sample_size = 1000;
    std::vector<double> sample;
    std::vector<double> steps;
    for (Eigen::Index k = 1; k < size; k += 1 + size / sample_size) {
        sample.push_back(value(k));
        steps.push_back(std::abs(value(k) - value(k - 1)));
    }
    std::ranges::sort(sample);
    std::ranges::sort(steps);
    const double median = sample[sample.size() / 2];
    const bool is_smooth =
        steps[steps.size() / 2] < smooth_ratio * (sample[3 * sample.size() / 4] - sample[sample.size() / 4]);

    double sustained = -infinity;
    std::vector<double> largest(
        to_size(std::clamp<Eigen::Index>(size / states_per_rank, shallowest_rank, deepest_rank)), -infinity);
    for (Eigen::Index k = 0; k < size; ++k) {
        if (k >= 2) sustained = std::max(sustained, std::min({value(k), value(k - 1), value(k - 2)}));
        if (value(k) <= largest.front()) continue;
        largest.front() = value(k);
        std::ranges::sort(largest);
    }
    const double rest = std::max(sustained, largest.front()) - median;
    const double limit = median + (is_smooth && size >= long_record ? smooth_factor : rough_factor) * rest;
    std::vector<std::size_t> found;
    for (Eigen::Index k = 0; k < size && rest > 0; ++k) {
        if (value(k) <= limit) continue;
        const double beside = std::min(value(k > 0 ? k - 1 : 1), value(k + 1 < size ? k + 1 : k - 1));
        if (value(k) - median > jump_factor * (beside - median)) found.push_back(to_size(k));
    }
    return found;
}

}  // namespace buffered_contours::detail

// What is looked at once the files are joined.
namespace buffered_contours::detail {

inline void drop_held_rows(record& whole, merged_rows& rows) {
    const std::vector<std::size_t> held = held_rows(whole);
    if (held.empty()) return;
    add_dropped(whole.dropped, {"the sea state is that of the row before, written again", held.size(),
                                rows.place(held.front()), std::string{codes::rows_held}});
    rows.erase(held);
    rows.copy_to(whole);
}

inline void report_stuck_values(record& whole, const merged_rows& rows) {
    constexpr std::size_t most_listed = 3;
    for (std::size_t k = 0; k < whole.variables.size(); ++k) {
        const variable_label& label = whole.variables[k];
        const auto row = whole.points.row(to_index(k));
        const std::vector<row_run> runs = stuck_runs(whole, to_index(k));
        std::vector<std::string> places;
        for (const row_run& each : std::span{runs}.first(std::min(runs.size(), most_listed))) {
            places.push_back(text(row[to_index(each.first)], " in ", each.length, " rows running, from ",
                                  rows.place(each.first), " to ", rows.place(each.first + each.length - 1)));
        }
        if (!runs.empty()) {
            add_diagnostic(
                whole, warning(codes::stuck_sensor,
                               text(label.name, " looks stuck: it is ", joined(places),
                                    runs.size() > most_listed ? text(", and so in ", runs.size(), " runs in all") : "",
                                    "; the rows are kept")));
        }
        if (!runs.empty() || !is_wave_height(label)) continue;
        const double largest = row.maxCoeff();
        const auto count = (row.array() == largest).count();
        if (count > 1 && is_overrepresented(std::vector<double>{row.begin(), row.end()}, largest)) {
            add_diagnostic(
                whole,
                severe_if(true, codes::stuck_sensor,
                          text(label.name, " is ", largest, ", its largest value, in ", count,
                               " rows: that looks like a code for missing, or the sensor's limit; the rows are kept")));
        }
    }
}

/// No sea has so high a mean in metres. The Southern Ocean's is about five.
inline void report_doubtful_units(record& whole) {
    constexpr double highest_mean = 7;
    for (std::size_t k = 0; k < whole.variables.size(); ++k) {
        const variable_label& label = whole.variables[k];
        if (!is_wave_height(label) || has_unit(label) || summary_of(whole, k).mean <= highest_mean) continue;
        add_diagnostic(
            whole, warning(codes::column_in_doubt,
                           text(label.name, " has no unit and a mean of ", digits{summary_of(whole, k).mean, 3},
                                ", which is too high for metres; a steepness limit needs the unit in the heading")));
    }
}

inline void report_spikes(record& whole, merged_rows& rows, bool drop) {
    std::vector<std::size_t> all;
    for (std::size_t k = 0; k < whole.variables.size(); ++k) {
        for (const std::size_t each : spikes_in(whole.points, to_index(k))) {
            add_diagnostic(
                whole,
                warning(codes::spike,
                        text(rows.place(each), ": ", whole.variables[k].name, " is ",
                             whole.points(to_index(k), to_index(each)), ", an isolated spike far above the rest; ",
                             drop ? "it is left out" : "it is kept, and distorts the result if it is a fault")));
            all.push_back(each);
        }
    }
    if (!drop || all.empty()) return;
    std::ranges::sort(all);
    all.erase(std::ranges::unique(all).begin(), all.end());
    add_dropped(whole.dropped,
                {"a value is an isolated spike", all.size(), rows.place(all.front()), std::string{codes::spike}});
    rows.erase(all);
    rows.copy_to(whole);
}

inline void find_spacing(record& whole) {
    const auto usual = usual_step(whole.times);
    if (!usual) return;
    whole.state_hours = hours_in(*usual);
    if (burst_step(whole.times)) {
        return add_diagnostic(
            whole,
            note(codes::uneven_spacing, text("the rows come in regular bursts, so each stands for their mean step of ",
                                             digits{hours_in(*usual), 3}, " h")));
    }
    std::size_t odd = 0;
    std::chrono::seconds example{};
    for_each_run(whole.times, [&](std::chrono::seconds step, std::size_t count) {
        if (4 * step >= 3 * *usual && (4 * step <= 5 * *usual || count < steady_run)) return;
        odd += count;
        example = step;
    });
    if (50 * odd < whole.times.size()) return;
    add_diagnostic(whole, warning(codes::uneven_spacing,
                                  text("the spacing varies: most rows are ", hours_in(*usual), " h apart, but ", odd,
                                       " have another step, such as ", digits{hours_in(example), 3},
                                       " h; every row counts alike, so denser stretches weigh more")));
}

/// Buoys miss some states in every year, and that is only a note. Beyond this fraction it is a warning: a whole season
/// could then be missing.
inline constexpr double usual_missing_fraction = 0.25;

/// Whether the rows without values leave much of the record empty. Many do no harm where a buoy reports the wind every
/// ten minutes and the waves every hour.
inline bool misses_much(const record& whole) {
    std::size_t missing = 0;
    for (const dropped_rows& each : whole.dropped)
        missing += each.code == codes::rows_missing || each.code == codes::rows_flagged ? each.count : 0;
    if (static_cast<double>(missing) <= usual_missing_fraction * static_cast<double>(whole.rows_read)) return false;
    if (whole.times.size() < steady_run) return true;
    const double spanned_years = hours_in(whole.times.back() - whole.times.front()) / hours_per_year;
    return observed_years(whole).value_or(0) < (1 - usual_missing_fraction) * spanned_years;
}

inline void report_dropped_rows(record& whole) {
    const bool is_sparse = misses_much(whole);
    for (const dropped_rows& each : whole.dropped) {
        const bool is_routine = each.code == codes::rows_repeated || each.code == codes::rows_held ||
                                each.code == codes::rows_excluded ||
                                ((each.code == codes::rows_missing || each.code == codes::rows_flagged) && !is_sparse);
        add_diagnostic(whole, (is_routine ? note : warning)(each.code, "left out " + dropped_text(each)));
    }
}

}  // namespace buffered_contours::detail
