#pragma once

#include <buffered_contours/io/variable_label.hpp>

#include <charconv>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// From text to lines, fields and numbers.
namespace buffered_contours::detail {

/// Without spaces, tabs and no-break spaces at either end.
inline std::string_view trimmed(std::string_view field) {
    for (std::size_t before = field.size() + 1; field.size() < before;) {
        before = field.size();
        for (const std::string_view space : {" ", "\t", "\xC2\xA0"}) {
            if (field.starts_with(space)) field.remove_prefix(space.size());
            if (field.ends_with(space)) field.remove_suffix(space.size());
        }
    }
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
        const std::string_view start = trimmed(text);
        return (start.starts_with('#') && !starts_with_cell_error(start)) || start.starts_with('%') ||
               start.starts_with("//");
    }
};

/// The lines that hold anything. A quoted field may run over a few, as a spreadsheet's heading does.
inline std::vector<text_line> lines_of(std::string_view text) {
    std::vector<text_line> lines;
    const auto line_end = [&](std::size_t from) { return std::min(text.find('\n', from), text.size()); };
    const auto quote_is_open = [](std::string_view line) { return std::ranges::count(line, '"') % 2 == 1; };
    for (std::size_t start = 0, number = 1; start < text.size(); ++number) {
        std::size_t end = line_end(start);
        text_line line{text.substr(start, end - start), number};
        const std::size_t quote = line.text.rfind('"');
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
        if (line.text.find_first_not_of(" \t,;|\"") != std::string_view::npos && !line.text.starts_with("```"))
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
        start = std::min(line.find_first_not_of(separator == '\t' ? " " : " \t", start), line.size());
        if (separator == ' ' && start == line.size()) return;
        const std::size_t quote = line.substr(start).starts_with('"') ? closing_quote(line, start) : none;
        const std::size_t from = quote == none ? start : quote;
        const std::size_t end =
            std::min(separator == ' ' ? line.find_first_of(" \t", from) : line.find(separator, from), line.size());
        const bool is_quoted = quote != none && trimmed(line.substr(quote + 1, end - quote - 1)).empty();
        fields.push_back(
            trimmed(is_quoted ? line.substr(start + 1, quote - start - 1) : line.substr(start, end - start)));
        start = end + 1;
    }
}

/// Whether a field says in words that there is no value.
inline bool is_missing(std::string_view field) {
    constexpr auto words = std::to_array<std::string_view>(
        {"", "na", "nan", "nat", "null", "none", "nil", "mm", "missing", "nodata", "nd", "–", "—"});
    return is_among(folded(field), words) || starts_with_cell_error(field);
}

/// A finite number with either decimal mark.
inline std::optional<double> parse_number(std::string_view field) {
    constexpr std::string_view minus_sign = "−";
    const bool negated = field.starts_with(minus_sign);
    if (negated || field.starts_with('+')) field.remove_prefix(negated ? minus_sign.size() : 1);
    std::array<char, 64> buffer{};
    if (field.empty() || field.size() > buffer.size() || (negated && field[0] == '-')) return std::nullopt;
    // Fortran writes D for the exponent.
    std::ranges::transform(field, buffer.begin(),
                           [](char each) { return each == ',' ? '.' : (each == 'D' ? 'e' : each); });
    double value = 0;
    const auto [end, fault] = std::from_chars(buffer.data(), buffer.data() + field.size(), value);
    // "1," is a number and a separator, not a number.
    if (fault != std::errc{} || end != buffer.data() + field.size() || !std::isfinite(value) || field.ends_with(','))
        return std::nullopt;
    return negated ? -value : value;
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
