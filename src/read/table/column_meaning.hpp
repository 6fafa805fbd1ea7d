#pragma once

#include <buffered_contours/core/detail/units.hpp>
#include <buffered_contours/core/detail/variable_names.hpp>
#include <buffered_contours/core/variable_label.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

// The second step of reading: what a column of any format is.
namespace buffered_contours::detail {

struct table_column {
    /// The name is empty if there is no heading.
    variable_label label{};
    bool is_numeric = true;
    bool is_time = false;
    /// What else the file calls it.
    std::vector<std::string> aliases{};
    /// A flag whose meaning the file states, so that the reader acts on it.
    bool is_understood = false;
    /// As the CF conventions have them.
    std::string standard_name{};
    std::string cell_methods{};
};

/// How surely a column is the whole sea's significant height or its period, from 4 down. Zero rules it out. What the
/// file declares comes first, then a whole known name, then a part of a name.
inline int rank_as_whole_sea(const table_column& column) {
    if (column.is_time || is_flag(column.label) || is_partial(column.label)) return 0;
    const variable_label declared{column.standard_name};
    const bool is_period = is_wave_period(column.label);
    if (quantity_of(declared) != quantity::other && !is_partial(declared)) return 4;
    // WAVEWATCH III calls the whole sea's mean periods those of the wind sea.
    if (std::ranges::any_of(column.aliases, [](const std::string& each) { return is_partial({each}); }))
        return is_period && is_among(bare_name(column.label), "t01 t02 t0m1") ? 1 : 0;
    // A bare H or T counts only where there is nothing better.
    if (column.label.name.size() == 1) return 1;
    const bool is_loose =
        !is_period && has_any(folded(column.label.name), "height") && !has_any(folded(column.label.name), "sig");
    return is_loose ? 2 : 3;
}

inline bool is_mean_over_time(const table_column& column) {
    std::string names = folded(column.cell_methods + column.label.name);
    for (const std::string& each : column.aliases) names += folded(each);
    return has_any(names, "timemean dailymean dailyaverage dailyavg meandaily weeklymean monthlymean monthlyaverage");
}

/// Whether two files mean the same by these headings.
inline bool are_synonyms(const variable_label& first, const variable_label& second) {
    const auto usual_name = [](const variable_label& label) {
        const std::string name = folded(split_suffix(label.name).stem);
        // NDBC renamed these in 2007.
        return name == "wd" ? "wdir" : (name == "bar" ? "pres" : name);
    };
    const quantity kind = quantity_of(first);
    return usual_name(first) == usual_name(second) ||
           (kind == quantity_of(second) && kind != quantity::other && kind != quantity::other_period);
}

inline bool is_called(const table_column& column, std::string_view names) {
    return !column.is_time &&
           (is_among(bare_name(column.label), names) || is_among(folded(column.standard_name), names));
}

inline bool names_a_site(const table_column& column) {
    return is_called(column, station_names) || is_called(column, latitude_names) || is_called(column, longitude_names);
}

}  // namespace buffered_contours::detail
