#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/distributions/univariate.hpp>

#include <algorithm>
#include <cmath>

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
    [[nodiscard]] double cdf(double x) const;
    [[nodiscard]] double survival(double x) const;

    [[nodiscard]] double pdf(double x) const;

    [[nodiscard]] double quantile(double p) const;

    [[nodiscard]] double upper_quantile(double p) const;

    [[nodiscard]] double mean() const;
    [[nodiscard]] double lower_partial_mean(double x) const;
    [[nodiscard]] double upper_partial_mean(double x) const;

private:
    // Boost's incomplete gamma functions do not take infinity, and the tail has underflowed long before the cap.
    [[nodiscard]] double gamma_value(double x) const {
        // The cap grows with the mean of the gamma distribution that gives the partial means. The cap only keeps an
        // overflow out of the gamma function, whose tail is zero in doubles long before it.
        constexpr double cap_offset = 1e4;
        constexpr double cap_in_means = 100;
        return x <= 0
                   ? 0
                   : std::min(std::pow(x / p_.scale, p_.power), cap_offset + cap_in_means * (p_.shape + 1 / p_.power));
    }

    generalised_gamma_parameters p_;
};

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/distributions/impl/gamma_forms.ipp>
#endif
