#pragma once

#include <buffered_contours/contours/detail/assemble.hpp>
#include <buffered_contours/contours/detail/model_whitening.hpp>
#include <buffered_contours/contours/sections.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/estimators/detail/custom_source.hpp>
#include <buffered_contours/geometry/intersectors.hpp>

#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours {
namespace detail {

inline void check_request(const contour_request& request) {
    if (request.exceedance_probabilities.empty() || request.kinds.empty()) {
        throw std::invalid_argument{"contours: there must be at least one exceedance probability and one kind"};
    }
    for (const double each : request.exceedance_probabilities) check_exceedance_probability("contours", each);
    for (const contour_kind each : request.kinds) {
        if (each == contour_kind::classical || each == contour_kind::buffered || each == contour_kind::valid) continue;
        throw std::invalid_argument{
            text("contours: a kind is ", name(each), ", but must be classical, buffered or valid")};
    }
}

template <bool MayBeValid, int N, Intersector<N> I>
std::vector<convex_contour<N>> contours_from(tail_source<N>& source, const whitening<N>& transform,
                                             const contour_request& request, const contour_options& options,
                                             const I& intersector) {
    level_raiser<N> raise = nullptr;
    if constexpr (MayBeValid) raise = raise_to_valid<N>;
    return assemble<N>(
        source, transform, request.exceedance_probabilities, request.kinds, options,
        [&](const auto& half_spaces) { return intersector.intersect(half_spaces); },
        std::same_as<I, half_space_intersector>, raise);
}

}  // namespace detail

/// Several contours from one pass over the same directions: one for each probability and kind, with the kinds running
/// fastest. Throws as the constructor of `contour` does, and std::invalid_argument if the method does not suit a
/// joint_model.
template <Model D, Method<detail::own_distribution_of<D>> M = automatic,
          Intersector<dimension_of<D>> I = half_space_intersector>
std::vector<convex_contour<dimension_of<D>>> contours(const D& model, const contour_request& request,
                                                      const M& method = {}, contour_options options = {},
                                                      const I& intersector = {}) {
    detail::check_request(request);
    const auto of = [&](const auto& distribution) {
        const auto source = buffered_contours::prepare(
            method, distribution, {request.exceedance_probabilities, detail::workers_of(options), options.tolerance});
        return detail::contours_from<true>(*source, detail::whitening_of(distribution), request, options, intersector);
    };
    if constexpr (NamedModel<D> && std::same_as<I, half_space_intersector>) {
        // In the distribution's own order, so that the order of results changes no direction and no level.
        for (Eigen::VectorXd& each : options.given_directions) each = detail::in_model_order(each, model.places());
        auto found = of(model.distribution());
        for (auto& each : found) each = reorder(each, model.places());
        return found;
    } else {
        return of(detail::distribution_in(model));
    }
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
        contour_request request{{estimator.exceedance_probability()}, {contour_kind::custom}};
        detail::check_probability("estimator", request.exceedance_probabilities.front());
        const workers run = detail::workers_of(options);
        source_for<Dist> source;
        if constexpr (Prepares<Est, Dist> && !RedefinesLevel<Est>) {
            if constexpr (requires { contour_kind{estimator.kind()}; }) request.kinds = {estimator.kind()};
            if (request.kinds.front() != contour_kind::custom) detail::check_request(request);
            source =
                estimator.prepare(distribution, tail_plan{request.exceedance_probabilities, run, options.tolerance});
        } else {
            source = std::make_unique<detail::custom_source<Dist, Est>>(distribution, estimator,
                                                                        detail::whitening_of(distribution), run);
        }
        if constexpr (requires { estimator.name(); }) source->rename(std::string{estimator.name()});
        constexpr bool is_never_valid = requires { requires Est::kind() != contour_kind::valid; };
        return detail::contours_from<!is_never_valid>(*source, detail::whitening_of(distribution), request, options,
                                                      intersector);
    }
};

}  // namespace buffered_contours
