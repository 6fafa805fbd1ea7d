#pragma once

#include <buffered_contours/distributions/univariate.hpp>

#include <cmath>

namespace buffered_contours {

struct normal_parameters {
    double mean = 0;
    double sd = 0;
};

/// With z = (x - mean) / sd, P(X > x) = Phi(-z) and E[X; X > x] = mean Phi(-z) + sd phi(z).
class normal {
public:
    /// Throws parameter_error unless the mean is finite and the standard deviation positive.
    explicit normal(const normal_parameters& parameters) : p_{parameters} {
        detail::check_finite("normal", "mean", p_.mean);
        detail::check_positive("normal", "sd", p_.sd);
    }

    [[nodiscard]] const normal_parameters& parameters() const { return p_; }
    [[nodiscard]] double pdf(double x) const { return standard_normal::pdf(score(x)) / p_.sd; }
    [[nodiscard]] double cdf(double x) const { return standard_normal::cdf(score(x)); }
    [[nodiscard]] double survival(double x) const { return standard_normal::survival(score(x)); }
    [[nodiscard]] double quantile(double p) const { return from_normal(standard_normal::quantile(p)); }
    [[nodiscard]] double upper_quantile(double p) const { return from_normal(standard_normal::upper_quantile(p)); }
    [[nodiscard]] double from_normal(double z) const { return p_.mean + p_.sd * z; }
    [[nodiscard]] double mean() const { return p_.mean; }

    [[nodiscard]] double lower_partial_mean(double x) const {
        return p_.mean * cdf(x) - p_.sd * standard_normal::pdf(score(x));
    }
    [[nodiscard]] double upper_partial_mean(double x) const {
        return p_.mean * survival(x) + p_.sd * standard_normal::pdf(score(x));
    }

private:
    [[nodiscard]] double score(double x) const { return (x - p_.mean) / p_.sd; }

    normal_parameters p_;
};

/// The mean and the standard deviation of the logarithm.
struct lognormal_parameters {
    double mu = 0;
    double sigma = 0;
};

/// The mean and the standard deviation of the variable itself.
struct lognormal_moments {
    double mean = 0;
    double sd = 0;
};

/// ln X is normal. With z = (ln x - mu) / sigma, P(X > x) = Phi(-z) and E[X; X > x] = E[X] Phi(sigma - z).
class lognormal {
public:
    /// Throws parameter_error unless mu is finite and sigma positive.
    EIGEN_ALWAYS_INLINE explicit lognormal(const lognormal_parameters& parameters) : p_{parameters} {
        detail::check_finite("lognormal", "mu", p_.mu);
        detail::check_positive("lognormal", "sigma", p_.sigma);
    }

    /// Throws parameter_error unless both are positive.
    static lognormal from_moments(const lognormal_moments& moments) {
        detail::check_positive("lognormal", "mean", moments.mean);
        detail::check_positive("lognormal", "sd", moments.sd);
        // From mean = exp(mu + sigma^2 / 2) and (sd / mean)^2 = exp(sigma^2) - 1.
        const double variance = std::log1p(moments.sd / moments.mean * moments.sd / moments.mean);
        return lognormal{{.mu = std::log(moments.mean) - variance / 2, .sigma = std::sqrt(variance)}};
    }

    [[nodiscard]] const lognormal_parameters& parameters() const { return p_; }
    [[nodiscard]] double pdf(double x) const { return x <= 0 ? 0 : standard_normal::pdf(score(x)) / p_.sigma / x; }
    [[nodiscard]] double cdf(double x) const { return standard_normal::cdf(score(x)); }
    [[nodiscard]] double survival(double x) const { return standard_normal::survival(score(x)); }
    [[nodiscard]] double quantile(double p) const { return from_normal(standard_normal::quantile(p)); }
    [[nodiscard]] double upper_quantile(double p) const { return from_normal(standard_normal::upper_quantile(p)); }
    [[nodiscard]] double from_normal(double z) const { return std::exp(p_.mu + p_.sigma * z); }
    [[nodiscard]] double mean() const { return std::exp(p_.mu + 0.5 * p_.sigma * p_.sigma); }
    [[nodiscard]] double lower_partial_mean(double x) const {
        return mean() * standard_normal::cdf(score(x) - p_.sigma);
    }
    [[nodiscard]] double upper_partial_mean(double x) const {
        return mean() * standard_normal::cdf(p_.sigma - score(x));
    }

    [[nodiscard]] detail::univariate_tail tail_at(double x, detail::tail_request request) const {
        const double z = score(x);
        const double side = request.upper ? 1 : -1;
        return {standard_normal::survival(side * z), x <= 0 ? 0 : standard_normal::pdf(z) / p_.sigma / x,
                request.with_mean ? request.mean * standard_normal::survival(side * (z - p_.sigma)) : 0};
    }

private:
    [[nodiscard]] double score(double x) const { return x <= 0 ? -detail::infinity : (std::log(x) - p_.mu) / p_.sigma; }

    lognormal_parameters p_;
};

}  // namespace buffered_contours
