#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/distributions/distribution.hpp>

#include <string>
#include <vector>

namespace buffered_contours {

/// The error is a standard error for a sampled value, and an error estimate for an integrated one.
struct estimate {
    double value = 0;
    double error = 0;
};

struct level_band {
    double confidence = 0;
    double lower = 0;
    double upper = 0;
};

namespace detail {

/// With fewer independent points in a tail, its probability is not known to within a factor of two.
inline constexpr std::size_t too_few_tail_points = 10;

}  // namespace detail

/// All that one pass over the upper tail of Y = u'V gives.
template <int N>
struct tail {
    /// C(u), which Y exceeds with probability Pe.
    estimate quantile{};
    /// The paper's C-bar(u), the mean of Y above C(u). Infinite if there is no such mean.
    estimate superquantile{};
    /// E[V | Y = C(u)], where the classical contour touches its half-space.
    vector<N> boundary_point{};
    /// E[V | Y > C(u)], where the buffered one does.
    vector<N> mean{};
    /// The error of the probability above the quantile, as a fraction of Pe.
    double probability_error = 0;
    /// Sentences for a person. Show them: each is a reason to trust the result less.
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
};

/// For an estimator that has one level in each direction. The point is where its contour touches the half-space: the
/// gradient of |u| level(u / |u|).
template <int N>
tail<N> tail_of_level(const estimate& level, const vector<N>& boundary_point) {
    return {level, level, boundary_point, boundary_point};
}

}  // namespace buffered_contours
