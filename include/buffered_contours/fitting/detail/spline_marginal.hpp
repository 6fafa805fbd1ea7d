#pragma once

#include <buffered_contours/distributions/quantile_spline.hpp>
#include <buffered_contours/fitting/detail/sample_tail.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <vector>

// From a sample to the values of a quantile_spline.
namespace buffered_contours::detail {

/// A marginal has a value at every half score. At whole scores the mean regret was about 1% higher.
inline constexpr std::size_t marginal_values = 33;

inline double score_of_value(std::size_t k, std::size_t count) {
    return last_spline_score * (2 * static_cast<double>(k) / static_cast<double>(count - 1) - 1);
}

/// As a fraction of a variable's deviation. A smaller step between values would be nearly an atom, which is slow to
/// integrate.
inline constexpr double least_spline_step = 1e-3;

/// The level that a variable is to have at each normal score from zero up.
using wanted_levels = std::function<double(double score)>;

/// Of a sample, at the scores of a spline.
inline std::vector<double> quantiles_at_scores(std::span<const state_value> sorted, const state_clock& clock,
                                               std::size_t count, const tail_settings& settings) {
    std::vector<double> found(count);
    const std::size_t middle = count / 2;
    found[middle] = sorted[sorted.size() / 2].value;
    const sample_tail below{sorted, sorted.size(), -1, clock, settings};
    const sample_tail above{sorted, sorted.size(), 1, clock, settings};
    for (std::size_t k = 1; k <= middle; ++k) {
        const double probability = standard_normal::survival(score_of_value(middle + k, count));
        found[middle - k] = below.quantile(probability).value;
        found[middle + k] = above.quantile(probability).value;
    }
    return found;
}

/// The control values whose spline passes through these quantiles q, to third order:
///     c_k = q_k - (q_(k-1) - 2 q_k + q_(k+1)) / 6,
/// with the change kept below half of the smaller step, so that they still rise. `spread` is the variable's deviation.
/// With `stays_positive`, the median must be positive, and no value of the spline is then negative.
inline std::vector<double> control_values(std::span<const double> quantiles, double spread, bool stays_positive) {
    constexpr double largest_change = 0.45;
    // A positive variable falls by this factor at most in each score. A lower one lets the contour reach nearer to
    // zero.
    constexpr double fastest_fall = 0.25;
    // With so short a last step, the straight end reaches zero beyond any probability that a double holds.
    constexpr double last_fall = 63.0 / 64;
    std::vector<double> controls{quantiles.begin(), quantiles.end()};
    for (std::size_t k = 1; k + 1 < controls.size(); ++k) {
        const double below = quantiles[k] - quantiles[k - 1];
        const double above = quantiles[k + 1] - quantiles[k];
        const double limit = largest_change * std::max(std::min(below, above), 0.0);
        controls[k] -= std::clamp((above - below) / 6, -limit, limit);
    }
    const std::size_t middle = controls.size() / 2;
    const double fall = std::pow(fastest_fall, score_of_value(middle + 1, controls.size()));
    if (stays_positive) controls[middle] = std::max(controls[middle], quantiles[middle] / 2);
    for (std::size_t k = middle + 1; k < controls.size(); ++k)
        controls[k] = std::max(controls[k], controls[k - 1] + least_spline_step * spread);
    for (std::size_t k = middle; k-- > 0;) {
        controls[k] = std::min(controls[k], controls[k + 1] - least_spline_step * spread);
        if (stays_positive) controls[k] = std::max(controls[k], (k == 0 ? last_fall : fall) * controls[k + 1]);
    }
    return controls;
}

/// A marginal's control values, with those above the median set so that the spline passes through the wanted levels.
/// A spline has (c_(k-1) + 4 c_k + c_(k+1)) / 6 at the score of c_k, which Gauss-Seidel sweeps solve for.
inline std::vector<double> with_upper_half(std::vector<double> controls, const wanted_levels& wanted) {
    // Each leaves a quarter of the error.
    constexpr int sweeps = 5;
    // Of the step between wanted levels. It keeps the values rising where those bend sharply.
    constexpr double largest_change = 0.45;
    const std::size_t first = controls.size() / 2 + 1;
    const double least_step = least_spline_step * (wanted(last_spline_score) - wanted(0)) / last_spline_score;
    for (std::size_t k = first; k < controls.size(); ++k)
        controls[k] = std::max(wanted(score_of_value(k, controls.size())), controls[k - 1] + least_step);
    const std::vector<double> levels = controls;
    for (int sweep = 0; sweep < sweeps; ++sweep) {
        for (std::size_t k = first; k + 1 < controls.size(); ++k) {
            controls[k] = std::clamp((6 * levels[k] - controls[k - 1] - controls[k + 1]) / 4,
                                     std::lerp(levels[k], levels[k - 1], largest_change),
                                     std::lerp(levels[k], levels[k + 1], largest_change));
        }
    }
    return controls;
}

/// The control values of a variable by itself: the sample's own lower half, and the wanted upper half.
inline std::vector<double> marginal_controls(std::span<const state_value> sorted, const state_clock& clock,
                                             double deviation, bool starts_at_zero, const wanted_levels& wanted) {
    // Calms come in rare long spells, which a record easily misses, and to allow for them costs little.
    constexpr tail_settings toward_calms{.shape_weight = 0, .margin = 6};
    const std::vector<double> own =
        quantiles_at_scores(sorted, clock, marginal_values, starts_at_zero ? toward_calms : tail_settings{});
    return with_upper_half(control_values(own, deviation, starts_at_zero), wanted);
}

}  // namespace buffered_contours::detail
