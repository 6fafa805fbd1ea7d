#pragma once

#include <buffered_contours/core/detail/constants.hpp>
#include <buffered_contours/estimators/detail/quadrature/tail_integral.hpp>
#include <buffered_contours/estimators/tail.hpp>

#include <cmath>
#include <functional>

namespace buffered_contours::detail {

/// Finds the level whose tail holds Pe, by Newton's method on log P inside a bracket.
/// With P(c) = P(Y > c) and f the density of Y, d ln P / dc = -f / P. So the step is
///     c <- c + ln(P / Pe) / (f / P),
/// which is exact for an exponential tail. Bisection takes over where the step leaves the bracket or stalls.
template <int K>
class level_solver {
public:
    /// An integral that is not precise serves only as a first guess.
    using integrator = std::function<tail_integral<K>(double level, bool precise)>;

    struct problem {
        vector<K> direction;
        double probability = 0;
        /// The size of the contour along the direction, roughly.
        double width = 0;
        /// Of each panel, as a fraction of Pe.
        double tolerance = 0;
    };

    level_solver(integrator integrate, problem given) : integrate_{std::move(integrate)}, given_{std::move(given)} {}

    /// `expected_slope` is that of a neighbouring direction if the guess is likely to need one small step alone, and
    /// otherwise zero. Throws convergence_error if no level is found.
    [[nodiscard]] tail<K> solve(double level, double expected_slope) {
        // A step from the coarse estimate is trusted only within these limits, the second a divisor of the width. Wider
        // limits save an integral where the estimate is good, and cost several where it is not.
        constexpr double largest_coarse_log_ratio = 5;
        constexpr double coarse_step_divisor = 4;
        // A safeguard: bisection to the precision of a double takes some 60 steps.
        constexpr int most_iterations = 400;
        // If the slope is within this fraction of the neighbour's, its relative change along the step is taken as at
        // most change_per_log_ratio |ln(P / Pe)|. No change is taken as less than least_slope_change. Bolder limits
        // save the last integral of a level more often, and risk an error above the tolerance.
        constexpr double expected_slope_change = 0.2;
        constexpr double change_per_log_ratio = 10;
        constexpr double least_slope_change = 1e-6;
        // A bracket is closed when it is a few roundings wide. A fraction of the width serves for levels near zero.
        constexpr double closed_bracket = 4 * epsilon;
        constexpr double width_divisor = 16;
        // A step that leaves more than this fraction of ln(P / Pe) is followed by bisection. A lower one bisects where
        // Newton's method would have done better.
        constexpr double stall_ratio = 0.7;
        double last_slope = expected_slope;
        if (expected_slope == 0) {
            const tail_integral<K> coarse = integrate_(level, false);
            last_slope = coarse.at[0] / coarse.above[0];
            const double log_ratio = std::log(coarse.above[0] / given_.probability);
            if (std::abs(log_ratio) < largest_coarse_log_ratio &&
                std::abs(log_ratio / last_slope) < given_.width / coarse_step_divisor)
                level += log_ratio / last_slope;
        }
        double last_log_ratio = infinity;
        for (int iteration = 0; iteration < most_iterations; ++iteration) {
            const tail_integral<K> found = integrate_(level, true);
            const double log_ratio = std::log(found.above[0] / given_.probability);
            const double slope = found.at[0] / found.above[0];
            if (std::isnan(log_ratio)) break;
            // The last step is taken without a check. It leaves ln(P / Pe) times the slope's change along it.
            const double change = std::abs(last_slope / slope - 1);
            const bool as_expected = iteration == 0 && expected_slope > 0 && change < expected_slope_change;
            const double residual =
                std::abs(log_ratio) *
                std::min(1.0, (as_expected ? change_per_log_ratio * std::abs(log_ratio) : change) + least_slope_change);
            slope_ = slope;
            if (slope > 0 && residual <= given_.tolerance && log_ratio * log_ratio <= given_.tolerance) {
                return finish(found, level + log_ratio / slope, residual + log_ratio * log_ratio);
            }
            (log_ratio > 0 ? low_ : high_) = level;
            if (high_ - low_ <= closed_bracket * (std::abs(level) + given_.width / width_divisor)) return interpolate();
            const bool stalled =
                std::isfinite(high_ - low_) && std::abs(log_ratio) > stall_ratio * std::abs(last_log_ratio);
            level = next_level(level, log_ratio / slope, stalled);
            last_slope = slope;
            last_log_ratio = log_ratio;
        }
        throw convergence_error{text("quadrature: found no level in direction ", given_.direction)};
    }

    /// How fast log P falls with the level, at the solution.
    [[nodiscard]] double slope() const { return slope_; }

    /// The tail from an integral at a level close to the final one. `residual` is a fraction of Pe.
    /// With b = E[V | Y = c], the probability Pe - P(Y > c) that is missing lies at the boundary, so to second order
    ///     tail mean = (E[V; Y > c] + (Pe - P(Y > c)) b) / Pe.
    [[nodiscard]] tail<K> finish(const tail_integral<K>& found, double level, double residual) const {
        // This part of the tolerance stands for what was dropped as negligible.
        constexpr double truncation_divisor = 4;
        // Allowances for rounding, below which no step gains anything. The tail mean is a difference of sums, so it
        // gets more.
        constexpr double mean_rounding_factor = 64;
        tail<K> result;
        result.boundary_point = found.at.template tail<K>() / found.at[0];
        result.mean = result.boundary_point +
                      (found.above.template tail<K>() - found.above[0] * result.boundary_point) / given_.probability;
        result.probability_error = found.error / given_.probability + residual + given_.tolerance / truncation_divisor;
        const double mean = given_.direction.dot(result.mean);
        const double rounding = level_rounding * given_.direction.cwiseAbs().dot(result.boundary_point.cwiseAbs());
        result.quantile = {level, result.probability_error * given_.probability / found.at[0] + rounding};
        result.superquantile = {mean, result.probability_error * given_.width +
                                          mean_rounding_factor * (rounding + epsilon * std::abs(mean))};
        return result;
    }

private:
    // Until there is a bracket, the search takes strides that start at this fraction of the width and grow. Newton's
    // step is taken instead if it is not too many strides long: at first, a quarter of the width. Longer strides
    // bracket a poor first guess sooner, and a good one more loosely.
    static constexpr double first_stride = 1.0 / 1024;
    static constexpr double stride_growth = 4;
    static constexpr double most_strides_in_step = 256;

    double next_level(double level, double step, bool stalled) {
        const bool open = !std::isfinite(high_ - low_);
        const double stride = given_.width * stride_;
        if (!stalled && level + step > low_ && level + step < high_ &&
            (!open || std::abs(step) < most_strides_in_step * stride))
            return level + step;
        if (!open) return (low_ + high_) / 2;
        stride_ *= stride_growth;
        return std::isfinite(high_) ? level - stride : level + stride;
    }

    // The probability jumps past Pe between neighbouring doubles, as it does against a bound of the support.
    [[nodiscard]] tail<K> interpolate() const {
        tail_integral<K> found = integrate_(high_, true);
        found.at = integrate_(low_, true).above - found.above;
        if (!(found.at[0] > 0)) found.at = found.above;
        found.at /= high_ - low_;
        tail<K> result = finish(found, high_, 0);
        result.quantile.error += high_ - low_;
        return result;
    }

    integrator integrate_;
    problem given_;
    double slope_ = 0;
    double low_ = -infinity;
    double high_ = infinity;
    double stride_ = first_stride;
};

}  // namespace buffered_contours::detail
