#pragma once

#include <buffered_contours/io/detail/table_layout.hpp>

namespace buffered_contours::detail {

inline variable_label label_of(const table_layout& table, std::size_t column) {
    const bool is_named = column < table.labels().size() && !table.labels()[column].name.empty();
    return is_named ? table.labels()[column] : variable_label{text("column ", column + 1), ""};
}

inline std::string list_of_columns(const table_layout& table) {
    std::string list = table.labels().empty() ? "there is no header to match the rows, and the columns of numbers are "
                                              : "the columns of numbers are ";
    std::string_view comma;
    for (std::size_t k = 0; k < table.width(); ++k) {
        if (!table.is_numeric(k)) continue;
        list += text(comma, k + 1, table.labels().empty() ? "" : text(" \"", label_of(table, k).heading(), "\""));
        comma = ", ";
    }
    return list;
}

template <std::predicate<const variable_label&> Test>
std::vector<std::size_t> columns_where(const table_layout& table, const Test& test) {
    std::vector<std::size_t> found;
    for (std::size_t k = 0; k < table.labels().size(); ++k) {
        if (test(table.labels()[k])) found.push_back(k);
    }
    return found;
}

/// By position from one, or by name: as written if that matches, and otherwise whatever the case and punctuation.
inline std::size_t find_column(const table_layout& table, std::string_view wanted, const std::string& file) {
    wanted = trimmed(wanted);
    if (!wanted.empty() && wanted.size() < 9 && wanted.find_first_not_of("0123456789") == std::string_view::npos) {
        const auto position = static_cast<std::size_t>(parse_number(wanted).value_or(0));
        if (position >= 1 && position <= table.width()) return position - 1;
        throw input_error{text(file, ": there is no column ", position, "; ", list_of_columns(table))};
    }
    auto found = columns_where(
        table, [&](const variable_label& each) { return each.name == wanted || each.heading() == wanted; });
    if (found.empty() && !folded(wanted).empty()) {
        found = columns_where(table, [&](const variable_label& each) {
            return folded(each.name) == folded(wanted) || folded(each.heading()) == folded(wanted);
        });
    }
    if (found.size() == 1) return found.front();
    throw input_error{text(
        file, found.empty() ? ": no column is called \"" : ": choose by position, since several columns are called \"",
        wanted, "\"; ", list_of_columns(table))};
}

/// With none asked for: the only two columns of numbers, or the only wave height and the only period.
inline std::vector<std::size_t> choose_columns(const table_layout& table, const std::vector<std::string>& wanted,
                                               const std::string& file) {
    std::vector<std::size_t> chosen;
    for (const std::string& each : wanted) {
        const std::size_t column = find_column(table, each, file);
        if (std::ranges::count(chosen, column) > 0)
            throw input_error{text(file, ": column ", column + 1, " is chosen twice")};
        chosen.push_back(column);
    }
    if (!wanted.empty()) return chosen;
    const auto heights = columns_where(table, is_wave_height);
    const auto periods = columns_where(table, is_wave_period);
    if (heights.size() == 1 && periods.size() == 1 && heights != periods) return {heights[0], periods[0]};
    for (std::size_t k = 0; k < table.width(); ++k) {
        if (table.is_numeric(k)) chosen.push_back(k);
    }
    if (chosen.size() == 2) return chosen;
    throw input_error{text(file, ": say which columns to use; ", list_of_columns(table))};
}

}  // namespace buffered_contours::detail
