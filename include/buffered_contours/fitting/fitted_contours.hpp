#pragma once

#include <buffered_contours/contours/contour.hpp>
#include <buffered_contours/contours/sections.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>

namespace buffered_contours {
namespace detail {

inline Eigen::VectorXd in_model_order(const Eigen::VectorXd& direction, const std::vector<Eigen::Index>& places) {
    check_point("contours", "the direction", direction, std::ssize(places));
    Eigen::VectorXd moved(direction.size());
    for (std::size_t k = 0; k < places.size(); ++k) moved[places[k]] = direction[to_index(k)];
    return moved;
}

/// Along directions in the series' order, to the few digits that a count or a band needs. The points in the tails are
/// left in the model's order.
inline std::vector<tail<Eigen::Dynamic>> fitted_tails(const fitted_model& model,
                                                      std::vector<Eigen::VectorXd> directions, double probability,
                                                      const executor& run = {}) {
    for (Eigen::VectorXd& each : directions) each = in_model_order(each, model.places());
    if (model.parts.size() <= 3)
        return tails(model.distribution(), std::move(directions), probability, quadrature{4e-4}, {run});
    return tails(model.distribution(), std::move(directions), probability, automatic{}, {run});
}

}  // namespace detail

/// As for a distribution, with the variables in the series' order.
template <Method<dynamic_hierarchical<fitted_univariate>> M = automatic>
std::vector<convex_contour<Eigen::Dynamic>> contours(const fitted_model& model, const contour_request& request,
                                                     const M& method = {}, contour_options options = {}) {
    for (Eigen::VectorXd& each : options.given_directions) each = detail::in_model_order(each, model.places());
    std::vector<convex_contour<Eigen::Dynamic>> found = contours(model.distribution(), request, method, options);
    for (convex_contour<Eigen::Dynamic>& each : found) each = reorder(each, model.places());
    return found;
}

}  // namespace buffered_contours
