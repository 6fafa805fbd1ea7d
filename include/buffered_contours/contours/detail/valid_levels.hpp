#pragma once

#include <buffered_contours/contours/detail/properness.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/geometry/detail/least_perimeter.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Raises the levels to those of the polygon with the least perimeter after whitening, which is also the least mean
/// width. Whether that could be done.
template <int N>
bool raise_in_plane(contour_data<N>& data, const std::vector<double>& targets, const std::vector<double>& widths,
                    const whitening<N>& transform, const intersect_function<N>& intersect) {
    std::vector<vector<2>> normals;
    for (const vector<N>& each : data.directions) {
        const vector<N> whitened = transform.whiten(each);
        normals.emplace_back(whitened[0], whitened[1]);
    }
    auto raised = least_perimeter_levels(normals, targets);
    if (!raised) return false;
    const std::vector<double> before = std::exchange(data.levels, std::move(*raised));
    const polytope<N> shape = intersect(data.half_spaces());
    // As a fraction of the width. A level that rose by less keeps its boundary point.
    constexpr double notable_rise = 1e-7;
    for (std::size_t k = 0; k < before.size() && shape.status() == extent::bounded; ++k) {
        if (data.levels[k] - before[k] > notable_rise * widths[k])
            data.boundary_points[k] = shape.support_point(data.directions[k]);
    }
    return true;
}

/// Raises classical levels until they are a support function, and in the plane by as little as can be. Otherwise, for
/// the direction with the largest shortfall, the contour's nearest point is moved out to the level by the shortest
/// step, and so on until all are reached. The new levels are those of the convex hull with the added points, or the old
/// ones where those are higher.
template <int N>
void raise_to_valid(contour_data<N>& data, const level_table<N>& table, const polytope<N>& classical,
                    const whitening<N>& transform, const intersect_function<N>& intersect, const workers& run) {
    const std::size_t count = data.levels.size();
    const bool has_inside = classical.status() == extent::bounded;
    const std::vector<double> short_by =
        has_inside ? deficits(data, classical, run) : std::vector<double>(count, infinity);
    vector<N> centre = vector<N>::Zero(transform.dimension());
    for (const vector<N>& each : table.points) centre += each / static_cast<double>(count);

    struct unreached {
        std::size_t direction;
        double target;
        double support;
        vector<N> nearest;
    };
    // A level's error excuses a shortfall only up to this fraction of the width, so noisy levels are reached too.
    constexpr double greatest_error = 1e-6;
    std::vector<unreached> open;
    for (std::size_t k = 0; k < count; ++k) {
        if (short_by[k] <= shortfall_noise_errors * std::min(data.level_errors[k], greatest_error * table.widths[k]) +
                               shortfall_rounding * table.widths[k])
            continue;
        const vector<N> nearest = has_inside ? classical.support_point(data.directions[k]) : centre;
        open.push_back({k, data.levels[k] + table.bulges[k], data.directions[k].dot(nearest), nearest});
    }
    if constexpr (N == 2 || N == Eigen::Dynamic) {
        std::vector<double> targets = data.levels;
        for (const unreached& each : open) targets[each.direction] = each.target;
        if (!open.empty() && transform.dimension() == 2 &&
            raise_in_plane(data, targets, table.widths, transform, intersect))
            return;
    }
    const std::vector<vector<N>>& directions = data.directions;
    while (!open.empty()) {
        const auto worst = std::ranges::max_element(open, {}, [&](const unreached& each) {
            return static_cast<float>((each.target - each.support) / table.widths[each.direction]);
        });
        const vector<N> added =
            worst->nearest + (worst->target - worst->support) * transform.shortest_step(directions[worst->direction]);
        open.erase(worst);
        for (unreached& each : open) {
            const double support = directions[each.direction].dot(added);
            if (support > each.support) each = {each.direction, each.target, support, added};
        }
        std::erase_if(open, [](const unreached& each) { return each.support >= each.target; });
        for (std::size_t k = 0; k < count; ++k) {
            if (directions[k].dot(added) <= data.levels[k]) continue;
            data.levels[k] = directions[k].dot(added);
            data.boundary_points[k] = added;
        }
    }
}

#define BUFFERED_CONTOURS_SIGNATURE(N)                                                                       \
    void raise_to_valid<N>(contour_data<N>&, const level_table<N>&, const polytope<N>&, const whitening<N>&, \
                           const intersect_function<N>&, const workers&)
BUFFERED_CONTOURS_PRECOMPILED(BUFFERED_CONTOURS_SIGNATURE);
#undef BUFFERED_CONTOURS_SIGNATURE

}  // namespace buffered_contours::detail
