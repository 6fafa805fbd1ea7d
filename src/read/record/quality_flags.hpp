#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "read/record/column_source.hpp"
#include "read/record/sea_rows.hpp"

// Flags that the reader does not act on. 0 is good for one provider and 1 for another, so it only points them out.
namespace buffered_contours::detail {

/// The columns that are called like flags, bar those of another column that is not chosen.
inline std::vector<std::size_t> flag_columns(const column_list& columns, const std::vector<std::size_t>& chosen) {
    // Each is read whole.
    constexpr std::size_t most_flags = 16;
    std::vector<std::size_t> flags = columns.where(
        [](const table_column& each) { return !each.is_time && !each.is_understood && is_flag(each.label); });
    std::vector<std::size_t> found;
    for (std::size_t n = 0; n < flags.size() && n < most_flags * most_flags && found.size() < most_flags; ++n) {
        const std::string name = folded(columns.label(flags[n]).name);
        // Its owner has the longest name that it starts or ends with.
        std::size_t owner = columns.all.size();
        std::size_t longest = 1;
        for (std::size_t k = 0; k < columns.all.size(); ++k) {
            const std::string other = bare_name(columns.all[k].label);
            if (other.size() <= longest || columns.all[k].is_time || std::ranges::binary_search(flags, k) ||
                !(name.starts_with(other) || name.ends_with(other)))
                continue;
            owner = k;
            longest = other.size();
        }
        const auto is_chosen = [&](std::size_t k) { return std::ranges::count(chosen, k) > 0; };
        if (!is_chosen(flags[n]) && (owner == columns.all.size() || is_chosen(owner))) found.push_back(flags[n]);
    }
    return found;
}

/// Looks at flags on the rows that are used.
class flag_check {
public:
    /// The first two must outlive it.
    flag_check(const sea_rows& rows, const std::map<double, std::string>& words, std::string file)
        : rows_{&rows}, words_{&words}, file_{std::move(file)} {}

    /// For a column of codes with no stated meaning. Nothing if it is blank.
    [[nodiscard]] std::vector<diagnostic> of_codes(const std::string& name, std::span<const double> codes) const {
        const auto key = [&](std::size_t row) { return std::isnan(codes[row]) ? infinity : codes[row]; };
        std::map<double, std::size_t> counts;
        for (std::size_t row = 0; row < codes.size(); ++row) {
            if (is_used(row)) ++counts[key(row)];
        }
        const std::string start = text(file_, ": the column \"", name, "\" looks like a quality flag");
        if (counts.empty() || std::isinf(counts.begin()->first)) return {};
        if (counts.size() == 1)
            return {note(codes::flags_unused,
                         text(start, ", and is ", code_text(counts.begin()->first), " in every row that is used"))};
        const double usual = std::ranges::max_element(counts, {}, [](const auto& each) { return each.second; })->first;
        constexpr std::size_t most_listed = 6;
        std::vector<std::string> tally;
        for (const auto& [code, count] : counts) {
            if (tally.size() < most_listed)
                tally.push_back(text(code_text(code), " in ", count, count == 1 ? " row" : " rows"));
        }
        std::vector<std::size_t> unusual;
        for (std::size_t row = 0; row < codes.size(); ++row) {
            if (key(row) != usual) unusual.push_back(row);
        }
        std::string symbol = name;
        std::ranges::replace_if(symbol, [](char each) { return folded({&each, 1}).empty(); }, '_');
        // Only NaN differs from itself.
        const std::string condition =
            std::isinf(usual) ? text(symbol, " != ", symbol) : text(symbol, " == ", code_text(usual));
        const std::string largest = largest_among(unusual);
        return {severe_if(
            !largest.empty(), codes::flags_unused,
            text(start, ", and is not acted on: it is ", listed(tally), counts.size() > most_listed ? " and so on" : "",
                 largest, ". Look up the provider's codes, and keep the good rows, as with --where \"", condition,
                 "\""))};
    }

    /// For rows that the file marks, and that are kept. Nothing if none is used.
    [[nodiscard]] std::vector<diagnostic> of_marks(const marked_rows& marks) const {
        const auto count = std::ranges::count_if(marks.rows, [&](std::size_t row) { return is_used(row); });
        if (count == 0) return {};
        const std::string largest = largest_among(marks.rows);
        return {severe_if(!largest.empty(), codes::flags_unused,
                          text(file_, ": kept ", count, count == 1 ? " row" : " rows", " where ", marks.reason, largest,
                               "; --where can leave them out"))};
    }

private:
    [[nodiscard]] bool is_used(std::size_t row) const { return rows_->faults[row] == 0; }

    [[nodiscard]] std::string code_text(double code) const {
        if (std::isinf(code)) return "blank";
        const auto word = words_->find(code);
        return word == words_->end() ? text(code) : text("'", word->second, "'");
    }

    /// Words that say so if a variable is largest in these rows, beyond what chance gives: they are few, or their
    /// largest value is well above the others'. Otherwise empty.
    [[nodiscard]] std::string largest_among(const std::vector<std::size_t>& flagged) const {
        // Looser limits warn of flags that would not change a design, and tighter ones miss flags that fall on storms.
        constexpr std::size_t rows_for_few = 10;
        constexpr double well_above = 0.15;
        std::vector<char> is_flagged(rows_->size(), 0);
        for (const std::size_t each : flagged) is_flagged[each] = 1;
        for (std::size_t k = 0; k < rows_->variables.size(); ++k) {
            std::array<double, 2> largest{-infinity, -infinity};
            std::array<std::size_t, 2> counts{};
            for (std::size_t row = 0; row < is_flagged.size(); ++row) {
                if (std::isnan(rows_->values[k][row])) continue;
                const std::size_t side = is_flagged[row] != 0 ? 1 : 0;
                largest[side] = std::max(largest[side], rows_->values[k][row]);
                ++counts[side];
            }
            const double margin = rows_for_few * counts[1] <= counts[0] ? 0 : well_above * std::abs(largest[0]);
            if (counts[0] == 0) return ". That is every row";
            if (largest[1] > largest[0] + margin)
                return text(". The largest values are flagged: ", rows_->variables[k].name, " reaches ",
                            digits{largest[1], 4}, " there, and ", digits{largest[0], 4}, " in the other rows");
        }
        return "";
    }

    const sea_rows* rows_;
    const std::map<double, std::string>* words_;
    std::string file_;
};

}  // namespace buffered_contours::detail
