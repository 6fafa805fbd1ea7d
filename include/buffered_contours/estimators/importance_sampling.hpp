#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/estimators/detail/adapted_source.hpp>
#include <buffered_contours/estimators/detail/lane_map.hpp>
#include <buffered_contours/sampling/sphere_sampler.hpp>

#include <cstdint>
#include <vector>

namespace buffered_contours {

struct importance_sampling;

namespace detail {

/// N is Eigen::Dynamic.
template <int N>
source_pointer<N> make_importance_source(const importance_sampling& method, const std::vector<lane_map>& parts,
                                         Eigen::Index variables, const tail_plan& plan);

}  // namespace detail

/// Importance sampling with randomised quasi-Monte Carlo points. Up to four normal scores, all directions share rays
/// from the origin of normal space, along which the probability has a closed form. With more, each direction has a
/// sample of its own.
///
/// At the defaults, the probability above each level is within 1% of Pe for two variables, 0.5% for three, and 3% for
/// up to ten. A warning says if the errors do not bear that out.
struct importance_sampling {
    /// The rays, with up to three scores, or else the points for each direction. It is rounded up, and the rays stop at
    /// some 50 MB of points. Zero means as many as that accuracy needs.
    std::size_t samples = 0;
    std::uint64_t seed = default_seed;

    template <MappedFromNormal D>
    [[nodiscard]] source_for<D> prepare(const D& model, const tail_plan& plan) const {
        return detail::resized<dimension_of<D>>(
            detail::make_importance_source<Eigen::Dynamic>(*this, detail::lane_maps(model), dimension(model), plan));
    }
};

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/estimators/impl/importance_sampling.ipp>
#endif
