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

/// "U (m/s) at 100 m, 10 min", as far as that is known.
std::string hub_heading(const study& found) {
    const auto place = to_size(std::ranges::find_if(found.variables, is_wind_speed) - found.variables.begin());
    return text(symbol_headings(found.variables).at(place),
                found.hub.height ? text(" at ", *found.hub.height, " m") : "",
                found.hub.minutes ? text(", ", *found.hub.minutes, " min") : "");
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

typed_table wind_rows(const std::vector<wind_sea_state>& states, const study& found) {
    const turbine_variables named{found.variables};
    const auto column = [&](const std::string& key, const char* start, Eigen::Index k) -> typed_column {
        if (k < 0) return {key};
        const std::string heading =
            variable_label{start + symbols_of(found.variables)[to_size(k)], found.variables[to_size(k)].unit}.heading();
        return {key, {heading}, {heading}};
    };
    // CSV has them last, and a person sees them beside their sea state.
    const auto range = [&](const char* state, bool is_shown) {
        typed_column own{is_shown ? "" : text(state, "_periods")};
        for (const char* const each : {"5%", "50%", "95%"}) {
            if (named.period >= 0 && is_shown) own.headings.emplace_back(each);
            if (named.period >= 0 && !is_shown)
                own.fields.push_back(column("", text(state, " ", each, " ").c_str(), named.period).fields.front());
        }
        return own.precision = 3, own;
    };
    typed_table table{{column("wind", "", named.wind),
                       column("normal_height", "normal ", named.height),
                       column("normal_period", "normal ", named.period),
                       range("normal", true),
                       column("severe_height", "severe ", named.height),
                       column("severe_period", "severe ", named.period),
                       range("severe", true),
                       range("normal", false),
                       range("severe", false),
                       {"wind_height", {}, {"wind height (m)"}},
                       {"wind_minutes", {}, {"wind averaging (min)"}}}};
    for (const wind_sea_state& each : states) {
        const Eigen::VectorXd normal =
            vector<3>{each.normal_periods.low, each.normal_periods.median, each.normal_periods.high};
        const Eigen::VectorXd severe =
            vector<3>{each.severe_periods.low, each.severe_periods.median, each.severe_periods.high};
        table.rows.push_back({each.wind, each.normal_height, each.normal_period, normal, each.severe_height,
                              each.severe_period, severe, normal, severe, cell_of(found.hub.height),
                              cell_of(found.hub.minutes)});
    }
    table.columns.front().headings = {hub_heading(found)};
    return table;
}

typed_table associated_rows(const study& found, const std::vector<associated_value>& values) {
    const auto named = [](const char* key, std::vector<std::string> headings, int precision = 3) {
        return typed_column{key, std::move(headings), {key}, precision};
    };
    typed_table table{{{"", {"return value"}},
                       named("return_period_years", {}),
                       named("exceedance_probability", {}),
                       named("counts", {}),
                       named("given", {}),
                       named("level", {"level"}, 4),
                       {"", {"variable"}},
                       named("variable", {}),
                       named("p5", {"5%"}),
                       named("p50", {"50%"}),
                       named("p95", {"95%"})}};
    const std::vector<std::string> headings = symbol_headings(found.variables);
    for (const auto& [probability, counts, given, variable, own] : values) {
        table.rows.push_back(
            {text(headings[to_size(given.variable)], ", ", rarity_text(found, probability, 6), " by ", name(counts)),
             cell_of(years_of(probability, found)), probability, std::string{name(counts)},
             found.variables[to_size(given.variable)].name, given.value, headings[to_size(variable)],
             found.variables[to_size(variable)].name, own.low, own.median, own.high});
    }
    return table;
}

typed_table wave_rows(const study& found, const std::vector<single_wave_result>& waves) {
    const auto named = [](const char* key, const char* heading) { return typed_column{key, {heading}, {key}}; };
    typed_table table{{{"", {"single wave"}},
                       {"", {}, {"variable"}},
                       {"", {}, {"unit"}},
                       {"", {"years"}, {"return_period_years"}, 6},
                       named("by_states", "by states"),
                       named("by_crossings", "by crossings"),
                       named("buffered", "buffered"),
                       {"period", {"period (s)"}, {"period"}, 3},
                       {"", {"breaks at"}, {"breaking_height"}, 3}}};
    const std::string& unit = found.variables[to_size(height_and_period(found.variables)[0])].unit;
    for (const bool is_height : {true, false}) {
        for (const single_wave_result& each : waves) {
            const wave_levels& own = is_height ? each.height : each.crest;
            const std::string what = is_height ? "height" : text("crest, ", name(each.crests), "-crested");
            table.rows.push_back({variable_label{what, unit}.heading(), what, unit,
                                  cell_of(years_of(each.exceedance_probability, found)), own.by_states,
                                  own.by_crossings, own.buffered, own.period,
                                  is_height ? each.breaking_height : not_a_number});
        }
    }
    return table;
}

typed_table hub_rows(const study& found) {
    const auto place = to_size(std::ranges::find_if(found.variables, is_wind_speed) - found.variables.begin());
    typed_table table = return_value_rows(found, {place, found.hub.return_values});
    for (std::vector<table_cell>& row : table.rows) {
        row[0] = hub_heading(found);
        row[1] = found.variables[place].name + " at the hub";
    }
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
    const bool is_simulated = found.runs.maxima.size() > 0;
    typed_table table{{{"", {"long-term response"}},
                       {"return_period_years"},
                       {"exceedance_probability"},
                       {"by_states", {"by states"}},
                       {"by_states_error"},
                       {"by_crossings", {"by crossings"}},
                       {"by_crossings_error"},
                       {"buffered", {"buffered"}},
                       {"buffered_error"}}};
    if (is_simulated) {
        table.columns[5].headings.clear();
        const run_band first = found.responses.at(0).band.value_or(run_band{});
        table.columns.insert(table.columns.end(), {{"band", {text(100 * first.confidence, "% band")}},
                                                   {"more_runs"},
                                                   {"narrowing"},
                                                   {"", {text("narrower after ", first.more_runs, " more runs")}}});
    }
    for (const checked_response& each : found.responses) {
        const double probability = each.exceedance_probability;
        table.rows.push_back({rarity_text(found, probability, 6), cell_of(years_of(probability, found)), probability,
                              each.by_states.value, each.by_states.error, each.by_crossings.value,
                              each.by_crossings.error, each.buffered.value, each.buffered.error});
        if (const auto& band = each.band)
            table.rows.back().insert(table.rows.back().end(),
                                     {level_band{*band}, band->more_runs, band->narrowing,
                                      text("by ", std::lround(100 - 100 * band->narrowing), "%")});
    }
    return table;
}

typed_table run_rows(const Eigen::MatrixXd& states, const Eigen::VectorXd& maxima, const study& found) {
    typed_table table{{point_column("state", found.variables)}};
    if (maxima.size() > 0) table.columns.push_back({"response", {"response"}, {"response"}});
    for (Eigen::Index k = 0; k < states.cols(); ++k) {
        table.rows.push_back({Eigen::VectorXd{states.col(k)}});
        if (maxima.size() > 0) table.rows.back().emplace_back(maxima[k]);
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
    for (const return_levels& each : own.return_values) {
        for (const auto& any : {each.band, each.states_band, each.annual_maxima_band})
            confidence = any ? any->confidence : confidence;
    }
    // A person sees each band beside its value.
    const typed_column shown_band{"", {text(digits{100 * confidence.value_or(0), 4}, "% band")}, {}, 3};
    const bool has_states =
        std::ranges::any_of(own.return_values, [](const return_levels& each) { return each.by_states.has_value(); });
    const bool has_storms =
        std::ranges::any_of(own.return_values, [](const return_levels& each) { return each.by_storms.has_value(); });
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
        table.rows.push_back({symbol_headings(found.variables).at(own.variable), label.name, label.unit, cell_of(years),
                              years ? table_cell{} : cell_of(probability), cell_of(probability),
                              cell_of(each.by_states), cell_of(each.by_storms),
                              cell_of(has_storms ? each.band : each.states_band), cell_of(each.by_annual_maxima),
                              cell_of(each.annual_maxima_band), cell_of(each.buffered_by_states),
                              cell_of(each.buffered_by_storms), cell_of(each.buffered_by_annual_maxima),
                              cell_of(each.band), cell_of(each.states_band), cell_of(each.annual_maxima_band)});
    }
    return table;
}

}  // namespace buffered_contours::detail
