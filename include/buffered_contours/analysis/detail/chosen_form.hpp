#pragma once

#include <buffered_contours/analysis/study_options.hpp>
#include <buffered_contours/io/study.hpp>

#include <stdexcept>
#include <string>
#include <vector>

namespace buffered_contours::detail {

inline void fix_parameter(const fixed_parameter& fixed, const std::vector<variable_label>& variables,
                          model_form& form) {
    const std::vector<std::string> symbols = symbols_of(variables);
    for (variable_form& each : form.variables) {
        for (const std::string& name :
             {symbols.at(each.variable), variables[each.variable].name, text(each.variable + 1)}) {
            if (!same_but_for_case(fixed.path.substr(0, name.size() + 1), name + '.')) continue;
            const std::string rest = fixed.path.substr(name.size() + 1);
            const std::size_t dot = rest.find('.');
            return dot == std::string::npos ? each.fix(rest, fixed.value)
                                            : each.fix(rest.substr(0, dot), rest.substr(dot + 1), fixed.value);
        }
    }
    throw std::invalid_argument{text("it must start with a variable, ", joined(symbols), ", and a point")};
}

/// With the default recipe, an option that changes a form applies to the one that has parameters, and a note says so.
inline model_form chosen_form(const time_series& series, const fit_options& options, const storms& method,
                              study& noted) {
    const bool is_default = !options.form && options.recipe == recipe::automatic;
    const bool is_changed = options.marginal_method || options.dependence_method || !options.fixed.empty();
    model_form form =
        options.form ? *options.form : form_for(series, is_default && !is_changed ? recipe::splines : options.recipe);
    if (!options.form) form.storms = method;
    if (is_default) form.name = name(recipe::automatic);
    if (is_default && is_changed) {
        add_diagnostic(noted, note(codes::form_chosen,
                                   text("the form is that of the recipe ", name(recipe::ew_split_lognormal),
                                        ", since the default has no parameters to fix and no methods to choose")));
    }
    for (variable_form& each : form.variables) {
        if (each.family == family::quantile_spline &&
            ((options.marginal_method && !each.given) || options.dependence_method == dependence_fit::likelihood))
            throw option_error{options.marginal_method ? "fit.marginal_method" : "fit.dependence_method",
                               "quantile splines are fitted in one way only; name a recipe that has parameters"};
        if (!each.given) each.method = options.marginal_method.value_or(each.method);
        each.by = options.dependence_method.value_or(each.by);
        if (each.by == dependence_fit::likelihood && each.family == family::split_lognormal)
            throw option_error{"fit.dependence_method",
                               "a split lognormal is fitted by intervals only; name a recipe such as dnv-hs-tz"};
    }
    for (const fixed_parameter& each : options.fixed) {
        try {
            fix_parameter(each, series.variables, form);
        } catch (const std::invalid_argument& error) {
            throw option_error{"fit.fixed", text("cannot fix \"", each.path, "\": ", error.what())};
        }
    }
    return form;
}

}  // namespace buffered_contours::detail
