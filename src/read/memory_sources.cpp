#include <buffered_contours/io/memory_sources.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "read/record/column_source.hpp"
#include "read/record/table_source.hpp"

namespace buffered_contours::detail {

std::size_t rows_in(const data_column& column) { return std::max(column.numbers.size(), column.words.size()); }

/// A table whose words are neither numbers nor times. The options must outlive it.
class memory_source final : public column_source {
public:
    memory_source(std::shared_ptr<const data_table> table, const record_options& options)
        : column_source{table->name}, table_{std::move(table)}, options_{&options} {
        columns_.has_header = !table_->columns.back().heading.empty();
        for (const data_column& each : table_->columns)
            columns_.all.push_back({label_from(trimmed(each.heading)), each.words.empty()});
    }

    [[nodiscard]] const column_list& columns() const override { return columns_; }

    [[nodiscard]] source_rows read(const column_request& request) const override {
        source_rows rows{.has_times = !table_->times.empty() && !options_->ignore_times};
        rows.lines.resize(rows_in(table_->columns.front()));
        std::iota(rows.lines.begin(), rows.lines.end(), 1);
        if (rows.has_times) rows.times = table_->times;
        rows.layout = text("in memory; values in ", positions_text(request.chosen), rows.has_times ? "" : "; no times");
        for (const std::size_t each : request.chosen) {
            add_values(table_->columns.at(each), rows);
            if (!rows.words.empty())
                throw input_error{text(name(), ": ", columns_.label(each).name, " has words such as \"",
                                       rows.words.begin()->second, "\", but must have numbers")};
        }
        for (const std::size_t each : request.others) add_values(table_->columns.at(each), rows);
        return rows;
    }

private:
    static void add_values(const data_column& column, source_rows& rows) {
        std::vector<double>& values = rows.values.emplace_back(column.numbers);
        for (const std::string& each : column.words) values.push_back(number_or_word(trimmed(each), rows.words));
    }

    std::shared_ptr<const data_table> table_;
    const record_options* options_;
    column_list columns_;
};

}  // namespace buffered_contours::detail

namespace buffered_contours {

namespace detail {

std::size_t checked_rows(const data_table& table) {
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

std::string quoted_cell(std::string words) {
    std::ranges::replace_if(words, [](char each) { return each == '\n' || each == '\r'; }, ' ');
    return words.find_first_of(",;|#\"\t") == std::string::npos ? words : '"' + replaced(words, "\"", "\"\"") + '"';
}

std::string cell_text(const data_column& column, std::size_t row) {
    if (!column.words.empty()) return quoted_cell(column.words[row]);
    const double value = column.numbers[row];
    return std::isfinite(value) ? exact_text(column.is_single_precision ? as_written(value) : value) : "NaN";
}

decoded_text first_rows_text(const data_table& table, std::size_t rows) {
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
bool needs_parsing(const data_table& table, std::size_t rows) {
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

decoded_text text_from(const data_table& table) { return detail::first_rows_text(table, detail::checked_rows(table)); }

record_source source_from(data_table table) {
    if (detail::needs_parsing(table, detail::checked_rows(table))) return record_source{text_from(table)};
    for (data_column& each : table.columns) {
        if (each.is_single_precision) std::ranges::transform(each.numbers, each.numbers.begin(), detail::as_written);
    }
    const auto own = std::make_shared<const data_table>(std::move(table));
    return {own->name,
            [own](const record_options& options) { return std::make_shared<detail::memory_source>(own, options); }};
}

}  // namespace buffered_contours
