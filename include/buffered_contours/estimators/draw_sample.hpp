#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/estimators/detail/sampled/bound_sampler.hpp>
#include <buffered_contours/sampling/monte_carlo.hpp>

#include <functional>

namespace buffered_contours {
namespace detail {

template <int N>
void read_blocks(bound_sampler<N> sampler, const std::function<bool(const point_set<N>&)>& visit,
                 const execution_options& options);

}  // namespace detail

/// Hands `visit` the sampler's points a block at a time and in order, until it returns false, so that memory stays
/// small. Throws std::domain_error if the sampler has no size, or the model is invalid at a point.
template <Model D>
void draw_blocks(const D& model, const monte_carlo& sampler,
                 const std::function<bool(const point_set<dimension_of<D>>&)>& visit,
                 const execution_options& options = {}) {
    if (sampler.samples == 0) detail::reject("draw_blocks", "the number of samples", 0, "at least 1");
    // The sampler has a size of its own, so any probability will do.
    constexpr double unused_probability = 0.5;
    detail::read_blocks<detail::working_dimension<dimension_of<D>>>(
        detail::bind_sampler(sampler, detail::distribution_in(model), unused_probability), std::cref(visit), options);
}

/// The same points all at once, one to a column.
template <Model D>
point_set<dimension_of<D>> draw_sample(const D& model, const monte_carlo& sampler,
                                       const execution_options& options = {}) {
    const auto& distribution = detail::distribution_in(model);
    point_set<dimension_of<D>> points(dimension(distribution), detail::to_index(sampler.samples));
    Eigen::Index filled = 0;
    const auto append = [&](const point_set<dimension_of<D>>& block) {
        points.middleCols(filled, block.cols()) = block;
        filled += block.cols();
        return true;
    };
    draw_blocks(distribution, sampler, append, options);
    return points;
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/estimators/impl/draw_sample.ipp>
#endif
