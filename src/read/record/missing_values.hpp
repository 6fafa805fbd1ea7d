#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/detail/units.hpp>
#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/core/variable_label.hpp>
#include <buffered_contours/io/text_file.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <map>
#include <numbers>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "read/record/column_source.hpp"

// Numbers that stand for "no value". A missing value is NaN here.
namespace buffered_contours::detail {

inline bool may_be_missing_code(double value) {
    // No code lies between these two, so most values need no search.
    constexpr double highest_negative_code = -9;
    constexpr double lowest_positive_code = 99;
    // No measurement is this large, and fill values such as 1e20 are.
    constexpr double least_fill_value = 1e19;
    if (value > highest_negative_code && value < lowest_positive_code) return false;
    constexpr auto codes = std::to_array({99.0, 99.9, 99.99, 99.999, 999.0, 999.9, 999.99, 999.999, 9999.0, 9999.9,
                                          9999.99, 99999.0, 999999.0, 32767.0, 32768.0, 65535.0});
    return std::abs(value) >= least_fill_value || std::ranges::count(codes, std::abs(value)) > 0 || value == -9 ||
           value == -9.9 || value == -9.99 || value == -9.999;
}

/// Whether the value occurs far more often than any of the values next to it. A lower factor takes a favoured rounding
/// for a code, and a higher one misses a code that is seldom used.
inline bool is_overrepresented(std::span<const double> column, double value) {
    constexpr std::ptrdiff_t factor = 6;
    constexpr std::size_t neighbours = 6;
    const std::ptrdiff_t own = std::ranges::count(column, value);
    if (own <= factor) return false;
    // By distance, and then by value.
    std::map<std::pair<double, double>, std::ptrdiff_t> nearest;
    for (const double each : column) {
        const double distance = std::abs(each - value);
        if (!(distance > 0) || (nearest.size() == neighbours && distance > nearest.rbegin()->first.first)) continue;
        ++nearest[{distance, each}];
        if (nearest.size() > neighbours) nearest.erase(std::prev(nearest.end()));
    }
    // The few classes of a coarse variable differ that much by nature.
    return nearest.size() == neighbours &&
           std::ranges::all_of(nearest, [&](const auto& each) { return own > factor * each.second; });
}

/// Whether every other value next to this one in the column is under half of it, as none would be beside a storm's
/// peak.
inline bool is_always_a_jump(std::span<const double> column, double value) {
    for (std::size_t k = 1; k < column.size(); ++k) {
        if ((column[k] == value) != (column[k - 1] == value) && 2 * std::min(column[k], column[k - 1]) >= value)
            return false;
    }
    return true;
}

/// The codes in a column: 99 is missing as a height, and real as a direction. A code stands well clear of the other
/// values, or occurs far too often, or is above them all and is never led up to.
inline std::vector<double> missing_codes(const variable_label& label, std::span<const double> column) {
    // More than the listed codes with both signs. It bounds the cost where many values are huge.
    constexpr std::size_t most_suspects = 64;
    // A code stands clear of the other values by this fraction of their range. Less would drop real extremes.
    constexpr double clearance = 0.5;
    const bool is_height = is_wave_height(label);
    // These may well be measurements, so standing clear is not enough.
    const auto is_close = [&](double value) { return is_height && (value == 9.9 || value == 9.99 || value == 9.999); };
    double lowest = infinity;
    double highest = -infinity;
    std::vector<double> suspects;
    for (const double value : column) {
        if (may_be_missing_code(value) || is_close(value)) {
            if (suspects.size() < most_suspects && std::ranges::count(suspects, value) == 0) suspects.push_back(value);
        } else if (!std::isnan(value)) {
            lowest = std::min(lowest, value);
            highest = std::max(highest, value);
        }
    }
    const double margin = (highest - lowest) * clearance;
    std::erase_if(suspects, [&](double code) {
        const bool is_near =
            lowest <= highest && code <= highest + margin && code >= lowest - margin && (code > 0 || lowest < 0);
        if (!is_near && !is_close(code)) return false;
        // One alone is left to the check for spikes.
        const bool is_apart = code > highest && std::ranges::count(column, code) > 1 && is_always_a_jump(column, code);
        // 9.9 is on the grid of a buoy that once wrote tenths, and so may be frequent.
        return !is_apart && !((code != 9.9 || code > highest) && is_overrepresented(column, code));
    });
    return suspects;
}

/// Whether values at or below zero mean that there was no measurement. Many different negative ones show that the
/// column is something else, whatever its name.
inline bool must_be_positive(const variable_label& label, std::span<const double> column) {
    if (!is_wave_height(label) && !is_wave_period(label)) return false;
    // More than the codes that one file would use.
    constexpr std::size_t many_negatives = 16;
    std::vector<double> negatives;
    for (const double value : column) {
        if (value < 0 && negatives.size() < many_negatives && std::ranges::count(negatives, value) == 0)
            negatives.push_back(value);
    }
    return negatives.size() < many_negatives;
}

/// By the column's names. NDBC, ERA5 and Copernicus Marine define their own as "from".
inline direction_sense sense_of(const table_column& column) {
    std::vector<std::string> names = column.aliases;
    names.push_back(column.label.heading());
    for (const std::string& each : names) {
        std::string words;
        for (const char letter : each) words += folded({&letter, 1}).empty() ? ' ' : lower_case(letter);
        const bool is_from = has_any(words, "from coming");
        const bool is_to = is_among("to", words) || has_any(words, "toward going");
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

/// From 0 to 360, with NaN for a missing one. Degrees may run from 0 or from -180. Throws input_error at any other
/// value in a row that is kept.
inline std::vector<double> degrees_in(std::vector<double> values, const source_rows& rows,
                                      std::span<const char> is_dropped, const variable_label& label,
                                      const std::string& file) {
    const auto refuse = [&](std::size_t row, const std::string& value, const char* requirement) {
        throw input_error{text(file, ":", rows.lines[row], ": the direction ", label.name, " is ", value,
                               ", but must be ", requirement)};
    };
    if (unit_of(label) != nullptr && !is_measured_in(label, "deg"))
        throw input_error{text(file, ": the column \"", label.heading(), "\" is not a direction, by its unit")};
    for (std::size_t row = 0; row < values.size(); ++row) {
        // A map finds NaN equal to any key.
        const auto word = std::isnan(values[row]) ? rows.words.end() : rows.words.find(values[row]);
        if (is_dropped[row] != 0) values[row] = not_a_number;
        if (word == rows.words.end() || is_dropped[row] != 0) continue;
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
        // For a value in radians that was rounded.
        constexpr double rounding = 0.3;
        const double degrees = unit * values[row];
        const bool is_in_range =
            degrees >= least - (unit == 1 ? 0 : rounding) && degrees <= least + 360 + (unit == 1 ? 0 : rounding);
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
