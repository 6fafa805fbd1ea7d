#pragma once

namespace buffered_contours {

/// In m/s^2, as the published dependence functions and steepness limits have it.
inline constexpr double gravity = 9.81;

}  // namespace buffered_contours
