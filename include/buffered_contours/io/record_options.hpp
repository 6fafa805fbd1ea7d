#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace buffered_contours {

enum class decimal_mark : std::uint8_t { detect, point, comma };

/// Of a date such as 01/02/03. A month's name or a leading year of four digits speaks for itself.
enum class date_order : std::uint8_t { detect, day_first, month_first, year_first };

/// Degrees north and east. A longitude may be from -180 to 360.
struct position {
    double latitude = 0;
    double longitude = 0;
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
    /// Leaves isolated spikes out, which are otherwise kept with a warning.
    bool drop_spikes = false;
    std::optional<row_condition> where{};
    /// Keeps values that a NetCDF file itself defines as bad.
    bool keep_flagged = false;
    /// A grid is read at its nearest sea point.
    std::optional<position> at{};
    /// The column that says how many states each row stands for. A scatter table's is usually found without this.
    std::string weights{};
    /// The time behind a scatter table.
    std::optional<double> years{};
    /// A column of compass directions to read beside the variables, for sectors. A row is kept without one.
    std::string direction_column{};
    /// With no `columns` and no wave height and period: all the columns of numbers are taken, be they one or many.
    bool takes_any_columns = false;
};

}  // namespace buffered_contours
