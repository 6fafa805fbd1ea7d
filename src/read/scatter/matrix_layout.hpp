#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "read/scatter/class_labels.hpp"
#include "read/table/fixed_columns.hpp"

namespace buffered_contours::detail {

/// A scatter table as its text has it. The lists of each variable's labels, of weights and of lines run in step.
struct labelled_cells {
    std::vector<variable_label> variables{};
    std::vector<std::vector<class_label>> labels{};
    std::vector<std::string_view> weights{};
    std::vector<std::uint32_t> lines{};
    /// "share" if the text says that the weights are not counts.
    std::string weight_name = "cells";
    std::string layout{};
    std::vector<diagnostic> diagnostics{};
};

/// Gives the cells as rows: the centre of each variable's class, and last the weight.
class scatter_source final : public column_source {
public:
    scatter_source(std::string file, labelled_cells cells, decimal_mark mark)
        : column_source{std::move(file)}, cells_{std::move(cells)} {
        for (std::size_t k = 0; k < cells_.variables.size(); ++k) {
            columns_.all.push_back({cells_.variables[k]});
            std::vector<class_label> distinct = cells_.labels[k];
            std::ranges::sort(distinct, {}, &class_label::key);
            distinct.erase(std::ranges::unique(distinct, {}, &class_label::key).begin(), distinct.end());
            if (distinct.size() < 2)
                throw input_error{text(name(), ": ", cells_.variables[k].name, " has only one class")};
            const std::vector<value_class> own = classes_of(distinct);
            if (!std::ranges::all_of(own, [](const value_class& each) { return std::isfinite(each.centre); }) ||
                !std::ranges::is_sorted(own, {}, &value_class::centre))
                throw input_error{text(name(), ": the classes of ", cells_.variables[k].name, " overlap")};
            std::vector<double>& centres = values_.emplace_back();
            for (const class_label& each : cells_.labels[k])
                centres.push_back(own[to_size(std::ranges::lower_bound(distinct, each.key(), {}, &class_label::key) -
                                              distinct.begin())]
                                      .centre);
            classes_.push_back(std::ranges::any_of(distinct, &class_label::is_range) ? own
                                                                                     : std::vector<value_class>{});
        }
        columns_.all.push_back({{cells_.weight_name}, false});
        values_.push_back(weights_of(cells_.weights, cells_.lines, mark, name()));
        classes_.emplace_back();
    }

    [[nodiscard]] const column_list& columns() const override { return columns_; }
    [[nodiscard]] std::optional<std::size_t> weights() const override { return cells_.variables.size(); }
    [[nodiscard]] std::vector<value_class> classes(std::size_t column) const override { return classes_.at(column); }

    [[nodiscard]] source_rows read(const column_request& request) const override {
        return {.values = requested_columns(values_, request),
                .lines = cells_.lines,
                .layout = cells_.layout,
                .diagnostics = cells_.diagnostics};
    }

private:
    labelled_cells cells_;
    column_list columns_;
    std::vector<std::vector<double>> values_;
    std::vector<std::vector<value_class>> classes_;
};

/// A scatter table with one variable's classes down its side and the other's along its top.
class matrix_layout {
public:
    /// `lines` start with the one that may be its top.
    matrix_layout(std::span<const text_line> lines, char separator) : lines_{lines}, separator_{separator} {
        if (read_top()) read_rows();
    }

    [[nodiscard]] bool is_plainly_one() const {
        return side_.size() >= fewest_classes && is_monotone(side_) &&
               (std::ranges::any_of(top_, &class_label::is_range) || (has_corner_ && names_a_quantity()));
    }

    /// A record's first row can rise too, so there must be more to go by: ranges, a known name, or empty cells below
    /// evenly spaced numbers.
    [[nodiscard]] bool is_one() const {
        if (side_.size() < fewest_classes || !is_monotone(side_)) return false;
        if (is_plainly_one()) return true;
        std::vector<double> keys(top_.size());
        std::ranges::transform(top_, keys.begin(), &class_label::key);
        std::ranges::sort(keys);
        double step = 0;
        const bool is_even =
            are_on_a_grid(keys, step) && keys.back() - keys.front() < 2 * step * static_cast<double>(keys.size());
        constexpr std::ptrdiff_t cells_for_one_empty = 10;
        const auto empty =
            std::ranges::count_if(cells_, [](std::string_view each) { return parse_weight(each) == 0.0; });
        return (is_even || has_corner_) && cells_for_one_empty * empty >= std::ssize(cells_) &&
               std::ranges::all_of(cells_, [](std::string_view each) { return parse_weight(each).has_value(); });
    }

    /// The words to the left of the top labels.
    [[nodiscard]] const std::string& corner() const { return corner_; }

    /// With no names yet, and the side's variable first. Throws input_error if a row is out of shape, or a second table
    /// follows.
    [[nodiscard]] labelled_cells cells(const std::string& file) const {
        if (!fault_.empty()) throw input_error{file + ":" + fault_};
        labelled_cells found{.labels = {{}, {}}, .weights = cells_};
        for (std::size_t k = 0; k < cells_.size(); ++k) {
            found.labels[0].push_back(side_[k / top_.size()]);
            found.labels[1].push_back(top_[k % top_.size()]);
            found.lines.push_back(row_lines_[k / top_.size()]);
        }
        found.layout =
            text("a scatter table of ", side_.size(), " by ", top_.size(), " cells, from line ", lines_.front().number);
        return found;
    }

private:
    static constexpr std::size_t fewest_classes = 3;

    static bool is_monotone(const std::vector<class_label>& labels) {
        return std::ranges::adjacent_find(labels, std::greater_equal{}, &class_label::key) == labels.end() ||
               std::ranges::adjacent_find(labels, std::less_equal{}, &class_label::key) == labels.end();
    }

    [[nodiscard]] bool names_a_quantity() const {
        return any_word(replaced(replaced(corner_, "/", " "), "\\", " "),
                        [](std::string_view each) { return quantity_of(label_from(each)) != quantity::other; });
    }

    bool read_top() {
        std::vector<std::string_view> fields;
        split_fields(lines_.front().text, separator_, fields);
        if (fields.size() > most_columns) return false;
        for (; first_cell_ < fields.size() && !parse_class_label(fields[first_cell_]); ++first_cell_)
            corner_ += text(corner_.empty() ? "" : " ", fields[first_cell_]);
        for (const std::string_view each : std::span{fields}.subspan(first_cell_)) {
            const auto label = totals_ == 0 ? parse_class_label(each) : std::nullopt;
            if (label) top_.push_back(*label);
            if (!label && has_digit(each)) return false;
            totals_ += label ? 0U : 1U;
        }
        if (top_.size() < fewest_classes || lines_.size() <= fewest_classes) return false;
        has_corner_ = first_cell_ > 0;
        if (!has_corner_) {
            // The corner is left out, or holds a number.
            split_fields(lines_[1].text, separator_, fields);
            if (fields.size() == top_.size() + totals_ && (separator_ != ' ' || !lines_.front().text.starts_with("  ")))
                top_.erase(top_.begin());
            has_corner_ = fields.size() == top_.size() + totals_ + 1 && lines_.front().text.starts_with("  ");
        }
        if (separator_ == ' ' || first_cell_ == 0) first_cell_ = 1;
        return top_.size() >= fewest_classes && is_monotone(top_);
    }

    /// In one field, or with its ends in two.
    [[nodiscard]] std::optional<class_label> side_label(const std::vector<std::string_view>& fields) const {
        if (fields.size() < first_cell_) return std::nullopt;
        const auto last = parse_class_label(fields[first_cell_ - 1]);
        const auto before = first_cell_ > 1 ? parse_class_label(fields[first_cell_ - 2]) : std::nullopt;
        if (before && last && !last->is_range() && before->upper < last->lower)
            return class_label{before->lower, last->upper};
        return last ? last : before;
    }

    /// Between spaces, a blank cell shows only in the places of the others below the top labels.
    bool place_cells(std::string_view line, std::vector<std::string_view>& fields) const {
        const std::string_view top = lines_.front().text;
        const fixed_columns columns{std::span{&top, 1}};
        const std::size_t wanted = top_.size() + totals_;
        std::vector<std::string_view> cells{fields.begin() + 1, fields.end()};
        if (columns.size() < wanted || line.find("  ") == std::string_view::npos || !columns.place(line, cells))
            return false;
        cells.resize(columns.size());
        fields.resize(1);
        fields.insert(fields.end(), cells.end() - to_index(wanted), cells.end());
        return std::all_of(cells.begin(), cells.end() - to_index(wanted),
                           [](std::string_view each) { return each.empty(); });
    }

    void read_rows() {
        std::vector<std::string_view> fields;
        bool has_ended = false;
        for (const text_line& line : lines_.subspan(1)) {
            split_fields(line.text, separator_, fields);
            const auto label = side_label(fields);
            if (!label) {
                const bool has_numbers = std::ranges::count_if(fields, has_digit) > 1;
                if (side_.empty() && has_numbers && fault_.empty())
                    fault_ = text(line.number, ": the row has no class such as 1.5 or 1-2 at its start");
                // Before the rows, pandas gives the name of the side a line of its own.
                if (side_.empty() && !has_numbers && !fields.empty()) corner_ = text(fields[0], " \\ ", corner_);
                has_ended = !side_.empty();
                continue;
            }
            const std::size_t full = first_cell_ + top_.size() + totals_;
            while (fields.size() > full && fields.back().empty()) fields.pop_back();
            const bool fits =
                separator_ == ' ' ? fields.size() == full || place_cells(line.text, fields) : fields.size() <= full;
            if (fault_.empty() && has_ended)
                fault_ = text(line.number,
                              ": a second scatter table follows the first, or the row above has no class; give each "
                              "table its own file");
            if (fault_.empty() && !fits)
                fault_ = text(line.number, ": the row's cells do not match the ", top_.size(),
                              " classes of the scatter table");
            if (has_ended) return;
            side_.push_back(*label);
            row_lines_.push_back(static_cast<std::uint32_t>(line.number));
            fields.resize(full);
            cells_.insert(cells_.end(), fields.begin() + to_index(first_cell_), fields.end() - to_index(totals_));
            if (side_.size() == fewest_classes && !is_monotone(side_)) return;
        }
    }

    std::span<const text_line> lines_;
    char separator_;
    std::string corner_;
    bool has_corner_ = false;
    std::size_t first_cell_ = 0;
    /// Columns after the last class.
    std::size_t totals_ = 0;
    std::vector<class_label> top_;
    std::vector<class_label> side_;
    std::vector<std::uint32_t> row_lines_;
    /// By row.
    std::vector<std::string_view> cells_;
    std::string fault_;
};

}  // namespace buffered_contours::detail
