#pragma once

#include <buffered_contours/contours/steepness.hpp>
#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/detail/config.hpp>

#include <array>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace buffered_contours {

struct coefficient {
    std::string name{};
    /// Where a fit starts, and afterwards what it found.
    double value = 0;
    /// Equal bounds fix it.
    double lower = -detail::infinity;
    double upper = detail::infinity;

    [[nodiscard]] bool is_fixed() const { return lower == upper; }
};

/// How a parameter depends on an earlier variable x. Fill one in for a form of your own.
struct dependence_function {
    static constexpr std::size_t most_coefficients = 8;
    using values = std::span<const double>;

    /// In a model file's syntax, of x and the coefficients' names. It must say what `evaluate` does.
    std::string formula{};
    std::vector<coefficient> coefficients{};
    std::function<double(double x, values coefficients)> evaluate{};
    /// Optional: further sets of coefficients to start from, given the estimates y at x.
    std::function<std::vector<std::vector<double>>(values x, values y)> starts{};

    [[nodiscard]] double operator()(double x) const {
        std::array<double, most_coefficients> own{};
        for (std::size_t k = 0; k < coefficients.size(); ++k) own.at(k) = coefficients[k].value;
        return evaluate(x, values{own}.first(coefficients.size()));
    }

    /// Throws std::invalid_argument, with the names, if there is no such coefficient.
    [[nodiscard]] const coefficient& at(std::string_view wanted) const;

    [[nodiscard]] dependence_function bounding(std::string_view wanted, double lower, double upper) const;

    [[nodiscard]] dependence_function fixing(std::string_view wanted, double value) const {
        detail::check_finite("dependence_function", "a fixed value", value);
        return bounding(wanted, value, value);
    }

    /// The formula with its coefficients' values, to so many digits or else exactly, and with this name for x.
    [[nodiscard]] std::string written(std::string_view variable, int precision = 0) const;
};

namespace detail {

/// Least c in a + b x^c. As c goes to 0, x^c becomes constant and b cannot be told from a. A higher limit excludes the
/// logarithmic growth that a small c imitates.
inline constexpr double least_dependence_exponent = 0.02;

}  // namespace detail

/// The usual forms. Their coefficients are a, b, c and d.
namespace dependence {

using values = dependence_function::values;

dependence_function constant();

dependence_function fixed(double value);

dependence_function linear();

dependence_function power();

/// It levels off at a.
dependence_function exponential();

/// It levels off at a, more slowly.
dependence_function asymptotic();

/// For the logarithm of a period that grows with the root of the height, as at a constant steepness.
dependence_function log_root();

dependence_function log_power();

/// A step from a to a + b around x = d.
dependence_function logistic();

}  // namespace dependence
}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/fitting/impl/dependence.ipp>
#endif
