#pragma once

#include <algorithm>
#include <array>
#include <iterator>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "read/table/column_choice.hpp"

namespace buffered_contours::detail {

/// Matches the columns of a table to a model's variables.
class variable_columns {
public:
    variable_columns(column_list columns, std::string file) : columns_{std::move(columns)}, file_{std::move(file)} {}

    /// `asked` may be empty.
    [[nodiscard]] std::vector<std::size_t> choose(const std::vector<variable_label>& variables,
                                                  const std::vector<std::string>& asked,
                                                  std::vector<diagnostic>& diagnostics) const {
        if (!asked.empty() && asked.size() != variables.size())
            throw input_error{text(file_, ": ", asked.size(), " columns are chosen, but the model has ",
                                   variables.size(), " variables")};
        column_choice choice{columns_, file_};
        std::vector<std::size_t> chosen = asked.empty() ? by_names(variables) : choice.as_asked(asked, false);
        std::ranges::copy(choice.diagnostics(), std::back_inserter(diagnostics));
        if (std::ranges::count(chosen, unmatched) > 0)
            diagnostics.push_back(warning(codes::columns_assumed, fill_in_order(variables, chosen)));
        for (std::size_t k = 0; k < chosen.size(); ++k)
            check_meaning(columns_.label(chosen[k]), variables[k], diagnostics);
        return chosen;
    }

private:
    static constexpr std::size_t unmatched = std::numeric_limits<std::size_t>::max();

    [[nodiscard]] std::vector<std::size_t> by_names(const std::vector<variable_label>& variables) const {
        using likeness = bool (*)(const variable_label&, const variable_label&);
        const std::array<likeness, 5> ever_looser{
            [](const auto& a, const auto& b) { return a.name == b.name || a.heading() == b.heading(); },
            [](const auto& a, const auto& b) { return folded(a.name) == folded(b.name); },
            [](const auto& a, const auto& b) { return folded(a.name) == folded(b.heading()); }, are_synonyms,
            [](const auto& a, const auto& b) { return is_wave_period(a) && is_wave_period(b); }};
        std::vector<std::size_t> chosen(variables.size(), unmatched);
        for (const likeness are_alike : ever_looser) {
            for (std::size_t k = 0; k < variables.size(); ++k) {
                if (chosen[k] != unmatched) continue;
                auto found = columns_.where([&](const table_column& each) {
                    return !each.label.name.empty() && are_alike(each.label, variables[k]);
                });
                std::erase_if(found, [&](std::size_t each) { return !is_free(each, chosen); });
                if (found.size() > 1) refuse(text("several columns could be ", variables[k].name));
                if (found.size() == 1) chosen[k] = found[0];
            }
        }
        return chosen;
    }

    /// A column with no heading beside others that have one is the row number that pandas and R write.
    [[nodiscard]] bool is_free(std::size_t column, const std::vector<std::size_t>& chosen) const {
        const std::string name = columns_.has_header ? columns_.all[column].label.name : "?";
        return columns_.all[column].is_numeric && std::ranges::count(chosen, column) == 0 && !name.empty() &&
               folded(name) != "piece" && folded(name) != "exceedanceprobability";
    }

    /// Says what it assumed.
    [[nodiscard]] std::string fill_in_order(const std::vector<variable_label>& variables,
                                            std::vector<std::size_t>& chosen) const {
        std::vector<std::size_t> left;
        for (std::size_t column = columns_.all.size(); column-- > 0;) {
            if (is_free(column, chosen)) left.push_back(column);
        }
        if (std::ssize(left) != std::ranges::count(chosen, unmatched))
            refuse("no column is called " +
                   variables[to_size(std::ranges::find(chosen, unmatched) - chosen.begin())].name);
        std::vector<std::string> taken;
        for (std::size_t k = 0; k < chosen.size(); ++k) {
            if (chosen[k] != unmatched) continue;
            chosen[k] = left.back();
            left.pop_back();
            taken.push_back(text("column ", chosen[k] + 1, " as ", variables[k].name));
        }
        return text(file_, ": no heading says which variable is which, so it took ", joined(taken));
    }

    void check_meaning(const variable_label& own, const variable_label& wanted,
                       std::vector<diagnostic>& diagnostics) const {
        const std::string clash =
            text(file_, ": the column \"", own.heading(), "\" is taken for the model's \"", wanted.heading(), "\"");
        const auto factor = conversion_factor(own, wanted);
        const bool units_differ = !factor;
        if (units_differ && unit_of(own) != nullptr && unit_of(wanted) != nullptr)
            throw input_error{clash + ", but has a unit of another kind"};
        if (factor.value_or(1) != 1) diagnostics.push_back(note(codes::units_converted, clash + ", and is converted"));
        const auto is_definite = [](const variable_label& each) { return quantity_of(each) < quantity::other_period; };
        if (units_differ || (is_definite(own) && is_definite(wanted) && quantity_of(own) != quantity_of(wanted)))
            diagnostics.push_back(warning(codes::column_in_doubt, clash + ", but may be another quantity"));
    }

    [[noreturn]] void refuse(const std::string& why) const {
        throw unsettled_input{text(file_, ": ", why, ", and ", columns_.description(), "; say which columns to use"),
                              unsettled_input::option::columns};
    }

    column_list columns_;
    std::string file_;
};

}  // namespace buffered_contours::detail
