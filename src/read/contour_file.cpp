#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/io/table_files.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <iterator>
#include <limits>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "read/table/column_choice.hpp"
#include "read/table/row_reader.hpp"

namespace buffered_contours::detail {

/// Matches the columns of a contour's table to a model's variables.
class contour_columns {
public:
    contour_columns(column_list columns, std::string file) : columns_{std::move(columns)}, file_{std::move(file)} {}

    /// `asked` may be empty.
    [[nodiscard]] std::vector<std::size_t> choose(const std::vector<variable_label>& variables,
                                                  const std::vector<std::string>& asked,
                                                  std::vector<diagnostic>& diagnostics) const {
        if (!asked.empty() && asked.size() != variables.size())
            throw input_error{text(file_, ": ", asked.size(), " columns are chosen, but the model has ",
                                   variables.size(), " variables")};
        column_choice choice{columns_, file_};
        std::vector<std::size_t> chosen = asked.empty() ? by_names(variables) : choice.as_asked(asked, false);
        std::ranges::copy(choice.diagnostics(), std::back_inserter(diagnostics));
        if (std::ranges::count(chosen, unmatched) > 0)
            diagnostics.push_back(warning(codes::columns_assumed, fill_in_order(variables, chosen)));
        for (std::size_t k = 0; k < chosen.size(); ++k)
            check_meaning(columns_.label(chosen[k]), variables[k], diagnostics);
        return chosen;
    }

private:
    static constexpr std::size_t unmatched = std::numeric_limits<std::size_t>::max();

    [[nodiscard]] std::vector<std::size_t> by_names(const std::vector<variable_label>& variables) const {
        using likeness = bool (*)(const variable_label&, const variable_label&);
        const std::array<likeness, 5> ever_looser{
            [](const auto& a, const auto& b) { return a.name == b.name || a.heading() == b.heading(); },
            [](const auto& a, const auto& b) { return folded(a.name) == folded(b.name); },
            [](const auto& a, const auto& b) { return folded(a.name) == folded(b.heading()); }, are_synonyms,
            [](const auto& a, const auto& b) { return is_wave_period(a) && is_wave_period(b); }};
        std::vector<std::size_t> chosen(variables.size(), unmatched);
        for (const likeness are_alike : ever_looser) {
            for (std::size_t k = 0; k < variables.size(); ++k) {
                if (chosen[k] != unmatched) continue;
                auto found = columns_.where([&](const table_column& each) {
                    return !each.label.name.empty() && are_alike(each.label, variables[k]);
                });
                std::erase_if(found, [&](std::size_t each) { return !is_free(each, chosen); });
                if (found.size() > 1) refuse(text("several columns could be ", variables[k].name));
                if (found.size() == 1) chosen[k] = found[0];
            }
        }
        return chosen;
    }

    /// A column with no heading beside others that have one is the row number that pandas and R write.
    [[nodiscard]] bool is_free(std::size_t column, const std::vector<std::size_t>& chosen) const {
        const std::string name = columns_.has_header ? columns_.all[column].label.name : "?";
        return columns_.all[column].is_numeric && std::ranges::count(chosen, column) == 0 && !name.empty() &&
               folded(name) != "piece" && folded(name) != "exceedanceprobability";
    }

    /// Says what it assumed.
    [[nodiscard]] std::string fill_in_order(const std::vector<variable_label>& variables,
                                            std::vector<std::size_t>& chosen) const {
        std::vector<std::size_t> left;
        for (std::size_t column = columns_.all.size(); column-- > 0;) {
            if (is_free(column, chosen)) left.push_back(column);
        }
        if (std::ssize(left) != std::ranges::count(chosen, unmatched))
            refuse("no column is called " +
                   variables[to_size(std::ranges::find(chosen, unmatched) - chosen.begin())].name);
        std::vector<std::string> taken;
        for (std::size_t k = 0; k < chosen.size(); ++k) {
            if (chosen[k] != unmatched) continue;
            chosen[k] = left.back();
            left.pop_back();
            taken.push_back(text("column ", chosen[k] + 1, " as ", variables[k].name));
        }
        return text(file_, ": no heading says which variable is which, so it took ", joined(taken));
    }

    void check_meaning(const variable_label& own, const variable_label& wanted,
                       std::vector<diagnostic>& diagnostics) const {
        const std::string clash =
            text(file_, ": the column \"", own.heading(), "\" is taken for the model's \"", wanted.heading(), "\"");
        const auto factor = conversion_factor(own, wanted);
        const bool units_differ = !factor;
        if (units_differ && unit_of(own) != nullptr && unit_of(wanted) != nullptr)
            throw input_error{clash + ", but has a unit of another kind"};
        if (factor.value_or(1) != 1) diagnostics.push_back(note(codes::units_converted, clash + ", and is converted"));
        const auto is_definite = [](const variable_label& each) { return quantity_of(each) < quantity::other_period; };
        if (units_differ || (is_definite(own) && is_definite(wanted) && quantity_of(own) != quantity_of(wanted)))
            diagnostics.push_back(warning(codes::column_in_doubt, clash + ", but may be another quantity"));
    }

    [[noreturn]] void refuse(const std::string& why) const {
        throw unsettled_input{text(file_, ": ", why, ", and ", columns_.description(), "; say which columns to use"),
                              unsettled_input::option::columns};
    }

    column_list columns_;
    std::string file_;
};

}  // namespace buffered_contours::detail

namespace buffered_contours {
namespace detail {

/// What the columns beside a point say of it. Each is empty if there is no such column.
struct contour_row {
    std::string kind{};
    std::string probability{};
    std::string piece{};

    [[nodiscard]] bool is_chosen(const contour_file_options& options) const {
        const auto own = parse_number(probability);
        return (kind.empty() || options.kind.empty() || folded(kind) == folded(options.kind)) &&
               (!own || !options.exceedance_probability || std::abs(*own / *options.exceedance_probability - 1) < 5e-4);
    }

    [[nodiscard]] std::string title() const {
        const auto own = parse_number(probability);
        return text(kind.empty() ? "one" : kind.substr(0, 40), own ? text(" at ", digits{*own, 6}) : "");
    }
};

std::vector<contour_row> contour_rows(const table_layout& table, const column_list& list,
                                      std::span<const text_line> lines, const raw_rows& rows,
                                      const std::vector<std::size_t>& taken) {
    const auto column_called = [&](std::string_view wanted) {
        const auto found = list.where([&](const table_column& each) { return folded(each.label.name) == wanted; });
        return found.empty() || std::ranges::count(taken, found[0]) > 0 ? std::string::npos : found[0];
    };
    const std::array columns{column_called("kind"), column_called("exceedanceprobability"), column_called("piece")};
    std::vector<contour_row> found;
    for (const std::size_t number : rows.lines) {
        const auto fields = table.fields(std::ranges::lower_bound(lines, number, {}, &text_line::number)->text);
        const auto field = [&](std::size_t k) { return std::string{k < fields.size() ? fields[k] : ""}; };
        found.push_back({field(columns[0]), field(columns[1]), field(columns[2])});
    }
    return found;
}

void check_one_contour(const std::vector<contour_row>& rows, const contour_file_options& options,
                       const std::string& name) {
    std::vector<std::string> all;
    std::size_t chosen = 0;
    for (auto each = rows.begin(); each != rows.end() && all.size() < 200; ++each) {
        if (std::ranges::count(all, each->title()) > 0) continue;
        all.push_back(each->title());
        chosen += each->is_chosen(options) ? 1 : 0;
    }
    if (all.empty()) throw input_error{name + ": the file holds no points"};
    if (chosen == 1) return;
    throw unsettled_input{text(name, ": the file holds the contours ", joined(all), "; choose one of them"),
                          unsettled_input::option::contour};
}

}  // namespace detail

contour_file read_contour(const decoded_text& file, const std::vector<variable_label>& variables,
                          const contour_file_options& options) {
    const std::vector<detail::text_line> lines = detail::lines_of(file);
    const detail::table_layout table{lines, file.name};
    const detail::column_list list =
        columns_of(table, detail::time_columns{table, std::span{lines}.subspan(table.first_row())});
    contour_file found;
    std::vector<diagnostic> of_columns;
    const std::vector<std::size_t> columns =
        detail::contour_columns{list, file.name}.choose(variables, options.columns, of_columns);
    detail::add_diagnostics(found, of_columns);
    const detail::raw_rows rows =
        detail::row_reader{table, list, nullptr, {columns}, file.name}.read(lines, options.decimal);
    detail::add_diagnostics(found, rows.skipped_lines(file.name));
    const std::vector<detail::contour_row> about = detail::contour_rows(table, list, lines, rows, columns);
    detail::check_one_contour(about, options, file.name);
    if ((!options.kind.empty() && about[0].kind.empty()) ||
        (options.exceedance_probability && about[0].probability.empty()))
        add_diagnostic(
            found,
            detail::warning(
                codes::contour_assumed,
                file.name + ": the file does not say which contour it holds, so it was taken for the one asked for"));
    std::vector<double> factors(columns.size());
    for (std::size_t k = 0; k < columns.size(); ++k)
        factors[k] = detail::conversion_factor(list.label(columns[k]), variables[k]).value_or(1);
    std::map<std::string, std::size_t> pieces;
    for (std::size_t row = 0; row < about.size(); ++row) {
        if (!about[row].is_chosen(options)) continue;
        Eigen::VectorXd point(std::ssize(columns));
        for (std::size_t k = 0; k < columns.size(); ++k) {
            point[detail::to_index(k)] = factors[k] * rows.values[k][row];
            if (std::isnan(rows.values[k][row]))
                throw input_error{
                    detail::text(file.name, ":", rows.lines[row], ": the point has no value for ", variables[k].name)};
        }
        const std::size_t piece = pieces.try_emplace(about[row].piece, pieces.size()).first->second;
        found.points.pieces.resize(pieces.size());
        found.points.pieces[piece].push_back(std::move(point));
    }
    return found;
}

contour_file read_contour(const std::filesystem::path& path, const std::vector<variable_label>& variables,
                          const contour_file_options& options) {
    return read_contour(read_text(path), variables, options);
}

}  // namespace buffered_contours
