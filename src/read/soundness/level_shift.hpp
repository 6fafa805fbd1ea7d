#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "read/soundness/variable_series.hpp"

// A part of a record that is in another unit, on another datum or from another site.
namespace buffered_contours::detail {

/// A twelfth of a year of one variable, or so many rows if there are no times.
struct month_summary {
    std::size_t first = 0;
    std::size_t end = 0;
    /// From 0 to 11.
    std::size_t season = 0;
    double median = 0;
    double spread = 0;
};

/// Those that are full enough to stand for their month.
inline std::vector<month_summary> months_of(const record_in_test& record, std::size_t variable) {
    constexpr std::chrono::seconds month = std::chrono::months{1};
    // Two values a day place a month's median as well as all do, since they persist.
    constexpr std::size_t sample_size = 61;
    constexpr std::size_t fewest_values = 20;
    constexpr std::size_t rows_without_times = 730;
    const auto& times = record.rows.times;
    const std::vector<double>& values = record.rows.values[variable];
    std::vector<month_summary> found;
    std::vector<double> sample;
    for (std::size_t first = 0, end = 0; first < values.size(); first = end) {
        const auto number = times.empty() ? 0 : (times[first] - times.front()) / month;
        end = times.empty()
                  ? std::min(first + rows_without_times, values.size())
                  : to_size(std::ranges::lower_bound(times, times.front() + (number + 1) * month) - times.begin());
        sample.clear();
        for (std::size_t row = first; row < end; row += ((end - first) / sample_size) | 1U) {
            if (!std::isnan(values[row])) sample.push_back(values[row]);
        }
        // A few days may be one storm.
        if (sample.size() < fewest_values || (!times.empty() && 2 * to_index(end - first) * record.step < month))
            continue;
        found.push_back({first, end, to_size(number % 12), value_at_fraction(sample, 0.5),
                         value_at_fraction(sample, 0.9) - value_at_fraction(sample, 0.1)});
    }
    return found;
}

struct shifted_months {
    std::size_t first = 0;
    std::size_t end = 0;
    /// Their mean, less that of the other months.
    double shift = 0;
};

/// The run of n of the N months that differs most from the rest, by |d| sqrt(m) with m = n (N - n) / N, among those
/// whose difference d exceeds
///     sqrt((least (1 + 2 / m))^2 + (5 s)^2 / m),
/// where s is the deviation of one month, from the median difference between neighbours. `least` allows for years that
/// differ as a whole, and more is allowed to a brief spell. Tuned so that no part of the long records of
/// docs/fitting.md reaches it.
inline std::optional<shifted_months> most_shifted(const std::vector<double>& levels, double least, double fewest_months,
                                                  bool are_anomalies) {
    constexpr double deviations = 5;
    // The median of |x - y| for two standard normal values.
    constexpr double median_difference = 0.954;
    const std::size_t size = levels.size();
    std::vector<double> sums(size + 1);
    std::partial_sum(levels.begin(), levels.end(), sums.begin() + 1);
    std::vector<double> steps;
    for (std::size_t k = 1; k < size; ++k) steps.push_back(std::abs(levels[k] - levels[k - 1]));
    const double noise = steps.size() < 3 ? 0 : deviations * value_at_fraction(steps, 0.5) / median_difference;
    std::optional<shifted_months> found;
    double best = 0;
    const auto consider = [&](std::size_t first, std::size_t end) {
        const auto inside = static_cast<double>(end - first);
        const double outside = static_cast<double>(size) - inside;
        const double own = sums[end] - sums[first];
        const double shift = own / inside - (sums.back() - own) / outside;
        const double weight = inside * outside / static_cast<double>(size);
        // Months that make up their own season's mean keep only a part of their shift.
        const double kept = are_anomalies && inside < 12 ? std::max(1 - 12 / static_cast<double>(size), 0.5) : 1;
        const double allowed = kept * least * (1 + 2 / weight);
        if (std::min(inside, outside) < fewest_months ||
            !(shift * shift > allowed * allowed + noise * noise / weight && shift * shift * weight > best))
            return;
        best = shift * shift * weight;
        found = {first, end, shift};
    };
    // Lengths a tenth apart find any shift, and its ends are then moved to their best places.
    for (std::size_t length = 1; length < size; length += 1 + length / 10) {
        for (std::size_t first = 0; first + length <= size; ++first) consider(first, first + length);
    }
    for (std::size_t k = 0; found && k <= size; ++k) {
        if (k < found->end && found->end - k < size) consider(k, found->end);
    }
    for (std::size_t k = 0; found && k <= size; ++k) {
        if (k > found->first && k - found->first < size) consider(found->first, k);
    }
    return found;
}

/// Less the mean of the same season.
inline std::vector<double> anomalies_of(std::vector<double> levels, const std::vector<month_summary>& months) {
    std::array<std::array<double, 2>, 12> seasons{};
    for (std::size_t k = 0; k < months.size(); ++k) {
        seasons.at(months[k].season)[0] += levels[k];
        seasons.at(months[k].season)[1] += 1;
    }
    for (std::size_t k = 0; k < months.size(); ++k)
        levels[k] -= seasons.at(months[k].season)[0] / seasons.at(months[k].season)[1];
    return levels;
}

/// The row near the start of a month at which the values jump furthest, up for a positive sign.
inline std::size_t row_of_change(std::span<const double> values, std::span<const month_summary> months,
                                 std::size_t month, double sign, bool is_relative) {
    std::size_t found = months[month].first;
    double best = 0;
    double last = not_a_number;
    for (std::size_t row = months[month - 1].first; row < months[month].end; ++row) {
        const double own = is_relative ? std::log(values[row]) : values[row];
        if (!std::isfinite(own)) continue;
        if (const double jump = sign * (own - std::exchange(last, own)); jump > best)
            std::tie(best, found) = std::pair{jump, row};
    }
    return found;
}

/// Of a wave height: a spell too brief for its month to show, which holds by far the highest values. It starts with a
/// jump and ends with a fall by about the same factor, and each of those lasts. A sea can rise so, but never falls so.
inline bool check_brief_spell(record_in_test& record, std::size_t variable) {
    // Under the 3.28 of feet by what a sea changes meanwhile. With less, wind seas in a fjord would pass.
    constexpr double cliff = 2.3;
    constexpr double far_higher = 1.15;
    constexpr std::ptrdiff_t lasting = 3;
    const std::vector<double>& values = record.rows.values[variable];
    if (!record.usual[variable].persists || record.step > longest_sea_state / 2) return false;
    const auto finite_max = [&](std::ptrdiff_t first, std::ptrdiff_t end) {
        return std::accumulate(values.begin() + first, values.begin() + end, 0.0,
                               [](double most, double each) { return each > most ? each : most; });
    };
    // A rise into this row for a `sign` of 1, and a fall for -1. Each end of the record stops the search too.
    const auto is_cliff = [&](std::ptrdiff_t row, std::ptrdiff_t sign) {
        if (row < lasting || row + lasting > std::ssize(values)) return true;
        const auto& times = record.rows.times;
        // Anything can happen in a gap.
        if (!times.empty() &&
            times[to_size(row + lasting - 1)] - times[to_size(row - lasting)] > 2 * lasting * record.step)
            return false;
        const auto at = [&](std::ptrdiff_t k) { return values[to_size(sign > 0 ? row + k : row - 1 - k)]; };
        return at(-1) > record.usual[variable].low && at(0) > cliff * at(-1) &&
               at(0) + at(1) + at(2) > cliff * (at(-1) + at(-2) + at(-3)) && std::min(at(1), at(2)) > at(0) / 2;
    };
    const double highest = finite_max(0, std::ssize(values));
    std::ptrdiff_t first = std::ranges::find(values, highest) - values.begin();
    std::ptrdiff_t end = first + 1;
    while (!is_cliff(first, 1)) --first;
    while (!is_cliff(end, -1)) ++end;
    const bool is_closed = first >= lasting && end + lasting <= std::ssize(values);
    if (!is_closed || (end - first) * record.step > std::chrono::months{6} ||
        (end - first) * std::max(record.step, std::chrono::seconds{3600}) <= 2 * longest_sea_state ||
        highest < far_higher * std::max(finite_max(0, first), finite_max(end, std::ssize(values))))
        return false;
    add_diagnostic(record,
                   severe(codes::record_changes, text("the record changes at ", record.when(to_size(first)), ": ",
                                                      record.rows.variables[variable].name, " jumps to ",
                                                      digits{values[to_size(first)] / values[to_size(first - 1)], 2},
                                                      " times its value, and falls back at ", record.when(to_size(end)),
                                                      ". The highest values lie between, and may be in another unit")));
    return true;
}

/// A size is judged by the logarithm of its monthly median. Any other variable may pass through zero, so a change of
/// unit shows in the logarithm of its spread, and a change of datum in its median. Returns whether it found one.
inline bool check_level_shift(record_in_test& record, std::size_t variable) {
    // In the logarithm. Whole years differ by less than the first, and the seasons of a monsoon by less than the
    // second. Knots and feet are 0.66 and 1.19 from metres.
    constexpr double between_years = 0.3;
    constexpr double between_seasons = 1.3;
    const bool is_relative = is_size(record.rows.variables[variable], record.usual[variable]);
    std::vector<month_summary> months = months_of(record, variable);
    const auto scale_of = is_relative ? &month_summary::median : &month_summary::spread;
    std::erase_if(months, [&](const month_summary& each) { return !(each.*scale_of > 0); });
    std::vector<double> scales;
    std::vector<double> levels;
    for (const month_summary& each : months) {
        scales.push_back(std::log(each.*scale_of));
        levels.push_back(each.median);
    }
    // The spread of rain, or of a level that it drives, differs more from month to month and from year to year.
    const double fewest_months = is_relative ? 0 : 9;
    const bool has_seasons = !record.rows.times.empty() && (is_relative || record.usual[variable].persists);
    std::optional<shifted_months> found = most_shifted(scales, between_seasons, fewest_months, false);
    if (!found && has_seasons)
        found = most_shifted(anomalies_of(scales, months), (is_relative ? 1 : 2) * between_years, fewest_months,
                             is_relative);
    const bool is_datum = !found && !is_relative && has_seasons;
    if (is_datum && !months.empty()) {
        std::vector<double> spreads(months.size());
        std::ranges::transform(months, spreads.begin(), &month_summary::spread);
        found = most_shifted(anomalies_of(levels, months), value_at_fraction(spreads, 0.5), 0, false);
    }
    if (!found) return is_wave_height(record.rows.variables[variable]) && check_brief_spell(record, variable);
    if (found->first == 0) found = {found->end, months.size(), -found->shift};
    const auto edge = [&](std::size_t month, double sign) {
        return record.when(row_of_change(record.rows.values[variable], months, month, sign, is_relative));
    };
    add_diagnostic(
        record, severe(codes::record_changes,
                       text("the record changes at about ", edge(found->first, found->shift), ": from there ",
                            found->end < months.size() ? "until about " + edge(found->end, -found->shift) : "on", ", ",
                            record.rows.variables[variable].name,
                            is_datum ? text(" is ", record.value_text(variable, std::abs(found->shift)),
                                            found->shift > 0 ? " higher" : " lower", " than elsewhere")
                                     : text(is_relative ? " is " : " varies ", digits{std::exp(found->shift), 2},
                                            " times as ", is_relative ? "large" : "much", " as elsewhere"),
                            ", so its unit, its instrument or the site seems to change")));
    return true;
}

}  // namespace buffered_contours::detail
