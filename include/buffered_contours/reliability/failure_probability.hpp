#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/distributions/hierarchical.hpp>
#include <buffered_contours/reliability/detail/performance_view.hpp>
#include <buffered_contours/reliability/results.hpp>

#include <utility>
#include <vector>

namespace buffered_contours {
namespace detail {

reliability_result sampled_reliability(const performance_view& performance, const reliability_options& options);

}  // namespace detail

/// The failure probability and the buffered one of g(V). A distribution with a map from normal space gets importance
/// sampling, at a cost that hardly depends on the probability; a stored sample is evaluated whole; any other gets plain
/// Monte Carlo. To find every failure mode, g is also tried far beyond the likely states. It may return NaN there. If
/// it does so with over a thousandth of the failure probability, std::domain_error is thrown, with the point.
template <Model D, PerformanceFunction<point_of<D>> G>
reliability_result reliability(const D& distribution, const G& performance, const reliability_options& options = {}) {
    return detail::sampled_reliability(detail::performance_of(distribution, performance), options);
}

namespace detail {

performance_tail_result sampled_performance_tail(const performance_view& performance, double probability,
                                                 const reliability_options& options);

}  // namespace detail

/// The quantile and the superquantile of g(V), for the upper tail that has this probability. The target error is that
/// of the tail's probability and of its mean excess. Otherwise as `reliability`.
template <Model D, PerformanceFunction<point_of<D>> G>
performance_tail_result performance_tail(const D& distribution, const G& performance, double probability,
                                         const reliability_options& options = {}) {
    return detail::sampled_performance_tail(detail::performance_of(distribution, performance), probability, options);
}

/// Fixed points of V, one to a column, and the probability that each stands for. With none given, all are equal.
template <int N>
struct weighted_sample {
    point_set<N> points{};
    std::vector<double> probabilities{};
};

namespace detail {

weighted_sample<Eigen::Dynamic> tail_points(const performance_view& performance, Eigen::Index variables,
                                            double probability, const reliability_options& options);

}  // namespace detail

/// The points from which `performance_tail` finds g's upper tail. They serve designs near the one that g is for, so
/// draw them again at the optimum.
template <Model D, PerformanceFunction<point_of<D>> G>
weighted_sample<dimension_of<D>> tail_sample(const D& distribution, const G& performance, double probability,
                                             const reliability_options& options = {}) {
    weighted_sample<Eigen::Dynamic> found =
        detail::tail_points(detail::performance_of(distribution, performance),
                            dimension(detail::distribution_in(distribution)), probability, options);
    return {std::move(found.points), std::move(found.probabilities)};
}

/// `reliability` and `performance_tail`, for a function of one variable.
template <Univariate U, PerformanceFunction<double> G>
reliability_result reliability(const U& variable, const G& performance, const reliability_options& options = {}) {
    return reliability(
        hierarchical<U>{variable}, [&](const vector<1>& point) { return performance(point[0]); }, options);
}

template <Univariate U, PerformanceFunction<double> G>
performance_tail_result performance_tail(const U& variable, const G& performance, double probability,
                                         const reliability_options& options = {}) {
    return performance_tail(
        hierarchical<U>{variable}, [&](const vector<1>& point) { return performance(point[0]); }, probability, options);
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/reliability/impl/failure_probability.ipp>
#endif
