#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/standard_normal.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <vector>

namespace buffered_contours::detail {

/// The steps 1 / g^j, where g^(n+1) = g + 1. Their multiples, less the whole parts, fill a cube evenly.
/// Unlike Sobol points, any one of them takes one multiplication to find, and any number of them is balanced.
inline std::vector<double> even_steps(std::size_t dimension) {
    // Each at least halves the error of g.
    constexpr int iterations = 24;
    double root = 2;
    for (int k = 0; k < iterations; ++k) root = std::pow(1 + root, 1 / static_cast<double>(dimension + 1));
    std::vector<double> steps(dimension);
    for (std::size_t k = 0; k < dimension; ++k) steps[k] = (k == 0 ? 1 : steps[k - 1]) / root;
    return steps;
}

/// Evenly spread unit vectors, from multiples of those steps.
class ray_sequence {
public:
    explicit ray_sequence(std::size_t dimension) : steps_{even_steps(dimension)} {}

    [[nodiscard]] std::vector<double> operator[](std::size_t number) const {
        std::vector<double> ray = steps_;
        for (double& each : ray)
            each = standard_normal::quantile(
                std::max(epsilon, std::fmod(0.5 + each * static_cast<double>(number + 1), 1.0)));
        const double length = std::sqrt(std::inner_product(ray.begin(), ray.end(), ray.begin(), 0.0));
        for (double& each : ray) each /= length;
        return ray;
    }

private:
    std::vector<double> steps_;
};

/// P(chi^2_n > r^2), by Q_(n+2) = Q_n + (r^2 / 2)^(n/2) exp(-r^2 / 2) / Gamma(n/2 + 1), from Q_0 = 0 or Q_1 = 2
/// Phi(-r). Boost's incomplete gamma function would be a tenth of the code of every program that uses quadrature.
inline double probability_beyond_radius(double radius, std::size_t dimension) {
    const bool is_odd = dimension % 2 == 1;
    double sum = is_odd ? 2 * standard_normal::survival(radius) : 0;
    double term = is_odd ? 2 * radius * standard_normal::pdf(radius) : std::exp(-radius * radius / 2);
    for (std::size_t n = dimension % 2; n < dimension; n += 2) {
        sum += term;
        term *= radius * radius / static_cast<double>(n + 2);
    }
    return sum;
}

/// The probability beyond the first invalid point of each ray, as a mean over evenly spread rays u:
///     P = mean of P(chi^2_n > r(u)^2).
/// `distance` gives r(u), or infinity.
inline double probability_by_rays(const std::function<double(const std::vector<double>&)>& distance,
                                  std::size_t dimension) {
    // They give an error of about 1% in three variables.
    constexpr std::size_t rays = 32'768;
    const ray_sequence spread{dimension};
    double sum = 0;
    for (std::size_t k = 0; k < rays; ++k) {
        const double radius = distance(spread[k]);
        if (std::isfinite(radius)) sum += probability_beyond_radius(radius, dimension);
    }
    return sum / rays;
}

}  // namespace buffered_contours::detail
