#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/vector.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace buffered_contours::detail {

/// Of a vertex or a plane.
using graph_index = std::uint32_t;
/// Vertices nearer than this to a plane are not cut off. At unit size it is some hundreds of roundings, which allows
/// for the error that builds up as vertices are interpolated from each other.
inline constexpr double cut_tolerance = 1e-13;

/// A polytope of about unit size as its graph, cut down one half-space at a time.
///
/// Every vertex lies on exactly n planes and has n neighbours: where more planes meet, several vertices coincide.
/// New vertices are interpolated along edges and linked by walking round two-dimensional faces. Neither step solves
/// a system or needs the signs of distances to agree, so degenerate input cannot break the structure.
template <int N>
class vertex_graph {
public:
    using id = std::uint32_t;

    /// A simplex that holds the cube [-1, 1]^n with room to spare. Its planes are numbered from `first_plane`.
    vertex_graph(std::size_t dimension, id first_plane) : n_{dimension} {
        for (id vertex = 0; vertex <= n_; ++vertex) {
            allocate();
            mirrored_[vertex] = vertex % 2 == 1;
            std::size_t slot = 0;
            for (id other = 0; other <= n_; ++other) {
                if (other == vertex) continue;
                planes_[vertex * n_ + slot] = first_plane + other;
                neighbours_[vertex * n_ + slot++] = other;
            }
            for (std::size_t k = 0; k < n_; ++k)
                positions_[vertex * n_ + k] = k == vertex ? 4 * static_cast<double>(n_) : -2;
        }
    }

    [[nodiscard]] std::size_t size() const { return alive_.size() - free_.size(); }
    [[nodiscard]] std::size_t capacity() const { return alive_.size(); }
    [[nodiscard]] bool alive(id vertex) const { return alive_[vertex]; }
    [[nodiscard]] std::span<const id> planes(id vertex) const { return {&planes_[vertex * n_], n_}; }
    /// The handedness of its planes in the order given, which follows from the graph alone.
    [[nodiscard]] bool mirrored(id vertex) const { return mirrored_[vertex]; }
    /// Neighbour k is reached by leaving plane k.
    [[nodiscard]] std::span<const id> neighbours(id vertex) const { return {&neighbours_[vertex * n_], n_}; }
    [[nodiscard]] Eigen::Map<const vector<N>> position(id vertex) const {
        return {&positions_[vertex * n_], to_index(n_)};
    }

    /// The normal has unit length. False if nothing is left. Fastest if it is near the last normal.
    bool cut(std::span<const double> normal, double offset, id plane) {
        normal_ = normal;
        offset_ = offset;
        start_ = highest_vertex();
        if (height(start_) <= cut_tolerance) return true;
        collect_outside();
        made_.clear();
        for (const id outside : found_) {
            for (std::size_t slot = 0; slot < n_; ++slot) {
                if (!is_marked(neighbours_[outside * n_ + slot])) split_edge(outside, slot, plane);
            }
        }
        if (made_.empty()) return false;
        for (const crossing& each : made_) link(each);
        for (const id outside : found_) {
            alive_[outside] = false;
            free_.push_back(outside);
        }
        start_ = made_.back().vertex;
        return true;
    }

private:
    struct crossing {
        id vertex;
        id outside;
        std::size_t slot;
    };

    id allocate() {
        if (free_.empty()) {
            free_.push_back(static_cast<id>(alive_.size()));
            alive_.push_back(false);
            mirrored_.push_back(false);
            marks_.push_back(0);
            planes_.resize(planes_.size() + n_);
            neighbours_.resize(planes_.size());
            positions_.resize(planes_.size());
        }
        const id vertex = free_.back();
        free_.pop_back();
        alive_[vertex] = true;
        return vertex;
    }

    [[nodiscard]] double height(id vertex) const {
        double sum = -offset_;
        for (std::size_t k = 0; k < n_; ++k) sum += normal_[k] * positions_[vertex * n_ + k];
        return sum;
    }

    [[nodiscard]] bool is_marked(id vertex) const { return marks_[vertex] == mark_; }

    void visit(id vertex) {
        marks_[vertex] = mark_;
        found_.push_back(vertex);
    }

    void start_search(id vertex) {
        ++mark_;
        found_.clear();
        visit(vertex);
    }

    // Climbs until clearly outside. Level ground is searched as well, since coincident vertices hide the way up.
    id highest_vertex() {
        id best = start_;
        double top = height(best);
        start_search(best);
        while (!found_.empty() && top <= cut_tolerance) {
            const id vertex = found_.back();
            found_.pop_back();
            if (height(vertex) < top - cut_tolerance) continue;
            for (const id next : neighbours(vertex)) {
                const double value = height(next);
                if (is_marked(next) || value < top - cut_tolerance) continue;
                visit(next);
                if (value > top) {
                    top = value;
                    best = next;
                }
            }
        }
        return best;
    }

    // Leaves exactly the outside vertices marked. The search passes through those within the tolerance, too.
    void collect_outside() {
        start_search(start_);
        for (std::size_t k = 0; k < found_.size(); ++k) {  // NOLINT(modernize-loop-convert): the list grows
            for (const id next : neighbours(found_[k])) {
                if (!is_marked(next) && height(next) > cut_tolerance / 2) visit(next);
            }
        }
        std::erase_if(found_, [&](id vertex) { return height(vertex) <= cut_tolerance; });
        ++mark_;
        for (const id outside : found_) marks_[outside] = mark_;
    }

    [[nodiscard]] std::size_t slot_of(id vertex, id plane) const {
        return static_cast<std::size_t>(std::ranges::find(planes(vertex), plane) - planes(vertex).begin());
    }

    /// The slot by which `to` leads back along the edge that leaves `from` by `slot`.
    [[nodiscard]] std::size_t slot_back(id from, std::size_t slot, id to) const {
        for (std::size_t back = 0; back + 1 < n_; ++back) {
            if (neighbours_[to * n_ + back] != from) continue;
            const std::size_t shared = slot_of(from, planes_[to * n_ + back]);
            if (shared == n_ || shared == slot) return back;
        }
        return n_ - 1;
    }

    // The new vertex takes over the outside one's planes, slot for slot, with the new plane for the one that was left.
    void split_edge(id outside, std::size_t slot, id plane) {
        const id inside = neighbours_[outside * n_ + slot];
        const id vertex = allocate();
        mirrored_[vertex] = mirrored_[outside];
        const double below = std::min(height(inside), 0.0);
        const double fraction = below / (below - height(outside));
        for (std::size_t k = 0; k < n_; ++k) {
            const double from = positions_[inside * n_ + k];
            positions_[vertex * n_ + k] = from + fraction * (positions_[outside * n_ + k] - from);
            planes_[vertex * n_ + k] = k == slot ? plane : planes_[outside * n_ + k];
        }
        neighbours_[vertex * n_ + slot] = inside;
        neighbours_[inside * n_ + slot_back(outside, slot, inside)] = vertex;
        neighbours_[outside * n_ + slot] = vertex;
        made_.push_back({vertex, outside, slot});
    }

    // Each other slot spans a face with the cut edge. Its outside part ends at the next new vertex.
    void link(const crossing& made) {
        for (std::size_t first = 0; first < n_; ++first) {
            if (first == made.slot) continue;
            id vertex = made.outside;
            std::size_t arrived_by = made.slot;
            std::size_t leave_by = first;
            for (id next = neighbours_[vertex * n_ + leave_by]; is_marked(next);
                 next = neighbours_[vertex * n_ + leave_by]) {
                const id plane_to_leave = planes_[vertex * n_ + arrived_by];
                arrived_by = slot_back(vertex, leave_by, next);
                leave_by = slot_of(next, plane_to_leave);
                vertex = next;
            }
            neighbours_[made.vertex * n_ + first] = neighbours_[vertex * n_ + leave_by];
        }
    }

    std::size_t n_;
    std::vector<double> positions_;
    std::vector<id> planes_;
    std::vector<id> neighbours_;
    std::vector<bool> alive_;
    std::vector<bool> mirrored_;
    std::vector<id> free_;

    // The cut in progress.
    std::span<const double> normal_;
    double offset_ = 0;
    id start_ = 0;
    id mark_ = 0;
    std::vector<id> marks_;
    std::vector<id> found_;
    std::vector<crossing> made_;
};

}  // namespace buffered_contours::detail
