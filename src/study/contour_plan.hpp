#pragma once

#include <buffered_contours/analysis/study_options.hpp>
#include <buffered_contours/contours/options.hpp>
#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/io/study.hpp>

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace buffered_contours::detail {

inline std::vector<double> probabilities_of(const study_options& options, const std::optional<double>& state_hours) {
    if (options.return_periods_years.empty() == options.exceedance_probabilities.empty())
        throw option_error{"return_periods_years",
                           "either return periods or exceedance probabilities are needed, and not both"};
    std::vector<double> all = options.exceedance_probabilities;
    for (const double years : options.return_periods_years) {
        if (!state_hours)
            throw option_error{"return_periods_years",
                               "a return period needs the duration of a sea state, which is not known"};
        const double shortest = return_period_years({0.5, *state_hours});
        // Any longer, and Pe would near the least that the methods take.
        const double longest = 1e99 * shortest;
        if (!(years >= shortest && years <= longest)) {
            throw option_error{"return_periods_years",
                               text("a return period is ", years, ", but must be from ", digits{shortest, 3},
                                    " years, which is two sea states, to ", digits{longest, 3})};
        }
        all.push_back(exceedance_probability({years, *state_hours}));
    }
    std::vector<double> distinct;
    for (const double each : all) {
        check_exceedance_probability("study", each);
        if (std::ranges::count(distinct, each) == 0) distinct.push_back(each);
    }
    return distinct;
}

/// What a study's options ask for, checked before any work is done.
class contour_plan {
public:
    contour_plan(const study_options& options, const std::optional<double>& state_hours)
        : request_{probabilities_of(options, state_hours), {}} {
        for (const contour_kind each : options.kinds) add_once(each, kinds_);
        if (kinds_.empty() || has(contour_kind::custom))
            throw option_error{"kinds", "there must be at least one kind, and none may be custom"};
        add_scaled(contour_kind::inflated, options.inflation, "inflation");
        add_scaled(contour_kind::a_factor, options.a_factor, "a_factor");
        for (const contour_kind each : kinds_) {
            if (!is_region(each)) add_once(is_scaled(each) ? contour_kind::buffered : each, request_.kinds);
        }
    }

    static constexpr bool is_scaled(contour_kind kind) {
        return kind == contour_kind::a_factor || kind == contour_kind::inflated;
    }

    [[nodiscard]] const std::vector<double>& probabilities() const { return request_.exceedance_probabilities; }
    /// All of them, each once, in the order of the results.
    [[nodiscard]] const std::vector<contour_kind>& kinds() const { return kinds_; }
    [[nodiscard]] bool has(contour_kind kind) const { return std::ranges::count(kinds_, kind) > 0; }
    /// What must be built from half-spaces. It may have no kind.
    [[nodiscard]] const contour_request& request() const { return request_; }

private:
    static void add_once(contour_kind kind, std::vector<contour_kind>& to) {
        if (std::ranges::count(to, kind) == 0) to.push_back(kind);
    }

    void add_scaled(contour_kind kind, const std::optional<double>& factor, const char* option) {
        if (!factor && has(kind)) throw option_error{option, text("the kind ", name(kind), " needs its factor")};
        if (!factor) return;
        check_positive("study", option, *factor);
        if (has(kind)) return;
        const auto buffered = std::ranges::find(kinds_, contour_kind::buffered);
        if (buffered == kinds_.end())
            throw option_error{option, "a factor needs the buffered contour, or its own kind, among the kinds"};
        kinds_.insert(buffered + 1, kind);
    }

    contour_request request_;
    std::vector<contour_kind> kinds_;
};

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
    model_form form = options.form
                          ? *options.form
                          : form_for(series, is_default && is_changed ? recipe::ew_split_lognormal : options.recipe);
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
