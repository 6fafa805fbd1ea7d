#pragma once

#include <buffered_contours/distributions/univariate.hpp>

#include <algorithm>

namespace buffered_contours {

struct uniform_parameters {
    double lower = 0;
    double upper = 0;
};

class uniform {
public:
    /// Throws parameter_error unless both ends are finite and in order.
    explicit uniform(const uniform_parameters& parameters) : p_{parameters} {
        detail::check_finite("uniform", "lower", p_.lower);
        detail::check_finite("uniform", "upper", p_.upper);
        if (!(p_.upper > p_.lower))
            throw parameter_error{"uniform", "upper", p_.upper, detail::text("above lower, ", p_.lower)};
    }

    [[nodiscard]] const uniform_parameters& parameters() const { return p_; }
    [[nodiscard]] double pdf(double x) const { return x == inside(x) ? 1 / width() : 0; }
    [[nodiscard]] double cdf(double x) const { return (inside(x) - p_.lower) / width(); }
    [[nodiscard]] double survival(double x) const { return (p_.upper - inside(x)) / width(); }

    [[nodiscard]] double quantile(double p) const {
        detail::check_probability("quantile", p);
        return p_.lower + p * width();
    }

    [[nodiscard]] double upper_quantile(double p) const {
        detail::check_probability("quantile", p);
        return p_.upper - p * width();
    }

    [[nodiscard]] double mean() const { return (p_.lower + p_.upper) / 2; }
    [[nodiscard]] double lower_partial_mean(double x) const { return cdf(x) * (p_.lower + inside(x)) / 2; }
    [[nodiscard]] double upper_partial_mean(double x) const { return survival(x) * (p_.upper + inside(x)) / 2; }

private:
    [[nodiscard]] double width() const { return p_.upper - p_.lower; }
    [[nodiscard]] double inside(double x) const { return std::clamp(x, p_.lower, p_.upper); }

    uniform_parameters p_;
};

}  // namespace buffered_contours
