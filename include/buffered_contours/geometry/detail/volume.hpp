#pragma once

#include <buffered_contours/detail/lane_array.hpp>
#include <buffered_contours/geometry/detail/vertex_graph.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Sums the simplices that join each face's first vertex to the faces below that do not hold it. A simplex has the
/// volume det(edges) / n!, and the determinant is the product of the pivots of Gaussian elimination. The signs come
/// from the graph, so the folds that rounding makes between nearly parallel planes cancel.
template <int N>
class graph_volume {
public:
    graph_volume(const vertex_graph<N>& graph, std::size_t dimension)
        : graph_{&graph}, n_{dimension}, rows_(n_ * n_), pivots_(n_), path_(n_), slots_(n_), by_plane_(n_) {}

    double operator()() {
        std::vector<incidence> all;
        for (graph_index vertex = 0; vertex < graph_->capacity(); ++vertex) {
            if (graph_->alive(vertex)) all.emplace_back(0, vertex);
        }
        origin_ = graph_->position(all.front().second).data();
        return std::abs(pyramids(all, 0));
    }

private:
    using incidence = std::pair<graph_index, graph_index>;  // a plane, and a vertex on it

    static bool is_odd(const std::vector<std::size_t>& permutation) {
        bool odd = false;
        for (std::size_t i = 0; i < permutation.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) odd = odd != (permutation[j] > permutation[i]);
        }
        return odd;
    }

    double sign_at(graph_index vertex) {
        const auto planes = graph_->planes(vertex);
        for (std::size_t k = 0; k < n_; ++k) slots_[k] = to_size(std::ranges::find(planes, path_[k]) - planes.begin());
        return (is_odd(slots_) != is_odd(pivots_)) == graph_->mirrored(vertex) ? 1 : -1;
    }

    /// One step of Gaussian elimination on the simplex's edges. Gives the pivot.
    double eliminate(std::size_t depth, const double* corner) {
        const std::span<double> row{&rows_[depth * n_], n_};
        for (std::size_t k = 0; k < n_; ++k) row[k] = corner[k] - origin_[k];
        for (std::size_t earlier = 0; earlier < depth; ++earlier) {
            const double multiplier = row[pivots_[earlier]] / rows_[earlier * n_ + pivots_[earlier]];
            for (std::size_t k = 0; k < n_; ++k) row[k] -= multiplier * rows_[earlier * n_ + k];
            row[pivots_[earlier]] = 0;
        }
        pivots_[depth] =
            to_size(std::ranges::max_element(row, {}, [](double each) { return std::abs(each); }) - row.begin());
        return row[pivots_[depth]];
    }

    double pyramids(std::span<const incidence> face, std::size_t depth) {  // NOLINT(misc-no-recursion)
        if (depth == n_) return sign_at(face.front().second);
        const auto apex_planes = graph_->planes(face.front().second);
        std::vector<incidence>& below = by_plane_[depth];
        below.clear();
        for (const incidence& each : face) {
            for (const graph_index plane : graph_->planes(each.second)) {
                if (std::ranges::find(apex_planes, plane) == apex_planes.end()) below.emplace_back(plane, each.second);
            }
        }
        std::ranges::sort(below);
        double sum = 0;
        for (auto first = below.begin(); first != below.end();) {
            const auto last =
                std::find_if(first, below.end(), [&](const incidence& each) { return each.first != first->first; });
            path_[depth] = first->first;
            const double pivot = eliminate(depth, graph_->position(first->second).data());
            if (std::abs(pivot) > cut_tolerance) sum += pivot * pyramids({first, last}, depth + 1);
            first = last;
        }
        return sum / static_cast<double>(depth + 1);
    }

    const vertex_graph<N>* graph_;
    std::size_t n_;
    const double* origin_ = nullptr;
    std::vector<double> rows_;
    std::vector<std::size_t> pivots_;
    /// The planes of the face in hand, in the order taken.
    std::vector<graph_index> path_;
    std::vector<std::size_t> slots_;
    std::vector<std::vector<incidence>> by_plane_;
};

/// A polytope's volume as a sum over its vertices, which is far quicker than graph_volume from five dimensions on.
///
/// Project the origin onto a facet, that onto a facet of the facet, and so on down to a vertex v. The steps are at
/// right angles, so they span a simplex of the volume h_1 ... h_n / n!. With signed heights, these simplices add up to
/// the polytope. From the face on the set S of v's planes to that on one more, j, the height is v'q, where q is the
/// unit part of j's normal that those of S leave. So the sum over the n! orders is D(all), with
///     D(S + j) += D(S) h(S, j),   D(none) = 1.
template <int N>
class orthoscheme_volume {
public:
    orthoscheme_volume(const vertex_graph<N>& graph, const point_set<N>& normals)
        : graph_{&graph},
          normals_{&normals},
          n_{to_size(normals.rows())},
          rests_(n_ * n_ * n_),
          position_(n_),
          sums_(std::size_t{1} << n_) {}

    /// Nothing if the planes at some vertex are so nearly dependent that the heights would be inexact.
    std::optional<double> operator()() {
        // Of a unit normal's remaining part. A vertex is right to cut_tolerance, so its heights are then right to 1e-6.
        constexpr double least_length = 1e-7;
        std::vector<graph_index> vertices;
        for (graph_index vertex = 0; vertex < graph_->capacity(); ++vertex) {
            if (!graph_->alive(vertex)) continue;
            if (std::ranges::max(graph_->planes(vertex)) >= normals_->cols()) return std::nullopt;
            vertices.push_back(vertex);
        }
        double volume = 0;
        for (std::size_t first = 0; first < vertices.size(); first += width) {
            const std::size_t count = std::min(width, vertices.size() - first);
            for (std::size_t lane = 0; lane < width; ++lane)
                load(vertices[first + std::min(lane, count - 1)], to_index(lane));
            if (!(sum_over_orders() > least_length * least_length)) return std::nullopt;
            for (std::size_t lane = 0; lane < count; ++lane) volume += sums_.back()[to_index(lane)];
        }
        for (std::size_t k = 2; k <= n_; ++k) volume /= static_cast<double>(k);
        return volume;
    }

private:
    /// Vertices are taken so many at a time.
    static constexpr std::size_t width = 8;
    using numbers = Eigen::Array<double, width, 1>;

    /// What is left of normal j in the face at a depth.
    numbers* rest(std::size_t depth, std::size_t j) { return &rests_[(depth * n_ + j) * n_]; }

    [[nodiscard]] numbers dot(const numbers* a, const numbers* b) const {
        numbers sum = a[0] * b[0];
        for (std::size_t k = 1; k < n_; ++k) sum += a[k] * b[k];
        return sum;
    }

    void load(graph_index vertex, Eigen::Index lane) {
        for (std::size_t j = 0; j < n_; ++j) {
            position_[j][lane] = graph_->position(vertex)[to_index(j)];
            for (std::size_t k = 0; k < n_; ++k)
                rest(0, j)[k][lane] = (*normals_)(to_index(k), graph_->planes(vertex)[j]);
        }
    }

    /// Counting in binary visits a set while the one without its lowest plane is still at the depth above. Gives the
    /// least squared length of a remaining part.
    BUFFERED_CONTOURS_KERNEL double sum_over_orders() {
        std::ranges::fill(sums_, numbers::Zero());
        sums_.front().setOnes();
        numbers least = numbers::Ones();
        for (std::size_t set = 0; set + 1 < sums_.size(); ++set) {
            const auto depth = to_size(std::popcount(set));
            const numbers* const added = set > 0 ? rest(depth - 1, to_size(std::countr_zero(set))) : nullptr;
            const numbers scale = set > 0 ? numbers{dot(added, added).inverse()} : numbers::Zero();
            for (std::size_t j = 0; j < n_; ++j) {
                if ((set >> j & 1U) != 0) continue;
                numbers* const own = rest(depth, j);
                if (set > 0) {
                    const numbers* const before = rest(depth - 1, j);
                    const numbers along = scale * dot(before, added);
                    for (std::size_t k = 0; k < n_; ++k) own[k] = before[k] - along * added[k];
                }
                const numbers square = dot(own, own);
                least = least.min(square);
                sums_[set | std::size_t{1} << j] += sums_[set] * dot(own, position_.data()) / square.sqrt();
            }
        }
        return least.minCoeff();
    }

    const vertex_graph<N>* graph_;
    const point_set<N>* normals_;
    std::size_t n_;
    std::vector<numbers> rests_;
    std::vector<numbers> position_;
    /// D of each set of planes, as bits.
    std::vector<numbers> sums_;
};

}  // namespace buffered_contours::detail
