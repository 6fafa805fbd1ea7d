#pragma once

#include <buffered_contours/core/errors.hpp>
#include <buffered_contours/core/vector.hpp>

#include <cmath>
#include <limits>
#include <stdexcept>

namespace buffered_contours::detail {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

// Apart from the checks, so that they inline without the cost of building a message.
[[noreturn]] EIGEN_DONT_INLINE inline void reject(const char* owner, const char* name, double value,
                                                  const char* requirement) {
    throw parameter_error{owner, name, value, requirement};
}

EIGEN_ALWAYS_INLINE void check_finite(const char* owner, const char* name, double value) {
    if (!std::isfinite(value)) reject(owner, name, value, "finite");
}

EIGEN_ALWAYS_INLINE void check_positive(const char* owner, const char* name, double value) {
    if (!(value > 0)) reject(owner, name, value, "positive");
    check_finite(owner, name, value);
}

inline void check_probability(const char* owner, double value) {
    if (!(value >= 0 && value <= 1)) reject(owner, "probability", value, "from 0 to 1");
}

/// Above one half there is no classical contour. Below 1e-100 the tails' integrals would underflow.
inline void check_exceedance_probability(const char* owner, double value) {
    if (!(value >= 1e-100 && value <= 0.5)) reject(owner, "exceedance probability", value, "from 1e-100 to 0.5");
}

template <int N>
void check_point(const char* owner, const char* name, const vector<N>& point, Eigen::Index dimension) {
    if (point.size() != dimension) {
        throw std::invalid_argument{
            text(owner, ": ", name, " has ", point.size(), " components, but must have ", dimension)};
    }
    for (const double value : point) {
        if (!std::isfinite(value))
            throw std::domain_error{text(owner, ": ", name, " is ", point, ", but must be finite")};
    }
}

template <int N>
vector<N> unit_direction(const char* owner, const vector<N>& direction, Eigen::Index dimension) {
    check_point(owner, "the direction", direction, dimension);
    const double length = direction.norm();
    check_positive(owner, "the direction's length", length);
    return direction / length;
}

}  // namespace buffered_contours::detail
