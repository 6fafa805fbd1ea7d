#pragma once

#include <buffered_contours/core/detail/math_policy.hpp>
#include <buffered_contours/distributions/extreme_value.hpp>
#include <buffered_contours/distributions/generalised_gamma.hpp>
#include <buffered_contours/distributions/weibull.hpp>

#include <boost/math/special_functions/gamma.hpp>

#include <cmath>
#include <numbers>

namespace buffered_contours {

// The cumulative hazard H is a standard exponential, and X = location + scale H^(1 / shape). With h its value at x,
// a = 1 + 1 / shape, and the incomplete gamma functions:
//     E[X; X <= x] = location (1 - exp(-h)) + scale gamma(a, h)
//     E[X; X > x]  = location exp(-h) + scale Gamma(a, h).

BUFFERED_CONTOURS_INLINE double weibull::lower_partial_mean(double x) const {
    const double h = hazard(x);
    if (h > beyond_doubles) return mean();
    return p_.location * -std::expm1(-h) + p_.scale * boost::math::tgamma_lower(mean_order(), h, detail::math_policy{});
}

BUFFERED_CONTOURS_INLINE double weibull::upper_partial_mean(double x) const {
    const double h = hazard(x);
    if (h > beyond_doubles) return 0;
    return p_.location * std::exp(-h) + p_.scale * boost::math::tgamma(mean_order(), h, detail::math_policy{});
}

BUFFERED_CONTOURS_INLINE detail::univariate_tail weibull::tail_at(double x, detail::tail_request request) const {
    const double h = hazard(x);
    if (h == 0 || h > beyond_doubles)
        return (h == 0) == request.upper ? detail::univariate_tail{1, 0, request.mean} : detail::univariate_tail{};
    const double above = std::exp(-h);
    detail::univariate_tail tail{request.upper ? above : -std::expm1(-h), p_.shape * h * above / (x - p_.location), 0};
    if (request.with_mean) {
        const double gamma = request.upper ? boost::math::tgamma(mean_order(), h, detail::math_policy{})
                                           : boost::math::tgamma_lower(mean_order(), h, detail::math_policy{});
        tail.partial_mean = p_.location * tail.probability + p_.scale * gamma;
    }
    return tail;
}

// T = -ln F(X) is a standard exponential, and X = location + scale (T^-xi - 1) / xi. So
//     E[X] = location + scale (Gamma(1 - xi) - 1) / xi,
// in which the fraction tends to Euler's constant at xi = 0.
BUFFERED_CONTOURS_INLINE double generalised_extreme_value::mean() const {
    if (p_.shape >= 1) return detail::infinity;
    return p_.location + p_.scale * (p_.shape == 0
                                         ? std::numbers::egamma
                                         : boost::math::tgamma1pm1(-p_.shape, detail::math_policy{}) / p_.shape);
}

// X > x where T < t = -ln F(x), so E[X; X > x] = (location - scale / xi) P(X > x) + scale / xi gamma(1 - xi, t).
BUFFERED_CONTOURS_INLINE double generalised_extreme_value::upper_partial_mean(double x) const {
    // The two terms grow as 1 / xi and cancel. A lower one saves integrals and loses digits.
    constexpr double smallest_closed_form_shape = 0.05;
    const double t = rate(x);
    if (t == 0) return 0;
    if (p_.shape >= 1 || cdf(x) == 0) return mean();
    if (p_.shape < smallest_closed_form_shape) return detail::integrated_partial_mean(*this, x, 1);
    return (p_.location - p_.scale / p_.shape) * survival(x) +
           p_.scale / p_.shape * boost::math::tgamma_lower(1 - p_.shape, t, detail::math_policy{});
}

// G = (X / scale)^power is gamma distributed with shape m. With g its value at x, a = m + 1 / power, and P and Q the
// regularised incomplete gamma functions:
//     F(x) = P(m, g),   E[X] = scale Gamma(a) / Gamma(m),   E[X; X > x] = E[X] Q(a, g).

BUFFERED_CONTOURS_INLINE double generalised_gamma::cdf(double x) const {
    return boost::math::gamma_p(p_.shape, gamma_value(x), detail::math_policy{});
}

BUFFERED_CONTOURS_INLINE double generalised_gamma::survival(double x) const {
    return boost::math::gamma_q(p_.shape, gamma_value(x), detail::math_policy{});
}

BUFFERED_CONTOURS_INLINE double generalised_gamma::pdf(double x) const {
    const double g = gamma_value(x);
    return g == 0 ? 0 : boost::math::gamma_p_derivative(p_.shape, g, detail::math_policy{}) * p_.power * g / x;
}

BUFFERED_CONTOURS_INLINE double generalised_gamma::quantile(double p) const {
    detail::check_probability("quantile", p);
    return p_.scale * std::pow(boost::math::gamma_p_inv(p_.shape, p, detail::math_policy{}), 1 / p_.power);
}

BUFFERED_CONTOURS_INLINE double generalised_gamma::upper_quantile(double p) const {
    detail::check_probability("quantile", p);
    return p_.scale * std::pow(boost::math::gamma_q_inv(p_.shape, p, detail::math_policy{}), 1 / p_.power);
}

BUFFERED_CONTOURS_INLINE double generalised_gamma::mean() const {
    return p_.scale / boost::math::tgamma_delta_ratio(p_.shape, 1 / p_.power, detail::math_policy{});
}

BUFFERED_CONTOURS_INLINE double generalised_gamma::lower_partial_mean(double x) const {
    return mean() * boost::math::gamma_p(p_.shape + 1 / p_.power, gamma_value(x), detail::math_policy{});
}

BUFFERED_CONTOURS_INLINE double generalised_gamma::upper_partial_mean(double x) const {
    return mean() * boost::math::gamma_q(p_.shape + 1 / p_.power, gamma_value(x), detail::math_policy{});
}

}  // namespace buffered_contours
