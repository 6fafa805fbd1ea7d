#pragma once

#include <buffered_contours/contours/contour_points.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/variable_label.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/io/record_options.hpp>
#include <buffered_contours/io/text_file.hpp>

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

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/io/impl/contour_file.ipp>
#endif
