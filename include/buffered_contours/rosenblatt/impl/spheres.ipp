#pragma once

#include <buffered_contours/core/detail/math_policy.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/geometry/polygon.hpp>
#include <buffered_contours/rosenblatt/detail/owned_maps.hpp>
#include <buffered_contours/rosenblatt/regions.hpp>

#include <boost/math/special_functions/gamma.hpp>

#include <algorithm>
#include <cmath>

namespace buffered_contours::detail {

/// The radius r in normal space, for n variables and beta = -Phi^-1(Pe):
///     IFORM            beta
///     ISORM            P(chi^2_n > r^2) = Q(n / 2, r^2 / 2) = Pe, with Q the upper incomplete gamma ratio
///     buffered IFORM   E[Z | Z > beta] = phi(beta) / Pe
/// The first two are as in virocon, IFORMContour and ISORMContour. The third follows from phi'(z) = -z phi(z).
inline double sphere_radius(contour_kind kind, double probability, Eigen::Index dimension) {
    const double index = standard_normal::upper_quantile(probability);
    if (kind == contour_kind::buffered_iform) return standard_normal::pdf(index) / probability;
    if (kind == contour_kind::isorm)
        return std::sqrt(2 * boost::math::gamma_q_inv(static_cast<double>(dimension) / 2, probability, math_policy{}));
    if (index == 0) reject("iform", "exceedance probability", probability, "below 0.5");
    return index;
}

/// How far every second corner is from the chord between its neighbours, at most, as a fraction of the width.
inline double largest_sag(const polygon& corners) {
    const unit_box<2> box{corners};
    double largest = 0;
    for (std::size_t k = 1; k < corners.size(); k += 2) {
        const vector<2> middle = box.to_unit(corners[k]);
        const vector<2> on_chord =
            nearest_on(box.to_unit(corners[k - 1]), box.to_unit(corners[(k + 1) % corners.size()]), middle);
        largest = std::max(largest, (middle - on_chord).norm());
    }
    return largest;
}

BUFFERED_CONTOURS_INLINE region_data mapped_sphere(const point_source<Eigen::Dynamic>& sea, contour_kind kind,
                                                   double probability, const region_options& options) {
    // Relative. The contour's own points must count as inside after they are mapped back to normal space.
    constexpr double radius_tolerance = 1e-8;
    // One ray a degree, doubled until the tolerance is met or the count passes the cap. More at first see a narrower
    // bend. The cap bounds the time and the memory.
    constexpr std::size_t first_planar_count = 360;
    constexpr std::size_t max_count = 100'000;
    const std::string kind_name{name(kind)};
    const char* const owner = kind_name.c_str();
    check_exceedance_probability(owner, probability);
    const shared_maps maps = owned_maps(owner, sea);
    check_positive("region_options", "tolerance", options.tolerance);
    const Eigen::Index n = maps->front().dimension();
    const double radius = sphere_radius(kind, probability, n);
    region_data data{.kind = kind, .method = "rosenblatt", .exceedance_probability = probability};
    const auto point_on = [maps, radius](std::size_t, const Eigen::VectorXd& ray) {
        const Eigen::VectorXd scores = radius * ray.normalized();
        return boundary_point{0, scores, maps->front()(scores)};
    };
    data.chart.project_onto_boundary = point_on;
    data.contains = [maps, radius](const Eigen::VectorXd& point) {
        return maps->front().to_normal(point).norm() <= radius * (1 + radius_tolerance);
    };
    for (std::size_t count = options.directions > 0 ? options.directions
                                                    : (n == 2 ? first_planar_count : usual_ray_count);
         ; count *= 2) {
        data.chart.samples.clear();
        polygon corners;
        for (const Eigen::VectorXd& ray : normal_rays(n, count)) {
            const Eigen::VectorXd& point = data.chart.samples.emplace_back(point_on(0, ray)).point;
            check_point("contour", "a mapped point", point, n);
            corners.emplace_back(point[0], point[1]);
        }
        if (n > 2) break;
        data.pieces = {corners};
        if (options.directions > 0 || largest_sag(corners) <= options.tolerance) break;
        if (count > max_count) {
            add_diagnostic(data, warning(codes::polygon_inexact,
                                         text("the polygon has not met its tolerance with ", count, " vertices")));
            break;
        }
    }
    measure_gap(data, options.tolerance, options.directions > 0);
    return data;
}

}  // namespace buffered_contours::detail
