#include "commands.hpp"

#include <buffered_contours/formats/json.hpp>
#include <buffered_contours/io.hpp>
#include <buffered_contours/io/text_file.hpp>

#include <fmt/format.h>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/trim.hpp>

#include "terminal.hpp"

namespace bcontour {
namespace {

bc::slice_family slices_of(const arguments& given, const std::vector<bc::variable_label>& variables) {
    const std::string word = given.word("slice");
    const std::size_t equals = word.rfind('=');
    if (equals == std::string::npos) given.refuse("slice", word, "a variable and its values, such as U=10,20,30");
    const std::string wanted = boost::trim_copy(word.substr(0, equals));
    std::vector<std::string> names(variables.size());
    std::ranges::transform(variables, names.begin(), &bc::variable_label::name);
    auto match = std::ranges::find(names, wanted);
    if (match == names.end())
        match = std::ranges::find_if(names, [&](const std::string& each) { return boost::iequals(each, wanted); });
    if (match == names.end())
        throw usage_error{
            fmt::format("the variable of --slice is \"{}\", but must be {}", wanted, bc::one_of_text(wanted, names))};
    bc::slice_family slices{match - names.begin()};
    for (const std::string& item : bc::front_end::items_of(word.substr(equals + 1))) {
        const std::optional<double> value = bc::front_end::number_in(item);
        if (!value) throw usage_error{fmt::format("a value of --slice is \"{}\", but must be a number", item)};
        slices.values.push_back(*value);
    }
    return slices;
}

void write_contours(const bc::study& found, const arguments& given, output_files& files) {
    if (given.has("csv") && found.groups.empty()) bc::write_csv(files.open(given.word("csv")), found);
    if (given.has("csv") && !found.groups.empty()) bc::write_group_csv(files.open(given.word("csv")), found);
    if (given.has("wind_csv")) bc::write_wind_csv(files.open(given.word("wind_csv")), found);
    if (given.has("rose")) bc::write_rose_svg(files.open(given.word("rose")), found);
    if (given.has("mesh")) bc::write_ply(files.open(given.word("mesh")), found);
    if (given.has("design_csv")) bc::write_design_csv(files.open(given.word("design_csv")), found);
    if (given.has("outside_csv")) bc::write_outside_csv(files.open(given.word("outside_csv")), found);
    if (given.has("report")) bc::write_report(files.open(given.word("report")), found);
    if (!given.has("svg")) return;
    if (!found.responses.empty()) return bc::write_response_svg(files.open(given.word("svg")), found);
    if (!found.groups.empty()) return bc::write_group_svg(files.open(given.word("svg")), found);
    const bc::figure_options options = bc::figure_of(found);
    if (!given.has("slice")) {
        bc::write_svg(files.open(given.word("svg")), found.variables, found.contours, options);
    } else {
        bc::write_svg(files.open(given.word("svg")), found.variables, found.contours, slices_of(given, found.variables),
                      options);
    }
}

std::string table_text(const bc::study& found, const arguments& given) {
    if (given.chosen() == command::inspect && found.source) {
        const bc::text_table account = bc::record_table(*found.source);
        return bc::aligned_text(bc::variable_table(*found.source)) + '\n' +
               bc::aligned_text(std::span{account}.subspan(1));
    }
    if (given.chosen() == command::extremes) return bc::extremes_text(found);
    if (!found.responses.empty())
        return bc::aligned_text(bc::response_table(found)) + '\n' + bc::aligned_text(bc::critical_state_table(found)) +
               '\n' + bc::method_text(found) + '\n';
    std::string shown = bc::aligned_text(bc::contour_table(found)) + '\n' + bc::method_text(found) + '\n';
    if (found.model && found.bands.bands.empty())
        shown += "How far the fit can be trusted: add --confidence 0.9 or --report.\n";
    if (!found.highest.empty())
        shown += fmt::format("\n{}\n{}\n", bc::aligned_text(bc::counting_table(found)), bc::counting_text);
    if (!found.check.second_opinion.tails.empty()) shown += '\n' + bc::aligned_text(bc::second_opinion_table(found));
    for (const bc::text_table& each : bc::design_basis_tables(found)) shown += '\n' + bc::aligned_text(each);
    for (std::size_t k = 0; given.has_any("design_points at_periods at_heights steepness") && k < found.designs.size();
         ++k) {
        const bc::design_table& design = found.designs[k];
        shown += '\n' + found.title_of(found.contours[k]) + (design.note.empty() ? "" : ": " + design.note) + '\n' +
                 bc::aligned_text(bc::design_state_table(design, found.variables));
    }
    return shown;
}

bool wants_table(const arguments& given) { return given.files(false).empty(); }

}  // namespace

void write_outputs(const bc::study& found, const arguments& given, output_files& files) {
    if (given.chosen() == command::contour || given.chosen() == command::response) write_contours(found, given, files);
    if (given.chosen() == command::extremes && given.has("csv"))
        bc::write_extremes_csv(files.open(given.word("csv")), found);
    if (given.chosen() == command::extremes && given.has("svg"))
        bc::write_extremes_svg(files.open(given.word("svg")), found);
    if (given.chosen() == command::plan) bc::write_plan_csv(files.open(given.word("csv")), found);
    if (given.has("extremes_csv")) bc::write_extremes_csv(files.open(given.word("extremes_csv")), found);
    if (given.has("associated_csv")) bc::write_associated_csv(files.open(given.word("associated_csv")), found);
    if (given.has("wave_csv")) bc::write_wave_csv(files.open(given.word("wave_csv")), found);
    if (given.has("json")) bc::write_json(files.open(given.word("json")), found);
    if (wants_table(given)) files.open("-") << printable(bc::forced_line(found) + table_text(found, given));
}

void write_outputs(const bc::reliability_study& found, const arguments& given, output_files& files) {
    if (given.has("svg"))
        bc::write_reliability_svg(files.open(given.word("svg")), found.sampled, {found.marked_title()});
    if (given.has("json")) bc::write_json(files.open(given.word("json")), found);
    if (wants_table(given)) files.open("-") << printable(bc::summary_text(found));
}

void write_outputs(const bc::audit_study& found, const arguments& given, output_files& files) {
    if (given.has("svg"))
        bc::write_audit_svg(files.open(given.word("svg")), found.variables, found.audit,
                            {given.word("title"), found.state_hours.value_or(0)});
    if (given.has("json")) bc::write_json(files.open(given.word("json")), found);
    if (wants_table(given)) files.open("-") << printable(bc::summary_text(found));
}

}  // namespace bcontour
