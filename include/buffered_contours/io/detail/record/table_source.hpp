#pragma once

#include <buffered_contours/io/detail/record/column_source.hpp>
#include <buffered_contours/io/detail/scatter/weight_cells.hpp>
#include <buffered_contours/io/detail/time/date_order.hpp>
#include <buffered_contours/io/detail/time/stamp_times.hpp>

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// A text with a sea state to a row. The file and the options must outlive it.
class table_source final : public column_source {
public:
    table_source(const decoded_text& file, std::vector<text_line> lines, const record_options& options)
        : column_source{file.name},
          file_{&file},
          options_{&options},
          lines_{std::move(lines)},
          table_{lines_, file.name, options.takes_any_columns || options.columns.size() == 1},
          time_{table_, std::span{lines_}.subspan(table_.first_row())},
          columns_{columns_of(table_, time_)} {}

    [[nodiscard]] const column_list& columns() const override { return columns_; }

    [[nodiscard]] source_rows read(const column_request& request) const override {
        const bool has_times = !options_->ignore_times && !time_.columns().empty() &&
                               std::ranges::none_of(request.chosen, [&](std::size_t k) { return time_.includes(k); });
        raw_rows raw =
            row_reader{table_, columns_, has_times ? &time_ : nullptr, request, name()}.read(lines_, options_->decimal);
        source_rows rows{
            .has_times = has_times, .words = std::move(raw.words), .diagnostics = raw.skipped_lines(name())};
        for (const std::size_t each : request.chosen) {
            const std::string heading = columns_.label(each).heading();
            if (file_->guessed_encoding && !is_ascii(heading))
                add_diagnostic(rows, warning(codes::encoding_guessed, text(name(), ": the file is not Unicode, so \"",
                                                                           heading, "\" was read as Windows-1252")));
        }
        rows.marks.push_back(
            {marked_rows::verdict::unclear, "a field is lacking, and nothing shows which", std::move(raw.unclear)});
        const date_order order =
            infer_date_order(raw.stamps, raw.lines, options_->dates, time_.announced_order(), name());
        rows.times = times_of(raw.stamps, raw.lines, order, name(), rows.diagnostics);
        rows.layout = layout_of(request.chosen, has_times, order);
        rows.values = std::move(raw.values);
        if (request.ends_in_weights) rows.values.back() = weights_of(raw.weights, raw.lines, options_->decimal, name());
        rows.lines = std::move(raw.lines);
        return rows;
    }

private:
    [[nodiscard]] std::string layout_of(const std::vector<std::size_t>& columns, bool has_times,
                                        date_order order) const {
        constexpr std::string_view separators = ",;\t| ";
        constexpr auto names = std::to_array({"commas", "semicolons", "tabs", "bars", "spaces"});
        const std::size_t first = std::min(table_.first_row(), lines_.size() - 1);
        return text("rows from line ", lines_[first].number, ", separated by ",
                    names.at(separators.find(table_.separator())), "; values in ", positions_text(columns), "; ",
                    has_times ? text("time in ", positions_text(time_.columns()), order_text(order)) : "no times");
    }

    const decoded_text* file_;
    const record_options* options_;
    std::vector<text_line> lines_;
    table_layout table_;
    time_columns time_;
    column_list columns_;
};

}  // namespace buffered_contours::detail
