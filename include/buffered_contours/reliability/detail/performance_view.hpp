#pragma once

#include <buffered_contours/distributions/detail/point_source.hpp>
#include <buffered_contours/rare_events/detail/limit_state_component.hpp>
#include <buffered_contours/reliability/performance.hpp>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// g(V), with the types of both dropped. It refers to them.
struct performance_view {
    /// With a map from normal space: the number of its scores, and g on each component.
    Eigen::Index scores = 0;
    std::vector<limit_state_component> components{};
    /// Without one: point k of an independent sample, and g there.
    std::function<Eigen::VectorXd(std::uint64_t seed, std::size_t k)> point{};
    std::function<double(std::uint64_t seed, std::size_t k)> value{};
    /// The size of that sample if it is stored, and otherwise zero.
    std::size_t stored_count = 0;
    /// As in point_source.
    std::vector<Eigen::Index> places{};
    std::shared_ptr<const void> owner{};
};

template <int N, PerformanceFunction<vector<N>> G>
performance_view performance_on(const point_source<N>& source, const G& performance) {
    performance_view view{.stored_count = source.stored_count, .places = source.places, .owner = source.owner};
    for (const normal_map<N>& each : source.components) {
        view.scores = std::max(view.scores, each.scores);
        const auto value = [map = each.map, &performance](std::span<const double> scores) -> double {
            vector<N> point;
            try {
                point = map(scores);
            } catch (const parameter_error&) {
                return not_a_number;
            }
            return point.hasNaN() ? not_a_number : static_cast<double>(performance(std::as_const(point)));
        };
        view.components.push_back({each.weight, value, each.map});
        if (const vectorised_performance* const whole = as_vectorised<N>(performance))
            view.components.back().values = [whole](const Eigen::MatrixXd& points) { return whole->values(points); };
    }
    const auto point = [draw = source.draw, stored = source.stored_point](std::uint64_t seed, std::size_t k) {
        random_stream random{seed, k};
        return stored ? stored(k) : draw(random);
    };
    view.point = point;
    view.value = [point, &performance](std::uint64_t seed, std::size_t k) {
        return checked_performance<N>(performance, point(seed, k));
    };
    return view;
}

template <Model D, PerformanceFunction<point_of<D>> G>
performance_view performance_of(const D& model, const G& performance) {
    return performance_on(point_source_of<dimension_of<D>>(distribution_in(model)), performance);
}

}  // namespace buffered_contours::detail
