#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/distributions/stored_sample.hpp>
#include <buffered_contours/estimators/detail/adapted_source.hpp>

namespace buffered_contours {
namespace detail {

template <int N>
source_pointer<N> make_empirical_source(const stored_sample<N>& sample, const tail_plan& plan);

}  // namespace detail

/// The estimators of Dahl and Huseby, sections 3.1 and 4, on every point of a stored_sample. The levels are those of a
/// full sort.
struct empirical {
    template <int N>
    [[nodiscard]] source_for<stored_sample<N>> prepare(const stored_sample<N>& sample, const tail_plan& plan) const {
        if constexpr (detail::working_dimension<N> == N) {
            return detail::make_empirical_source(sample, plan);
        } else {
            return detail::resized<N>(
                detail::make_empirical_source(stored_sample<Eigen::Dynamic>{sample.points()}, plan));
        }
    }
};

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/estimators/impl/empirical.ipp>
#endif
