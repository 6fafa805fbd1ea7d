#include <buffered_contours/io/audit_figure.hpp>
#include <buffered_contours/io/tables.hpp>

#include <fmt/format.h>

#include "json_values.hpp"
#include "outputs.hpp"
#include "terminal.hpp"

namespace bcontour {
namespace {

json side_json(const bc::supporting_half_space& side) {
    return {{"direction", json_of(side.direction)},
            {"level", side.level},
            {"point", json_of(side.point)},
            {"probability", side.probability}};
}

}  // namespace

void write_figure(const audit_findings& found, const arguments& given, output_files& files) {
    bc::write_audit_svg(files.open(given.svg), found.variables, found.audit,
                        {given.title, found.state_hours.value_or(0)});
}

std::string json_text(const audit_findings& found, const arguments& given) {
    const bc::audit_result& audit = found.audit;
    json whole = heading_of(found, given);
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
    for (const bc::supporting_half_space& each : audit.half_spaces) whole["half_spaces"].push_back(side_json(each));
    return written(whole);
}

std::string table_text(const audit_findings& found, const arguments& /*given*/) {
    const bc::audit_result& audit = found.audit;
    bc::text_table rows{
        {"", "probability", found.state_hours ? "return period (years)" : "return period (states)", "worst at"}};
    const double state = found.state_hours ? *found.state_hours / bc::hours_per_year : 1;
    const auto add = [&](const char* title, double probability, const Eigen::VectorXd& place) {
        rows.push_back({title, fmt::format("{:.4g}", probability), fmt::format("{:.4g}", state / probability),
                        place.size() > 0 ? point_text(place, found.variables) : ""});
    };
    const bool has_bounds = audit.upper_bound > 1.001 * audit.exceedance_probability;
    add(has_bounds ? "exceedance, at least" : "exceedance", audit.exceedance_probability, audit.place);
    if (has_bounds && audit.upper_bound < 1) add("exceedance, at most", audit.upper_bound, {});
    if (!audit.region.empty())
        add("worst half-space", audit.worst_half_space.probability, audit.worst_half_space.point);
    add("buffered exceedance", audit.buffered_exceedance_probability, audit.worst_buffered_half_space.point);
    return printable(aligned(rows) + fmt::format("\nMethod: {}, {} supporting half-spaces. The contour is {}convex.\n",
                                                 audit.method, audit.half_spaces.size(), audit.convex ? "" : "not "));
}

}  // namespace bcontour
