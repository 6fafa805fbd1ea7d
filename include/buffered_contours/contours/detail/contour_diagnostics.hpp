#pragma once

#include <buffered_contours/contours/convex_contour.hpp>
#include <buffered_contours/core/detail/constants.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/detail/text.hpp>

#include <cmath>
#include <string>
#include <string_view>

namespace buffered_contours::detail {

/// For a gap above the tolerance. It is only a note if the gap is small, or if the user chose the directions.
inline diagnostic gap_diagnostic(double gap, bool was_chosen, std::string_view fault, std::string_view consequence) {
    return {std::string{codes::coarse_contour}, was_chosen || gap <= tolerated_gap ? severity::note : severity::warning,
            text(fault, " by up to ", digits{100 * gap, 2}, "% of the contour's width", consequence)};
}

template <int N>
std::string shortfall_text(const shortfall<N>& worst, double probability) {
    std::string words = text("the contour is not proper: in direction ", worst.direction, " it reaches ", worst.support,
                             " where the level is ", worst.level);
    if (!worst.exceedance_probability) return words;
    // The two would print alike.
    constexpr double same_fraction = 1e-3;
    if (std::abs(*worst.exceedance_probability - probability) < same_fraction * probability)
        return words + ", but there is almost no probability between the two";
    return text(words, ", so the probability beyond it is ", digits{*worst.exceedance_probability, 4}, " and not ",
                digits{probability, 4}, "; the valid contour has no such gap");
}

/// Rewrites the message of an improper contour whose variables have been put in another order.
template <int N>
void restate_shortfall(contour_data<N>& data, const contour_data<N>& before) {
    if (!data.worst_direction || !before.worst_direction) return;
    const std::string outdated = shortfall_text(*before.worst_direction, before.exceedance_probability);
    for (diagnostic& each : data.diagnostics) {
        if (each.message == outdated) each.message = shortfall_text(*data.worst_direction, data.exceedance_probability);
    }
    data.warnings = warning_list{data.diagnostics};
}

}  // namespace buffered_contours::detail
