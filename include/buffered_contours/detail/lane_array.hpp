#pragma once

#include <Eigen/Core>

// Marks an inner loop. In a large program g++ runs out of its allowance for inlining, and each Eigen expression becomes
// a call.
#if __has_cpp_attribute(gnu::flatten)
#define BUFFERED_CONTOURS_KERNEL [[gnu::flatten, gnu::noinline]]
#else
#define BUFFERED_CONTOURS_KERNEL
#endif

namespace buffered_contours::detail {

/// The 23 nodes of a quadrature panel, and one spare to fill the last vector register.
inline constexpr int lane_count = 24;
using lanes = Eigen::Array<double, lane_count, 1>;

}  // namespace buffered_contours::detail
