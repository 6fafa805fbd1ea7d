#pragma once

#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/distributions/univariate.hpp>

#include <concepts>
#include <span>
#include <utility>

namespace buffered_contours {

/// The joint distribution of the environmental variables V. `draw` returns a vector<N> and takes all its randomness
/// from the stream. With an executor, members are called from several threads at once.
template <class D>
concept Distribution = requires(const D& distribution, random_stream& random) {
    { distribution.draw(random) } -> Vector;
};

template <Distribution D>
using point_of = decltype(std::declval<const D&>().draw(std::declval<random_stream&>()));

/// The number of variables, or Eigen::Dynamic.
template <Distribution D>
inline constexpr int dimension_of = point_of<D>::RowsAtCompileTime;

/// The number of variables at run time.
template <Distribution D>
Eigen::Index dimension(const D& distribution) {
    if constexpr (dimension_of<D> != Eigen::Dynamic) {
        return dimension_of<D>;
    } else if constexpr (requires { distribution.dimension(); }) {
        return distribution.dimension();
    } else {
        random_stream random{default_seed, 0};
        return distribution.draw(random).size();
    }
}

/// `from_normal` maps independent standard normal scores, one for each variable, to V: the inverse Rosenblatt map.
/// It unlocks importance sampling.
template <class D>
concept RosenblattDistribution = Distribution<D> && requires(const D& distribution, const point_of<D>& scores) {
    { distribution.from_normal(scores) } -> std::convertible_to<point_of<D>>;
};

/// `conditional<k>(earlier)` is the distribution of variable k given the k before it. It unlocks quadrature.
template <class D>
concept HierarchicalDistribution = Distribution<D> && requires(const D& model, std::span<const double> earlier) {
    { model.template conditional<0>(earlier) } -> Univariate;
    { model.template conditional<1>(earlier) } -> IntegrableUnivariate;
};

/// `projection(u)` is the distribution of u'V, and `tail_mean(u, c)` and `boundary_point(u, c)` are E[V | u'V > c]
/// and E[V | u'V = c]. Levels then have closed forms.
template <class D>
concept ProjectableDistribution = Distribution<D> && requires(const D& model, const point_of<D>& u, double level) {
    { model.projection(u) } -> IntegrableUnivariate;
    { model.tail_mean(u, level) } -> std::convertible_to<point_of<D>>;
    { model.boundary_point(u, level) } -> std::convertible_to<point_of<D>>;
};

}  // namespace buffered_contours
