#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/distributions/gaussian_copula.hpp>
#include <buffered_contours/reliability/check_results.hpp>
#include <buffered_contours/reliability/detail/performance_view.hpp>
#include <buffered_contours/reliability/results.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace buffered_contours {

struct approximation_options {
    /// Of the finite differences, in normal scores. Raise both for a g with numerical noise.
    double difference_step = 1e-6;
    /// How far the design point may be off, in normal scores, as a fraction of the reliability index.
    double tolerance = 1e-4;
    std::size_t max_evaluations = 100'000;
    /// A further start, such as a sample's `likeliest_failure_scores`. The nearest design point is kept.
    Eigen::VectorXd start_scores{};
};

}  // namespace buffered_contours

// FORM and SORM. Neither has an error estimate, and both see one design point only. They throw
// std::invalid_argument for a joint_model that has no map from normal space.
namespace buffered_contours {
namespace detail {

approximation_result approximate(const performance_view& performance, bool is_second_order,
                                 const approximation_options& options);

}  // namespace detail

/// FORM: the probability beyond the plane that touches g = 0 at the design point. Exact if g is linear in normal space.
template <Model D, PerformanceFunction<point_of<D>> G>
    requires MappedFromNormal<D> || NamedModel<D>
approximation_result first_order_reliability(const D& distribution, const G& performance,
                                             const approximation_options& options = {}) {
    return detail::approximate(detail::performance_of(distribution, performance), false, options);
}

/// SORM: FORM corrected for curvature by Breitung's formula. It takes 2 n (n - 1) more evaluations.
template <Model D, PerformanceFunction<point_of<D>> G>
    requires MappedFromNormal<D> || NamedModel<D>
approximation_result second_order_reliability(const D& distribution, const G& performance,
                                              const approximation_options& options = {}) {
    return detail::approximate(detail::performance_of(distribution, performance), true, options);
}

/// A warning if an approximation is off the sampled probability by more than a tenth and three standard errors.
std::optional<std::string> disagreement(const approximation_result& approximate, const reliability_result& sampled,
                                        std::string_view name);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/reliability/impl/approximations.ipp>
#endif
