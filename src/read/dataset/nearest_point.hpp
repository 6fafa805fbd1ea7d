#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <numbers>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "read/dataset/conventions.hpp"

namespace buffered_contours::detail {

/// A place along each of some dimensions, by their numbers.
using grid_place = std::map<int, std::size_t>;

/// On a sphere of the Earth's mean radius R:  d = 2 R asin sqrt(sin^2(dlat / 2) + cos lat_1 cos lat_2 sin^2(dlon / 2)).
inline double distance_km(position a, position b) {
    constexpr double radius = 6371.0088;
    constexpr double radians = std::numbers::pi / 180;
    const double north = std::sin((a.latitude - b.latitude) * radians / 2);
    const double east = std::sin(std::remainder(a.longitude - b.longitude, 360) * radians / 2);
    const double square = north * north + std::cos(a.latitude * radians) * std::cos(b.latitude * radians) * east * east;
    return 2 * radius * std::asin(std::sqrt(std::clamp(square, 0.0, 1.0)));
}

inline std::string position_text(position at) { return text(digits{at.latitude, 7}, ",", digits{at.longitude, 7}); }

inline std::string point_text(const grid_point& point, position wanted) {
    return text("took the point at ", position_text(point.position), ", which is ", digits{point.distance_km, 3},
                " km from ", position_text(wanted));
}

/// A site is near a buoy or a station within this. A wider limit accepts a point in another wave climate.
inline constexpr double near_site_km = 50;

/// The positions at which a variable has values: a regular or a curved grid, a list of stations, or one place.
class dataset_grid {
public:
    /// Both must outlive it. `time` is the variable's dimension of time.
    dataset_grid(const dataset& file, const dataset_variable& variable, int time)
        : file_{&file},
          latitude_{coordinate(variable, time, "latitude lat", "degreesnorth degreenorth degreesn degreen")},
          longitude_{coordinate(variable, time, "longitude lon long", "degreeseast degreeeast degreese degreee")} {
        if (!has_positions()) return;
        for (const int each : variable.dimensions) {
            if (each != time && file.dimensions.at(each).size != 1 && (latitude_->has(each) || longitude_->has(each)))
                dimensions_.push_back(each);
        }
        double points = 1;
        for (const int each : dimensions_) points *= static_cast<double>(file.dimensions.at(each).size);
        if (dimensions_.size() > 2 || points > most_points || points == 0)
            throw input_error{file.name +
                              ": the grid must have one or two dimensions, and from 1 to 100 million points"};
    }

    [[nodiscard]] bool has_positions() const { return latitude_ != nullptr && longitude_ != nullptr; }
    [[nodiscard]] bool is_one_place() const { return dimensions_.empty(); }

    [[nodiscard]] bool moves_along(int dimension) const {
        return latitude_->has(dimension) && longitude_->has(dimension);
    }

    [[nodiscard]] std::string extent_text() const {
        position least{infinity, infinity};
        position greatest{-infinity, -infinity};
        std::size_t count = 0;
        for_each_point([&](position each, std::size_t, std::size_t) {
            least = {std::min(least.latitude, each.latitude), std::min(least.longitude, each.longitude)};
            greatest = {std::max(greatest.latitude, each.latitude), std::max(greatest.longitude, each.longitude)};
            ++count;
        });
        if (count <= 1) return count == 0 ? "no valid position" : "one point, at " + position_text(least);
        return text(count, " points, from latitude ", digits{least.latitude, 6}, " to ", digits{greatest.latitude, 6},
                    " and longitude ", digits{least.longitude, 6}, " to ", digits{greatest.longitude, 6});
    }

    struct candidate {
        grid_point point;
        grid_place place;
    };

    /// The nearest first. Memory is that of a row of the grid.
    [[nodiscard]] std::vector<candidate> nearest_to(position wanted) const {
        // Some twenty cells in each direction, to reach the sea from a point on the coast.
        constexpr std::size_t most = 1200;
        // A degree of latitude is no shorter, which spares most of the sines.
        constexpr double km_per_degree = 111;
        using entry = std::pair<grid_point, std::array<std::size_t, 2>>;
        const auto key = [](const entry& each) { return std::pair{each.first.distance_km, each.second}; };
        std::vector<entry> heap;
        for_each_point([&](position each, std::size_t row, std::size_t column) {
            if (heap.size() == most &&
                km_per_degree * std::abs(each.latitude - wanted.latitude) > heap.front().first.distance_km)
                return;
            const double distance = distance_km(each, wanted);
            if (heap.size() == most && distance >= heap.front().first.distance_km) return;
            heap.push_back({{each, distance}, {row, column}});
            std::ranges::push_heap(heap, {}, key);
            if (heap.size() <= most) return;
            std::ranges::pop_heap(heap, {}, key);
            heap.pop_back();
        });
        std::ranges::sort(heap, {}, key);
        std::vector<candidate> found;
        for (const auto& [point, indices] : heap) {
            grid_place& place = found.emplace_back(candidate{point, {}}).place;
            for (std::size_t k = 0; k < dimensions_.size(); ++k)
                place[dimensions_[k]] = indices[k + 2 - dimensions_.size()];
        }
        return found;
    }

private:
    static constexpr double most_points = 1e8;

    /// Best is one that shares a dimension with the variable, beside time. A rotated grid's own angles do not count.
    [[nodiscard]] const dataset_variable* coordinate(const dataset_variable& variable, int time, std::string_view names,
                                                     std::string_view units) const {
        const dataset_variable* best = nullptr;
        int best_rank = 0;
        for (const dataset_variable& each : file_->variables) {
            const std::string standard = folded(each.attribute("standard_name").words);
            const bool is_named = is_among(standard, names) || is_among(folded(each.name), names);
            if (!each.is_numeric() || standard.starts_with("grid") || has_any(folded(each.name), "bnd bound") ||
                !(is_named || is_among(folded(each.attribute("units").words), units)))
                continue;
            const bool shares =
                std::ranges::any_of(each.dimensions, [&](int k) { return k != time && variable.has(k); });
            const int rank = 1 + (is_named ? 1 : 0) +
                             (is_among(each.name, variable.attribute("coordinates").words) ? 2 : 0) + (shares ? 4 : 0);
            if (rank > best_rank) best = &each;
            best_rank = std::max(best_rank, rank);
        }
        return best;
    }

    /// Along the last of the grid's dimensions. One that also changes with time, as a buoy's does, is taken at its
    /// start.
    [[nodiscard]] std::vector<double> row_of(const dataset_variable& own, std::size_t row) const {
        std::vector<std::size_t> start;
        std::vector<std::size_t> count;
        for (const int each : own.dimensions) {
            start.push_back(dimensions_.size() == 2 && each == dimensions_[0] ? row : 0);
            count.push_back(!dimensions_.empty() && each == dimensions_.back()
                                ? file_->dimensions.at(each).size
                                : std::min<std::size_t>(file_->dimensions.at(each).size, 1));
        }
        std::vector<double> values = block_of(*file_, own, start, count);
        const value_coding coding{own};
        for (double& each : values) each = coding.value(each);
        return values.empty() ? std::vector{not_a_number} : values;
    }

    void for_each_point(const std::function<void(position, std::size_t, std::size_t)>& visit) const {
        const std::size_t rows = dimensions_.size() == 2 ? file_->dimensions.at(dimensions_[0]).size : 1;
        std::vector<double> latitudes;
        std::vector<double> longitudes;
        for (std::size_t row = 0; row < rows; ++row) {
            if (row == 0 || latitude_->has(dimensions_[0])) latitudes = row_of(*latitude_, row);
            if (row == 0 || longitude_->has(dimensions_[0])) longitudes = row_of(*longitude_, row);
            for (std::size_t k = 0; k < std::max(latitudes.size(), longitudes.size()); ++k) {
                const position each{latitudes[std::min(k, latitudes.size() - 1)],
                                    longitudes[std::min(k, longitudes.size() - 1)]};
                if (std::abs(each.latitude) <= 90 && std::abs(each.longitude) <= 720) visit(each, row, k);
            }
        }
    }

    const dataset* file_;
    const dataset_variable* latitude_;
    const dataset_variable* longitude_;
    std::vector<int> dimensions_;
};

/// The nearest point at which the variable has values, with a diagnostic that says which. Throws input_error if the
/// position is far outside the grid, or far from its sea.
inline dataset_grid::candidate nearest_sea_point(
    const dataset& file, const dataset_grid& grid, position wanted,
    const std::function<std::size_t(std::span<const dataset_grid::candidate>)>& first_at_sea,
    std::vector<diagnostic>& diagnostics) {
    // A site is within a grid if the nearest point is within so many cells. A cell is measured to the fourth neighbour,
    // since it may be longer than it is wide.
    constexpr double near_cells = 1.5;
    constexpr std::size_t neighbour = 4;
    const std::vector<dataset_grid::candidate> nearest = grid.nearest_to(wanted);
    std::vector<double> gaps(nearest.size());
    std::ranges::transform(nearest, gaps.begin(), [&](const auto& each) {
        return distance_km(each.point.position, nearest[0].point.position);
    });
    std::ranges::sort(gaps);
    const double cell = gaps.empty() ? 0 : gaps[std::min(neighbour, gaps.size() - 1)];
    if (nearest.empty() || nearest[0].point.distance_km > std::max(near_site_km, near_cells * cell)) {
        throw input_error{text(file.name, ": the position ", position_text(wanted),
                               " is far outside the file, which has ", grid.extent_text(),
                               "; the latitude comes first")};
    }
    const std::size_t sea = grid.is_one_place() ? 0 : first_at_sea(nearest);
    if (sea == nearest.size()) {
        throw input_error{text(file.name, ": there is only land within ", digits{nearest.back().point.distance_km, 3},
                               " km of ", position_text(wanted), "; the file has ", grid.extent_text())};
    }
    const grid_point& point = nearest[sea].point;
    const bool is_far = sea > 0 ? point.distance_km > cell : point.distance_km > near_site_km;
    diagnostics.push_back((is_far ? warning : note)(
        codes::grid_point, point_text(point, wanted) + (sea > 0 ? "; the nearer ones are land" : "")));
    return nearest[sea];
}

}  // namespace buffered_contours::detail
