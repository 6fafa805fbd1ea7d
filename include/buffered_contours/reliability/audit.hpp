#pragma once

#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/estimators/method.hpp>
#include <buffered_contours/models/joint_model.hpp>
#include <buffered_contours/reliability/audit_result.hpp>

#include <concepts>
#include <cstdint>
#include <vector>

namespace buffered_contours {

struct audit_options {
    /// For a model that has no exact method.
    std::uint64_t seed = default_seed;
    /// Without one, no thread is started.
    buffered_contours::executor executor{};
    progress_callback progress{};
};

namespace detail {

template <int N>
audit_result audit_points(const joint_model& distribution, const contour_points<N>& contour,
                          const audit_options& options);

}  // namespace detail

/// What a contour guarantees under a model. For two or three variables and a model that quadrature or closed forms
/// serve, a convex contour's probabilities are within 0.5%. Throws std::domain_error if the points enclose nothing, are
/// not in order, or miss the middle of the model.
template <Model D>
audit_result audit(const D& distribution, const contour_points<dimension_of<D>>& contour,
                   const audit_options& options = {}) {
    contour_points<Eigen::Dynamic> points;
    for (const std::vector<point_of<D>>& piece : contour.pieces) points.pieces.emplace_back(piece.begin(), piece.end());
    return detail::audit_points(detail::view_of(distribution), points, options);
}

namespace detail {

template <int N>
audit_result audit_contour(const joint_model& distribution, const any_contour<N>& contour,
                           const audit_options& options);

}  // namespace detail

/// The same for one of the library's own contours.
template <Model D, Contour C>
    requires NamedModel<D> || std::same_as<point_of<D>, vertex_of<C>>
audit_result audit(const D& distribution, const C& contour, const audit_options& options = {}) {
    return detail::audit_contour(detail::view_of(distribution), detail::erased(contour), options);
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/reliability/impl/audit.ipp>
#endif
