#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/io/text_file.hpp>

#include <chrono>
#include <cstddef>
#include <cstdint>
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

enum class decimal_mark : std::uint8_t { detect, point, comma };

/// Of a date such as 01/02/03. A month's name or a leading year of four digits speaks for itself.
enum class date_order : std::uint8_t { detect, day_first, month_first, year_first };

/// Degrees north and east. A longitude may be from -180 to 360.
struct position {
    double latitude = 0;
    double longitude = 0;

    friend bool operator==(const position&, const position&) = default;
};

/// The point of a file that was read, and how far it is from the one asked for.
struct grid_point {
    buffered_contours::position position{};
    double distance_km = 0;
};

/// The number that stands for a word in a row_condition. It is far above any measurement.
constexpr double word_code(std::string_view word) {
    // FNV-1a, cut to the 52 bits that a double holds.
    std::uint64_t hash = 0xcbf29ce484222325;
    for (const char each : word) hash = (hash ^ static_cast<unsigned char>(each)) * 0x100000001b3;
    return static_cast<double>((hash >> 12U) | (std::uint64_t{1} << 52U));
}

/// Which rows to keep. `condition_from` in formats/formula.hpp makes one from a formula.
struct row_condition {
    /// For messages.
    std::string text{};
    /// By heading. They need not be among the record's variables.
    std::vector<std::string> columns{};
    /// Of those columns' values, as the file has them. An empty cell is NaN, and a word is its word_code.
    std::function<bool(std::span<const double>)> holds{};
};

struct record_options {
    /// By heading, in any letter case, or by position from one. With none: the first wave height and the first period,
    /// by their usual names, or else the only two columns of numbers beside the time.
    std::vector<std::string> columns{};
    decimal_mark decimal = decimal_mark::detect;
    date_order dates = date_order::detect;
    /// Keeps every row in the order given, and leaves the duration of a state unknown.
    bool ignore_times = false;
    /// Leaves out the doubtful spikes too. Impossible ones go without this.
    bool drop_spikes = false;
    std::optional<row_condition> where{};
    /// Keeps values that a NetCDF file itself defines as bad.
    bool keep_flagged = false;
    /// A grid is read at its nearest sea point, and a table with positions at its nearest site.
    std::optional<position> at{};
    /// The column that says how many states each row stands for. A scatter table's is usually found without this.
    std::string weights{};
    /// The time behind a scatter table.
    std::optional<double> years{};
    /// A column of compass directions to read beside the variables, for sectors. A row is kept without one.
    std::string direction_column{};
    /// With no `columns` and no wave height and period: all the columns of numbers are taken, be they one or many.
    bool takes_any_columns = false;
    /// Keeps every spike.
    bool keep_spikes = false;
    /// Headings for the chosen columns, such as "Hs (m)", in place of the file's.
    std::vector<std::string> names{};
};

/// Rows that were read and not used, for one reason. Each counts under the first reason that applies.
struct dropped_rows {
    /// It follows "rows where".
    std::string reason{};
    std::size_t count = 0;
    /// The first of them, as "file:line".
    std::string first{};
    /// That of the diagnostic which reports them.
    std::string code{};
};

struct record_file {
    std::string name{};
    /// How its table was understood, for a person.
    std::string layout{};
    std::size_t rows_read = 0;
    /// Set if a position was asked for, and the file has its own.
    std::optional<grid_point> point{};
};

/// Sea states of one duration, `state_hours`, and an account of the rows that were not used.
struct record : time_series {
    std::vector<record_file> files{};
    /// The used and the dropped rows together. A scatter table's rows are its cells.
    std::size_t rows_read = 0;
    std::vector<dropped_rows> dropped{};
    /// Whatever was left out or is in doubt, and why.
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};

    /// There are more states than this if a row covers several, or stands for a scatter table's cell.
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
