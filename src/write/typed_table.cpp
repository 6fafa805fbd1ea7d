#include "write/typed_table.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <utility>

#include "write/escaping.hpp"
#include "write/study_parts.hpp"

namespace buffered_contours {
namespace detail {
namespace {

/// The cells that a value fills, but for those that are left empty at its end.
std::vector<std::string> rounded_parts(const table_cell& cell, const typed_column& column) {
    const auto number = [&](double value) {
        return std::isnan(value) ? column.blank : text(digits{value, column.precision});
    };
    if (const auto* const value = std::get_if<double>(&cell)) return {number(*value)};
    if (const auto* const count = std::get_if<std::size_t>(&cell)) return {text(*count)};
    if (const auto* const words = std::get_if<std::string>(&cell)) return {*words};
    if (const auto* const band = std::get_if<level_band>(&cell))
        return {range_text(band->lower, band->upper, column.precision)};
    if (const auto* const own = std::get_if<estimate>(&cell))
        return {text(number(own->value), " ± ", digits{own->error, 2})};
    std::vector<std::string> parts;
    if (const auto* const point = std::get_if<Eigen::VectorXd>(&cell))
        std::ranges::transform(*point, std::back_inserter(parts), number);
    return parts;
}

std::vector<std::string> exact_parts(const table_cell& cell) {
    const auto number = [](double value) { return std::isnan(value) ? std::string{} : exact_text(value); };
    if (const auto* const value = std::get_if<double>(&cell)) return {number(*value)};
    if (const auto* const count = std::get_if<std::size_t>(&cell)) return {text(*count)};
    if (const auto* const words = std::get_if<std::string>(&cell)) return {csv_text(*words)};
    if (const auto* const band = std::get_if<level_band>(&cell)) return {number(band->lower), number(band->upper)};
    if (const auto* const own = std::get_if<estimate>(&cell)) return {number(own->value), number(own->error)};
    std::vector<std::string> parts;
    if (const auto* const point = std::get_if<Eigen::VectorXd>(&cell))
        std::ranges::transform(*point, std::back_inserter(parts), number);
    return parts;
}

}  // namespace

void append(typed_table& all, typed_table more, const std::string& column, const std::string& label) {
    all.columns = std::move(more.columns);
    if (!column.empty()) all.columns.insert(all.columns.begin(), {"", {column}, {column}});
    for (std::vector<table_cell>& row : more.rows) {
        if (!column.empty()) row.insert(row.begin(), label);
        all.rows.push_back(std::move(row));
    }
}

text_table rounded(const typed_table& table) {
    text_table rows(table.rows.size() + 1);
    for (std::size_t j = 0; j < table.columns.size(); ++j) {
        const typed_column& column = table.columns[j];
        std::ranges::copy(column.headings, std::back_inserter(rows[0]));
        for (std::size_t k = 0; k < table.rows.size(); ++k) {
            std::ranges::move(rounded_parts(table.rows[k].at(j), column), std::back_inserter(rows[k + 1]));
            rows[k + 1].resize(rows[0].size(), column.blank);
        }
    }
    return rows;
}

text_table without_empty_columns(text_table rows) {
    for (std::size_t k = rows.front().size(); k-- > 0;) {
        if (std::any_of(rows.begin() + 1, rows.end(), [k](const auto& row) { return !row[k].empty(); })) continue;
        for (auto& row : rows) row.erase(row.begin() + to_index(k));
    }
    return rows;
}

void write_csv_fields(std::ostream& out, const typed_table& table, const std::string& start) {
    std::string line = start;
    for (const typed_column& column : table.columns) {
        for (const std::string& each : column.fields) line += csv_text(each) + ',';
    }
    line.back() = '\n';
    out << line;
}

void write_csv_cells(std::ostream& out, const typed_table& table, const std::string& start) {
    for (const std::vector<table_cell>& row : table.rows) {
        std::string line = start;
        for (std::size_t j = 0; j < row.size(); ++j) {
            std::vector<std::string> parts = exact_parts(row[j]);
            parts.resize(table.columns.at(j).fields.size());
            for (const std::string& each : parts) line += each + ',';
        }
        line.back() = '\n';
        out << line;
    }
}

void write_marked_csv(std::ostream& out, const study& found, const typed_table& table) {
    write_marked_csv(out, found, [&](std::ostream& own) {
        write_csv_fields(own, table);
        write_csv_cells(own, table);
    });
}

void write_marked_csv(std::ostream& out, const study& found, const std::function<void(std::ostream&)>& write) {
    if (!found.is_forced) return write(out);
    std::ostringstream plain;
    write(plain);
    std::string_view mark = "forced";
    bool is_quoted = false;
    for (const char each : plain.str()) {
        is_quoted = is_quoted != (each == '"');
        if (each == '\n' && !is_quoted) out << ',' << std::exchange(mark, forced_mark);
        out << each;
    }
}

}  // namespace detail

std::string aligned_text(std::span<const std::vector<std::string>> rows) {
    if (rows.empty()) return "";
    std::vector<std::size_t> widths(rows.front().size());
    for (const auto& row : rows) {
        for (std::size_t k = 0; k < row.size(); ++k) widths.at(k) = std::max(widths.at(k), detail::length_of(row[k]));
    }
    std::string table;
    for (const auto& row : rows) {
        for (std::size_t k = 0; k < row.size(); ++k)
            table += row[k] + std::string(widths[k] + 2 - detail::length_of(row[k]), ' ');
        table.erase(table.find_last_not_of(' ') + 1).push_back('\n');
    }
    return table;
}

}  // namespace buffered_contours
