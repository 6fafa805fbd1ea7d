#pragma once

#include <buffered_contours/geometry/detail/vertex_graph.hpp>
#include <buffered_contours/geometry/polytope.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

// From a vertex_graph to what users see: distinct vertices, facets of positive size, and the volume.
namespace buffered_contours::detail {

/// An orthonormal basis that grows by one vector at a time.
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
            const double share = std::inner_product(rest, rest + n, axis, 0.0);
            for (Eigen::Index k = 0; k < n; ++k) rest[k] -= share * axis[k];
        }
        const double length = std::sqrt(std::inner_product(rest, rest + n, rest, 0.0));
        for (Eigen::Index k = 0; length > 0 && k < n; ++k) rest[k] /= length;
        return length;
    }

private:
    Eigen::MatrixXd columns_;
};

/// Sums the simplices that join each face's first vertex to the faces below that do not hold it.
class volume_by_pulling {
public:
    volume_by_pulling(const vertex_graph& graph, Eigen::Index dimension)
        : graph_{&graph}, dimension_{dimension}, basis_{dimension}, by_plane_(to_size(dimension)) {}

    double operator()() {
        std::vector<incidence> all;
        for (vertex_graph::id vertex = 0; vertex < graph_->capacity(); ++vertex) {
            if (graph_->alive(vertex)) all.emplace_back(0, vertex);
        }
        origin_ = graph_->position(all.front().second).data();
        return pyramids(all, 0);
    }

private:
    using incidence = std::pair<vertex_graph::id, vertex_graph::id>;  // a plane, and a vertex on it

    double pyramids(std::span<const incidence> face, Eigen::Index depth) {
        if (depth == dimension_) return 1;
        const auto apex_planes = graph_->planes(face.front().second);
        std::vector<incidence>& below = by_plane_[to_size(depth)];
        below.clear();
        for (const incidence& each : face) {
            for (const vertex_graph::id plane : graph_->planes(each.second)) {
                if (std::ranges::find(apex_planes, plane) == apex_planes.end()) below.emplace_back(plane, each.second);
            }
        }
        std::ranges::sort(below);
        double sum = 0;
        for (auto first = below.begin(); first != below.end();) {
            const auto last =
                std::find_if(first, below.end(), [&](const incidence& each) { return each.first != first->first; });
            const double height = basis_.extend(depth, origin_, graph_->position(first->second).data());
            if (height > vertex_graph::tolerance) sum += height * pyramids({first, last}, depth + 1);
            first = last;
        }
        return sum / static_cast<double>(depth + 1);
    }

    const vertex_graph* graph_;
    Eigen::Index dimension_;
    const double* origin_ = nullptr;
    growing_basis basis_;
    std::vector<std::vector<incidence>> by_plane_;
};

/// Vertices joined by an edge shorter than this are one, and a facet thinner than this is none.
inline constexpr double smallest_feature = 100 * vertex_graph::tolerance;

/// Fills `positions` with the distinct vertices, and gives each graph vertex's place among them.
template <int N>
std::vector<std::size_t> merge_coincident(const vertex_graph& graph, std::vector<vector<N>>& positions) {
    const std::size_t unplaced = graph.capacity();
    std::vector<std::size_t> place(graph.capacity(), unplaced);
    std::vector<vertex_graph::id> pending;
    for (vertex_graph::id first = 0; first < graph.capacity(); ++first) {
        if (!graph.alive(first) || place[first] != unplaced) continue;
        place[first] = positions.size();
        positions.emplace_back(graph.position(first));
        for (pending = {first}; !pending.empty();) {
            const vertex_graph::id vertex = pending.back();
            pending.pop_back();
            for (const vertex_graph::id next : graph.neighbours(vertex)) {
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
                      growing_basis& basis) {
    const Eigen::Index needed = positions.front().size() - 1;
    if (to_index(members.size()) <= needed) return false;
    const double* const origin = positions[members.front()].data();
    for (Eigen::Index rank = 0; rank < needed; ++rank) {
        // The furthest vertex first: a short edge has a poor direction.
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
polytope_boundary<N> graph_boundary(const vertex_graph& graph, const point_set<N>& normals) {
    polytope_boundary<N> boundary;
    const std::vector<std::size_t> place = merge_coincident<N>(graph, boundary.vertices);
    std::vector<std::vector<std::size_t>> members(to_size(normals.cols() + normals.rows() + 1));
    for (vertex_graph::id vertex = 0; vertex < graph.capacity(); ++vertex) {
        if (!graph.alive(vertex)) continue;
        for (const vertex_graph::id plane : graph.planes(vertex)) members[plane].push_back(place[vertex]);
    }
    growing_basis basis{normals.rows()};
    for (std::size_t plane = 0; plane < to_size(normals.cols()); ++plane) {
        std::vector<std::size_t>& on_plane = members[plane];
        std::ranges::sort(on_plane);
        on_plane.erase(std::unique(on_plane.begin(), on_plane.end()), on_plane.end());
        if (!spans_hyperplane<N>(on_plane, boundary.vertices, basis)) continue;
        if (normals.rows() == 3) order_around<N>(on_plane, boundary.vertices, vector<3>{&normals(0, to_index(plane))});
        boundary.facets.push_back({plane, std::move(on_plane)});
    }
    boundary.volume = volume_by_pulling{graph, normals.rows()}();
    return boundary;
}

}  // namespace buffered_contours::detail
