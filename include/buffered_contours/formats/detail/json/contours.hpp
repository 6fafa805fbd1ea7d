#pragma once

#include <buffered_contours/fitting/outside_states.hpp>
#include <buffered_contours/formats/detail/json/extremes.hpp>
#include <buffered_contours/formats/detail/json/values.hpp>
#include <buffered_contours/io/extremes.hpp>

namespace buffered_contours::detail {

inline void add_half_spaces(const convex_contour<Eigen::Dynamic>& contour, json& entry) {
    entry["proper"] = contour.proper();
    entry["mesh_error"] = json_of(contour.mesh_error());
    if (const auto& worst = contour.worst_direction()) {
        entry["worst_direction"] = {{"direction", json_of(worst->direction)},
                                    {"level", worst->level},
                                    {"support", worst->support},
                                    {"exceedance_probability", json_of(worst->exceedance_probability)}};
    }
    entry["directions"] = json_of(contour.directions());
    entry["levels"] = contour.levels();
    entry["level_errors"] = contour.level_errors();
    entry["boundary_points"] = json_of(contour.boundary_points());
    if (!contour.vertices().empty()) entry["volume"] = contour.volume();
}

inline json contour_json(const any_contour<Eigen::Dynamic>& contour, const study& found) {
    json entry = identity_of(contour, found);
    entry["warnings"] = contour.warnings();
    entry["diagnostics"] = json_of(contour.diagnostics());
    entry["proper"] = nullptr;
    entry["gap"] = json_of(contour.gap());
    if (contour.kind() == contour_kind::a_factor) entry["factor"] = json_of(found.a_factor);
    if (contour.kind() == contour_kind::inflated) entry["factor"] = json_of(found.inflation);
    if (contour.convex() != nullptr) {
        add_half_spaces(*contour.convex(), entry);
    } else if (contour.dimension() == 2 && !is_open_curve(contour.kind())) {
        entry["volume"] = contour.region()->area();
        for (const polygon& each : contour.region()->pieces()) entry["piece_sizes"].push_back(each.size());
    }
    if (!contour.vertices().empty()) entry["vertices"] = json_of(contour.vertices());
    if (const confidence_band* const band = found.band_of(contour)) {
        entry["band"] = {{"confidence", band->confidence},
                         {"basis", found.bands.basis},
                         {"directions", json_of(band->directions)},
                         {"lower", band->lower},
                         {"upper", band->upper}};
    }
    return entry;
}

inline void add_design_json(const design_table& design, json& contour) {
    for (const design_state& each : design.states)
        contour["design_states"].push_back(
            {{"label", each.label}, {"point", json_of(each.point)}, {"note", each.note}});
    if (!design.note.empty() && !design.states.empty()) contour["steepness_note"] = design.note;
}

inline void add_record(const record& source, json& whole) {
    for (std::size_t k = 0; k < source.variables.size(); ++k) {
        const auto [least, mean, greatest] = summary_of(source, k);
        whole["variables"][k].update({{"min", least}, {"max", greatest}, {"mean", mean}});
    }
    whole["rows_read"] = source.rows_read;
    whole["rows_used"] = source.rows_used();
    if (const auto& table = source.scatter)
        whole["scatter_table"] = {{"total", table->weights.sum()}, {"counts_states", table->counts_states}};
    whole["dropped"] = json::array();
    for (const dropped_rows& each : source.dropped)
        whole["dropped"].push_back({{"reason", each.reason}, {"count", each.count}, {"first", each.first}});
    whole["first_time"] = source.times.empty() ? json{} : json(time_text(source.times.front()));
    whole["last_time"] = source.times.empty() ? json{} : json(time_text(source.times.back()));
    whole["observed_years"] = json_of(observed_years(source));
    for (const record_file& each : source.files) {
        json& entry = whole["files"].emplace_back(
            json{{"name", each.name}, {"layout", each.layout}, {"rows_read", each.rows_read}});
        if (!each.point) continue;
        entry["point"] = {{"latitude", each.point->position.latitude},
                          {"longitude", each.point->position.longitude},
                          {"distance_km", each.point->distance_km}};
    }
}

inline json table_json(const quantile_table& table, const fitted_model& model) {
    if (table.at.empty()) return {{"values", table.rows.at(0)}};
    json entry{{"at", table.at}, {"values", table.rows}};
    for (const score_link& each : table.links)
        entry["score_weights"][model.variables.at(model.parts.at(each.place).form.variable).name] = each.weights;
    if (!table.score_sd.empty()) entry["score_sd"] = table.score_sd;
    return entry;
}

inline json second_opinion_json(const study& found) {
    const auto heading = [&](double probability) {
        return json{{"exceedance_probability", probability},
                    {"return_period_years",
                     found.state_hours ? json(return_period_years({probability, *found.state_hours})) : json{}}};
    };
    const auto with_error = [](const estimate& each) { return json{{"value", each.value}, {"error", each.error}}; };
    json whole;
    for (const return_value& each : found.check.second_opinion.return_values) {
        json& entry = whole["return_values"].emplace_back(heading(each.exceedance_probability));
        entry["variable"] = found.variables.at(each.variable).name;
        entry["contour_level"] = each.contour_level;
        entry["record_level"] = with_error(each.record_level);
        entry["peaks_over_threshold"] = each.peaks_over_threshold ? with_error(*each.peaks_over_threshold) : json{};
        entry["largest_observed"] = each.largest_observed;
    }
    for (const tail_comparison& each : found.check.second_opinion.tails) {
        json& entry = whole["tails"].emplace_back(heading(each.exceedance_probability));
        entry["directions"] = json_of(each.directions);
        entry["contour_levels"] = each.contour_levels;
        for (const estimate& level : each.record_levels) {
            entry["record_levels"].push_back(level.value);
            entry["record_level_errors"].push_back(level.error);
        }
    }
    return whole;
}

inline json outside_json(const any_contour<Eigen::Dynamic>& contour, const record& source) {
    // A contour for a short return period can leave out much of the record. write_outside_csv lists them all.
    constexpr std::size_t most_listed = 1000;
    const std::vector<std::size_t> states = outside_states(contour, source);
    json entry{{"kind", name(contour.kind())},
               {"exceedance_probability", contour.exceedance_probability()},
               {"count", states.size()},
               {"states", json::array()}};
    for (const std::size_t each : std::span{states}.first(std::min(states.size(), most_listed))) {
        entry["states"].push_back({{"state", each + 1},
                                   {"time", source.times.empty() ? json{} : json(time_text(source.times[each]))},
                                   {"point", json_of(source.points.col(to_index(each)).eval())}});
    }
    return entry;
}

inline json fit_json(const fitted_model& model, const fit_check& check) {
    json fit{{"recipe", model.name}};
    if (const auto& site = model.steepness)
        fit["steepness"] = {{"yearly", site->yearly}, {"fifty_years", site->fifty_years}};
    for (const fitted_variable& part : model.parts) {
        const variable_form& form = part.form;
        json entry{{"name", model.variables[form.variable].name},
                   {"given", form.given ? json(model.variables[*form.given].name) : json{}},
                   {"distribution", name(form.family)},
                   {"method", name(form.method)}};
        if (form.family == family::quantile_spline) {
            entry["parameters"] = json::object();
            entry["table"] = table_json(part.table, model);
        }
        for (const auto& [parameter, function] : form.parameters) {
            json& own = entry["parameters"][parameter] = {{"formula", function.formula}};
            for (const coefficient& each : function.coefficients) own["coefficients"][each.name] = each.value;
        }
        fit["variables"].push_back(entry);
    }
    for (const exceedance_count& each : check.counts) {
        fit["checks"].push_back({{"exceedance_probability", each.exceedance_probability},
                                 {"expected", each.expected},
                                 {"fewest", each.fewest},
                                 {"median", each.median},
                                 {"most", each.most},
                                 {"direction_of_most", json_of(each.direction_of_most)},
                                 {"outside", each.outside}});
    }
    return fit;
}

inline json wind_json(const std::vector<wind_sea_state>& states) {
    json list = json::array();
    for (const wind_sea_state& each : states) {
        list.push_back({{"wind", each.wind},
                        {"normal_height", each.normal_height},
                        {"severe_height", each.severe_height},
                        {"normal_period", each.normal_period},
                        {"severe_period", each.severe_period}});
    }
    return list;
}

inline void add_groups(const study& found, json& whole) {
    whole["sector_rule"] = name(found.rule);
    if (found.has_sectors && found.source && found.source->directions)
        whole["direction_column"] = {{"name", found.source->directions->name},
                                     {"sense", name(found.source->directions->sense)}};
    whole["composite_exceedance_probability"] = found.composite_probabilities;
    for (const double each : found.composite_probabilities)
        whole["composite_return_period_years"].push_back(json_of(years_of(each, found)));
    for (const study_group& group : found.groups) {
        json entry{{"label", group.label},
                   {"share", group.share},
                   {"states", group.states.size()},
                   {"diagnostics", json_of(group.diagnostics)},
                   {"contours", json::array()}};
        for (std::size_t k = 0; k < group.contours.size(); ++k) {
            json& own = entry["contours"].emplace_back(contour_json(group.contours[k], found));
            own.erase("band");
            own["return_period_years"] = whole["contours"].at(group.places.at(k))["return_period_years"];
            if (k < group.designs.size()) add_design_json(group.designs[k], own);
            if (k < group.wind_states.size()) own["wind_states"] = wind_json(group.wind_states[k]);
        }
        whole["groups"].push_back(std::move(entry));
    }
}

inline json response_json(const checked_response& response, const study& found) {
    json entry{{"return_period_years", json_of(years_of(response.exceedance_probability, found))},
               {"exceedance_probability", response.exceedance_probability},
               {"by_states", response.by_states.value},
               {"by_states_error", response.by_states.error},
               {"by_crossings", response.by_crossings.value},
               {"by_crossings_error", response.by_crossings.error},
               {"buffered", response.buffered.value},
               {"buffered_error", response.buffered.error}};
    for (const contour_response& each : response.on_contours) {
        entry["on_contours"].push_back({{"kind", name(each.kind)},
                                        {"state", json_of(each.state)},
                                        {"median", each.median},
                                        {"equivalent_fractile", each.equivalent_fractile},
                                        {"factor", each.factor}});
    }
    return entry;
}

inline json study_json(const study& found) {
    json whole = heading_of(found);
    if (found.samples > 0) whole["samples"] = found.samples;
    if (found.source) add_record(*found.source, whole);
    if (found.model) whole["fit"] = fit_json(*found.model, found.check);
    for (const any_contour<Eigen::Dynamic>& each : found.contours)
        whole["contours"].push_back(contour_json(each, found));
    for (std::size_t k = 0; k < found.highest.size(); ++k)
        whole["highest"].push_back(
            {{"kind", name(found.contours.at(k).kind())},
             {"return_period_years", json_of(years_of(found.contours[k].exceedance_probability(), found))},
             {"by_states", json_of(found.highest[k].by_states)},
             {"by_storms", json_of(found.highest[k].by_storms)}});
    if (!found.highest.empty() || !found.extremes.variables.empty()) whole["counting_note"] = counting_text;
    for (const variable_extremes& each : found.extremes.variables)
        whole["extremes"].push_back(extremes_json(each, found));
    for (std::size_t k = 0; k < found.steepness_limits.size(); ++k)
        whole["contours"][k]["steepness_limit"] = json_of(found.steepness_limits[k].constant_value());
    if (!found.check.second_opinion.tails.empty()) whole["second_opinion"] = second_opinion_json(found);
    for (std::size_t k = 0; found.source && !found.source->scatter && k < found.contours.size(); ++k)
        whole["outside"].push_back(outside_json(found.contours[k], *found.source));
    for (std::size_t k = 0; k < found.designs.size(); ++k) add_design_json(found.designs[k], whole["contours"][k]);
    for (std::size_t k = 0; k < found.wind_states.size(); ++k)
        whole["contours"][k]["wind_states"] = wind_json(found.wind_states[k]);
    if (!found.groups.empty()) add_groups(found, whole);
    for (const checked_response& each : found.responses) whole["responses"].push_back(response_json(each, found));
    return whole;
}

}  // namespace buffered_contours::detail
