#pragma once

#include <buffered_contours/fitting/detail/storm_tail.hpp>
#include <buffered_contours/fitting/extremes.hpp>

#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace buffered_contours::detail {

/// The Pareto tail above the level that so many storms pass in a year, by least squares on the values by storms. For a
/// shape xi and g_R = ((L R)^xi - 1) / xi, the best scale is sum(w g_R y_R) / sum(w g_R^2), for the excesses y_R.
inline pareto_tail pareto_above(const storm_tail& tail, double state_years, double storms_per_year) {
    struct period {
        double years;
        double weight;
    };
    // Those that standards ask for count most.
    constexpr auto periods = std::to_array<period>({{1, 4}, {2, 1}, {5, 1}, {10, 2}, {20, 1}, {50, 8}, {100, 4}});
    constexpr int bits = 24;
    const auto level = [&](double years) { return tail.design.storms.level(state_years / years); };
    pareto_tail found{level(1 / storms_per_year), storms_per_year};
    const auto growth = [&](double years) { return shaped_exp(std::log(storms_per_year * years), found.shape); };
    const auto squares_at = [&](double shape) {
        found.shape = shape;
        double product = 0;
        double size = 0;
        for (const auto [years, weight] : periods) {
            product += weight * growth(years) * (level(years) - found.threshold);
            size += weight * growth(years) * growth(years);
        }
        found.scale = product / size;
        found.largest_difference = 0;
        double squares = 0;
        for (const auto [years, weight] : periods) {
            const double miss = found.threshold + found.scale * growth(years) - level(years);
            squares += weight * miss * miss;
            found.largest_difference = std::max(found.largest_difference, std::abs(miss));
        }
        return squares;
    };
    squares_at(boost::math::tools::brent_find_minima(squares_at, -1.0, 1.0, bits).first);
    found.rare_storm_probability = tail.rare_probability;
    return found;
}

/// The tail to design from is a quantile of many, and so has no parameters of its own. This is the Pareto tail that is
/// nearest to it: from the fit's own threshold or, where rare storms bend the tail, from a higher one.
inline pareto_tail stated_tail(const storm_tail& tail, double state_years) {
    // Of the rise from the threshold to the 100-year value: about half a per cent of a wave height.
    constexpr double close_enough = 0.01;
    pareto_tail best =
        pareto_above(tail, state_years, std::max(tail.design.storms.rate(tail.threshold) / state_years, 1.0));
    const double allowed = close_enough * (tail.design.storms.level(state_years / 100) - best.threshold);
    for (const double storms_per_year : {4.0, 2.0, 1.0}) {
        if (best.largest_difference <= allowed || storms_per_year >= best.storms_per_year) continue;
        const pareto_tail other = pareto_above(tail, state_years, storms_per_year);
        if (other.largest_difference < best.largest_difference) best = other;
    }
    return best;
}

}  // namespace buffered_contours::detail
