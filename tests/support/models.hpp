#pragma once

#include <buffered_contours/contour.hpp>
#include <buffered_contours/models/north_west_australia.hpp>

#include <boost/math/distributions/normal.hpp>

#include <numbers>

#include "checks.hpp"

namespace bc = buffered_contours;

namespace testing {

using point2 = bc::vector<2>;
using basic = bc::one_of<bc::normal, bc::lognormal, bc::weibull, bc::generalised_pareto, bc::uniform>;

/// One type for all the two-variable models, since each new type takes seconds to compile.
using planar_model = bc::hierarchical<basic, std::function<basic(double)>>;
using any_model = bc::dynamic_hierarchical<basic>;

inline planar_model planar(const basic& first, std::function<basic(double)> second) {
    return planar_model{first, std::move(second)}.named({"Hs", "T"});
}

inline planar_model planar(const bc::models::height_and_period& site) {
    return planar(site.conditional<0>({}), [site](double hs) { return site.conditional<1>({&hs, 1}); });
}

inline planar_model wind_sea() { return planar(bc::models::north_west_australia_wind_sea()); }
inline planar_model swell() { return planar(bc::models::north_west_australia_swell()); }

inline planar_model north_atlantic() {
    return planar(bc::weibull{{2.776, 1.471, 0.8888}},
                  bc::models::lognormal_period{0.1, 1.489, 0.1901, 0.04, 0.1748, -0.2243});
}

inline any_model waves_and_wind() {
    const planar_model waves = north_atlantic();
    return any_model{{{"Hs", [=](auto v) { return waves.conditional<0>(v); }},
                      {"T", [=](auto v) { return waves.conditional<1>(v); }},
                      {"U", [](auto v) { return bc::weibull{{1.8 + 3.6 * std::pow(v[0], 0.75), 2 + 0.6 * v[0]}}; }}}};
}

inline any_model independent(const basic& each, std::size_t count) {
    return any_model{std::vector<any_model::variable>(count, {"x", [each](auto) { return each; }})};
}

/// The equal mixture whose classical contour is improper at Pe = 0.15 and proper at 0.01.
inline bc::dynamic_mixture<bc::multivariate_normal<2>> crossed_normals() {
    const auto normal = [](double first, double second) {
        return bc::multivariate_normal<2>{{0, 0}, point2{first, second}.asDiagonal()};
    };
    return bc::dynamic_mixture<bc::multivariate_normal<2>>{{{0.5, normal(1, 1.0 / 16)}, {0.5, normal(1.0 / 16, 1)}}};
}

inline point2 at_degrees(double degrees) {
    return {std::cos(degrees * std::numbers::pi / 180), std::sin(degrees * std::numbers::pi / 180)};
}

inline std::vector<point2> around(int count) {
    std::vector<point2> directions;
    directions.reserve(static_cast<std::size_t>(count));
    for (int k = 0; k < count; ++k) directions.push_back(at_degrees(360.0 * k / count));
    return directions;
}

inline Eigen::VectorXd random_direction(Eigen::Index dimension, bc::random_stream& random) {
    Eigen::VectorXd direction(dimension);
    for (double& each : direction) each = random.normal();
    return direction.normalized();
}

// From Boost, and not from the library's own standard_normal.
inline double beta_of(double probability) { return quantile(complement(boost::math::normal{}, probability)); }
inline double normal_above(double z) { return cdf(complement(boost::math::normal{}, z)); }
inline double buffered_beta_of(double probability) {
    return pdf(boost::math::normal{}, beta_of(probability)) / probability;
}

/// Where a falling function crosses a value.
inline double crossing(const std::function<double(double)>& falling, double value, double low, double high) {
    for (int halving = 0; halving < 200; ++halving) (falling((low + high) / 2) > value ? low : high) = (low + high) / 2;
    return low;
}

}  // namespace testing
