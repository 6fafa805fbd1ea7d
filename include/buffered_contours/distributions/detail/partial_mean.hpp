#pragma once

#include <buffered_contours/distributions/univariate.hpp>

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <algorithm>
#include <cmath>
#include <functional>

// For families whose partial means have no closed form.
namespace buffered_contours::detail {

/// The integral of value(z) phi(z) from a score outward: upward if `side` is 1, downward if it is -1. Infinite if it
/// has not settled by the time phi underflows.
inline double integral_beyond(const std::function<double(double)>& value, double score, double side) {
    constexpr double last_score = 37;
    const auto integrand = [&](double z) { return value(side * z) * standard_normal::pdf(z); };
    double sum = 0;
    double from = std::max(side * score, -last_score);
    if (from > last_score - 1) return 0;
    while (from < last_score) {
        // phi falls by at most exp(-12) over a panel.
        const double to = std::min(last_score, from + 12 / std::max(4.0, std::abs(from)));
        sum +=
            boost::math::quadrature::gauss_kronrod<double, 21, math_policy>::integrate(integrand, from, to, 12, 1e-11);
        from = to;
        if (!std::isfinite(sum)) break;
        if (from > 3 && std::abs(integrand(from)) <= 1e-15 * std::abs(sum)) return sum;
    }
    return side * infinity;
}

template <class U>
concept ScoredUnivariate = Univariate<U> && requires(const U& variable, double x) {
    { variable.cdf(x) } -> std::convertible_to<double>;
    { variable.survival(x) } -> std::convertible_to<double>;
};

/// E[X; X > x] if `side` is 1, and E[X; X <= x] if it is -1. It costs some hundred quantiles.
template <ScoredUnivariate U>
double integrated_partial_mean(const U& variable, double x, double side) {
    const auto value = [&](double z) { return from_normal(variable, z); };
    const double below = variable.cdf(x);
    const double score =
        below < 0.5 ? standard_normal::quantile(below) : standard_normal::upper_quantile(variable.survival(x));
    if (side * score == -infinity) return integral_beyond(value, 0, 1) + integral_beyond(value, 0, -1);
    return integral_beyond(value, score, side);
}

}  // namespace buffered_contours::detail
