#pragma once

#include <buffered_contours/io/detail/report/html_page.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <string>
#include <vector>

namespace buffered_contours::detail {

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
    page.element("h2", "The record");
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
