#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/io/dropped_rows.hpp>
#include <buffered_contours/io/record_options.hpp>
#include <buffered_contours/io/text_file.hpp>

#include <chrono>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace buffered_contours {

struct record_file {
    std::string name{};
    /// How its table was understood, for a person.
    std::string layout{};
    std::size_t rows_read = 0;
    /// Set if a position was asked for, and the file has its own.
    std::optional<grid_point> point{};
};

/// The rows in which every chosen value is present, and an account of the others. `state_hours` is the usual step
/// between the rows that are used.
struct record : time_series {
    std::vector<record_file> files{};
    /// The used and the dropped rows together. A scatter table's rows are its cells.
    std::size_t rows_read = 0;
    std::vector<dropped_rows> dropped{};
    /// Whatever was left out or is in doubt, and why.
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};

    /// The number of states, unless those stand for a scatter table.
    [[nodiscard]] std::size_t rows_used() const;
};

namespace detail {

std::string dropped_text(const dropped_rows& rows);

class column_source;
using source_opener = std::function<std::shared_ptr<const column_source>(const record_options&)>;

}  // namespace detail

/// One file of a record, in any format. formats/netcdf.hpp makes those that are not text.
class record_source {
public:
    explicit record_source(decoded_text file);
    record_source(std::string name, detail::source_opener open) : name_{std::move(name)}, open_{std::move(open)} {}

    [[nodiscard]] const std::string& name() const { return name_; }

private:
    friend record read_record(std::span<const record_source> files, const record_options& options);

    std::string name_;
    detail::source_opener open_;
};

/// A date with the year first or the month by name, and perhaps a time of day, in any spelling that a record may have.
std::optional<std::chrono::sys_seconds> parse_time(std::string_view words);

/// Reads files as one record, in order of time, with each time once and in one unit, whatever the files' order and
/// overlap. A text is a table of states, a scatter table or NDBC's spectra, as its content shows. Throws input_error,
/// with the line, at whatever cannot be read in exactly one way. O(bytes) if the rows are in order.
record read_record(std::span<const record_source> files, const record_options& options);

inline record read_record(std::span<const record_source> files) { return read_record(files, record_options{}); }

record read_record(std::span<const decoded_text> files, const record_options& options = {});

record read_record(const decoded_text& file, const record_options& options = {});

record read_record(const std::filesystem::path& path, const record_options& options = {});

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/io/impl/record.ipp>
#endif
