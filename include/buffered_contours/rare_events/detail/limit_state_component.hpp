#pragma once

#include <buffered_contours/core/vector.hpp>

#include <functional>
#include <span>

namespace buffered_contours::detail {

/// g on one component of a mixture, as a function of standard normal scores.
struct limit_state_component {
    double weight;
    /// NaN where g or the model is undefined.
    std::function<double(std::span<const double>)> value;
    /// In the variables' own units.
    std::function<Eigen::VectorXd(std::span<const double>)> point;
    /// If g is quicker so: its values at such points, one to a column. It is the same for every component.
    std::function<Eigen::VectorXd(const Eigen::MatrixXd&)> values{};
};

}  // namespace buffered_contours::detail
