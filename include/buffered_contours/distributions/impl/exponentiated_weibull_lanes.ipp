#pragma once

#include <buffered_contours/detail/lanes.hpp>
#include <buffered_contours/distributions/detail/lane_tails.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <numbers>
#include <vector>

// The tails of an exponentiated Weibull in each lane. With the shape k, the exponent d, the hazard h = (x / scale)^k
// and y = ln h,
//     P(X <= x) = (1 - exp(-h))^d,   x f(x) dx = scale d exp((1 + 1/k) y - h) (1 - exp(-h))^(d - 1) dy.
// The partial means have no closed form. The table has them at knots on each side of the median, and Gauss's rule goes
// from the nearest knot to the cut. For each knot it has four rows: y and the mean below it, then y and the mean above.
namespace buffered_contours::detail {

/// ln(1 - exp(-h)), accurate at both ends.
template <std::same_as<lanes> Lanes>
Lanes log_one_minus_exponential(const Lanes& h) {
    constexpr double tiny = 1e-300;
    const Lanes remainder = exponential(-h);
    const Lanes base = one_minus_exponential<Lanes>(h, remainder).max(tiny);
    // The second term puts back what rounding took from a small remainder.
    return logarithm(base) + step(h - 1) * ((1 - base) - remainder);
}

/// The integral of x f(x) from one y to another. `half_rule` has the positive nodes of Gauss's rule and their weights.
template <std::same_as<lanes> Lanes, std::size_t Count>
Lanes exponentiated_weibull_mean_between(const lane_distributions& of, const Lanes& from, const Lanes& to,
                                         const std::array<std::array<double, 2>, Count>& half_rule) {
    const Lanes power = 1 + of.shape.inverse();
    const Lanes half = (to - from) * 0.5;
    Lanes sum = Lanes::Zero();
    for (const auto& [node, weight] : half_rule) {
        for (const double side : {-1.0, 1.0}) {
            const Lanes y = from + half * (1 + side * node);
            const Lanes h = exponential(y);
            sum += weight * exponential(power * y - h + (of.location - 1) * log_one_minus_exponential<Lanes>(h));
        }
    }
    return sum * half * of.scale * of.location;
}

inline constexpr std::size_t exponentiated_weibull_rows = 4;

template <std::same_as<lanes> Lanes>
BUFFERED_CONTOURS_KERNEL void tabulate_exponentiated_weibulls(lane_distributions& of, const Lanes& lowest,
                                                              const Lanes& highest) {
    constexpr std::size_t rows = exponentiated_weibull_rows;
    // Eight points give exp(-s) over a step of 4 to 1e-13. The first steps are shorter, since the tail bends there.
    static constexpr std::array<std::array<double, 2>, 4> rule{{{0.1834346424956498, 0.3626837833783620},
                                                                {0.5255324099163290, 0.3137066458778873},
                                                                {0.7966664774136267, 0.2223810344533745},
                                                                {0.9602898564975363, 0.1012285362903763}}};
    constexpr double longest_step = 4;
    constexpr double first_step = 0.5;
    // exp(-s) is about to underflow.
    constexpr double last_rarity = 690;
    constexpr double tiny = 1e-300;
    const auto y_at = [&](double log_below) -> Lanes {
        const Lanes minus_log = -log_below / of.location;
        // Far down, h is exp(-minus_log), which may underflow.
        const Lanes is_far = step(minus_log - 40);
        return (1 - is_far) * logarithm(-log_one_minus_exponential<Lanes>(minus_log.min(40))) - is_far * minus_log;
    };
    const Lanes low = of.shape * logarithm((lowest * of.inverse_scale).max(tiny));
    const Lanes high = of.shape * logarithm(highest * of.inverse_scale);
    // The knots have the probability exp(-s) beyond them. One more than the cuts need closes each side.
    double s = std::numbers::ln2;
    // NOLINTNEXTLINE(cert-flp30-c): the knots are uneven, and their number is not counted on
    for (bool is_covered = false;; s += std::min(longest_step, first_step + 0.6 * (s - std::numbers::ln2))) {
        for (const double log_below : {-s, std::log1p(-std::exp(-s))}) {
            of.table.push_back(y_at(log_below));
            const Lanes part = of.scale * exponential(of.table.back() / of.shape) * std::exp(-s);
            of.table.push_back(part);
        }
        const Lanes* const last = &of.table[of.table.size() - rows];
        if (is_covered || s > last_rarity) break;
        is_covered = (positive_lanes(last[0] - low) | positive_lanes(high - last[2])) == 0;
    }
    for (std::size_t k = of.table.size() - rows; k > 0; k -= rows) {
        Lanes* const inner = &of.table[k - rows];
        const Lanes* const outer = &of.table[k];
        inner[1] = outer[1] + exponentiated_weibull_mean_between<Lanes>(of, outer[0], inner[0], rule);
        inner[3] = outer[3] + exponentiated_weibull_mean_between<Lanes>(of, inner[2], outer[2], rule);
    }
    of.mean = of.table[1] + of.table[3];
}

template <std::same_as<lanes> Lanes>
BUFFERED_CONTOURS_KERNEL lane_tails exponentiated_weibull_tails(const lane_distributions& of, const Lanes& cuts,
                                                                lane_request request) {
    constexpr std::size_t rows = exponentiated_weibull_rows;
    // Six points give exp(-s) over half of a step to 1e-12.
    static constexpr std::array<std::array<double, 2>, 3> rule{{{0.2386191860831969, 0.4679139345726910},
                                                                {0.6612093864662645, 0.3607615730481386},
                                                                {0.9324695142031521, 0.1713244923791704}}};
    constexpr double tiny = 1e-300;
    const Lanes x = cuts.max(tiny * of.scale);
    const Lanes y = of.shape * logarithm(x * of.inverse_scale);
    const Lanes h = exponential(y);
    // Where h underflows, its logarithm is still right.
    const Lanes log_base = log_one_minus_exponential<Lanes>(h).min(y);
    const Lanes below = exponential(of.location * log_base);
    lane_tails found{request.upper ? one_minus_exponential<Lanes>(-of.location * log_base, below) : below,
                     of.location * of.shape * exponential(y - h + (of.location - 1) * log_base) / x, Lanes::Zero()};
    if (!request.with_mean) return found;
    const Lanes is_high = step(y - of.table[0]);
    Lanes first = 2 * is_high;
    const Lanes twice = 2 * y;
    for (std::size_t k = rows; k < of.table.size(); k += rows)
        first += rows *
                 step((of.table[k - rows] + of.table[k] - twice).max(twice - of.table[k - rows + 2] - of.table[k + 2]));
    const auto [knot, mean] = rows_from<2>(of.table.data(), first);
    const Lanes outward = 2 * is_high - 1;
    const Lanes outer = mean + outward * exponentiated_weibull_mean_between<Lanes>(of, y, knot, rule);
    found.partial_mean = side_by_score((request.upper ? 1 : -1) * outward, outer, of.mean);
    return found;
}

}  // namespace buffered_contours::detail
