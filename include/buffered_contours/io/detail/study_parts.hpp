#pragma once

#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/io/csv.hpp>
#include <buffered_contours/io/study.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

namespace buffered_contours::detail {

/// The first cells of a row of CSV.
inline std::string contour_cells(const study& found, const any_contour<Eigen::Dynamic>& contour) {
    const double probability = contour.exceedance_probability();
    const std::string years =
        found.state_hours ? text(digits{return_period_years({probability, *found.state_hours}), 12}) : "";
    return text(name(contour.kind()), ",", exact_text(probability), ",", years, ",");
}

/// The same after a group's label. The probability is the group's own, and the return period the one asked for.
inline std::string group_cells(const study& found, const study_group& group, std::size_t k) {
    const std::string whole = contour_cells(found, found.contours.at(group.places.at(k)));
    return text(csv_text(group.label), ",", name(group.contours.at(k).kind()), ",",
                exact_text(group.contours[k].exceedance_probability()),
                whole.substr(whole.rfind(',', whole.size() - 2)));
}

/// Empty for NaN, in a table and in CSV.
inline std::string rounded_cell(double value) { return std::isnan(value) ? "" : text(digits{value, 4}); }
inline std::string exact_cell(double value) { return std::isnan(value) ? "" : exact_text(value); }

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

/// As the JSON and the CSV name them.
inline constexpr auto return_level_fields =
    std::to_array<std::pair<const char*, std::optional<double> return_levels::*>>({
        {"return_period_years", &return_levels::return_period_years},
        {"exceedance_probability", &return_levels::exceedance_probability},
        {"by_states", &return_levels::by_states},
        {"by_storms", &return_levels::by_storms},
        {"by_annual_maxima", &return_levels::by_annual_maxima},
        {"buffered_by_states", &return_levels::buffered_by_states},
        {"buffered_by_storms", &return_levels::buffered_by_storms},
        {"buffered_by_annual_maxima", &return_levels::buffered_by_annual_maxima},
    });

inline constexpr auto return_band_fields =
    std::to_array<std::pair<const char*, std::optional<level_band> return_levels::*>>({
        {"band", &return_levels::band},
        {"states_band", &return_levels::states_band},
        {"annual_maxima_band", &return_levels::annual_maxima_band},
    });

inline void require_part(bool is_there, const char* part) {
    if (!is_there) throw std::invalid_argument{text("the study has no ", part)};
}

}  // namespace buffered_contours::detail
