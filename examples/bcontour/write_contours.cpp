#include <buffered_contours/io/html_report.hpp>
#include <buffered_contours/io/ply.hpp>

#include <fmt/format.h>

#include "outputs.hpp"
#include "suggestion.hpp"

namespace bcontour {
namespace {

Eigen::Index sliced_variable(const std::string& wanted, const std::vector<bc::variable_label>& variables) {
    std::vector<std::string> names(variables.size());
    std::ranges::transform(variables, names.begin(), &bc::variable_label::name);
    auto match = std::ranges::find(names, wanted);
    if (match == names.end())
        match = std::ranges::find_if(names, [&](const std::string& each) { return edit_distance(each, wanted) == 0; });
    if (match == names.end())
        throw usage_error{
            fmt::format("the variable of --slice is \"{}\", but must be {}", wanted, one_of_these(wanted, names))};
    return match - names.begin();
}

}  // namespace

void write_contours(const bc::study& found, const arguments& given, output_files& files) {
    if (!given.csv.empty()) bc::write_csv(files.open(given.csv), found.variables, found.contours);
    if (!given.mesh.empty()) {
        std::vector<bc::convex_contour<Eigen::Dynamic>> polytopes;
        for (const auto& each : found.contours) {
            if (each.convex() != nullptr) polytopes.push_back(*each.convex());
        }
        bc::write_ply(files.open(given.mesh), found.variables, polytopes);
    }
    if (!given.design_csv.empty()) bc::write_design_csv(files.open(given.design_csv), found);
    if (!given.report.empty()) bc::write_report(files.open(given.report), found);
    if (given.svg.empty()) return;
    const bc::figure_options options = bc::figure_of(found);
    if (given.slice_values.empty()) {
        bc::write_svg(files.open(given.svg), found.variables, found.contours, options);
    } else {
        bc::write_svg(files.open(given.svg), found.variables, found.contours,
                      {sliced_variable(given.slice_variable, found.variables), given.slice_values}, options);
    }
}

}  // namespace bcontour
