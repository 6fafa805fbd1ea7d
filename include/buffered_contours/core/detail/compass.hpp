#pragma once

#include <buffered_contours/core/detail/units.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/time_series.hpp>

#include <algorithm>
#include <numbers>
#include <vector>

namespace buffered_contours::detail {

/// Whether a variable fills a circle, in degrees or radians and from zero or about it: no value is beyond either end,
/// and both ends are well filled. A height or a speed thins out toward its largest value instead.
inline bool fills_circle(const time_series& series, Eigen::Index variable) {
    // An end is a sixteenth of the circle, since directions may be points of the compass. With higher counts, a short
    // record of directions is taken for a straight variable, and with lower ones the reverse.
    constexpr double end_fraction = 1.0 / 15.9;
    constexpr Eigen::Index states_for_one_at_an_end = 200;
    constexpr Eigen::Index fewest_at_an_end = 4;
    const auto values = series.points.row(variable).array();
    const double lowest = values.minCoeff();
    const double highest = values.maxCoeff();
    const Eigen::Index needed = std::max(values.size() / states_for_one_at_an_end, fewest_at_an_end);
    for (const double turn : {360.0, 2 * std::numbers::pi}) {
        const double start = lowest < 0 ? -turn / 2 : 0;
        if (std::max(start - lowest, highest - start - turn) < 1e-3 * turn &&
            (values <= start + end_fraction * turn).count() >= needed &&
            (values >= start + (1 - end_fraction) * turn).count() >= needed)
            return true;
    }
    return false;
}

/// A warning for each variable that is a compass direction by its name, its unit or its values.
inline std::vector<diagnostic> compass_diagnostics(const time_series& series) {
    std::vector<diagnostic> found;
    for (std::size_t k = 0; k < series.variables.size(); ++k) {
        const variable_label& label = series.variables[k];
        const bool may_be_angle =
            quantity_of(label) == quantity::other && (unit_of(label) == nullptr || is_measured_in(label, "deg"));
        const bool is_full = may_be_angle && fills_circle(series, to_index(k));
        if (!is_full && !is_direction(label)) continue;
        // Directions that span less than half a circle do not wrap around.
        constexpr double half_circle = 180;
        const auto values = series.points.row(to_index(k));
        found.push_back(severe_if(
            is_full || values.maxCoeff() - values.minCoeff() > half_circle, codes::compass_direction,
            label.name +
                " looks like a compass direction, but is treated as a number on a line: 0 and 360 are far apart"));
    }
    return found;
}

}  // namespace buffered_contours::detail
