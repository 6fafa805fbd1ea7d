#pragma once

#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/geometry/detail/graph_boundary.hpp>
#include <buffered_contours/geometry/detail/half_planes.hpp>
#include <buffered_contours/geometry/detail/linear_program.hpp>
#include <buffered_contours/geometry/polytope.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

// The intersection of half-spaces in any dimension, by cutting them from a simplex one at a time.
namespace buffered_contours::detail {

/// About how many vertices `facets` half-spaces have if all touch a smooth body, and never more than any can have.
inline double expected_vertices(std::size_t facets, Eigen::Index dimension) {
    // McMullen's upper bound theorem, for m facets in n dimensions, with h = floor(n / 2) and r = floor((n - 1) / 2):
    //     vertices <= choose(m - r - 1, h) + choose(m - h - 1, r)
    const auto choose = [](double from, Eigen::Index count) {
        double ways = 1;
        for (Eigen::Index k = 0; k < count; ++k) ways *= (from - static_cast<double>(k)) / static_cast<double>(k + 1);
        return ways;
    };
    const auto m = static_cast<double>(facets);
    const Eigen::Index half = dimension / 2;
    const Eigen::Index rest = (dimension - 1) / 2;
    const double most =
        choose(m - static_cast<double>(rest + 1), half) + choose(m - static_cast<double>(half + 1), rest);
    // Fitted to the vertices per cell of a random tessellation of the sphere: 1, 2, 7, 32, 187, ... from the plane up.
    constexpr double ratio_growth = 1.3;
    double per_facet = 1;
    for (Eigen::Index n = 3; n <= dimension; ++n) per_facet *= 2 + ratio_growth * static_cast<double>(n - 3);
    return std::min(most, m * per_facet);
}

/// Random rounds of doubling size keep the intermediate polytopes small. Within a round, normals follow a
/// space-filling curve, so that each cut is found near the last.
template <int N>
std::vector<graph_index> cutting_order(const point_set<N>& normals) {
    // A Morton code interleaves the components' leading bits, as many as fit in a word.
    constexpr Eigen::Index code_bits = 63;
    constexpr Eigen::Index component_bits = 10;
    // Maps a component from [-1, 1] to just below 2^component_bits.
    constexpr double to_cell = 511.9;
    const Eigen::Index bits = std::clamp<Eigen::Index>(code_bits / normals.rows(), 0, component_bits);
    std::vector<std::tuple<int, std::uint64_t, graph_index>> keys;
    for (Eigen::Index plane = 0; plane < normals.cols(); ++plane) {
        std::uint64_t code = 0;
        for (Eigen::Index bit = component_bits - 1; bit > component_bits - 1 - bits; --bit) {
            for (const double component : normals.col(plane)) {
                code = 2 * code + ((static_cast<std::uint64_t>(to_cell * (component + 1)) >> to_size(bit)) & 1U);
            }
        }
        keys.emplace_back(-std::countr_zero(random_stream{0, to_size(plane)}()), code, plane);
    }
    std::ranges::sort(keys);
    std::vector<graph_index> order(keys.size());
    std::ranges::transform(keys, order.begin(), [](const auto& key) { return std::get<2>(key); });
    return order;
}

template <int N>
struct bounding_box {
    extent status;
    vector<N> centre;
    vector<N> radius;
};

template <int N>
bounding_box<N> find_bounding_box(const std::vector<half_space<N>>& half_spaces, Eigen::Index n) {
    // A box this thin, relative to its distance from the origin, is only rounding and has no inside.
    constexpr double least_radius = 16 * epsilon;
    const linear_program<N> program{half_spaces};
    bounding_box<N> box{extent::bounded, vector<N>::Zero(n), vector<N>::Zero(n)};
    for (Eigen::Index k = 0; k < n && box.status == extent::bounded; ++k) {
        const auto high = program.maximise(vector<N>::Unit(n, k));
        const auto low = program.maximise(-vector<N>::Unit(n, k));
        box.centre[k] = (high.point[k] + low.point[k]) / 2;
        box.radius[k] = (high.point[k] - low.point[k]) / 2;
        box.status = high.status != extent::bounded ? high.status : low.status;
        if (box.status == extent::bounded && box.radius[k] <= least_radius * std::abs(box.centre[k]))
            box.status = extent::empty;
    }
    return box;
}

template <int N>
polytope<N> cut_from_box(const std::vector<half_space<N>>& half_spaces, const bounding_box<N>& box,
                         std::size_t max_vertices) {
    const std::size_t n = to_size(box.centre.size());
    point_set<N> normals(box.centre.size(), to_index(half_spaces.size()));
    std::vector<double> offsets;
    for (const half_space<N>& each : half_spaces) {
        const vector<N> scaled = each.normal.cwiseProduct(box.radius);
        normals.col(to_index(offsets.size())) = scaled.normalized();
        offsets.push_back((each.offset - each.normal.dot(box.centre)) / scaled.norm());
    }
    vertex_graph<N> graph{n, static_cast<graph_index>(offsets.size())};
    for (const graph_index plane : cutting_order<N>(normals)) {
        if (!graph.cut({&normals(0, plane), n}, offsets[plane], plane)) return {half_spaces, extent::empty};
        if (graph.size() > max_vertices) return {half_spaces, extent::bounded};
    }
    polytope_boundary<N> boundary = graph_boundary<N>(graph, normals);
    if (boundary.facets.size() <= n) return {half_spaces, extent::empty};
    for (vector<N>& vertex : boundary.vertices) vertex = box.centre + vertex.cwiseProduct(box.radius);
    for (const facet& each : boundary.facets) boundary.half_spaces.push_back(half_spaces[each.source]);
    boundary.volume *= box.radius.prod();
    return polytope<N>{std::move(boundary)};
}

template <int N>
polytope<N> intersect_half_spaces(const std::vector<half_space<N>>& half_spaces, std::size_t max_vertices) {
    if constexpr (N == 2) {
        return intersect_half_planes(half_spaces);
    } else {
        const Eigen::Index n = check_half_spaces("half_space_intersector", half_spaces);
        if constexpr (N == Eigen::Dynamic) {
            if (n == 2) return intersect_half_planes(half_spaces);
        }
        const bounding_box<N> box = find_bounding_box(half_spaces, n);
        if (box.status != extent::bounded ||
            expected_vertices(half_spaces.size(), n) > static_cast<double>(max_vertices)) {
            return {half_spaces, box.status};
        }
        return cut_from_box(half_spaces, box, max_vertices);
    }
}

#define BUFFERED_CONTOURS_SIGNATURE(N) \
    polytope<N> intersect_half_spaces<N>(const std::vector<half_space<(N)>>&, std::size_t)
BUFFERED_CONTOURS_PRECOMPILED(BUFFERED_CONTOURS_SIGNATURE);
#undef BUFFERED_CONTOURS_SIGNATURE

}  // namespace buffered_contours::detail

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
