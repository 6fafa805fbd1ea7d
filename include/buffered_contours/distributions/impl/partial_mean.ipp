#pragma once

#include <buffered_contours/core/detail/math_policy.hpp>
#include <buffered_contours/distributions/detail/partial_mean.hpp>

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <algorithm>
#include <cmath>
#include <functional>

namespace buffered_contours::detail {

// Panel by panel outward, each by the adaptive 21-point rule of Boost.Math, Gauss-Kronrod Quadrature.
BUFFERED_CONTOURS_INLINE double integral_beyond(const std::function<double(double)>& value, double score, double side) {
    // phi(37) is 2e-298, close to the smallest normal double.
    constexpr double last_score = 37;
    // A panel from z is panel_decay / |z| wide, so phi falls by roughly exp(-panel_decay) over it. Wider panels are
    // fewer, but need more halving.
    constexpr double panel_decay = 12;
    // Within this score, panels have a fixed width.
    constexpr double central_score = 4.0;
    constexpr unsigned most_halvings = 12;  // bounds the work on an integrand with a kink
    // Relative, for each panel. It is a fiftieth of the tightest default tolerance of the quadrature that uses these
    // means.
    constexpr double tolerance = 1e-11;
    // The sum ends once the integrand is at the rounding level of the sum. Near the median a small integrand may only
    // be a change of sign, so the test starts further out.
    constexpr double earliest_stop = 3;
    constexpr double negligible_fraction = 1e-15;
    const auto integrand = [&](double z) { return value(side * z) * standard_normal::pdf(z); };
    double sum = 0;
    double from = std::max(side * score, -last_score);
    if (from > last_score - 1) return 0;
    while (from < last_score) {
        const double to = std::min(last_score, from + panel_decay / std::max(central_score, std::abs(from)));
        sum += boost::math::quadrature::gauss_kronrod<double, 21, math_policy>::integrate(integrand, from, to,
                                                                                          most_halvings, tolerance);
        from = to;
        if (!std::isfinite(sum)) break;
        if (from > earliest_stop && std::abs(integrand(from)) <= negligible_fraction * std::abs(sum)) return sum;
    }
    return side * infinity;
}

}  // namespace buffered_contours::detail
