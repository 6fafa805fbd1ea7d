#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <concepts>
#include <string>
#include <string_view>
#include <vector>

namespace buffered_contours::detail {

/// A number rounded for a message.
struct digits {
    double value;
    int count;
};

inline std::string to_text(digits number) {
    if (std::isnan(number.value)) return "NaN";
    std::array<char, 40> buffer{};
    char* const first = buffer.data();
    const double value = number.value == 0 ? 0.0 : number.value;  // no "-0"
    return {first, std::to_chars(first, first + buffer.size(), value, std::chars_format::general, number.count).ptr};
}

inline std::string to_text(double value) { return to_text(digits{value, 6}); }
inline std::string to_text(std::string_view words) { return std::string{words}; }

template <std::integral Integer>
std::string to_text(Integer value) {
    return std::to_string(value);
}

template <class V>
    requires requires { V::RowsAtCompileTime; }
std::string to_text(const V& point) {
    std::string result = "(";
    for (const double value : point) result += (result.size() > 1 ? ", " : "") + to_text(digits{value, 4});
    return result + ")";
}

template <class T>
concept Printable = requires(const T& part) { to_text(part); };

/// The parts joined into one message, whatever the locale.
template <Printable... Parts>
std::string text(const Parts&... parts) {
    std::string result;
    ((result += to_text(parts)), ...);
    return result;
}

/// "a, b and c".
inline std::string joined(const std::vector<std::string>& words) {
    std::string result;
    for (std::size_t k = 0; k < words.size(); ++k)
        result += (k == 0 ? "" : (k + 1 == words.size() ? " and " : ", ")) + words[k];
    return result;
}

/// In characters, and not bytes, of UTF-8.
inline std::size_t length_of(std::string_view words) {
    return static_cast<std::size_t>(
        std::ranges::count_if(words, [](char each) { return (static_cast<unsigned char>(each) & 0xC0U) != 0x80; }));
}

/// The shortest text that reads back as the same double.
inline std::string exact_text(double value) {
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
}

}  // namespace buffered_contours::detail
