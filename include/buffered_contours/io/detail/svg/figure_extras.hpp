#pragma once

#include <buffered_contours/contours/confidence_band.hpp>
#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/io/detail/svg/sheet.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// What a panel of contours can show besides them. A cell's axes are the numbers of its variables.
namespace buffered_contours::detail {

inline constexpr std::string_view steepness_style = R"(stroke="#009e73" stroke-width="1.5")";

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
