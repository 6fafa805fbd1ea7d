#pragma once

#include <buffered_contours/contours/detail/contour_diagnostics.hpp>
#include <buffered_contours/contours/region_contour.hpp>
#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/geometry/polygon.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

namespace buffered_contours::detail {

BUFFERED_CONTOURS_INLINE void measure_gap(region_data& data, double tolerance, bool was_chosen) {
    // More probes find the largest gap more nearly, and each costs a search. The steps find a support to 1e-4 of the
    // width.
    constexpr std::uint64_t probes = 32;
    constexpr search_steps steps{0.1, 1e-2};
    std::vector<Eigen::VectorXd> points;
    points.reserve(data.chart.samples.size());
    for (const boundary_point& each : data.chart.samples) points.push_back(each.point);
    const Eigen::VectorXd size = unit_box<Eigen::Dynamic>{points}.size;
    double gap = 0;
    for (std::uint64_t k = 0; k < probes; ++k) {
        random_stream random{default_seed, k};
        Eigen::VectorXd direction = size;
        for (double& each : direction) each = random.normal() / each;
        const auto along = [&](const Eigen::VectorXd& point) { return direction.dot(point); };
        const auto [low, high] = std::ranges::minmax_element(points, {}, along);
        const double support = along(data.chart.maximise(along, 1, steps).point);
        if (support > along(*high)) gap = std::max(gap, (support - along(*high)) / (support - along(*low)));
    }
    data.gap = gap;
    if (gap > tolerance)
        add_diagnostic(data, gap_diagnostic(gap, was_chosen, "the vertices fall short of the contour",
                                            "; design checks and design sea states search between them"));
}

BUFFERED_CONTOURS_INLINE region_data reordered_region(region_data data, const std::vector<Eigen::Index>& variables) {
    const Eigen::MatrixXd axes = reordering(variables, data.chart.samples.front().point.size());
    if (std::ranges::is_sorted(variables)) return data;
    const auto move = [axes](boundary_point& sample) {
        sample.point = axes.transpose().lazyProduct(sample.point).eval();
    };
    std::ranges::for_each(data.chart.samples, move);
    data.chart.project_onto_boundary = [move, project_onto_boundary = data.chart.project_onto_boundary](
                                           std::size_t part, const Eigen::VectorXd& place) {
        std::optional<boundary_point> sample = project_onto_boundary(part, place);
        if (sample) move(*sample);
        return sample;
    };
    data.contains = [axes, contains = data.contains](const Eigen::VectorXd& point) {
        return contains(axes.lazyProduct(point));
    };
    auto sample = data.chart.samples.begin();
    for (polygon& piece : data.pieces) {
        // A mirror turns counter-clockwise into clockwise.
        std::reverse(sample, sample + std::ssize(piece));
        for (vector<2>& each : piece) each = (sample++)->point;
    }
    return data;
}

}  // namespace buffered_contours::detail
