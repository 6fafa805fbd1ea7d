#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/io/table_files.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "read/table/row_reader.hpp"
#include "read/table/variable_columns.hpp"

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
        detail::variable_columns{list, file.name}.choose(variables, options.columns, of_columns);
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
