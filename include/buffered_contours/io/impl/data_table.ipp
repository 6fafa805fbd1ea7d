#pragma once

#include <buffered_contours/io/data_table.hpp>
#include <buffered_contours/io/detail/record/memory_source.hpp>
#include <buffered_contours/io/detail/record/table_source.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

namespace buffered_contours {

namespace detail {

inline std::size_t checked_rows(const data_table& table) {
    const std::size_t rows = table.columns.empty() ? 0 : rows_in(table.columns.front());
    if (rows == 0) throw std::invalid_argument{table.name + ": the table is empty"};
    if (rows > most_lines)
        throw std::invalid_argument{table.name + ": the table has more than the limit of 50 million rows"};
    for (const data_column& each : table.columns) {
        if (rows_in(each) != rows || !(each.numbers.empty() || each.words.empty()) ||
            (!table.times.empty() && table.times.size() != rows))
            throw std::invalid_argument{table.name + ": the columns and the times must all have the same length"};
    }
    return rows;
}

inline std::string quoted_cell(std::string words) {
    std::ranges::replace_if(words, [](char each) { return each == '\n' || each == '\r'; }, ' ');
    return words.find_first_of(",;|#\"\t") == std::string::npos ? words : '"' + replaced(words, "\"", "\"\"") + '"';
}

inline std::string cell_text(const data_column& column, std::size_t row) {
    if (!column.words.empty()) return quoted_cell(column.words[row]);
    const double value = column.numbers[row];
    return std::isfinite(value) ? exact_text(column.is_single_precision ? as_written(value) : value) : "NaN";
}

inline decoded_text first_rows_text(const data_table& table, std::size_t rows) {
    std::string lines;
    if (!table.columns.back().heading.empty()) {
        lines = table.times.empty() ? "" : "time,";
        for (const data_column& each : table.columns) lines += quoted_cell(each.heading) + ',';
        lines.back() = '\n';
    }
    for (std::size_t row = 0; row < rows; ++row) {
        if (!table.times.empty()) lines += (table.times[row] == no_time ? "" : time_text(table.times[row])) + ',';
        for (const data_column& each : table.columns) lines += cell_text(each, row) + ',';
        lines.back() = '\n';
    }
    return decode_text(std::move(lines), table.name);
}

/// Only the reader of text knows numbers that are spelt out, times in columns, and scatter tables as matrices.
inline bool needs_parsing(const data_table& table, std::size_t rows) {
    constexpr std::size_t largest_matrix = 1000;
    for (const data_column& each : table.columns) {
        if (std::ranges::any_of(each.words, [](const std::string& word) {
                return starts_with_digit(word) || parse_number(trimmed(word));
            }))
            return true;
    }
    if (!table.times.empty()) return false;
    if (rows <= largest_matrix) return true;
    const decoded_text opening = first_rows_text(table, largest_matrix);
    const record_options usual;
    return std::ranges::any_of(table_source{opening, lines_of(opening), usual}.columns().all, &table_column::is_time);
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE decoded_text text_from(const data_table& table) {
    return detail::first_rows_text(table, detail::checked_rows(table));
}

BUFFERED_CONTOURS_INLINE record_source source_from(data_table table) {
    if (detail::needs_parsing(table, detail::checked_rows(table))) return record_source{text_from(table)};
    for (data_column& each : table.columns) {
        if (each.is_single_precision) std::ranges::transform(each.numbers, each.numbers.begin(), detail::as_written);
    }
    const auto own = std::make_shared<const data_table>(std::move(table));
    return {own->name,
            [own](const record_options& options) { return std::make_shared<detail::memory_source>(own, options); }};
}

}  // namespace buffered_contours
