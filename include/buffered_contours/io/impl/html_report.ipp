#pragma once

#include <buffered_contours/io/design_basis.hpp>
#include <buffered_contours/io/detail/svg/panel.hpp>
#include <buffered_contours/io/html_report.hpp>

#include <algorithm>
#include <functional>
#include <ostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE figure_options figure_of(const study& found) {
    figure_options options{.title = found.title,
                           .state_hours = found.state_hours.value_or(0),
                           .bands = found.bands.bands,
                           .steepness = found.steepness};
    if (found.source) options.observations = found.source->points;
    return options;
}

namespace detail {

inline constexpr std::string_view report_style = R"(
body { font: 15px/1.45 Helvetica, Arial, 'Liberation Sans', sans-serif; color: #222; background: #fff; max-width: 62em; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.6em; overflow-wrap: anywhere } h2 { font-size: 1.2em; margin-top: 1.8em; border-bottom: 1px solid #ccc } h3 { font-size: 1em; margin-bottom: .2em }
table { border-collapse: collapse; margin: .6em 0; font-variant-numeric: tabular-nums }
th, td { text-align: left; vertical-align: top; padding: .15em 1.1em .15em 0; border-bottom: 1px solid #e4e4e4 } th { border-color: #888; vertical-align: bottom }
td:first-child { white-space: nowrap }
svg { max-width: 100%; height: auto; display: block; margin: .8em 0 } .wide { overflow-x: auto }
.warnings { background: #fff4e0; border-left: 4px solid #e69f00; padding: .6em 1em .6em 2em; overflow-wrap: anywhere }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(26em, 100%), 1fr)); gap: 0 2em }
pre { white-space: pre-wrap; overflow-wrap: anywhere; background: #f4f4f4; padding: .6em }
@media print { svg, table { break-inside: avoid } h2, h3 { break-after: avoid } }
)";

/// Whatever it is given is escaped, but for the figures, which escape their own text.
class html_page {
public:
    explicit html_page(std::ostream& out) : out_{&out} {}

    void element(std::string_view tag, std::string_view words) const {
        *out_ << '<' << tag << '>' << xml_text(words) << "</" << tag << ">\n";
    }

    void table(const text_table& rows, bool has_headings = true) const {
        *out_ << "<div class=\"wide\"><table>\n";
        for (std::size_t k = has_headings ? 0 : 1; k < rows.size(); ++k) {
            *out_ << "<tr>";
            for (const std::string& each : rows[k])
                *out_ << (k == 0 ? "<th>" : "<td>") << xml_text(each) << (k == 0 ? "</th>" : "</td>");
            *out_ << "</tr>\n";
        }
        *out_ << "</table></div>\n";
    }

    void figure(const std::function<void(std::ostream&)>& draw) const {
        std::ostringstream drawn;
        draw(drawn);
        *out_ << drawn.view().substr(drawn.view().find("<svg"));
    }

    void group(std::string_view tag, std::string_view style, const std::function<void()>& fill) const {
        *out_ << '<' << tag << " class=\"" << style << "\">\n";
        fill();
        *out_ << "</" << tag << ">\n";
    }

private:
    std::ostream* out_;
};

inline void report_contours(const html_page& page, const study& found) {
    page.element("h2", "Contours");
    page.element("p", method_text(found));
    page.table(contour_table(found));
    figure_options options = figure_of(found);
    options.title.clear();
    for (const design_table& each : found.designs)
        options.design_states.insert(options.design_states.end(), each.states.begin(), each.states.end());
    page.figure([&](std::ostream& out) { write_svg(out, found.variables, found.contours, options); });
    page.element(
        "p", text("Beyond each side of a classical contour lies one ",
                  found.contours.front().method() == "storms" ? "storm" : "sea state",
                  " in the return period. The buffered contour is the mean of what lies beyond, so it also accounts "
                  "for how far.",
                  found.bands.bands.empty() ? ""
                                            : " The bands show the chance in the record, for each direction on its "
                                              "own, and not an error in the form of "
                                              "the tail. Where there are classical contours, only theirs are shaded."));
    if (found.designs.empty()) return;
    page.element("h2", "Design sea states");
    page.group("div", "columns", [&] {
        for (std::size_t k = 0; k < found.designs.size(); ++k) {
            page.group("div", "design", [&] {
                page.element("h3", found.title_of(found.contours.at(k)));
                page.table(design_state_table(found.designs[k], found.variables));
                if (!found.designs[k].note.empty()) page.element("p", "Limit: " + found.designs[k].note + ".");
            });
        }
    });
}

inline void report_design_basis(const html_page& page, study found) {
    found.title.clear();
    if (!found.groups.empty()) {
        page.element("h2", found.has_sectors ? "Sectors" : "Months");
        page.element(
            "p",
            "The composite return period is that of a structure which is just safe on the contour of every group.");
        page.table(group_table(found));
        page.figure([&](std::ostream& out) { write_rose_svg(out, found); });
        page.figure([&](std::ostream& out) { write_group_svg(out, found); });
    }
    if (!found.wind_states.empty()) {
        page.element("h2", "Sea states at each wind speed");
        page.table(wind_table(found));
    }
    if (found.responses.empty()) return;
    page.element("h2", "Long-term response");
    page.table(response_table(found));
    page.table(critical_state_table(found));
    page.figure([&](std::ostream& out) { write_response_svg(out, found); });
}

inline void report_second_opinion(const html_page& page, const study& found, const record& source) {
    if (!found.check.second_opinion.tails.empty()) {
        page.element("h2", "A second opinion");
        page.element("p",
                     "Two estimates that use no joint model, with their standard errors. The record's own tail counts "
                     "sea states. "
                     "Peaks over threshold count storms, and so usually give a little less.");
        page.table(second_opinion_table(found));
        page.figure([&](std::ostream& out) { write_second_opinion_svg(out, found.check.second_opinion, source); });
    }
    if (source.scatter) return;
    page.element("h2", "Observations outside the contours");
    page.element("p",
                 text("Some are expected: a contour has many sides, and a storm has many sea states. Each is given as ",
                      listed(symbols_of(source.variables)), "."));
    page.table(outside_table(found));
}

inline void report_fit(const html_page& page, const study& found, const fitted_model& model) {
    page.element("h2", "The fitted model");
    page.table(model_table(model));
    const std::vector<std::string> symbols = symbols_of(model.variables);
    for (const fitted_variable& each : model.parts)
        page.element("p", symbols[each.form.variable] + ": " + fit_text(each, symbols));
    std::vector<double> probabilities;
    Eigen::VectorXd largest = Eigen::VectorXd::Constant(std::ssize(symbols), -infinity);
    for (const auto& each : found.contours) {
        if (std::ranges::count(probabilities, each.exceedance_probability()) == 0)
            probabilities.push_back(each.exceedance_probability());
        for (Eigen::Index k = 0; k < largest.size(); ++k)
            largest[k] = std::max(largest[k], each.support(Eigen::VectorXd::Unit(largest.size(), k)));
    }
    if (found.source) page.figure([&](std::ostream& out) { write_tail_svg(out, model, *found.source, probabilities); });
    if (std::ranges::any_of(model.parts, [](const fitted_variable& each) { return each.form.given.has_value(); }))
        page.figure([&](std::ostream& out) { write_dependence_svg(out, model, largest); });
    if (found.check.counts.empty()) return;
    page.element("h2", "The fit against the record");
    page.element("p",
                 "Observations beyond the sides of each classical contour. The last row is for a contour that the "
                 "record can test well. "
                 "Storms bring observations in runs, so small counts vary widely.");
    page.table(check_table(found.check));
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE void write_report(std::ostream& out, const study& found) {
    if (found.contours.empty()) throw std::invalid_argument{"report: there must be at least one contour"};
    const detail::html_page page{out};
    const std::string title = found.title.empty() ? "Environmental contours" : "Environmental contours: " + found.title;
    out << "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
           "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n";
    page.element("title", title);
    out << "<style>" << detail::report_style << "</style>\n</head>\n<body>\n";
    page.element("h1", title);
    page.element("h2", "Warnings");
    std::vector<std::string> warnings;
    for (const severity level : {severity::severe, severity::warning}) {
        for (const diagnostic& each : found.all_diagnostics()) {
            if (each.severity == level)
                warnings.push_back((level == severity::severe ? "Severe: " : "") + each.message);
        }
    }
    if (warnings.empty()) {
        page.element("p", "None.");
    } else {
        page.group("ul", "warnings", [&] {
            for (const std::string& each : warnings) page.element("li", each);
        });
    }
    detail::report_contours(page, found);
    detail::report_design_basis(page, found);
    if (found.source) detail::report_second_opinion(page, found, *found.source);
    if (found.model) detail::report_fit(page, found, *found.model);
    if (found.source) {
        page.element("h2", "The record");
        page.table(variable_table(*found.source));
        page.table(record_table(*found.source), false);
    }
    page.element("h2", "How this was made");
    if (!found.command.empty()) page.element("pre", found.command);
    page.element("p", detail::text("buffered_contours ", version));
    out << "</body>\n</html>\n";
}

}  // namespace buffered_contours
