#pragma once

#include <buffered_contours/core/detail/units.hpp>
#include <buffered_contours/core/detail/variable_names.hpp>
#include <buffered_contours/core/variable_label.hpp>

#include <algorithm>
#include <array>
#include <numeric>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace buffered_contours {
namespace detail {

inline quantity quantity_called(std::string_view name) {
    for (const known_names& row : name_table) {
        if (is_among(name, row.whole)) return row.kind;
    }
    const std::size_t digit = std::min(name.find_first_of("123456789"), name.size());
    const std::string_view height =
        name.substr(digit, name.size() - digit - (name.ends_with('m') && digit < name.size() ? 1 : 0));
    const bool is_wind = height.size() > 1 && height.find_first_not_of("0123456789") == std::string_view::npos &&
                         is_among(name.substr(0, digit), wind_prefixes);
    return is_wind ? quantity::wind_speed : quantity::other;
}

/// By a symbol in brackets, then by the whole name, then by a part of it, and last by one of its words.
inline quantity quantity_by_name(const variable_label& label) {
    const std::string name = folded(label.name);
    // T and Ta may be temperatures.
    if (name == "t" || name == "ta")
        return label.unit.empty() || label.unit.starts_with('s') ? quantity::other_period : quantity::other;
    const std::string bare = bare_name(label);
    if (bare == "t" && is_measured_in(label, "s")) return quantity::other_period;
    const std::size_t bracket = std::min(label.name.find_first_of("(["), label.name.size());
    for (const std::string& each :
         {folded(label.name.substr(bracket)), name, bare, bare.starts_with("wave") ? bare.substr(4) : ""}) {
        if (const quantity found = quantity_called(each); found != quantity::other) return found;
    }
    if (is_direction(label) || is_flag(label)) return quantity::other;
    for (const known_names& row : name_table) {
        if (!has_any(name, row.parts)) continue;
        // Words may come in any order, as in "wave period, peak".
        if (row.kind == quantity::other_period && has_any(name, "peak dominant")) return quantity::peak_period;
        return row.kind == quantity::other_period && has_any(name, "zero") ? quantity::zero_crossing_period : row.kind;
    }
    for (const std::string& each : words_in(label.name)) {
        if (is_among(each, telling_symbols)) return quantity_called(each);
    }
    return quantity::other;
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE quantity quantity_of(const variable_label& label) {
    const quantity found = detail::quantity_by_name(label);
    // ERA5's tp, in metres, is rain. In a name such as "Hs_S", the last letter need not be a unit.
    constexpr auto units = std::to_array<std::string_view>({"m", "s", "s", "s", "m/s", ""});
    const bool is_misfit = !label.unit.empty() && detail::unit_of(label) != nullptr &&
                           !detail::is_measured_in(label, units.at(static_cast<std::size_t>(found)));
    return is_misfit ? quantity::other : found;
}

namespace detail {

BUFFERED_CONTOURS_INLINE std::string bare_name(const variable_label& label) {
    const std::string_view name = label.name;
    return folded(split_suffix(name.substr(0, name.find_first_of("([", 1))).stem);
}

BUFFERED_CONTOURS_INLINE bool is_direction(const variable_label& label) {
    const std::string name = folded(label.name);
    const bool is_named = is_among(bare_name(label), direction_names) || has_any(name, direction_parts);
    // A spread is in degrees too, and "directional" may describe a buoy.
    if (has_any(name, "spread spr height period") || (unit_of(label) != nullptr && !is_measured_in(label, "deg")))
        return false;
    return is_named || folded(label.unit) == "degt";
}

BUFFERED_CONTOURS_INLINE bool is_flag(const variable_label& label) {
    const std::string name = folded(label.name);
    return is_among(name, flag_names) || has_any(name, flag_parts) || label.name.ends_with("_q") ||
           label.name.ends_with("_Q") || name.ends_with("status");
}

BUFFERED_CONTOURS_INLINE bool is_partial(const variable_label& label) {
    const std::string name = folded(label.name);
    if (std::ranges::any_of(name_table, [&](const known_names& row) { return is_among(name, row.whole); }))
        return false;
    if (is_other_height(label)) return true;
    return has_any(name, whole_sea_parts) ? has_any(name, "max std error")
                                          : has_any(replaced(name, "densitymaximum", ""), partial_sea_parts);
}

BUFFERED_CONTOURS_INLINE bool is_other_height(const variable_label& label) {
    const std::string name = folded(label.name);
    const bool is_height =
        is_wave_height(label) || has_any(name, "height") || (name.starts_with('h') && name.size() < 7);
    const bool is_significant =
        has_any(name, "signif third") || std::ranges::any_of(words_in(label.name), [](const std::string& each) {
            return is_among(each, telling_symbols);
        });
    return is_height && !is_significant && has_any(name, other_height_parts);
}

BUFFERED_CONTOURS_INLINE bool is_wave_height(const variable_label& label) {
    return quantity_of(label) == quantity::wave_height;
}

BUFFERED_CONTOURS_INLINE bool is_wind_speed(const variable_label& label) {
    return quantity_of(label) == quantity::wind_speed;
}

BUFFERED_CONTOURS_INLINE bool is_wave_period(const variable_label& label) {
    const quantity found = quantity_of(label);
    return found == quantity::peak_period || found == quantity::zero_crossing_period || found == quantity::other_period;
}

BUFFERED_CONTOURS_INLINE bool has_datum(const variable_label& label) {
    const std::string name = folded(label.name);
    constexpr auto words =
        std::to_array<std::string_view>({"level", "tide", "surge", "elevation", "datum", "temp", "tmp", "pres"});
    constexpr auto symbols = std::to_array<std::string_view>({"wl", "swl", "twl", "ssh", "zos", "eta", "msl", "sst"});
    return quantity_of(label) == quantity::other && (has_any(name, words) || is_among(name, symbols));
}

BUFFERED_CONTOURS_INLINE void check_labels(const char* owner, const std::vector<variable_label>& variables,
                                           std::ptrdiff_t dimension) {
    if (std::ssize(variables) != dimension)
        throw std::invalid_argument{
            text(owner, ": there are ", variables.size(), " labels for ", dimension, " variables")};
}

BUFFERED_CONTOURS_INLINE std::vector<std::size_t> height_first(const std::vector<variable_label>& variables) {
    std::vector<std::size_t> order(variables.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t k) {
        return std::pair{is_wave_height(variables[k]) ? 0 : (is_wave_period(variables[k]) ? 2 : 1), k};
    });
    return order;
}

BUFFERED_CONTOURS_INLINE std::vector<std::string> symbols_of(const std::vector<variable_label>& variables) {
    constexpr auto usual = std::to_array<std::string_view>({"Hs", "Tp", "Tz", "T", "U", ""});
    constexpr auto taken =
        std::to_array<std::string_view>({"pi", "exp", "ln", "log", "log2", "log10", "sqrt", "abs", "pow", "min", "max",
                                         "sum", "avg", "sign", "rint", "gamma", "sin", "cos", "tan"});
    std::vector<std::string> symbols;
    for (const variable_label& each : variables) {
        const bool is_plain =
            !each.name.empty() && each.name.size() <= 12 && each.name.front() > '9' &&
            !detail::is_among(each.name, taken) &&
            each.name.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_") ==
                std::string::npos;
        std::string symbol = is_plain ? each.name : std::string{usual.at(static_cast<std::size_t>(quantity_of(each)))};
        const auto is_used = [&] {
            return std::ranges::count(symbols, symbol) > 0 ||
                   (symbol != each.name && std::ranges::count(variables, symbol, &variable_label::name) > 0);
        };
        while (symbol.empty() || is_used()) symbol += detail::text(symbol.empty() ? "x" : "_", symbols.size() + 1);
        symbols.push_back(symbol);
    }
    return symbols;
}

BUFFERED_CONTOURS_INLINE std::vector<std::string> symbol_headings(const std::vector<variable_label>& variables) {
    std::vector<std::string> headings = symbols_of(variables);
    for (std::size_t k = 0; k < headings.size(); ++k)
        headings[k] = variable_label{headings[k], variables[k].unit}.heading();
    return headings;
}

}  // namespace detail
}  // namespace buffered_contours
