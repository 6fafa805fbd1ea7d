#pragma once

#include <buffered_contours/distributions/univariate.hpp>

#include <boost/math/special_functions/gamma.hpp>

#include <cmath>

namespace buffered_contours {

/// The paper's alpha, beta and gamma.
struct weibull_parameters {
    double scale = 0;
    double shape = 0;
    double location = 0;
};

/// P(X > x) = exp(-((x - location) / scale)^shape).
class weibull {
public:
    /// Throws parameter_error unless scale and shape are positive and the location is finite.
    explicit weibull(const weibull_parameters& parameters) : p_{parameters} {
        detail::check_positive("weibull", "scale", p_.scale);
        detail::check_positive("weibull", "shape", p_.shape);
        detail::check_finite("weibull", "location", p_.location);
    }

    [[nodiscard]] const weibull_parameters& parameters() const { return p_; }
    [[nodiscard]] double cdf(double x) const { return -std::expm1(-hazard(x)); }
    [[nodiscard]] double survival(double x) const { return std::exp(-hazard(x)); }
    [[nodiscard]] double mean() const { return p_.location + p_.scale * std::tgamma(mean_order()); }

    /// Zero at the location itself, whatever the shape.
    [[nodiscard]] double pdf(double x) const {
        const double h = hazard(x);
        return h == 0 || std::isinf(h) ? 0 : p_.shape * h * std::exp(-h) / (x - p_.location);
    }

    [[nodiscard]] double quantile(double p) const {
        detail::check_probability("quantile", p);
        return at_hazard(-std::log1p(-p));
    }
    [[nodiscard]] double upper_quantile(double p) const {
        detail::check_probability("quantile", p);
        return at_hazard(std::abs(std::log(p)));
    }

    [[nodiscard]] double lower_partial_mean(double x) const {
        const double h = hazard(x);
        if (h > beyond_doubles) return mean();
        return p_.location * -std::expm1(-h) +
               p_.scale * boost::math::tgamma_lower(mean_order(), h, detail::math_policy{});
    }
    [[nodiscard]] double upper_partial_mean(double x) const {
        const double h = hazard(x);
        if (h > beyond_doubles) return 0;
        return p_.location * std::exp(-h) + p_.scale * boost::math::tgamma(mean_order(), h, detail::math_policy{});
    }

    [[nodiscard]] detail::univariate_tail tail_at(double x, detail::tail_request request) const {
        const double h = hazard(x);
        if (h == 0 || h > beyond_doubles)
            return (h == 0) == request.upper ? detail::univariate_tail{1, 0, request.mean} : detail::univariate_tail{};
        const double above = std::exp(-h);
        detail::univariate_tail tail{request.upper ? above : -std::expm1(-h), p_.shape * h * above / (x - p_.location),
                                     0};
        if (request.with_mean) {
            const double gamma = request.upper ? boost::math::tgamma(mean_order(), h, detail::math_policy{})
                                               : boost::math::tgamma_lower(mean_order(), h, detail::math_policy{});
            tail.partial_mean = p_.location * tail.probability + p_.scale * gamma;
        }
        return tail;
    }

private:
    static constexpr double beyond_doubles = 2000;  // a hazard at which the upper tail has long underflowed

    /// The cumulative hazard, -log P(X > x).
    [[nodiscard]] double hazard(double x) const {
        return x <= p_.location ? 0 : std::pow((x - p_.location) / p_.scale, p_.shape);
    }
    [[nodiscard]] double at_hazard(double h) const { return p_.location + p_.scale * std::pow(h, 1 / p_.shape); }
    [[nodiscard]] double mean_order() const { return 1 + 1 / p_.shape; }

    weibull_parameters p_;
};

}  // namespace buffered_contours
