#pragma once

#include <buffered_contours/io/figures.hpp>
#include <buffered_contours/io/tables.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "study/remedies.hpp"
#include "write/figures/contour_marks.hpp"
#include "write/report/html_page.hpp"
#include "write/study_parts.hpp"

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

inline void report_diagnostics(const html_page& page, const study& found, bool are_notes) {
    text_table rows{{"severity", "code", "what was found", "what to do"}};
    for (const severity level : {severity::severe, severity::warning, severity::note}) {
        for (const diagnostic& each : found.all_diagnostics()) {
            if (each.severity == level && (level == severity::note) == are_notes)
                rows.push_back({std::string{name(level)}, each.code, each.message, std::string{remedy_for(each.code)}});
        }
    }
    if (rows.size() == 1) return;
    if (are_notes) page.element("h3", "Notes");
    page.table(are_notes ? "notes" : "diagnostics", rows, "diagnostics",
               [&](std::size_t row, std::size_t) -> std::string_view { return rows[row][0]; });
}

/// What a reviewer reads first.
inline void report_summary(const html_page& page, const study& found) {
    if (found.source && !found.source->times.empty()) {
        page.element(
            "p", text("From ", digits{observed_years(*found.source).value_or(0), 3}, " years of sea states, between ",
                      time_text(found.source->times.front()), " and ", time_text(found.source->times.back()), "."));
    }
    page.element("h2", "Design values");
    report_verdict(page, found.all_diagnostics());
    page.table("design values", design_value_table(found), "values");
    if (!found.highest.empty()) page.element("p", std::string{counting_text});
    report_diagnostics(page, found, false);
}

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
    page.element("h2", "Contours and design sea states");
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
        page.element("h3", "Confidence bands");
        page.element("p",
                     "A band shows the uncertainty that comes from the record's limited length, for each direction by "
                     "itself. It does not include the error of a wrong distribution.");
        page.figure([&](std::ostream& out) { out << band_figure(found); });
    }
    if (found.designs.empty()) return;
    page.group("columns", [&] {
        for (std::size_t k = 0; k < found.designs.size(); ++k) {
            page.group("design", [&] {
                const std::string title = found.title_of(found.contours.at(k));
                page.element("h3", "Design sea states: " + title);
                page.table(title, design_state_table(found.designs[k], found.variables));
                if (!found.designs[k].note.empty()) page.element("p", "Limit: " + found.designs[k].note + ".");
            });
        }
    });
}

/// A row for each year, or for each ten or hundred if there are many: the sea states of each month, in per cent of
/// those that would fill it, and the highest wave. The series has times and a duration.
inline text_table coverage_table(const time_series& series) {
    using namespace std::chrono;
    // What fits on a page.
    constexpr int most_rows = 70;
    struct period {
        std::array<double, 12> states{};
        double highest = -infinity;
    };
    const auto year_of = [](sys_seconds time) { return int{year_month_day{floor<days>(time)}.year()}; };
    const int first = year_of(series.times.front());
    const int last = year_of(series.times.back());
    int step = 1;
    while ((last - first) / step >= most_rows) step *= 10;
    const std::size_t height = height_first(series.variables).front();
    std::vector<period> periods(to_size((last - first) / step) + 1);
    for (std::size_t k = 0; k < series.times.size(); ++k) {
        period& own = periods.at(to_size((year_of(series.times[k]) - first) / step));
        ++own.states.at(month_of(series.times[k]));
        own.highest = std::max(own.highest, series.points(to_index(height), to_index(k)));
    }
    text_table rows{{"year"}};
    for (const char* const each : month_names) rows[0].emplace_back(each, 3);
    rows[0].push_back("highest " + symbol_headings(series.variables)[height]);
    for (int start = first; start <= last; start += step) {
        const int end = std::min(start + step - 1, last);
        const period& own = periods[rows.size() - 1];
        std::vector<std::string> row{end == start ? text(start) : text(start, " to ", end)};
        for (unsigned k = 0; k < own.states.size(); ++k) {
            double length = 0;
            for (int each = start; each <= end; ++each)
                length += 24 * unsigned{(year{each} / month{k + 1} / std::chrono::last).day()};
            row.push_back(
                text(std::lround(100 * std::min(1.0, own.states.at(k) * series.state_hours.value_or(1) / length))));
        }
        row.push_back(std::isinf(own.highest) ? "" : text(digits{own.highest, 3}));
        rows.push_back(std::move(row));
    }
    return rows;
}

inline void report_record(const html_page& page, const record& source) {
    page.element("h2", "The site and its data");
    page.table("variables", variable_table(source));
    page.table("record", record_table(source), "account");
    if (source.times.empty() || !source.state_hours) return;
    page.element("h3", "Coverage by year and month");
    page.element("p",
                 "Each cell is the per cent of the month for which there are sea states. It is light grey below 90, "
                 "and dark below 50. Gaps in the stormy season make a contour too mild.");
    const text_table rows = coverage_table(source);
    page.table("coverage", rows, "coverage", [&](std::size_t row, std::size_t column) -> std::string_view {
        if (column == 0 || column > month_names.size()) return "";
        const int covered = std::stoi(rows[row][column]);
        return covered < 50 ? "scant" : (covered < 90 ? "partial" : "");
    });
}

}  // namespace buffered_contours::detail
