#pragma once

#include <buffered_contours/distributions/univariate.hpp>

#include <boost/math/special_functions/gamma.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace buffered_contours {

/// Ochi's 1 / lambda, m and c.
struct generalised_gamma_parameters {
    double scale = 0;
    double shape = 0;
    double power = 0;
};

/// (X / scale)^power has the gamma distribution of this shape. A power of one gives the gamma itself, and a shape of
/// one the Weibull.
class generalised_gamma {
public:
    /// Throws parameter_error unless all three are positive.
    explicit generalised_gamma(const generalised_gamma_parameters& parameters) : p_{parameters} {
        detail::check_positive("generalised_gamma", "scale", p_.scale);
        detail::check_positive("generalised_gamma", "shape", p_.shape);
        detail::check_positive("generalised_gamma", "power", p_.power);
    }

    [[nodiscard]] const generalised_gamma_parameters& parameters() const { return p_; }
    [[nodiscard]] double cdf(double x) const { return boost::math::gamma_p(p_.shape, gamma_value(x), policy{}); }
    [[nodiscard]] double survival(double x) const { return boost::math::gamma_q(p_.shape, gamma_value(x), policy{}); }

    [[nodiscard]] double pdf(double x) const {
        const double g = gamma_value(x);
        return g == 0 ? 0 : boost::math::gamma_p_derivative(p_.shape, g, policy{}) * p_.power * g / x;
    }

    [[nodiscard]] double quantile(double p) const {
        detail::check_probability("quantile", p);
        return p_.scale * std::pow(boost::math::gamma_p_inv(p_.shape, p, policy{}), 1 / p_.power);
    }

    [[nodiscard]] double upper_quantile(double p) const {
        detail::check_probability("quantile", p);
        return p_.scale * std::pow(boost::math::gamma_q_inv(p_.shape, p, policy{}), 1 / p_.power);
    }

    [[nodiscard]] double mean() const {
        return p_.scale / boost::math::tgamma_delta_ratio(p_.shape, 1 / p_.power, policy{});
    }
    [[nodiscard]] double lower_partial_mean(double x) const {
        return mean() * boost::math::gamma_p(p_.shape + 1 / p_.power, gamma_value(x), policy{});
    }
    [[nodiscard]] double upper_partial_mean(double x) const {
        return mean() * boost::math::gamma_q(p_.shape + 1 / p_.power, gamma_value(x), policy{});
    }

private:
    using policy = detail::math_policy;

    // Boost's incomplete gamma functions do not take infinity, and the tail has underflowed long before the cap.
    [[nodiscard]] double gamma_value(double x) const {
        return x <= 0 ? 0 : std::min(std::pow(x / p_.scale, p_.power), 1e4 + 100 * (p_.shape + 1 / p_.power));
    }

    generalised_gamma_parameters p_;
};

}  // namespace buffered_contours
