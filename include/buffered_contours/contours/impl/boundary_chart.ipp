#pragma once

#include <buffered_contours/contours/detail/boundary_chart.hpp>
#include <buffered_contours/core/detail/constants.hpp>
#include <buffered_contours/geometry/detail/pattern_search.hpp>
#include <buffered_contours/geometry/polygon.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

BUFFERED_CONTOURS_INLINE boundary_point boundary_chart::maximise(
    const std::function<double(const Eigen::VectorXd&)>& objective, std::size_t starts, search_steps steps) const {
    std::vector<std::pair<double, std::size_t>> ranked;
    ranked.reserve(samples.size());
    for (std::size_t k = 0; k < samples.size(); ++k) ranked.emplace_back(objective(samples[k].point), k);
    std::ranges::sort(ranked, std::greater{});
    boundary_point best = samples[ranked.front().second];
    double highest = ranked.front().first;
    std::vector<Eigen::VectorXd> tried;
    for (auto each = ranked.begin(); each != ranked.end() && tried.size() < starts; ++each) {
        const boundary_point& start = samples[each->second];
        Eigen::VectorXd place = start.place;
        if (std::ranges::any_of(tried, [&](const Eigen::VectorXd& other) {
                return (other - place).norm() < distinct_starts * place.norm();
            }))
            continue;
        tried.push_back(place);
        const auto value_at = [&](Eigen::VectorXd& trial) {
            const std::optional<boundary_point> sample = project_onto_boundary(start.part, trial);
            if (!sample) return -infinity;
            trial = sample->place;
            const double value = objective(sample->point);
            if (value > highest) std::tie(highest, best) = std::pair{value, *sample};
            return value;
        };
        const climb_result end = climb_directions(place, value_at, steps);
        if (end.value >= highest) best.has_stalled = end.has_stalled;
    }
    return best;
}

BUFFERED_CONTOURS_INLINE polygon projected_outline(const boundary_chart& chart, Eigen::Index first,
                                                   Eigen::Index second) {
    // More corners and smaller steps follow the outline more closely, and each corner costs a search. Lengths are
    // fractions of the bounding box.
    static constexpr search_steps steps{0.1, 1e-4};
    constexpr int first_corners = 16;
    constexpr std::size_t most_corners = 600;
    constexpr double shortest_edge = 0.02;
    // How far outside an edge the probe stands, in edge lengths. A nearer probe sees deeper into a concavity.
    constexpr double probe_distance = 0.7;
    // Both new edges must be shorter than this fraction of the old one, so that the refinement makes progress.
    constexpr double longest_part = 0.95;
    polygon cloud;
    for (const boundary_point& each : chart.samples) cloud.emplace_back(each.point[first], each.point[second]);
    const unit_box<2> box{cloud};
    const auto best_for = [&](const std::function<double(const vector<2>&)>& objective) {
        const auto in_plane = [&](const Eigen::VectorXd& point) { return box.to_unit({point[first], point[second]}); };
        return in_plane(
            chart.maximise([&](const Eigen::VectorXd& point) { return objective(in_plane(point)); }, 1, steps).point);
    };
    polygon outline;
    for (int k = 0; k < first_corners; ++k) {
        const vector<2> direction{std::cos(k * std::numbers::pi / (first_corners / 2.0)),
                                  std::sin(k * std::numbers::pi / (first_corners / 2.0))};
        outline.push_back(best_for([&](const vector<2>& point) { return direction.dot(point); }));
    }
    for (std::size_t k = 0; k < outline.size() && outline.size() < most_corners;) {
        const vector<2> from = outline[k];
        const vector<2> edge = outline[(k + 1) % outline.size()] - from;
        const vector<2> probe = from + edge / 2 + probe_distance * vector<2>{edge[1], -edge[0]};
        const vector<2> found = edge.norm() > shortest_edge
                                    ? best_for([&](const vector<2>& point) { return -(point - probe).squaredNorm(); })
                                    : from;
        if (std::max((found - from).norm(), (found - from - edge).norm()) < longest_part * edge.norm()) {
            outline.insert(outline.begin() + to_index(k + 1), found);
        } else {
            ++k;
        }
    }
    for (vector<2>& each : outline) each = box.from_unit(each);
    return outline;
}

}  // namespace buffered_contours::detail
