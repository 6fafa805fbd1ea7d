#pragma once

#include <buffered_contours/reliability/results.hpp>

#include <boost/math/tools/roots.hpp>

namespace buffered_contours {
namespace detail {

/// What the families' tail functions are tested to, with room for cancellation.
inline estimate closed_estimate(double value) { return {value, std::isfinite(value) ? 1e-9 * std::abs(value) : 0}; }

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
        // In normal scores, which keep the digits of both a small tail and a large one.
        const auto tail_mean = [&](double score) {
            const double tail = standard_normal::survival(score);
            return score <= -8 ? -1 : (tail <= probability ? 1 : detail::superquantile_of(load, tail) - capacity);
        };
        const double top = std::clamp(standard_normal::upper_quantile(probability), -7.0, 38.0) + 0.01;
        const double score =
            boost::math::tools::bisect(tail_mean, -8.0, top, [](double a, double b) { return b - a < 2e-14; }).first;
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
