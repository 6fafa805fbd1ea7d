#pragma once

#include <buffered_contours/core/detail/workers.hpp>
#include <buffered_contours/fitting/fitted_contours.hpp>

#include <utility>
#include <vector>

namespace buffered_contours::detail {

BUFFERED_CONTOURS_INLINE std::vector<tail<Eigen::Dynamic>> fitted_tails(const fitted_model& model,
                                                                        std::vector<Eigen::VectorXd> directions,
                                                                        double probability, const workers& run) {
    // A choice for speed. It is far below the sampling error of a count or a band.
    constexpr double tolerance = 4e-4;
    for (Eigen::VectorXd& each : directions) each = in_model_order(each, model.places());
    if (model.parts.size() <= 2)
        return tails_along(model.distribution(), std::move(directions), probability, quadrature{tolerance}, run);
    return tails_along(model.distribution(), std::move(directions), probability, automatic{}, run);
}

}  // namespace buffered_contours::detail
