#pragma once

#include <buffered_contours/geometry/detail/convex_hull.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace buffered_contours::detail {

/// Tells in a few operations whether a point is well inside a convex polygon. Within rounding of an edge it says no.
class polygon_interior {
public:
    /// Holds nothing.
    polygon_interior() = default;

    explicit polygon_interior(std::vector<vector<2>> corners) {
        const auto x_of = [](const vector<2>& corner) { return corner[0]; };
        std::ranges::rotate(corners, std::ranges::min_element(corners, {}, x_of));
        const auto rightmost = std::ranges::max_element(corners, {}, x_of);
        lower_.assign(corners.begin(), rightmost + 1);
        upper_ = {corners.front()};
        upper_.insert(upper_.end(), corners.rbegin(), std::make_reverse_iterator(rightmost));
        vector<2> margin = vector<2>::Zero();
        for (const vector<2>& corner : corners) margin = margin.cwiseMax(1e-11 * corner.cwiseAbs());
        margin_ = margin[1];
        left_ = lower_.front()[0] + margin[0];
        right_ = lower_.back()[0] - margin[0];
        if (!(left_ < right_)) return;
        strips_per_unit_ = strip_count / (right_ - left_);
        vector<2> before = span_at(left_);
        for (int strip = 1; strip <= strip_count + 1; ++strip) {
            const vector<2> after = span_at(std::min(right_, left_ + strip / strips_per_unit_));
            strips_.emplace_back(std::max(before[0], after[0]), std::min(before[1], after[1]));
            before = after;
        }
    }

    [[nodiscard]] bool holds(double x, double y) const {
        if (!(x > left_ && x < right_)) return false;
        const vector<2>& strip = strips_[to_size(static_cast<Eigen::Index>((x - left_) * strips_per_unit_))];
        return (y > strip[0] && y < strip[1]) || holds_near_edge(x, y);
    }

private:
    static constexpr int strip_count = 4096;

    static double height(const std::vector<vector<2>>& chain, double x) {
        const auto after = std::ranges::upper_bound(chain.begin() + 1, chain.end() - 1, x, {},
                                                    [](const vector<2>& corner) { return corner[0]; });
        const vector<2>& before = *(after - 1);
        return std::lerp(before[1], (*after)[1], (x - before[0]) / ((*after)[0] - before[0]));
    }

    [[nodiscard]] vector<2> span_at(double x) const {
        return {height(lower_, x) + margin_, height(upper_, x) - margin_};
    }

    [[nodiscard]] bool holds_near_edge(double x, double y) const {
        const vector<2> span = span_at(x);
        return y > span[0] && y < span[1];
    }

    std::vector<vector<2>> lower_;
    std::vector<vector<2>> upper_;
    std::vector<vector<2>> strips_;
    double left_ = 0;
    double right_ = 0;
    double margin_ = 0;
    double strips_per_unit_ = 0;
};

/// Of a stream of points in the plane, keeps all that are among the highest `depth` in any direction, and few others.
///
/// The points are dealt into `depth` groups. One that is inside every group's convex hull has a higher point in each
/// group, whatever the direction, so it can go.
class depth_filter {
public:
    struct entry {
        vector<2> point;
        std::size_t index;
    };

    explicit depth_filter(std::size_t depth) : depth_{depth}, next_pruning_{32 * depth} {}

    /// `coordinates` holds x and y in turn, and `first` is the first point's place in the sample.
    void add(std::span<const double> coordinates, std::size_t first) {
        for (std::size_t k = 0; k < coordinates.size(); k += 2) {
            if (interior_.holds(coordinates[k], coordinates[k + 1])) continue;
            kept_.push_back({{coordinates[k], coordinates[k + 1]}, first + k / 2});
            if (kept_.size() >= next_pruning_) prune();
        }
    }

    [[nodiscard]] const std::vector<entry>& kept() const { return kept_; }

    void prune() {
        std::vector<std::vector<vector<2>>> groups(depth_);
        for (const entry& each : kept_) groups[each.index % depth_].push_back(each.point);
        std::vector<half_space<2>> edges;
        bool all_have_area = true;
        for (std::vector<vector<2>>& group : groups) {
            const std::vector<half_space<2>> sides = edge_half_planes(convex_hull(std::move(group)));
            all_have_area = all_have_area && sides.size() >= 3;
            edges.insert(edges.end(), sides.begin(), sides.end());
        }
        if (all_have_area) {
            const polytope<2> common = planar_intersector{}.intersect(edges);
            if (common.has_vertices()) interior_ = polygon_interior{common.vertices()};
        }
        std::erase_if(kept_, [&](const entry& each) { return interior_.holds(each.point[0], each.point[1]); });
        next_pruning_ = 2 * kept_.size() + 32 * depth_;
    }

private:
    std::size_t depth_;
    std::size_t next_pruning_;
    polygon_interior interior_;
    std::vector<entry> kept_;
};

}  // namespace buffered_contours::detail
