#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/distributions/distribution.hpp>
#include <buffered_contours/distributions/stored_sample.hpp>

#include <algorithm>
#include <concepts>
#include <functional>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

namespace buffered_contours {
namespace detail {

template <class D>
struct maps_from_normal : std::bool_constant<RosenblattDistribution<D> || LatentNormalDistribution<D>> {};

}  // namespace detail

/// A RosenblattDistribution, a LatentNormalDistribution, or a mixture of such: what importance sampling needs.
template <class D>
concept MappedFromNormal = Distribution<D> && detail::every_component<detail::maps_from_normal, D>();

namespace detail {

template <class D>
struct is_rosenblatt : std::bool_constant<RosenblattDistribution<D>> {};

}  // namespace detail

/// A RosenblattDistribution, or a mixture of such. Its density follows from the maps.
template <class D>
concept RosenblattMixture = Distribution<D> && detail::every_component<detail::is_rosenblatt, D>();

namespace detail {

/// One component of a distribution, as a function of independent standard normal scores. It ignores any scores
/// beyond its own number.
template <int N>
struct normal_map {
    double weight = 1;
    Eigen::Index scores = 0;
    std::function<vector<N>(std::span<const double> scores)> map{};
};

/// Empty unless the distribution has a map from normal space. It refers to the distribution, whose dimension is N
/// unless N is Eigen::Dynamic.
template <int N, Distribution D>
std::vector<normal_map<N>> normal_form(const D& distribution) {
    std::vector<normal_map<N>> parts;
    if constexpr (NamedModel<D>) {
        parts = distribution.points().components;
    } else if constexpr (MappedFromNormal<D>) {
        for_each_component(distribution, [&]<Distribution Part>(double weight, const Part& part) {
            if constexpr (RosenblattDistribution<Part>) {
                const Eigen::Index n = dimension(part);
                parts.push_back({weight, n, [&part, n](std::span<const double> scores) -> vector<N> {
                                     return part.from_normal(Eigen::Map<const point_of<Part>>{scores.data(), n});
                                 }});
            } else {
                const Eigen::Index n = part.latent_dimension();
                parts.push_back({weight, n, [&part, n](std::span<const double> scores) -> vector<N> {
                                     return part.from_latent(scores.first(to_size(n)));
                                 }});
            }
        });
    }
    return parts;
}

template <int N>
Eigen::Index score_count(const std::vector<normal_map<N>>& parts) {
    return std::ranges::max_element(parts, {}, &normal_map<N>::scores)->scores;
}

}  // namespace detail
}  // namespace buffered_contours

namespace buffered_contours::detail {

/// The ways to get points of a distribution whose type has been dropped. It is itself a Distribution.
template <int N>
struct point_source {
    Eigen::Index variables = 0;
    std::function<vector<N>(random_stream&)> draw{};
    /// Empty unless the distribution is MappedFromNormal.
    std::vector<normal_map<N>> components{};
    /// Whether each component's map is an inverse Rosenblatt map.
    bool is_rosenblatt = false;
    /// For a stored_sample.
    std::size_t stored_count = 0;
    std::function<vector<N>(std::size_t)> stored_point{};
    /// Each variable's place among the normal scores. Empty if they have the same order.
    std::vector<Eigen::Index> places{};
    /// What the functions refer to, unless the caller keeps that alive.
    std::shared_ptr<const void> owner{};

    [[nodiscard]] Eigen::Index dimension() const { return variables; }
};

/// Refers to the distribution.
template <int N, Distribution D>
point_source<N> point_source_of(const D& distribution) {
    if constexpr (NamedModel<D>) {
        return distribution.points();
    } else {
        point_source<N> source{
            dimension(distribution),
            [&distribution](random_stream& random) -> vector<N> { return distribution.draw(random); },
            normal_form<N>(distribution), RosenblattMixture<D>};
        if constexpr (std::derived_from<D, stored_sample<dimension_of<D>>>) {
            source.stored_count = to_size(distribution.size());
            source.stored_point = [&distribution](std::size_t k) -> vector<N> {
                return distribution.points().col(to_index(k));
            };
        }
        return source;
    }
}

/// Variable k of the result is variable `places[k]` of the values. A list of another length is left as it is.
template <int N>
vector<N> in_order(const vector<N>& values, const std::vector<Eigen::Index>& places) {
    vector<N> moved = values;
    for (Eigen::Index k = 0; k < moved.size() && moved.size() == std::ssize(places); ++k)
        moved[k] = values[places[to_size(k)]];
    return moved;
}

/// The inverse of `in_order`, for a direction from the user.
template <int N>
vector<N> in_model_order(const vector<N>& direction, const std::vector<Eigen::Index>& places) {
    check_point("contours", "the direction", direction, std::ssize(places));
    vector<N> moved = direction;
    for (std::size_t k = 0; k < places.size(); ++k) moved[places[k]] = direction[to_index(k)];
    return moved;
}

}  // namespace buffered_contours::detail
