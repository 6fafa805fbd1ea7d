#include <buffered_contours/analysis/studies.hpp>
#include <buffered_contours/formats/json.hpp>

#include <array>
#include <ostream>
#include <string>

#include "write/json/contours.hpp"
#include "write/json/values.hpp"

namespace buffered_contours::detail {

void add_estimate(const std::string& key, const estimate& found, json& to) {
    to[key] = found.value;
    to[key + "_error"] = found.error;
}

json tail_json(const checked_tail& found) {
    json entry{{"probability", found.probability}};
    add_estimate("quantile", found.tail.quantile, entry);
    add_estimate("superquantile", found.tail.superquantile, entry);
    if (const auto& check = found.dominance) {
        constexpr auto verdicts = std::to_array({"none", "by-multiple", "by-gamma"});
        entry["dominance"] = {{"verdict", verdicts.at(static_cast<std::size_t>(check->verdict))},
                              {"direction", json_of(check->direction)},
                              {"multiple", check->multiple},
                              {"gap", check->gap},
                              {"point", json_of(check->point)},
                              {"summary", check->summary}};
    }
    return entry;
}

json reliability_json(const reliability_study& found) {
    const reliability_result& sampled = found.sampled;
    json whole = heading_of(found);
    whole["performance"] = found.performance;
    add_estimate("failure_probability", sampled.failure_probability, whole);
    add_estimate("buffered_failure_probability", sampled.buffered_failure_probability, whole);
    add_estimate("buffer_quantile", sampled.buffer_quantile, whole);
    whole["reliability"] = sampled.reliability().value;
    whole["buffered_reliability"] = sampled.buffered_reliability().value;
    add_estimate(
        "return_period_years",
        found.state_hours ? sampled.return_period_years(*found.state_hours) : estimate{std::nan(""), std::nan("")},
        whole);
    whole["method"] = sampled.method;
    whole["evaluations"] = sampled.evaluations;
    whole["form"] = found.form.failure_probability;
    whole["sorm"] = found.sorm.failure_probability;
    whole["reliability_index"] = found.form.reliability_index;
    whole["design_point"] = found.form.converged ? json_of(found.form.design_point) : json{};
    whole["importance_factors"] = found.form.converged ? json_of(found.form.importance_factors) : json{};
    for (std::size_t k = 0; k < found.checks.size(); ++k) {
        const design_check& check = found.checks[k];
        json entry = identity_of(found.contours[k], found);
        entry.update({{"largest", check.largest},
                      {"point", json_of(check.point)},
                      {"margin", check.margin()},
                      {"outer_bound", json_of(check.outer_bound)},
                      {"safe", check.safe}});
        whole["design_checks"].push_back(entry);
    }
    for (const sizing_result& each : found.solved) {
        json entry{{"name", found.solved_name},
                   {"return_period_years", json_of(years_of(each.exceedance_probability, found))},
                   {"exceedance_probability", each.exceedance_probability}};
        add_estimate("classical", each.classical, entry);
        add_estimate("buffered", each.buffered, entry);
        whole["solved"].push_back(entry);
    }
    for (const checked_tail& each : found.tails) whole["tails"].push_back(tail_json(each));
    return whole;
}

json side_json(const supporting_half_space& side) {
    return {{"direction", json_of(side.direction)},
            {"level", side.level},
            {"point", json_of(side.point)},
            {"probability", side.probability}};
}

json audit_json(const audit_study& found) {
    const audit_result& audit = found.audit;
    json whole = heading_of(found);
    whole.update(
        {{"exceedance_probability", audit.exceedance_probability},
         {"upper_bound", audit.upper_bound},
         {"place", json_of(audit.place)},
         {"region", audit.region.empty() ? json{} : json_of(audit.region)},
         {"return_period_years", found.state_hours ? json(audit.return_period_years(*found.state_hours)) : json{}},
         {"buffered_exceedance_probability", audit.buffered_exceedance_probability},
         {"worst_half_space", side_json(audit.worst_half_space)},
         {"worst_buffered_half_space", side_json(audit.worst_buffered_half_space)},
         {"method", audit.method},
         {"relative_error", audit.relative_error},
         {"convex", audit.convex},
         {"loops", audit.loops}});
    for (const supporting_half_space& each : audit.half_spaces) whole["half_spaces"].push_back(side_json(each));
    return whole;
}

}  // namespace buffered_contours::detail

namespace buffered_contours {

void write_json(std::ostream& out, const study& found) { detail::write_line(out, detail::study_json(found)); }

void write_json(std::ostream& out, const reliability_study& found) {
    detail::write_line(out, detail::reliability_json(found));
}

void write_json(std::ostream& out, const audit_study& found) { detail::write_line(out, detail::audit_json(found)); }

}  // namespace buffered_contours
