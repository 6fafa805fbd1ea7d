#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace buffered_contours {

enum class decimal_mark : std::uint8_t { detect, point, comma };

/// Of a date such as 01/02/03. A month's name or a leading year of four digits speaks for itself.
enum class date_order : std::uint8_t { detect, day_first, month_first, year_first };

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
};

}  // namespace buffered_contours
