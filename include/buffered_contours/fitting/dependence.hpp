#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/gravity.hpp>

#include <algorithm>
#include <array>
#include <functional>
#include <span>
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
    [[nodiscard]] const coefficient& at(std::string_view wanted) const {
        const auto found = std::ranges::find(coefficients, wanted, &coefficient::name);
        if (found != coefficients.end()) return *found;
        throw std::invalid_argument{detail::text("there is no coefficient \"", wanted, "\" in ", formula)};
    }

    [[nodiscard]] dependence_function bounding(std::string_view wanted, double lower, double upper) const {
        if (!(lower <= upper)) detail::reject("dependence_function", "the lower bound", lower, "at most the upper one");
        dependence_function copy = *this;
        coefficient& own = copy.coefficients[detail::to_size(&at(wanted) - coefficients.data())];
        own = {own.name, std::clamp(own.value, lower, upper), lower, upper};
        return copy;
    }

    [[nodiscard]] dependence_function fixing(std::string_view wanted, double value) const {
        detail::check_finite("dependence_function", "a fixed value", value);
        return bounding(wanted, value, value);
    }

    /// The formula with its coefficients' values, to so many digits or else exactly, and with this name for x.
    [[nodiscard]] std::string written(std::string_view variable, int precision = 0) const {
        const auto is_name_part = [](char each) {
            return (each >= 'a' && each <= 'z') || (each >= 'A' && each <= 'Z') || (each >= '0' && each <= '9') ||
                   each == '_';
        };
        std::string result;
        for (auto next = formula.begin(); next != formula.end();) {
            const std::string word{next, std::max(next + 1, std::find_if_not(next, formula.end(), is_name_part))};
            next += std::ssize(word);
            const auto found = std::ranges::find(coefficients, word, &coefficient::name);
            if (found == coefficients.end()) {
                result += word == "x" ? variable : word;
                continue;
            }
            const double value = found->value;
            const std::string size = precision > 0 ? detail::text(detail::digits{std::abs(value), precision})
                                                   : detail::exact_text(std::abs(value));
            if (value < 0 && result.ends_with("+ ")) {
                result.replace(result.size() - 2, 2, "- " + size);
            } else {
                const bool stands_clear =
                    (result.empty() || result.back() == '(') && (next == formula.end() || *next == ' ');
                result += value >= 0 ? size : (stands_clear ? "-" + size : "(-" + size + ")");
            }
        }
        return result;
    }
};

namespace detail {

/// The a, b and further coefficients of y = a + b * shape(x), by least squares.
inline std::vector<double> line_start(std::span<const double> x, std::span<const double> y,
                                      const std::function<double(double)>& shape, const std::vector<double>& further) {
    const Eigen::ArrayXd u = Eigen::Map<const Eigen::ArrayXd>{x.data(), std::ssize(x)}.unaryExpr(shape);
    const Eigen::Map<const Eigen::ArrayXd> v{y.data(), std::ssize(y)};
    const double slope = ((u - u.mean()) * v).sum() / (u - u.mean()).square().sum();
    std::vector<double> start{v.mean() - slope * u.mean(), slope};
    start.insert(start.end(), further.begin(), further.end());
    return start;
}

/// Starts for a + b * shape(x, c), or its logarithm: a level line, and the best line for each c.
inline auto starts_along(double (*shape)(double, double), std::vector<double> trials, bool is_rate,
                         bool is_logarithm = false) {
    return [=](std::span<const double> x, std::span<const double> estimates) {
        std::vector<double> y{estimates.begin(), estimates.end()};
        for (double& each : y) each = is_logarithm ? std::exp(each) : each;
        const double unit = is_rate ? 1 / std::max(x.back() - x.front(), std::abs(x.back())) : 1;
        std::vector<std::vector<double>> starts{{y[y.size() / 2], 0, trials.front() * unit}};
        for (const double each : trials)
            starts.push_back(line_start(x, y, [&](double at) { return shape(at, each * unit); }, {each * unit}));
        return starts;
    };
}

inline double power_of(double x, double c) { return std::pow(x, c); }

}  // namespace detail

/// The usual forms. Their coefficients are a, b, c and d.
namespace dependence {

using values = dependence_function::values;

inline dependence_function constant() {
    return {"a",
            {{"a", 1}},
            [](double, values c) { return c[0]; },
            [](values, values y) { return std::vector<std::vector<double>>{{y[y.size() / 2]}}; }};
}

inline dependence_function fixed(double value) { return constant().fixing("a", value); }

inline dependence_function linear() {
    return {"a + b * x",
            {{"a", 1}, {"b", 0}},
            [](double x, values c) { return c[0] + c[1] * x; },
            detail::starts_along([](double x, double) { return x; }, {1}, false)};
}

inline dependence_function power() {
    return {"a + b * x^c",
            {{"a", 1}, {"b", 0}, {"c", 1, 0.02, 3}},
            [](double x, values c) { return c[0] + c[1] * std::pow(x, c[2]); },
            detail::starts_along(detail::power_of, {1, 0.3}, false)};
}

/// It levels off at a.
inline dependence_function exponential() {
    return {"a + b * exp(c * x)",
            {{"a", 1}, {"b", 0}, {"c", -1, -detail::infinity, 0}},
            [](double x, values c) { return c[0] + c[1] * std::exp(c[2] * x); },
            detail::starts_along([](double x, double c) { return std::exp(c * x); }, {-2, -8}, true)};
}

/// It levels off at a, more slowly.
inline dependence_function asymptotic() {
    return {"a + b / (1 + c * x)",
            {{"a", 1}, {"b", 0}, {"c", 1, 0}},
            [](double x, values c) { return c[0] + c[1] / (1 + c[2] * x); },
            detail::starts_along([](double x, double c) { return 1 / (1 + c * x); }, {2, 10}, true)};
}

/// For the logarithm of a period that grows with the root of the height, as at a constant steepness.
inline dependence_function log_root() {
    return {"ln(a + b * sqrt(x / 9.81))",
            {{"a", 1, 0}, {"b", 1, 0}},
            [](double x, values c) { return std::log(c[0] + c[1] * std::sqrt(x / gravity)); },
            detail::starts_along([](double x, double) { return std::sqrt(x / gravity); }, {1}, false, true)};
}

inline dependence_function log_power() {
    return {"ln(a + b * x^c)",
            {{"a", 1, 0}, {"b", 1, 0}, {"c", 0.5, 0.02, 3}},
            [](double x, values c) { return std::log(c[0] + c[1] * std::pow(x, c[2])); },
            detail::starts_along(detail::power_of, {1, 0.4}, false, true)};
}

/// A step from a to a + b around x = d.
inline dependence_function logistic() {
    const auto starts = [](values x, values y) {
        const double range = x.back() - x.front();
        std::vector<std::vector<double>> found{{y[y.size() / 2], 0, -8 / range, x[x.size() / 2]}};
        for (const double middle : {x.front() + 0.3 * range, x.front() + 0.6 * range}) {
            const auto step = [&](double at) { return 1 / (1 + std::exp(-8 / range * (at - middle))); };
            found.push_back(detail::line_start(x, y, step, {-8 / range, middle}));
        }
        return found;
    };
    return {"a + b / (1 + exp(c * (x - d)))",
            {{"a", 1}, {"b", 0}, {"c", -1, -detail::infinity, 0}, {"d", 1, 0}},
            [](double x, values c) { return c[0] + c[1] / (1 + std::exp(c[2] * (x - c[3]))); },
            starts};
}

}  // namespace dependence
}  // namespace buffered_contours
