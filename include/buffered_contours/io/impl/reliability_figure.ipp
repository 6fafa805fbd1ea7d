#pragma once

#include <buffered_contours/io/detail/svg/sheet.hpp>
#include <buffered_contours/io/reliability_figure.hpp>

#include <algorithm>
#include <cmath>
#include <ostream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE void write_reliability_svg(std::ostream& out, const reliability_result& found,
                                                    const figure_options& options) {
    using detail::digits;
    detail::sheet_cell body{0, 0, {0, 1}, {"g", "P(g ≤ level)"}, "The distribution function"};
    detail::sheet_cell upper{0, 1, {2, 3}, {"g", "P(g > level)"}, "Its upper tail"};
    upper.is_logarithmic = {false, true};
    const std::string solid = R"(stroke="#000" stroke-width="1.8")";
    detail::sheet_curve whole{{}, solid, false};
    detail::sheet_curve rare{{}, solid, false};
    for (const auto& [level, probability] : found.distribution) {
        if (!std::isfinite(level)) continue;
        whole.corners.emplace_back(level, 1 - probability);
        if (probability > 0) rare.corners.emplace_back(level, std::log10(std::min(probability, 1.0)));
    }
    if (rare.corners.empty()) throw std::domain_error{"svg: g has no finite values to draw"};
    std::vector<detail::legend_entry> legend;
    const auto mark = [&](const std::string& label, double level, double probability, const std::string& style) {
        legend.push_back({label, style});
        if (!std::isfinite(level) || probability <= 0) return;
        const double left = std::min(level, whole.corners.front()[0]);
        const double power = std::log10(probability);
        body.curves.push_back({{{left, 1 - probability}, {level, 1 - probability}, {level, 0}}, style, false});
        upper.curves.push_back(
            {{{left, power}, {level, power}, {level, std::floor(std::min(power, rare.corners.back()[1]))}},
             style,
             false});
    };
    const double plain = found.failure_probability.value;
    const double buffered = found.buffered_failure_probability.value;
    const double start = found.buffer_quantile.value;
    mark(detail::text("failure probability ", digits{plain, 3}, ", above g = 0"), 0, plain,
         R"(stroke="#0072b2" stroke-width="1.5" stroke-dasharray="6 3")");
    mark(detail::text("buffered ", digits{buffered, 3},
                      std::isfinite(start) ? detail::text(", above g = ", digits{start, 3}) : ""),
         start, buffered, R"(stroke="#d55e00" stroke-width="1.5")");
    body.curves.push_back(std::move(whole));
    upper.curves.push_back(std::move(rare));
    out << detail::svg_sheet{{std::move(body), std::move(upper)}}.draw(
        options.title.empty() ? "Failure probabilities" : options.title,
        detail::text("The buffered probability is that of the tail whose mean is zero. Method: ", found.method, ".",
                     found.warnings.empty() ? "" : " The result has warnings."),
        legend);
}

}  // namespace buffered_contours
