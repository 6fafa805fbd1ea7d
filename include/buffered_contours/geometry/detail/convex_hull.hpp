#pragma once

#include <buffered_contours/geometry/planar_intersector.hpp>

#include <algorithm>
#include <vector>

namespace buffered_contours::detail {

/// The corners of the convex hull of points in the plane, counter-clockwise, by Andrew's monotone chain. O(n log n).
inline std::vector<vector<2>> convex_hull(std::vector<vector<2>> points) {
    std::ranges::sort(points, {}, [](const vector<2>& point) { return std::pair{point[0], point[1]}; });
    std::vector<vector<2>> hull;
    for (int chain = 0; chain < 2 && !points.empty(); ++chain) {
        const std::size_t start = hull.size();
        for (const vector<2>& point : points) {
            while (hull.size() >= start + 2) {
                const vector<2> edge = hull.back() - hull[hull.size() - 2];
                const vector<2> next = point - hull.back();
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
inline std::vector<half_space<2>> edge_half_planes(const std::vector<vector<2>>& corners) {
    std::vector<half_space<2>> edges;
    for (std::size_t k = 0; k < corners.size(); ++k) {
        const vector<2> edge = corners[(k + 1) % corners.size()] - corners[k];
        const vector<2> normal = vector<2>{edge[1], -edge[0]}.normalized();
        if (normal.any()) edges.push_back({normal, normal.dot(corners[k])});
    }
    return edges;
}

}  // namespace buffered_contours::detail
