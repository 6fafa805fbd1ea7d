#include <buffered_contours/detail/words.hpp>
#include <buffered_contours/io/text_file.hpp>

#include <algorithm>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace buffered_contours {

namespace detail {

/// Levenshtein's distance, whatever the letter case.
std::size_t edit_distance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t k = 1; k < row.size(); ++k) {
            const bool same = lower_case(letter) == lower_case(to[k - 1]);
            diagonal = std::exchange(row[k], std::min({row[k] + 1, row[k - 1] + 1, diagonal + (same ? 0 : 1)}));
        }
    }
    return row.back();
}

}  // namespace detail

std::string did_you_mean(std::string_view word, const std::vector<std::string>& known) {
    const auto nearest = std::ranges::min_element(known, {}, [&](const std::string& each) {
        return each.starts_with(word) || word.starts_with(each) ? 1 : detail::edit_distance(word, each);
    });
    if (nearest == known.end() || detail::edit_distance(word, *nearest) >= std::max(word.size(), nearest->size()))
        return "";
    return "; did you mean \"" + *nearest + "\"?";
}

std::string one_of_text(std::string_view word, const std::vector<std::string>& known) {
    return "one of " + detail::listed(known) + did_you_mean(word, known);
}

}  // namespace buffered_contours
