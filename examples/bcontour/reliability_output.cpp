#include <buffered_contours/io/reliability_figure.hpp>
#include <buffered_contours/io/tables.hpp>

#include <fmt/format.h>

#include "json_values.hpp"
#include "outputs.hpp"
#include "terminal.hpp"

namespace bcontour {
namespace {

void add_estimate(const std::string& key, const bc::estimate& found, json& to) {
    to[key] = found.value;
    to[key + "_error"] = found.error;
}

json tail_json(const tail_findings& found) {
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

std::string probability_table(const reliability_findings& found) {
    bc::text_table rows{
        {"", "probability", "standard error", found.state_hours ? "return period (years)" : "return period (states)"}};
    const double state = found.state_hours ? *found.state_hours / bc::hours_per_year : 1;
    const auto add = [&](const char* title, double value, const std::string& error) {
        if (!std::isnan(value))
            rows.push_back({title, fmt::format("{:.4g}", value), error, fmt::format("{:.4g}", state / value)});
    };
    const bc::reliability_result& sampled = found.sampled;
    add("failure", sampled.failure_probability.value, fmt::format("{:.2g}", sampled.failure_probability.error));
    add("buffered failure", sampled.buffered_failure_probability.value,
        fmt::format("{:.2g}", sampled.buffered_failure_probability.error));
    add("FORM", found.form.failure_probability, "");
    add("SORM", found.sorm.failure_probability, "");
    return aligned(rows) + fmt::format("\nMethod: {}, {} evaluations of g.\n", sampled.method, sampled.evaluations);
}

std::string design_point_text(const reliability_findings& found) {
    if (!found.form.converged) return "";
    const bool has_factors = std::ssize(found.variables) == found.form.importance_factors.size();
    bc::text_table rows{{"variable", "design point", has_factors ? "importance" : ""}};
    for (Eigen::Index k = 0; k < found.form.design_point.size(); ++k) {
        rows.push_back({found.variables[static_cast<std::size_t>(k)].heading(),
                        fmt::format("{:.4g}", found.form.design_point[k]),
                        has_factors ? fmt::format("{:.1f}%", 100 * found.form.importance_factors[k]) : ""});
    }
    return fmt::format("FORM's reliability index is {:.4g}.\n\n{}", found.form.reliability_index, aligned(rows));
}

}  // namespace

void write_figure(const reliability_findings& found, const arguments& given, output_files& files) {
    bc::write_reliability_svg(files.open(given.svg), found.sampled,
                              {given.title.empty() ? "g = " + given.performance : given.title});
}

std::string json_text(const reliability_findings& found, const arguments& given) {
    const bc::reliability_result& sampled = found.sampled;
    json whole = heading_of(found, given);
    whole["performance"] = given.performance;
    add_estimate("failure_probability", sampled.failure_probability, whole);
    add_estimate("buffered_failure_probability", sampled.buffered_failure_probability, whole);
    add_estimate("buffer_quantile", sampled.buffer_quantile, whole);
    whole["reliability"] = sampled.reliability().value;
    whole["buffered_reliability"] = sampled.buffered_reliability().value;
    add_estimate(
        "return_period_years",
        found.state_hours ? sampled.return_period_years(*found.state_hours) : bc::estimate{std::nan(""), std::nan("")},
        whole);
    whole["method"] = sampled.method;
    whole["evaluations"] = sampled.evaluations;
    whole["form"] = found.form.failure_probability;
    whole["sorm"] = found.sorm.failure_probability;
    whole["reliability_index"] = found.form.reliability_index;
    whole["design_point"] = found.form.converged ? json_of(found.form.design_point) : json{};
    whole["importance_factors"] = found.form.converged ? json_of(found.form.importance_factors) : json{};
    for (std::size_t k = 0; k < found.checks.size(); ++k) {
        const bc::design_check& check = found.checks[k];
        json entry = identity_of(found.contours[k], found);
        entry.update({{"largest", check.largest},
                      {"point", json_of(check.point)},
                      {"margin", check.margin()},
                      {"safe", check.safe}});
        whole["design_checks"].push_back(entry);
    }
    for (const tail_findings& each : found.tails) whole["tails"].push_back(tail_json(each));
    return written(whole);
}

std::string table_text(const reliability_findings& found, const arguments& /*given*/) {
    std::string shown = probability_table(found) + design_point_text(found);
    bc::text_table rows{{"contour", "safe on it", "margin", "g is largest at"}};
    for (std::size_t k = 0; k < found.checks.size(); ++k) {
        const bc::design_check& check = found.checks[k];
        rows.push_back({found.title_of(found.contours[k]), check.safe ? "yes" : "no",
                        fmt::format("{:.4g}", check.margin()), point_text(check.point, found.variables)});
    }
    if (rows.size() > 1) shown += '\n' + aligned(rows);
    for (const tail_findings& each : found.tails) {
        shown +=
            fmt::format("\nAt Pe = {:.4g}, g's quantile is {:.4g} ± {:.2g} and its superquantile {:.4g} ± {:.2g}.\n",
                        each.probability, each.tail.quantile.value, each.tail.quantile.error,
                        each.tail.superquantile.value, each.tail.superquantile.error);
        if (each.dominance) shown += each.dominance->summary + '\n';
    }
    return printable(shown);
}

}  // namespace bcontour
