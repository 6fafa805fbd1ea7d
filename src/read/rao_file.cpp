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
    const std::string words = replaced(listed(words_in(label.heading())), ",", "");
    const auto has_word = [&](std::string_view list) {
        return any_word(list, [&](std::string_view each) { return is_among(each, words); });
    };
    const std::string all = folded(words);
    const std::string unit = folded(label.unit);
    const bool is_period = has_any(all, "period périod") || has_word("t tw tp");
    const bool is_frequency = has_any(all, "freq fréq omega ω") || has_word("f w");
    const bool is_angular = has_any(all, "rads radpers radianss radianpers radianspers radsec") || unit == "rs";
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

/// Some programs rule off the table with a comment such as "#---w(r/s)-----".
std::optional<rao_axis> axis_in_rule(std::span<const text_line> above) {
    if (above.empty() || !above.back().is_comment()) return std::nullopt;
    std::string_view words = above.back().text;
    words.remove_prefix(std::min(words.find_first_not_of("#%-=_ "), words.size()));
    return rao_axis_of(label_from(trimmed(words.substr(0, words.find("--")))));
}

/// Why a column cannot be the amplitude. Null if it can.
const char* why_no_amplitude(const variable_label& label) {
    const std::string all = folded(label.heading());
    const std::string name = folded(label.name);
    const std::string per =
        label.unit.find('/') == std::string::npos ? "" : label.unit.substr(label.unit.rfind('/') + 1);
    if (is_measured_in({"", per}, "deg") || has_any(all, "slope"))
        return "per wave slope, which needs the depth; give the amplitude per metre of wave, as in deg/m";
    const bool is_other = has_any(all, "phase freq period omega imag heading direction wavenumber wavelength") ||
                          is_among(name, "re real im pha ph dir angle beta speed") || name.ends_with("real") ||
                          folded(label.unit) == "db";
    return is_other || (per.empty() && rao_axis_of(label)) ? "not an amplitude" : nullptr;
}

/// The one that is asked for, or else the first. Throws input_error if that is no amplitude.
std::size_t amplitude_column(const column_list& list, std::size_t along, const std::string& asked,
                             const std::string& place, transfer_function::description& about) {
    std::vector<std::size_t> found;
    for (std::size_t k = 0; k < list.all.size(); ++k) {
        if (k != along && list.all[k].is_numeric && why_no_amplitude(list.label(k)) == nullptr) found.push_back(k);
    }
    const std::size_t column =
        !asked.empty() ? column_choice{list, place}.find(asked) : (found.empty() ? 1 : found.front());
    const std::string heading = list.label(column).heading();
    if (const char* const why = column == along ? "not an amplitude" : why_no_amplitude(list.label(column)))
        throw input_error{text(place, ": the column \"", heading, "\" is ", why)};
    if (asked.empty() && list.has_header && found.size() > 1)
        add_diagnostic(about, warning(codes::column_in_doubt,
                                      text(place, ": ", found.size(), " columns may be amplitudes; took \"", heading,
                                           "\", and --rao-column takes another")));
    return column;
}

bool is_squared(const variable_label& label) {
    return has_any(label.name, "^2 ² **2") || has_any(folded(label.name), "squared") || has_any(label.unit, ")^2 )²") ||
           is_among(folded(replaced(label.unit, "²", "2")), "m2m2 deg2m2 rad2m2 ft2ft2");
}

/// Nothing if the unit does not say, or is a ratio of like lengths.
std::optional<double> wave_unit_of(const variable_label& label) {
    const std::string unit = is_squared(label) ? replaced(replaced(label.unit, "²", ""), "2", "") : label.unit;
    const std::size_t bar = unit.rfind('/');
    const variable_label per{"", bar == std::string::npos ? "" : unit.substr(bar + 1)};
    return is_measured_in(per, "m") && unit_spelt(unit.substr(0, bar)) != unit_of(per)
               ? conversion_factor(per, {"", "m"})
               : std::nullopt;
}

std::vector<transfer_function::row> rao_rows(const raw_rows& raw, rao_axis axis, bool takes_root,
                                             const decoded_text& file) {
    const auto refuse = [&](std::size_t line, const auto&... parts) {
        throw input_error{text(file.name, ":", line, ": ", parts...)};
    };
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
        rows.push_back({axis == rao_axis::period ? turn / value : (axis == rao_axis::hertz ? turn * value : value),
                        takes_root ? std::sqrt(amplitude) : amplitude});
    }
    return rows;
}

}  // namespace detail

transfer_function read_rao(const decoded_text& file, decimal_mark decimal, const std::string& column) {
    using namespace detail;
    const std::vector<text_line> lines = lines_of(file);
    const table_layout table{lines, file.name};
    column_list list{.has_header = !table.labels().empty()};
    for (std::size_t k = 0; k < table.width(); ++k)
        list.all.push_back({k < table.labels().size() ? table.labels()[k] : variable_label{}, table.is_numeric(k)});
    const std::string place = text(file.name, ":", lines[std::max<std::size_t>(table.first_row(), 1) - 1].number);
    const auto refuse = [&](const auto&... parts) { throw input_error{text(place, ": ", parts...)}; };
    const std::vector<std::size_t> axes =
        list.where([](const table_column& each) { return rao_axis_of(each.label).has_value(); });
    const std::size_t along = axes.empty() ? 0 : axes.front();
    std::optional<rao_axis> axis = rao_axis_of(list.label(along));
    if (const auto ruled = axis_in_rule(std::span{lines}.first(table.first_row())); ruled && !axis) {
        // What was taken for a header is another comment.
        axis = ruled;
        list.has_header = false;
        for (table_column& each : list.all) each.label = {};
    }
    if (!axis)
        refuse("the unit of the first column is unknown, since ",
               list.has_header ? text("its heading is \"", list.label(0).heading(), "\"") : "it has no heading",
               "; head it \"frequency (rad/s)\", \"frequency (Hz)\" or \"period (s)\"");
    if (table.width() < 2) refuse("an RAO needs a second column, with the amplitude");
    transfer_function::description about;
    const std::size_t chosen = amplitude_column(list, along, column, place, about);
    about.wave_unit_metres = wave_unit_of(list.label(chosen));
    const bool takes_root = is_squared(list.label(chosen));
    if (takes_root)
        add_diagnostic(about, note(codes::units_converted, text(file.name, ": took the square root of \"",
                                                                list.label(chosen).heading(), "\"")));
    const raw_rows raw = row_reader{table, list, nullptr, {{along, chosen}}, file.name}.read(lines, decimal);
    std::vector<transfer_function::row> rows =
        rao_rows(raw, *axis, takes_root, file);  // NOLINT(*-optional-access): checked above
    try {
        return transfer_function{std::move(rows), std::move(about)};
    } catch (const std::invalid_argument& error) {
        throw input_error{text(file.name, ": ", error.what())};
    }
}

transfer_function read_rao(const std::filesystem::path& path, decimal_mark decimal, const std::string& column) {
    return read_rao(read_text(path), decimal, column);
}

}  // namespace buffered_contours
