#pragma once

#include <buffered_contours/geometry/directions.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The longest whitened edge from which a refinement starts: about 6, 20 and 40 degrees for two, three and four
/// variables. A finer start costs more, and is less likely to miss a feature between directions.
constexpr double first_mesh_edge(Eigen::Index dimension) {
    return dimension == 2 ? 0.1 : (dimension == 3 ? 0.35 : 0.7);
}

/// Where a refinement stops by default. A higher cap meets a tighter tolerance, for time and memory in proportion.
inline constexpr std::size_t most_mesh_directions = 20'000;

/// The sphere of directions, cut into simplices: arcs in the plane, triangles in space. It starts from the axes and
/// is refined by halving edges, as measured after whitening.
template <int N>
class direction_mesh {
public:
    using edge = std::pair<std::size_t, std::size_t>;

    explicit direction_mesh(const whitening<N>& transform) : transform_{transform}, n_{to_size(transform.dimension())} {
        for (const vector<N>& axis : axis_directions<N>(transform.dimension())) add_direction(axis);
        for (std::size_t orthant = 0; orthant < (std::size_t{1} << n_); ++orthant) {
            for (std::size_t k = 0; k < n_; ++k) corners_.push_back(k + n_ * ((orthant >> k) & 1U));
            register_last();
        }
    }

    /// Unit vectors. Refinement only appends to them.
    [[nodiscard]] const std::vector<vector<N>>& directions() const { return directions_; }

    /// The standard deviation along direction k. Divided by it, the direction has unit length after whitening.
    [[nodiscard]] double spread(std::size_t k) const { return spreads_[k]; }

    /// In order.
    [[nodiscard]] std::vector<edge> edges() const {
        std::vector<edge> all;
        std::vector<std::size_t> seen_from(directions_.size(), directions_.size());
        for (std::size_t first = 0; first < directions_.size(); ++first) {
            const auto start = std::ssize(all);
            for (const std::size_t simplex : simplices_at_[first]) {
                for (const std::size_t second : corners(simplex)) {
                    if (second > first && std::exchange(seen_from[second], first) != first)
                        all.emplace_back(first, second);
                }
            }
            std::sort(all.begin() + start, all.end());
        }
        return all;
    }

    /// The chord between its whitened ends. Rounded, so that a change of unit cannot break a tie differently.
    [[nodiscard]] float length(const edge& ends) const {
        return static_cast<float>((whitened_[ends.first] - whitened_[ends.second]).norm());
    }

    /// Halves the edge, if it is still there. Much longer edges beside it go first, or the simplices would thin out.
    void split(const edge& ends, std::size_t max_directions) {
        while (has(ends) && directions_.size() < max_directions) {
            edge next = ends;
            for (edge beside = longest_beside(next); length(beside) > greatest_edge_ratio * length(next);
                 beside = longest_beside(next))
                next = beside;
            halve(next);
        }
    }

    /// Halves the longest edges until none is longer than `limit`.
    void split_longer_than(double limit, std::size_t max_directions) {
        while (directions_.size() < max_directions) {
            std::vector<edge> all = edges();
            std::ranges::sort(all, std::ranges::greater{}, [&](const edge& each) { return length(each); });
            const double longest = length(all.front());
            if (longest <= limit) return;
            for (const edge& each : all) {
                if (length(each) > std::max(limit, batch_fraction * longest)) split(each, max_directions);
            }
        }
    }

private:
    /// An edge waits for any neighbour that is so many times longer. A lower ratio costs more directions.
    static constexpr float greatest_edge_ratio = 2;
    /// Edges above this fraction of the longest are halved in one pass. A higher one needs more passes.
    static constexpr double batch_fraction = 0.8;

    static edge edge_of(std::size_t a, std::size_t b) { return {std::min(a, b), std::max(a, b)}; }

    void add_direction(const vector<N>& direction) {
        const vector<N> whitened = transform_.whiten(direction);
        directions_.push_back(direction);
        spreads_.push_back(whitened.norm());
        whitened_.push_back(whitened.normalized());
        simplices_at_.emplace_back();
    }

    [[nodiscard]] std::span<const std::size_t> corners(std::size_t simplex) const {
        return {&corners_[simplex * n_], n_};
    }

    [[nodiscard]] bool holds(std::size_t simplex, std::size_t corner) const {
        return std::ranges::find(corners(simplex), corner) != corners(simplex).end();
    }

    [[nodiscard]] bool has(const edge& ends) const {
        return std::ranges::any_of(simplices_at_[ends.second],
                                   [&](std::size_t simplex) { return holds(simplex, ends.first); });
    }

    void register_last() {
        const std::size_t simplex = corners_.size() / n_ - 1;
        for (const std::size_t corner : corners(simplex)) simplices_at_[corner].push_back(simplex);
    }

    [[nodiscard]] edge longest_beside(const edge& ends) const {
        edge longest = ends;
        float greatest = length(ends);
        for (const std::size_t simplex : simplices_at_[ends.second]) {
            if (!holds(simplex, ends.first)) continue;
            for (std::size_t i = 0; i < n_; ++i) {
                for (std::size_t j = 0; j < i; ++j) {
                    const edge each = edge_of(corners(simplex)[i], corners(simplex)[j]);
                    if (length(each) <= greatest) continue;
                    longest = each;
                    greatest = length(each);
                }
            }
        }
        return longest;
    }

    void halve(edge ends) {
        const auto [first, second] = ends;
        const std::size_t middle = directions_.size();
        add_direction((directions_[first] / spreads_[first] + directions_[second] / spreads_[second]).normalized());
        for (const std::size_t simplex : std::vector<std::size_t>{simplices_at_[second]}) {
            if (!holds(simplex, first)) continue;
            for (const std::size_t corner : corners(simplex)) std::erase(simplices_at_[corner], simplex);
            for (const std::size_t end : {first, second}) {
                for (std::size_t k = 0; k < n_; ++k) {
                    const std::size_t corner = corners_[simplex * n_ + k];
                    corners_.push_back(corner == end ? middle : corner);
                }
                register_last();
            }
        }
    }

    whitening<N> transform_;
    std::size_t n_;
    std::vector<vector<N>> directions_;
    std::vector<vector<N>> whitened_;
    std::vector<double> spreads_;
    /// Of each simplex in turn, with those that have been halved.
    std::vector<std::size_t> corners_;
    /// The present simplices that have each direction as a corner.
    std::vector<std::vector<std::size_t>> simplices_at_;
};

}  // namespace buffered_contours::detail
