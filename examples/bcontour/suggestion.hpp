#pragma once

#include <algorithm>
#include <cctype>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace bcontour {

/// Levenshtein's distance, whatever the letter case.
inline std::size_t edit_distance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t k = 1; k < row.size(); ++k) {
            const bool same =
                std::tolower(static_cast<unsigned char>(letter)) == std::tolower(static_cast<unsigned char>(to[k - 1]));
            diagonal = std::exchange(row[k], std::min({row[k] + 1, row[k - 1] + 1, diagonal + (same ? 0 : 1)}));
        }
    }
    return row.back();
}

/// "; did you mean ...?" with the nearest known word, if there is one that has anything in common with it.
inline std::string did_you_mean(std::string_view word, const std::vector<std::string>& known) {
    const auto nearest = std::ranges::min_element(known, {}, [&](const std::string& each) {
        return each.starts_with(word) || word.starts_with(each) ? 1 : edit_distance(word, each);
    });
    if (nearest == known.end() || edit_distance(word, *nearest) >= std::max(word.size(), nearest->size())) return "";
    return "; did you mean \"" + *nearest + "\"?";
}

inline std::string listed(const std::vector<std::string>& words) {
    std::string list;
    for (const std::string& each : words) list += (list.empty() ? "" : ", ") + each;
    return list;
}

/// The requirement for a word that is none of the known ones.
inline std::string one_of_these(std::string_view word, const std::vector<std::string>& known) {
    return "one of " + listed(known) + did_you_mean(word, known);
}

}  // namespace bcontour
