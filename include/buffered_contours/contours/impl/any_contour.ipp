#pragma once

#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/geometry/detail/level_curves.hpp>
#include <buffered_contours/geometry/polygon.hpp>

#include <array>
#include <vector>

namespace buffered_contours::detail {

template <int N>
std::vector<polygon> outlines_of_projection(const any_contour<N>& contour, Eigen::Index first, Eigen::Index second) {
    axes_of("projected_outlines", {first, second}, contour.dimension());
    if (const auto* const convex = contour.convex()) {
        return {contour.dimension() == 2 ? corners_of(convex->vertices(), first, second)
                                         : corners_of(project(*convex, {first, second}).vertices())};
    }
    if (contour.dimension() > 2) return {projected_outline(contour.region()->data().chart, first, second)};
    std::vector<polygon> pieces = contour.region()->pieces();
    for (polygon& each : pieces) each = corners_of(each, first, second);
    return pieces;
}

template <int N>
std::vector<polygon> outlines_of_slice(const any_contour<N>& contour, const fixed_variable& fixed) {
    if (contour.dimension() != 3)
        reject("sliced_outlines", "the number of variables", static_cast<double>(contour.dimension()), "3");
    const vector<N> axis = axes_of("sliced_outlines", {fixed.variable}, 3);
    if (!(fixed.value < contour.support(axis) && -fixed.value < contour.support(-axis))) return {};
    if (contour.convex() != nullptr) return {corners_of(slice(*contour.convex(), {fixed}).vertices())};
    const std::array<Eigen::Index, 2> free{fixed.variable == 0 ? 1 : 0, fixed.variable == 2 ? 1 : 2};
    const unit_box<2> box{corners_of(contour.vertices(), free[0], free[1])};
    // The grid's border must be outside the contour, so it stands clear of the vertices by this fraction of their box.
    constexpr double margin = 0.05;
    // Along each axis. A piece smaller than a cell may be missed, and the cost goes as the square.
    constexpr int cells = 140;
    const vector<2> low = box.from_unit({-margin, -margin});
    const vector<2> high = box.from_unit({1 + margin, 1 + margin});
    const auto is_in = [&](const vector<2>& place) {
        vector<N> point = axis * fixed.value;
        point[free[0]] = place[0];
        point[free[1]] = place[1];
        return contour.contains(point);
    };
    return level_curves{{evenly_between(low[0], high[0], cells), evenly_between(low[1], high[1], cells)}, is_in, {}}
        .outlines();
}

}  // namespace buffered_contours::detail
