#pragma once

#include <buffered_contours/geometry/detail/volume.hpp>
#include <buffered_contours/geometry/polytope.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

// From a vertex_graph to what users see: distinct vertices, facets of positive size, and the volume.
namespace buffered_contours::detail {

/// An orthonormal basis that grows by one vector at a time, by modified Gram-Schmidt.
template <int N>
class growing_basis {
public:
    explicit growing_basis(Eigen::Index dimension) : columns_(dimension, dimension) {}

    /// Sets vector `rank` to the part of `to - from` that the earlier ones leave, and gives that part's length.
    double extend(Eigen::Index rank, const double* from, const double* to) {
        const Eigen::Index n = columns_.rows();
        double* const rest = &columns_(0, rank);
        for (Eigen::Index k = 0; k < n; ++k) rest[k] = to[k] - from[k];
        for (Eigen::Index earlier = 0; earlier < rank; ++earlier) {
            const double* const axis = &columns_(0, earlier);
            const double component = std::inner_product(rest, rest + n, axis, 0.0);
            for (Eigen::Index k = 0; k < n; ++k) rest[k] -= component * axis[k];
        }
        const double length = std::sqrt(std::inner_product(rest, rest + n, rest, 0.0));
        for (Eigen::Index k = 0; length > 0 && k < n; ++k) rest[k] /= length;
        return length;
    }

private:
    square_matrix<N> columns_;
};

/// Vertices joined by an edge shorter than this are one, and a facet thinner than this is none. The factor keeps it
/// well above what the cuts leave unresolved.
inline constexpr double smallest_feature = 100 * cut_tolerance;

/// Fills `positions` with the distinct vertices, and gives each graph vertex's place among them.
template <int N>
std::vector<std::size_t> merge_coincident(const vertex_graph<N>& graph, std::vector<vector<N>>& positions) {
    const std::size_t unplaced = graph.capacity();
    std::vector<std::size_t> place(graph.capacity(), unplaced);
    std::vector<graph_index> pending;
    for (graph_index first = 0; first < graph.capacity(); ++first) {
        if (!graph.alive(first) || place[first] != unplaced) continue;
        place[first] = positions.size();
        positions.emplace_back(graph.position(first));
        for (pending = {first}; !pending.empty();) {
            const graph_index vertex = pending.back();
            pending.pop_back();
            for (const graph_index next : graph.neighbours(vertex)) {
                if (place[next] != unplaced ||
                    (graph.position(next) - graph.position(vertex)).norm() > smallest_feature)
                    continue;
                place[next] = place[first];
                pending.push_back(next);
            }
        }
    }
    return place;
}

template <int N>
bool spans_hyperplane(const std::vector<std::size_t>& members, const std::vector<vector<N>>& positions,
                      growing_basis<N>& basis) {
    const Eigen::Index needed = positions.front().size() - 1;
    if (to_index(members.size()) <= needed) return false;
    const double* const origin = positions[members.front()].data();
    for (Eigen::Index rank = 0; rank < needed; ++rank) {
        // A short edge has a poor direction, so failing a long one the longest is taken.
        constexpr double long_enough = 1e-3;
        if (std::any_of(members.begin() + rank + 1, members.end(), [&](std::size_t member) {
                return basis.extend(rank, origin, positions[member].data()) > long_enough;
            }))
            continue;
        const std::size_t furthest = std::ranges::max(
            members, {}, [&](std::size_t member) { return basis.extend(rank, origin, positions[member].data()); });
        if (basis.extend(rank, origin, positions[furthest].data()) <= smallest_feature) return false;
    }
    return true;
}

/// Puts a three-dimensional facet's vertices counter-clockwise about its outward normal.
template <int N>
void order_around(std::vector<std::size_t>& members, const std::vector<vector<N>>& positions, const vector<3>& normal) {
    // Seen along the normal's largest component, the other two coordinates keep their cyclic order.
    Eigen::Index axis = 0;
    normal.cwiseAbs().maxCoeff(&axis);
    const auto flat = [&](std::size_t member) {
        return vector<2>{positions[member][(axis + 1) % 3],
                         std::copysign(1.0, normal[axis]) * positions[member][(axis + 2) % 3]};
    };
    vector<2> centre = vector<2>::Zero();
    for (const std::size_t member : members) centre += flat(member) / static_cast<double>(members.size());
    std::vector<std::pair<double, std::size_t>> angles;
    for (const std::size_t member : members) {
        const vector<2> offset = flat(member) - centre;
        angles.emplace_back(std::atan2(offset[1], offset[0]), member);
    }
    std::ranges::sort(angles);
    std::ranges::transform(angles, members.begin(), &std::pair<double, std::size_t>::second);
}

/// The boundary in the graph's own coordinates, in which the planes have the given normals.
template <int N>
polytope_boundary<N> graph_boundary(const vertex_graph<N>& graph, const point_set<N>& normals) {
    polytope_boundary<N> boundary;
    const std::vector<std::size_t> place = merge_coincident<N>(graph, boundary.vertices);
    std::vector<std::vector<std::size_t>> members(to_size(normals.cols() + normals.rows() + 1));
    for (graph_index vertex = 0; vertex < graph.capacity(); ++vertex) {
        if (!graph.alive(vertex)) continue;
        for (const graph_index plane : graph.planes(vertex)) members[plane].push_back(place[vertex]);
    }
    growing_basis<N> basis{normals.rows()};
    for (std::size_t plane = 0; plane < to_size(normals.cols()); ++plane) {
        std::vector<std::size_t>& on_plane = members[plane];
        std::ranges::sort(on_plane);
        on_plane.erase(std::unique(on_plane.begin(), on_plane.end()), on_plane.end());
        if (!spans_hyperplane<N>(on_plane, boundary.vertices, basis)) continue;
        if (normals.rows() == 3) order_around<N>(on_plane, boundary.vertices, vector<3>{&normals(0, to_index(plane))});
        boundary.facets.push_back({plane, std::move(on_plane)});
    }
    std::optional<double> volume;
    if constexpr (N != 3) {
        // Its cost for each vertex doubles with each dimension.
        constexpr Eigen::Index most_dimensions = 10;
        if (normals.rows() > 3 && normals.rows() <= most_dimensions) volume = orthoscheme_volume<N>{graph, normals}();
    }
    boundary.volume = volume ? *volume : graph_volume<N>{graph, to_size(normals.rows())}();
    return boundary;
}

}  // namespace buffered_contours::detail
