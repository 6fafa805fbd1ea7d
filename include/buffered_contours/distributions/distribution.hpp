#pragma once

#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/distributions/univariate.hpp>

#include <concepts>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>

namespace buffered_contours {

/// The joint distribution of the environmental variables V. `draw` returns a vector<N> and takes all its randomness
/// from the stream. With an executor, members are called from several threads at once.
template <class D>
concept Distribution = requires(const D& distribution, random_stream& random) {
    { distribution.draw(random) } -> Vector;
};

/// A joint_model or a fitted_model. Its variables have names, and its points are in their order, which need not be that
/// of `distribution()`. What it allows, such as a map from normal space, is known only at run time.
template <class M>
concept NamedModel = requires(const M& model) {
    { model.distribution() } -> Distribution;
    { model.joint() } -> Distribution;
    model.places();
};

/// What `contours`, `tails`, `reliability` and their relatives take.
template <class M>
concept Model = Distribution<M> || NamedModel<M>;

namespace detail {

/// With the variables in the model's order.
template <Model M>
decltype(auto) distribution_in(const M& model) {
    if constexpr (Distribution<M>) {
        return (model);
    } else {
        return model.joint();
    }
}

/// With the variables in the order in which each depends on those before it.
template <Model M>
decltype(auto) own_distribution(const M& model) {
    if constexpr (NamedModel<M>) {
        return model.distribution();
    } else {
        return (model);
    }
}

template <Model M>
using own_distribution_of = std::remove_cvref_t<decltype(own_distribution(std::declval<const M&>()))>;

}  // namespace detail

template <Model M>
using distribution_of = std::remove_cvref_t<decltype(detail::distribution_in(std::declval<const M&>()))>;

template <Model M>
using point_of = decltype(std::declval<const distribution_of<M>&>().draw(std::declval<random_stream&>()));

/// The number of variables, or Eigen::Dynamic.
template <Model M>
inline constexpr int dimension_of = point_of<M>::RowsAtCompileTime;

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

/// `from_latent` maps `latent_dimension()` independent standard normal scores to V, for a model that needs more scores
/// than it has variables. It too unlocks importance sampling.
template <class D>
concept LatentNormalDistribution = Distribution<D> && requires(const D& distribution, std::span<const double> scores) {
    { distribution.latent_dimension() } -> std::convertible_to<Eigen::Index>;
    { distribution.from_latent(scores) } -> std::convertible_to<point_of<D>>;
};

/// `for_each_component(visit)` calls `visit(weight, component)`, and the tuple `component_types` lists their types.
/// A method that serves every component serves the mixture.
template <class D>
concept MixtureDistribution = Distribution<D> && requires(const D& mixture) {
    typename D::component_types;
    mixture.for_each_component([](double, const auto&) {});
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

namespace detail {

/// Whether `Test` holds for a distribution or, if it is a mixture, for all that it is made of.
template <template <class> class Test, Distribution D>
constexpr bool every_component() {
    if constexpr (MixtureDistribution<D>) {
        return []<Distribution... Parts>(std::type_identity<std::tuple<Parts...>>) {
            return (every_component<Test, Parts>() && ...);
        }(std::type_identity<typename D::component_types>{});
    } else {
        return Test<D>::value;
    }
}

/// Calls `visit(weight, component)` for the distribution itself or, through any nesting, for a mixture's components.
template <Distribution D, std::copy_constructible Visit>
void for_each_component(const D& distribution, const Visit& visit, double weight = 1) {
    if constexpr (MixtureDistribution<D>) {
        distribution.for_each_component([&](double inner_weight, const auto& part) {
            detail::for_each_component(part, visit, weight * inner_weight);
        });
    } else {
        visit(weight, distribution);
    }
}

}  // namespace detail
}  // namespace buffered_contours
