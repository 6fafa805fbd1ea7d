#include <buffered_contours/analysis/studies.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "study/contour_plan.hpp"

namespace buffered_contours {
namespace detail {

void check_response_options(const study_options& options) {
    if (std::ranges::any_of(options.kinds, is_open_curve))
        throw option_error{"kinds", "an AND or OR curve is not a contour to find a response on"};
    if (options.counts == counting::storms) throw option_error{"counts", "a long-term response counts sea states"};
    if (options.method == contour_method::empirical || options.method == contour_method::storms)
        throw option_error{
            "method", text("a long-term response needs a model, and the method ", name(options.method), " fits none")};
}

void add_response(study& found, const long_term_result& level, const short_term_model& law) {
    checked_response& own = found.responses.emplace_back(checked_response{level});
    for (std::size_t k = 0; k < found.contours.size(); ++k) {
        if (found.contours[k].exceedance_probability() != level.exceedance_probability) continue;
        own.on_contours.push_back(response_on_contour(found.contours[k], law, level.by_states.value,
                                                      within_steepness(found.steepness_at(k), found.variables),
                                                      level.band.has_value()));
    }
}

void add_responses(study& found, const joint_model& model, const short_term_model& response,
                   const study_options& options) {
    for (const double probability : probabilities_of(options, found.state_hours))
        add_response(
            found, long_term_response(model, response, probability, {options.seed, options.executor, options.progress}),
            response);
    withhold_if_severe(found, options.force);
}

simulator_options simulator_options_of(const study_options& options) {
    return {options.run_confidence, options.design ? options.design->steepness : std::nullopt,
            options.uses_site_steepness, options.seed, options.progress};
}

void add_responses(study& found, const joint_model& model, const run_file& runs, const study_options& options) {
    simulated_response own =
        response_for(model, probabilities_of(options, found.state_hours), runs, simulator_options_of(options));
    add_diagnostics(found, runs.diagnostics);
    add_diagnostics(found, own.diagnostics);
    for (const long_term_result& each : own.levels) add_response(found, each, own.law);
    found.runs = std::move(own.runs);
    withhold_if_severe(found, options.force);
}

/// With three variables, the default contours would take far longer than the fit to the runs, so IFORM's stands in.
study_options with_quick_contour(study_options options, std::size_t variables) {
    if (variables > 2 && !options.keeps_improper && options.kinds == study_options{}.kinds &&
        options.method == contour_method::automatic)
        options.kinds = {contour_kind::iform};
    return options;
}

study fitted(record source, const study_options& options) {
    return study_fit(std::move(source), options.fit, {options.executor, options.progress}, options.storms,
                     options.force);
}

study with_plan(study found, const joint_model& model, std::size_t count, const run_file& done,
                const study_options& options) {
    run_plan plan =
        plan_for(model, probabilities_of(options, found.state_hours), count, done, simulator_options_of(options));
    add_diagnostics(found, done.diagnostics);
    add_diagnostics(found, plan.diagnostics);
    found.plan = std::move(plan.states);
    withhold_if_severe(found, options.force);
    return found;
}

study with_runs(study found, const joint_model& model, std::size_t count,
                const std::function<double(const Eigen::VectorXd&)>& simulator, const study_options& options) {
    withhold_if_severe(found, options.force);
    found.runs = run_rounds(model, probabilities_of(options, found.state_hours), count, simulator,
                            simulator_options_of(options));
    return found;
}

joint_model model_in(const study& found) { return found.model.value_or(fitted_model{}); }

}  // namespace detail

study study_response(const joint_model& model, const short_term_model& response, const study_options& options) {
    detail::check_response_options(options);
    study found = study_contours(model, options);
    detail::add_responses(found, model, response, options);
    return found;
}

study study_response(record source, const short_term_model& response, const study_options& options) {
    detail::check_response_options(options);
    study found = study_contours(std::move(source), options);
    if (found.model) detail::add_responses(found, *found.model, response, options);
    return found;
}

study study_response(const joint_model& model, const run_file& runs, const study_options& options) {
    detail::check_response_options(options);
    const bool has_iform = model.points().is_rosenblatt && model.points().components.size() == 1;
    study found =
        study_contours(model, has_iform ? detail::with_quick_contour(options, model.variables().size()) : options);
    detail::add_responses(found, model, runs, options);
    return found;
}

study study_response(record source, const run_file& runs, const study_options& options) {
    detail::check_response_options(options);
    const study_options quick = detail::with_quick_contour(options, source.variables.size());
    study found = study_contours(std::move(source), quick);
    detail::add_responses(found, detail::model_in(found), runs, options);
    return found;
}

study study_plan(const joint_model& model, std::size_t count, const run_file& done, const study_options& options) {
    return detail::with_plan(study_of(model), model, count, done, options);
}

study study_plan(record source, std::size_t count, const run_file& done, const study_options& options) {
    const study found = detail::fitted(std::move(source), options);
    return detail::with_plan(found, detail::model_in(found), count, done, options);
}

study study_runs(const joint_model& model, std::size_t count,
                 const std::function<double(const Eigen::VectorXd&)>& simulator, const study_options& options) {
    return detail::with_runs(study_of(model), model, count, simulator, options);
}

study study_runs(record source, std::size_t count, const std::function<double(const Eigen::VectorXd&)>& simulator,
                 const study_options& options) {
    const study found = detail::fitted(std::move(source), options);
    return detail::with_runs(found, detail::model_in(found), count, simulator, options);
}

}  // namespace buffered_contours
