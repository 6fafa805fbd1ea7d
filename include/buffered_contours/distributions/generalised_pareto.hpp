#pragma once

#include <buffered_contours/distributions/detail/partial_mean.hpp>

#include <algorithm>
#include <cmath>

namespace buffered_contours {
namespace detail {

/// (exp(shape * x) - 1) / shape, which is x at shape 0.
inline double shaped_exp(double x, double shape) { return shape == 0 ? x : std::expm1(shape * x) / shape; }

/// Its inverse, infinite beyond the end of the range.
inline double shaped_log(double y, double shape) {
    return shape == 0 ? y : std::log1p(std::max(shape * y, -1.0)) / shape;
}

}  // namespace detail

/// The shape is xi: a positive one gives a long tail, and a negative one an upper bound.
struct generalised_pareto_parameters {
    double scale = 0;
    double shape = 0;
    double location = 0;
};

/// P(X > x) = (1 + shape (x - location) / scale)^(-1 / shape). The mean is infinite from a shape of one.
class generalised_pareto {
public:
    /// Throws parameter_error unless the scale is positive and the others are finite.
    explicit generalised_pareto(const generalised_pareto_parameters& parameters) : p_{parameters} {
        detail::check_positive("generalised_pareto", "scale", p_.scale);
        detail::check_finite("generalised_pareto", "shape", p_.shape);
        detail::check_finite("generalised_pareto", "location", p_.location);
    }

    [[nodiscard]] const generalised_pareto_parameters& parameters() const { return p_; }
    [[nodiscard]] double cdf(double x) const { return -std::expm1(-hazard(x)); }
    [[nodiscard]] double survival(double x) const { return std::exp(-hazard(x)); }

    [[nodiscard]] double pdf(double x) const {
        const double h = hazard(x);
        return x < p_.location || std::isinf(h) ? 0 : std::exp(-h * (1 + p_.shape)) / p_.scale;
    }

    [[nodiscard]] double quantile(double p) const {
        detail::check_probability("quantile", p);
        return p_.location + p_.scale * detail::shaped_exp(-std::log1p(-p), p_.shape);
    }

    [[nodiscard]] double upper_quantile(double p) const {
        detail::check_probability("quantile", p);
        return p_.location + p_.scale * detail::shaped_exp(-std::log(p), p_.shape);
    }

    [[nodiscard]] double mean() const { return upper_partial_mean(p_.location); }

    /// P(X > x) (location + (y + scale) / (1 - shape)), where y is the excess of x over the location.
    [[nodiscard]] double upper_partial_mean(double x) const {
        const double above = survival(x);
        if (above == 0) return 0;
        const double excess = std::max(x - p_.location, 0.0);
        return p_.shape >= 1 ? detail::infinity : above * (p_.location + (excess + p_.scale) / (1 - p_.shape));
    }

    /// The difference of the closed forms cancels in the lower tail, and near an infinite mean.
    [[nodiscard]] double lower_partial_mean(double x) const {
        // Widening either limit saves integrals and loses digits.
        constexpr double smallest_closed_form_cdf = 0.01;
        constexpr double largest_closed_form_shape = 0.9;
        return cdf(x) > smallest_closed_form_cdf && p_.shape < largest_closed_form_shape
                   ? mean() - upper_partial_mean(x)
                   : detail::integrated_partial_mean(*this, x, -1);
    }

private:
    [[nodiscard]] double hazard(double x) const {
        return x <= p_.location ? 0 : detail::shaped_log((x - p_.location) / p_.scale, p_.shape);
    }

    generalised_pareto_parameters p_;
};

}  // namespace buffered_contours
