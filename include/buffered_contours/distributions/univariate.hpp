#pragma once

#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/core/standard_normal.hpp>

#include <concepts>

namespace buffered_contours {

/// One variable's distribution. `quantile(p)` has probability p below it and `upper_quantile(p)` has p above it:
/// with both, neither tail loses digits.
template <class U>
concept Univariate = std::copy_constructible<U> && requires(const U& variable, double probability) {
    { variable.quantile(probability) } -> std::convertible_to<double>;
    { variable.upper_quantile(probability) } -> std::convertible_to<double>;
};

/// A continuous Univariate whose tails have closed forms, as quadrature needs of the last variable. The partial means
/// are E[X; X <= x] and E[X; X > x]. Every member takes any x, also outside the support.
template <class U>
concept IntegrableUnivariate = Univariate<U> && requires(const U& variable, double x) {
    { variable.pdf(x) } -> std::convertible_to<double>;
    { variable.cdf(x) } -> std::convertible_to<double>;
    { variable.survival(x) } -> std::convertible_to<double>;
    { variable.mean() } -> std::convertible_to<double>;
    { variable.lower_partial_mean(x) } -> std::convertible_to<double>;
    { variable.upper_partial_mean(x) } -> std::convertible_to<double>;
};

/// The value whose normal score is `z`, through the smaller tail. A member `from_normal` is used if there is one.
template <Univariate U>
double from_normal(const U& variable, double z) {
    if constexpr (requires { variable.from_normal(z); }) {
        return variable.from_normal(z);
    } else {
        return z < 0 ? variable.quantile(standard_normal::cdf(z))
                     : variable.upper_quantile(standard_normal::survival(z));
    }
}

/// The normal score of `x`, through the smaller tail. Infinite outside the support.
template <IntegrableUnivariate U>
double to_normal(const U& variable, double x) {
    const double below = variable.cdf(x);
    return below < 0.5 ? standard_normal::quantile(below) : standard_normal::upper_quantile(variable.survival(x));
}

/// One random value, from one number of the stream.
template <Univariate U>
double draw(const U& variable, random_stream& random) {
    const double below = random.uniform();
    return below < 0.5 ? variable.quantile(below) : variable.upper_quantile(1 - below);
}

namespace detail {

/// One side of a distribution, cut at a point.
struct univariate_tail {
    double probability = 0;
    double density = 0;
    double partial_mean = 0;
};

struct tail_request {
    bool upper;
    bool with_mean;
    /// Of the whole distribution, which the caller has worked out once.
    double mean;
};

/// A family can share work between the three through a member `tail_at`: this is quadrature's inner loop.
template <IntegrableUnivariate U>
univariate_tail tail_at(const U& variable, double x, tail_request request) {
    if constexpr (requires { variable.tail_at(x, request); }) {
        return variable.tail_at(x, request);
    } else {
        univariate_tail tail{request.upper ? variable.survival(x) : variable.cdf(x), variable.pdf(x), 0};
        if (request.with_mean) {
            tail.partial_mean = request.upper ? variable.upper_partial_mean(x) : variable.lower_partial_mean(x);
        }
        return tail;
    }
}

}  // namespace detail
}  // namespace buffered_contours
