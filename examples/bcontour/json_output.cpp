#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/version.hpp>

#include <fmt/format.h>

#include "json_values.hpp"
#include "outputs.hpp"

namespace bcontour {
namespace {

using any_contour = bc::any_contour<Eigen::Dynamic>;

std::optional<double> years_of(const any_contour& contour, const bc::study& found) {
    if (!found.state_hours) return std::nullopt;
    // Twelve digits give back the period as it was typed.
    return std::stod(
        fmt::format("{:.12g}", bc::return_period_years({contour.exceedance_probability(), *found.state_hours})));
}

void add_half_spaces(const bc::convex_contour<Eigen::Dynamic>& contour, json& entry) {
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

json contour_json(const any_contour& contour, const bc::study& found, const arguments& given) {
    json entry = identity_of(contour, found);
    entry["warnings"] = contour.warnings();
    entry["proper"] = nullptr;
    if (contour.kind() == bc::contour_kind::a_factor) entry["factor"] = json_of(given.a_factor);
    if (contour.kind() == bc::contour_kind::inflated) entry["factor"] = json_of(given.inflation);
    if (contour.convex() != nullptr) {
        add_half_spaces(*contour.convex(), entry);
    } else if (contour.dimension() == 2) {
        entry["volume"] = contour.region()->area();
        for (const bc::polygon& each : contour.region()->pieces()) entry["piece_sizes"].push_back(each.size());
    }
    if (!contour.vertices().empty()) entry["vertices"] = json_of(contour.vertices());
    if (const bc::confidence_band* const band = found.band_of(contour)) {
        entry["band"] = {{"confidence", band->confidence},
                         {"basis", found.bands.basis},
                         {"directions", json_of(band->directions)},
                         {"lower", band->lower},
                         {"upper", band->upper}};
    }
    return entry;
}

void add_design(const bc::design_table& design, json& contour) {
    for (const bc::design_state& each : design.states)
        contour["design_states"].push_back(
            {{"label", each.label}, {"point", json_of(each.point)}, {"note", each.note}});
    if (!design.note.empty()) contour["steepness_note"] = design.note;
}

void add_record(const bc::record& source, json& whole) {
    for (std::size_t k = 0; k < source.variables.size(); ++k) {
        const auto values = source.points.row(static_cast<Eigen::Index>(k));
        whole["variables"][k].update({{"min", values.minCoeff()}, {"max", values.maxCoeff()}, {"mean", values.mean()}});
    }
    whole["rows_read"] = source.rows_read;
    whole["rows_used"] = source.points.cols();
    whole["dropped"] = json::array();
    for (const bc::dropped_rows& each : source.dropped)
        whole["dropped"].push_back({{"reason", each.reason}, {"count", each.count}, {"first", each.first}});
    whole["first_time"] = source.times.empty() ? json{} : json(bc::time_text(source.times.front()));
    whole["last_time"] = source.times.empty() ? json{} : json(bc::time_text(source.times.back()));
    whole["observed_years"] = json_of(bc::observed_years(source));
    for (const bc::record_file& each : source.files)
        whole["files"].push_back({{"name", each.name}, {"layout", each.layout}, {"rows_read", each.rows_read}});
}

json fit_json(const bc::fitted_model& model, const bc::fit_check& check) {
    json fit{{"recipe", model.name}};
    for (const bc::fitted_variable& part : model.parts) {
        const bc::variable_form& form = part.form;
        json entry{{"name", model.variables[form.variable].name},
                   {"given", form.given ? json(model.variables[*form.given].name) : json{}},
                   {"distribution", name(form.family)},
                   {"method", name(form.method)}};
        for (const auto& [parameter, function] : form.parameters) {
            json& own = entry["parameters"][parameter] = {{"formula", function.formula}};
            for (const bc::coefficient& each : function.coefficients) own["coefficients"][each.name] = each.value;
        }
        fit["variables"].push_back(entry);
    }
    for (const bc::exceedance_count& each : check.counts) {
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

}  // namespace

json identity_of(const any_contour& contour, const bc::study& found) {
    return {{"kind", name(contour.kind())},
            {"method", contour.method()},
            {"counts", contour.method() == "storms" ? "storms" : "states"},
            {"exceedance_probability", contour.exceedance_probability()},
            {"return_period_years", json_of(years_of(contour, found))}};
}

json heading_of(const bc::study& found, const arguments& given) {
    json whole{{"format", 1},
               {"version", bc::version},
               {"warnings", found.all_warnings()},
               {"variables", json::array()},
               {"state_hours", json_of(found.state_hours)},
               {"seed", given.seed.value_or(bc::default_seed)}};
    for (const bc::variable_label& each : found.variables)
        whole["variables"].push_back({{"name", each.name}, {"unit", each.unit}});
    return whole;
}

std::string json_text(const bc::study& found, const arguments& given) {
    json whole = heading_of(found, given);
    if (given.chosen == command::sample) whole["samples"] = given.samples;
    if (found.source) add_record(*found.source, whole);
    if (found.model) whole["fit"] = fit_json(*found.model, found.check);
    for (const any_contour& each : found.contours) whole["contours"].push_back(contour_json(each, found, given));
    for (std::size_t k = 0; k < found.designs.size(); ++k) add_design(found.designs[k], whole["contours"][k]);
    return written(whole);
}

}  // namespace bcontour
