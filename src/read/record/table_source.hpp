#pragma once

#include <buffered_contours/core/vector.hpp>

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "read/record/column_source.hpp"
#include "read/scatter/class_labels.hpp"
#include "read/time/calendars.hpp"
#include "read/time/time_stamp.hpp"

namespace buffered_contours::detail {

/// The one order in which all of a column's dates exist. `asked` is the user's, and `announced` the heading's.
/// Throws input_error if the column allows several orders, or mixes them.
inline date_order infer_date_order(std::span<const time_stamp> stamps, std::span<const std::uint32_t> lines,
                                   date_order asked, date_order announced, const std::string& file) {
    const auto is_open = [](const time_stamp& each) { return each.is_present && each.order == date_order::detect; };
    const auto first = std::ranges::find_if(stamps, is_open);
    if (asked != date_order::detect || first == stamps.end()) return asked;
    const auto place = [&](auto stamp) { return lines[to_size(stamp - stamps.begin())]; };
    const auto spelt = [](auto stamp) { return text(stamp->date[0], "/", stamp->date[1], "/", stamp->date[2]); };
    const auto misfit_of = [&](date_order order) {
        return [&is_open, order](const time_stamp& each) { return is_open(each) && !each.time(order); };
    };
    const auto first_misfit = [&](date_order order) { return std::ranges::find_if(stamps, misfit_of(order)); };
    if (announced != date_order::detect && first_misfit(announced) == stamps.end()) return announced;

    // With three short numbers, the year is the end that changes less often.
    std::array<std::size_t, 3> changes{};
    bool is_symmetric = true;
    std::array<std::int16_t, 3> last = first->date;
    for (const time_stamp& each : stamps) {
        if (!is_open(each)) continue;
        for (std::size_t k = 0; k < 3; ++k) changes[k] += each.date[k] != last[k] ? 1U : 0U;
        is_symmetric = is_symmetric && each.date[0] == each.date[1];
        last = each.date;
    }
    const bool may_lead_with_year = first_misfit(date_order::year_first) == stamps.end();
    if (may_lead_with_year && changes[2] > 2 * std::max(changes[0], changes[1])) return date_order::year_first;
    const auto not_day_first = first_misfit(date_order::day_first);
    const auto not_month_first = first_misfit(date_order::month_first);
    if (not_day_first != stamps.end() && not_month_first != stamps.end()) {
        if (may_lead_with_year) return date_order::year_first;
        // A single impossible day is left for the caller to report, in the order that the others have.
        const auto misfits = [&](date_order order) { return std::ranges::count_if(stamps, misfit_of(order)); };
        if (!not_day_first->time(date_order::month_first) || !not_month_first->time(date_order::day_first))
            return misfits(date_order::day_first) <= misfits(date_order::month_first) ? date_order::day_first
                                                                                      : date_order::month_first;
        throw input_error{text(file, ":", place(not_month_first), ": the date ", spelt(not_month_first),
                               " has the day first, but ", spelt(not_day_first), " on line ", place(not_day_first),
                               " has the month first; use one order")};
    }
    if (not_day_first != stamps.end()) return date_order::month_first;
    if (not_month_first != stamps.end() || is_symmetric) return date_order::day_first;
    throw unsettled_input{text(file, ":", place(first), ": the date ", spelt(first),
                               " may have the day or the month first, and no other row shows which; say which"),
                          unsettled_input::option::date_order};
}

/// A text with a sea state to a row. The file and the options must outlive it.
class table_source final : public column_source {
public:
    table_source(const decoded_text& file, std::vector<text_line> lines, const record_options& options)
        : column_source{file.name},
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
            if (heading.find(unread_letter) != std::string::npos)
                add_diagnostic(
                    rows, warning(codes::encoding_guessed, text(name(), ": the file is not Unicode, so \"", heading,
                                                                "\" has letters that could not be read")));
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

    const record_options* options_;
    std::vector<text_line> lines_;
    table_layout table_;
    time_columns time_;
    column_list columns_;
};

}  // namespace buffered_contours::detail
