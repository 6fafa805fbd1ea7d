#pragma once

#include <buffered_contours/io/record.hpp>

#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "read/table/fields.hpp"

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
