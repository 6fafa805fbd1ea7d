#pragma once

#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/estimators/tail.hpp>
#include <buffered_contours/estimators/tail_source.hpp>
#include <buffered_contours/geometry/directions.hpp>
#include <buffered_contours/geometry/polytope.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// One contour's level in each direction.
template <int N>
struct level_table {
    std::vector<estimate> levels{};
    std::vector<vector<N>> points{};
    /// Of the contour along each direction, roughly.
    std::vector<double> widths{};
    /// How far the levels between a direction and its neighbours may stray from the chord.
    std::vector<double> bulges{};
    std::optional<double> mesh_error{};
    bool met_tolerance = true;

    [[nodiscard]] bool finite() const {
        return std::ranges::all_of(levels, [](const estimate& each) { return std::isfinite(each.value); });
    }

    /// How far the corner between two neighbours in a plane stands above the chord of their boundary points p, as a
    /// fraction of the width. With the angles a and b at the ends of a chord of length L, that is about
    ///     L a b / (a + b) <= L (a + b) / 4,   where L a = |u_i'(p_i - p_j)|.
    [[nodiscard]] double planar_gap(const std::vector<vector<N>>& directions, std::size_t i, std::size_t j) const {
        const vector<N> chord = points[i] - points[j];
        return (std::abs(directions[i].dot(chord)) / widths[i] + std::abs(directions[j].dot(chord)) / widths[j]) / 4;
    }
};

/// The places of the directions that lie in the plane of two variables, in order around it.
template <int N>
std::vector<std::size_t> around_plane(const std::vector<vector<N>>& directions, Eigen::Index first,
                                      Eigen::Index second) {
    std::vector<std::pair<double, std::size_t>> angles;
    for (std::size_t k = 0; k < directions.size(); ++k) {
        const vector<N>& each = directions[k];
        if ((each.array() != 0).count() == (each[first] != 0 ? 1 : 0) + (each[second] != 0 ? 1 : 0))
            angles.emplace_back(std::atan2(each[second], each[first]), k);
    }
    std::ranges::sort(angles);
    std::vector<std::size_t> places(angles.size());
    for (std::size_t k = 0; k < places.size(); ++k) places[k] = angles[k].second;
    return places;
}

}  // namespace buffered_contours::detail

// How far a polytope stands outside the true contour, as a fraction of the width, where no mesh has measured that.
namespace buffered_contours::detail {

template <int N>
double polygon_gap(const level_table<N>& table, const std::vector<vector<N>>& directions) {
    const std::vector<std::size_t> ring = around_plane(directions, 0, 1);
    double gap = 0;
    for (std::size_t k = 0; k < ring.size(); ++k)
        gap = std::max(gap, table.planar_gap(directions, ring[k], ring[(k + 1) % ring.size()]));
    return gap;
}

/// The gap is largest at a vertex, along the mean of the normals that meet there. Of some vertices, these are the
/// directions at those that stand furthest above the boundary points.
template <int N>
std::vector<vector<N>> likely_worst_directions(const polytope<N>& shape, const std::vector<vector<N>>& points,
                                               const whitening<N>& transform, const workers& run) {
    // Each of those that are kept costs one more level. More find the largest gap more nearly.
    constexpr std::uint64_t tried = 128;
    constexpr std::size_t kept = 12;
    // In standard deviations: a half-space with less room than this meets at the vertex.
    constexpr double touching = 1e-6;
    std::vector<double> spreads;
    for (const half_space<N>& each : shape.half_spaces()) spreads.push_back(transform.whiten(each.normal).norm());
    std::vector<vector<N>> directions(tried);
    std::vector<std::pair<double, std::size_t>> ranked(tried);
    run.for_each(tried, [&](std::size_t k) {
        random_stream random{default_seed, k};
        vector<N> whitened = vector<N>::Zero(transform.dimension());
        for (double& each : whitened) each = random.normal();
        // A little of the random direction keeps the sum from being zero.
        vector<N> direction = touching * transform.unwhiten(whitened);
        const vector<N> vertex = shape.support_point(direction);
        for (std::size_t side = 0; side < spreads.size(); ++side) {
            const auto& [normal, offset] = shape.half_spaces()[side];
            if (offset - normal.dot(vertex) < touching * spreads[side]) direction += normal / spreads[side];
        }
        double low = infinity;
        double high = -infinity;
        for (const vector<N>& each : points) {
            low = std::min(low, direction.dot(each));
            high = std::max(high, direction.dot(each));
        }
        ranked[k] = {(high - direction.dot(vertex)) / std::max(high - low, touching), k};
        directions[k] = direction.normalized();
    });
    std::ranges::sort(ranked);
    std::vector<vector<N>> worst(kept);
    for (std::size_t k = 0; k < kept; ++k) worst[k] = directions[ranked[k].second];
    return worst;
}

/// The largest excess of the polytope's support over the true level, in the directions where it is likely largest.
template <int N>
double probed_gap(const polytope<N>& shape, const level_table<N>& table, const whitening<N>& transform,
                  tail_source<N>& source, double probability, bool is_buffered, const workers& run) {
    const std::vector<vector<N>> directions = likely_worst_directions(shape, table.points, transform, run);
    const std::vector<tail<N>> found = source.tails(directions, probability);
    double gap = 0;
    for (std::size_t k = 0; k < directions.size(); ++k) {
        const double level = (is_buffered ? found[k].superquantile : found[k].quantile).value;
        double least = level;
        for (const vector<N>& each : table.points) least = std::min(least, directions[k].dot(each));
        if (least < level) gap = std::max(gap, (shape.support(directions[k]) - level) / (level - least));
    }
    return gap;
}

}  // namespace buffered_contours::detail
