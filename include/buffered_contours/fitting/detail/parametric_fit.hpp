#pragma once

#include <buffered_contours/fitting/detail/conditional_fit.hpp>
#include <buffered_contours/fitting/detail/tail_regression.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

// A dependence function is fitted over the intervals and used far outside them, where it can run wild.
namespace buffered_contours::detail {

/// The same function, with x kept at or above a limit, or at or below it.
inline dependence_function held_at(dependence_function function, double limit, bool from_below) {
    if (function.formula == "a") return function;
    dependence_function bare{.formula = function.formula};
    function.formula = bare.written(text(from_below ? "max(x, " : "min(x, ", exact_text(limit), ")"));
    function.evaluate = [inner = std::move(function.evaluate), limit, from_below](double x,
                                                                                  std::span<const double> own) {
        return inner(from_below ? std::max(x, limit) : std::min(x, limit), own);
    };
    return function;
}

/// Finds whether the last variable of a model runs wild where the one that it is given leaves the data. If so, its
/// functions are held still from there. Functions that behave are left exactly as they are.
class wild_function_guard {
public:
    /// Both variables' values are sorted.
    wild_function_guard(fitted_model& model, std::span<const double> given, std::span<const double> values)
        : model_{&model}, given_{given}, median_{values[values.size() / 2]}, range_{values.back() - median_} {}

    void run() {
        fitted_variable& part = model_->parts.back();
        for (const bool from_below : {true, false}) {
            const double limit = from_below ? part.intervals.front().given : given_.back();
            if (!is_wild_beyond(limit, from_below)) continue;
            for (auto& [parameter, function] : part.form.parameters) function = held_at(function, limit, from_below);
            add_diagnostic(*model_, warning(codes::dependence_held,
                                            text(label().name, ": the fitted functions run wild where ",
                                                 model_->variables[part.form.given.value_or(0)].name, " is ",
                                                 from_below ? "below " : "above ", digits{limit, 3},
                                                 ", so they are held at their values there")));
        }
    }

private:
    [[nodiscard]] const variable_label& label() const { return model_->variables[model_->parts.back().form.variable]; }

    /// Infinite if it overflows.
    [[nodiscard]] double value_at(double x, double score) const {
        const variable_form& form = model_->parts.back().form;
        family_values values{};
        for (const auto& [parameter, function] : form.parameters)
            values.at(parameter_index(form.family, parameter)) = function(x);
        return are_valid(form.family, values) ? from_normal(make_univariate(form.family, values), score) : infinity;
    }

    /// Along the IFORM contour of fifty times the record's length, or of fifty hourly years if that is less.
    [[nodiscard]] bool is_wild_beyond(double limit, bool from_below) const {
        constexpr double extrapolation = 50;
        constexpr double largest_radius = 4.6;
        constexpr int steps = 24;
        // Wild is so many times further above the median than any observation, and so many times what is natural: the
        // value at the limit, times a power of x above it. Lower limits also hold functions that the record supports,
        // and higher ones let a contour run away.
        const double most_ranges = is_wave_height(label()) ? 3 : 2;
        constexpr double most_natural = 1.1;
        const double natural_power = is_wave_height(label()) ? 2 : (is_wave_period(label()) ? 0.5 : 0.7);
        const double radius = std::min(
            standard_normal::upper_quantile(1 / (extrapolation * static_cast<double>(given_.size()))), largest_radius);
        fitted_model earlier = *model_;
        earlier.parts.pop_back();
        const auto chain = earlier.distribution();
        const Eigen::Index place = earlier.places()[model_->parts.back().form.given.value_or(0)];
        for (int step = 1; step <= steps; ++step) {
            const double along = (from_below ? -radius : radius) * step / steps;
            const double x = chain.from_normal(along * Eigen::VectorXd::Unit(chain.dimension(), place))[place];
            if (from_below ? x >= limit : x <= limit) continue;
            const double across = std::sqrt(std::max(radius * radius - along * along, 0.0));
            const double growth = from_below || limit <= 0 ? 1 : std::pow(x / limit, natural_power);
            const double excess = value_at(x, across) - median_;
            if (excess > most_ranges * range_ && excess > most_natural * (growth * value_at(limit, across) - median_))
                return true;
        }
        return false;
    }

    fitted_model* model_;
    std::span<const double> given_;
    double median_;
    double range_;
};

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
