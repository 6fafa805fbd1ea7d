#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/io/record.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "read/record/missing_values.hpp"
#include "read/record/quality_flags.hpp"
#include "read/scatter/weighted_rows.hpp"

namespace buffered_contours::detail {

inline void add_dropped(std::vector<dropped_rows>& list, const dropped_rows& more) {
    if (more.count == 0) return;
    const auto known = std::ranges::find(list, more.reason, &dropped_rows::reason);
    if (known == list.end()) {
        list.push_back(more);
    } else {
        known->count += more.count;
    }
}

/// The usable rows of one file, in its own order.
struct record_part {
    std::string name{};
    std::vector<variable_label> variables{};
    bool has_header = false;
    /// How the table was understood, for a person.
    std::string layout{};
    point_set<Eigen::Dynamic> points{};
    bool has_times = false;
    std::vector<std::chrono::sys_seconds> times{};
    std::vector<std::uint32_t> lines{};
    std::size_t rows_read = 0;
    std::vector<dropped_rows> dropped{};
    std::vector<diagnostic> diagnostics{};
    std::optional<grid_point> point{};
    /// If the rows are its cells.
    std::optional<scatter_table> table{};
    std::optional<compass_directions> directions{};
};

/// Chooses one file's columns, and keeps the rows that can be used. Both arguments must outlive it.
class part_reader {
public:
    part_reader(const column_source& source, const record_options& options)
        : source_{&source}, options_{&options}, columns_{source.columns()} {}

    /// `earlier` are the variables of the files before it, if any.
    [[nodiscard]] record_part read(const std::vector<variable_label>& earlier, bool is_one_of_several) {
        column_choice choice{columns_, source_->name()};
        weights_ = source_->weights();
        if (!weights_ && !options_->weights.empty()) weights_ = choice.find(options_->weights);
        if (weights_) columns_.all[*weights_].is_numeric = false;
        if (options_->where) {
            for (const std::string& each : options_->where->columns)
                tested_.push_back(choice.find(each, is_one_of_several));
        }
        if (!options_->direction_column.empty()) {
            direction_ = choice.find(options_->direction_column, is_one_of_several);
            columns_.all[*direction_].is_numeric = columns_.all[*direction_].is_numeric && !options_->columns.empty();
        }
        const auto candidates =
            options_->columns.empty()
                ? choice.usual_pairs(earlier, options_->takes_any_columns)
                : std::vector<std::vector<std::size_t>>{choice.as_asked(options_->columns, is_one_of_several)};
        record_part part = read_columns(candidates.front());
        // A buoy may list a period that it never measured.
        for (std::size_t k = 1; k < candidates.size() && part.lines.empty(); ++k) {
            if (record_part other = read_columns(candidates[k]); !other.lines.empty()) part = std::move(other);
        }
        add_diagnostics(part, choice.diagnostics());
        return part;
    }

private:
    /// The chosen columns, and after them those of the condition, the flags, the direction and the weights.
    [[nodiscard]] source_rows rows_of(const std::vector<std::size_t>& chosen,
                                      const std::vector<std::size_t>& flags) const {
        column_request request{chosen, tested_, weights_.has_value()};
        request.others.insert(request.others.end(), flags.begin(), flags.end());
        if (direction_) request.others.push_back(*direction_);
        if (weights_) request.others.push_back(*weights_);
        return source_->read(request);
    }

    [[nodiscard]] record_part read_columns(const std::vector<std::size_t>& chosen) {
        std::vector<std::size_t> flags = flag_columns(columns_, chosen);
        std::erase_if(flags, [&](std::size_t k) { return std::ranges::count(tested_, k) > 0; });
        rows_ = rows_of(chosen, flags);
        if (!weights_ && !rows_.has_times && !options_->ignore_times &&
            std::ranges::none_of(columns_.all, &table_column::is_time)) {
            weights_ = weights_by_content(columns_, chosen, rows_, source_->name());
            if (weights_) rows_ = rows_of(chosen, flags);
        }
        part_ = {.name = source_->name(),
                 .has_header = columns_.has_header,
                 .layout = rows_.layout,
                 .has_times = rows_.has_times && !weights_,
                 .rows_read = rows_.lines.size(),
                 .diagnostics = rows_.diagnostics,
                 .point = rows_.point};
        is_dropped_.assign(part_.rows_read, 0);
        for (const std::size_t each : chosen) {
            variable_label label = columns_.label(each);
            if (std::ranges::count(part_.variables, label.name, &variable_label::name) > 0)
                label.name += text(" of column ", each + 1);
            part_.variables.push_back(label);
        }
        drop_unusable_rows();
        const flag_check check{rows_, part_.variables, is_dropped_, part_.name};
        for (std::size_t k = 0; k < flags.size(); ++k)
            add_diagnostics(
                part_, check.of_codes(columns_.label(flags[k]).name, rows_.values[chosen.size() + tested_.size() + k]));
        for (const marked_rows& each : rows_.marks) add_diagnostics(part_, check.of_marks(each));
        keep_rows();
        if (direction_) keep_directions(*direction_, rows_.values[chosen.size() + tested_.size() + flags.size()]);
        if (weights_ && !part_.lines.empty()) make_table(chosen, *weights_);
        return std::move(part_);
    }

    template <std::predicate<std::size_t> Test>
    void drop(std::string_view code, const std::string& reason, const Test& test) {
        dropped_rows found{.reason = reason, .code = std::string{code}};
        for (std::size_t row = 0; row < is_dropped_.size(); ++row) {
            if (is_dropped_[row] != 0 || !test(row)) continue;
            is_dropped_[row] = 1;
            if (found.count++ == 0) found.first = text(part_.name, ":", rows_.lines[row]);
        }
        add_dropped(part_.dropped, found);
    }

    void drop_marked(marked_rows::verdict kind, std::string_view code) {
        for (const marked_rows& each : rows_.marks) {
            if (each.kind == kind && !each.rows.empty())
                drop(code, each.reason, [&](std::size_t row) { return std::ranges::binary_search(each.rows, row); });
        }
    }

    void drop_unusable_rows() {
        const std::size_t variables = part_.variables.size();
        drop_marked(marked_rows::verdict::unclear, codes::rows_unclear);
        if (const auto& condition = options_->where) {
            std::vector<double> cells(tested_.size());
            drop(codes::rows_excluded, text("\"", condition->text, "\" does not hold"), [&](std::size_t row) {
                for (std::size_t k = 0; k < cells.size(); ++k) cells[k] = rows_.values[variables + k][row];
                return !condition->holds(cells);
            });
        }
        for (std::size_t k = 0; k < variables; ++k) drop_missing(part_.variables[k], rows_.values[k]);
        if (!options_->keep_flagged) drop_marked(marked_rows::verdict::bad, codes::rows_flagged);
        if (part_.has_times)
            drop(codes::rows_missing, "the time is missing",
                 [&](std::size_t row) { return rows_.times[row] == no_time; });
    }

    void drop_missing(const variable_label& label, const std::vector<double>& values) {
        drop(codes::rows_missing, label.name + " is missing",
             [&](std::size_t row) { return !std::isfinite(values[row]); });
        for (const double code : missing_codes(label, values)) {
            drop(codes::rows_missing, text(label.name, " is ", code, ", taken as a code for missing"),
                 [&](std::size_t row) { return values[row] == code; });
        }
        // A scatter table's lowest class may be called zero.
        if (must_be_positive(label, values))
            drop(codes::rows_not_positive, label.name + " is not above zero",
                 [&](std::size_t row) { return values[row] < 0 || (values[row] == 0 && !weights_); });
    }

    void keep_rows() {
        const auto kept = to_size(std::ranges::count(is_dropped_, 0));
        part_.points.resize(std::ssize(part_.variables), to_index(kept));
        part_.lines.reserve(kept);
        part_.times.reserve(part_.has_times ? kept : 0);
        for (std::size_t row = 0; row < is_dropped_.size(); ++row) {
            if (is_dropped_[row] != 0) continue;
            for (std::size_t k = 0; k < part_.variables.size(); ++k)
                part_.points(to_index(k), to_index(part_.lines.size())) = rows_.values[k][row];
            part_.lines.push_back(rows_.lines[row]);
            if (part_.has_times) part_.times.push_back(rows_.times[row]);
        }
    }

    void keep_directions(std::size_t column, const std::vector<double>& values) {
        compass_directions& kept = part_.directions.emplace(
            compass_directions{columns_.label(column).name, {}, sense_of(columns_.all[column])});
        const std::vector<double> degrees = degrees_in(values, rows_, is_dropped_, columns_.label(column), part_.name);
        for (std::size_t row = 0; row < is_dropped_.size(); ++row) {
            if (is_dropped_[row] == 0) kept.degrees.push_back(degrees[row]);
        }
    }

    void make_table(const std::vector<std::size_t>& chosen, std::size_t weight_column) {
        const variable_label label = columns_.label(weight_column);
        std::vector<double> weights;
        for (std::size_t row = 0; row < is_dropped_.size(); ++row) {
            const double weight = rows_.values.back()[row];
            if (is_dropped_[row] != 0) continue;
            if (weight < 0)
                throw input_error{text(part_.name, ":", rows_.lines[row], ": ", label.name, " is negative")};
            weights.push_back(std::isnan(weight) ? 0 : weight);
        }
        std::vector<std::vector<value_class>> classes(chosen.size());
        std::ranges::transform(chosen, classes.begin(), [&](std::size_t k) { return source_->classes(k); });
        table_builder builder{part_.name, part_.variables, std::move(classes)};
        part_.table = builder.build(part_.points, weights, label);
        add_diagnostics(part_, builder.diagnostics());
    }

    const column_source* source_;
    const record_options* options_;
    column_list columns_;
    std::optional<std::size_t> weights_;
    std::optional<std::size_t> direction_;
    /// The columns of the condition.
    std::vector<std::size_t> tested_;
    source_rows rows_;
    std::vector<char> is_dropped_;
    record_part part_;
};

}  // namespace buffered_contours::detail
