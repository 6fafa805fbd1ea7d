#include <buffered_contours/core/detail/variable_names.hpp>

#include <algorithm>
#include <string>
#include <vector>

#include "read/table/fields.hpp"
#include "write/study_parts.hpp"
#include "write/typed_table.hpp"

// Each result's columns, with their names in every format.
namespace buffered_contours::detail {
namespace {

typed_column point_column(std::string key, const std::vector<variable_label>& variables) {
    typed_column column{std::move(key), symbol_headings(variables)};
    for (const variable_label& each : variables) column.fields.push_back(each.heading());
    return column;
}

}  // namespace

std::optional<double> years_of(double probability, const study& found) {
    if (!found.state_hours) return std::nullopt;
    // Twelve digits give back the period as it was typed.
    return parse_number(text(digits{return_period_years({probability, *found.state_hours}), 12}));
}

typed_table design_rows(const design_table& design, const std::vector<variable_label>& variables) {
    typed_table table{
        {{"label", {"sea state"}, {"sea_state"}}, point_column("point", variables), {"note", {"note"}, {"note"}}}};
    if (std::ranges::all_of(design.states, &std::string::empty, &design_state::note))
        table.columns.back().headings = {};
    for (const design_state& each : design.states) table.rows.push_back({each.label, each.point, each.note});
    return table;
}

typed_table wind_rows(const std::vector<wind_sea_state>& states, const std::vector<variable_label>& variables) {
    const turbine_variables named{variables};
    const auto column = [&](const char* key, const char* start, Eigen::Index k) -> typed_column {
        if (k < 0) return {key};
        const std::string heading =
            variable_label{start + symbols_of(variables)[to_size(k)], variables[to_size(k)].unit}.heading();
        return {key, {heading}, {heading}};
    };
    typed_table table{{column("wind", "", named.wind), column("normal_height", "normal ", named.height),
                       column("normal_period", "normal ", named.period),
                       column("severe_height", "severe ", named.height),
                       column("severe_period", "severe ", named.period)}};
    for (const wind_sea_state& each : states)
        table.rows.push_back(
            {each.wind, each.normal_height, each.normal_period, each.severe_height, each.severe_period});
    return table;
}

typed_table state_rows(const record& source, std::span<const std::size_t> states) {
    typed_table table{{{"state", {}, {"state"}}, {"time", {}, {"time"}}, point_column("point", source.variables)}};
    for (const std::size_t each : states)
        table.rows.push_back({each + 1, source.times.empty() ? table_cell{} : time_text(source.times[each]),
                              source.points.col(to_index(each)).eval()});
    return table;
}

typed_table check_rows(const fit_check& check) {
    typed_table table{{{"exceedance_probability", {"Pe"}, {}, 3},
                       {"expected", {"expected beyond a side"}, {}, 3},
                       {"fewest", {"fewest"}},
                       {"median", {"median"}},
                       {"most", {"most"}},
                       {"direction_of_most"},
                       {"outside", {"outside any side"}}}};
    for (const exceedance_count& each : check.counts)
        table.rows.push_back({each.exceedance_probability, each.expected, each.fewest, each.median, each.most,
                              each.direction_of_most, each.outside});
    return table;
}

typed_table second_opinion_rows(const study& found) {
    typed_table table{{{"", {"highest value"}},
                       {"exceedance_probability"},
                       {"return_period_years"},
                       {"variable"},
                       {"contour_level", {"classical contour"}, {}, 3},
                       {"record_level", {"record's own tail"}, {}, 3},
                       {"peaks_over_threshold", {"peaks over threshold"}, {}, 3, "too few storms"},
                       {"largest_observed", {"largest observed"}, {}, 3}}};
    for (const return_value& each : found.check.second_opinion.return_values) {
        const double probability = each.exceedance_probability;
        const variable_label& label = found.variables.at(each.variable);
        const std::optional<double> years = years_of(probability, found);
        table.rows.push_back(
            {years ? text(*years, "-year ", label.heading()) : text(label.heading(), " at ", digits{probability, 4}),
             probability, cell_of(years), label.name, each.contour_level, each.record_level,
             cell_of(each.peaks_over_threshold), each.largest_observed});
    }
    return table;
}

typed_table response_rows(const study& found) {
    typed_table table{{{"", {"long-term response"}},
                       {"return_period_years"},
                       {"exceedance_probability"},
                       {"by_states", {"by states"}},
                       {"by_states_error"},
                       {"by_crossings", {"by crossings"}},
                       {"by_crossings_error"},
                       {"buffered", {"buffered"}},
                       {"buffered_error"}}};
    for (const checked_response& each : found.responses) {
        const double probability = each.exceedance_probability;
        table.rows.push_back({rarity_text(found, probability, 6), cell_of(years_of(probability, found)), probability,
                              each.by_states.value, each.by_states.error, each.by_crossings.value,
                              each.by_crossings.error, each.buffered.value, each.buffered.error});
    }
    return table;
}

typed_table critical_state_rows(const study& found, std::size_t place) {
    typed_table table{{{"", {"critical sea state"}},
                       {"kind"},
                       point_column("state", found.variables),
                       {"median", {"median"}},
                       {"equivalent_fractile", {"equivalent fractile"}, {}, 3},
                       {"factor", {"factor"}}}};
    std::size_t contour = 0;
    for (std::size_t k = 0; k < place; ++k) contour += found.responses[k].on_contours.size();
    for (const contour_response& each : found.responses.at(place).on_contours) {
        const std::string kind{name(each.kind)};
        table.rows.push_back({contour < found.contours.size() ? found.title_of(found.contours[contour++]) : kind, kind,
                              each.state, each.median, each.equivalent_fractile, each.factor});
    }
    return table;
}

typed_table return_value_rows(const study& found, const variable_extremes& own) {
    const auto level = [](const std::string& key, std::vector<std::string> headings) {
        return typed_column{key, std::move(headings), {key}};
    };
    const auto band = [](const std::string& key) { return typed_column{key, {}, {key + "_lower", key + "_upper"}}; };
    std::optional<double> confidence;
    for (const variable_extremes& variable : found.extremes.variables) {
        for (const return_levels& each : variable.return_values) {
            for (const auto& any : {each.band, each.states_band, each.annual_maxima_band})
                confidence = any ? any->confidence : confidence;
        }
    }
    // A person sees each band beside its value.
    const typed_column shown_band{"", {text(digits{100 * confidence.value_or(0), 4}, "% band")}, {}, 3};
    const bool has_states = found.extremes.variables.front().return_values.front().by_states.has_value();
    typed_table table{{{"", {"variable"}},
                       {"", {}, {"variable"}},
                       {"", {}, {"unit"}},
                       {"return_period_years", {"years"}, {"return_period_years"}, 6},
                       {"", {"Pe"}},
                       level("exceedance_probability", {}),
                       level("by_states", {"by states"}),
                       level("by_storms", {"by storms"}),
                       shown_band,
                       level("by_annual_maxima", {"by annual maxima"}),
                       shown_band,
                       level("buffered_by_states", {"buffered by states"}),
                       level("buffered_by_storms", {"by storms"}),
                       level("buffered_by_annual_maxima", {has_states ? "by annual maxima" : "buffered"}),
                       band("band"),
                       band("states_band"),
                       band("annual_maxima_band")}};
    const variable_label& label = found.variables.at(own.variable);
    for (const return_levels& each : own.return_values) {
        const std::optional<double> probability = each.exceedance_probability;
        const auto years =
            probability && !found.contours.empty() ? years_of(*probability, found) : each.return_period_years;
        table.rows.push_back(
            {symbol_headings(found.variables).at(own.variable), label.name, label.unit, cell_of(years),
             years ? table_cell{} : cell_of(probability), cell_of(probability), cell_of(each.by_states),
             cell_of(each.by_storms), cell_of(own.storm_peaks.empty() ? each.states_band : each.band),
             cell_of(each.by_annual_maxima), cell_of(each.annual_maxima_band), cell_of(each.buffered_by_states),
             cell_of(each.buffered_by_storms), cell_of(each.buffered_by_annual_maxima), cell_of(each.band),
             cell_of(each.states_band), cell_of(each.annual_maxima_band)});
    }
    return table;
}

}  // namespace buffered_contours::detail
