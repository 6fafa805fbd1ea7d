#pragma once

#include <buffered_contours/io/data_table.hpp>
#include <buffered_contours/io/detail/record/column_source.hpp>

#include <algorithm>
#include <memory>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

inline std::size_t rows_in(const data_column& column) { return std::max(column.numbers.size(), column.words.size()); }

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
