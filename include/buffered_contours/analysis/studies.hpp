#pragma once

#include <buffered_contours/analysis/study_options.hpp>
#include <buffered_contours/fitting/extremes.hpp>
#include <buffered_contours/io/study.hpp>
#include <buffered_contours/io/table_files.hpp>
#include <buffered_contours/models/joint_model.hpp>
#include <buffered_contours/reliability/audit.hpp>
#include <buffered_contours/reliability/check_results.hpp>
#include <buffered_contours/reliability/results.hpp>
#include <buffered_contours/reliability/sizing.hpp>
#include <buffered_contours/response/linear_response.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

// The one path from a record or a model to its contours, which bcontour takes too. Each study throws severe_result
// in place of a result that may be wrong, unless it is forced.
namespace buffered_contours {

/// A study that holds a record and nothing more yet, titled after its files.
study study_of(record source);

/// A study that has a model's title, variables, duration and diagnostics, and nothing more yet.
study study_of(const joint_model& model);

/// Fits the record, and checks the fit against it. Throws option_error if the options do not suit it, and otherwise as
/// `fit_model` does.
study study_fit(record source, const fit_options& fit = {}, const execution_options& options = {},
                const storms& method = {}, bool force = false);

/// From a record to its contours, with the fit and its checks, confidence bands and design sea states. Throws
/// option_error if the options do not suit each other or the record, and otherwise as each step does.
study study_contours(record source, const study_options& options);

/// The same for sea states that did not come from a file.
study study_contours(const time_series& series, const study_options& options);

/// The same for a model, which has no fit and no bands.
study study_contours(const joint_model& model, const study_options& options);

/// The model file of a study that has a fit, headed by an account of the record, the command and the warnings. Throws
/// std::invalid_argument if it has none.
void write_model(std::ostream& out, const study& found);

/// A study with each variable's return values, and no contours. Throws as `extremes` does.
study study_extremes(record source, const extremes_options& options, const design_basis_options& more = {});
study study_extremes(const joint_model& model, const extremes_options& options, const design_basis_options& more = {});

/// The contours that the options ask for, the long-term response at each of their probabilities, and what the contour
/// method needs on each to give it. Throws option_error for an AND or OR curve, and otherwise as `study_contours` and
/// `long_term_response` do.
study study_response(const joint_model& model, const short_term_model& response, const study_options& options);

/// The same for the model that is fitted to a record. Throws option_error too for a method that fits none.
study study_response(record source, const short_term_model& response, const study_options& options);

/// The same from a simulator's runs, with bands of the confidence `options.run_confidence`. Throws as
/// `response_from_runs` does too.
study study_response(const joint_model& model, const run_file& runs, const study_options& options);
study study_response(record source, const run_file& runs, const study_options& options);

/// A study with the next `count` runs as its `plan`, and no contours. Throws as `study_fit` and `plan_runs` do.
study study_plan(const joint_model& model, std::size_t count, const run_file& done, const study_options& options);
study study_plan(record source, std::size_t count, const run_file& done, const study_options& options);

/// A study with the `runs` of `run_simulator`, and no contours.
study study_runs(const joint_model& model, std::size_t count,
                 const std::function<double(const Eigen::VectorXd&)>& simulator, const study_options& options);
study study_runs(record source, std::size_t count, const std::function<double(const Eigen::VectorXd&)>& simulator,
                 const study_options& options);

struct reliability_study_options {
    /// With one of these two, the design is also checked against the contours of these kinds.
    std::vector<double> return_periods_years{};
    std::vector<double> exceedance_probabilities{};
    std::vector<contour_kind> kinds{contour_kind::classical, contour_kind::buffered};
    /// As in reliability_options.
    double target_error = reliability_options{}.target_error;
    std::size_t max_evaluations = reliability_options{}.max_evaluations;
    std::uint64_t seed = default_seed;
    /// Without one, no thread is started.
    buffered_contours::executor executor{};
    progress_callback progress{};
    /// As in reliability_options. Those that the design checks find are added.
    std::vector<Eigen::VectorXd> failure_points{};
    /// As in study_options.
    bool keeps_improper = false;
    bool force = false;
};

/// g's upper tail at the probability of some contours.
struct checked_tail {
    double probability = 0;
    performance_tail_result tail{};
    /// Only where a buffered contour is checked.
    std::optional<dominance_check> dominance{};
};

/// A design's failure probabilities, and its checks against the study's contours. `all_diagnostics()` has every part's.
struct reliability_study : study {
    /// g as it is to be shown, which the caller may set.
    std::string performance{};
    reliability_result sampled{};
    approximation_result form{};
    approximation_result sorm{};
    /// One for each contour.
    std::vector<design_check> checks{};
    /// One for each probability.
    std::vector<checked_tail> tails{};
    /// From `study_sizing`, one for each probability. `sampled` is then at the last buffered size.
    std::vector<sizing_result> solved{};
    std::string solved_name{};
};

/// Samples both failure probabilities, and compares FORM and SORM with them. With return periods it checks the design
/// on each contour too, and gives the severe diagnostic codes::safe_but_fails where the design is safe on a contour and
/// yet fails more often than that contour's probability. Throws as `reliability` and `study_contours` do.
reliability_study study_reliability(const joint_model& model,
                                    const std::function<double(const Eigen::VectorXd&)>& performance,
                                    const reliability_study_options& options = {});

/// `solve_size` at each of the options' probabilities, with no contours. g takes the variables and then the size.
reliability_study study_sizing(const joint_model& model,
                               const std::function<double(const Eigen::VectorXd&)>& performance,
                               const size_range& range, const reliability_study_options& options);

/// Tables of its numbers, rounded for a person.
std::string summary_text(const reliability_study& found);

/// What a contour from a file guarantees under a model. `all_diagnostics()` has the model's, the file's and the
/// audit's.
struct audit_study : study {
    audit_result audit{};
};

/// Throws as `audit` does.
audit_study study_audit(const joint_model& model, const contour_file& contour, const audit_options& options = {});

/// A table of its numbers, rounded for a person.
std::string summary_text(const audit_study& found);

}  // namespace buffered_contours
