#pragma once

#include <buffered_contours/geometry/polygon.hpp>

#include <optional>

namespace buffered_contours::detail {

struct untangled_polygon {
    /// Counter-clockwise, with no corner repeated and no crossing.
    polygon corners{};
    /// What was cut off.
    std::vector<polygon> loops{};
};

/// Where two segments cross, if each has its ends on either side of the other.
inline std::optional<vector<2>> crossing_of(const vector<2>& a, const vector<2>& b, const vector<2>& c,
                                            const vector<2>& d) {
    if ((a.cwiseMax(b).array() < c.cwiseMin(d).array()).any() || (c.cwiseMax(d).array() < a.cwiseMin(b).array()).any())
        return std::nullopt;
    const double from = cross(d - c, a - c);
    const double to = cross(d - c, b - c);
    if (!(from * to < 0 && cross(b - a, c - a) * cross(b - a, d - a) < 0)) return std::nullopt;
    return (a + (b - a) * (from / (from - to))).eval();
}

/// At each place where the outline crosses itself, the smaller side is cut off. O(n^2).
inline untangled_polygon untangle(polygon corners) {
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
    untangled_polygon found;
    for (std::size_t i = 0; i + 2 < corners.size(); ++i) {
        for (std::size_t j = i + 2; j < corners.size() - (i == 0 ? 1 : 0); ++j) {
            const auto place = crossing_of(corners[i], corners[i + 1], corners[j], corners[(j + 1) % corners.size()]);
            if (!place) continue;
            const auto first = corners.begin() + to_index(i + 1);
            polygon loop{first, corners.begin() + to_index(j + 1)};
            loop.push_back(*place);
            corners.insert(corners.erase(first, corners.begin() + to_index(j + 1)), *place);
            if (std::abs(signed_area(loop)) > std::abs(signed_area(corners))) {
                std::swap(loop, corners);
                i = 0;
            }
            found.loops.push_back(std::move(loop));
            j = i + 1;
        }
    }
    if (signed_area(corners) < 0) std::ranges::reverse(corners);
    found.corners = std::move(corners);
    return found;
}

}  // namespace buffered_contours::detail
