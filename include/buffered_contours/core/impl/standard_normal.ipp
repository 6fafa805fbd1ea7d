#pragma once

#include <buffered_contours/core/detail/math_policy.hpp>
#include <buffered_contours/core/standard_normal.hpp>

#include <boost/math/special_functions/erf.hpp>

#include <numbers>

namespace buffered_contours {
namespace standard_normal {

BUFFERED_CONTOURS_INLINE double upper_quantile(double probability) {
    detail::check_probability("quantile", probability);
    if (probability == 0 || probability == 1) return probability == 0 ? detail::infinity : -detail::infinity;
    return std::numbers::sqrt2 * boost::math::erfc_inv(2 * probability, detail::math_policy{});
}

}  // namespace standard_normal
}  // namespace buffered_contours
