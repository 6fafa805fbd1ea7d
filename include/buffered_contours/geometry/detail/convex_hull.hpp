#pragma once

#include <buffered_contours/geometry/intersectors.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The corners of the convex hull of points in the plane, counter-clockwise, by Andrew's monotone chain. O(n log n).
template <int N>
    requires(N == 2)
std::vector<vector<N>> convex_hull(std::vector<vector<N>> points) {
    std::ranges::sort(points, {}, [](const vector<N>& point) { return std::pair{point[0], point[1]}; });
    std::vector<vector<N>> hull;
    for (int chain = 0; chain < 2 && !points.empty(); ++chain) {
        const std::size_t start = hull.size();
        for (const vector<N>& point : points) {
            while (hull.size() >= start + 2) {
                const vector<N> edge = hull.back() - hull[hull.size() - 2];
                const vector<N> next = point - hull.back();
                if (edge[0] * next[1] > edge[1] * next[0]) break;
                hull.pop_back();
            }
            hull.push_back(point);
        }
        hull.pop_back();
        std::ranges::reverse(points);
    }
    return hull;
}

/// The half-planes of a counter-clockwise polygon's edges.
template <int N>
    requires(N == 2)
std::vector<half_space<N>> edge_half_planes(const std::vector<vector<N>>& corners) {
    std::vector<half_space<N>> edges;
    for (std::size_t k = 0; k < corners.size(); ++k) {
        const vector<N> edge = corners[(k + 1) % corners.size()] - corners[k];
        const vector<N> normal = vector<N>{edge[1], -edge[0]}.normalized();
        if (normal.any()) edges.push_back({normal, normal.dot(corners[k])});
    }
    return edges;
}

}  // namespace buffered_contours::detail
