#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/distributions/detail/point_source.hpp>
#include <buffered_contours/sampling/sampler.hpp>
#include <buffered_contours/sampling/shifted_sobol.hpp>

#include <cstdint>
#include <string>
#include <vector>

namespace buffered_contours {

struct sphere_sampler;

namespace detail {

template <int N>
sample_block<N> sphere_block(const sphere_sampler& sampler, const std::vector<normal_map<N>>& parts,
                             Eigen::Index variables, const block_request& request);

}  // namespace detail

/// Randomised quasi-Monte Carlo points outside a sphere in normal space, after Huseby, Vanem and Natvig (2014). Levels
/// are too low if the sphere's image crosses a half-space: importance_sampling checks that, and this alone does not.
struct sphere_sampler {
    /// Zero leaves nothing out.
    double radius = 0;
    /// A multiple of 32, and best a power of two.
    std::size_t samples = std::size_t{1} << 16U;
    std::uint64_t seed = default_seed;

    [[nodiscard]] static std::string name() { return "importance"; }
    /// Independent runs, whose spread gives the errors. More runs give steadier errors, but shorter runs are less even.
    [[nodiscard]] static constexpr std::size_t replicates() { return 32; }
    [[nodiscard]] std::size_t size(double /*exceedance_probability*/) const { return samples; }

    template <MappedFromNormal D>
    [[nodiscard]] sample_block<dimension_of<D>> block(const D& distribution, const block_request& request) const {
        constexpr int n = dimension_of<D>;
        return detail::resized<n>(block_of(detail::normal_form<detail::working_dimension<n>>(distribution),
                                           dimension(distribution), request));
    }

    template <int N>
    [[nodiscard]] sample_block<N> block_of(const std::vector<detail::normal_map<N>>& parts, Eigen::Index variables,
                                           const block_request& request) const {
        return detail::sphere_block(*this, parts, variables, request);
    }
};

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/sampling/impl/sphere_sampler.ipp>
#endif
