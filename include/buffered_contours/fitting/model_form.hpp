#pragma once

#include <buffered_contours/fitting/dependence.hpp>
#include <buffered_contours/fitting/family.hpp>
#include <buffered_contours/fitting/storm_options.hpp>

#include <map>

namespace buffered_contours {

enum class dependence_fit : std::uint8_t {
    /// Estimates the parameters in each interval of the earlier variable, and fits the functions to those. Every
    /// interval counts alike, so the rare high ones have their say.
    intervals,
    /// Goes on from there to the greatest likelihood of all the states, which the common ones decide.
    likelihood
};

/// What to fit to one variable. Variables are counted from zero, in the series' order.
struct variable_form {
    std::size_t variable = 0;
    buffered_contours::family family = family::weibull;
    /// For the marginal, or within each interval.
    fit_method method = fit_method::likelihood;
    /// One that comes earlier in the model. Nothing for a marginal.
    std::optional<std::size_t> given{};
    /// By the parameter's name. One that is left out is a constant to be fitted.
    std::map<std::string, dependence_function> parameters{};
    dependence_fit by = dependence_fit::intervals;
    /// Wherever a contour can reach, a positive parameter stays above this fraction of its smallest estimate.
    double least_share = 0.1;
    /// For a quantile_spline: the variable is a size, as a wave height is, and is never negative. Otherwise its datum
    /// has no effect on the fit.
    bool starts_at_zero = false;

    /// Fixes a coefficient of a parameter's function. Throws std::invalid_argument if there is none of that name.
    void fix(const std::string& parameter, std::string_view coefficient_name, double value) {
        detail::parameter_index(family, parameter);
        dependence_function& function = parameters.try_emplace(parameter, dependence::constant()).first->second;
        function = function.fixing(coefficient_name, value);
    }

    /// Fixes a whole parameter.
    void fix(const std::string& parameter, double value) {
        detail::parameter_index(family, parameter);
        parameters[parameter] = dependence::fixed(value);
    }
};

/// A hierarchical model to be fitted: every variable once, each after the one that it depends on.
struct model_form {
    std::string name{};
    std::vector<variable_form> variables{};
    /// For the tails of quantile splines, and for counting storms.
    buffered_contours::storms storms{};

    /// Whether the first variable's tail comes from the storms' peaks, as in the default fit.
    [[nodiscard]] bool has_storm_tails() const {
        return !variables.empty() && variables.front().family == family::quantile_spline;
    }
};

}  // namespace buffered_contours
