#pragma once

#include <buffered_contours/contours/detail/assemble.hpp>
#include <buffered_contours/contours/detail/model_whitening.hpp>
#include <buffered_contours/core/detail/workers.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/estimators/detail/custom_source.hpp>
#include <buffered_contours/geometry/half_space_intersector.hpp>

#include <utility>
#include <vector>

namespace buffered_contours {
namespace detail {

void check_request(const contour_request& request);

}  // namespace detail

/// Several contours from one pass over the same directions: one for each probability and kind, with the kinds running
/// fastest. Throws as the constructor of `contour` does.
template <Distribution D, Method<D> M = automatic, Intersector<dimension_of<D>> I = half_space_intersector>
std::vector<convex_contour<dimension_of<D>>> contours(const D& distribution, const contour_request& request,
                                                      const M& method = {}, const contour_options& options = {},
                                                      const I& intersector = {}) {
    detail::check_request(request);
    const auto source =
        detail::prepare(method, distribution, {request.exceedance_probabilities, detail::workers_of(options)});
    return detail::assemble<dimension_of<D>>(
        *source, detail::whitening_of(distribution), request.exceedance_probabilities, request.kinds, options,
        [&](const auto& half_spaces) { return intersector.intersect(half_spaces); },
        std::same_as<I, half_space_intersector>);
}

/// The intersection of the half-spaces u'v <= level(u) that an estimator gives for a distribution.
/// The concepts are on the constructor, since only there does clang say which one a deduced type misses.
template <class Dist, class Est, class Inter = half_space_intersector>
class contour : public convex_contour<dimension_of<Dist>> {
public:
    /// Does all the work, and keeps none of its arguments. Throws std::domain_error if the model is invalid where the
    /// contour needs it, if a sample has no point in the tail, or if the contour is empty or does not exist.
    contour(const Dist& distribution, const Est& estimator, const contour_options& options = {},
            const Inter& intersector = {})
        requires Distribution<Dist> && Estimator<Est, Dist> && Intersector<Inter, dimension_of<Dist>>
        : convex_contour<dimension_of<Dist>>{std::move(build(distribution, estimator, options, intersector).front())} {}

private:
    static std::vector<convex_contour<dimension_of<Dist>>> build(const Dist& distribution, const Est& estimator,
                                                                 const contour_options& options,
                                                                 const Inter& intersector) {
        const std::vector<double> probabilities{estimator.exceedance_probability()};
        if constexpr (detail::is_tail_estimator<Est>) {
            const contour_kind kind = Est::buffered ? contour_kind::buffered : contour_kind::classical;
            return contours(distribution, {probabilities, {kind}}, estimator.method(), options, intersector);
        } else {
            detail::check_probability("estimator", probabilities.front());
            const auto transform = detail::whitening_of(distribution);
            detail::custom_source source{distribution, estimator, transform, detail::workers_of(options)};
            return detail::assemble<dimension_of<Dist>>(
                source, transform, probabilities, {contour_kind::custom}, options,
                [&](const auto& half_spaces) { return intersector.intersect(half_spaces); }, false);
        }
    }
};

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/contours/impl/contour.ipp>
#endif
