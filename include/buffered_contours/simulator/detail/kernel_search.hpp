#pragma once

#include <buffered_contours/simulator/detail/gaussian_process.hpp>

#include <cmath>
#include <numbers>
#include <optional>
#include <tuple>
#include <utility>

namespace buffered_contours::detail {

/// One sweep of coordinate search for the kernel with the greatest evidence times a prior, in which the logarithms are
/// normal about those of `usual`.
inline process_kernel tuned_kernel(process_kernel kernel, const process_kernel& usual, const Eigen::ArrayXd& deviations,
                                   const Eigen::MatrixXd& points, const noisy_values& seen, double step) {
    // Every so-manyth point is used, to keep to about this many.
    constexpr Eigen::Index enough = 500;
    constexpr int most_steps = 3;
    const auto some = Eigen::seq(0, points.rows() - 1, 1 + points.rows() / enough);
    const Eigen::MatrixXd at = points(some, Eigen::all);
    const noisy_values values{seen.values(some), seen.precisions(some)};
    const auto merit = [&](const process_kernel& each) {
        return gaussian_process{each, at, values}.log_evidence() -
               ((each.logs - usual.logs) / deviations).square().sum() / 2;
    };
    double best = merit(kernel);
    for (Eigen::Index k = 0; k < kernel.logs.size(); ++k) {
        int taken = 0;
        for (const double sign : {-1, 1}) {
            if (taken > 0) break;
            for (; taken < most_steps; ++taken) {
                process_kernel trial = kernel;
                trial.logs[k] += sign * step * deviations[k];
                const double own = merit(trial);
                if (!(own > best)) break;
                std::tie(best, kernel) = std::pair{own, trial};
            }
        }
    }
    return kernel;
}

/// The likeliest jump across one coordinate or two, if the values show one clearly.
inline std::optional<jump_plane> clear_jump(const gaussian_process& process, const Eigen::MatrixXd& points) {
    // Of the evidence's logarithm. Chance gives about 5. A slanting plane has more places to be, so it needs more.
    constexpr double least_gain = 8;
    constexpr double slant_cost = 3;
    constexpr int angles = 12;
    std::pair<double, std::optional<jump_plane>> best{least_gain, {}};
    const Eigen::MatrixXd axes = Eigen::MatrixXd::Identity(points.cols(), points.cols());
    const auto attempt = [&](const Eigen::VectorXd& normal, double cost) {
        const auto [gain, plane] = process.likeliest_jump(points, normal);
        if (gain - cost > best.first) best = {gain - cost, plane};
    };
    for (Eigen::Index i = 0; i < points.cols(); ++i) {
        attempt(axes.col(i), 0);
        for (Eigen::Index j = 0; j < i; ++j) {
            for (int k = 1; k < angles; ++k)
                attempt(std::cos(std::numbers::pi * k / angles) * axes.col(i) +
                            std::sin(std::numbers::pi * k / angles) * axes.col(j),
                        slant_cost);
        }
    }
    return best.second;
}

}  // namespace buffered_contours::detail
