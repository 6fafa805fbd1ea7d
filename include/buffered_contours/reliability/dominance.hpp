#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/estimators/estimator.hpp>
#include <buffered_contours/models/joint_model.hpp>
#include <buffered_contours/reliability/check_results.hpp>
#include <buffered_contours/reliability/detail/performance_view.hpp>
#include <buffered_contours/reliability/results.hpp>

namespace buffered_contours {

/// The paper's Gamma(u, v) = u'v - C-bar(u), whose buffered failure probability is exactly Pe.
template <int N>
struct maximal_performance {
    /// Of unit length.
    vector<N> direction{};
    /// The buffered contour's level in that direction.
    estimate level{};

    [[nodiscard]] double operator()(const vector<N>& point) const { return direction.dot(point) - level.value; }
};

/// The direction is scaled to unit length. Throws as `tails` does.
template <Model D, Method<distribution_of<D>> M = automatic>
maximal_performance<dimension_of<D>> maximal_performance_of(const D& distribution, const point_of<D>& direction,
                                                            double exceedance_probability, const M& method = {}) {
    const estimate level = tails(distribution, {direction}, exceedance_probability, method).front().superquantile;
    return {direction.normalized(), level};
}

namespace detail {

dominance_check dominance_of(const joint_model& distribution, const performance_view& performance,
                             double exceedance_probability, const reliability_options& options);

}  // namespace detail

/// Whether g is at most some Gamma(u, .), or a positive multiple of one, over its own upper tail of probability Pe. If
/// so, the paper's theorem puts its buffered failure probability at or below Pe. Only sampled points are tried, so this
/// is evidence and no proof. Throws as `reliability` and `tails` do.
template <Model D, PerformanceFunction<point_of<D>> G>
dominance_check check_dominance(const D& distribution, const G& performance, double exceedance_probability,
                                const reliability_options& options = {}) {
    return detail::dominance_of(detail::view_of(distribution), detail::performance_of(distribution, performance),
                                exceedance_probability, options);
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/reliability/impl/dominance.ipp>
#endif
