#pragma once

#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/reliability/results.hpp>

namespace buffered_contours {
namespace detail {

/// What the families' tail functions are tested to, with room for cancellation.
inline constexpr double closed_form_relative_error = 1e-9;

inline estimate closed_estimate(double value) {
    return {value, std::isfinite(value) ? closed_form_relative_error * std::abs(value) : 0};
}

/// q + E[(X - q)+] / p at the upper p-quantile q, where E[(X - q)+] = E[X; X > q] - q P(X > q).

template <IntegrableUnivariate U>
double superquantile_of(const U& variable, double probability) {
    const double level = variable.upper_quantile(probability);
    return level + (variable.upper_partial_mean(level) - level * variable.survival(level)) / probability;
}

}  // namespace detail

/// In closed form, for g = load - capacity. With no capacity, `load` is the distribution of g itself.
template <IntegrableUnivariate U>
reliability_result reliability(const U& load, double capacity = 0) {
    detail::check_finite("reliability", "the capacity", capacity);
    const double probability = load.survival(capacity);
    reliability_result found{.failure_probability = detail::closed_estimate(probability),
                             .buffered_failure_probability = {1, 0},
                             .buffer_quantile = {-detail::infinity, 0},
                             .method = "closed-form"};
    if (probability == 0 && std::isfinite(load.upper_partial_mean(load.quantile(0.5)))) {
        found.buffered_failure_probability = {};
        found.buffer_quantile.value = std::numeric_limits<double>::quiet_NaN();
    } else if (std::isfinite(load.upper_partial_mean(capacity)) && load.mean() < capacity) {
        // The buffered failure probability p solves superquantile(p) = capacity (Dahl and Huseby, section 2.3).
        // Bisection finds its normal score, which keeps the digits of both a small tail and a large one. Here p is 1 to
        // within 1e-15.
        constexpr double lowest_score = -8.0;
        // The root is below the score of P(g > 0). That is kept above the lowest score, and below where p underflows.
        constexpr double lowest_top = -7.0;
        constexpr double highest_top = 38.0;
        // Puts the upper end beyond the root despite rounding.
        constexpr double top_margin = 0.01;
        // About three times the spacing of doubles at the highest score.
        constexpr double score_tolerance = 2e-14;
        const auto is_below = [&](double score) {
            const double tail = standard_normal::survival(score);
            return tail > probability && detail::superquantile_of(load, tail) < capacity;
        };
        const double top =
            std::clamp(standard_normal::upper_quantile(probability), lowest_top, highest_top) + top_margin;
        const double score =
            detail::last_inside(is_below, lowest_score, top, detail::halvings_to(score_tolerance, top - lowest_score));
        found.buffered_failure_probability = detail::closed_estimate(standard_normal::survival(score));
        found.buffer_quantile = detail::closed_estimate(from_normal(load, score) - capacity);
    }
    for (const double each : detail::tabulated_probabilities(probability > 0 ? probability : 1))
        found.distribution.push_back({load.upper_quantile(each) - capacity, each});
    return found;
}

/// In closed form, from the distribution of g itself. The superquantile is infinite if the tail has no mean.
template <IntegrableUnivariate U>
performance_tail_result performance_tail(const U& performance, double probability) {
    detail::check_tail_probability("performance_tail", probability);
    return {detail::closed_estimate(performance.upper_quantile(probability)),
            detail::closed_estimate(detail::superquantile_of(performance, probability)), "closed-form"};
}

}  // namespace buffered_contours
