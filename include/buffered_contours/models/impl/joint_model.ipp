#pragma once

#include <buffered_contours/models/joint_model.hpp>

#include <memory>
#include <numeric>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE joint_model::joint_model(detail::model_operations operations, model_description description)
    : operations_{std::make_shared<const detail::model_operations>(std::move(operations))},
      description_{std::move(description)} {
    const Eigen::Index n = operations_->own.dimension();
    std::vector<Eigen::Index> in_turn(detail::to_size(n));
    std::iota(in_turn.begin(), in_turn.end(), 0);
    if (description_.variables.empty()) {
        for (const Eigen::Index k : in_turn) description_.variables.push_back({detail::text("x", k + 1)});
    }
    detail::check_labels("joint_model", description_.variables, n);
    if (description_.places.empty()) description_.places = in_turn;
    if (description_.symbols.empty()) description_.symbols = detail::symbols_of(description_.variables);
    if (!std::is_permutation(places().begin(), places().end(), in_turn.begin(), in_turn.end()))
        throw std::invalid_argument{
            detail::text("joint_model: the places must be the numbers from 0 to ", n - 1, ", each once")};
    if (std::ssize(symbols()) != n)
        throw std::invalid_argument{
            detail::text("joint_model: there are ", symbols().size(), " symbols for ", n, " variables")};
    if (description_.state_hours) detail::check_positive("joint_model", "state_hours", *description_.state_hours);
}

BUFFERED_CONTOURS_INLINE joint_model joint_model::with_state_hours(double hours) const {
    detail::check_positive("joint_model", "state_hours", hours);
    joint_model copy = *this;
    copy.description_.state_hours = hours;
    return copy;
}

namespace detail {

// In the distribution's order, so that the order of results changes no direction and no level.
template <int N>
std::vector<convex_contour<N>> model_contours(const joint_model& model, const contour_request& request,
                                              const any_method& method, contour_options options) {
    check_request(request);
    for (vector<N>& each : options.given_directions) each = in_model_order(each, model.places());
    const distribution_view<N>& own = model.operations().own;
    const auto source = model.operations().prepare(method, {request.exceedance_probabilities, workers_of(options)});
    std::vector<convex_contour<N>> found = assemble<N>(
        *source, whitening_of(own), request.exceedance_probabilities, request.kinds, options,
        [](const std::vector<half_space<N>>& half_spaces) { return half_space_intersector{}.intersect(half_spaces); },
        true);
    for (convex_contour<N>& each : found) each = reorder(each, model.places());
    return found;
}

}  // namespace detail

}  // namespace buffered_contours
