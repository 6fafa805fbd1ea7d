#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include <buffered_contours/core/detail/checks.hpp>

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

}  // namespace buffered_contours::detail
