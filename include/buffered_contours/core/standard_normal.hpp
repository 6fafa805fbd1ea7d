#pragma once

#include <buffered_contours/core/detail/checks.hpp>

#include <boost/math/special_functions/erf.hpp>

#include <cmath>
#include <numbers>

namespace buffered_contours {

namespace detail {
/// Boost.Math would otherwise work in long double, at several times the cost, and throw where a result is infinite.
using math_policy =
    boost::math::policies::policy<boost::math::policies::promote_double<false>,
                                  boost::math::policies::overflow_error<boost::math::policies::ignore_error>>;
}  // namespace detail

namespace standard_normal {

inline double pdf(double z) { return std::numbers::inv_sqrtpi / std::numbers::sqrt2 * std::exp(-0.5 * z * z); }
inline double survival(double z) { return 0.5 * std::erfc(z * (std::numbers::sqrt2 / 2)); }
inline double cdf(double z) { return survival(-z); }

/// The z that is exceeded with this probability: the reliability index, beta. Infinite at 0 and 1.
inline double upper_quantile(double probability) {
    detail::check_probability("quantile", probability);
    if (probability == 0 || probability == 1) return probability == 0 ? detail::infinity : -detail::infinity;
    return std::numbers::sqrt2 * boost::math::erfc_inv(2 * probability, detail::math_policy{});
}

inline double quantile(double probability) { return -upper_quantile(probability); }

}  // namespace standard_normal
}  // namespace buffered_contours
