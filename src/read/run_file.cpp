#include <buffered_contours/io/table_files.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "read/table/row_reader.hpp"
#include "read/table/variable_columns.hpp"

namespace buffered_contours {
namespace detail {

/// What a program writes for no result: nines or a huge number, far from all the true results.
void blank_codes(Eigen::VectorXd& maxima) {
    constexpr auto nines = std::to_array<double>({99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99'999, 999'999});
    constexpr double huge = 1e20;
    const Eigen::ArrayX<bool> is_code = maxima.array().unaryExpr(
        [&](double each) { return !(std::abs(each) < huge) || std::ranges::count(nines, std::abs(each)) > 0; });
    const double lowest = is_code.select(infinity, maxima).minCoeff();
    const double highest = is_code.select(-infinity, maxima).maxCoeff();
    const double least = lowest >= 0 ? 0 : 2 * lowest - highest;
    maxima =
        (is_code && (maxima.array() < least || maxima.array() > 2 * highest - lowest)).select(not_a_number, maxima);
}

}  // namespace detail

run_file read_runs(const decoded_text& file, const std::vector<variable_label>& variables, const std::string& column,
                   decimal_mark decimal) {
    using namespace detail;
    const std::vector<text_line> lines = lines_of(file);
    const table_layout table{lines, file.name};
    const column_list list = columns_of(table, time_columns{table, std::span{lines}.subspan(table.first_row())});
    std::vector<diagnostic> of_columns;
    std::vector<std::size_t> columns;
    try {
        const std::size_t result = column_choice{list, file.name}.as_asked({column}, false).front();
        column_list others = list;
        others.all[result].is_numeric = false;
        columns = variable_columns{others, file.name}.choose(variables, {}, of_columns);
        columns.push_back(result);
    } catch (const unsettled_input& error) {
        throw input_error{replaced(error.what(), "say which columns to use", "head the columns as the plan does")};
    }
    const raw_rows rows = row_reader{table, list, nullptr, {columns}, file.name}.read(lines, decimal);
    if (rows.lines.empty()) throw input_error{file.name + ": the file holds no runs"};
    run_file found{{Eigen::MatrixXd(variables.size(), rows.lines.size()),
                    Eigen::VectorXd::Map(rows.values.back().data(), std::ssize(rows.lines))}};
    add_diagnostics(found, of_columns);
    add_diagnostics(found, rows.skipped_lines(file.name));
    for (std::size_t row = 0; row < rows.lines.size(); ++row) {
        found.names.push_back(text("line ", rows.lines[row]));
        for (std::size_t k = 0; k < variables.size(); ++k) {
            if (std::isnan(rows.values[k][row]))
                throw input_error{
                    text(file.name, ":", rows.lines[row], ": the run has no value for ", variables[k].name)};
            found.states(to_index(k), to_index(row)) =
                conversion_factor(list.label(columns[k]), variables[k]).value_or(1) * rows.values[k][row];
        }
    }
    blank_codes(found.maxima);
    return found;
}

}  // namespace buffered_contours
