#pragma once

#include <buffered_contours/core/errors.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/detail/text.hpp>

#include <functional>
#include <span>
#include <string>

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

inline performance_error not_a_number_at(const Eigen::VectorXd& point) {
    std::string place;
    for (const double each : point) place += text(place.empty() ? "" : ", ", digits{each, 9});
    return performance_error{text("the performance function is NaN at (", place, "), but must be a number")};
}

}  // namespace buffered_contours::detail
