#pragma once

#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/geometry/detail/half_planes.hpp>
#include <buffered_contours/geometry/detail/incremental_intersection.hpp>
#include <buffered_contours/geometry/polytope.hpp>

#include <cstddef>
#include <vector>

namespace buffered_contours {

/// Intersects half-planes in O(m log m). Its tests do not depend on the scale of either axis.
struct planar_intersector {
    template <int N>
        requires(N == 2 || N == Eigen::Dynamic)
    [[nodiscard]] polytope<N> intersect(const std::vector<half_space<N>>& half_spaces) const {
        return detail::intersect_half_planes(half_spaces);
    }
};

/// Intersects half-spaces in any dimension, and hands the plane to planar_intersector. Features smaller than 1e-11 of
/// the polytope's bounding box are merged.
struct half_space_intersector {
    /// Beyond the plane, a polytope that is expected to have more vertices than this, or turns out to, comes back
    /// without them. Support and containment still work.
    std::size_t max_vertices = 200'000;

    template <int N>
    [[nodiscard]] polytope<N> intersect(const std::vector<half_space<N>>& half_spaces) const {
        return detail::intersect_half_spaces(half_spaces, max_vertices);
    }
};

}  // namespace buffered_contours
