#pragma once

#include <buffered_contours/contours/region_contour.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/rosenblatt/detail/rosenblatt_components.hpp>
#include <buffered_contours/rosenblatt/region_options.hpp>

namespace buffered_contours {

namespace detail {

region_data exceedance_curve(const rosenblatt_components& components, contour_kind kind, double probability,
                             const region_options& options);

}  // namespace detail

/// The points (x, y) with P(X > x and Y > y) = Pe, by quadrature, as an open curve from one variable's 0.1% quantile to
/// the other's. `contains` holds below it. It is not a design contour: a structure that is safe along it can fail many
/// times more often than Pe. Throws std::domain_error unless there are two variables and 1e-100 <= Pe <= 0.5.
template <RosenblattMixture D>
region_contour<dimension_of<D>> and_curve(const D& distribution, double exceedance_probability,
                                          const region_options& options = {}) {
    return region_contour<dimension_of<D>>{detail::exceedance_curve(
        detail::rosenblatt_components_of(distribution), contour_kind::and_curve, exceedance_probability, options)};
}

/// The points with P(X > x or Y > y) = Pe. The curve ends where each variable alone has Pe / 1000 above it. A structure
/// whose load rises with both, and which is safe at any one point of it, fails less often than Pe. Throws as and_curve.
template <RosenblattMixture D>
region_contour<dimension_of<D>> or_curve(const D& distribution, double exceedance_probability,
                                         const region_options& options = {}) {
    return region_contour<dimension_of<D>>{detail::exceedance_curve(
        detail::rosenblatt_components_of(distribution), contour_kind::or_curve, exceedance_probability, options)};
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/rosenblatt/impl/exceedance_curves.ipp>
#endif
