#pragma once

#include <buffered_contours/geometry/polytope.hpp>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

// The intersection of half-planes, by sorting them by angle.
namespace buffered_contours::detail {

/// ad - bc to within two roundings, so its sign is exact. With w the rounded bc, it is (ad - w) + (w - bc), each part
/// by a fused multiply-add. Kahan's method, as described in J. D. Cook, "Accurately computing a 2x2 determinant".
inline double determinant(double a, double b, double c, double d) {
    const double product = b * c;
    return std::fma(a, d, -product) + std::fma(-b, c, product);
}

/// The half-plane x v[0] + y v[1] <= offset.
struct half_plane {
    double x;
    double y;
    double offset;
    std::size_t source;
};

inline double cross(const half_plane& a, const half_plane& b) { return determinant(a.x, a.y, b.x, b.y); }
inline double distance_from_origin(const half_plane& line) { return line.offset / std::hypot(line.x, line.y); }

/// Counter-clockwise from the first axis.
inline bool turns_before(const half_plane& a, const half_plane& b) {
    const auto lower = [](const half_plane& line) { return line.y < 0 || (line.y == 0 && line.x < 0); };
    return lower(a) != lower(b) ? lower(b) : cross(a, b) > 0;
}

/// Sorted by angle, with only the tightest of those that share a direction.
inline std::vector<half_plane> tightest_by_angle(std::vector<half_plane> lines) {
    std::ranges::sort(lines, turns_before);
    std::vector<half_plane> kept;
    for (const half_plane& line : lines) {
        if (kept.empty() || turns_before(kept.back(), line)) {
            kept.push_back(line);
        } else if (distance_from_origin(line) < distance_from_origin(kept.back())) {
            kept.back() = line;
        }
    }
    return kept;
}

/// Normals that leave half a turn free give an unbounded set, unless two opposite ones exclude each other.
inline extent extent_by_angles(const std::vector<half_plane>& lines) {
    extent found = extent::bounded;
    for (std::size_t k = 0; k < lines.size(); ++k) {
        const half_plane& line = lines[k];
        const half_plane& next = lines[(k + 1) % lines.size()];
        const double turn = cross(line, next);
        if (turn > 0) continue;
        const bool opposite = turn == 0 && lines.size() > 1;
        if (opposite && distance_from_origin(line) + distance_from_origin(next) <= 0) return extent::empty;
        found = extent::unbounded;
    }
    return found;
}

/// Whether `line` has an edge of positive length between its neighbours, beyond rounding. With normals n and offsets c,
/// numbered 1 to 3 in order, that length has the sign of c1 (n2 x n3) + c3 (n1 x n2) - c2 (n1 x n3).
inline bool has_edge(const half_plane& before, const half_plane& line, const half_plane& after) {
    // Each term carries a few roundings, and the sums two more. This is above their total.
    constexpr double rounding = 16 * epsilon;
    const double first = before.offset * cross(line, after);
    const double second = after.offset * cross(before, line);
    const double third = line.offset * cross(before, after);
    return first + second - third > rounding * (std::abs(first) + std::abs(second) + std::abs(third));
}

/// Drops each line that its neighbours imply, until none is left to drop. A line with no edge whose neighbours span
/// half a turn proves the set empty, and then nothing is returned. Each step removes a line or a check: no loops.
inline std::vector<half_plane> drop_redundant(const std::vector<half_plane>& lines) {
    const std::size_t count = lines.size();
    std::vector<std::size_t> before(count);
    std::vector<std::size_t> after(count);
    std::vector<std::size_t> unchecked(count);
    std::vector<bool> dropped(count);
    for (std::size_t k = 0; k < count; ++k) {
        before[k] = (k + count - 1) % count;
        after[k] = (k + 1) % count;
        unchecked[k] = k;
    }
    while (!unchecked.empty()) {
        const std::size_t k = unchecked.back();
        unchecked.pop_back();
        if (dropped[k] || has_edge(lines[before[k]], lines[k], lines[after[k]])) continue;
        if (cross(lines[before[k]], lines[after[k]]) <= 0) return {};
        dropped[k] = true;
        after[before[k]] = after[k];
        before[after[k]] = before[k];
        unchecked.insert(unchecked.end(), {before[k], after[k]});
    }
    std::vector<half_plane> kept;
    for (std::size_t k = 0; k < count; ++k) {
        if (!dropped[k]) kept.push_back(lines[k]);
    }
    return kept;
}

template <int N>
polytope<N> intersect_half_planes(const std::vector<half_space<N>>& half_spaces) {
    const Eigen::Index dimension = check_half_spaces("planar_intersector", half_spaces);
    if (dimension != 2) reject("planar_intersector", "the dimension", static_cast<double>(dimension), "2");
    std::vector<half_plane> lines;
    lines.reserve(half_spaces.size());
    for (const half_space<N>& each : half_spaces) {
        lines.push_back({each.normal[0], each.normal[1], each.offset, lines.size()});
    }
    lines = tightest_by_angle(std::move(lines));
    if (const extent status = extent_by_angles(lines); status != extent::bounded) return {half_spaces, status};
    lines = drop_redundant(lines);
    if (lines.empty()) return {half_spaces, extent::empty};

    polytope_boundary<N> boundary;
    for (std::size_t k = 0; k < lines.size(); ++k) {
        const half_plane& a = lines[(k + lines.size() - 1) % lines.size()];
        const half_plane& b = lines[k];
        const vector<2> corner{determinant(a.offset, a.y, b.offset, b.y), determinant(a.x, a.offset, b.x, b.offset)};
        boundary.vertices.emplace_back(corner / cross(a, b));
        boundary.half_spaces.push_back(half_spaces[b.source]);
        boundary.facets.push_back({b.source, {k, (k + 1) % lines.size()}});
    }
    for (std::size_t k = 2; k < lines.size(); ++k) {
        const vector<2> a = boundary.vertices[k - 1] - boundary.vertices[0];
        const vector<2> b = boundary.vertices[k] - boundary.vertices[0];
        boundary.volume += 0.5 * determinant(a[0], a[1], b[0], b[1]);
    }
    return polytope<N>{std::move(boundary)};
}

#ifdef BUFFERED_CONTOURS_COMPILED
extern template polytope<2> intersect_half_planes<2>(const std::vector<half_space<2>>&);
extern template polytope<Eigen::Dynamic> intersect_half_planes<Eigen::Dynamic>(
    const std::vector<half_space<Eigen::Dynamic>>&);
#endif

}  // namespace buffered_contours::detail
