#include <buffered_contours/io/table_files.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <numbers>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "read/table/column_choice.hpp"
#include "read/table/row_reader.hpp"

namespace buffered_contours {

namespace detail {

enum class rao_axis : std::uint8_t { radians_per_second, hertz, period };

/// Nothing if the heading does not tell, or if its name and its unit disagree.
std::optional<rao_axis> rao_axis_of(const variable_label& label) {
    std::string words;
    for (const char each : label.heading()) words += folded({&each, 1}).empty() ? ' ' : lower_case(each);
    const auto has_word = [&](std::string_view list) {
        return any_word(list, [&](std::string_view each) { return is_among(each, words); });
    };
    const std::string all = folded(words);
    const std::string unit = folded(label.unit);
    const bool is_period = has_any(all, "period périod") || has_word("t tw tp");
    const bool is_frequency = has_any(all, "freq fréq omega ω") || has_word("f w");
    const bool is_angular = has_any(all, "rads radpers radianss radianpers radianspers radsec");
    const bool is_hertz = !is_angular && (all.ends_with("hz") || has_word("hz hertz cps") ||
                                          (is_among(unit, "1s s1 s⁻¹") && !has_any(all, "omega ω angular circular")));
    if (is_angular || is_hertz)
        return is_period && !is_frequency ? std::nullopt
                                          : std::optional{is_angular ? rao_axis::radians_per_second : rao_axis::hertz};
    if (is_period && !is_frequency && (unit.empty() || is_measured_in(label, "s"))) return rao_axis::period;
    if (!is_frequency && is_measured_in(label, "s")) return rao_axis::period;
    if (!is_period && (unit.empty() || is_among(unit, "1s s1")) &&
        (has_any(all, "omega ω angular circular") || all == "w"))
        return rao_axis::radians_per_second;
    return std::nullopt;
}

}  // namespace detail

transfer_function read_rao(const decoded_text& file, decimal_mark decimal) {
    using namespace detail;
    const std::vector<text_line> lines = lines_of(file);
    const table_layout table{lines, file.name};
    column_list list{.has_header = !table.labels().empty()};
    for (const variable_label& each : table.labels()) list.all.push_back({each});
    const auto refuse = [&](std::size_t line, const auto&... parts) {
        throw input_error{text(file.name, ":", line, ": ", parts...)};
    };
    const std::size_t heading_line = lines[std::max<std::size_t>(table.first_row(), 1) - 1].number;
    const std::optional<rao_axis> axis = rao_axis_of(list.label(0));
    if (!axis)
        refuse(heading_line, "the unit of the first column is unknown, since ",
               list.has_header ? text("its heading is \"", list.label(0).heading(), "\"") : "it has no heading",
               "; head it \"frequency (rad/s)\", \"frequency (Hz)\" or \"period (s)\"");
    const std::string second = folded(list.label(1).heading());
    if (has_any(second, "phase freq period imag") ||
        is_among(folded(list.label(1).name), "re real heading direction") || folded(list.label(1).unit) == "db")
        refuse(heading_line, "the second column is \"", list.label(1).heading(), "\", but must be the amplitude");
    const raw_rows raw = row_reader{table, list, nullptr, {{0, 1}}, file.name}.read(lines, decimal);
    // A row that is left out could hold a resonance.
    for (const auto& [what, count] : raw.skipped) {
        if (!what.starts_with("text below"))
            throw input_error{text(file.name, ": an RAO must be one table of numbers, but it has ", what)};
    }
    std::vector<transfer_function::row> rows;
    std::map<double, std::size_t> seen;
    const char* const noun = axis == rao_axis::period ? "period" : "frequency";
    for (std::size_t k = 0; k < raw.lines.size(); ++k) {
        const double value = raw.values[0][k];
        const double amplitude = raw.values[1][k];
        if (!std::isfinite(value + amplitude))
            refuse(raw.lines[k], "the row lacks its ", std::isfinite(value) ? "amplitude" : noun);
        if (value < 0 || (value == 0 && axis == rao_axis::period))
            refuse(raw.lines[k], "the ", noun, " is ", value, ", but must be positive");
        if (amplitude < 0) refuse(raw.lines[k], "the amplitude is ", amplitude, ", but must not be negative");
        if (const auto [first, is_new] = seen.try_emplace(value, raw.lines[k]); !is_new)
            refuse(raw.lines[k], "the ", noun, " ", value, " is repeated from line ", first->second,
                   "; give one heading and one response, with each ", noun, " once");
        constexpr double turn = 2 * std::numbers::pi;
        rows.push_back(
            {axis == rao_axis::period ? turn / value : (axis == rao_axis::hertz ? turn * value : value), amplitude});
    }
    try {
        return transfer_function{std::move(rows)};
    } catch (const std::invalid_argument& error) {
        throw input_error{text(file.name, ": ", error.what())};
    }
}

transfer_function read_rao(const std::filesystem::path& path, decimal_mark decimal) {
    return read_rao(read_text(path), decimal);
}

}  // namespace buffered_contours
