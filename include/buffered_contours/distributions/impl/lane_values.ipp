#pragma once

#include <buffered_contours/detail/lanes.hpp>
#include <buffered_contours/distributions/detail/lane_values.hpp>

#include <algorithm>
#include <concepts>

namespace buffered_contours::detail {

/// A Weibull's value is location + scale h^(1 / shape), with the cumulative hazard h = -ln Phi(-z).
template <std::same_as<lanes> Lanes>
BUFFERED_CONTOURS_KERNEL void map_usual_families(const lane_variables& variables, Lanes& scores) {
    using kind = lane_variables::kind;
    // The normal tail underflows soon after.
    constexpr double furthest = 37;
    const auto store = [&](kind wanted, const Lanes& values) {
        for (Eigen::Index k = 0; k < lane_count; ++k)
            scores[k] = variables.kinds[to_size(k)] == wanted ? values[k] : scores[k];
    };
    if (std::ranges::find(variables.kinds, kind::weibull) != variables.kinds.end()) {
        const Lanes distance = scores.abs().min(furthest);
        const Lanes outer = normal_density(distance) * mills_ratio(distance);
        const Lanes is_low = step(-scores);
        const Lanes above = is_low * (1 - outer) + (1 - is_low) * outer;
        // The second term puts back what rounding took from a small tail in 1 - outer.
        const Lanes hazard = is_low * (outer - (1 - above)) - logarithm(above);
        store(kind::weibull, variables.location + variables.scale * exponential(logarithm(hazard) / variables.shape));
    }
    if (std::ranges::find(variables.kinds, kind::lognormal) != variables.kinds.end())
        store(kind::lognormal, exponential(variables.location + variables.scale * scores));
}

}  // namespace buffered_contours::detail
