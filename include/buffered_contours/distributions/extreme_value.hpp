#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/distributions/generalised_pareto.hpp>

#include <cmath>

namespace buffered_contours {

/// The shape is xi: a positive one gives a long upper tail, and a negative one an upper bound. SciPy's c is minus it.
struct generalised_extreme_value_parameters {
    double scale = 0;
    double shape = 0;
    double location = 0;
};

/// P(X <= x) = exp(-(1 + shape (x - location) / scale)^(-1 / shape)). The mean is infinite from a shape of one.
class generalised_extreme_value {
public:
    /// Throws parameter_error unless the scale is positive and the others are finite.
    explicit generalised_extreme_value(const generalised_extreme_value_parameters& parameters)
        : generalised_extreme_value{parameters, "generalised_extreme_value"} {}

    [[nodiscard]] const generalised_extreme_value_parameters& parameters() const { return p_; }
    [[nodiscard]] double cdf(double x) const { return std::exp(-rate(x)); }
    [[nodiscard]] double survival(double x) const { return -std::expm1(-rate(x)); }

    [[nodiscard]] double pdf(double x) const {
        const double t = rate(x);
        return t == 0 || std::isinf(t) ? 0 : std::exp((1 + p_.shape) * std::log(t) - t) / p_.scale;
    }

    [[nodiscard]] double quantile(double p) const {
        detail::check_probability("quantile", p);
        return at_rate(std::abs(std::log(p)));
    }

    [[nodiscard]] double upper_quantile(double p) const {
        detail::check_probability("quantile", p);
        return at_rate(-std::log1p(-p));
    }

    [[nodiscard]] double mean() const;

    [[nodiscard]] double lower_partial_mean(double x) const {
        return survival(x) == 0 ? mean() : detail::integrated_partial_mean(*this, x, -1);
    }

    /// The closed form cancels near a shape of zero, where the integral converges quickly.
    [[nodiscard]] double upper_partial_mean(double x) const;

protected:
    generalised_extreme_value(const generalised_extreme_value_parameters& parameters, const char* family)
        : p_{parameters} {
        detail::check_positive(family, "scale", p_.scale);
        detail::check_finite(family, "shape", p_.shape);
        detail::check_finite(family, "location", p_.location);
    }

private:
    /// The expected number of events above x, -log P(X <= x).
    [[nodiscard]] double rate(double x) const {
        return std::exp(-detail::shaped_log((x - p_.location) / p_.scale, p_.shape));
    }
    [[nodiscard]] double at_rate(double t) const {
        return p_.location + p_.scale * detail::shaped_exp(-std::log(t), p_.shape);
    }

    generalised_extreme_value_parameters p_;
};

struct gumbel_parameters {
    double scale = 0;
    double location = 0;
};

/// Of maxima: P(X <= x) = exp(-exp(-(x - location) / scale)).
class gumbel : public generalised_extreme_value {
public:
    /// Throws parameter_error unless the scale is positive and the location finite.
    explicit gumbel(const gumbel_parameters& parameters)
        : generalised_extreme_value{{.scale = parameters.scale, .location = parameters.location}, "gumbel"} {}
};

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/distributions/impl/gamma_forms.ipp>
#endif
