#pragma once

#include <buffered_contours/contour.hpp>
#include <buffered_contours/fitting.hpp>
#include <buffered_contours/io.hpp>
#include <buffered_contours/models/north_west_australia.hpp>
#include <buffered_contours/reliability.hpp>
#include <buffered_contours/rosenblatt.hpp>
#include <buffered_contours/version.hpp>

#include <doctest/doctest.h>

#include <sstream>

namespace compatibility {

namespace bc = buffered_contours;
using point = Eigen::VectorXd;
using normal_vector = bc::multivariate_normal<Eigen::Dynamic>;

/// A standard normal variable's tail of 0.01 starts here, and has this mean.
inline constexpr double beta = 2.3263478740408408;
inline constexpr double buffered_beta = 2.665214220345808;

inline bool near(double value, double expected, double tolerance = 1e-8) {
    return std::abs(value - expected) <= tolerance * std::abs(expected);
}

inline normal_vector standard(Eigen::Index size = 2) {
    return {point::Zero(size), Eigen::MatrixXd::Identity(size, size)};
}
inline point at(double x, double y) { return Eigen::Vector2d{x, y}; }

}  // namespace compatibility
