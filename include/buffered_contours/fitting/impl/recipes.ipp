#pragma once

#include <buffered_contours/core/detail/moments.hpp>
#include <buffered_contours/core/detail/units.hpp>
#include <buffered_contours/fitting/detail/ranked_sample.hpp>
#include <buffered_contours/fitting/recipes.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours {
namespace detail {

struct role {
    const char* name;
    bool (*fits)(const variable_label&);
};

/// The variable for each role: by its name, and those that no name identifies in the order given.
inline std::vector<std::size_t> cast_roles(recipe which, const std::vector<variable_label>& variables,
                                           const std::vector<role>& roles) {
    std::vector<std::string> wanted;
    std::vector<std::size_t> cast;
    for (const role& each : roles) {
        wanted.emplace_back(each.name);
        cast.push_back(to_size(std::ranges::find_if(variables, each.fits) - variables.begin()));
    }
    for (std::size_t k = 0; k < variables.size(); ++k) {
        const auto open = std::ranges::find(cast, variables.size());
        if (open != cast.end() && quantity_of(variables[k]) == quantity::other) *open = k;
    }
    if (variables.size() == roles.size() && std::ranges::count(cast, variables.size()) == 0) return cast;
    std::vector<std::string> given(variables.size());
    std::ranges::transform(variables, given.begin(), &variable_label::name);
    throw std::invalid_argument{
        text("the recipe ", name(which), " is for ", joined(wanted), ", but the variables are ", joined(given))};
}

inline variable_form tail_fitted_marginal(std::size_t variable) {
    return {variable, family::exponentiated_weibull, fit_method::tail_least_squares};
}

/// A spread's rate c has bounds. One that rose in a straight line beyond the record, or steeply toward calms below it,
/// would leave no finite mean.
inline std::array<double, 2> spread_rates(const time_series& series, std::size_t variable) {
    // The fastest decay is by a factor e over a quarter of the mean, since a faster one would fit the first interval
    // alone. The slowest takes the largest value.
    constexpr double fastest_rate = 4;
    const auto sizes = series.points.row(to_index(variable)).cwiseAbs();
    return sizes.any() ? std::array{1 / sizes.maxCoeff(), fastest_rate / sizes.mean()} : std::array{0.0, infinity};
}

inline dependence_function exponential_spread(const time_series& series, std::size_t variable) {
    const auto [slowest, fastest] = spread_rates(series, variable);
    return dependence::exponential().bounding("c", -fastest, -slowest);
}

inline dependence_function asymptotic_spread(const time_series& series, std::size_t variable) {
    const auto [slowest, fastest] = spread_rates(series, variable);
    // 1 / (1 + c x) falls more slowly than exp(-c x), so its rate may be higher.
    constexpr double rate_ratio = 2;
    return dependence::asymptotic().bounding("c", slowest, rate_ratio * fastest);
}

inline variable_form period_form(std::size_t period, std::size_t height, dependence_function mu,
                                 dependence_function sigma) {
    return {period,
            family::lognormal,
            fit_method::likelihood,
            height,
            {{"mu", std::move(mu)}, {"sigma", std::move(sigma)}}};
}

inline variable_form wind_form(std::size_t wind, std::size_t height) {
    const dependence_function rising = dependence::power().bounding("a", 0, infinity).bounding("b", 0, infinity);
    return {wind,
            family::weibull,
            fit_method::likelihood,
            height,
            {{"scale", rising.bounding("c", least_dependence_exponent, 1)},
             {"shape", rising},
             {"location", dependence::fixed(0)}}};
}

/// The wave height, or else the positive variable that varies most for its size, as a wave height does.
inline std::size_t leading_variable_of(const time_series& series, const moments<Eigen::Dynamic>& spread) {
    const auto rank = [&](std::size_t k) {
        const Eigen::Index i = to_index(k);
        const bool is_positive = series.points.row(i).minCoeff() >= 0;
        const double variation = is_positive ? std::sqrt(spread.covariance(i, i)) / spread.mean[i] : 0;
        return is_positive && is_wave_height(series.variables[k]) ? infinity : variation;
    };
    std::size_t best = 0;
    for (std::size_t k = 1; k < series.variables.size(); ++k) best = rank(k) > rank(best) ? k : best;
    return best;
}

inline std::vector<variable_form> split_lognormal_form(const time_series& series) {
    const moments<Eigen::Dynamic> spread = sample_moments<Eigen::Dynamic>(series.points);
    // No spread falls below this fraction of its smallest estimate. A lower floor lets the contour pinch.
    constexpr double spread_floor = 0.5;
    const std::size_t lead = leading_variable_of(series, spread);
    const auto is_positive = [&](std::size_t k) { return series.points.row(to_index(k)).minCoeff() >= 0; };
    std::vector<variable_form> forms{is_positive(lead) ? tail_fitted_marginal(lead)
                                                       : variable_form{lead, family::normal}};
    const dependence_function sigma = is_positive(lead) ? exponential_spread(series, lead) : dependence::constant();
    for (std::size_t k = 0; k < series.variables.size(); ++k) {
        if (k == lead) continue;
        variable_form own{.variable = k, .family = family::normal, .given = lead, .least_share = spread_floor};
        own.parameters = {{"mean", dependence::linear()}, {"sd", sigma}};
        if (is_positive(k) && is_positive(lead)) {
            // It rises no faster than in proportion, however the few highest states happen to lie, or falls to a level.
            const bool rises = spread.covariance(to_index(k), to_index(lead)) >= 0;
            const dependence_function mu =
                rises ? dependence::log_power().bounding("c", least_dependence_exponent, 1) : dependence::exponential();
            own.family = family::split_lognormal;
            own.method = fit_method::tail_least_squares;
            own.parameters = {{"mu", mu}, {"lower_sigma", sigma}, {"upper_sigma", sigma}};
        }
        forms.push_back(std::move(own));
    }
    return forms;
}

/// Whether a variable is a size, which is never negative, or has a datum. Where neither its name nor its unit tells,
/// a size is skewed upward and comes close to zero, as wave heights and speeds do.
inline bool starts_at_zero(const variable_label& label, std::span<const double> values, const shape_moments& moments) {
    // Wind speeds have a skewness from about 0.3, and tides have none. Higher limits miss a wind speed whose name does
    // not tell, and lower ones take a level for one.
    constexpr double least_skewness = 0.25;
    constexpr double nearly_zero = 0.5;
    const double lowest = std::ranges::min(values);
    if (lowest < 0 || has_datum(label)) return false;
    if (quantity_of(label) != quantity::other || is_measured_in(label, "s") || is_measured_in(label, "m/s"))
        return true;
    return moments.skewness > least_skewness && lowest < nearly_zero * moments.mean;
}

/// The first variable is a wave height, or else a wind speed, or else the most skewed, as a wave height would be.
inline std::vector<variable_form> spline_form(const time_series& series) {
    std::vector<variable_form> forms;
    std::vector<std::pair<int, double>> claims;
    for (std::size_t k = 0; k < series.variables.size(); ++k) {
        const auto row = series.points.row(to_index(k));
        const std::vector<double> values{row.begin(), row.end()};
        const shape_moments moments = moments_of(values);
        const variable_label& label = series.variables[k];
        forms.push_back({.variable = k,
                         .family = family::quantile_spline,
                         .method = fit_method::quantiles,
                         .starts_at_zero = !values.empty() && starts_at_zero(label, values, moments)});
        const int by_name =
            !forms.back().starts_at_zero ? 0 : (is_wave_height(label) ? 2 : (is_wind_speed(label) ? 1 : 0));
        claims.emplace_back(by_name, by_name == 0 && moments.sd > 0 ? moments.skewness : 0);
    }
    const auto lead = forms.begin() + (std::ranges::max_element(claims) - claims.begin());
    std::rotate(forms.begin(), lead, lead + 1);
    for (variable_form& each : std::span{forms}.subspan(1)) each.given = forms.front().variable;
    return forms;
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE model_form form_for(const time_series& series, recipe which) {
    using namespace detail;
    check_series("form_for", series);
    const role height{"a wave height", is_wave_height};
    const role period{"a period", is_wave_period};
    const role wind{"a wind speed", is_wind_speed};
    const auto cast = [&](const std::vector<role>& roles) { return cast_roles(which, series.variables, roles); };
    const auto from_zero = [](const dependence_function& function) { return function.bounding("a", 0, infinity); };
    model_form form{std::string{name(which)}};
    if (which == recipe::automatic || which == recipe::splines) {
        form.variables = spline_form(series);
    } else if (which == recipe::ew_split_lognormal) {
        form.variables = split_lognormal_form(series);
    } else if (which == recipe::dnv_hs_tz) {
        const auto at = cast({height, period});
        form.variables = {{at[0], family::weibull},
                          period_form(at[1], at[0], dependence::power().bounding("c", least_dependence_exponent, 1),
                                      from_zero(exponential_spread(series, at[0])))};
    } else if (which == recipe::dnv_hs_wind) {
        const auto at = cast({height, wind});
        form.variables = {{at[0], family::weibull}, wind_form(at[1], at[0])};
    } else if (which == recipe::ew_wind_hs) {
        // The recipe fixes the height's exponent, so that each interval has two parameters to estimate.
        constexpr double height_exponent = 5;
        const auto at = cast({wind, height});
        form.variables = {tail_fitted_marginal(at[0]),
                          {at[1],
                           family::exponentiated_weibull_by_median,
                           fit_method::tail_least_squares,
                           at[0],
                           {{"median", from_zero(dependence::power())},
                            {"shape", from_zero(dependence::logistic())},
                            {"exponent", dependence::fixed(height_exponent)}}}};
    } else {
        const auto at = which == recipe::ew_hs_tz ? cast({height, period}) : cast({height, period, wind});
        form.variables = {tail_fitted_marginal(at[0]), period_form(at[1], at[0], dependence::log_root(),
                                                                   from_zero(asymptotic_spread(series, at[0])))};
        if (which == recipe::hs_tz_wind) form.variables.push_back(wind_form(at[2], at[0]));
    }
    return form;
}

}  // namespace buffered_contours
