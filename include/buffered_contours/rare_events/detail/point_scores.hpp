#pragma once

#include <buffered_contours/core/detail/dense_solvers.hpp>
#include <buffered_contours/core/detail/differences.hpp>
#include <buffered_contours/core/errors.hpp>
#include <buffered_contours/rare_events/detail/limit_state.hpp>

#include <algorithm>
#include <optional>

namespace buffered_contours::detail {

/// Normal scores at which one part of the model gives this point, if a search finds any. A model need not have an
/// inverse, so it takes Newton's steps of least length, z += J'(J J')^-1 (x - x(z)), with the rows of J scaled to one.
inline std::optional<Eigen::VectorXd> scores_of(const limit_state& state, std::size_t part,
                                                const Eigen::VectorXd& point) {
    // Steps of at most one score keep the search from leaving the model's range. So many steps reach any score that a
    // double's tail holds, and leave some twenty to converge.
    constexpr int most_steps = 60;
    constexpr double difference = 1e-6;
    constexpr double tolerance = 1e-9;
    scored_point here{part, Eigen::VectorXd::Zero(state.dimension())};
    try {
        for (int step = 0; step < most_steps; ++step) {
            const Eigen::VectorXd reached = state.point(here);
            check_point("reliability", "a failure point", point, reached.size());
            const auto map = [&](const Eigen::VectorXd& scores) { return state.point({part, scores}); };
            Eigen::MatrixXd slopes = forward_jacobian<Eigen::Dynamic>(map, here.scores, reached, difference);
            const Eigen::VectorXd scales = slopes.rowwise().norm();
            slopes.array().colwise() /= scales.array();
            if (!slopes.allFinite()) break;
            const eigensystem square = symmetric_eigensystem(slopes.lazyProduct(slopes.transpose()));
            const Eigen::VectorXd miss = (point - reached).cwiseQuotient(scales);
            const Eigen::VectorXd turned = square.vectors.transpose().lazyProduct(miss).cwiseQuotient(square.values);
            const Eigen::VectorXd move = slopes.transpose().lazyProduct(square.vectors.lazyProduct(turned).eval());
            if (!move.allFinite()) break;
            here.scores += move / std::max(move.norm(), 1.0);
            if (move.norm() < tolerance) return here.scores;
        }
    } catch (const parameter_error&) {
        return std::nullopt;
    }
    return std::nullopt;
}

}  // namespace buffered_contours::detail
