#pragma once

#include <buffered_contours/core/vector.hpp>

#include <vector>

namespace buffered_contours {

/// Points on any program's contour, as one list or as one for each piece. In the plane they are in order around it,
/// either way, and the first may be repeated.
template <int N>
struct contour_points {
    std::vector<std::vector<vector<N>>> pieces{};
};

}  // namespace buffered_contours
