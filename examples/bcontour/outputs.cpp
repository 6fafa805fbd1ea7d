#include "outputs.hpp"

#include <buffered_contours/core/spelling.hpp>
#include <buffered_contours/formats/json.hpp>
#include <buffered_contours/io.hpp>

#include <fmt/format.h>

#include "terminal.hpp"
#include "words.hpp"

namespace bcontour {
namespace {

Eigen::Index sliced_variable(const std::string& wanted, const std::vector<bc::variable_label>& variables) {
    std::vector<std::string> names(variables.size());
    std::ranges::transform(variables, names.begin(), &bc::variable_label::name);
    auto match = std::ranges::find(names, wanted);
    if (match == names.end())
        match = std::ranges::find_if(names,
                                     [&](const std::string& each) { return lower_case(each) == lower_case(wanted); });
    if (match == names.end())
        throw usage_error{
            fmt::format("the variable of --slice is \"{}\", but must be {}", wanted, bc::one_of_text(wanted, names))};
    return match - names.begin();
}

void write_contours(const bc::study& found, const arguments& given, output_files& files) {
    if (!given.csv.empty() && found.groups.empty())
        bc::write_csv(files.open(given.csv), found.variables, found.contours);
    if (!given.csv.empty() && !found.groups.empty()) bc::write_group_csv(files.open(given.csv), found);
    if (!given.wind_csv.empty()) bc::write_wind_csv(files.open(given.wind_csv), found);
    if (!given.rose.empty()) bc::write_rose_svg(files.open(given.rose), found);
    if (!given.mesh.empty()) {
        std::vector<bc::convex_contour<Eigen::Dynamic>> polytopes;
        for (const auto& each : found.contours) {
            if (each.convex() != nullptr) polytopes.push_back(*each.convex());
        }
        bc::write_ply(files.open(given.mesh), found.variables, polytopes);
    }
    if (!given.design_csv.empty()) bc::write_design_csv(files.open(given.design_csv), found);
    if (!given.outside_csv.empty()) bc::write_outside_csv(files.open(given.outside_csv), found);
    if (!given.report.empty()) bc::write_report(files.open(given.report), found);
    if (given.svg.empty()) return;
    if (!found.responses.empty()) return bc::write_response_svg(files.open(given.svg), found);
    if (!found.groups.empty()) return bc::write_group_svg(files.open(given.svg), found);
    const bc::figure_options options = bc::figure_of(found);
    if (given.slice_values.empty()) {
        bc::write_svg(files.open(given.svg), found.variables, found.contours, options);
    } else {
        bc::write_svg(files.open(given.svg), found.variables, found.contours,
                      {sliced_variable(given.slice_variable, found.variables), given.slice_values}, options);
    }
}

std::string table_text(const bc::study& found, const arguments& given) {
    if (given.chosen == command::inspect && found.source) {
        const bc::text_table account = bc::record_table(*found.source);
        return bc::aligned_text(bc::variable_table(*found.source)) + '\n' +
               bc::aligned_text(std::span{account}.subspan(1));
    }
    if (given.chosen == command::extremes) return bc::extremes_text(found);
    if (!found.responses.empty())
        return bc::aligned_text(bc::response_table(found)) + '\n' + bc::aligned_text(bc::critical_state_table(found)) +
               '\n' + bc::method_text(found) + '\n';
    std::string shown = bc::aligned_text(bc::contour_table(found)) + '\n' + bc::method_text(found) + '\n';
    if (found.model && found.bands.bands.empty())
        shown += "How far the fit can be trusted: add --confidence 0.9 or --report.\n";
    if (!found.highest.empty())
        shown += fmt::format("\n{}\n{}\n", bc::aligned_text(bc::counting_table(found)), bc::counting_text);
    if (!found.check.second_opinion.tails.empty()) shown += '\n' + bc::aligned_text(bc::second_opinion_table(found));
    if (!found.groups.empty()) shown += '\n' + bc::aligned_text(bc::group_table(found));
    if (!found.wind_states.empty()) shown += '\n' + bc::aligned_text(bc::wind_table(found));
    for (std::size_t k = 0; given.asks_for_design() && k < found.designs.size(); ++k) {
        const bc::design_table& design = found.designs[k];
        shown += '\n' + found.title_of(found.contours[k]) + (design.note.empty() ? "" : ": " + design.note) + '\n' +
                 bc::aligned_text(bc::design_state_table(design, found.variables));
    }
    return shown;
}

bool wants_table(const arguments& given) {
    return std::ranges::all_of(given.outputs(), [](const auto& each) { return each.second.empty(); });
}

}  // namespace

void write_outputs(const bc::study& found, const arguments& given, output_files& files) {
    if (given.chosen == command::contour || given.chosen == command::response) write_contours(found, given, files);
    if (given.chosen == command::extremes && !given.csv.empty()) bc::write_extremes_csv(files.open(given.csv), found);
    if (given.chosen == command::extremes && !given.svg.empty()) bc::write_extremes_svg(files.open(given.svg), found);
    if (!given.json.empty()) bc::write_json(files.open(given.json), found);
    if (wants_table(given)) files.open("-") << printable(table_text(found, given));
}

void write_outputs(const bc::reliability_study& found, const arguments& given, output_files& files) {
    if (!given.svg.empty())
        bc::write_reliability_svg(files.open(given.svg), found.sampled,
                                  {given.title.empty() ? "g = " + given.performance : given.title});
    if (!given.json.empty()) bc::write_json(files.open(given.json), found);
    if (wants_table(given)) files.open("-") << printable(bc::summary_text(found));
}

void write_outputs(const bc::audit_study& found, const arguments& given, output_files& files) {
    if (!given.svg.empty())
        bc::write_audit_svg(files.open(given.svg), found.variables, found.audit,
                            {given.title, found.state_hours.value_or(0)});
    if (!given.json.empty()) bc::write_json(files.open(given.json), found);
    if (wants_table(given)) files.open("-") << printable(bc::summary_text(found));
}

}  // namespace bcontour
