#include <buffered_contours/analysis/studies.hpp>
#include <buffered_contours/io/tables.hpp>
#include <buffered_contours/models/joint_model.hpp>
#include <buffered_contours/reliability.hpp>
#include <buffered_contours/reliability/design_check.hpp>
#include <buffered_contours/reliability/refined_contour.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "study/contour_plan.hpp"

namespace buffered_contours::detail {

/// "Hs = 9.5 m, T = 11 s".
std::string named_point_text(const Eigen::VectorXd& point, const std::vector<variable_label>& variables) {
    std::string words;
    for (std::size_t k = 0; k < variables.size(); ++k) {
        words += text(k == 0 ? "" : ", ", variables[k].name, " = ", digits{point[to_index(k)], 4},
                      variables[k].unit.empty() ? "" : " ", variables[k].unit);
    }
    return words;
}

std::string return_period_heading(const study& found) {
    return found.state_hours ? "return period (years)" : "return period (states)";
}

std::string return_period_text(const study& found, double probability) {
    return text(digits{(found.state_hours ? *found.state_hours / hours_per_year : 1) / probability, 4});
}

}  // namespace buffered_contours::detail

namespace buffered_contours {

namespace detail {

using any_performance = std::function<double(const Eigen::VectorXd&)>;

void add_about(const std::string& subject, std::span<const diagnostic> diagnostics, study& found) {
    for (const diagnostic& each : diagnostics) {
        // What a search can miss is said once.
        if (each.code != codes::thin_regions) add_diagnostic(found, {each.code, each.severity, subject + each.message});
    }
}

void add_approximations(const joint_model& model, const any_performance& performance, reliability_study& found) {
    if (model.points().components.empty()) {
        add_diagnostic(found.form, warning(codes::approximation_failed,
                                           "FORM does not apply: the model has no map from normal space"));
        add_diagnostic(found.sorm, warning(codes::approximation_failed,
                                           "SORM does not apply: the model has no map from normal space"));
    } else {
        const approximation_options options{.start_scores = found.sampled.likeliest_failure_scores};
        found.form = first_order_reliability(model, performance, options);
        found.sorm = second_order_reliability(model, performance, options);
    }
    // A number that is further off than this is no approximation, and its design point would mislead.
    constexpr double useless_factor = 10;
    const auto [sampled, error] = found.sampled.failure_probability;
    for (const auto& [approximation, title] : {std::pair{&found.form, "FORM"}, std::pair{&found.sorm, "SORM"}}) {
        if (const double own = approximation->failure_probability;
            own > useless_factor * (sampled + error) || own < (sampled - error) / useless_factor) {
            *approximation = {.evaluations = approximation->evaluations};
            add_diagnostic(
                *approximation,
                warning(codes::approximation_failed,
                        text(title,
                             " is not given, since it is off the sampled probability by more than a factor of ten")));
        }
        add_diagnostics(found, approximation->diagnostics);
        if (const auto words = disagreement(*approximation, found.sampled, title))
            add_diagnostic(found, warning(codes::approximation_disagrees, *words));
    }
}

/// On the true contour, where its polytope is too coarse.
design_check check_on(const any_contour<Eigen::Dynamic>& contour, const joint_model& model,
                      const any_performance& performance, const reliability_options& options) {
    const bool can_refine = contour.kind() == contour_kind::classical || contour.kind() == contour_kind::buffered;
    if (!can_refine || (contour.dimension() <= 3 && contour.gap() <= tolerated_gap))
        return check_design(contour, performance);
    return check_design(
        refined_contour{
            model,
            *contour.convex(),
            {.method = automatic{.seed = options.seed}, .executor = options.executor, .progress = options.progress}},
        performance);
}

/// Gives the known failure points, and some at which the checks found failure: the worst of each, and others from all
/// through them.
std::vector<Eigen::VectorXd> add_design_checks(const joint_model& model, const any_performance& performance,
                                               const reliability_options& options, reliability_study& found) {
    // Each may start a search.
    constexpr std::size_t points_per_check = 16;
    const workers run = workers_of(options);
    run.begin("checking the design");
    std::vector<Eigen::VectorXd> kept = options.failure_points;
    for (const auto& contour : found.contours) {
        std::vector<Eigen::VectorXd> failing;
        const auto watched = [&](const Eigen::VectorXd& point) {
            run.poll();
            const double value = performance(point);
            if (value > 0) failing.push_back(point);
            return value;
        };
        const design_check& check = found.checks.emplace_back(check_on(contour, model, watched, options));
        if (check.largest > 0) kept.push_back(check.point);
        for (std::size_t k = 0; k < failing.size(); k += 1 + failing.size() / points_per_check)
            kept.push_back(failing[k]);
    }
    return kept;
}

void compare_checks(reliability_study& found) {
    // So that chance alone seldom gives the severe diagnostic.
    constexpr double errors_allowed = 3;
    for (std::size_t k = 0; k < found.checks.size(); ++k) {
        const auto& contour = found.contours[k];
        const design_check& check = found.checks[k];
        const std::string subject = found.title_of(contour) + ": ";
        std::vector<diagnostic> own = check.diagnostics;
        std::erase_if(own, [&](const diagnostic& each) { return std::ranges::count(contour.diagnostics(), each) > 0; });
        add_about(subject, own, found);
        const bool is_buffered =
            contour.kind() == contour_kind::buffered || contour.kind() == contour_kind::buffered_iform;
        const auto [value, error] =
            is_buffered ? found.sampled.buffered_failure_probability : found.sampled.failure_probability;
        if (!check.safe || value - errors_allowed * error <= contour.exceedance_probability()) continue;
        add_diagnostic(found, severe(codes::safe_but_fails,
                                     text(subject, "the design is safe on the contour, but its ",
                                          is_buffered ? "buffered " : "", "failure probability is ",
                                          digits{value / contour.exceedance_probability(), 3}, " times Pe")));
    }
}

std::string with_error(const estimate& each) {
    return text(digits{each.value, 4},
                std::isfinite(each.error) ? text(" ± ", digits{each.error, 2}) : ", with an unknown error,");
}

std::string probability_text(const reliability_study& found) {
    text_table rows{{"", "probability", "standard error", return_period_heading(found)}};
    const auto add = [&](const char* title, double value, const std::string& error) {
        if (!std::isnan(value))
            rows.push_back({title, text(digits{value, 4}), error, return_period_text(found, value)});
    };
    const reliability_result& sampled = found.sampled;
    add("failure", sampled.failure_probability.value, text(digits{sampled.failure_probability.error, 2}));
    add("buffered failure", sampled.buffered_failure_probability.value,
        text(digits{sampled.buffered_failure_probability.error, 2}));
    add("FORM", found.form.failure_probability, "");
    add("SORM", found.sorm.failure_probability, "");
    return text(aligned_text(rows), "\nMethod: ", sampled.method, ", ", sampled.evaluations, " evaluations of g.\n");
}

std::string sizes_text(const reliability_study& found) {
    text_table rows{{return_period_heading(found), found.solved_name + ", classical", "standard error",
                     found.solved_name + ", buffered", "standard error"}};
    for (const sizing_result& each : found.solved)
        rows.push_back({return_period_text(found, each.exceedance_probability), text(digits{each.classical.value, 5}),
                        text(digits{each.classical.error, 2}), text(digits{each.buffered.value, 5}),
                        text(digits{each.buffered.error, 2})});
    return aligned_text(rows) + "\nAt the last buffered value:\n\n";
}

std::string design_point_text(const reliability_study& found) {
    if (!found.form.converged) return "";
    const bool has_factors = std::ssize(found.variables) == found.form.importance_factors.size();
    text_table rows{{"variable", "design point", has_factors ? "importance" : ""}};
    for (Eigen::Index k = 0; k < found.form.design_point.size(); ++k) {
        const long per_mille = has_factors ? std::lround(1000 * found.form.importance_factors[k]) : 0;
        rows.push_back({found.variables[to_size(k)].heading(), text(digits{found.form.design_point[k], 4}),
                        has_factors ? text(per_mille / 10, ".", per_mille % 10, "%") : ""});
    }
    return text("FORM's reliability index is ", digits{found.form.reliability_index, 4}, ".\n\n", aligned_text(rows));
}

}  // namespace detail

reliability_study study_reliability(const joint_model& model, const detail::any_performance& performance,
                                    const reliability_study_options& options) {
    reliability_options effort{options.target_error, options.max_evaluations, options.seed,
                               options.executor,     options.progress,        options.failure_points};
    detail::check_options("study_reliability", effort);
    const study_options checks{.return_periods_years = options.return_periods_years,
                               .exceedance_probabilities = options.exceedance_probabilities,
                               .kinds = options.kinds,
                               .seed = options.seed,
                               .executor = options.executor,
                               .progress = options.progress,
                               .keeps_improper = options.keeps_improper,
                               .force = options.force};
    if (std::ranges::any_of(options.kinds, is_open_curve))
        throw option_error{"kinds", "an AND or OR curve is not a contour to check a design on"};
    const bool is_checked = !options.return_periods_years.empty() || !options.exceedance_probabilities.empty();
    const std::vector<double> probabilities =
        is_checked ? detail::probabilities_of(checks, model.state_hours()) : std::vector<double>{};
    reliability_study found{is_checked && model.dimension() > 1 ? study_contours(model, checks) : study_of(model)};
    found.seed = options.seed;
    if (is_checked && model.dimension() == 1)
        add_diagnostic(
            found, detail::warning(codes::no_design_check, "there is no design check: a contour needs two variables"));

    effort.failure_points = detail::add_design_checks(model, performance, effort, found);
    found.sampled = reliability(model, performance, effort);
    detail::add_diagnostics(found, found.sampled.diagnostics);
    detail::add_approximations(model, performance, found);
    const bool has_buffered =
        std::ranges::count(found.contours, contour_kind::buffered, &any_contour<Eigen::Dynamic>::kind) > 0;
    for (const double probability : probabilities) {
        checked_tail own{probability, performance_tail(model, performance, probability, effort)};
        detail::add_about(detail::text("g's tail at ", detail::digits{probability, 4}, ": "), own.tail.diagnostics,
                          found);
        if (has_buffered) own.dominance = check_dominance(model, performance, probability, effort);
        found.tails.push_back(std::move(own));
    }
    detail::compare_checks(found);
    withhold_if_severe(found, options.force);
    return found;
}

reliability_study study_sizing(const joint_model& model, const detail::any_performance& performance,
                               const size_range& range, const reliability_study_options& options) {
    reliability_study found{study_of(model)};
    found.seed = options.seed;
    found.solved_name = range.name;
    const reliability_options effort{options.target_error, options.max_evaluations, options.seed,
                                     options.executor,     options.progress,        options.failure_points};
    for (const double probability : detail::probabilities_of(
             study_options{options.return_periods_years, options.exceedance_probabilities}, model.state_hours())) {
        const sizing_result& own =
            found.solved.emplace_back(detail::size_for(model.points(), performance, range, probability, effort));
        found.sampled = own.at_buffered;
        for (const diagnostic& each : own.diagnostics) {
            if (std::ranges::count(found.diagnostics, each) == 0) add_diagnostic(found, each);
        }
    }
    withhold_if_severe(found, options.force);
    return found;
}

std::string summary_text(const reliability_study& found) {
    using detail::digits;
    using detail::text;
    std::string shown = forced_line(found) + (found.solved.empty() ? "" : detail::sizes_text(found)) +
                        detail::probability_text(found) + detail::design_point_text(found);
    text_table rows{{"contour", "safe on it", "margin", "g is largest at"}};
    for (std::size_t k = 0; k < found.checks.size(); ++k) {
        const design_check& check = found.checks[k];
        rows.push_back({found.title_of(found.contours.at(k)), check.safe ? "yes" : "no",
                        text(digits{check.margin(), 4}), detail::named_point_text(check.point, found.variables)});
    }
    if (rows.size() > 1) shown += '\n' + aligned_text(rows);
    for (const checked_tail& each : found.tails) {
        shown += text("\nAt Pe = ", digits{each.probability, 4}, ", g's quantile is ",
                      detail::with_error(each.tail.quantile), " and its superquantile ",
                      detail::with_error(each.tail.superquantile));
        if (shown.ends_with(',')) shown.pop_back();
        shown += ".\n";
        if (each.dominance) shown += each.dominance->summary + '\n';
    }
    return shown;
}

audit_study study_audit(const joint_model& model, const contour_file& contour, const audit_options& options) {
    audit_study found{study_of(model), audit(model, contour.points, options)};
    found.seed = options.seed;
    detail::add_diagnostics(found, contour.diagnostics);
    detail::add_diagnostics(found, found.audit.diagnostics);
    return found;
}

std::string summary_text(const audit_study& found) {
    const audit_result& own = found.audit;
    text_table rows{{"", "probability", detail::return_period_heading(found), "worst at"}};
    const auto add = [&](const char* title, double probability, const Eigen::VectorXd& place) {
        rows.push_back({title, detail::text(detail::digits{probability, 4}),
                        detail::return_period_text(found, probability),
                        place.size() > 0 ? detail::named_point_text(place, found.variables) : ""});
    };
    // Closer bounds look alike in four digits.
    const bool has_bounds = own.upper_bound > 1.001 * own.exceedance_probability;
    add(has_bounds ? "exceedance, at least" : "exceedance", own.exceedance_probability, own.place);
    if (has_bounds && own.upper_bound < 1) add("exceedance, at most", own.upper_bound, {});
    if (!own.region.empty()) add("worst half-space", own.worst_half_space.probability, own.worst_half_space.point);
    add("buffered exceedance", own.buffered_exceedance_probability, own.worst_buffered_half_space.point);
    return detail::text(aligned_text(rows), "\nMethod: ", own.method, ", ", own.half_spaces.size(),
                        " supporting half-spaces. The contour is ", own.convex ? "" : "not ", "convex.\n");
}

}  // namespace buffered_contours
