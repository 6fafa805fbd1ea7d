#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/estimators/closed_form.hpp>
#include <buffered_contours/estimators/detail/sampled/bound_sampler.hpp>
#include <buffered_contours/estimators/empirical.hpp>
#include <buffered_contours/estimators/importance_sampling.hpp>
#include <buffered_contours/estimators/quadrature.hpp>
#include <buffered_contours/sampling/monte_carlo.hpp>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours {
namespace detail {

template <class M, class D>
concept Prepares = requires(const M& method, const D& distribution, const tail_plan& plan) {
    { method.prepare(distribution, plan) } -> std::same_as<source_for<D>>;
};

}  // namespace detail

/// A way to find the tails of a distribution: closed_form, quadrature, importance_sampling, empirical or automatic
/// where the distribution allows it, or any Sampler.
template <class M, class D>
concept Method = Distribution<D> && (detail::Prepares<M, D> || Sampler<M, D>);

namespace detail {

/// `components` may be empty.
template <int N>
source_pointer<N> make_sampled_source(std::string name, bound_sampler<N> sampler,
                                      const std::vector<normal_map<N>>& components, const tail_plan& plan);

/// The result refers to the distribution.
template <Distribution D, Method<D> M>
source_for<D> prepare(const M& method, const D& distribution, const tail_plan& plan) {
    if constexpr (Prepares<M, D>) {
        return method.prepare(distribution, plan);
    } else {
        std::string name = "sampled";
        if constexpr (requires { method.name(); }) name = method.name();
        constexpr int n = dimension_of<D>;
        return resized<n>(make_sampled_source(std::move(name),
                                              bind_sampler(method, distribution, std::ranges::min(plan.probabilities)),
                                              normal_form<working_dimension<n>>(distribution), plan));
    }
}

}  // namespace detail

/// The most accurate method that the distribution allows: closed forms, its stored points, quadrature for two or three
/// variables, importance sampling, or Monte Carlo. Three variables get a quicker, rougher quadrature than
/// `quadrature{}` is.
struct automatic {
    /// For whichever sampled method is chosen. Zero means that method's default.
    std::size_t samples = 0;
    std::uint64_t seed = default_seed;

    template <Distribution D>
    [[nodiscard]] detail::source_for<D> prepare(const D& model, const detail::tail_plan& plan) const {
        if constexpr (Method<closed_form, D>) {
            return closed_form{}.prepare(model, plan);
        } else if constexpr (Method<empirical, D>) {
            return empirical{}.prepare(model, plan);
        } else if constexpr (Method<quadrature, D> && dimension_of<D> != Eigen::Dynamic) {
            return integrated(model, plan);
        } else {
            if constexpr (Method<quadrature, D>) {
                const Eigen::Index n = dimension(model);
                if (n == 2 || (n == 3 && detail::Integrable<D, 3>)) return integrated(model, plan);
            }
            if constexpr (MappedFromNormal<D>) {
                return importance_sampling{samples, seed}.prepare(model, plan);
            } else {
                return detail::prepare(monte_carlo{samples, seed}, model, plan);
            }
        }
    }

private:
    template <Distribution D>
    static detail::source_for<D> integrated(const D& model, const detail::tail_plan& plan) {
        if constexpr (detail::Integrable<D, 3>) {
            if (dimension(model) == 3)
                return detail::make_quick_quadrature_source<dimension_of<D>>(detail::nested_models<3>(model), plan);
        }
        return quadrature{}.prepare(model, plan);
    }
};

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/estimators/impl/method.ipp>
#endif
