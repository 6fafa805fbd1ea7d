#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/detail/text.hpp>
#include <buffered_contours/detail/words.hpp>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace buffered_contours {

/// What a variable is called in tables and figures. Both are UTF-8, and the unit may be empty.
struct variable_label {
    std::string name{};
    std::string unit{};

    /// "Hs (m)".
    [[nodiscard]] std::string heading() const { return unit.empty() ? name : name + " (" + unit + ")"; }

    friend bool operator==(const variable_label&, const variable_label&) = default;
};

enum class quantity : std::uint8_t { wave_height, peak_period, zero_crossing_period, other_period, wind_speed, other };

/// By the names that buoys and hindcasts use, such as "Hs", "Hs_m", "waveHs" and "significant wave height". A
/// name whose unit does not fit it counts for nothing.
quantity quantity_of(const variable_label& label);

namespace detail {

bool is_wave_height(const variable_label& label);
bool is_wind_speed(const variable_label& label);

bool is_wave_period(const variable_label& label);

/// Whether the name is that of a level, a temperature or the like, whose zero is a matter of choice.
bool has_datum(const variable_label& label);

/// By its name or its unit.
bool is_direction(const variable_label& label);

bool is_flag(const variable_label& label);

/// Not the whole sea's significant height or period, though its name is like theirs.
bool is_partial(const variable_label& label);

/// The height of the highest wave, the mean one or the like.
bool is_other_height(const variable_label& label);

/// Folded, and without a unit at its end or anything in brackets: "hs" for "Hs_m" and "Hs (Hm0)".
std::string bare_name(const variable_label& label);

void check_labels(const char* owner, const std::vector<variable_label>& variables, std::ptrdiff_t dimension);

/// The variables' places, with a wave height first and periods last.
std::vector<std::size_t> height_first(const std::vector<variable_label>& variables);

/// A short name for each variable that a formula can use: its own if that will do, or else Hs, Tz, x3 and so on.
std::vector<std::string> symbols_of(const std::vector<variable_label>& variables);

/// Each symbol with its unit, as in "Hs (m)".
std::vector<std::string> symbol_headings(const std::vector<variable_label>& variables);

}  // namespace detail

/// What formulas call a record's variables, and those of a model that is fitted to it.
inline std::vector<std::string> formula_symbols(const std::vector<variable_label>& variables) {
    return detail::symbols_of(variables);
}
}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/core/impl/variable_label.ipp>
#endif
