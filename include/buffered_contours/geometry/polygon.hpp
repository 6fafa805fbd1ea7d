#pragma once

#include <buffered_contours/core/vector.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace buffered_contours {

/// Corners in order, with the first not repeated. It need not be convex.
using polygon = std::vector<vector<2>>;

namespace detail {

inline double cross(const vector<2>& a, const vector<2>& b) { return a[0] * b[1] - a[1] * b[0]; }

/// Half the sum of (p[k - 1] - p[0]) x (p[k] - p[0]), by a fan of triangles. Positive if it runs counter-clockwise.
inline double signed_area(const polygon& corners) {
    double twice = 0;
    for (std::size_t k = 2; k < corners.size(); ++k)
        twice += cross(corners[k - 1] - corners[0], corners[k] - corners[0]);
    return twice / 2;
}

}  // namespace detail
}  // namespace buffered_contours

namespace buffered_contours::detail {

/// The second coordinates at which the polygons cross this first one, rising. Each two bound a stretch inside.
inline std::vector<double> crossings_at(const std::vector<polygon>& pieces, double first) {
    std::vector<double> found;
    for (const polygon& corners : pieces) {
        for (std::size_t k = 0, last = corners.size() - 1; k < corners.size(); last = k++) {
            const vector<2>& from = corners[last];
            const vector<2>& to = corners[k];
            if ((from[0] <= first) != (to[0] <= first))
                found.push_back(std::lerp(from[1], to[1], (first - from[0]) / (to[0] - from[0])));
        }
    }
    std::ranges::sort(found);
    return found;
}

/// A polygon inside another is a hole.
inline bool is_inside(const std::vector<polygon>& pieces, const vector<2>& point) {
    return std::ranges::count_if(crossings_at(pieces, point[0]), [&](double each) { return each < point[1]; }) % 2 == 1;
}

/// The point of the segment that is nearest.
inline vector<2> nearest_on(const vector<2>& from, const vector<2>& to, const vector<2>& point) {
    const vector<2> edge = to - from;
    return edge.any() ? (from + edge * std::clamp(edge.dot(point - from) / edge.squaredNorm(), 0.0, 1.0)).eval() : from;
}

/// The smallest box around some points. Its own coordinates run from 0 to 1, whatever the variables' units.
template <int N>
struct unit_box {
    explicit unit_box(const std::vector<vector<N>>& points) : low{points.front()}, size{points.front()} {
        for (const vector<N>& each : points) {
            low = low.cwiseMin(each);
            size = size.cwiseMax(each);
        }
        size -= low;
    }

    [[nodiscard]] vector<N> to_unit(const vector<N>& point) const { return (point - low).cwiseQuotient(size); }
    [[nodiscard]] vector<N> from_unit(const vector<N>& point) const { return low + point.cwiseProduct(size); }

    vector<N> low;
    vector<N> size;
};

inline polygon all_corners(const std::vector<polygon>& pieces) {
    polygon all;
    for (const polygon& each : pieces) all.insert(all.end(), each.begin(), each.end());
    return all;
}

}  // namespace buffered_contours::detail
