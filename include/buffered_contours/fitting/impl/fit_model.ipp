#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/fitting/detail/parametric_fit.hpp>
#include <buffered_contours/fitting/detail/spline_fit.hpp>
#include <buffered_contours/fitting/fit_model.hpp>

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

inline void check_function(const dependence_function& function, const std::string& owner) {
    if (!function.evaluate || function.coefficients.empty() ||
        function.coefficients.size() > dependence_function::most_coefficients) {
        throw std::invalid_argument{text(owner, " must have a function to evaluate, and from 1 to ",
                                         dependence_function::most_coefficients, " coefficients")};
    }
    for (const coefficient& each : function.coefficients) {
        if (!(each.lower <= each.upper))
            throw std::invalid_argument{text(owner, ": the bounds of ", each.name, " are crossed")};
    }
}

/// With a free constant for each parameter that it leaves out.
inline variable_form completed(variable_form form, const fitted_model& so_far) {
    const auto is_earlier = [&](std::size_t variable) {
        return std::ranges::any_of(so_far.parts,
                                   [&](const fitted_variable& each) { return each.form.variable == variable; });
    };
    if (form.variable >= so_far.variables.size() || is_earlier(form.variable) ||
        (form.given && !is_earlier(*form.given)))
        throw std::invalid_argument{"fit_model: the form must have each variable once, after the one that it is given"};
    const std::string& owner = so_far.variables[form.variable].name;
    if (!(form.least_share > 0 && form.least_share <= 1))
        reject("fit_model", "least_share", form.least_share, "above 0 and at most 1");
    for (const auto& [parameter, function] : form.parameters) {
        const std::size_t k = parameter_index(form.family, parameter);
        check_function(function, text(owner, ": ", parameter));
        if (!form.given && function.formula != "a")
            throw std::invalid_argument{text(owner, ": ", parameter, " is a function, but no variable is given")};
        if (function.formula == "a" && is_positive_parameter(form.family, k) && !(function.coefficients[0].upper > 0))
            reject(owner.c_str(), parameter.c_str(), function.coefficients[0].upper, "positive");
    }
    for (const std::string& each : parameter_names(form.family))
        form.parameters.try_emplace(each, dependence::constant());
    return form;
}

BUFFERED_CONTOURS_INLINE fitted_model fit_parts(const time_series& series, const model_form& form, const workers& run,
                                                bool is_resample) {
    check_series("fit_model", series);
    if (form.variables.size() != series.variables.size()) {
        throw std::invalid_argument{text("fit_model: the form has ", form.variables.size(),
                                         " variables, but the series has ", series.variables.size())};
    }
    check_state_count(series);
    check_storm_options(form.storms);
    const series_clock clock{series};
    fitted_model model{
        .name = form.name, .variables = series.variables, .state_hours = series.state_hours, .storms = form.storms};
    const auto is_spline_form = [](const variable_form& each) { return each.family == family::quantile_spline; };
    if (!is_resample || std::ranges::any_of(form.variables, is_spline_form)) {
        run.begin("fitting");
        model.steepness = steepness_in(series, clock);
        model.tails.resize(series.variables.size());
        run.for_each(model.tails.size(),
                     [&](std::size_t k) { model.tails[k] = shared_tail({}, series, k, clock, {form.storms}); });
    }
    std::vector<std::vector<double>> columns(series.variables.size());
    parametric_fit parametric{columns, run};
    std::optional<spline_fit> splines;
    for (const variable_form& given : form.variables) {
        run.begin("fitting");
        variable_form own = completed(given, model);
        const std::string& owner = series.variables[own.variable].name;
        const auto row = series.points.row(to_index(own.variable));
        if (row.minCoeff() == row.maxCoeff())
            throw std::domain_error{text(owner, " is ", row[0], " throughout, so there is nothing to fit")};
        std::vector<double>& values = columns[own.variable] = {row.begin(), row.end()};
        const bool is_spline = is_spline_form(own);
        if (!is_spline) own.starts_at_zero = own.family != family::normal;
        const std::size_t calms = own.starts_at_zero ? lift_zeros(values, owner) : 0;
        // Fewer zeros than this are calms that were rounded. More are a state of their own, as dry days are.
        constexpr double least_zero_share = 0.05;
        const double share = static_cast<double>(calms) / static_cast<double>(values.size());
        const double zero_share = is_spline && share >= least_zero_share ? share : 0;
        if (calms > 0 && zero_share == 0) {
            add_diagnostic(model, note(codes::zeros_replaced,
                                       text(owner, " is zero in ", calms, " states, which the fit takes as ",
                                            std::ranges::min(values), ", half its smallest other value")));
        }
        if (is_spline) {
            (splines ? *splines : splines.emplace(series, clock, model.tails, columns)).add(own, zero_share, model);
        } else {
            parametric.add(std::move(own), model);
        }
    }
    return model;
}

}  // namespace buffered_contours::detail
