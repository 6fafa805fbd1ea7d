#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/geometry/detail/convex_hull.hpp>
#include <buffered_contours/geometry/detail/polygon_interior.hpp>

#include <algorithm>
#include <limits>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Of a stream of points in the plane, keeps all that are among the highest `depth` in any direction, and few others.
///
/// The points are dealt into `depth` groups. One that is inside every group's convex hull has a higher point in each
/// group, whatever the direction, so it can go.
template <int N>
    requires(N == 2)
class depth_filter {
public:
    struct entry {
        vector<N> point;
        std::size_t index;
    };

    depth_filter(std::size_t depth, workers run)
        : run_{std::move(run)}, depth_{depth}, next_pruning_{first_points_per_group * depth} {}

    /// `coordinates` holds x and y in turn, and `first` is the first point's place in the sample.
    void add(std::span<const double> coordinates, std::size_t first) {
        for (std::size_t k = 0; k < coordinates.size(); k += 2) {
            if (!interior_.holds(coordinates[k], coordinates[k + 1])) keep(coordinates.subspan(k), first + k / 2);
        }
    }

    /// The same for a whole sample, which it sifts in parallel against the region that it has so far.
    void add_all(std::span<const double> coordinates) {
        // The growth between prunings, and the points in one thread's task. Larger ones have less overhead and hold
        // more points. They change no quantile.
        constexpr std::size_t stage_growth = 4;
        constexpr std::size_t part_size = 1U << 15U;
        const std::size_t size = coordinates.size() / 2;
        std::size_t next = std::min(size, part_size);
        add(coordinates.first(2 * next), 0);
        while (next < size) {
            prune();
            const std::size_t end = std::min(size, stage_growth * next);
            std::vector<std::vector<std::size_t>> outer((end - next + part_size - 1) / part_size);
            run_.for_each(outer.size(), [&](std::size_t part) {
                const std::size_t first = next + part * part_size;
                outer[part] = interior_.outside(coordinates.subspan(2 * first, 2 * std::min(part_size, end - first)));
            });
            for (const std::vector<std::size_t>& places : outer) {
                for (const std::size_t k : places) add(coordinates.subspan(2 * (next + k), 2), next + k);
                next += part_size;
            }
        }
    }

    [[nodiscard]] const polygon_interior<N>& interior() const { return interior_; }
    [[nodiscard]] const std::vector<entry>& kept() const { return kept_; }

    void prune() {
        std::vector<std::vector<vector<N>>> groups(depth_);
        for (const entry& each : kept_) groups[each.index % depth_].push_back(each.point);
        std::vector<half_space<N>> edges;
        bool all_have_area = true;
        run_.for_each(depth_, [&](std::size_t k) { groups[k] = convex_hull(std::move(groups[k])); });
        for (const std::vector<vector<N>>& hull : groups) {
            const std::vector<half_space<N>> sides = edge_half_planes(hull);
            all_have_area = all_have_area && sides.size() >= 3;
            edges.insert(edges.end(), sides.begin(), sides.end());
        }
        if (all_have_area) {
            const polytope<N> common = planar_intersector{}.intersect(edges);
            if (common.has_vertices()) interior_ = polygon_interior<N>{common.vertices()};
        }
        // Tasks for the threads. The number changes no result.
        constexpr std::size_t parts = 16;
        run_.for_each(parts, [&](std::size_t part) {
            for (std::size_t k = part * kept_.size() / parts; k < (part + 1) * kept_.size() / parts; ++k) {
                if (interior_.holds(kept_[k].point[0], kept_[k].point[1])) kept_[k].index = dropped;
            }
        });
        std::erase_if(kept_, [](const entry& each) { return each.index == dropped; });
        next_pruning_ = pruning_growth * kept_.size() + later_points_per_group * depth_;
    }

private:
    void keep(std::span<const double> point, std::size_t index) {
        kept_.push_back({{point[0], point[1]}, index});
        if (kept_.size() >= next_pruning_) prune();
    }

    // When to prune. Pruning more often keeps fewer points, but builds more hulls.
    static constexpr std::size_t first_points_per_group = 32;
    static constexpr std::size_t later_points_per_group = 64;
    static constexpr std::size_t pruning_growth = 3;
    static constexpr std::size_t dropped = std::numeric_limits<std::size_t>::max();

    workers run_;
    std::size_t depth_;
    std::size_t next_pruning_;
    polygon_interior<N> interior_;
    std::vector<entry> kept_;
};

}  // namespace buffered_contours::detail
