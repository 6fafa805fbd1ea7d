#pragma once

#include <buffered_contours/fitting/check_fit.hpp>
#include <buffered_contours/io/tables.hpp>

#include "write/json/values.hpp"
#include "write/study_parts.hpp"

namespace buffered_contours::detail {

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
    entry["return_values"] = json_of(return_value_rows(found, own));
    return entry;
}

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

inline json contour_json(const any_contour<Eigen::Dynamic>& contour, const study& found, const confidence_band* band,
                         const std::string& basis) {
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
    if (band != nullptr) {
        entry["band"] = {{"confidence", band->confidence},
                         {"basis", basis},
                         {"directions", json_of(band->directions)},
                         {"lower", band->lower},
                         {"upper", band->upper}};
    }
    return entry;
}

inline void add_design_json(const design_table& design, const study& found, json& contour) {
    if (!design.states.empty()) contour["design_states"] = json_of(design_rows(design, found.variables));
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
    json whole{{"return_values", json_of(second_opinion_rows(found))}};
    for (const tail_comparison& each : found.check.second_opinion.tails) {
        json& entry = whole["tails"].emplace_back();
        entry["exceedance_probability"] = each.exceedance_probability;
        entry["return_period_years"] = json_of(years_of(each.exceedance_probability, found));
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
    return {{"kind", name(contour.kind())},
            {"exceedance_probability", contour.exceedance_probability()},
            {"count", states.size()},
            {"states", json_of(state_rows(source, std::span{states}.first(std::min(states.size(), most_listed))))}};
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
    if (!check.counts.empty()) fit["checks"] = json_of(check_rows(check));
    return fit;
}

inline json waves_json(const std::vector<single_wave_result>& waves, const study& found) {
    json list = json::array();
    for (const single_wave_result& each : waves) {
        const json rows = json_of(wave_rows(found, {each}));
        list.push_back({{"return_period_years", json_of(years_of(each.exceedance_probability, found))},
                        {"exceedance_probability", each.exceedance_probability},
                        {"height", rows[0]},
                        {"crest", rows[1]},
                        {"crests", name(each.crests)},
                        {"breaking_height", each.breaking_height}});
    }
    return list;
}

/// What the whole and a group both have. Its contours are already there.
template <class Owner>
    requires std::same_as<Owner, study> || std::same_as<Owner, study_group>
void add_design_basis(const Owner& own, const study& found, json& entry) {
    for (const variable_extremes& each : own.extremes.variables)
        entry["extremes"].push_back(extremes_json(each, found));
    if (!own.associated.empty()) entry["associated"] = json_of(associated_rows(found, own.associated));
    if (!own.waves.empty()) entry["waves"] = waves_json(own.waves, found);
    for (std::size_t k = 0; k < own.designs.size(); ++k) add_design_json(own.designs[k], found, entry["contours"][k]);
    for (std::size_t k = 0; k < own.wind_states.size(); ++k)
        entry["contours"][k]["wind_states"] = json_of(wind_rows(own.wind_states[k], found));
}

inline void add_groups(const study& found, json& whole) {
    whole["sector_rule"] = name(found.rule);
    const grouping last = found.groups.back().grouping;
    if (last == grouping::sectors && found.source && found.source->directions)
        whole["direction_column"] = {{"name", found.source->directions->name},
                                     {"sense", name(found.source->directions->sense)}};
    for (const auto& each : found.contours) {
        const double composite = composite_of(found, last, each.exceedance_probability());
        whole["composite_exceedance_probability"].push_back(composite);
        whole["composite_return_period_years"].push_back(json_of(years_of(composite, found)));
    }
    for (const composite_risk& each : found.composites)
        whole["composites"].push_back(
            {{"grouping", name(each.grouping)},
             {"return_period_years", json_of(years_of(each.exceedance_probability, found))},
             {"composite_exceedance_probability", each.composite_probability},
             {"composite_return_period_years", json_of(years_of(each.composite_probability, found))}});
    for (const study_group& group : found.groups) {
        json entry{{"grouping", name(group.grouping)},
                   {"label", group.label},
                   {"share", group.share},
                   {"states", group.states.size()},
                   {"diagnostics", json_of(group.diagnostics)},
                   {"contours", json::array()}};
        for (std::size_t k = 0; k < group.contours.size(); ++k) {
            const std::optional<confidence_band> band = k < group.bands.size() ? group.bands[k] : std::nullopt;
            json& own = entry["contours"].emplace_back(
                contour_json(group.contours[k], found, band ? &*band : nullptr,
                             "the posterior of the storms' tail, and the error of the group's share"));
            own["return_period_years"] = whole["contours"].at(k)["return_period_years"];
        }
        add_design_basis(group, found, entry);
        whole["groups"].push_back(std::move(entry));
    }
}

inline json study_json(const study& found) {
    json whole = heading_of(found);
    if (found.samples > 0) whole["samples"] = found.samples;
    if (found.source) add_record(*found.source, whole);
    if (found.model) whole["fit"] = fit_json(*found.model, found.check);
    for (const any_contour<Eigen::Dynamic>& each : found.contours)
        whole["contours"].push_back(contour_json(each, found, found.band_of(each), found.bands.basis));
    for (std::size_t k = 0; k < found.highest.size(); ++k)
        whole["highest"].push_back(
            {{"kind", name(found.contours.at(k).kind())},
             {"return_period_years", json_of(years_of(found.contours[k].exceedance_probability(), found))},
             {"by_states", json_of(found.highest[k].by_states)},
             {"by_storms", json_of(found.highest[k].by_storms)}});
    if (!found.highest.empty() || !found.extremes.variables.empty()) whole["counting_note"] = counting_text;
    add_design_basis(found, found, whole);
    if (!found.hub.return_values.empty())
        whole["hub_wind"] = {{"height", json_of(found.hub.height)},
                             {"minutes", json_of(found.hub.minutes)},
                             {"return_values", json_of(hub_rows(found))}};
    for (std::size_t k = 0; k < found.steepness_limits.size(); ++k)
        whole["contours"][k]["steepness_limit"] = json_of(found.steepness_limits[k].constant_value());
    if (!found.check.second_opinion.tails.empty()) whole["second_opinion"] = second_opinion_json(found);
    for (std::size_t k = 0; found.source && !found.source->scatter && k < found.contours.size(); ++k)
        whole["outside"].push_back(outside_json(found.contours[k], *found.source));
    if (!found.groups.empty()) add_groups(found, whole);
    if (found.plan.size() > 0) whole["plan"] = json_of(run_rows(found.plan, {}, found));
    if (found.runs.maxima.size() > 0) whole["runs"] = json_of(run_rows(found.runs.states, found.runs.maxima, found));
    if (!found.responses.empty()) whole["responses"] = json_of(response_rows(found));
    for (std::size_t k = 0; k < found.responses.size(); ++k)
        whole["responses"][k]["on_contours"] = json_of(critical_state_rows(found, k));
    return whole;
}

}  // namespace buffered_contours::detail
