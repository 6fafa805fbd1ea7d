#pragma once

#include <buffered_contours/analysis/study_options.hpp>
#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/io/study.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <string>
#include <vector>

namespace buffered_contours::detail {

/// A month's share is its part of the year, which gaps in the record do not change.
inline std::vector<study_group> months_of(const time_series& series) {
    if (series.times.empty())
        throw option_error{"groups", "months need the times of the sea states, and there are none"};
    constexpr auto days = std::to_array({31.0, 28.25, 31.0, 30.0, 31.0, 30.0, 31.0, 31.0, 30.0, 31.0, 30.0, 31.0});
    std::vector<study_group> groups(days.size());
    for (std::size_t k = 0; k < days.size(); ++k) groups[k] = {month_names.at(k), 24 * days.at(k) / hours_per_year};
    for (std::size_t k = 0; k < series.times.size(); ++k) groups.at(month_of(series.times[k])).states.push_back(k);
    return groups;
}

/// A direction on the border of two sectors is in the later one.
inline std::vector<study_group> sectors_of(const time_series& series, std::size_t count) {
    constexpr std::size_t most_sectors = 72;
    if (count < 2 || count > most_sectors)
        throw option_error{"groups",
                           text("the number of sectors is ", count, ", but must be from 2 to ", most_sectors)};
    if (!series.directions)
        throw option_error{"groups", "sectors need a direction for each sea state, and there are none"};
    const std::vector<double>& degrees = series.directions->degrees;
    const double width = 360 / static_cast<double>(count);
    std::vector<study_group> groups(count);
    double known = 0;
    for (std::size_t k = 0; k < degrees.size(); ++k) {
        if (std::isnan(degrees[k])) continue;
        if (!(degrees[k] >= -180 && degrees[k] <= 360))
            reject("sectors", "a direction", degrees[k], "from 0 to 360, or from -180 to 180");
        groups[static_cast<std::size_t>(std::floor((degrees[k] + 360) / width + 0.5)) % count].states.push_back(k);
        ++known;
    }
    if (known == 0)
        throw option_error{"groups", text("no sea state has a direction in \"", series.directions->name, "\"")};
    for (std::size_t k = 0; k < count; ++k) {
        groups[k].label = text(digits{width * static_cast<double>(k), 4}, "°");
        groups[k].share = static_cast<double>(groups[k].states.size()) / known;
    }
    return groups;
}

/// With their labels, shares and states.
inline std::vector<study_group> groups_of(const time_series& series, const group_options& options) {
    if (series.scatter)
        throw option_error{"groups", "a scatter table has no single sea states to sort into months or sectors"};
    return options.sectors == 0 ? months_of(series) : sectors_of(series, options.sectors);
}

inline time_series states_in(const time_series& series, const std::vector<std::size_t>& states) {
    time_series part{.variables = series.variables,
                     .state_hours = series.state_hours,
                     .share_of_time = static_cast<double>(states.size()) / static_cast<double>(series.points.cols())};
    part.points.resize(series.points.rows(), std::ssize(states));
    for (std::size_t k = 0; k < states.size(); ++k) {
        part.points.col(to_index(k)) = series.points.col(to_index(states[k]));
        if (!series.times.empty()) part.times.push_back(series.times[states[k]]);
    }
    return part;
}

/// What is known of the directions. States that lack one may be the storms, in which a buoy's compass fails.
inline std::vector<diagnostic> direction_diagnostics(const time_series& series, const compass_directions& directions,
                                                     Eigen::Index height) {
    std::vector<diagnostic> found{
        note(codes::direction_sense,
             directions.sense == direction_sense::unknown
                 ? text("the file does not say whether \"", directions.name,
                        "\" is where the waves or the wind come from, or where they go to; the sectors mean the same "
                        "as it does")
                 : text("the sectors are of \"", directions.name, "\", the direction that the waves or the wind ",
                        directions.sense == direction_sense::from ? "come from" : "go to"))};
    std::size_t missing = 0;
    std::array<double, 2> highest{-infinity, -infinity};
    for (std::size_t k = 0; k < directions.degrees.size(); ++k) {
        const std::size_t is_missing = std::isnan(directions.degrees[k]) ? 1 : 0;
        missing += is_missing;
        highest.at(is_missing) = std::max(highest.at(is_missing), series.points(height, to_index(k)));
    }
    if (missing == 0) return found;
    // One part in so many. With fewer lost, no group's share moves by more than its own chance error.
    constexpr std::size_t notable = 10;
    const bool has_highest = highest[1] > highest[0];
    found.push_back((has_highest || notable * missing > directions.degrees.size() ? warning : note)(
        codes::directions_missing,
        text(missing, " of ", directions.degrees.size(), " sea states have no direction, and are in no sector",
             has_highest ? text("; the highest ", series.variables[to_size(height)].name, ", ", highest[1],
                                ", is among them, so the sectors may be too mild")
                         : "")));
    return found;
}

}  // namespace buffered_contours::detail
