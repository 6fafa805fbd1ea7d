#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/fitting/detail/spline_marginal.hpp>
#include <buffered_contours/fitting/detail/storm_record.hpp>
#include <buffered_contours/fitting/detail/storm_tail.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <stdexcept>
#include <vector>

namespace buffered_contours::detail {

/// Spreads tied values evenly over their step of the grid, as they were before rounding. A peak period is one of a few
/// dozen, and its longest values are seconds apart. The step is the distance to the nearest other value, where values
/// closer than a fiftieth of the deviation count as one: a buoy may have written both 14.29 and 14.3. The values must
/// differ. With `stays_positive`, none falls below half of what it was. O(n).
inline void spread_over_grid(std::vector<double>& values, double deviation, bool stays_positive) {
    constexpr double cells_per_deviation = 50;
    struct cell {
        double last = not_a_number;
        bool has_ties = false;
        double step = 0;
    };
    const auto [lowest, highest] = std::ranges::minmax(values);
    const double width = deviation / cells_per_deviation;
    const auto place_of = [&, origin = lowest](double value) {
        return static_cast<std::size_t>((value - origin) / width);
    };
    std::vector<cell> cells(place_of(highest) + 1);
    for (const double each : values) {
        cell& own = cells[place_of(each)];
        own.has_ties = own.has_ties || own.last == each;
        own.last = each;
    }
    const auto is_filled = [&](std::size_t k) { return k < cells.size() && !std::isnan(cells[k].last); };
    for (std::size_t k = 0; k < cells.size(); ++k) {
        if (!cells[k].has_ties) continue;
        std::size_t gap = 2;
        while (gap < cells.size() && !is_filled(k + gap) && !is_filled(k - gap)) ++gap;
        if (gap > 2 && gap < cells.size()) cells[k].step = static_cast<double>(gap) * width;
    }
    if (std::ranges::none_of(cells, [](const cell& each) { return each.step > 0; })) return;
    // Multiples of the golden ratio fill an interval evenly, and need no seed.
    double fraction = 0;
    for (double& each : values) {
        fraction += std::numbers::phi - (fraction + std::numbers::phi >= 2 ? 2 : 1);
        const double step = cells[place_of(each)].step;
        each += (stays_positive ? std::min(step, each) : step) * (fraction - 0.5);
    }
}

/// Throws std::domain_error if the series is too short for any fit.
inline void check_state_count(const time_series& series) {
    // Enough for five intervals of the smallest size.
    constexpr Eigen::Index fewest = 60;
    if (series.points.cols() < fewest)
        throw std::domain_error{
            text("there are ", series.points.cols(), " sea states, but a fit needs at least ", fewest)};
}

/// The levels by states as a model's spline holds them, so that return values and contours agree. That smooths a bend
/// by up to about 1%, but never to below the level by storms. `states_per_row` turns one kind of rate into the other.
inline rate_curve as_in_model(const counted_rates& rates, double states_per_row) {
    constexpr int steps = 128;
    const auto level = [&](double score) { return rates.states.level(standard_normal::survival(score)); };
    std::vector<double> controls;
    for (std::size_t k = 0; k < marginal_values; ++k) {
        const double score = score_of_value(k, marginal_values);
        controls.push_back(score < 0 ? 2 * level(0) - level(-score) : level(score));
    }
    controls = with_upper_half(std::move(controls), level);
    rate_curve smooth;
    for (int k = 0; k <= steps; ++k) {
        const double rate = standard_normal::survival(last_spline_score * k / steps);
        const double own = spline_value(controls, (marginal_values - 1) * (1 + k / double{steps}) / 2);
        smooth.add(std::max(own, rates.storms.level(rate / states_per_row)), -std::log(rate));
    }
    return smooth;
}

/// One variable's tail, which all results share. Ties are first spread over their step of the grid. Throws
/// std::domain_error if the values are all alike.
inline storm_tail variable_tail(const time_series& series, std::size_t variable, const series_clock& clock,
                                tail_options options, bool trusts_order = false) {
    const variable_label& label = series.variables[variable];
    const auto row = series.points.row(to_index(variable));
    std::vector<double> values{row.begin(), row.end()};
    // The order of a sum over the vector itself would depend on how its memory happens to be aligned.
    const Eigen::ArrayXd all = row;
    const double lowest = all.minCoeff();
    if (lowest == all.maxCoeff())
        throw std::domain_error{text(label.name, " is ", lowest, " throughout, so there is nothing to fit")};
    spread_over_grid(values, std::sqrt((all - all.mean()).square().mean()), lowest >= 0 && !has_datum(label));
    options.toward_periods = is_wave_period(label) ? 1 : 0;
    storm_tail tail = fit_storm_tail(values, storms_in(values, clock, options, trusts_order), clock, options);
    tail.design.states = as_in_model(tail.design, clock.states / static_cast<double>(values.size()));
    return tail;
}

/// The one that is already fitted, or else a new one.
inline std::shared_ptr<const storm_tail> shared_tail(const fitted_storm_tails& known, const time_series& series,
                                                     std::size_t variable, const series_clock& clock,
                                                     const tail_options& options) {
    if (variable < known.size() && known[variable] && known[variable]->confidence == options.confidence)
        return known[variable];
    return std::make_shared<const storm_tail>(variable_tail(series, variable, clock, options));
}

}  // namespace buffered_contours::detail
