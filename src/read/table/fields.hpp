#pragma once

#include <buffered_contours/core/variable_label.hpp>
#include <buffered_contours/io/text_file.hpp>

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// From text to lines, fields and numbers.
namespace buffered_contours::detail {

/// Nothing unless all of the field is a finite decimal number, in any locale.
inline std::optional<double> read_double(std::string_view field) {
    double value = 0;
    const auto [end, fault] = fast_float::from_chars(field.data(), field.data() + field.size(), value);
    return fault == std::errc{} && end == field.data() + field.size() && std::isfinite(value) ? std::optional{value}
                                                                                              : std::nullopt;
}

constexpr bool is_digit(char each) { return each >= '0' && each <= '9'; }
constexpr bool is_blank(char each) { return each == ' ' || each == '\t'; }
inline bool starts_with_digit(std::string_view field) { return !field.empty() && is_digit(field[0]); }
inline bool has_digit(std::string_view field) { return std::ranges::any_of(field, is_digit); }

/// Without spaces, tabs and no-break spaces at either end.
inline std::string_view trimmed(std::string_view field) {
    constexpr std::string_view no_break = "\xC2\xA0";
    while (!field.empty() &&
           (is_blank(field.front()) || (field.front() == no_break.front() && field.starts_with(no_break))))
        field.remove_prefix(is_blank(field.front()) ? 1 : 2);
    while (!field.empty() && (is_blank(field.back()) || (field.back() == no_break.back() && field.ends_with(no_break))))
        field.remove_suffix(is_blank(field.back()) ? 1 : 2);
    return field;
}

/// What a spreadsheet leaves in a cell whose formula failed.
inline bool starts_with_cell_error(std::string_view field) {
    constexpr auto errors =
        std::to_array<std::string_view>({"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"});
    return std::ranges::any_of(errors, [&](std::string_view each) { return field.starts_with(each); });
}

struct text_line {
    std::string_view text;
    /// From one.
    std::size_t number;

    [[nodiscard]] bool is_comment() const {
        if (starts_with_digit(text)) return false;
        const std::string_view start = trimmed(text);
        return (start.starts_with('#') && !starts_with_cell_error(start)) || start.starts_with('%') ||
               start.starts_with("//");
    }
};

/// Nearly a thousand years of ten-minute rows.
inline constexpr std::size_t most_lines = 50'000'000;

/// The lines that hold anything. A quoted field may run over a few, as a spreadsheet's heading does.
inline std::vector<text_line> lines_of(const decoded_text& file) {
    const std::string_view text = file.text;
    std::size_t count = 0;
    for (std::size_t at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1)) {
        if (++count > most_lines)
            throw input_error{file.name + ": the file has more than the limit of 50 million lines"};
    }
    std::vector<text_line> lines;
    lines.reserve(count + 1);
    const bool has_quotes = text.find('"') != std::string_view::npos;
    const auto line_end = [&](std::size_t from) { return std::min(text.find('\n', from), text.size()); };
    const auto quote_is_open = [](std::string_view line) { return std::ranges::count(line, '"') % 2 == 1; };
    for (std::size_t start = 0, number = 1; start < text.size(); ++number) {
        std::size_t end = line_end(start);
        text_line line{text.substr(start, end - start), number};
        const std::size_t quote = has_quotes ? line.text.rfind('"') : std::string_view::npos;
        const bool opens_field =
            quote != std::string_view::npos &&
            (quote == 0 || std::string_view{",;\t|"}.find(line.text[quote - 1]) != std::string_view::npos);
        if (opens_field && !line.is_comment() && quote_is_open(line.text)) {
            for (std::size_t more = 1, further = end; more <= 8 && further < text.size(); ++more) {
                further = line_end(further + 1);
                if (quote_is_open(text.substr(start, further - start))) continue;
                end = further;
                line.text = text.substr(start, end - start);
                number += more;
                break;
            }
        }
        if (starts_with_digit(line.text) ||
            (line.text.find_first_not_of(" \t,;|\"") != std::string_view::npos && !line.text.starts_with("```")))
            lines.push_back(line);
        start = end + 1;
    }
    return lines;
}

/// The end of the quoted field that starts at `from`, or npos.
inline std::size_t closing_quote(std::string_view line, std::size_t from) {
    std::size_t end = line.find('"', from + 1);
    while (end != std::string_view::npos && line.substr(end).starts_with("\"\"")) end = line.find('"', end + 2);
    return end;
}

/// Trimmed, and without their outer quotes. A space as the separator stands for any run of spaces and tabs.
inline void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields) {
    constexpr std::size_t none = std::string_view::npos;
    fields.clear();
    for (std::size_t start = 0; start <= line.size();) {
        while (start < line.size() && (line[start] == ' ' || (line[start] == '\t' && separator != '\t'))) ++start;
        if (separator == ' ' && start == line.size()) return;
        const std::size_t quote = start < line.size() && line[start] == '"' ? closing_quote(line, start) : none;
        std::size_t end = quote == none ? start : quote;
        if (separator != ' ') end = std::min(line.find(separator, end), line.size());
        while (separator == ' ' && end < line.size() && !is_blank(line[end])) ++end;
        std::string_view field{line.data() + start, end - start};
        if (quote != none && trimmed(line.substr(quote + 1, end - quote - 1)).empty())
            field = line.substr(start + 1, quote - start - 1);
        if (!starts_with_digit(field) || !is_digit(field.back())) field = trimmed(field);
        fields.emplace_back(field.data(), field.size());
        start = end + 1;
    }
}

/// Whether a field says in words that there is no value.
inline bool is_missing(std::string_view field) {
    constexpr auto words = std::to_array<std::string_view>(
        {"", "na", "nan", "nat", "null", "none", "nil", "mm", "missing", "nodata", "nd", "–", "—", unread_letter});
    return is_among(folded(field), words) || starts_with_cell_error(field);
}

/// A finite number with either decimal mark.
inline std::optional<double> parse_number(std::string_view field) {
    if (const auto plain = read_double(field)) return plain;
    // A no-break space of an older encoding. In front, such a letter could as well be a minus sign.
    while (field.ends_with(unread_letter)) field.remove_suffix(unread_letter.size());
    constexpr std::string_view minus_sign = "−";
    const bool negated = field.starts_with(minus_sign);
    if (negated || field.starts_with('+')) field.remove_prefix(negated ? minus_sign.size() : 1);
    std::array<char, 64> buffer{};
    if (field.empty() || field.size() > buffer.size() || (negated && field[0] == '-')) return std::nullopt;
    // Fortran writes D for the exponent.
    std::ranges::transform(field, buffer.begin(),
                           [](char each) { return each == ',' ? '.' : (each == 'D' ? 'e' : each); });
    const std::optional<double> value = read_double({buffer.data(), field.size()});
    // "1," is a number and a separator, not a number.
    if (!value || field.ends_with(',')) return std::nullopt;
    return negated ? -*value : *value;
}

/// The double that prints as the float does: 4.22, and not 4.21999979.
inline double as_written(double value) {
    std::array<char, 32> buffer{};
    const char* const end = std::to_chars(buffer.data(), buffer.data() + buffer.size(), static_cast<float>(value)).ptr;
    return read_double({buffer.data(), end}).value_or(value);
}

/// "Hs (m)" or "Hs [m]" as a name and a unit.
inline variable_label label_from(std::string_view heading) {
    std::string words;
    for (std::size_t k = 0; k < heading.size(); ++k) {
        words += heading[k] == '\n' ? ' ' : heading[k];
        if (heading.substr(k).starts_with("\"\"")) ++k;
    }
    // The apostrophe with which CSV output keeps a heading from being taken for a formula.
    if (words.size() > 1 && words[0] == '\'' && std::string_view{"=+-@"}.find(words[1]) != std::string_view::npos)
        words.erase(0, 1);
    const std::size_t open = words.ends_with(')') ? words.rfind('(') : (words.ends_with(']') ? words.rfind('[') : 0);
    if (open == 0 || open == std::string::npos) return {words, ""};
    const std::string_view all = words;
    return {std::string{trimmed(all.substr(0, open))},
            std::string{trimmed(all.substr(open + 1, all.size() - open - 2))}};
}

}  // namespace buffered_contours::detail
