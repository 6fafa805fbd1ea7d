#pragma once

#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/distributions/detail/point_source.hpp>
#include <buffered_contours/models/joint_model.hpp>
#include <buffered_contours/response/short_term.hpp>

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace buffered_contours {

struct long_term_options {
    std::uint64_t seed = default_seed;
    /// Without one, no thread is started.
    buffered_contours::executor executor{};
    progress_callback progress{};
    /// For a law that changes slowly with the sea state, as a wave's does and a resonance's does not. The integral then
    /// starts from a twentieth of the states.
    bool is_smooth = false;
    /// The standard error to reach, as a fraction of the response. Zero stands for 0.03%, or 0.06% above two variables.
    double error = 0;
};

/// How well a simulator's runs fix a value by states.
struct run_band : level_band {
    /// After `more_runs` that are planned for it, the band should be about this fraction as wide.
    double narrowing = 1;
    std::size_t more_runs = 0;
};

/// With F(x | V) the short-term distribution of the largest response in the sea state V. The errors are standard
/// errors.
struct long_term_result {
    double exceedance_probability = 0;
    /// The level that a fraction Pe of the sea states exceed: E[1 - F(x | V)] = Pe.
    estimate by_states{};
    /// The level with Pe up-crossings in a sea state: E[-ln F(x | V)] = Pe. It is the higher, since a state may have
    /// many.
    estimate by_crossings{};
    /// The mean of the largest response in the states that exceed `by_states`.
    estimate buffered{};
    /// A thousand sea states, one to a column. Each stands for an equal part of the exceedances of `by_states`.
    Eigen::MatrixXd contributing_states{};
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
    /// Only from a simulator's runs, which give no `by_crossings`.
    std::optional<run_band> band{};
};

/// What the contour method needs, to give the long-term value from one contour.
struct contour_response {
    contour_kind kind = contour_kind::custom;
    /// The critical sea state: the one on the contour whose largest response has the highest median.
    Eigen::VectorXd state{};
    double median = 0;
    /// The long-term value as a fractile of the largest response in that state, and as a multiple of its median.
    double equivalent_fractile = 0;
    double factor = 0;
};

/// Moves a sea state that cannot occur to one that can, as `within_steepness` does.
using state_limit = std::function<Eigen::VectorXd(Eigen::VectorXd)>;

namespace detail {

long_term_result long_term_of(const point_source<Eigen::Dynamic>& sea, const short_term_model& response,
                              double probability, const long_term_options& options);

contour_response response_on_contour(const any_contour<Eigen::Dynamic>& contour, const short_term_model& response,
                                     double long_term_value, const state_limit& possible, bool is_smooth = false);

}  // namespace detail

/// Integrates the short-term distribution over all sea states, to well within 0.5% or with a warning. A distribution
/// with no map from normal space is sampled instead. Throws std::domain_error if the model or the law is invalid in
/// states that matter, or unless 1e-100 <= Pe <= 0.5.
template <Model D>
long_term_result long_term_response(const D& sea, const short_term_model& response, double exceedance_probability,
                                    const long_term_options& options = {}) {
    return detail::long_term_of(detail::point_source_of<Eigen::Dynamic>(detail::distribution_in(sea)), response,
                                exceedance_probability, options);
}

/// `long_term_value` is usually `by_states` at the contour's probability. Throws std::invalid_argument for an AND or OR
/// curve.
template <Contour C>
contour_response response_on(const C& contour, const short_term_model& response, double long_term_value,
                             const state_limit& possible = {}) {
    return detail::response_on_contour(detail::erased(contour), response, long_term_value, possible);
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/response/impl/long_term.ipp>
#include <optional>
#endif
