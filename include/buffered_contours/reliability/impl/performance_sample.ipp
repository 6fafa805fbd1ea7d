#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/reliability/detail/sample_performance.hpp>
#include <buffered_contours/reliability/performance_sample.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours {
namespace detail {

BUFFERED_CONTOURS_INLINE void check_weights(const char* owner, const std::vector<double>& weights, std::size_t size) {
    if (weights.size() != size)
        throw std::invalid_argument{text(owner, ": there are ", weights.size(), " weights for ", size, " points")};
    for (std::size_t k = 0; k < size; ++k) {
        if (!(weights[k] >= 0 && std::isfinite(weights[k])))
            throw parameter_error{owner, text("weight ", k), weights[k], "finite and not negative"};
    }
    if (std::ranges::max(weights) == 0) reject(owner, "the largest weight", 0, "positive");
}

inline sampled_tail rank_sample(const char* owner, const performance_sample& sample, const tail_goal& goal) {
    const std::size_t size = sample.values.size();
    const bool has_ratios = !sample.likelihood_ratios.empty();
    if (size == 0) throw std::invalid_argument{text(owner, ": there must be at least one value")};
    if (has_ratios && !sample.weights.empty())
        throw std::invalid_argument{text(owner, ": a sample may have weights or likelihood ratios, but not both")};
    const std::vector<double>& weights = has_ratios ? sample.likelihood_ratios : sample.weights;
    if (!weights.empty()) check_weights(owner, weights, size);
    std::vector<weighted_value> values(size);
    for (std::size_t k = 0; k < size; ++k) {
        if (std::isnan(sample.values[k])) throw parameter_error{owner, text("value ", k), sample.values[k], "a number"};
        values[k] = {sample.values[k], (weights.empty() ? 1 : weights[k]) / static_cast<double>(size), k};
    }
    sampled_tail found{ranked_values{std::move(values), size, !has_ratios}, "empirical"};
    found.check_count(goal, size);
    // Weights that sum to less than this show a sample of the tail only. The limit is well below their mean of 1, so
    // that a whole sample does not fall under it by chance.
    constexpr double least_covered_probability = 0.5;
    if (has_ratios && goal.probability == 0 && found.values.tail_with_mean(0).probability == 1 &&
        found.values.exceedance(-infinity).value < least_covered_probability) {
        add_diagnostic(found, warning(codes::buffer_not_reached,
                                      "the sample does not reach far enough below zero to hold the buffer: the "
                                      "buffered failure probability is "
                                      "given as 1, which is only a bound"));
    }
    return found;
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE reliability_result reliability(const performance_sample& sample) {
    return detail::reliability_of(detail::rank_sample("reliability", sample, {}));
}

BUFFERED_CONTOURS_INLINE performance_tail_result performance_tail(const performance_sample& sample,
                                                                  double probability) {
    detail::check_tail_probability("performance_tail", probability);
    return detail::tail_of(detail::rank_sample("performance_tail", sample, {probability}), probability);
}

}  // namespace buffered_contours
