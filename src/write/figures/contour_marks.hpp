#pragma once

#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/contours/confidence_band.hpp>
#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/io/figures.hpp>

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "write/figures/sheet.hpp"

namespace buffered_contours::detail {

/// The kind sets the colour, and the probability the dashes: the rarest is solid. Black and grey are the only two
/// colours that differ in print, so beside other kinds each contour has dashes of its own.
inline std::vector<legend_entry> legend_of(const std::vector<any_contour<Eigen::Dynamic>>& contours,
                                           const figure_options& options) {
    constexpr auto colours =
        std::to_array<std::string_view>({"#909090", "#000000", "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#56b4e9",
                                         "#e69f00", "#332288", "#aa3377", "#882255", "#117733"});
    constexpr auto dashes =
        std::to_array<std::string_view>({"none", "9 4", "2 3", "12 3 2 3", "5 5", "18 4", "9 3 2 3 2 3"});
    std::vector<double> probabilities;
    probabilities.reserve(contours.size());
    for (const any_contour<Eigen::Dynamic>& each : contours) probabilities.push_back(each.exceedance_probability());
    std::ranges::sort(probabilities);
    probabilities.erase(std::unique(probabilities.begin(), probabilities.end()), probabilities.end());
    const bool has_hues = std::ranges::any_of(contours, [&](const any_contour<Eigen::Dynamic>& each) {
        return each.kind() != contours.front().kind() &&
               std::max(each.kind(), contours.front().kind()) > contour_kind::buffered;
    });
    std::vector<legend_entry> legend;
    for (const any_contour<Eigen::Dynamic>& each : contours) {
        const double probability = each.exceedance_probability();
        const std::size_t rank =
            has_hues ? legend.size() : to_size(std::ranges::find(probabilities, probability) - probabilities.begin());
        const std::string period =
            options.state_hours > 0 ? text(digits{return_period_years({probability, options.state_hours}), 6}, "-year ")
                                    : "";
        const std::string label =
            text(period, name(each.kind()), period.empty() ? text(", Pe = ", digits{probability, 3}) : "",
                 each.convex() == nullptr || each.convex()->proper() ? "" : " (not proper)",
                 each.kind() == contour_kind::and_curve ? " (not a design contour)" : "");
        legend.push_back(
            {label, text("stroke=\"", colours.at(static_cast<std::size_t>(each.kind())), "\" stroke-width=\"",
                         rank < dashes.size() ? "1.8" : "0.9", "\" stroke-dasharray=\"", dashes[rank % dashes.size()],
                         "\" data-contour=\"", label, "\"")});
    }
    return legend;
}

/// Its projection onto a cell's two variables.
inline void add_outlines(const any_contour<Eigen::Dynamic>& contour, const std::string& style, sheet_cell& cell) {
    for (polygon& each : projected_outlines(contour, to_index(cell.axes[0]), to_index(cell.axes[1])))
        cell.curves.push_back({std::move(each), style, !is_open_curve(contour.kind())});
}

}  // namespace buffered_contours::detail

// What a panel of contours can show besides them. A cell's axes are the numbers of its variables.
namespace buffered_contours::detail {

inline constexpr std::string_view steepness_style =
    R"(stroke="#004c8c" stroke-width="1" stroke-dasharray="10 3 1 3 1 3")";

inline constexpr std::string_view band_fill = R"(fill="#e69f00" fill-opacity=".25")";
inline constexpr std::string_view band_stroke = R"(stroke="#e69f00" stroke-opacity=".3" stroke-width="10")";

inline legend_entry band_entry(const confidence_band& band) {
    return {text(digits{100 * band.confidence, 4}, "% confidence bands"), std::string{band_stroke}};
}

inline void add_band(const confidence_band& band, sheet_cell& cell) {
    auto [inner, outer] = band.outlines(to_index(cell.axes[0]), to_index(cell.axes[1]));
    cell.bands.push_back({std::move(outer), std::move(inner), std::string{band_fill}});
}

/// The bands of one kind, since more would hide each other: the classical if there are any.
inline void add_bands(const std::vector<confidence_band>& bands, sheet_cell& cell) {
    const auto classical = std::ranges::find(bands, contour_kind::classical, &confidence_band::kind);
    for (const confidence_band& band : bands) {
        if (band.kind == (classical != bands.end() ? classical->kind : bands.front().kind)) add_band(band, cell);
    }
}

inline void add_design_states(const std::vector<design_state>& states, sheet_cell& cell) {
    for (const design_state& each : states) {
        const vector<2> point{each.point[to_index(cell.axes[0])], each.point[to_index(cell.axes[1])]};
        if (point.allFinite()) cell.marks.push_back(point);
    }
}

inline legend_entry steepness_entry(const steepness_limit& limit) {
    return {text("steepness limit", limit.keeps_peak() ? text(", 1/", digits{1 / limit.steepness(0), 3}) : ""),
            std::string{steepness_style}};
}

/// As far as the contours go.
inline void add_steepness(const steepness_limit& limit, sheet_cell& cell) {
    vector<2> extent = vector<2>::Zero();
    for (const sheet_curve& curve : cell.curves) {
        for (const vector<2>& each : curve.corners) extent = extent.cwiseMax(each);
    }
    cell.curves.push_back({limit.line(extent[0], extent[1]), std::string{steepness_style}, false});
}

}  // namespace buffered_contours::detail
