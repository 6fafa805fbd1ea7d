#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/detail/math_policy.hpp>
#include <buffered_contours/core/random_stream.hpp>

#include <boost/math/special_functions/legendre.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <numbers>
#include <numeric>
#include <vector>

namespace buffered_contours::detail {

/// With more normal scores, a tail takes up too little of the sphere for one set of rays to serve all directions.
inline constexpr std::size_t most_ray_scores = 4;

/// A unit vector, followed by zeros.
using ray_vector = std::array<double, most_ray_scores>;

/// The rows of a uniformly random orthogonal matrix, by Gram and Schmidt's method on normal vectors.
inline std::vector<ray_vector> random_axes(std::size_t scores, random_stream& random) {
    std::vector<ray_vector> axes(scores);
    for (std::size_t i = 0; i < scores; ++i) {
        ray_vector& own = axes[i];
        std::generate_n(own.begin(), scores, [&] { return random.normal(); });
        for (std::size_t j = 0; j < i; ++j) {
            const double along = std::inner_product(own.begin(), own.end(), axes[j].begin(), 0.0);
            for (std::size_t k = 0; k < scores; ++k) own[k] -= along * axes[j][k];
        }
        const double length = std::sqrt(std::inner_product(own.begin(), own.end(), own.begin(), 0.0));
        for (double& each : own) each /= length;
    }
    return axes;
}

struct weighted_ray {
    ray_vector along{};
    /// Those of a set sum to one.
    double weight = 0;
};

inline std::array<double, 2> on_circle(double radius, double turns) {
    return {radius * std::cos(2 * std::numbers::pi * turns), radius * std::sin(2 * std::numbers::pi * turns)};
}

/// Gauss and Legendre's nodes on [-1, 1], with weights that sum to one: 1 / ((1 - x^2) P'(x)^2).
template <std::same_as<double> Real>
std::vector<std::array<Real, 2>> gauss_nodes(int count) {
    std::vector<std::array<Real, 2>> nodes;
    for (const Real x : boost::math::legendre_p_zeros<Real>(count)) {
        const Real slope = boost::math::legendre_p_prime(count, x, math_policy{});
        nodes.push_back({x, 1 / ((1 - x * x) * slope * slope)});
        if (x > 0) nodes.push_back({-x, nodes.back()[1]});
    }
    return nodes;
}

/// Even angles, each moved a little at random so that no pattern in the model can keep step with them.
inline std::vector<weighted_ray> rays_on_circle(double wanted, random_stream& random) {
    // Of the spacing. More adds noise.
    constexpr double jitter = 0.4;
    const double count = std::ceil(wanted);
    std::vector<weighted_ray> rays(static_cast<std::size_t>(count));
    for (std::size_t k = 0; k < rays.size(); ++k) {
        const auto [x, y] = on_circle(1, (static_cast<double>(k) + jitter * random.uniform()) / count);
        rays[k] = {{x, y}, 1 / count};
    }
    return rays;
}

/// A product rule, which converges exponentially on a smooth tail. In three dimensions the height h is uniform on
/// [-1, 1], and the rest is a circle of radius sqrt(1 - h^2). In four, a uniform h gives two circles, of radii
/// sqrt((1 - h) / 2) and sqrt((1 + h) / 2). The heights are Gauss's nodes, and each circle has even angles in
/// proportion to its length. The constants were tuned on normal tails at Pe from 5e-6 to 1e-12.
template <std::same_as<double> Real>
std::vector<weighted_ray> rays_on_sphere(std::size_t scores, Real wanted, random_stream& random) {
    const double heights = std::max(3.0, std::round(scores == 3 ? std::sqrt(wanted / 1.35) : std::cbrt(wanted / 6.2)));
    const auto angles = [&](double radius) {
        return static_cast<int>(std::ceil((scores == 3 ? 1.75 : 3.5) * heights * radius)) + 2;
    };
    std::vector<weighted_ray> rays;
    for (const auto& [h, weight] : gauss_nodes<Real>(static_cast<int>(heights))) {
        const double radius = std::sqrt(scores == 3 ? 1 - h * h : (1 - h) / 2);
        const double other_radius = std::sqrt((1 + h) / 2);
        const int count = angles(radius);
        // Rows of the second circle are staggered, which lets them stand closer by sqrt(3) / 2.
        const int rows =
            scores == 3 ? 1 : 2 * static_cast<int>(std::ceil(std::numbers::sqrt3 / 4 * angles(other_radius)));
        const std::array start{random.uniform(), random.uniform()};
        for (int k = 0; k < count * rows; ++k) {
            const int row = k / count;
            const auto [x, y] = on_circle(radius, start[0] + (k + row % 2 * 0.5) / count);
            const auto [z, w] = scores == 3 ? std::array{h, 0.0} : on_circle(other_radius, start[1] + 1.0 * row / rows);
            rays.push_back({{x, y, z, w}, weight / (count * rows)});
        }
    }
    return rays;
}

/// About so many rays that integrate over the sphere. They are turned at random, so the integral has no bias.
template <std::same_as<double> Real>
std::vector<weighted_ray> ray_set(std::size_t scores, Real wanted, random_stream& random) {
    if (scores == 1) return {{{1}, 0.5}, {{-1}, 0.5}};
    const std::vector<ray_vector> axes = random_axes(scores, random);
    std::vector<weighted_ray> rays =
        scores == 2 ? rays_on_circle(wanted, random) : rays_on_sphere(scores, wanted, random);
    for (weighted_ray& each : rays) {
        const ray_vector own = each.along;
        for (std::size_t j = 0; j < scores; ++j)
            each.along[j] = std::inner_product(own.begin(), own.end(), axes[j].begin(), 0.0);
    }
    return rays;
}

}  // namespace buffered_contours::detail
