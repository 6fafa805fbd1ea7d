#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/estimators/detail/quadrature/nested_model.hpp>
#include <buffered_contours/estimators/tail_source.hpp>

#include <optional>
#include <stdexcept>
#include <vector>

namespace buffered_contours {
namespace detail {

/// N is K or Eigen::Dynamic.
template <int N, int K>
source_pointer<N> make_quadrature_source(const std::vector<nested_model<K>>& models, const tail_plan& plan,
                                         double tolerance);

/// For three variables, with each tail's probability within 0.5% of Pe. N is 3 or Eigen::Dynamic.
template <int N>
source_pointer<N> make_quick_quadrature_source(const std::vector<nested_model<3>>& models, const tail_plan& plan);

/// E[V]. Nothing if a variable has no mean.
template <int K>
std::optional<vector<K>> integrated_mean(const std::vector<nested_model<K>>& models);

}  // namespace detail

/// Integrates the tails of a hierarchical model or a mixture of them: to 1e-9 of the contour's width for two
/// variables, and to 1e-6 for three. With any other number at run time, it throws std::invalid_argument.
struct quadrature {
    /// For each panel of the integral, as a fraction of Pe, from 1e-12 to 1e-3. Zero means 5e-10 for two variables and
    /// 1e-6 for three, which give the accuracy above.
    double tolerance = 0;

    template <Distribution D>
        requires detail::Integrable<D, 2> || detail::Integrable<D, 3>
    [[nodiscard]] source_for<D> prepare(const D& model, const tail_plan& plan) const {
        constexpr int n = dimension_of<D>;
        // Below this range rounding takes over. Above it, the probabilities would be rougher than those of `automatic`.
        constexpr double tightest = 1e-12;
        constexpr double loosest = 1e-3;
        [[maybe_unused]] constexpr double default_for_two = 5e-10;  // both give the accuracy that is stated above
        [[maybe_unused]] constexpr double default_for_three = 1e-6;
        if (tolerance != 0 && !(tolerance >= tightest && tolerance <= loosest))
            detail::reject("quadrature", "tolerance", tolerance, "from 1e-12 to 1e-3");
        if constexpr (detail::Integrable<D, 2>) {
            if (dimension(model) == 2)
                return detail::make_quadrature_source<n, 2>(detail::nested_models<2>(model), plan,
                                                            tolerance > 0 ? tolerance : default_for_two);
        }
        if constexpr (detail::Integrable<D, 3>) {
            if (dimension(model) == 3)
                return detail::make_quadrature_source<n, 3>(detail::nested_models<3>(model), plan,
                                                            tolerance > 0 ? tolerance : default_for_three);
        }
        throw std::invalid_argument{
            detail::text("quadrature: the model has ", dimension(model), " variables, but must have 2 or 3")};
    }
};

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/estimators/impl/quadrature.ipp>
#endif
