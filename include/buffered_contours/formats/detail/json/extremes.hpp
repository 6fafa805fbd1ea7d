#pragma once

#include <buffered_contours/formats/detail/json/values.hpp>
#include <buffered_contours/io/detail/study_parts.hpp>

namespace buffered_contours::detail {

inline json levels_json(const return_levels& levels, const study& found) {
    json entry;
    for (const auto& [key, value] : return_level_fields) entry[key] = json_of(levels.*value);
    if (levels.exceedance_probability && !found.contours.empty())
        entry["return_period_years"] = json_of(years_of(*levels.exceedance_probability, found));
    for (const auto& [key, member] : return_band_fields) {
        const std::optional<level_band>& band = levels.*member;
        entry[key] =
            band ? json{{"confidence", band->confidence}, {"lower", band->lower}, {"upper", band->upper}} : json{};
    }
    return entry;
}

inline json extremes_json(const variable_extremes& own, const study& found) {
    json entry{{"variable", found.variables.at(own.variable).name}, {"tail", nullptr}, {"annual_fit", nullptr}};
    if (const auto& tail = own.tail) {
        entry["tail"] = {{"threshold", tail->threshold},
                         {"storms_per_year", tail->storms_per_year},
                         {"scale", tail->scale},
                         {"shape", tail->shape},
                         {"largest_difference", tail->largest_difference},
                         {"rare_storm_probability", tail->rare_storm_probability}};
    }
    if (const auto& fit = own.annual_fit)
        entry["annual_fit"] = {{"location", fit->location}, {"scale", fit->scale}, {"shape", fit->shape}};
    entry["annual_note"] = own.annual_note;
    entry["annual_maxima"] = own.annual_maxima;
    for (const return_levels& each : own.return_values) entry["return_values"].push_back(levels_json(each, found));
    return entry;
}

}  // namespace buffered_contours::detail
