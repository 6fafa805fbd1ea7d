#pragma once

#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/core/vector.hpp>

#include <algorithm>
#include <functional>

namespace buffered_contours::detail {

struct search_steps {
    /// As fractions of the distance from the origin, so roughly in radians. A longer first step may leave the nearest
    /// maximum, and a shorter one needs more rounds. Near a smooth maximum the value's error goes as the square of the
    /// last, which is close to rounding.
    double first = 0.1;
    double last = 1e-7;
};

/// An orthonormal basis whose first axis is along this direction u, or against it: the Householder reflection
/// I - 2 w w' / (w'w), with w = u / |u| + sign(u_1) e_1. That sign avoids cancellation.
inline Eigen::MatrixXd basis_along(const Eigen::VectorXd& direction) {
    const Eigen::Index n = direction.size();
    Eigen::VectorXd mirror = direction.normalized();
    mirror[0] += mirror[0] < 0 ? -1 : 1;
    return Eigen::MatrixXd::Identity(n, n) - mirror.lazyProduct(mirror.transpose()) * (2 / mirror.squaredNorm());
}

struct climb_result {
    double value = 0;
    /// Whether it reached its limit of rounds while still taking long steps.
    bool has_stalled = false;
};

/// Pattern search for a local maximum over the directions from the origin, with no gradient. The objective may move
/// its argument along its ray. The steps turn at random, so that a ridge does not stop them.
inline climb_result climb_directions(Eigen::VectorXd& place, const std::function<double(Eigen::VectorXd&)>& objective,
                                     search_steps steps = {}) {
    // A stronger contraction ends sooner, and stops early on a ridge more often. The step grows after a gain, and
    // otherwise shrinks: faster in the plane, where a round has tried the only two ways to move.
    constexpr int max_rounds = 400;
    constexpr double expansion = 1.2;
    constexpr double planar_contraction = 0.4;
    constexpr double contraction = 0.6;
    const Eigen::Index n = place.size();
    double best = objective(place);
    random_stream random{default_seed, 0};
    double step = steps.first;
    for (int round = 0; round < max_rounds && step > steps.last; ++round) {
        const Eigen::MatrixXd tangents = basis_along(place).rightCols(n - 1);
        Eigen::VectorXd turn(n - 1);
        for (double& each : turn) each = random.normal();
        const Eigen::MatrixXd moves = tangents.lazyProduct(basis_along(turn));
        const double before = best;
        for (Eigen::Index k = 0; k < 2 * (n - 1); ++k) {
            Eigen::VectorXd trial = place + moves.col(k / 2) * ((k % 2 == 0 ? step : -step) * place.norm());
            trial *= place.norm() / trial.norm();
            const double value = objective(trial);
            if (!(value > best)) continue;
            best = value;
            place = trial;
        }
        step = best > before ? std::min(steps.first, expansion * step)
                             : step * (n == 2 ? planar_contraction : contraction);
    }
    // With shorter steps, all the rounds together would have gained little.
    constexpr double long_step = 1e-3;
    return {best, step > std::max(steps.last, long_step)};
}

}  // namespace buffered_contours::detail
