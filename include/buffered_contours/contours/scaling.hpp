#pragma once

#include <buffered_contours/contours/convex_contour.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/estimators/mean.hpp>

#include <cmath>
#include <type_traits>
#include <utility>

namespace buffered_contours::detail {

/// The image under v -> a v + (1 - a) c, for the factor a and the centre c. A half-space u'v <= b becomes
/// u'v <= a b + (1 - a) u'c, and the volume grows by a^n.
template <int N>
polytope<N> scaled_polytope(const polytope<N>& shape, double factor, const vector<N>& centre) {
    polytope_boundary<N> boundary{shape.vertices(), shape.half_spaces(), shape.facets()};
    for (half_space<N>& each : boundary.half_spaces)
        each.offset = factor * each.offset + (1 - factor) * each.normal.dot(centre);
    if (!shape.has_vertices()) return {std::move(boundary.half_spaces), shape.status()};
    for (vector<N>& each : boundary.vertices) each = factor * each + (1 - factor) * centre;
    boundary.volume = shape.volume() * std::pow(factor, static_cast<double>(shape.dimension()));
    return polytope<N>{std::move(boundary)};
}

template <int N>
convex_contour<N> scaled(const convex_contour<N>& original, contour_kind kind, double factor, const vector<N>& centre) {
    contour_data<N> data = original.data();
    data.kind = kind;
    const auto move = [&](const vector<N>& direction, double& level) {
        level = factor * level + (1 - factor) * direction.dot(centre);
    };
    for (std::size_t k = 0; k < data.levels.size(); ++k) {
        move(data.directions[k], data.levels[k]);
        data.level_errors[k] *= factor;
        data.boundary_points[k] = factor * data.boundary_points[k] + (1 - factor) * centre;
    }
    if (auto& worst = data.worst_direction) {
        move(worst->direction, worst->level);
        move(worst->direction, worst->support);
        worst->exceedance_probability.reset();
    }
    // With a factor above one, a half-space moves inward exactly if the centre is outside it.
    if (factor < 1 || (factor > 1 && !original.contains(centre))) {
        add_diagnostic(
            data, warning(codes::not_enclosing,
                          text("the ", name(kind), " contour does not enclose the ", name(original.kind()), " one: ",
                               factor < 1 ? text("the factor is ", factor, ", which shrinks it")
                                          : text("it is scaled about ", centre,
                                                 ", which is outside, so the near side moves inward"))));
    }
    return {std::move(data), scaled_polytope(original.shape(), factor, centre)};
}

#define BUFFERED_CONTOURS_SIGNATURE(N) \
    convex_contour<N> scaled<N>(const convex_contour<N>&, contour_kind, double, const vector<N>&)
BUFFERED_CONTOURS_PRECOMPILED(BUFFERED_CONTOURS_SIGNATURE);
#undef BUFFERED_CONTOURS_SIGNATURE

}  // namespace buffered_contours::detail

namespace buffered_contours {

/// The paper's contour with the levels a * C-bar(u). That scales about the origin, which is outside a contour of sea
/// states, so the low side moves inward: the result then has a warning, and `encloses(buffered)` is false.
/// Throws std::domain_error unless `a` is positive.
template <int N>
convex_contour<N> a_factor(const convex_contour<N>& buffered, double a) {
    detail::check_positive("a_factor", "a", a);
    return detail::scaled<N>(buffered, contour_kind::a_factor, a, vector<N>::Zero(buffered.dimension()));
}

/// The contour scaled about a point. Warns unless it encloses the original, as it does for a factor of at least one
/// and a point inside. Throws std::domain_error unless the factor is positive.
template <int N>
convex_contour<N> inflate(const convex_contour<N>& original, double factor,
                          const std::type_identity_t<vector<N>>& centre) {
    detail::check_positive("inflate", "factor", factor);
    detail::check_point("inflate", "the centre", centre, original.dimension());
    return detail::scaled<N>(original, contour_kind::inflated, factor, centre);
}

/// The contour scaled about the distribution's mean, which is inside every buffered contour.
template <Model D>
convex_contour<dimension_of<D>> inflate(const convex_contour<dimension_of<D>>& original, double factor,
                                        const D& distribution) {
    return inflate(original, factor, mean(distribution));
}

}  // namespace buffered_contours
