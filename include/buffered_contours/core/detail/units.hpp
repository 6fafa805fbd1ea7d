#pragma once

#include <buffered_contours/core/variable_label.hpp>

#include <algorithm>
#include <array>
#include <numbers>
#include <optional>
#include <string>
#include <string_view>

namespace buffered_contours::detail {

struct known_unit {
    std::string_view symbol;
    /// The unit that it is measured in here: m, s, m/s, Hz or deg.
    std::string_view base;
    double in_base;
    /// Folded, so that m/s is ms. No table of sea states is in milliseconds.
    std::string_view spellings;
};

inline constexpr auto unit_table = std::to_array<known_unit>({
    {"m", "m", 1, "m meter meters metre metres metro metros"},
    {"dm", "m", 0.1, "dm"},
    {"cm", "m", 0.01, "cm centimeter centimeters centimetre centimetres"},
    {"mm", "m", 0.001, "mm millimeter millimeters millimetre millimetres"},
    {"ft", "m", 0.3048, "ft feet foot"},
    {"s", "s", 1, "s sec secs second seconds seg"},
    {"m/s", "m/s", 1, "ms ms1 ms⁻¹ msec mps meterssecond meterspersecond metrespersecond metersecond1"},
    {"cm/s", "m/s", 0.01, "cms cms1 cmps"},
    {"ft/s", "m/s", 0.3048, "fts fps"},
    {"km/h", "m/s", 1 / 3.6, "kmh kmh1 kph kmph"},
    {"kn", "m/s", 1852.0 / 3600, "kn kt kts knot knots"},
    {"mph", "m/s", 0.44704, "mph"},
    {"Hz", "Hz", 1, "hz"},
    {"deg", "deg", 1, "deg ° º \uFFFD degt degn degtn degree degrees degreet degreetrue degreestrue"},
    {"rad", "deg", 180 / std::numbers::pi, "rad radian radians"},
});

/// Null if it is not in the table.
inline const known_unit* unit_spelt(std::string_view spelling) {
    const std::string plain = folded(spelling);
    const auto found =
        std::ranges::find_if(unit_table, [&](const known_unit& each) { return is_among(plain, each.spellings); });
    return found == unit_table.end() ? nullptr : &*found;
}

struct name_and_unit {
    std::string_view stem;
    /// Null if the name does not end in one.
    const known_unit* unit = nullptr;
};

/// Splits a name such as "Hs_ft", "Hs in ft", "Hs/m" or "wind_m_s".
inline name_and_unit split_suffix(std::string_view name) {
    // No spelling is longer.
    constexpr std::size_t longest_suffix = 24;
    for (std::size_t at = std::max(name.size(), longest_suffix + 1) - longest_suffix; at < name.size(); ++at) {
        if (std::string_view{"_ /,.-"}.find(name[at]) == std::string_view::npos) continue;
        std::string_view rest = name.substr(at + 1);
        if (rest.starts_with("in ") || rest.starts_with("in_")) rest.remove_prefix(3);
        if (const known_unit* const unit = unit_spelt(rest)) return {name.substr(0, at), unit};
    }
    return {name};
}

/// The label's unit or, if it has none, the one that its name ends in. Null if that is unknown.
inline const known_unit* unit_of(const variable_label& label) {
    return label.unit.empty() ? split_suffix(label.name).unit : unit_spelt(label.unit);
}

/// Whether its unit is known, and is measured in this one.
inline bool is_measured_in(const variable_label& label, std::string_view base) {
    return unit_of(label) != nullptr && unit_of(label)->base == base;
}

inline bool has_unit(const variable_label& label) { return !label.unit.empty() || unit_of(label) != nullptr; }

/// What turns one variable's numbers into the other's unit. It is 1 if either has none, and nothing if that cannot be
/// done.
inline std::optional<double> conversion_factor(const variable_label& from, const variable_label& to) {
    if (!has_unit(from) || !has_unit(to)) return 1;
    const known_unit* const own = unit_of(from);
    const known_unit* const other = unit_of(to);
    if (own == nullptr || other == nullptr)
        return own == other && folded(from.unit) == folded(to.unit) ? std::optional{1.0} : std::nullopt;
    return own->base == other->base ? std::optional{own->in_base / other->in_base} : std::nullopt;
}

}  // namespace buffered_contours::detail
