#pragma once

#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/contours/region_contour.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/distributions/detail/point_source.hpp>
#include <buffered_contours/geometry/directions.hpp>
#include <buffered_contours/reliability/performance.hpp>
#include <buffered_contours/reliability/results.hpp>

#include <concepts>
#include <cstdint>
#include <memory>
#include <stdexcept>

namespace buffered_contours {

struct region_options {
    /// Exactly this many rays, evenly spread in normal space. In the plane the first is along the first score. Zero
    /// means as many as the tolerance needs in the plane, and otherwise 2,000. A highest-density contour in the plane
    /// is traced on a grid, and uses neither.
    std::size_t directions = 0;
    /// How far the polygon may be from the true contour, as a fraction of the width.
    double tolerance = 1e-3;
    /// For the level of a highest-density contour, which is sampled.
    std::uint64_t seed = default_seed;
    /// Without one, no thread is started.
    buffered_contours::executor executor{};
    progress_callback progress{};
};

namespace detail {

/// `make` is given the inverse Rosenblatt maps of a copy of the model. They depend on the order of the variables, so
/// the region is found in the distribution's own order. Throws std::invalid_argument if a NamedModel has no such maps.
template <Model M,
          std::invocable<const point_source<Eigen::Dynamic>&, contour_kind, double, const region_options&> Make>
region_contour<dimension_of<M>> region_of(const M& model, const Make& make, contour_kind kind, double probability,
                                          const region_options& options) {
    const auto copy = std::make_shared<const own_distribution_of<M>>(own_distribution(model));
    point_source<Eigen::Dynamic> own = point_source_of<Eigen::Dynamic>(*copy);
    own.owner = copy;
    const bool takes_mixtures = kind == contour_kind::highest_density || is_open_curve(kind);
    if (!own.is_rosenblatt || (own.components.size() > 1 && !takes_mixtures)) {
        throw std::invalid_argument{text("the kind ", name(kind), " needs a Rosenblatt map, and ",
                                         own.is_rosenblatt ? "a mixture" : "this model", " has none")};
    }
    region_contour<dimension_of<M>> found{make(own, kind, probability, options)};
    if constexpr (NamedModel<M>) return reorder(found, model.places());
    return found;
}

}  // namespace detail
}  // namespace buffered_contours

// The contours that are spheres in normal space, mapped back. They depend on the order of the variables.
namespace buffered_contours {
namespace detail {

region_data mapped_sphere(const point_source<Eigen::Dynamic>& sea, contour_kind kind, double probability,
                          const region_options& options);

}  // namespace detail

/// The sphere of radius beta, where Phi(-beta) = Pe. A failure region outside it has at most Pe if it is convex in
/// normal space. Throws std::domain_error unless 1e-100 <= Pe < 0.5, or if the model is invalid on the contour.
template <Model M>
    requires RosenblattDistribution<M> || NamedModel<M>
region_contour<dimension_of<M>> iform(const M& model, double exceedance_probability,
                                      const region_options& options = {}) {
    return detail::region_of(model, detail::mapped_sphere, contour_kind::iform, exceedance_probability, options);
}

/// The sphere that has Pe outside it in all, so that any failure region outside has at most Pe.
template <Model M>
    requires RosenblattDistribution<M> || NamedModel<M>
region_contour<dimension_of<M>> isorm(const M& model, double exceedance_probability,
                                      const region_options& options = {}) {
    return detail::region_of(model, detail::mapped_sphere, contour_kind::isorm, exceedance_probability, options);
}

/// The sphere of radius phi(beta) / Pe: the buffered contour of the normal scores z. It bounds the buffered failure
/// probability of a g that is at most a positive multiple of u'z - radius, and of no other in general.
template <Model M>
    requires RosenblattDistribution<M> || NamedModel<M>
region_contour<dimension_of<M>> buffered_iform(const M& model, double exceedance_probability,
                                               const region_options& options = {}) {
    return detail::region_of(model, detail::mapped_sphere, contour_kind::buffered_iform, exceedance_probability,
                             options);
}

namespace detail {

region_data densest_region(const point_source<Eigen::Dynamic>& sea, contour_kind /*kind*/, double probability,
                           const region_options& options);

}  // namespace detail

/// The smallest region that has Pe outside it in all: where the density is above a level. It may be in several pieces.
/// The probability outside has a standard error of a quarter of a percent, and in the plane it is checked by
/// integration. Throws std::domain_error unless 1e-100 <= Pe <= 0.5, or if the density is flat.
template <Model M>
    requires RosenblattMixture<M> || NamedModel<M>
region_contour<dimension_of<M>> highest_density(const M& model, double exceedance_probability,
                                                const region_options& options = {}) {
    return detail::region_of(model, detail::densest_region, contour_kind::highest_density, exceedance_probability,
                             options);
}

namespace detail {

region_data exceedance_curve(const point_source<Eigen::Dynamic>& sea, contour_kind kind, double probability,
                             const region_options& options);

}  // namespace detail

/// The points (x, y) with P(X > x and Y > y) = Pe, by quadrature, as an open curve from one variable's 0.1% quantile to
/// the other's. `contains` holds below it. It is not a design contour: a structure that is safe along it can fail many
/// times more often than Pe. Throws std::domain_error unless there are two variables and 1e-100 <= Pe <= 0.5.
template <Model M>
    requires RosenblattMixture<M> || NamedModel<M>
region_contour<dimension_of<M>> and_curve(const M& model, double exceedance_probability,
                                          const region_options& options = {}) {
    return detail::region_of(model, detail::exceedance_curve, contour_kind::and_curve, exceedance_probability, options);
}

/// The points with P(X > x or Y > y) = Pe. The curve ends where each variable alone has Pe / 1000 above it. A structure
/// whose load rises with both, and which is safe at any one point of it, fails less often than Pe. Throws as and_curve.
template <Model M>
    requires RosenblattMixture<M> || NamedModel<M>
region_contour<dimension_of<M>> or_curve(const M& model, double exceedance_probability,
                                         const region_options& options = {}) {
    return detail::region_of(model, detail::exceedance_curve, contour_kind::or_curve, exceedance_probability, options);
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/rosenblatt/impl/exceedance_curves.ipp>
#include <buffered_contours/rosenblatt/impl/highest_density.ipp>
#include <buffered_contours/rosenblatt/impl/spheres.ipp>
#endif
