#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/reliability/audit.hpp>
#include <buffered_contours/reliability/detail/audit/audited_shape.hpp>
#include <buffered_contours/reliability/detail/audit/concavity_audit.hpp>
#include <buffered_contours/reliability/detail/audit/half_space_audit.hpp>
#include <buffered_contours/reliability/detail/sample_performance.hpp>

#include <algorithm>
#include <functional>
#include <iterator>
#include <memory>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// By integration where the model allows it, and otherwise from one sample of all that is outside the contour.
template <int N>
concavity_audit::probability_function plane_measure(const point_source<N>& distribution, const audit_options& options,
                                                    audit_result& found) {
    if (distribution.is_rosenblatt) {
        // The maps are triangular in the order of their scores, which is the reverse if the variables were swapped.
        const bool is_swapped = !std::ranges::is_sorted(distribution.places);
        std::vector<normal_map<N>> components = distribution.components;
        for (normal_map<N>& each : components) {
            if (is_swapped)
                each.map = [map = each.map](std::span<const double> scores) -> vector<N> {
                    return map(scores).reverse();
                };
        }
        const std::vector<triangular_map> maps = triangular_maps(components);
        if (std::ranges::all_of(maps, &triangular_map::is_triangular)) {
            return [maps, is_swapped, scale = found.exceedance_probability](std::vector<polygon> pieces) {
                for (polygon& each : pieces) each = corners_of(each, is_swapped ? 1 : 0, is_swapped ? 0 : 1);
                return polygon_probability(maps, pieces, scale);
            };
        }
    }
    const auto outside = [&](const vector<N>& point) {
        return is_inside(found.pieces, {point[0], point[1]}) ? -1.0 : 1.0;
    };
    const auto sample = std::make_shared<const sampled_tail>(
        sample_performance("audit", performance_on(distribution, outside), {},
                           {.seed = options.seed, .executor = options.executor, .progress = options.progress}, true));
    add_diagnostic(found,
                   warning(codes::sampled_audit,
                           "the concavities of the contour were sampled: their bounds can be off by a few percent"));
    return [sample](const std::vector<polygon>& pieces) {
        double sum = 0;
        for (std::size_t k = 0; k < sample->points.size(); ++k) {
            if (sample->point_values[k].value > 0 && is_inside(pieces, sample->points[k]))
                sum += sample->point_values[k].weight;
        }
        return sum;
    };
}

template <int N>
void check_surrounds_middle(const joint_model& distribution,
                            const std::function<vector<N>(const vector<N>&)>& support_point,
                            const std::vector<vector<N>>& directions) {
    // A fraction near 40% then has a standard error of 1.5%.
    constexpr std::size_t pilot_count = 1024;
    // Two fifths. That is far enough below one half to catch, despite the noise, a contour that misses the median.
    constexpr Eigen::Index limit_numerator = 2;
    constexpr Eigen::Index limit_denominator = 5;
    const auto pilot = monte_carlo{.seed = 0}.block(distribution, {.count = pilot_count}).points;
    for (const vector<N>& each : directions) {
        const double level = each.dot(support_point(each));
        if (limit_denominator * (each.transpose().lazyProduct(pilot).array() > level).count() <
            limit_numerator * pilot.cols())
            continue;
        throw std::domain_error{text("audit: over 40% of the model's states lie beyond the contour in direction ", each,
                                     "; check that its variables and units are the model's")};
    }
}

/// `found` has the pieces already, if the contour is in the plane, and otherwise says whether it is convex.
template <int N>
audit_result audit_shape(const joint_model& distribution,
                         const std::function<vector<N>(const vector<N>&)>& support_point,
                         const std::vector<vector<N>>& normals, const audit_options& options, audit_result found) {
    // Directions in the plane of each two variables. The count falls as the planes multiply and each direction costs
    // more. Fewer may pass beside the worst half-space.
    constexpr std::size_t planar_directions = 720;
    constexpr std::size_t spatial_directions = 120;
    constexpr std::size_t high_dimensional_directions = 24;
    // Spread over the sphere where no facets give directions. More miss less, and take longer.
    constexpr std::size_t directions_without_facets = 500;
    // Bounds within 1% of each other need no warning: that is twice the accuracy that `audit` promises.
    constexpr double notable_bound_ratio = 1.01;
    const whitening<N> transform = whitening_of(distribution);
    const bool is_planar = transform.dimension() == 2;
    std::vector<vector<N>> directions = plane_directions(
        is_planar ? planar_directions : (transform.dimension() == 3 ? spatial_directions : high_dimensional_directions),
        transform);
    directions.insert(directions.end(), normals.begin(), normals.end());
    if (normals.empty())
        std::ranges::copy(spread_directions(directions_without_facets, transform), std::back_inserter(directions));
    check_surrounds_middle(distribution, support_point, directions);
    const auto make = [&](double probability) {
        return distribution.prepare(automatic{.seed = options.seed}, {{probability}, detail::workers_of(options)});
    };
    half_space_audit<N> half_spaces{make, transform, support_point};
    half_spaces.run(std::move(directions), found);
    found.exceedance_probability = found.upper_bound = found.worst_half_space.probability;
    found.place = found.worst_half_space.point;
    found.buffered_exceedance_probability = found.worst_buffered_half_space.probability;
    if (found.buffered_exceedance_probability == 1)
        add_diagnostic(found, warning(codes::buffered_above_half,
                                      "the buffered exceedance probability is above one half, and is given as 1"));
    if (!half_spaces.is_exact()) {
        add_diagnostic(found,
                       warning(codes::sampled_audit,
                               text("the probabilities are sampled: each has an error of about ",
                                    digits{100 * found.relative_error, 2},
                                    "%, and the worst of many is likely to be too high by two or three times that")));
    }
    if (is_planar) {
        const concavity_audit concavities{found.pieces};
        found.convex = concavities.is_convex();
        if (!found.convex && found.exceedance_probability > 0)
            concavities.run(plane_measure(distribution.points(), options, found), found);
    }
    if (!found.convex && (!is_planar || found.exceedance_probability == 0)) found.upper_bound = 1;
    if (found.upper_bound > notable_bound_ratio * found.exceedance_probability) {
        add_diagnostic(found, warning(codes::not_convex,
                                      text("the contour is not convex, so a failure region can reach into a concavity: "
                                           "the exceedance probability is at "
                                           "least ",
                                           digits{found.exceedance_probability, 3},
                                           found.upper_bound < 1 ? text(" and at most ", digits{found.upper_bound, 3})
                                                                 : ", with no upper bound")));
    }
    return found;
}

template <int N>
audit_result audit_points(const joint_model& distribution, const contour_points<N>& contour,
                          const audit_options& options) {
    using point = vector<N>;
    const Eigen::Index n = dimension(distribution);
    std::vector<point> points;
    for (const std::vector<point>& piece : contour.pieces) points.insert(points.end(), piece.begin(), piece.end());
    for (const point& each : points) check_point("audit", "a point of the contour", each, n);
    if (n < 2) reject("audit", "the number of variables", static_cast<double>(n), "at least 2");
    if (std::ssize(points) <= n)
        reject("audit", "the number of points", static_cast<double>(points.size()), "more than the variables");
    audit_result found;
    std::vector<point> normals;
    if (n == 2) {
        std::vector<polygon> pieces;
        pieces.reserve(contour.pieces.size());
        for (const std::vector<point>& piece : contour.pieces) pieces.push_back(corners_of(piece));
        tidy_pieces(pieces, found);
        const polygon hull = convex_hull(all_corners(found.pieces));
        points.clear();
        for (const vector<2>& each : hull) points.emplace_back(Eigen::VectorXd{each});
        for (const half_space<2>& each : edge_half_planes(hull)) normals.emplace_back(Eigen::VectorXd{each.normal});
    } else {
        normals = hull_normals(points);
        found.convex = are_on_hull(points, normals);
    }
    const auto support_point = [&](const point& direction) {
        return *std::ranges::max_element(points, {}, [&](const point& each) { return direction.dot(each); });
    };
    return audit_shape<N>(distribution, support_point, normals, options, std::move(found));
}

template <int N>
audit_result audit_contour(const joint_model& distribution, const any_contour<N>& contour,
                           const audit_options& options) {
    using point = vector<N>;
    if (contour.dimension() != dimension(distribution))
        reject("audit", "the contour's dimension", static_cast<double>(contour.dimension()), "the model's");
    if (contour.dimension() == 2)
        return audit_points(distribution, contour_points<N>{vertices_by_piece(contour)}, options);
    std::vector<point> normals;
    audit_result found;
    if (contour.convex() != nullptr) {
        for (const auto& each : contour.convex()->half_spaces()) normals.push_back(each.normal.normalized());
    } else {
        found.convex = contour.dimension() == 3 && are_on_hull(contour.vertices(), hull_normals(contour.vertices()));
    }
    return audit_shape<N>(
        distribution, [&](const point& each) { return contour.support_point(each); }, normals, options,
        std::move(found));
}

}  // namespace buffered_contours::detail
