#pragma once

#include <buffered_contours/sampling/sampler.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <string>

namespace buffered_contours {

/// Independent draws from the distribution: the paper's method.
struct monte_carlo {
    /// Zero means 100 / Pe, and at least a million.
    std::size_t samples = 0;
    std::uint64_t seed = default_seed;

    [[nodiscard]] static std::string name() { return "monte-carlo"; }

    /// Throws std::domain_error if the default would be above 2e9, which takes minutes: such a size must be asked for.
    [[nodiscard]] std::size_t size(double exceedance_probability) const {
        if (samples > 0) return samples;
        // The smallest sample is quick to draw, and the largest takes minutes.
        constexpr double smallest_default = 1e6;
        constexpr double largest_default = 2e9;
        const double needed =
            std::ceil(detail::ample_tail_points / exceedance_probability * (1 - detail::sample_size_rounding));
        if (needed > largest_default) {
            throw std::domain_error{detail::text("monte_carlo: an exceedance probability of ", exceedance_probability,
                                                 " needs ", needed,
                                                 " samples; ask for that many, or use importance sampling")};
        }
        return static_cast<std::size_t>(std::max(needed, smallest_default));
    }

    template <Distribution D>
    [[nodiscard]] sample_block<dimension_of<D>> block(const D& distribution, const block_request& request) const {
        return detail::fill_block<dimension_of<D>>(dimension(distribution), request.count, false,
                                                   [&](std::size_t k, double&) {
                                                       random_stream random{seed, request.first + k};
                                                       return distribution.draw(random);
                                                   });
    }
};

}  // namespace buffered_contours
