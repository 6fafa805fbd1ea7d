#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/reliability/results.hpp>

#include <vector>

namespace buffered_contours {

/// Independent values of g, as a simulation code gives them. At most one of the other two lists may be given.
struct performance_sample {
    std::vector<double> values{};
    /// In proportion to each value's probability, as the counts of a scatter diagram are. They are scaled to sum to 1.
    std::vector<double> weights{};
    /// From importance sampling: the true density over the sampled one. They are used as they are, so the sample need
    /// cover only the tail.
    std::vector<double> likelihood_ratios{};
};

namespace detail {

void check_weights(const char* owner, const std::vector<double>& weights, std::size_t size);

}  // namespace detail

/// The sample's own failure probabilities, with their standard errors. The value at which the buffer starts counts in
/// part, which also handles ties. O(n log n). Throws for a NaN or a bad weight, and says which one, counted from zero.
reliability_result reliability(const performance_sample& sample);

/// Throws std::domain_error too if the tail holds less than one value.
performance_tail_result performance_tail(const performance_sample& sample, double probability);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/reliability/impl/performance_sample.ipp>
#endif
