#pragma once

#include <buffered_contours/distributions/detail/lane_values.hpp>
#include <buffered_contours/distributions/distribution.hpp>
#include <buffered_contours/estimators/detail/quadrature/last_variable.hpp>

#include <concepts>
#include <functional>
#include <span>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

// From a hierarchical model's type to functions that depend on the number of variables alone.
namespace buffered_contours::detail {

/// A hierarchical model, or one component of a mixture of them, to which it refers.
template <int K>
struct nested_model {
    double weight = 1;
    std::function<vector<K>(vector<K> scores)> from_normal{};
    /// The variable that follows the earlier ones, as a function of its normal score. It is not the last.
    std::function<std::function<double(double score)>(std::span<const double> earlier)> leading{};
    std::function<last_variable(std::span<const double> earlier, const integral_setting&)> last{};
    /// from_normal for a point in each lane. Only three variables have it.
    std::function<void(std::span<lanes> scores)> map_lanes{};
    /// Of the first variable, as in variable_scale.
    double knot_spacing = 0;
    /// As is_known_smooth.
    bool is_smooth = false;
};

template <class D>
struct has_two_levels
    : std::bool_constant<HierarchicalDistribution<D> && (dimension_of<D> == 2 || dimension_of<D> == Eigen::Dynamic)> {};

template <class D>
concept ThreeLevels = HierarchicalDistribution<D> && (dimension_of<D> == 3 || dimension_of<D> == Eigen::Dynamic) &&
                      requires(const D& model, std::span<const double> earlier) {
                          { model.template conditional<2>(earlier) } -> IntegrableUnivariate;
                      };

template <class D>
struct has_three_levels : std::bool_constant<ThreeLevels<D>> {};

/// A hierarchical model that may have K variables, or a mixture of such.
template <class D, int K>
concept Integrable =
    Distribution<D> && (K == 2 ? every_component<has_two_levels, D>() : every_component<has_three_levels, D>());

template <Univariate U>
std::function<double(double)> by_score(const U& variable) {
    return [variable](double score) { return from_normal(variable, score); };
}

template <Univariate U>
double knot_spacing_of(const U& variable) {
    if constexpr (std::same_as<U, quantile_spline>) {
        // With closer knots, a panel for each would cost more than it saves.
        constexpr double least_spacing = 0.25;
        const double spacing = 1 / score_positions(variable.parameters())[1];
        if (spacing >= least_spacing) return spacing;
    }
    return 0;
}

template <IntegrableUnivariate... Families>
double knot_spacing_of(const one_of<Families...>& variable) {
    return std::visit([](const auto& family) { return detail::knot_spacing_of(family); }, variable.family());
}

template <int K, Integrable<K> D>
std::vector<nested_model<K>> nested_models(const D& distribution) {
    std::vector<nested_model<K>> parts;
    for_each_component(distribution, [&](double weight, const auto& model) {
        const auto map = [&model](vector<K> scores) {
            [&]<std::size_t... I>(std::index_sequence<I...>) {
                ((scores[I] = from_normal(model.template conditional<I>({scores.data(), I}), scores[I])), ...);
            }(std::make_index_sequence<to_size(K)>{});
            return scores;
        };
        const auto leading = [&model](std::span<const double> earlier) {
            if constexpr (K == 3) {
                if (!earlier.empty()) return by_score(model.template conditional<1>(earlier));
            }
            return by_score(model.template conditional<0>(earlier));
        };
        const auto last = [&model](std::span<const double> earlier, const integral_setting& setting) {
            return last_variable{model.template conditional<to_size(K - 1)>(earlier), setting};
        };
        parts.push_back({weight, map, leading, last, {}, detail::knot_spacing_of(model.template conditional<0>({}))});
        if constexpr (K == 3)
            parts.back().map_lanes = [&model](std::span<lanes> scores) {
                map_hierarchy(model, scores, std::make_index_sequence<3>{});
            };
        if constexpr (requires { model.has_smooth_map(); }) {
            if (!model.has_smooth_map()) return;
            parts.back().is_smooth = true;
            parts.back().from_normal = [&model](const vector<K>& scores) -> vector<K> {
                return model.from_normal(scores);
            };
            parts.back().map_lanes = [&model](std::span<lanes> scores) { model.map_lanes(scores); };
        }
    });
    return parts;
}

}  // namespace buffered_contours::detail
