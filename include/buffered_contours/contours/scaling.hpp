#pragma once

#include <buffered_contours/contours/convex_contour.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/estimators/mean.hpp>

#include <cmath>
#include <type_traits>
#include <utility>

namespace buffered_contours::detail {

/// The map v -> c + A (v - c), for the centre c and a positive factor for each variable, the diagonal of A. A
/// half-space u'v <= b becomes w'v <= b - u'c + w'c with w = A^-1 u, and the volume grows by the factors' product.
template <int N>
struct stretch {
    vector<N> factors;
    vector<N> centre;

    void move(vector<N>& point) const { point = centre + factors.cwiseProduct(point - centre); }

    /// Gives the factor by which lengths along the normal grow. An even stretch leaves the normal as it is, to the bit.
    double move(vector<N>& normal, double& offset) const {
        offset -= normal.dot(centre);
        double growth = factors[0];
        if ((factors.array() != growth).any()) {
            growth = 1 / normal.cwiseQuotient(factors).norm();
            normal = normal.cwiseQuotient(factors).normalized();
        }
        offset = growth * offset + normal.dot(centre);
        return growth;
    }

    [[nodiscard]] polytope<N> operator()(const polytope<N>& shape) const {
        polytope_boundary<N> boundary{shape.vertices(), shape.half_spaces(), shape.facets()};
        for (half_space<N>& each : boundary.half_spaces) move(each.normal, each.offset);
        if (!shape.has_vertices()) return {std::move(boundary.half_spaces), shape.status()};
        for (vector<N>& each : boundary.vertices) move(each);
        boundary.volume = shape.volume() * factors.prod();
        return polytope<N>{std::move(boundary)};
    }

    [[nodiscard]] contour_data<N> operator()(contour_data<N> data) const {
        for (std::size_t k = 0; k < data.levels.size(); ++k) {
            data.level_errors[k] *= move(data.directions[k], data.levels[k]);
            move(data.boundary_points[k]);
        }
        if (auto& worst = data.worst_direction) {
            const double gap = worst->level - worst->support;
            const double growth = move(worst->direction, worst->level);
            worst->support = worst->level - growth * gap;
            worst->exceedance_probability.reset();
        }
        return data;
    }
};

template <int N>
convex_contour<N> scaled(const convex_contour<N>& original, contour_kind kind, double factor, const vector<N>& centre) {
    const stretch<N> evenly{vector<N>::Constant(centre.size(), factor), centre};
    contour_data<N> data = evenly(original.data());
    data.kind = kind;
    // With a factor above one, a half-space moves inward exactly if the centre is outside it.
    if (factor < 1 || (factor > 1 && !original.contains(centre))) {
        add_diagnostic(
            data, warning(codes::not_enclosing,
                          text("the ", name(kind), " contour does not enclose the ", name(original.kind()), " one: ",
                               factor < 1 ? text("the factor is ", factor, ", which shrinks it")
                                          : text("it is scaled about ", centre,
                                                 ", which is outside, so the near side moves inward"))));
    }
    return {std::move(data), evenly(original.shape())};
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
