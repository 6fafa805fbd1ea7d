#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/models/joint_model.hpp>
#include <buffered_contours/reliability/performance.hpp>
#include <buffered_contours/response/long_term.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace buffered_contours {

/// In any order, with repeats, and in any sea states.
struct simulator_runs {
    /// One to a column.
    Eigen::MatrixXd states{};
    /// The largest response in each run, which lasts one sea state. NaN if the run gave no result.
    Eigen::VectorXd maxima{};
    /// What messages call each run, such as "line 12". With none, they are counted from one.
    std::vector<std::string> names{};
};

struct simulator_options {
    double confidence = 0.9;
    /// Sea states are cut at this steepness. Without one, they are cut at the model's own, if it has one and is to be
    /// used.
    std::optional<steepness_limit> steepness{};
    bool uses_site_steepness = true;
    std::uint64_t seed = default_seed;
    progress_callback progress{};
};

struct run_plan {
    /// One to a column.
    Eigen::MatrixXd states{};
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
};

struct simulated_response {
    /// One for each probability, with its band.
    std::vector<long_term_result> levels;
    /// The fitted distribution of a run's maximum, for `response_on`.
    short_term_model law;
    simulator_runs runs;
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
};

namespace detail {

run_plan plan_for(const joint_model& sea, const std::vector<double>& probabilities, std::size_t count,
                  const simulator_runs& done, const simulator_options& options);

simulated_response response_for(const joint_model& sea, const std::vector<double>& probabilities, simulator_runs runs,
                                const simulator_options& options);

simulator_runs run_rounds(const joint_model& sea, const std::vector<double>& probabilities, std::size_t count,
                          const std::function<double(const Eigen::VectorXd&)>& simulator,
                          const simulator_options& options);

}  // namespace detail

/// The next `count` sea states to run, for the long-term response at these exceedance probabilities. The first round
/// covers the contour evenly, and later ones go where the response matters. Throws std::invalid_argument unless the sea
/// has one to four variables and a map from normal space, and the runs have those variables.
template <Model D>
run_plan plan_runs(const D& sea, const std::vector<double>& probabilities, std::size_t count,
                   const simulator_runs& done = {}, const simulator_options& options = {}) {
    return detail::plan_for(detail::view_of(sea), probabilities, count, done, options);
}

/// The value by states with its band, and the buffered value. Its diagnostics name the runs with no result, and say if
/// the runs miss the states that matter or contradict the fit. Throws as `plan_runs` does, and std::domain_error if
/// under ten runs have a result, or all have the same.
template <Model D>
simulated_response response_from_runs(const D& sea, const std::vector<double>& probabilities,
                                      const simulator_runs& runs, const simulator_options& options = {}) {
    return detail::response_for(detail::view_of(sea), probabilities, runs, options);
}

/// Plans `count` runs in four rounds, and calls the simulator for each. It gives a run's largest response, or NaN for
/// none. A vectorised_performance gets each round at once. Give the result to `response_from_runs`.
template <Model D, std::invocable<const Eigen::VectorXd&> Simulator>
simulator_runs run_simulator(const D& sea, const std::vector<double>& probabilities, std::size_t count,
                             Simulator&& simulator, const simulator_options& options = {}) {
    return detail::run_rounds(detail::view_of(sea), probabilities, count, std::forward<Simulator>(simulator), options);
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/simulator/impl/runs.ipp>
#endif
