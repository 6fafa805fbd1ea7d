#pragma once

#include <buffered_contours/core/detail/variable_names.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "read/scatter/matrix_layout.hpp"

// Tells a scatter table from a record by its content, and names its variables.
namespace buffered_contours::detail {

/// The parts of "Hs (m) \ Tp (s)", "HS/TP" or "Hs vs Tp". A slash in brackets belongs to a unit.
inline std::vector<variable_label> names_in_corner(std::string corner) {
    corner = replaced(replaced(corner, " vs. ", "\\"), " vs ", "\\");
    const std::string_view marks = corner.find('\\') == std::string::npos ? "/;," : "\\";
    std::vector<variable_label> names;
    std::string part;
    int depth = 0;
    for (const char each : corner + marks[0]) {
        depth += each == '(' || each == '[' ? 1 : (each == ')' || each == ']' ? -1 : 0);
        if (depth > 0 || marks.find(each) == std::string_view::npos) {
            part += each;
            continue;
        }
        if (!folded(part).empty()) names.push_back(label_from(trimmed(part)));
        part.clear();
    }
    return names;
}

/// Whether the side's variable is the wave height, beside a period or a wind speed. In metres it has the smaller mean.
/// In other units it varies more for its size.
inline bool has_height_down_side(const labelled_cells& cells, const variable_label& height) {
    std::array<std::array<double, 3>, 2> sums{};
    for (std::size_t k = 0; k < cells.weights.size(); ++k) {
        const double weight = parse_weight(cells.weights[k]).value_or(0);
        for (std::size_t axis = 0; axis < 2; ++axis) {
            const double x = cells.labels[axis][k].key();
            sums[axis] = {sums[axis][0] + weight, sums[axis][1] + weight * x, sums[axis][2] + weight * x * x};
        }
    }
    if (conversion_factor(height, {"", "m"}) == 1) return sums[0][1] <= sums[1][1];
    return sums[0][2] * sums[1][1] * sums[1][1] >= sums[1][2] * sums[0][1] * sums[0][1];
}

/// From the corner, the cells of the titles, and failing those the columns asked for.
inline std::vector<variable_label> matrix_names(const std::string& corner, std::span<const text_line> titles,
                                                char separator, const std::vector<std::string>& asked) {
    std::vector<variable_label> names = names_in_corner(corner);
    const auto is_unknown = [](const variable_label& each) { return quantity_of(each) == quantity::other; };
    std::vector<std::string_view> fields;
    for (const text_line& line : titles) {
        split_fields(line.text, separator == ' ' ? ',' : separator, fields);
        for (const std::string_view field : fields) {
            for (const variable_label& each : names_in_corner(std::string{field})) {
                if (!is_unknown(each) && std::ranges::count(names, quantity_of(each), quantity_of) == 0)
                    names.push_back(each);
            }
        }
    }
    if (names.size() != 2) std::erase_if(names, is_unknown);
    for (const std::string& each : asked) {
        const auto is_it = [&](const variable_label& own) { return are_synonyms(own, label_from(each)); };
        if (names.size() < 2 && !starts_with_digit(each) && std::ranges::none_of(names, is_it))
            names.push_back(label_from(each));
    }
    return names;
}

inline bool speaks_of_shares(std::string words, std::span<const text_line> titles) {
    for (const text_line& each : titles) words += each.text;
    return has_any(words, "% ‰") ||
           has_any(folded(words), "percent permil partsper per1000 per10000 perthousand probabilit hoursperyear");
}

/// Tables differ in which name they put first, so a wave height is found by its values, and comes first.
inline void name_matrix(labelled_cells& cells, std::vector<variable_label> names, const std::string& file) {
    const bool is_guess = names.size() < 2;
    if (is_guess && std::ranges::none_of(names, is_wave_height)) names.push_back({"Hs"});
    if (names.size() < 2) names.push_back({"T"});
    names.resize(2);
    const std::size_t height = is_wave_height(names[0]) ? 0 : 1;
    bool is_turned = false;
    if (is_wave_height(names[height]) && (is_wave_period(names[1 - height]) || is_wind_speed(names[1 - height]))) {
        is_turned = !has_height_down_side(cells, names[height]);
        std::swap(names[0], names[height]);
    }
    if (is_turned) std::swap(cells.labels[0], cells.labels[1]);
    const std::string sides =
        text(names[is_turned ? 1 : 0].name, " down the side and ", names[is_turned ? 0 : 1].name, " along the top");
    cells.layout += ", with " + sides;
    if (is_guess)
        add_diagnostic(
            cells,
            warning(codes::columns_assumed,
                    text(file, ": the scatter table does not name both variables, so it is taken to have ", sides)));
    cells.variables = std::move(names);
}

/// From 3 for the column that was asked for, through the names of counts and of shares, to 0.
inline int claim_to_weights(std::string_view heading, std::size_t column, const std::string& asked) {
    const std::string name = bare_name(label_from(heading));
    if (!asked.empty() && (name == folded(asked) || text(column + 1) == asked)) return 3;
    return is_among(name, count_names) ? 2 : (is_among(name, share_names) ? 1 : 0);
}

/// Rows of two or more ranges and a weight, below a header that is the first of the lines.
inline std::optional<labelled_cells> rows_of_ranges(std::span<const text_line> lines, char separator,
                                                    const std::string& asked, const std::string& file) {
    if (lines.size() < 2) return std::nullopt;
    std::vector<std::string_view> header;
    std::vector<std::string_view> fields;
    split_fields(lines[0].text, separator, header);
    split_fields(lines[1].text, separator, fields);
    std::vector<std::size_t> ranges;
    std::optional<std::size_t> weight;
    const auto rank = [&](std::size_t k) { return claim_to_weights(header[k], k, asked); };
    for (std::size_t k = 0; k < header.size() && header.size() == fields.size(); ++k) {
        const auto label = parse_class_label(fields[k]);
        const auto heading = parse_class_label(header[k]);
        if (heading && heading->is_range()) return std::nullopt;
        if (label && label->is_range()) {
            // The line above is a row too, and no header.
            if (starts_with_digit(header[k])) return std::nullopt;
            ranges.push_back(k);
        } else if (parse_weight(fields[k]) && (!weight || rank(k) >= rank(*weight))) {
            weight = k;
        }
    }
    if (ranges.size() < 2 || !weight || (rank(*weight) == 0 && header.size() > ranges.size() + 2)) return std::nullopt;
    labelled_cells cells{.labels = std::vector<std::vector<class_label>>(ranges.size()),
                         .weight_name = std::string{header[*weight]},
                         .layout = text("a scatter table with a cell to a row, from line ", lines[1].number)};
    for (const std::size_t k : ranges) cells.variables.push_back(label_from(header[k]));
    for (const text_line& line : lines.subspan(1)) {
        split_fields(line.text, separator, fields);
        fields.resize(header.size());
        if (line.is_comment() || !has_digit(fields[ranges[0]])) continue;
        for (std::size_t k = 0; k < ranges.size(); ++k) {
            const auto label = parse_class_label(fields[ranges[k]]);
            if (!label)
                throw input_error{text(file, ":", line.number, ": \"", fields[ranges[k]].substr(0, 40),
                                       "\" is not a class such as 1-2")};
            cells.labels[k].push_back(*label);
        }
        cells.weights.push_back(fields[*weight]);
        cells.lines.push_back(static_cast<std::uint32_t>(line.number));
    }
    return cells;
}

/// Nothing unless the text is a matrix, or rows of ranges. Rows of centres are read as any table is.
inline std::optional<labelled_cells> scatter_cells_in(std::span<const text_line> lines, const record_options& options,
                                                      const std::string& file) {
    // Far above any real table. They keep the search from slowing a record.
    constexpr std::size_t most_titles = 20;
    constexpr std::size_t most_matrix_lines = 1000;
    constexpr std::size_t longest_line = 40'000;
    for (std::size_t first = 0; first < std::min(lines.size(), most_titles); ++first) {
        for (const char separator : {';', '\t', ',', '|', ' '}) {
            if (lines[first].text.size() > longest_line || lines[first].text.find(separator) == std::string_view::npos)
                continue;
            if (lines.size() > most_matrix_lines) {
                if (matrix_layout{lines.subspan(first, most_titles), separator}.is_plainly_one())
                    throw input_error{file +
                                      ": the scatter table has more than the limit of 1,000 lines; use wider classes"};
            } else {
                if (const matrix_layout matrix{lines.subspan(first), separator}; matrix.is_one()) {
                    labelled_cells cells = matrix.cells(file);
                    name_matrix(cells, matrix_names(matrix.corner(), lines.first(first), separator, options.columns),
                                file);
                    if (speaks_of_shares(matrix.corner(), lines.first(first))) cells.weight_name = "share";
                    return cells;
                }
            }
            if (auto cells = rows_of_ranges(lines.subspan(first), separator, options.weights, file)) return cells;
        }
    }
    return std::nullopt;
}

}  // namespace buffered_contours::detail
