#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/geometry/detail/convex_hull.hpp>
#include <buffered_contours/geometry/intersectors.hpp>
#include <buffered_contours/geometry/polygon.hpp>
#include <buffered_contours/reliability/audit_result.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <stdexcept>
#include <tuple>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

struct untangled_polygon {
    /// Counter-clockwise, with no corner repeated and no crossing.
    polygon corners{};
    /// What was cut off.
    std::vector<polygon> loops{};
};

/// Where two segments cross, if each has its ends on either side of the other.
inline std::optional<vector<2>> crossing_of(const vector<2>& a, const vector<2>& b, const vector<2>& c,
                                            const vector<2>& d) {
    if ((a.cwiseMax(b).array() < c.cwiseMin(d).array()).any() || (c.cwiseMax(d).array() < a.cwiseMin(b).array()).any())
        return std::nullopt;
    const double from = cross(d - c, a - c);
    const double to = cross(d - c, b - c);
    if (!(from * to < 0 && cross(b - a, c - a) * cross(b - a, d - a) < 0)) return std::nullopt;
    return (a + (b - a) * (from / (from - to))).eval();
}

/// At each place where the outline crosses itself, the smaller side is cut off. O(n^2).
inline untangled_polygon untangle(polygon corners) {
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
    untangled_polygon found;
    for (std::size_t i = 0; i + 2 < corners.size(); ++i) {
        for (std::size_t j = i + 2; j < corners.size() - (i == 0 ? 1 : 0); ++j) {
            const auto place = crossing_of(corners[i], corners[i + 1], corners[j], corners[(j + 1) % corners.size()]);
            if (!place) continue;
            const auto first = corners.begin() + to_index(i + 1);
            polygon loop{first, corners.begin() + to_index(j + 1)};
            loop.push_back(*place);
            corners.insert(corners.erase(first, corners.begin() + to_index(j + 1)), *place);
            if (std::abs(signed_area(loop)) > std::abs(signed_area(corners))) {
                std::swap(loop, corners);
                i = 0;
            }
            found.loops.push_back(std::move(loop));
            j = i + 1;
        }
    }
    if (signed_area(corners) < 0) std::ranges::reverse(corners);
    found.corners = std::move(corners);
    return found;
}

}  // namespace buffered_contours::detail

// From the points that a program wrote to a shape that can be audited.
namespace buffered_contours::detail {

/// As a file that was cut short has. A first point that is repeated says that the side is meant.
inline void warn_of_long_closing_side(const polygon& piece, audit_result& found) {
    // Of the closing side to the longest other. A lower one also warns of unevenly spaced points.
    constexpr double suspect_ratio = 5;
    const unit_box<2> box{piece};
    const auto length = [&](std::size_t k) {
        return (box.to_unit(piece[(k + 1) % piece.size()]) - box.to_unit(piece[k])).norm();
    };
    double longest = 0;
    for (std::size_t k = 0; k + 1 < piece.size(); ++k) longest = std::max(longest, length(k));
    if (length(piece.size() - 1) < suspect_ratio * longest) return;
    add_diagnostic(found, warning(codes::contour_incomplete,
                                  text("the contour may be incomplete: it was closed by a straight side from ",
                                       piece.back(), " to ", piece.front(), ", far longer than any other")));
}

/// Puts the pieces in the result, counter-clockwise and without loops, the largest first. Holes run clockwise.
inline void tidy_pieces(const std::vector<polygon>& given, audit_result& found) {
    // Small loops come from sampling noise, and large ones from points out of order. The limits are on the loops' area,
    // and on the hull's area that is left without them. Tighter ones refuse noisy contours, and looser ones audit a
    // tangle.
    constexpr double largest_loop_fraction = 0.2;
    constexpr double least_hull_fraction = 0.5;
    double loop_area = 0;
    vector<2> place = vector<2>::Zero();
    for (const polygon& piece : given) {
        untangled_polygon tidy = untangle(piece);
        const double hull_area = signed_area(convex_hull(piece));
        if (!(hull_area > 0))
            throw std::domain_error{"audit: the contour has no inside; it needs three points that are not in line"};
        warn_of_long_closing_side(piece, found);
        double own_area = 0;
        for (const polygon& loop : tidy.loops) {
            own_area += std::abs(signed_area(loop));
            if (std::abs(signed_area(loop)) >= loop_area)
                std::tie(loop_area, place) = std::pair{std::abs(signed_area(loop)), loop.back()};
        }
        if (own_area > largest_loop_fraction * signed_area(tidy.corners) ||
            signed_area(convex_hull(tidy.corners)) < least_hull_fraction * hull_area) {
            throw std::domain_error{
                text("audit: the contour crosses itself ", tidy.loops.size(),
                     " times, with loops too large to cut off; its points must be in order around it")};
        }
        found.loops += tidy.loops.size();
        found.pieces.push_back(std::move(tidy.corners));
    }
    std::ranges::sort(found.pieces, std::greater{}, signed_area);
    for (auto piece = found.pieces.begin(); piece != found.pieces.end(); ++piece) {
        if (is_inside({found.pieces.begin(), piece}, piece->front())) std::ranges::reverse(*piece);
    }
    if (found.loops == 0) return;
    add_diagnostic(
        found, warning(codes::loops_removed,
                       text("the contour crosses itself: ", found.loops, found.loops == 1 ? " loop was" : " loops were",
                            " cut off, the largest at ", place, " with ",
                            digits{100 * loop_area / signed_area(found.pieces.front()), 2}, "% of the area")));
}

/// The unit normals of the facets of the points' convex hull. None if there would be too many.
template <int N>
std::vector<vector<N>> hull_normals(const std::vector<vector<N>>& points) {
    const unit_box<N> box{points};
    if (!(box.size.minCoeff() > 0))
        throw std::domain_error{"audit: the contour has no inside; one variable is constant on it"};
    vector<N> middle = vector<N>::Zero(box.size.size());
    for (const vector<N>& each : points) middle += box.to_unit(each) / static_cast<double>(points.size());
    // The facets of a hull are the vertices of its polar, {y : (x_i - middle)'y <= 1 for all points x_i}.
    std::vector<half_space<N>> polar;
    for (const vector<N>& each : points) {
        if ((box.to_unit(each) - middle).any()) polar.push_back({box.to_unit(each) - middle, 1});
    }
    const polytope<N> dual = half_space_intersector{}.intersect(polar);
    if (dual.status() != extent::bounded)
        throw std::domain_error{"audit: the contour has no inside; its points lie in one plane"};
    std::vector<vector<N>> normals;
    for (const vector<N>& each : dual.vertices()) normals.push_back(each.cwiseQuotient(box.size).normalized());
    return normals;
}

/// Whether every point lies on some facet, to within a small fraction of the width across that facet.
template <int N>
bool are_on_hull(const std::vector<vector<N>>& points, const std::vector<vector<N>>& normals) {
    // It allows for points that were written with few digits, and overlooks shallower concavities.
    constexpr double depth_tolerance = 1e-3;
    Eigen::MatrixXd rows(std::ssize(points), points.front().size());
    for (Eigen::Index k = 0; k < rows.rows(); ++k) rows.row(k) = points[to_size(k)].transpose();
    Eigen::ArrayXd depths = Eigen::ArrayXd::Ones(rows.rows());
    for (const vector<N>& normal : normals) {
        const Eigen::ArrayXd heights = rows.lazyProduct(normal);
        depths = depths.min((heights.maxCoeff() - heights) / (heights.maxCoeff() - heights.minCoeff()));
    }
    return depths.maxCoeff() < depth_tolerance;
}

}  // namespace buffered_contours::detail
