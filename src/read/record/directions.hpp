#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "read/record/missing_values.hpp"
#include "read/record/sea_rows.hpp"

// A column of compass directions.
namespace buffered_contours::detail {

/// By the column's names. NDBC, ERA5 and Copernicus Marine define their own as "from".
inline direction_sense sense_of(const table_column& column) {
    std::vector<std::string> names = column.aliases;
    names.push_back(column.label.heading());
    for (const std::string& each : names) {
        // "Relative to true north" and "clockwise from north" say where zero is.
        std::vector<std::string> words = words_in(each);
        for (std::size_t k = 0; k < words.size(); ++k) {
            const auto is_north = [&](std::size_t at) {
                return at < words.size() && is_among(words[at], "north n true magnetic grid geographic");
            };
            if (is_north(k + 1) || (k + 1 < words.size() && words[k + 1] == "the" && is_north(k + 2)) ||
                (k > 0 && is_among(words[k - 1], "relative rel respect referenced 0")))
                words[k].clear();
        }
        const std::string all = replaced(listed(words), ",", "");
        const bool is_from = has_any(all, "from coming");
        const bool is_to =
            is_among("to", all) || has_any(all, "toward going") || (!is_from && has_any(all, "propagat travel"));
        if (is_from != is_to) return is_from ? direction_sense::from : direction_sense::to;
    }
    return is_among(bare_name(column.label), "mwd wdir wd vmdr") ? direction_sense::from : direction_sense::unknown;
}

/// Of a word such as "NNE".
inline std::optional<double> compass_point(std::string_view word) {
    constexpr auto points = std::to_array<std::string_view>(
        {"n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw"});
    const std::ptrdiff_t place = std::ranges::find(points, folded(word)) - points.begin();
    return place < std::ssize(points) ? std::optional{360.0 * static_cast<double>(place) / points.size()}
                                      : std::nullopt;
}

/// From 0 to 360, with NaN for a missing one. Degrees may run from 0 or from -180. Throws input_error at a value far
/// beyond those, in a row that is kept.
inline std::vector<double> degrees_in(std::span<const double> column, const source_rows& rows, const sea_rows& states,
                                      const variable_label& label, const std::string& file) {
    std::vector<double> values{column.begin(), column.end()};
    const auto refuse = [&](std::size_t row, const std::string& value, const char* requirement) {
        throw input_error{text(file, ":", rows.lines[row], ": the direction ", label.name, " is ", value,
                               ", but must be ", requirement)};
    };
    if (unit_of(label) != nullptr && !is_measured_in(label, "deg"))
        throw input_error{text(file, ": the column \"", label.heading(), "\" is not a direction, by its unit")};
    for (std::size_t row = 0; row < values.size(); ++row) {
        // A map finds NaN equal to any key.
        const auto word = std::isnan(values[row]) ? rows.words.end() : rows.words.find(values[row]);
        if (states.is_empty(row)) values[row] = not_a_number;
        if (word == rows.words.end() || states.is_empty(row)) continue;
        if (!compass_point(word->second))
            refuse(row, text("\"", word->second, "\""), "a number, or a point of the compass such as NNE");
        values[row] = compass_point(word->second).value_or(0);
    }
    const double unit = unit_of(label) != nullptr ? unit_of(label)->in_base : 1;
    // 99 and its like are real directions, and so is -99 where they have signs.
    const bool has_signs =
        std::ranges::none_of(values, [&](double each) { return unit * each > 180.01 && !may_be_missing_code(each); }) &&
        std::ranges::any_of(values, [](double each) { return each < 0 && !may_be_missing_code(each); });
    const double least = has_signs ? -180 : 0;
    double largest = 0;
    for (std::size_t row = 0; row < values.size(); ++row) {
        // A correction for the compass may be added without turning past north.
        constexpr double beyond = 30;
        const double degrees = unit * values[row];
        const bool is_in_range = degrees >= least - (unit == 1 ? 0 : 1) && degrees <= least + 360 + beyond;
        if (!is_in_range && !std::isnan(degrees) && !may_be_missing_code(values[row]))
            refuse(row, text(values[row]), "from 0 to 360 degrees, or from -180 to 180 throughout");
        values[row] = is_in_range ? degrees - 360 * std::floor(degrees / 360) : not_a_number;
        if (is_in_range) largest = std::max(largest, std::abs(degrees));
    }
    if (unit_of(label) == nullptr && largest > 0 && largest < 2 * std::numbers::pi + 0.01)
        throw input_error{text(file, ": no direction in \"", label.name, "\" is above ", digits{largest, 3},
                               ", so they may be radians; add (rad) or (deg) to its heading")};
    return values;
}

}  // namespace buffered_contours::detail
