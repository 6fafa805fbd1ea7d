#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/io/text_file.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

// One pair of axes in SVG. Lengths are in pixels.
#include "write/escaping.hpp"

namespace buffered_contours::detail {

/// The width of a text in a sans-serif font, on the generous side.
inline double text_width(std::string_view words, double size) {
    return 0.56 * size * static_cast<double>(length_of(words));
}

inline std::string pixels(double value) { return text(digits{std::round(10 * value) / 10, 8}); }

struct svg_text {
    double x = 0;
    double y = 0;
    std::string_view anchor = "middle";
    double size = 13;
    /// The font shrinks to fit this.
    double room = infinity;
    std::string_view attributes{};

    [[nodiscard]] std::string operator()(std::string_view words) const {
        const double fitted = size * std::clamp(room / text_width(words, size), 0.5, 1.0);
        return text("<text x=\"", pixels(x), "\" y=\"", pixels(y), "\" text-anchor=\"", anchor, "\" font-size=\"",
                    pixels(fitted), "\"", attributes, ">", xml_text(words), "</text>\n");
    }
};

/// A range widened to whole steps of 1, 2 or 5 times a power of ten.
class round_axis {
public:
    /// A logarithmic one takes the powers of ten as its values.
    round_axis(double low, double high, double most_steps, bool is_logarithmic = false)
        : is_logarithmic_{is_logarithmic} {
        const double range = high > low ? high - low : std::max(1.0, std::abs(high));
        const double decade = std::pow(10.0, std::floor(std::log10(range / most_steps)));
        for (const double multiple : {10.0, 5.0, 2.0, 1.0}) {
            if (multiple * decade * most_steps >= range) step_ = multiple * decade;
        }
        if (is_logarithmic) step_ = std::max(step_, 1.0);
        const double margin = is_logarithmic ? 0 : 0.02 * range;
        const bool is_probability = low == 0 && high <= 1 && high > 0.98;
        first_ = std::floor((low - margin) / step_);
        last_ = std::max(std::ceil((high + (is_probability ? 0 : margin)) / step_), first_ + 1);
        // Heights and periods start at zero, not below it, and from it if it is near.
        if (low >= 0 && low < 0.25 * high) first_ = 0;
    }

    [[nodiscard]] int steps() const { return static_cast<int>(last_ - first_); }
    [[nodiscard]] double fraction(double value) const { return (value / step_ - first_) / (last_ - first_); }
    [[nodiscard]] std::string range_text() const {
        return text(digits{first_ * step_, 12}, " ", digits{last_ * step_, 12});
    }
    [[nodiscard]] std::string label(int tick) const {
        const double value = (first_ + tick) * step_;
        if (is_logarithmic_) return value >= -2 && value < 5 ? text(std::pow(10.0, value)) : text("1e", value);
        return text(digits{value, step_ * std::max(std::abs(first_), std::abs(last_)) < 1e9 ? 12 : 6});
    }

private:
    bool is_logarithmic_;
    double step_ = 1;
    double first_ = 0;
    double last_ = 1;
};

struct svg_frame {
    double left;
    double top;
    double width;
    double height;
};

class svg_panel {
public:
    svg_panel(const svg_frame& frame, const round_axis& across, const round_axis& upward)
        : frame_{frame}, across_{across}, upward_{upward} {}

    /// The grid, the ticks and their numbers, and each axis's title unless it is empty. The frame carries what a script
    /// needs to turn a place into two values.
    [[nodiscard]] std::string axes(std::string_view across_title, std::string_view upward_title) const {
        const auto [left, top, width, height] = frame_;
        std::string grid;
        std::string labels;
        for (int tick = 0; tick <= across_.steps(); ++tick) {
            const double x = left + width * tick / across_.steps();
            grid += text("M", pixels(x), " ", pixels(top), "v", pixels(height + 4));
            labels += svg_text{
                .x = x, .y = top + height + 18, .size = 12, .room = width / across_.steps()}(across_.label(tick));
        }
        double widest = 0;
        for (int tick = 0; tick <= upward_.steps(); ++tick) {
            widest = std::clamp(text_width(upward_.label(tick), 12), widest, 42.0);
            const double y = top + height - height * tick / upward_.steps();
            grid += text("M", pixels(left - 4), " ", pixels(y), "h", pixels(width + 4));
            labels += svg_text{.x = left - 8, .y = y + 4, .anchor = "end", .size = 12, .room = 42}(upward_.label(tick));
        }
        if (!across_title.empty())
            labels += svg_text{.x = left + width / 2, .y = top + height + 40, .size = 14, .room = width}(across_title);
        if (!upward_title.empty()) {
            labels += svg_text{.x = -top - height / 2,
                               .y = left - 17 - widest,
                               .size = 14,
                               .room = height,
                               .attributes = " transform=\"rotate(-90)\""}(upward_title);
        }
        return text("<path d=\"", grid, "\" stroke=\"#e4e4e4\" fill=\"none\"/>\n<rect x=\"", pixels(left), "\" y=\"",
                    pixels(top), "\" width=\"", pixels(width), "\" height=\"", pixels(height),
                    "\" stroke=\"#444\" fill=\"none\" data-ranges=\"", across_.range_text(), " ", upward_.range_text(),
                    "\"", xml_attribute("data-across", across_title), xml_attribute("data-upward", upward_title),
                    "/>\n", labels);
    }

    [[nodiscard]] std::string line(const std::vector<vector<2>>& corners, bool is_closed,
                                   std::string_view style) const {
        return text(is_closed ? "<polygon" : "<polyline", " points=\"", places(corners),
                    R"(" fill="none" stroke-linejoin="round" )", style, "/>\n");
    }

    /// What lies between two polygons. The inner one may be empty.
    [[nodiscard]] std::string ring(const std::vector<vector<2>>& outer, const std::vector<vector<2>>& inner,
                                   std::string_view style) const {
        return text("<path d=\"M", places(outer), inner.empty() ? "" : "zM", places(inner),
                    R"(z" fill-rule="evenodd" )", style, "/>\n");
    }

    [[nodiscard]] std::string marks(const std::vector<vector<2>>& points, std::string_view colour) const {
        std::string drawn;
        for (const vector<2>& each : points) {
            drawn += text("<circle cx=\"", pixels(place(each)[0]), "\" cy=\"", pixels(place(each)[1]),
                          R"(" r="3" stroke="#fff" stroke-width=".7" fill=")", colour, "\"/>\n");
        }
        return drawn;
    }

    /// Of the points within one small cell, the first is drawn, and its dot covers the rest. Cells grow until at most
    /// `most` are filled, so a point that stands alone is always shown where it is.
    [[nodiscard]] std::string dots(const std::vector<vector<2>>& points, std::size_t most,
                                   std::string_view colour) const {
        for (int attempt = 0;; ++attempt) {
            const double cell = std::pow(1.25, attempt);
            const auto columns = static_cast<std::size_t>(frame_.width / cell) + 2;
            std::vector<bool> filled(columns * (static_cast<std::size_t>(frame_.height / cell) + 2));
            std::string path;
            std::size_t count = 0;
            for (auto each = points.begin(); each != points.end() && count <= most; ++each) {
                const vector<2> at = place(*each);
                const std::size_t index = static_cast<std::size_t>(std::max(0.0, at[1] - frame_.top) / cell) * columns +
                                          static_cast<std::size_t>(std::max(0.0, at[0] - frame_.left) / cell);
                if (filled.at(index)) continue;
                filled[index] = true;
                // Short paths, since XML readers limit an attribute's length.
                path += text(count % 2000 == 0 ? (count == 0 ? "<path d=\"M" : "\"/>\n<path d=\"M") : "M",
                             pixels(at[0]), " ", pixels(at[1]), "h.01");
                ++count;
            }
            if (count == 0) return "";
            if (count <= most)
                return text("<g stroke=\"", colour, "\" stroke-width=\"", pixels(std::max(2.6, 1.6 * cell)),
                            "\" stroke-linecap=\"round\">\n", path, "\"/>\n</g>\n");
        }
    }

private:
    [[nodiscard]] std::string places(const std::vector<vector<2>>& corners) const {
        std::string points;
        for (const vector<2>& each : corners)
            points += text(points.empty() ? "" : " ", pixels(place(each)[0]), ",", pixels(place(each)[1]));
        return points;
    }

    [[nodiscard]] vector<2> place(const vector<2>& point) const {
        return {frame_.left + frame_.width * across_.fraction(point[0]),
                frame_.top + frame_.height * (1 - upward_.fraction(point[1]))};
    }

    svg_frame frame_;
    round_axis across_;
    round_axis upward_;
};

}  // namespace buffered_contours::detail
