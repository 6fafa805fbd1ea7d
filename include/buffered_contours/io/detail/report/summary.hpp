#pragma once

#include <buffered_contours/io/detail/report/html_page.hpp>
#include <buffered_contours/io/detail/report/remedies.hpp>
#include <buffered_contours/io/detail/study_parts.hpp>
#include <buffered_contours/io/extremes.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace buffered_contours::detail {

/// Each contour's highest wave with its band and the other variables there, and then their own highest values. The
/// counting that was asked for comes first, and has the band.
inline text_table design_value_table(const study& found) {
    const std::vector<std::size_t> order = height_first(found.variables);
    const std::vector<std::string> symbols = symbols_of(found.variables);
    const std::vector<std::string> headings = symbol_headings(found.variables);
    const bool has_bands = !found.bands.bands.empty();
    // With more, the other variables at the peak would not fit across a page.
    const bool shows_peak = order.size() <= 3;
    text_table rows{{"contour"}};
    for (const auto& each : found.contours) rows.push_back({found.title_of(each)});
    const auto add = [&](const std::string& title, const auto& cell) {
        rows[0].push_back(title);
        for (std::size_t k = 0; k < found.contours.size(); ++k) rows[k + 1].push_back(cell(found.contours[k], k));
    };
    // A fit does not bear out a fourth digit.
    const int precision = found.source ? 3 : 4;
    for (const std::size_t variable : order) {
        const Eigen::VectorXd axis = Eigen::VectorXd::Unit(std::ssize(order), to_index(variable));
        add(text("highest ", headings[variable], found.highest.empty() ? "" : text(", by ", name(found.counts))),
            [&](const auto& each, std::size_t) { return text(digits{each.support(axis), precision}); });
        if (has_bands)
            add(text(digits{100 * found.bands.bands.front().confidence, 4}, "% band"),
                [&](const auto& each, std::size_t) { return peak_band_text(found.band_of(each), axis); });
        if (!found.highest.empty()) {
            const bool is_by_states = found.counts == counting::states;
            add(is_by_states ? "by storms" : "by states", [&](const auto&, std::size_t place) {
                const counted_values& both = found.highest.at(place);
                const double value = (is_by_states ? both.by_storms : both.by_states)[to_index(variable)];
                return std::isnan(value) ? "not known" : text(digits{value, precision});
            });
        }
        for (std::size_t k = 1; k < order.size() && variable == order.front() && shows_peak; ++k) {
            add(text(headings[order[k]], " at that ", symbols[variable]), [&](const auto& each, std::size_t place) {
                const auto possible = within_steepness(found.steepness_at(place), found.variables);
                return text(digits{possible(peak_state(each, to_index(variable)))[to_index(order[k])], precision});
            });
        }
    }
    return rows;
}

inline void report_verdict(const html_page& page, const std::vector<diagnostic>& all) {
    const auto count = [&](severity level) { return std::ranges::count(all, level, &diagnostic::severity); };
    const auto counted = [&](severity level, const char* noun) {
        return text(count(level) == 1 ? "is 1 " : text("are ", count(level), " "), noun, count(level) == 1 ? "" : "s");
    };
    if (any_severe(all))
        return page.element(
            "p",
            text("Do not design from these values: there ", counted(severity::severe, "severe diagnostic"), " below."),
            "verdict severe");
    page.element(
        "p",
        count(severity::warning) > 0
            ? text("There ", counted(severity::warning, "warning"), " below, to read before these values are used.")
            : "The checks gave no warning. That does not prove that the record or the model suits the site.",
        "verdict");
}

/// What a reviewer reads first.
inline void report_summary(const html_page& page, const study& found) {
    const std::vector<diagnostic> all = found.all_diagnostics();
    if (found.source && !found.source->times.empty()) {
        page.element(
            "p", text("From ", digits{observed_years(*found.source).value_or(0), 3}, " years of sea states, between ",
                      time_text(found.source->times.front()), " and ", time_text(found.source->times.back()), "."));
    }
    page.element("h2", "Design values");
    report_verdict(page, all);
    page.table("design values", design_value_table(found), "values");
    if (!found.highest.empty()) page.element("p", counting_text);
    page.element("p", method_text(found));
    page.element("h2", "Diagnostics");
    if (all.empty()) return page.element("p", "None.");
    text_table rows{{"severity", "code", "what was found", "what to do"}};
    for (const severity level : {severity::severe, severity::warning, severity::note}) {
        for (const diagnostic& each : all) {
            if (each.severity == level)
                rows.push_back({std::string{name(level)}, each.code, each.message, std::string{remedy_for(each.code)}});
        }
    }
    page.table("diagnostics", rows, "diagnostics",
               [&](std::size_t row, std::size_t) -> std::string_view { return rows[row][0]; });
}

}  // namespace buffered_contours::detail
