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

}  // namespace buffered_contours::detail
