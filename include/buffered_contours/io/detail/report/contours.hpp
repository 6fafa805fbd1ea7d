#pragma once

#include <buffered_contours/io/detail/report/html_page.hpp>
#include <buffered_contours/io/detail/svg/contour_legend.hpp>
#include <buffered_contours/io/detail/svg/figure_extras.hpp>
#include <buffered_contours/io/html_report.hpp>

#include <algorithm>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// A panel for each band, so that none hides another: the wave height against each other variable, on shared axes.
inline std::string band_figure(const study& found) {
    const std::vector<std::size_t> order = height_first(found.variables);
    const std::vector<std::string> titles = symbol_headings(found.variables);
    const std::size_t per_row = std::max<std::size_t>(2, order.size() - 1);
    std::vector<sheet_cell> cells;
    for (const auto& contour : found.contours) {
        const confidence_band* const band = found.band_of(contour);
        for (std::size_t k = 1; k < order.size() && band != nullptr; ++k) {
            sheet_cell cell{cells.size() / per_row,
                            cells.size() % per_row,
                            {order[k], order[0]},
                            {titles[order[k]], titles[order[0]]},
                            found.title_of(contour)};
            add_band(*band, cell);
            add_outlines(contour, text(R"(stroke="#000" stroke-width="1.5" data-contour=")", cell.caption, "\""), cell);
            cells.push_back(std::move(cell));
        }
    }
    return svg_sheet{std::move(cells)}.draw("", "", {band_entry(found.bands.bands.front())});
}

inline void report_contours(const html_page& page, const study& found) {
    page.element("h2", "Contours");
    page.element("p", text("Beyond each tangent of a classical contour lies one ",
                           counting_of(found.contours.front().method(), found.counts) == counting::storms ? "storm"
                                                                                                          : "sea state",
                           " in the return period, on average. The buffered contour stands at the mean of what lies "
                           "beyond, so it also accounts for how far."));
    figure_options options = figure_of(found);
    options.bands.clear();
    // Those of every contour would crowd the figure.
    const double rarest =
        std::ranges::min_element(found.contours, {}, &any_contour<Eigen::Dynamic>::exceedance_probability)
            ->exceedance_probability();
    for (std::size_t k = 0; k < found.designs.size(); ++k) {
        if (found.contours.at(k).exceedance_probability() == rarest)
            options.design_states.insert(options.design_states.end(), found.designs[k].states.begin(),
                                         found.designs[k].states.end());
    }
    page.figure([&](std::ostream& out) { write_svg(out, found.variables, found.contours, options); });
    text_table ranges = contour_table(found);
    // The bands are among the design values.
    for (auto& row : ranges) {
        const auto first = row.begin() + 2 + std::ssize(found.variables);
        row.erase(first, first + (found.bands.bands.empty() ? 0 : std::ssize(found.variables)));
    }
    page.table("contours", ranges);
    if (std::ranges::any_of(found.contours, [&](const auto& each) { return found.band_of(each) != nullptr; })) {
        page.element("h2", "Confidence bands");
        page.element("p",
                     "A band shows the uncertainty that comes from the record's limited length, for each direction by "
                     "itself. It does not include the error of a wrong distribution.");
        page.figure([&](std::ostream& out) { out << band_figure(found); });
    }
    if (found.designs.empty()) return;
    page.element("h2", "Design sea states");
    page.group("columns", [&] {
        for (std::size_t k = 0; k < found.designs.size(); ++k) {
            page.group("design", [&] {
                const std::string title = found.title_of(found.contours.at(k));
                page.element("h3", title);
                page.table(title, design_state_table(found.designs[k], found.variables));
                if (!found.designs[k].note.empty()) page.element("p", "Limit: " + found.designs[k].note + ".");
            });
        }
    });
}

}  // namespace buffered_contours::detail
