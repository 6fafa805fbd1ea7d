#pragma once

#include <buffered_contours/fitting/dependence.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE const coefficient& dependence_function::at(std::string_view wanted) const {
    const auto found = std::ranges::find(coefficients, wanted, &coefficient::name);
    if (found != coefficients.end()) return *found;
    throw std::invalid_argument{detail::text("there is no coefficient \"", wanted, "\" in ", formula)};
}

BUFFERED_CONTOURS_INLINE dependence_function dependence_function::bounding(std::string_view wanted, double lower,
                                                                           double upper) const {
    if (!(lower <= upper)) detail::reject("dependence_function", "the lower bound", lower, "at most the upper one");
    dependence_function copy = *this;
    coefficient& own = copy.coefficients[detail::to_size(&at(wanted) - coefficients.data())];
    own = {own.name, std::clamp(own.value, lower, upper), lower, upper};
    return copy;
}

BUFFERED_CONTOURS_INLINE std::string dependence_function::written(std::string_view variable, int precision) const {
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

namespace detail {

/// The a, b and further coefficients of y = a + b u, with u = shape(x), by least squares:
///     b = sum (u - mean u) y / sum (u - mean u)^2,   a = mean y - b mean u
inline std::vector<double> line_start(std::span<const double> x, std::span<const double> y,
                                      const std::function<double(double)>& shape, const std::vector<double>& further) {
    const Eigen::ArrayXd u = Eigen::Map<const Eigen::ArrayXd>{x.data(), std::ssize(x)}.unaryExpr(shape);
    // A copy, since the order of a sum would depend on how y happens to be aligned.
    const Eigen::ArrayXd v = Eigen::Map<const Eigen::ArrayXd>{y.data(), std::ssize(y)};
    const double slope = ((u - u.mean()) * v).sum() / (u - u.mean()).square().sum();
    std::vector<double> start{v.mean() - slope * u.mean(), slope};
    start.insert(start.end(), further.begin(), further.end());
    return start;
}

/// Starts for a + b * shape(x, c), or its logarithm: a level line, and the best line for each c in `trials`. A rate is
/// in units of one over the extent of x. The trials are of a gentle curve and a sharp one.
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

/// Greatest c in a + b x^c. A higher power grows very fast beyond the record.
inline constexpr double greatest_dependence_exponent = 3;

inline double power_of(double x, double c) { return std::pow(x, c); }

/// a + b x, with the product rounded before the sum. A fused multiply-add would differ in the last bit from the same
/// formula in a model file.
inline double affine(double a, double b, double x) {
    const volatile double product = b * x;
    return a + product;
}

}  // namespace detail

namespace dependence {

BUFFERED_CONTOURS_INLINE dependence_function constant() {
    return {"a",
            {{"a", 1}},
            [](double, values c) { return c[0]; },
            [](values, values y) { return std::vector<std::vector<double>>{{y[y.size() / 2]}}; }};
}

BUFFERED_CONTOURS_INLINE dependence_function fixed(double value) { return constant().fixing("a", value); }

BUFFERED_CONTOURS_INLINE dependence_function linear() {
    return {"a + b * x",
            {{"a", 1}, {"b", 0}},
            [](double x, values c) { return detail::affine(c[0], c[1], x); },
            detail::starts_along([](double x, double) { return x; }, {1}, false)};
}

BUFFERED_CONTOURS_INLINE dependence_function power() {
    return {"a + b * x^c",
            {{"a", 1}, {"b", 0}, {"c", 1, detail::least_dependence_exponent, detail::greatest_dependence_exponent}},
            [](double x, values c) { return detail::affine(c[0], c[1], std::pow(x, c[2])); },
            detail::starts_along(detail::power_of, {1, 0.3}, false)};
}

BUFFERED_CONTOURS_INLINE dependence_function exponential() {
    return {"a + b * exp(c * x)",
            {{"a", 1}, {"b", 0}, {"c", -1, -detail::infinity, 0}},
            [](double x, values c) { return detail::affine(c[0], c[1], std::exp(c[2] * x)); },
            detail::starts_along([](double x, double c) { return std::exp(c * x); }, {-2, -8}, true)};
}

BUFFERED_CONTOURS_INLINE dependence_function asymptotic() {
    return {"a + b / (1 + c * x)",
            {{"a", 1}, {"b", 0}, {"c", 1, 0}},
            [](double x, values c) { return c[0] + c[1] / detail::affine(1, c[2], x); },
            detail::starts_along([](double x, double c) { return 1 / (1 + c * x); }, {2, 10}, true)};
}

BUFFERED_CONTOURS_INLINE dependence_function log_root() {
    return {"ln(a + b * sqrt(x / 9.81))",
            {{"a", 1, 0}, {"b", 1, 0}},
            [](double x, values c) { return std::log(detail::affine(c[0], c[1], std::sqrt(x / gravity))); },
            detail::starts_along([](double x, double) { return std::sqrt(x / gravity); }, {1}, false, true)};
}

BUFFERED_CONTOURS_INLINE dependence_function log_power() {
    return {
        "ln(a + b * x^c)",
        {{"a", 1, 0}, {"b", 1, 0}, {"c", 0.5, detail::least_dependence_exponent, detail::greatest_dependence_exponent}},
        [](double x, values c) { return std::log(detail::affine(c[0], c[1], std::pow(x, c[2]))); },
        detail::starts_along(detail::power_of, {1, 0.4}, false, true)};
}

BUFFERED_CONTOURS_INLINE dependence_function logistic() {
    const auto starts = [](values x, values y) {
        // The starts are a step about as wide as the range of x, centred early or late in that range.
        constexpr double rate = -8;
        constexpr double early = 0.3;
        constexpr double late = 0.6;
        const double range = x.back() - x.front();
        std::vector<std::vector<double>> found{{y[y.size() / 2], 0, rate / range, x[x.size() / 2]}};
        for (const double middle : {x.front() + early * range, x.front() + late * range}) {
            const auto step = [&](double at) { return 1 / (1 + std::exp(rate / range * (at - middle))); };
            found.push_back(detail::line_start(x, y, step, {rate / range, middle}));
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
