#pragma once

#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/variable_label.hpp>
#include <buffered_contours/io/record.hpp>
#include <buffered_contours/io/text_file.hpp>
#include <buffered_contours/response/linear_response.hpp>
#include <buffered_contours/simulator/runs.hpp>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace buffered_contours {

struct contour_file_options {
    /// One for each variable, by heading or by position from one. With none, columns go by the variables' names, then
    /// by their usual names, and what is left goes by its order.
    std::vector<std::string> columns{};
    decimal_mark decimal = decimal_mark::detect;
    /// They choose one contour from a file of several, as `write_csv` makes. The probability is matched to four digits.
    std::string kind{};
    std::optional<double> exceedance_probability{};
};

struct contour_file {
    /// In the order of the variables that were asked for.
    contour_points<Eigen::Dynamic> points{};
    /// Whatever was left out or assumed.
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
};

/// Reads a table of boundary points, in any of the layouts that a record may have. Throws input_error, with the line,
/// at a point that lacks a value, and if the columns or the contour that are meant cannot be told.
contour_file read_contour(const decoded_text& file, const std::vector<variable_label>& variables,
                          const contour_file_options& options = {});

contour_file read_contour(const std::filesystem::path& path, const std::vector<variable_label>& variables,
                          const contour_file_options& options = {});

struct run_file : simulator_runs {
    /// Whatever was left out or assumed.
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
};

/// Reads a simulator's runs from a table in any of the layouts that a record may have. The variables go by their names,
/// and the result is in `column`, by heading or by position from one. A result that is empty, or is a code such as
/// -999, is NaN. Throws input_error, with the line, at a run that lacks a variable.
run_file read_runs(const decoded_text& file, const std::vector<variable_label>& variables, const std::string& column,
                   decimal_mark decimal = decimal_mark::detect);

/// Reads a table with a column of frequencies in rad/s or Hz, or of periods in seconds, as its heading or unit
/// tells. The amplitude is in `column`, by heading or by position from one, or else in the first that can be one. The
/// rows may rise or fall. Throws input_error, with the line, at an axis of unknown unit, an amplitude per wave slope, a
/// repeated frequency, or a number that is missing or negative.
transfer_function read_rao(const decoded_text& file, decimal_mark decimal = decimal_mark::detect,
                           const std::string& column = "");

transfer_function read_rao(const std::filesystem::path& path, decimal_mark decimal = decimal_mark::detect,
                           const std::string& column = "");

}  // namespace buffered_contours
