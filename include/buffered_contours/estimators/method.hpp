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

/// `prepare(distribution, plan)` does the work that all directions share, and returns a tail_source.
template <class M, class D>
concept Prepares = Distribution<D> && requires(const M& method, const D& distribution, const tail_plan& plan) {
    { method.prepare(distribution, plan) } -> std::convertible_to<source_for<D>>;
};

/// The distribution prepares this method itself, as a joint_model does for those that need its hidden type.
template <class M, class D>
concept PreparedBy = Distribution<D> && requires(const M& method, const D& distribution, const tail_plan& plan) {
    { distribution.prepare(method, plan) } -> std::convertible_to<source_for<D>>;
};

/// A way to find the tails of a distribution: closed_form, quadrature, importance_sampling, empirical or automatic
/// where the distribution allows it, any other type that Prepares, or any Sampler.
template <class M, class D>
concept Method = Distribution<D> && (PreparedBy<M, D> || Prepares<M, D> || Sampler<M, D>);

namespace detail {

/// `components` may be empty.
template <int N>
source_pointer<N> make_sampled_source(std::string name, bound_sampler<N> sampler,
                                      const std::vector<normal_map<N>>& components, const tail_plan& plan);

}  // namespace detail

/// Sets any method to work. The result refers to the distribution.
template <Distribution D, Method<D> M>
source_for<D> prepare(const M& method, const D& distribution, const tail_plan& plan) {
    if constexpr (PreparedBy<M, D>) {
        return distribution.prepare(method, plan);
    } else if constexpr (Prepares<M, D>) {
        return method.prepare(distribution, plan);
    } else {
        std::string name = "sampled";
        if constexpr (requires { method.name(); }) name = method.name();
        constexpr int n = dimension_of<D>;
        return detail::resized<n>(detail::make_sampled_source(
            std::move(name), detail::bind_sampler(method, distribution, std::ranges::min(plan.probabilities)),
            detail::normal_form<detail::working_dimension<n>>(distribution), plan));
    }
}

/// The most accurate method that the distribution allows: closed forms, its stored points, quadrature for two or three
/// variables, importance sampling, or Monte Carlo. Three variables get a quicker, rougher quadrature than
/// `quadrature{}` is.
struct automatic {
    /// For whichever sampled method is chosen. Zero means that method's default.
    std::size_t samples = 0;
    std::uint64_t seed = default_seed;

    template <Distribution D>
    [[nodiscard]] source_for<D> prepare(const D& model, const tail_plan& plan) const {
        if constexpr (PreparedBy<automatic, D>) {
            return model.prepare(*this, plan);
        } else if constexpr (Method<closed_form, D>) {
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
                return buffered_contours::prepare(monte_carlo{samples, seed}, model, plan);
            }
        }
    }

private:
    template <Distribution D>
    static source_for<D> integrated(const D& model, const tail_plan& plan) {
        if constexpr (detail::Integrable<D, 3>) {
            if (dimension(model) == 3)
                return detail::make_quick_quadrature_source<dimension_of<D>>(detail::nested_models<3>(model), plan);
        }
        // A fit is uncertain by several per cent, and its splines' joints make each further digit costly.
        constexpr double tolerance_for_fits = 1e-6;
        return quadrature{detail::is_known_smooth(model) ? tolerance_for_fits : 0}.prepare(model, plan);
    }
};

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/estimators/impl/method.ipp>
#endif
