#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <string>
#include <string_view>
#include <vector>

// Matching words as people spell them.
namespace buffered_contours::detail {

constexpr char lower_case(char each) { return each >= 'A' && each <= 'Z' ? static_cast<char>(each - 'A' + 'a') : each; }

inline bool same_but_for_case(std::string_view first, std::string_view second) {
    return std::equal(first.begin(), first.end(), second.begin(), second.end(),
                      [](char a, char b) { return lower_case(a) == lower_case(b); });
}

/// "a, b, c".
inline std::string listed(const std::vector<std::string>& words) {
    std::string list;
    for (const std::string& each : words) list += (list.empty() ? "" : ", ") + each;
    return list;
}

inline std::string replaced(std::string_view words, std::string_view from, std::string_view to) {
    std::string result;
    for (std::size_t at = words.find(from); at != std::string_view::npos; at = words.find(from)) {
        result.append(words.substr(0, at)).append(to);
        words.remove_prefix(at + from.size());
    }
    return result.append(words);
}

/// Lower case, without the ASCII spaces and punctuation in which people's spellings differ.
inline std::string folded(std::string_view words) {
    std::string result;
    for (const char each : words) {
        if (each >= 'A' && each <= 'Z') result += lower_case(each);
        if ((each >= 'a' && each <= 'z') || (each >= '0' && each <= '9') || static_cast<unsigned char>(each) >= 0x80)
            result += each;
    }
    return result;
}

/// Folded, and parted at what folding takes out.
inline std::vector<std::string> words_in(std::string_view name) {
    std::vector<std::string> words(1);
    for (const char each : name) {
        const std::string letter = folded({&each, 1});
        words.back() += letter;
        if (letter.empty() && !words.back().empty()) words.emplace_back();
    }
    if (words.back().empty()) words.pop_back();
    return words;
}

/// Whether the test holds for a word of the list, in which single spaces part the words.
template <std::predicate<std::string_view> Test>
bool any_word(std::string_view list, const Test& test) {
    for (std::size_t start = 0; start < list.size();) {
        const std::size_t end = std::min(list.find(' ', start), list.size());
        if (test(list.substr(start, end - start))) return true;
        start = end + 1;
    }
    return false;
}

inline bool is_among(std::string_view word, std::string_view list) {
    return any_word(list, [&](std::string_view each) { return each == word; });
}

inline bool has_any(std::string_view words, std::string_view parts) {
    return any_word(parts, [&](std::string_view each) { return words.find(each) != std::string_view::npos; });
}

template <std::size_t Size>
bool is_among(std::string_view word, const std::array<std::string_view, Size>& list) {
    return std::ranges::find(list, word) != list.end();
}

template <std::size_t Size>
bool has_any(std::string_view words, const std::array<std::string_view, Size>& parts) {
    return std::ranges::any_of(parts,
                               [&](std::string_view each) { return words.find(each) != std::string_view::npos; });
}

}  // namespace buffered_contours::detail
