#pragma once

#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/io/detail/missing_values.hpp>
#include <buffered_contours/io/detail/row_reader.hpp>

#include <filesystem>

namespace buffered_contours {

struct record_options {
    /// By heading, in any letter case, or by position from one. With none: the only wave height and period, by their
    /// usual names, or else the only two columns of numbers.
    std::vector<std::string> columns{};
    decimal_mark decimal = decimal_mark::detect;
};

/// Measured or simulated sea states.
struct record {
    std::vector<variable_label> variables{};
    /// The rows in which every chosen value is present, one to a column, in the file's order.
    point_set<Eigen::Dynamic> points{};
    std::size_t rows_read = 0;
    /// Whatever was left out, and why.
    std::vector<std::string> warnings{};
};

namespace detail {

/// Turns codes for missing values into NaN, with a warning for each reason that a value is missing.
inline void mark_missing(std::vector<double>& column, const variable_label& label, const std::string& file,
                         std::vector<std::string>& warnings) {
    const auto drop = [&](const auto& test, const std::string& reason) {
        const auto count = std::ranges::count_if(column, test);
        if (count > 0)
            warnings.push_back(
                text(file, ": left out ", count, count == 1 ? " row" : " rows", " where ", label.name, " is ", reason));
        std::ranges::replace_if(column, test, std::numeric_limits<double>::quiet_NaN());
    };
    drop([](double value) { return std::isnan(value); }, "missing");
    for (const double code : missing_codes(column))
        drop([&](double value) { return value == code; }, text(code, ", taken as a code for missing"));
    if (must_be_positive(label, column)) drop([](double value) { return value <= 0; }, "not above zero");
}

}  // namespace detail

/// Reads a delimited table: commas, semicolons, tabs, bars or spaces; either decimal mark; with or without a preamble,
/// a header and a row of units. Throws input_error, with the line, at whatever cannot be read in exactly one way.
inline record read_record(const decoded_text& file, const record_options& options = {}) {
    const std::vector<detail::text_line> lines = detail::lines_of(file.text);
    const detail::table_layout table{lines, file.name};
    const std::vector<std::size_t> columns = detail::choose_columns(table, options.columns, file.name);
    detail::row_reader reader{table, columns, file.name};
    reader.read(lines, options.decimal);
    std::vector<std::vector<double>>& values = reader.values();

    record result{.rows_read = values.front().size()};
    for (const auto& entry : reader.skipped()) result.warnings.push_back(file.name + ": left out " + entry.first);
    for (std::size_t k = 0; k < columns.size(); ++k) {
        const variable_label label = detail::label_of(table, columns[k]);
        result.variables.push_back(label);
        detail::mark_missing(values[k], label, file.name, result.warnings);
        if (file.guessed_encoding &&
            std::ranges::any_of(label.heading(), [](char each) { return static_cast<unsigned char>(each) >= 0x80; })) {
            result.warnings.push_back(detail::text(file.name, ": the file is not Unicode, so \"", label.heading(),
                                                   "\" was read as Windows-1252"));
        }
    }
    result.points.resize(detail::to_index(columns.size()), detail::to_index(result.rows_read));
    Eigen::Index used = 0;
    for (std::size_t row = 0; row < result.rows_read; ++row) {
        for (std::size_t k = 0; k < columns.size(); ++k) result.points(detail::to_index(k), used) = values[k][row];
        if (!result.points.col(used).hasNaN()) ++used;
    }
    if (used == 0)
        throw input_error{
            detail::text(file.name, ": none of the ", result.rows_read, " rows has a value in every chosen column")};
    result.points.conservativeResize(Eigen::NoChange, used);
    return result;
}

inline record read_record(const std::filesystem::path& path, const record_options& options = {}) {
    return read_record(read_text(path), options);
}

}  // namespace buffered_contours
