#pragma once

#include <buffered_contours/distributions/quantile_table.hpp>
#include <buffered_contours/fitting/detail/score_intervals.hpp>
#include <buffered_contours/fitting/detail/spline_marginal.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <vector>

namespace buffered_contours::detail {

/// The normal score of each level of a variable y, whose table is given x with the spline `given`:
///     Phi(-score) = integral of phi(z) P(y > level | x(z)) dz,   by the trapezoidal rule.
inline std::vector<double> marginal_scores(const quantile_table& table, const quantile_spline& given,
                                           std::span<const double> levels) {
    // The step resolves a correlation of 0.99.
    constexpr int steps = 128;
    constexpr double step = 2 * last_spline_score / steps;
    std::vector<double> scores(levels.size());
    for (int k = 0; k <= steps; ++k) {
        const double z = k * step - last_spline_score;
        const quantile_spline own = table(given.from_normal(z));
        const double weight = step * standard_normal::pdf(z);
        for (std::size_t j = 0; j < levels.size(); ++j) scores[j] += weight * own.survival(levels[j]);
    }
    for (double& each : scores) each = standard_normal::upper_quantile(std::clamp(each, 1e-300, 1 - epsilon));
    return scores;
}

/// Whether a variable has its wanted levels at the return periods that are designed for.
inline bool is_matched(const quantile_table& table, const quantile_spline& given, const wanted_levels& wanted,
                       double state_years) {
    // Of a level's height above the median.
    constexpr double tolerance = 0.01;
    std::vector<double> levels;
    for (const double years : {1, 3, 10, 30, 100, 300})
        levels.push_back(wanted(standard_normal::upper_quantile(std::min(state_years / years, 0.1))));
    const std::vector<double> scores = marginal_scores(table, given, levels);
    return std::ranges::equal(levels, scores, [&](double level, double score) {
        return std::abs(wanted(std::clamp(score, 0.0, last_spline_score)) - level) <= tolerance * (level - wanted(0));
    });
}

/// How far a value of a table bears on its variable's own distribution. The point with the scores z_x and z_y is
/// exp(-(z_x^2 + z_y^2 - z^2) / 2) times as likely as its level's own score z.
inline double bearing(double score_of_x, double own_score, double level_score) {
    // Of that exponent, doubled. Between them the point has from a third to a thirtieth of the level's probability.
    constexpr double whole_until = 2;
    constexpr double none_from = 7;
    const double surplus = score_of_x * score_of_x + own_score * own_score - level_score * level_score;
    return std::clamp((none_from - surplus) / (none_from - whole_until), 0.0, 1.0);
}

/// Gives a variable of a joint model the upper half that is wanted of it alone. Each value moves toward the level that
/// is wanted at its score, but only as far as it bears on that level: so the long swells of calm seas do not change the
/// period of the highest waves. What is left is then matched again.
inline void match_upper_half(quantile_table& table, const quantile_spline& given, const wanted_levels& wanted) {
    constexpr int rounds = 6;
    // In scores. Where the table ends short of a level, its score there is far too large to take at once.
    constexpr double longest_step = 1.5;
    std::vector<double> scores;
    std::vector<double> levels;
    for (std::size_t k = marginal_values / 2; k < marginal_values; ++k) {
        const double score = score_of_value(k, marginal_values);
        if (!levels.empty() && !(wanted(score) > levels.back())) continue;
        scores.push_back(score);
        levels.push_back(wanted(score));
    }
    const double least_step = least_spline_step * (levels.back() - levels.front()) / last_spline_score;
    for (int round = 0; round < rounds; ++round) {
        std::vector<double> present = marginal_scores(table, given, levels);
        std::vector<double> shifts(levels.size());
        for (std::size_t k = 1; k < levels.size(); ++k) {
            present[k] = std::clamp(present[k], scores[k] - longest_step, scores[k] + longest_step);
            shifts[k] = wanted(std::max(present[k], 0.0)) - levels[k];
        }
        for (std::size_t j = 0; j < table.rows.size(); ++j) {
            std::vector<double>& row = table.rows[j];
            const double score_of_x = given.to_normal(table.at[j]);
            const std::size_t middle = row.size() / 2;
            const double median = row[middle];
            for (std::size_t k = middle; k < row.size(); ++k) {
                const between_points place{levels, row[k]};
                row[k] += place.of(shifts) * bearing(score_of_x, score_of_value(k, row.size()), place.of(present));
                row[k] = std::max(row[k], k > middle ? row[k - 1] + least_step : std::midpoint(row.front(), median));
            }
            // The lower half keeps its end, and follows the median.
            for (std::size_t k = 1; k < middle; ++k)
                row[k] = std::lerp(row.front(), row[middle], (row[k] - row.front()) / (median - row.front()));
        }
    }
}

}  // namespace buffered_contours::detail
