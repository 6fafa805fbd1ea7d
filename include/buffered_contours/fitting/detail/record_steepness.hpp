#pragma once

#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/core/detail/units.hpp>
#include <buffered_contours/fitting/detail/storm_record.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <vector>

namespace buffered_contours::detail {

/// The steepness of the record's states above its median wave height or, with `of_calms`, of the others. Nothing unless
/// names and units show a wave height and a period.
///
/// The steepest single state is often a fault, so the limit rests on the peak that comes once a year, and on the scale
/// of the peaks below that.
inline std::optional<site_steepness> steepness_in(const time_series& series, const series_clock& clock,
                                                  bool of_calms = false) {
    // Of the 50-year limit to the yearly one. Less cuts off states that long records have, and more admits faults.
    constexpr double least_growth = 1.2;
    constexpr double greatest_growth = 1.3;
    // For states in no order: steepness peaks sharply, so its storms are short.
    constexpr double peak_hours = 12;
    // In a short record the rank of the yearly peak is at least this, from one.
    constexpr double least_rank = 2;
    const std::optional<double> metres = height_unit_for_steepness(series.variables);
    if (!metres) return std::nullopt;
    const auto [first, second] = height_and_period(series.variables);
    const auto row = series.points.row(first);
    std::vector<double> values{row.begin(), row.end()};
    const bool has_order = are_in_time_order(values, clock);
    const double median = rough_median(values, clock);
    for (std::size_t k = 0; k < values.size(); ++k) {
        const double period = series.points(second, to_index(k));
        const bool counts = (values[k] > median) != of_calms && period > 0;
        values[k] = counts ? wave_steepness(*metres * values[k], period) : 0;
    }
    const std::vector<std::size_t> places = peak_places(values, clock.hours, storms{}.window_hours, 0);
    std::vector<double> peaks;
    if (places.size() >= fewest_storm_peaks && has_order) {
        for (const std::size_t each : places) peaks.push_back(values[each]);
        std::ranges::sort(peaks, std::greater{});
    } else if (values.size() >= 4 * fewest_storm_peaks) {
        peaks = ranked_storms(values, clock.years, 0, peak_hours).peaks;
    } else {
        return std::nullopt;
    }
    const auto size = static_cast<double>(peaks.size());
    const double rank = std::min(std::max(clock.years, least_rank), size / 4);
    const double lower_rank = std::min(10 * rank, size / 2);
    const auto at = [&](double place) { return peaks[static_cast<std::size_t>(std::lround(place)) - 1]; };
    const double scale = (at(rank) - at(lower_rank)) / std::log(lower_rank / rank);
    const double yearly = at(rank) + scale * std::log(rank / clock.years);
    if (!(yearly > 0 && greatest_growth * yearly < 1)) return std::nullopt;
    const double growth = 1 + scale / yearly * std::log(site_steepness::long_period);
    return site_steepness{yearly, yearly * std::clamp(growth, least_growth, greatest_growth)};
}

}  // namespace buffered_contours::detail
