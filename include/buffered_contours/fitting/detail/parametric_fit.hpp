#pragma once

#include <buffered_contours/fitting/detail/conditional_fit.hpp>
#include <buffered_contours/fitting/detail/held_functions.hpp>
#include <buffered_contours/fitting/detail/tail_regression.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The values of a variable at which the functions of it must be valid: as far as a contour goes, and over the record.
inline std::vector<double> valid_range_of(const fitted_model& so_far, std::size_t variable,
                                          std::span<const double> sorted) {
    // In normal space. The probability beyond it is 6e-16.
    constexpr double valid_radius = 8;
    // The points are spaced as squares, closest at the low end, where powers and roots bend most. More points see a
    // narrower dip, and each adds a term to the fit.
    constexpr int steps = 12;
    const auto model = so_far.distribution();
    const Eigen::Index n = model.dimension();
    const Eigen::Index place = so_far.places()[variable];
    double lowest = sorted.front();
    double highest = sorted.back();
    for (Eigen::Index k = 0; k <= n; ++k) {
        const Eigen::VectorXd direction =
            k < n ? Eigen::VectorXd::Unit(n, k).eval() : Eigen::VectorXd::Ones(n).normalized().eval();
        for (const double radius : {-valid_radius, valid_radius}) {
            const double value = model.from_normal(radius * direction)[place];
            lowest = std::min(lowest, value);
            highest = std::max(highest, value);
        }
    }
    std::vector<double> valid_range;
    for (int k = 0; k <= steps; ++k) valid_range.push_back(std::lerp(lowest, highest, k * k / double{steps * steps}));
    return valid_range;
}

/// Fits those variables of a model that have a family with parameters.
class parametric_fit {
public:
    /// `columns` gets each variable's values before that variable is fitted.
    parametric_fit(const std::vector<std::vector<double>>& columns, workers run)
        : columns_{&columns}, sorted_(columns.size()), run_{std::move(run)} {}

    /// Adds the variable to the model, with any diagnostics.
    void add(variable_form form, fitted_model& model) {
        const std::string& owner = model.variables[form.variable].name;
        if (form.given) {
            const std::string fault = add_conditional(form, *form.given, model);
            if (fault.empty()) return note_coefficients(owner, model);
            if (std::ranges::any_of(form.parameters,
                                    [](const auto& each) { return has_fixed_coefficient(each.second); }))
                throw std::domain_error{fault};
            add_diagnostic(model,
                           warning(codes::form_simplified, text(fault, ", so ", owner, " is fitted as independent of ",
                                                                model.variables[*form.given].name)));
            form.given.reset();
            for (auto& [parameter, function] : form.parameters) {
                if (function.formula != "a") function = dependence::constant();
            }
        }
        add_marginal(std::move(form), model);
    }

private:
    const std::vector<double>& sorted(std::size_t variable) {
        if (sorted_[variable].empty()) sort_values(sorted_[variable] = (*columns_)[variable]);
        return sorted_[variable];
    }

    void add_marginal(variable_form form, fitted_model& model) {
        const std::string& owner = model.variables[form.variable].name;
        const bool has_location = form.family == family::weibull;
        fixed_values fixed = fixed_in(form);
        family_values found{};
        try {
            found = estimate_parameters(form.family, form.method, sorted(form.variable), fixed);
        } catch (const convergence_error& error) {
            if (fixed[2] || parameter_count(form.family) < 3) throw;
            // Either leaves the Weibull of two parameters.
            fixed[2] = has_location ? 0 : 1;
            found = estimate_parameters(form.family, form.method, sorted(form.variable), fixed);
            add_diagnostic(model, warning(codes::search_stalled, text(owner, ": ", error.what())));
            add_diagnostic(
                model, warning(codes::form_simplified,
                               text(owner, " is fitted with its ", parameter_names(form.family)[2], " at ", found[2])));
        }
        for (auto& [parameter, function] : form.parameters)
            function.coefficients.front().value = found.at(parameter_index(form.family, parameter));
        if (!fixed[2] && has_location && found[2] == 0)
            add_diagnostic(model, note(codes::parameter_on_bound, owner + ": the location ends on its bound of 0"));
        if (!fixed[2] && name(form.family) == name(family::exponentiated_weibull) && is_exponent_on_bound(found[2])) {
            add_diagnostic(model, warning(codes::parameter_on_bound,
                                          text(owner, ": the exponent ends on its bound of ", digits{found[2], 4},
                                               ", so the family may not suit the record; compare the second opinion")));
        }
        model.parts.push_back({std::move(form)});
    }

    /// Gives the reason if it cannot be done.
    std::string add_conditional(const variable_form& form, std::size_t given, fitted_model& model) {
        const std::string& owner = model.variables[form.variable].name;
        const std::vector<double> edges = interval_edges(sorted(given));
        // Three intervals, as the usual functions have three coefficients.
        constexpr std::size_t fewest_edges = 2;
        if (edges.size() < fewest_edges)
            return text(model.variables[given].name, " has too few distinct values to show how ", owner,
                        " depends on it");
        conditional_fit fit{form,
                            owner,
                            (*columns_)[given],
                            (*columns_)[form.variable],
                            edges,
                            valid_range_of(model, given, sorted(given)),
                            run_};
        try {
            model.parts.push_back(fit.run());
        } catch (const convergence_error& error) {
            add_diagnostic(model, warning(codes::search_stalled, text(owner, ": ", error.what())));
            return text(owner, " cannot be fitted in some interval of ", model.variables[given].name);
        }
        add_diagnostics(model, fit.diagnostics());
        wild_function_guard{model, sorted(given), sorted(form.variable)}.run();
        return "";
    }

    static void note_coefficients(const std::string& owner, fitted_model& model) {
        std::vector<std::string> on_bounds;
        for (const auto& [parameter, function] : model.parts.back().form.parameters) {
            for (const coefficient& each : function.coefficients) {
                if (!each.is_fixed() && (each.value == each.lower || each.value == each.upper))
                    on_bounds.push_back(text(each.name, " of ", parameter, " = ", digits{each.value, 3}));
            }
        }
        if (on_bounds.empty()) return;
        add_diagnostic(
            model, note(codes::parameter_on_bound, text(owner, ": the fit ends on a bound with ", joined(on_bounds))));
    }

    const std::vector<std::vector<double>>* columns_;
    std::vector<std::vector<double>> sorted_;
    workers run_;
};

}  // namespace buffered_contours::detail
