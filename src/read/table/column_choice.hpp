#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/variable_label.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "read/table/column_meaning.hpp"
#include "read/time/time_columns.hpp"

namespace buffered_contours::detail {

/// What a file of any format has to choose from.
struct column_list {
    std::vector<table_column> all{};
    bool has_header = true;

    [[nodiscard]] variable_label label(std::size_t column) const {
        const bool is_named = column < all.size() && !all[column].label.name.empty();
        return is_named ? all[column].label : variable_label{text("column ", column + 1), ""};
    }

    template <std::predicate<const table_column&> Test>
    [[nodiscard]] std::vector<std::size_t> where(const Test& test) const {
        std::vector<std::size_t> found;
        for (std::size_t k = 0; k < all.size(); ++k) {
            if (test(all[k])) found.push_back(k);
        }
        return found;
    }

    /// Empty, or a sentence that names the columns of words.
    [[nodiscard]] std::string words_hint() const {
        constexpr std::size_t most_listed = 5;
        std::vector<std::string> names;
        for (const std::size_t k : where([](const table_column& each) { return !each.is_numeric && !each.is_time; })) {
            if (names.size() < most_listed && !all[k].label.name.empty())
                names.push_back(text("\"", all[k].label.name, "\""));
        }
        return names.empty()
                   ? ""
                   : text("The words in ", listed(names),
                          " may tell them apart: keep one kind with a condition, or give each quantity a column. ");
    }

    [[nodiscard]] std::string description() const {
        // Enough for any provider's table, and few enough for a message.
        constexpr std::size_t most_listed = 100;
        std::vector<std::string> entries;
        for (const std::size_t k : where([](const table_column& each) { return each.is_numeric; })) {
            if (entries.size() < most_listed)
                entries.push_back(text(k + 1, has_header ? text(" \"", label(k).heading(), "\"") : ""));
        }
        return text(has_header ? "" : "there is no header to match the rows, and ", "the columns of numbers are ",
                    listed(entries));
    }
};

inline column_list columns_of(const table_layout& table, const time_columns& time) {
    column_list list{.has_header = !table.labels().empty()};
    for (std::size_t k = 0; k < std::max(table.width(), table.labels().size()); ++k)
        list.all.push_back(
            {k < table.labels().size() ? table.labels()[k] : variable_label{}, table.is_numeric(k), time.includes(k)});
    return list;
}

/// What is left of a name whose other letters could not be read.
inline std::string ascii_of(std::string words) {
    std::erase_if(words, [](char each) { return static_cast<unsigned char>(each) >= 0x80; });
    return words;
}

/// Chooses a file's columns, and notes where the choice was not the only one.
class column_choice {
public:
    column_choice(const column_list& columns, std::string file) : columns_{&columns}, file_{std::move(file)} {}

    [[nodiscard]] const std::vector<diagnostic>& diagnostics() const { return diagnostics_; }

    /// Among several files, a name may be another file's word for the same thing.
    std::vector<std::size_t> as_asked(const std::vector<std::string>& wanted, bool allow_synonyms) {
        std::vector<std::size_t> chosen;
        for (const std::string& each : wanted) {
            const std::size_t column = find(each, allow_synonyms);
            if (std::ranges::count(chosen, column) > 0)
                throw input_error{text(file_, ": column ", column + 1, " is chosen twice")};
            chosen.push_back(column);
        }
        return chosen;
    }

    /// The choices to try in turn: each wave height with each period, but only a period like that of `earlier` if there
    /// is one, or else the only one or two columns of numbers. With `takes_any`, those may be any number. One of
    /// several files may have a wave height or a period alone.
    std::vector<std::vector<std::size_t>> usual_choices(const std::vector<variable_label>& earlier, bool takes_any,
                                                        bool is_one_of_several) {
        // Each pair that is tried is read anew.
        constexpr std::size_t most_pairs = 24;
        std::vector<std::size_t> periods = whole_sea(is_wave_period);
        const auto known = std::ranges::find_if(periods, [&](std::size_t k) {
            return earlier.size() == 2 && are_synonyms(columns_->label(k), earlier[1]);
        });
        if (known != periods.end()) periods = {*known};
        std::vector<std::vector<std::size_t>> pairs;
        for (const std::size_t height : whole_sea(is_wave_height)) {
            for (std::size_t k = 0; k < periods.size() && pairs.size() < most_pairs; ++k)
                pairs.push_back({height, periods[k]});
        }
        if (!pairs.empty()) {
            for (const std::size_t each : pairs.front()) note_namesakes(each);
            return pairs;
        }
        const auto is_measure = [](const table_column& each) {
            return !each.is_time && !is_flag(each.label) && !names_a_site(each);
        };
        auto numeric = columns_->where([&](const table_column& each) { return each.is_numeric && is_measure(each); });
        // One column is not the whole record if another has words where its numbers should be.
        const bool has_one =
            numeric.size() == 1 && columns_
                                       ->where([](const table_column& each) {
                                           return !each.is_numeric && quantity_of(each.label) != quantity::other;
                                       })
                                       .empty();
        if (takes_any || is_one_of_several)
            std::erase_if(numeric, [&](std::size_t k) {
                return is_direction(columns_->label(k)) || is_year(columns_->label(k));
            });
        if (numeric.size() == 2 ||
            ((takes_any || has_one || (is_one_of_several && numeric.size() == 1)) && !numeric.empty()))
            return {numeric};
        throw unsettled_input{text(file_, ": found no wave height and period by their usual names, and ",
                                   columns_->description(), "; say which columns to use"),
                              unsettled_input::option::columns};
    }

    /// Whether `find` has anything to give for it, among several files.
    [[nodiscard]] bool has(std::string_view written) const {
        return std::ranges::all_of(trimmed(written), is_digit) || !called(trimmed(written), true).empty();
    }

    /// By position from one, or by name: as written if that matches, and otherwise ever more loosely.
    std::size_t find(std::string_view written, bool allow_synonyms = false) {
        const std::string_view wanted = trimmed(written);
        const std::string plain = folded(wanted);
        const std::string_view number =
            columns_->has_header || !plain.starts_with("column") ? wanted : std::string_view{plain}.substr(6);
        if (!number.empty() && number.size() < 9 && std::ranges::all_of(number, is_digit)) {
            const auto position = static_cast<std::size_t>(parse_number(number).value_or(0));
            if (position >= 1 && position <= columns_->all.size()) return position - 1;
            throw input_error{text(file_, ": there is no column ", position, "; ", columns_->description())};
        }
        const std::vector<std::size_t> found = called(wanted, allow_synonyms);
        const auto is_namesake = [&](std::size_t k) { return columns_->label(k) == columns_->label(found[0]); };
        if (found.empty() || !std::ranges::all_of(found, is_namesake)) {
            throw input_error{text(file_,
                                   found.empty() ? ": no column is called \""
                                                 : ": choose by position, since several columns are called \"",
                                   wanted, "\"; ", columns_->description())};
        }
        if (found.size() > 1) note_namesakes(found[0]);
        return found[0];
    }

private:
    [[nodiscard]] std::vector<std::size_t> called(std::string_view wanted, bool allow_synonyms) const {
        const std::string plain = folded(wanted);
        using likeness = std::function<bool(const table_column&)>;
        const std::array<likeness, 6> ever_looser{
            [&](const table_column& each) { return each.label.name == wanted || each.label.heading() == wanted; },
            [&](const table_column& each) {
                return folded(each.label.name) == plain || folded(each.label.heading()) == plain;
            },
            [&](const table_column& each) { return !is_partial(each.label) && bare_name(each.label) == plain; },
            [&](const table_column& each) { return std::ranges::count(each.aliases, plain, folded) > 0; },
            [&](const table_column& each) {
                return allow_synonyms && rank_as_whole_sea(each) > 0 && are_synonyms(each.label, label_from(wanted));
            },
            [&](const table_column& each) {
                return each.label.name.find(unread_letter) != std::string::npos &&
                       ascii_of(folded(each.label.name)) == ascii_of(plain);
            }};
        std::vector<std::size_t> found;
        for (std::size_t k = 0; found.empty() && !wanted.empty() && k < (plain.empty() ? 1 : ever_looser.size()); ++k)
            found = columns_->where(ever_looser[k]);
        return found;
    }

    /// The surest first. Any sound period will do, so those keep the file's order.
    [[nodiscard]] std::vector<std::size_t> whole_sea(bool (*is_wanted)(const variable_label&)) const {
        std::vector<std::size_t> found = columns_->where(
            [&](const table_column& each) { return is_wanted(each.label) && rank_as_whole_sea(each) > 0; });
        std::ranges::sort(found, {}, [&](std::size_t k) {
            return std::pair{-std::min(rank_as_whole_sea(columns_->all[k]), is_wanted == is_wave_period ? 2 : 4), k};
        });
        return found;
    }

    void note_namesakes(std::size_t column) {
        const variable_label label = columns_->label(column);
        const auto same = columns_->where([&](const table_column& each) { return each.label.name == label.name; });
        if (same.size() < 2) return;
        diagnostics_.push_back(warning(codes::column_in_doubt, text(file_, ": ", same.size(), " columns are called \"",
                                                                    label.name, "\"; took column ", column + 1,
                                                                    ", and the others can be chosen by position")));
    }

    const column_list* columns_;
    std::string file_;
    std::vector<diagnostic> diagnostics_;
};

}  // namespace buffered_contours::detail
