#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

namespace buffered_contours {

/// What a variable is called in tables and figures. Both are UTF-8, and the unit may be empty.
struct variable_label {
    std::string name{};
    std::string unit{};

    /// "Hs (m)".
    [[nodiscard]] std::string heading() const { return unit.empty() ? name : name + " (" + unit + ")"; }

    friend bool operator==(const variable_label&, const variable_label&) = default;
};

namespace detail {

/// Lower case, without the ASCII spaces and punctuation in which people's spellings differ.
inline std::string folded(std::string_view words) {
    std::string result;
    for (const char each : words) {
        if (each >= 'A' && each <= 'Z') result += static_cast<char>(each - 'A' + 'a');
        if ((each >= 'a' && each <= 'z') || (each >= '0' && each <= '9') || static_cast<unsigned char>(each) >= 0x80)
            result += each;
    }
    return result;
}

template <std::size_t Size>
bool is_among(std::string_view word, const std::array<std::string_view, Size>& list) {
    return std::ranges::find(list, word) != list.end();
}

/// By the names that buoys and hindcasts use.
inline bool is_wave_height(const variable_label& label) {
    constexpr auto names =
        std::to_array<std::string_view>({"h", "hs", "hm0", "hsig", "h13", "swh", "wvht", "vhm0", "hsm", "hm0m"});
    const std::string name = folded(label.name);
    return is_among(name, names) || name.find("waveheight") != std::string::npos ||
           name.find("wavesignificantheight") != std::string::npos;
}

inline bool is_wave_period(const variable_label& label) {
    constexpr auto names = std::to_array<std::string_view>({"tp", "tz", "te", "tm", "tm01", "tm02", "t02", "tp1", "dpd",
                                                            "apd", "mwp", "pp1d", "vtpk", "vtm02", "tps", "tzs"});
    const std::string name = folded(label.name);
    // T alone may be a temperature.
    return is_among(name, names) || name.find("period") != std::string::npos ||
           (name == "t" && (label.unit.empty() || label.unit.starts_with('s')));
}

}  // namespace detail
}  // namespace buffered_contours
