#pragma once

#include <array>
#include <map>
#include <optional>

#include "write/figures/panel.hpp"

namespace buffered_contours::detail {

struct sheet_curve {
    std::vector<vector<2>> corners{};
    /// SVG attributes.
    std::string style{};
    bool is_closed = true;
};

struct sheet_band {
    std::vector<vector<2>> outer{};
    std::vector<vector<2>> inner{};
    std::string style{};
};

inline constexpr std::string_view dot_colour = "#8fc0e6";
inline constexpr std::string_view mark_colour = "#d55e00";

struct sheet_cell {
    std::size_t row = 0;
    std::size_t column = 0;
    /// Across, then upward. Cells with the same number on an axis share its range.
    std::array<std::size_t, 2> axes{0, 1};
    std::array<std::string, 2> titles{};
    std::string caption{};
    std::vector<sheet_curve> curves{};
    std::vector<vector<2>> observations{};
    std::vector<sheet_band> bands{};
    /// Drawn large, and on top.
    std::vector<vector<2>> marks{};
    /// Such an axis takes the powers of ten as its values.
    std::array<bool, 2> is_logarithmic{};
};

struct legend_entry {
    std::string label{};
    /// Of a line. Empty for a dot.
    std::string style{};
    std::string_view colour = dot_colour;
};

/// A title and a legend above any drawing.
class svg_page {
public:
    static constexpr double left_margin = 74;

    svg_page(double width, std::string_view title, std::string_view subtitle, const std::vector<legend_entry>& legend)
        : width_{width}, title_{title} {
        const double room = width_ - left_margin - 12;
        if (!title.empty())
            heading_ += svg_text{left_margin, top_ += 22, "start", 17, room, " font-weight=\"bold\""}(title);
        if (!subtitle.empty())
            heading_ += svg_text{left_margin, top_ += 19, "start", 12, room, " fill=\"#555\""}(subtitle);
        heading_ += draw_legend(legend, top_);
        top_ += 16;
    }

    /// Where the drawing may start.
    [[nodiscard]] double top() const { return top_; }

    [[nodiscard]] std::string around(const std::string& drawing, double height) const {
        const std::string size = text(" width=\"", pixels(width_), "\" height=\"", pixels(top_ + height), "\"");
        return text("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\"", size,
                    " viewBox=\"0 0 ", pixels(width_), " ", pixels(top_ + height),
                    "\" font-family=\"Helvetica, Arial, 'Liberation Sans', sans-serif\">\n<title>",
                    xml_text(title_.empty() ? "Environmental contours" : title_), "</title>\n<rect", size,
                    " fill=\"#fff\"/>\n", heading_, drawing, "</svg>\n");
    }

private:
    [[nodiscard]] std::string draw_legend(const std::vector<legend_entry>& legend, double& y) const {
        double entry_width = 0;
        for (const legend_entry& each : legend) entry_width = std::max(entry_width, 46 + text_width(each.label, 12));
        const auto per_row = static_cast<std::size_t>(std::max(1.0, (width_ - left_margin) / entry_width));
        std::string drawn;
        y += 4;
        for (std::size_t k = 0; k < legend.size(); ++k) {
            if (k % per_row == 0) y += 19;
            const double x = left_margin + static_cast<double>(k % per_row) * entry_width;
            drawn += legend[k].style.empty()
                         ? text("<circle cx=\"", pixels(x + 15), "\" cy=\"", pixels(y - 4), R"(" r="2.5" fill=")",
                                legend[k].colour, "\"/>\n")
                         : text("<path d=\"M", pixels(x), " ", pixels(y - 4), "h30\" ", legend[k].style, "/>\n");
            drawn += svg_text{x + 36, y, "start", 12}(legend[k].label);
        }
        return drawn;
    }

    double width_;
    std::string title_;
    std::string heading_;
    double top_ = 6;
};

/// A page with a grid of panels.
class svg_sheet {
public:
    explicit svg_sheet(std::vector<sheet_cell> cells) : cells_{std::move(cells)} {
        for (const sheet_cell& cell : cells_) {
            rows_ = std::max(rows_, cell.row + 1);
            columns_ = std::max(columns_, cell.column + 1);
            for (const sheet_curve& each : cell.curves) widen(cell, each.corners);
            for (const sheet_band& each : cell.bands) widen(cell, each.outer);
            widen(cell, cell.observations);
            widen(cell, cell.marks);
        }
        const bool is_single = cells_.size() == 1;
        panel_ = is_single ? vector<2>{600, 430} : (columns_ <= 3 ? vector<2>{300, 250} : vector<2>{190, 160});
        width_ = 24 + static_cast<double>(columns_) * (left_margin + panel_[0]);
    }

    [[nodiscard]] std::string draw(std::string_view title, std::string_view subtitle,
                                   const std::vector<legend_entry>& legend) const {
        const svg_page page{width_, title, subtitle, legend};
        std::string body;
        const double caption_height = cells_.front().caption.empty() ? 0 : 20;
        const double row_height = caption_height + panel_[1] + 58;
        for (const sheet_cell& cell : cells_) {
            body += draw_cell(
                cell, {left_margin + static_cast<double>(cell.column) * (left_margin + panel_[0]),
                       page.top() + caption_height + static_cast<double>(cell.row) * row_height, panel_[0], panel_[1]});
        }
        return page.around(body, static_cast<double>(rows_) * row_height);
    }

private:
    static constexpr double left_margin = svg_page::left_margin;
    // At some sixteen bytes each, this keeps the five such figures of a report under two megabytes.
    static constexpr std::size_t most_dots = 18'000;

    void widen(const sheet_cell& cell, const std::vector<vector<2>>& points) {
        for (std::size_t side = 0; side < 2; ++side) {
            vector<2>& range = ranges_.try_emplace(cell.axes[side], infinity, -infinity).first->second;
            for (const vector<2>& each : points)
                range = {std::min(range[0], each[to_index(side)]), std::max(range[1], each[to_index(side)])};
        }
    }

    [[nodiscard]] std::string draw_cell(const sheet_cell& cell, const svg_frame& frame) const {
        const auto axis = [&](std::size_t side) {
            const vector<2>& range = ranges_.at(cell.axes[side]);
            return round_axis{range[0], range[1], std::clamp(panel_[to_index(side)] / 42, 5.0, 11.0),
                              cell.is_logarithmic.at(side)};
        };
        const svg_panel panel{frame, axis(0), axis(1)};
        std::string drawn = panel.axes(cell.titles[0], cell.titles[1]) +
                            panel.dots(cell.observations, most_dots / cells_.size(), dot_colour);
        for (const sheet_band& each : cell.bands) drawn += panel.ring(each.outer, each.inner, each.style);
        for (const sheet_curve& each : cell.curves) drawn += panel.line(each.corners, each.is_closed, each.style);
        drawn += panel.marks(cell.marks, mark_colour);
        if (!cell.caption.empty())
            drawn += svg_text{frame.left + frame.width / 2, frame.top - 8, "middle", 13, frame.width}(cell.caption);
        return drawn;
    }

    std::vector<sheet_cell> cells_;
    std::map<std::size_t, vector<2>> ranges_;
    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
    vector<2> panel_;
    double width_ = 0;
};

}  // namespace buffered_contours::detail
