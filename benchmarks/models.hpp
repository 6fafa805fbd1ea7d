#pragma once

#include <buffered_contours/contour.hpp>
#include <buffered_contours/models/north_west_australia.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

// The suite's models, beside the two North West Australia sites.
namespace benchmarks {

namespace bc = buffered_contours;

inline bc::models::height_and_period north_atlantic() {
    return bc::models::height_and_period{bc::weibull{{.scale = 2.776, .shape = 1.471, .location = 0.8888}},
                                         {0.1, 1.489, 0.1901, 0.04, 0.1748, -0.2243}};
}

/// A made-up site at which sigma is 0.9 in calm seas.
inline bc::models::height_and_period wide_period() {
    return bc::models::height_and_period{bc::weibull{{.scale = 1.3, .shape = 1.25, .location = 0.1}},
                                         {1.1, 0.7, 0.45, 0.06, 0.88, -0.45}};
}

inline auto two_seasons() {
    return bc::mixture{bc::weighted{0.4, bc::models::north_west_australia_wind_sea()},
                       bc::weighted{0.6, bc::models::north_west_australia_swell()}};
}

/// The wind sea's Hs, and then an exponentiated Weibull with about the median and the spread of its period.
inline auto exponentiated_period() {
    return bc::hierarchical{
        bc::models::north_west_australia_wind_sea().conditional<0>({}), [](double hs) {
            return bc::exponentiated_weibull::from_median(
                {std::exp(1.798 * std::pow(hs, 0.134)), 0.55 / (0.042 + 0.224 * std::exp(-0.5 * hs)), 5});
        }};
}

inline auto waves_and_wind() {
    return bc::hierarchical{
        north_atlantic().conditional<0>({}), bc::models::lognormal_period{0.1, 1.489, 0.1901, 0.04, 0.1748, -0.2243},
        [](double hs) { return bc::weibull{{.scale = 1.8 + 3.6 * std::pow(hs, 0.75), .shape = 2 + 0.6 * hs}}; }};
}

/// As in examples/models/norway5.toml.
inline auto norway5() {
    return bc::hierarchical{
        bc::weibull{{.scale = 9.409, .shape = 2.029}},
        [](double u) {
            return bc::weibull{
                {.scale = 1.816 + 0.024 * std::pow(u, 1.787), .shape = 2.136 + 0.013 * std::pow(u, 1.709)}};
        },
        [](double u, double hs) {
            const double mean = std::max(
                0.5, (8 + 1.938 * std::pow(hs, 0.486)) * (1.255 - 0.255 * u / (2.5 + 3.001 * std::pow(hs, 0.745))));
            return bc::lognormal::from_moments({mean, mean * std::max(0.001, 0.316 * std::exp(-0.145 * hs) - 0.001)});
        }};
}

using weibulls = bc::dynamic_hierarchical<bc::weibull>;

inline weibulls exponentials(std::size_t count) {
    return weibulls{std::vector<weibulls::variable>(
        count, {"x", [](std::span<const double>) { return bc::weibull{{.scale = 1, .shape = 1}}; }})};
}

/// Each scale grows with the variable before.
inline weibulls weibull_chain(std::size_t count) {
    return weibulls{std::vector<weibulls::variable>(
        count, {"x", [](std::span<const double> earlier) {
                    return earlier.empty() ? bc::weibull{{.scale = 2, .shape = 1.5}}
                                           : bc::weibull{{.scale = 1 + 0.5 * earlier.back(), .shape = 2.2}};
                }})};
}

/// Weibulls with shapes from 1.2 up, whose scores have a correlation of 0.6 for each step between them.
inline bc::dynamic_gaussian_copula<bc::weibull> weibull_copula(std::size_t count) {
    Eigen::MatrixXd correlation(count, count);
    std::vector<bc::weibull> marginals;
    for (Eigen::Index i = 0; i < correlation.rows(); ++i) {
        marginals.emplace_back(bc::weibull_parameters{.scale = 2, .shape = 1.2 + 0.3 * static_cast<double>(i)});
        for (Eigen::Index j = 0; j < correlation.rows(); ++j) correlation(i, j) = std::pow(0.6, std::abs(i - j));
    }
    return {correlation, marginals};
}

}  // namespace benchmarks
