#pragma once

#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/io/exports.hpp>
#include <buffered_contours/io/study.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>

namespace buffered_contours::detail {

/// Nothing if the duration of a sea state is not known.
std::optional<double> years_of(double probability, const study& found);

/// Empty for NaN.
inline std::string rounded_cell(double value) { return std::isnan(value) ? "" : text(digits{value, 4}); }

/// "8.33 years", or a probability if the duration of a state is not known.
inline std::string rarity_text(const study& found, double probability, int precision = 3) {
    if (!found.state_hours) return text("Pe = ", digits{probability, 3});
    const std::string years = text(digits{return_period_years({probability, *found.state_hours}), precision});
    return years + (years == "1" ? " year" : " years");
}

inline std::string range_text(double from, double to, int precision) {
    return text(digits{from, precision}, " to ", digits{to, precision});
}

inline std::string peak_band_text(const confidence_band* band, const Eigen::VectorXd& axis) {
    if (band == nullptr) return "";
    const auto k = to_size(std::ranges::find(band->directions, axis) - band->directions.begin());
    return range_text(band->lower.at(k), band->upper.at(k), 3);
}

inline const record& record_in(const study& found) {
    if (!found.source) throw std::invalid_argument{"the study has no record, so no observation is outside a contour"};
    if (found.source->scatter) throw std::invalid_argument{"a scatter table has no single observations to list"};
    return *found.source;
}

inline double composite_of(const study& found, grouping kind, double probability) {
    const auto own = std::ranges::find_if(found.composites, [&](const composite_risk& each) {
        return each.grouping == kind && each.exceedance_probability == probability;
    });
    return own == found.composites.end() ? not_a_number : own->composite_probability;
}

inline void require_part(bool is_there, const char* part) {
    if (!is_there) throw std::invalid_argument{text("the study has no ", part)};
}

}  // namespace buffered_contours::detail
