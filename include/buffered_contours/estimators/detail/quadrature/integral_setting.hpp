#pragma once

#include <span>
#include <vector>

namespace buffered_contours::detail {

struct variable_scale {
    double centre = 0;
    double width = 1;
    /// Its values at which the later variables have a narrow spike.
    std::vector<double> spikes{};
    /// For a spline, the scores from one knot to the next. Zero if panels need not end at any.
    double knot_spacing = 0;
};

/// What holds for every direction. Spans start at the variable in hand.
struct integral_setting {
    /// A probability that may be dropped, and its normal score.
    double negligible = 0;
    double negligible_score = 0;
    /// What is left of the squared radius in normal space within which the model must be valid.
    double valid_radius_squared = 0;
    std::span<const variable_scale> scales{};
    /// In normal scores.
    double widest_panel = 2;
    bool is_rough = false;
};

/// The normal tail is 4e-284 here, and underflows soon after.
inline constexpr double largest_score = 36;

}  // namespace buffered_contours::detail
