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

#include "read/record/directions.hpp"
#include "read/record/missing_values.hpp"
#include "read/record/quality_flags.hpp"
#include "read/record/sea_rows.hpp"
#include "read/record/sites.hpp"
#include "read/scatter/weighted_rows.hpp"

namespace buffered_contours::detail {

/// The rows of one file, in its own order.
struct record_part {
    std::string name{};
    bool has_header = false;
    /// How the table was understood, for a person.
    std::string layout{};
    sea_rows rows{};
    bool has_times = false;
    std::vector<diagnostic> diagnostics{};
    std::optional<grid_point> point{};
    std::vector<site_spell> sites{};
    /// If the rows are its cells.
    std::optional<scatter_table> table{};
    /// With no degrees, which the rows have.
    std::optional<compass_directions> directions{};
    /// The variables that the file says are means over the time between its rows.
    std::vector<variable_label> means{};
    /// For each variable, its place among the columns that were asked for.
    std::vector<std::size_t> places{};
    /// A sentence on the columns of words, which may tell rows of the same time apart.
    std::string hint{};

    [[nodiscard]] bool has_whole_rows() const { return std::ranges::count(rows.faults, 0) > 0; }
};

/// Chooses one file's columns, and marks the values that cannot be used. The arguments must outlive it.
class part_reader {
public:
    part_reader(const column_source& source, const record_options& options, std::uint32_t file, row_ledger& ledger)
        : source_{&source}, options_{&options}, ledger_{&ledger}, file_{file}, columns_{source.columns()} {}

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
        if (!options_->direction_column.empty() && (!is_one_of_several || choice.has(options_->direction_column))) {
            direction_ = choice.find(options_->direction_column, is_one_of_several);
            columns_.all[*direction_].is_numeric = columns_.all[*direction_].is_numeric && !options_->columns.empty();
        }
        std::vector<std::string> asked;
        std::vector<std::size_t> places;
        for (std::size_t k = 0; k < options_->columns.size(); ++k) {
            // Another file may have it.
            if (is_one_of_several && !choice.has(options_->columns[k])) continue;
            asked.push_back(options_->columns[k]);
            places.push_back(k);
        }
        const auto candidates = options_->columns.empty()
                                    ? choice.usual_choices(earlier, options_->takes_any_columns, is_one_of_several)
                                    : std::vector<std::vector<std::size_t>>{choice.as_asked(
                                          asked.empty() ? options_->columns : asked, is_one_of_several)};
        record_part part = read_columns(candidates.front(), places);
        // A buoy may list a period that it never measured.
        for (std::size_t k = 1; k < candidates.size() && !part.has_whole_rows(); ++k) {
            if (record_part other = read_columns(candidates[k], places); other.has_whole_rows())
                part = std::move(other);
        }
        add_diagnostics(part, choice.diagnostics());
        return part;
    }

private:
    /// Reads the chosen columns, and after them those of the condition, the flags, the site, the direction and the
    /// weights.
    void read_rows(const std::vector<std::size_t>& chosen, const std::vector<std::size_t>& flags) {
        request_ = {chosen, tested_, weights_.has_value()};
        for (const std::vector<std::size_t>& each : {flags, site_columns{columns_}.all()})
            request_.others.insert(request_.others.end(), each.begin(), each.end());
        if (direction_) request_.others.push_back(*direction_);
        if (weights_) request_.others.push_back(*weights_);
        read_ = source_->read(request_);
    }

    /// Of a column that is not one of the variables.
    [[nodiscard]] std::span<const double> values_of(std::optional<std::size_t> column) const {
        if (!column) return {};
        return read_.values[request_.chosen.size() +
                            to_size(std::ranges::find(request_.others, *column) - request_.others.begin())];
    }

    [[nodiscard]] record_part read_columns(const std::vector<std::size_t>& chosen,
                                           const std::vector<std::size_t>& places) {
        std::vector<std::size_t> flags = flag_columns(columns_, chosen);
        std::erase_if(flags, [&](std::size_t k) { return std::ranges::count(tested_, k) > 0; });
        read_rows(chosen, flags);
        if (!weights_ && !read_.has_times && !options_->ignore_times &&
            std::ranges::none_of(columns_.all, &table_column::is_time)) {
            weights_ = weights_by_content(columns_, chosen, read_, source_->name());
            if (weights_) read_rows(chosen, flags);
        }
        part_ = {.name = source_->name(),
                 .has_header = columns_.has_header || !options_->names.empty(),
                 .layout = read_.layout,
                 .has_times = read_.has_times && !weights_,
                 .diagnostics = read_.diagnostics,
                 .point = read_.point,
                 .places = places,
                 .hint = columns_.words_hint()};
        take_variables(chosen);
        mark_unusable_values();
        find_sites();
        const flag_check check{part_.rows, read_.words, part_.name};
        for (const std::size_t each : flags)
            add_diagnostics(part_, check.of_codes(columns_.label(each).name, values_of(each)));
        for (const marked_rows& each : read_.marks) add_diagnostics(part_, check.of_marks(each));
        if (direction_) {
            const variable_label label = columns_.label(*direction_);
            part_.directions = {label.name, {}, sense_of(columns_.all[*direction_])};
            part_.rows.degrees = degrees_in(values_of(direction_), read_, part_.rows, label, part_.name);
        }
        if (weights_ && part_.has_whole_rows()) make_table(chosen, *weights_);
        return std::move(part_);
    }

    void take_variables(const std::vector<std::size_t>& chosen) {
        const std::vector<std::string>& names = options_->names;
        const std::size_t wanted = options_->columns.empty() ? chosen.size() : options_->columns.size();
        if (!names.empty() && names.size() != wanted)
            throw input_error{text(part_.name, ": there are ", names.size(), " names for ", wanted, " chosen columns")};
        sea_rows& rows = part_.rows;
        for (std::size_t k = 0; k < chosen.size(); ++k) {
            variable_label label = columns_.label(chosen[k]);
            if (!names.empty()) {
                const variable_label given = label_from(names[part_.places.empty() ? k : part_.places[k]]);
                const known_unit* const own = unit_of(label);
                label = {given.name,
                         has_unit(given) ? given.unit : (own != nullptr ? std::string{own->symbol} : label.unit)};
            }
            if (std::ranges::count(rows.variables, label.name, &variable_label::name) > 0)
                label.name += text(" of column ", chosen[k] + 1);
            if (chosen[k] < columns_.all.size() && is_mean_over_time(columns_.all[chosen[k]]))
                part_.means.push_back(label);
            rows.variables.push_back(label);
            rows.values.push_back(std::move(read_.values[k]));
        }
        if (part_.has_times) rows.times = std::move(read_.times);
        rows.origins.resize(read_.lines.size());
        std::ranges::transform(read_.lines, rows.origins.begin(),
                               [&](std::uint32_t line) { return row_origin{file_, line}; });
        rows.faults.assign(rows.size(), 0);
    }

    /// Of one variable, or else of the whole row.
    template <std::predicate<std::size_t> Test>
    void discard(std::optional<std::size_t> variable, std::string_view code, const std::string& reason,
                 const Test& test) {
        const row_fault fault = ledger_->reason(code, reason);
        for (std::size_t row = 0; row < part_.rows.size(); ++row) {
            if (test(row)) variable ? part_.rows.discard(*variable, row, fault) : part_.rows.discard(row, fault);
        }
    }

    void discard_marked(marked_rows::verdict kind, std::string_view code) {
        for (const marked_rows& each : read_.marks) {
            if (each.kind == kind && !each.rows.empty())
                discard(each.variable, code, each.reason,
                        [&](std::size_t row) { return std::ranges::binary_search(each.rows, row); });
        }
    }

    void mark_unusable_values() {
        const std::size_t variables = part_.rows.variables.size();
        // Before any value is discarded, since a code shows by its neighbours.
        std::vector<std::vector<double>> missing(variables);
        for (std::size_t k = 0; k < variables; ++k)
            missing[k] = missing_codes(part_.rows.variables[k], part_.rows.values[k]);
        discard_marked(marked_rows::verdict::elsewhere, codes::rows_excluded);
        discard_marked(marked_rows::verdict::unclear, codes::rows_unclear);
        if (const auto& condition = options_->where) {
            std::vector<double> cells(tested_.size());
            discard({}, codes::rows_excluded, text("\"", condition->text, "\" does not hold"), [&](std::size_t row) {
                for (std::size_t k = 0; k < cells.size(); ++k) cells[k] = read_.values[variables + k][row];
                return !condition->holds(cells);
            });
        }
        for (std::size_t k = 0; k < variables; ++k) discard_missing(k, missing[k]);
        if (!options_->keep_flagged) discard_marked(marked_rows::verdict::bad, codes::rows_flagged);
        if (part_.has_times)
            discard({}, codes::rows_missing, "the time is missing",
                    [&](std::size_t row) { return part_.rows.times[row] == no_time; });
    }

    void discard_missing(std::size_t variable, const std::vector<double>& missing) {
        const variable_label& label = part_.rows.variables[variable];
        const std::vector<double>& values = part_.rows.values[variable];
        discard(variable, codes::rows_missing, label.name + " is missing",
                [&](std::size_t row) { return !std::isfinite(values[row]); });
        for (const double code : missing) {
            discard(variable, codes::rows_missing, text(label.name, " is ", code, ", taken as a code for missing"),
                    [&](std::size_t row) { return values[row] == code; });
        }
        // A scatter table's lowest class may be called zero.
        if (must_be_positive(label, values))
            discard(variable, codes::rows_missing, label.name + " is not above zero",
                    [&](std::size_t row) { return values[row] < 0 || (values[row] == 0 && !weights_); });
    }

    void find_sites() {
        const site_columns named{columns_};
        const row_sites sites{values_of(named.station), values_of(named.latitude), values_of(named.longitude)};
        if (options_->at && !part_.point) {
            part_.point = keep_nearest_site(sites, *options_->at, part_.name, part_.rows, *ledger_);
            if (part_.point) add_diagnostic(part_, note(codes::grid_point, point_text(*part_.point, *options_->at)));
        }
        part_.sites =
            spells_in(sites, part_.rows, read_.words, named.station ? columns_.label(*named.station).name : "");
        if (read_.site) part_.sites.push_back({"", read_.site, {file_, 1}});
    }

    void make_table(const std::vector<std::size_t>& chosen, std::size_t weight_column) {
        const variable_label label = columns_.label(weight_column);
        sea_rows cells = part_.rows;
        cells.select(cells.whole_rows());
        std::vector<double> weights;
        for (const std::size_t row : part_.rows.whole_rows()) {
            const double weight = read_.values.back()[row];
            if (weight < 0)
                throw input_error{text(part_.name, ":", read_.lines[row], ": ", label.name, " is negative")};
            weights.push_back(std::isnan(weight) ? 0 : weight);
        }
        std::vector<std::vector<value_class>> classes(chosen.size());
        std::ranges::transform(chosen, classes.begin(), [&](std::size_t k) { return source_->classes(k); });
        table_builder builder{part_.name, cells.variables, std::move(classes), options_->years.has_value()};
        part_.table = builder.build(cells.points(), weights, label);
        add_diagnostics(part_, builder.diagnostics());
    }

    const column_source* source_;
    const record_options* options_;
    row_ledger* ledger_;
    std::uint32_t file_;
    column_list columns_;
    std::optional<std::size_t> weights_;
    std::optional<std::size_t> direction_;
    /// The columns of the condition.
    std::vector<std::size_t> tested_;
    column_request request_;
    source_rows read_;
    record_part part_;
};

}  // namespace buffered_contours::detail
