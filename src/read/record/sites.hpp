#pragma once

#include <buffered_contours/core/detail/variable_names.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "read/dataset/nearest_point.hpp"
#include "read/record/sea_rows.hpp"

// Tables that say in each row where it was measured.
namespace buffered_contours::detail {

/// The columns of a station's name, a latitude and a longitude.
struct site_columns {
    std::optional<std::size_t> station{};
    std::optional<std::size_t> latitude{};
    std::optional<std::size_t> longitude{};

    explicit site_columns(const column_list& columns) {
        const auto called = [&](std::string_view names) -> std::optional<std::size_t> {
            const std::vector<std::size_t> found =
                columns.where([&](const table_column& each) { return is_called(each, names); });
            return found.empty() ? std::nullopt : std::optional{found.front()};
        };
        station = called(station_names);
        if (!called(latitude_names) || !called(longitude_names)) return;
        latitude = called(latitude_names);
        longitude = called(longitude_names);
    }

    /// Those that there are, in the order above.
    [[nodiscard]] std::vector<std::size_t> all() const {
        std::vector<std::size_t> found;
        for (const std::optional<std::size_t>& each : {station, latitude, longitude}) {
            if (each) found.push_back(*each);
        }
        return found;
    }
};

/// What those columns hold. A list is empty if there is no such column.
struct row_sites {
    std::span<const double> stations{};
    std::span<const double> latitudes{};
    std::span<const double> longitudes{};

    /// Nothing for a code such as -999, or for the 0,0 of a receiver that has no fix.
    [[nodiscard]] std::optional<position> position_at(std::size_t row) const {
        if (latitudes.empty()) return std::nullopt;
        const position at{latitudes[row], longitudes[row]};
        const bool is_valid = std::abs(at.latitude) <= 90 && std::abs(at.longitude) <= 360 && at != position{};
        return is_valid ? std::optional{at} : std::nullopt;
    }
};

/// Keeps the rows of the station that is nearest, or else those near the nearest position, and gives that position.
/// Throws input_error if it is far away.
inline std::optional<grid_point> keep_nearest_site(const row_sites& sites, position wanted, const std::string& file,
                                                   sea_rows& rows, row_ledger& ledger) {
    // A moored buoy swings by less. More would join the points of a fine grid.
    constexpr double watch_circle_km = 2;
    std::optional<grid_point> nearest;
    std::size_t best = 0;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        const std::optional<position> at = sites.position_at(row);
        if (!at || rows.is_empty(row) || (nearest && *at == nearest->position)) continue;
        if (const double distance = distance_km(*at, wanted); !nearest || distance < nearest->distance_km) {
            nearest = {*at, distance};
            best = row;
        }
    }
    if (!nearest) return nearest;
    if (nearest->distance_km > near_site_km)
        throw input_error{text(file, ": the position ", position_text(wanted), " is ", digits{nearest->distance_km, 3},
                               " km from the nearest in the file, ", position_text(nearest->position),
                               "; the latitude comes first")};
    const row_fault elsewhere = ledger.reason(codes::rows_excluded, "the site is another one");
    for (std::size_t row = 0; row < rows.size(); ++row) {
        const std::optional<position> at = sites.position_at(row);
        const bool is_here = !sites.stations.empty() && !std::isnan(sites.stations[best])
                                 ? sites.stations[row] == sites.stations[best]
                                 : !at || distance_km(*at, nearest->position) <= watch_circle_km;
        if (is_here) continue;
        rows.discard(row, elsewhere);
        rows.faults[row] = elsewhere;
    }
    return nearest;
}

/// A run of rows from one site.
struct site_spell {
    /// Empty if it is not known.
    std::string station{};
    std::optional<position> at{};
    row_origin first{};
};

/// Positions further apart are two sites. A buoy that is laid again stays within this, and a larger value would pool a
/// bay with the sea outside it.
inline constexpr double one_site_km = 20;

/// The first spell of the rows that are used, and then the first of another station and of another position.
inline std::vector<site_spell> spells_in(const row_sites& sites, const sea_rows& rows,
                                         const std::map<double, std::string>& words, const std::string& column) {
    // A position that is wrong in fewer rows running is a bad fix.
    constexpr std::size_t fewest_rows = 12;
    std::vector<site_spell> found;
    std::vector<double> stations;
    for (std::size_t row = 0; row < sites.stations.size() && stations.size() < 2; ++row) {
        const double own = sites.stations[row];
        if (std::isnan(own) || rows.is_empty(row) || std::ranges::count(stations, own) > 0) continue;
        stations.push_back(own);
        found.push_back(
            {text("\"", column, "\" is ", words.contains(own) ? words.at(own) : text(own)), {}, rows.origins[row]});
    }
    // Each far position, with the number of rows that have it.
    std::vector<std::pair<site_spell, std::size_t>> places;
    constexpr std::size_t most_places = 20;
    for (std::size_t row = 0; row < sites.latitudes.size() && places.size() < most_places; ++row) {
        const std::optional<position> at = sites.position_at(row);
        if (!at || rows.is_empty(row)) continue;
        const auto known = std::ranges::find_if(places, [&](const auto& each) {
            return each.first.at == at || distance_km(*at, each.first.at.value_or(*at)) <= one_site_km;
        });
        ++(known != places.end() ? *known : places.emplace_back(site_spell{"", at, rows.origins[row]}, 0)).second;
    }
    for (const auto& [spell, count] : places) {
        if (count >= fewest_rows || places.size() == 1 || places.size() == most_places) found.push_back(spell);
    }
    return found;
}

/// Words that say where the site changes, if it does.
inline std::optional<std::string> change_of_site(std::span<const site_spell> spells, const row_ledger& ledger) {
    const auto named = std::ranges::find_if(spells, [](const site_spell& each) { return !each.station.empty(); });
    const auto placed = std::ranges::find_if(spells, [](const site_spell& each) { return each.at.has_value(); });
    const auto value_in = [](const site_spell& each) {
        return folded(each.station.substr(each.station.find("\" is ")));
    };
    for (const site_spell& each : spells) {
        if (!each.station.empty() && value_in(each) != value_in(*named))
            return text("the column ", named->station, " at ", ledger.place(named->first), ", but ", each.station,
                        " at ", ledger.place(each.first));
    }
    for (const site_spell& each : spells) {
        if (!each.at) continue;
        const position first = placed->at.value_or(*each.at);
        if (const double distance = distance_km(*each.at, first); distance > one_site_km)
            return text("the latitude and longitude are ", position_text(first), " at ", ledger.place(placed->first),
                        ", but ", position_text(*each.at), " at ", ledger.place(each.first), ", which is ",
                        digits{distance, 3}, " km away");
    }
    return std::nullopt;
}

}  // namespace buffered_contours::detail
