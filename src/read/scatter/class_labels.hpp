#pragma once

#include <buffered_contours/io/record.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "read/record/column_source.hpp"
#include "read/table/fields.hpp"

// From the labels of a scatter table's rows and columns to their classes.
namespace buffered_contours::detail {

/// A plain number has equal ends, and an open class has an infinite one.
struct class_label {
    double lower = 0;
    double upper = 0;

    [[nodiscard]] bool is_range() const { return lower < upper; }
    /// What orders the labels. An open class goes just beyond its edge.
    [[nodiscard]] double key() const {
        if (std::isinf(lower)) return std::nextafter(upper, lower);
        return std::isinf(upper) ? std::nextafter(lower, upper) : lower / 2 + upper / 2;
    }
};

/// The numbers in a label, and all its other characters.
inline std::pair<std::vector<double>, std::string> numbers_in(const std::string& words) {
    const bool is_bracketed = words.find_first_of("([]") == 0;
    const bool has_decimal_commas = !is_bracketed || words.find(';') != std::string::npos;
    const std::string_view digits = has_decimal_commas ? "0123456789.," : "0123456789.";
    std::vector<double> numbers;
    std::string rest;
    for (std::size_t at = 0; at < words.size();) {
        // The first dash after a number parts the two ends.
        const bool is_sign = words[at] == '-' && (numbers.empty() || rest.find_first_of("-,;o") != std::string::npos);
        const std::size_t end = std::min(words.find_first_not_of(digits, at + (is_sign ? 1 : 0)), words.size());
        const auto number = parse_number(std::string_view{words}.substr(at, end - at));
        if (number) numbers.push_back(*number);
        if (!number) rest += words[at];
        at = number ? end : at + 1;
    }
    return {numbers, rest};
}

/// "1.5", "1-2", "1 to 2 m", "(1.0, 2.0]", "<1", ">=12", "12+" or "1-2 | 35.4%".
inline std::optional<class_label> parse_class_label(std::string_view field) {
    // Beyond any measurement, and small enough that no sum or width overflows.
    constexpr double largest = 1e12;
    constexpr std::size_t longest = 64;
    field = trimmed(field.substr(0, field.find('|')));
    if (field.size() > longest) return std::nullopt;
    if (const auto plain = parse_number(field); plain && !field.starts_with('+'))
        return std::abs(*plain) < largest ? std::optional{class_label{*plain, *plain}} : std::nullopt;
    std::string words{field};
    for (const auto& [from, to] : {std::pair{"–", "-"}, {"—", "-"}, {"−", "-"}, {"≤", "<"}, {"≥", ">"}, {"..", "-"}})
        words = replaced(words, from, to);
    const auto [numbers, rest] = numbers_in(words);
    const std::string letters = replaced(folded(rest), "to", "");
    if (rest.find_first_of(":/") != std::string::npos ||
        !(letters.empty() || is_among(letters, "m s mm ss sec ft inf hs tp tz")) ||
        std::ranges::any_of(numbers, [&](double each) { return std::abs(each) >= largest; }))
        return std::nullopt;
    // Two cells that were split at their decimal commas, as in "1,25;7,5", are no range.
    const bool is_two_cells = rest.find_first_of("([") == std::string::npos &&
                              (rest.find_first_of(";\t") != std::string::npos || trimmed(rest).empty());
    if (numbers.size() == 2)
        return numbers[0] < numbers[1] && !is_two_cells ? std::optional{class_label{numbers[0], numbers[1]}}
                                                        : std::nullopt;
    if (numbers.size() != 1) return std::nullopt;
    if (rest.find_first_of(">+") != std::string::npos || (letters == "inf" && words.find("-inf") == std::string::npos))
        return class_label{numbers[0], infinity};
    if (rest.find('<') != std::string::npos || letters == "inf") return class_label{-infinity, numbers[0]};
    return is_among(letters, "m s sec ft") ? std::optional{class_label{numbers[0], numbers[0]}} : std::nullopt;
}

/// Whether all the gaps between rising values are whole multiples of the smallest.
inline bool are_on_a_grid(std::span<const double> values, double& step) {
    // Allows for labels that were rounded, such as 0.3, 0.8 and 1.3 for 0.25, 0.75 and 1.25.
    constexpr double slack = 0.05;
    step = infinity;
    for (std::size_t k = 1; k < values.size(); ++k) step = std::min(step, values[k] - values[k - 1]);
    for (std::size_t k = 1; k < values.size(); ++k) {
        if (std::abs(std::remainder(values[k] - values[k - 1], step)) > slack * step) return false;
    }
    return values.size() > 1;
}

/// Classes about these rising centres: one step wide on a grid, and otherwise as wide as the gap to the nearer
/// neighbour.
inline std::vector<value_class> classes_about(std::span<const double> centres) {
    double step = 0;
    const bool is_grid = are_on_a_grid(centres, step);
    std::vector<value_class> found;
    for (std::size_t k = 0; k < centres.size(); ++k) {
        const double below = k > 0 ? centres[k] - centres[k - 1] : infinity;
        const double above = k + 1 < centres.size() ? centres[k + 1] - centres[k] : infinity;
        const double width = centres.size() == 1 ? 0 : (is_grid ? step : std::min(below, above));
        found.push_back({centres[k] - width / 2, centres[k], centres[k] + width / 2});
    }
    return found;
}

/// One for each label, of two or more that rise. An open class reaches to its neighbour or, at an end, is as wide as
/// its neighbour. Plain numbers are centres.
inline std::vector<value_class> classes_of(std::span<const class_label> labels) {
    std::vector<double> plain;
    for (const class_label& each : labels) {
        if (!each.is_range()) plain.push_back(each.lower);
    }
    const std::vector<value_class> about = classes_about(plain);
    std::vector<value_class> found;
    for (std::size_t k = 0, next = 0; k < labels.size(); ++k)
        found.push_back(labels[k].is_range() ? value_class{labels[k].lower, 0, labels[k].upper} : about[next++]);
    for (std::size_t k = 1; k < found.size(); ++k) {
        if (std::isinf(found[k].lower)) found[k].lower = std::min(found[k - 1].upper, found[k].upper);
        if (std::isinf(found[k - 1].upper)) found[k - 1].upper = std::max(found[k].lower, found[k - 1].lower);
    }
    const auto width_of = [](const value_class& each) {
        return std::isinf(each.upper - each.lower) ? 1 : each.upper - each.lower;
    };
    if (std::isinf(found.front().lower)) {
        const double edge = found.front().upper;
        found.front().lower = std::max(edge - width_of(found[1]), edge > 0 ? 0 : -infinity);
    }
    if (std::isinf(found.back().upper)) found.back().upper = found.back().lower + width_of(found[found.size() - 2]);
    for (std::size_t k = 0; k < found.size(); ++k) {
        found[k].is_open = std::isinf(labels[k].upper);
        if (labels[k].is_range()) found[k].centre = (found[k].lower + found[k].upper) / 2;
    }
    return found;
}

}  // namespace buffered_contours::detail

// The cells of a scatter table, whose counts run to thousands.
namespace buffered_contours::detail {

/// A blank cell or a dash is zero. Nothing if it is no weight.
inline std::optional<double> parse_weight(std::string_view cell) {
    if (cell.ends_with('%')) cell = trimmed(cell.substr(0, cell.size() - 1));
    std::string digits{cell};
    // Spaces of any kind, and apostrophes, can only group thousands.
    for (const std::string_view each : {" ", "\xC2\xA0", "\xE2\x80\xAF", "'"}) {
        if (digits.size() > 3 + each.size() && digits.substr(0, digits.size() - 3).ends_with(each))
            digits = replaced(digits, each, "");
    }
    if (const auto number = parse_number(digits)) return *number >= 0 ? number : std::nullopt;
    return is_missing(cell) && !starts_with_cell_error(cell) ? std::optional{0.0} : std::nullopt;
}

/// Throws input_error at a cell that is no weight, and where 1,234 may be a count or a share.
inline std::vector<double> weights_of(std::span<const std::string_view> cells, std::span<const std::uint32_t> lines,
                                      decimal_mark mark, const std::string& file) {
    bool may_group = true;
    bool has_whole_numbers = false;
    std::string_view example;
    std::vector<double> found;
    for (const std::string_view each : cells) {
        const auto weight = parse_weight(each);
        if (!weight) {
            throw input_error{text(file, ":", lines[found.size()], ": a cell of the scatter table is \"",
                                   each.substr(0, 40), "\", but must be blank or a number that is not negative")};
        }
        found.push_back(*weight);
        const std::size_t at = *weight > 0 ? each.find_first_of(".,") : each.size();
        has_whole_numbers = has_whole_numbers || at == std::string_view::npos;
        if (at >= each.size()) continue;
        may_group = may_group && at + 4 == each.size() && *weight >= 1;
        example = each;
    }
    if (!may_group || !has_whole_numbers || example.empty()) return found;
    if (mark == decimal_mark::detect) {
        throw unsettled_input{
            text(file, ": \"", example, "\" may have decimals or thousands; say which the decimal mark is"),
            unsettled_input::option::decimal};
    }
    for (std::size_t k = 0; k < found.size(); ++k) {
        if (cells[k].find(mark == decimal_mark::point ? ',' : '.') != std::string_view::npos)
            found[k] = std::round(1000 * found[k]);
    }
    return found;
}

}  // namespace buffered_contours::detail
