#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/distributions/univariate.hpp>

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
    EIGEN_ALWAYS_INLINE explicit weibull(const weibull_parameters& parameters) : p_{parameters} {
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

    [[nodiscard]] double lower_partial_mean(double x) const;
    [[nodiscard]] double upper_partial_mean(double x) const;

    [[nodiscard]] detail::univariate_tail tail_at(double x, detail::tail_request request) const;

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

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/distributions/impl/gamma_forms.ipp>
#endif
