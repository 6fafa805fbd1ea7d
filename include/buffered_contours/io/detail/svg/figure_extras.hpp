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

inline legend_entry band_entry(const confidence_band& band) {
    return {text(digits{100 * band.confidence, 4}, "% confidence bands"),
            R"(stroke="#e69f00" stroke-opacity=".3" stroke-width="10")"};
}

inline void add_band(const confidence_band& band, sheet_cell& cell) {
    auto [inner, outer] = band.outlines(to_index(cell.axes[0]), to_index(cell.axes[1]));
    cell.bands.push_back({std::move(outer), std::move(inner), R"(fill="#e69f00" fill-opacity=".25")"});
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

/// As far as the contours go.
inline void add_steepness(const steepness_limit& limit, sheet_cell& cell) {
    vector<2> extent = vector<2>::Zero();
    for (const sheet_curve& curve : cell.curves) {
        for (const vector<2>& each : curve.corners) extent = extent.cwiseMax(each);
    }
    sheet_curve curve{.style = std::string{steepness_style}, .is_closed = false};
    for (int step = 0; step <= 200 && limit.height(extent[0] * step / 200) <= extent[1]; ++step)
        curve.corners.emplace_back(extent[0] * step / 200, limit.height(extent[0] * step / 200));
    cell.curves.push_back(std::move(curve));
}

}  // namespace buffered_contours::detail
