#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/detail/config.hpp>

#include <cmath>
#include <numbers>

namespace buffered_contours {
namespace standard_normal {

inline double pdf(double z) { return std::numbers::inv_sqrtpi / std::numbers::sqrt2 * std::exp(-0.5 * z * z); }
inline double survival(double z) { return 0.5 * std::erfc(z * (std::numbers::sqrt2 / 2)); }
inline double cdf(double z) { return survival(-z); }

/// The z that is exceeded with this probability: the reliability index, beta. Infinite at 0 and 1.
double upper_quantile(double probability);

inline double quantile(double probability) { return -upper_quantile(probability); }

}  // namespace standard_normal
}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/core/impl/standard_normal.ipp>
#endif
