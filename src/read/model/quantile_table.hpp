#pragma once

#include <buffered_contours/distributions/quantile_table.hpp>

#include <algorithm>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "read/model/toml_section.hpp"

// The keys of a variable whose distribution is a quantile_spline.
namespace buffered_contours::detail {

inline constexpr std::string_view spline_family = "quantile_spline";

inline const std::vector<std::string>& table_keys() {
    static const std::vector<std::string> keys{"values", "given", "at", "score_weights", "score_sd", "zero_below"};
    return keys;
}

/// `node` is the key's value, or a part of it that `what` names.
inline std::vector<double> read_numbers(const toml_section& section, std::string_view key, const toml::node& node,
                                        std::string_view what) {
    const std::string complaint = text(what, " must be a list of finite numbers, in square brackets");
    if (!node.is_array()) section.fail(complaint, key);
    std::vector<double> numbers;
    for (const toml::node& each : *node.as_array()) {
        const auto number = toml_section::number_in(each);
        if (!number) section.fail(complaint, key);
        numbers.push_back(*number);
    }
    return numbers;
}

inline std::vector<double> read_rising(const toml_section& section, std::string_view key, const toml::node& node,
                                       std::string_view what) {
    std::vector<double> numbers = read_numbers(section, key, node, what);
    if (numbers.size() < 2) section.fail(text(what, " must have at least two numbers"), key);
    const auto fall = std::ranges::adjacent_find(numbers, std::greater_equal{});
    if (fall != numbers.end()) section.fail(text(what, " must rise, but ", fall[1], " follows ", fall[0]), key);
    return numbers;
}

inline std::vector<double> read_by_row(const toml_section& section, std::string_view key, std::size_t rows) {
    std::vector<double> numbers = read_numbers(section, key, section.at(key), key);
    if (numbers.size() != rows)
        section.fail(text(key, " has ", numbers.size(), " numbers, but must have one for each of the ", rows, " rows"),
                     key);
    return numbers;
}

inline void read_rows(const toml_section& section, quantile_table& table) {
    const toml::array* const rows = section.at("values").as_array();
    if (rows == nullptr || rows->size() != table.at.size())
        section.fail(text("values must have a row for each of the ", table.at.size(), " numbers of at"), "values");
    for (const toml::node& each : *rows) {
        const std::string what = text("row ", table.rows.size() + 1, " of values");
        table.rows.push_back(read_rising(section, "values", each, what));
        if (table.rows.back().size() != table.rows.front().size())
            section.fail(text(what, " must have ", table.rows.front().size(), " numbers, as the first has"), "values");
    }
}

/// `symbols` and `earlier` are those of the earlier variables.
inline quantile_table read_table(const toml_section& section, const std::vector<std::string>& symbols,
                                 const std::vector<quantile_table>& earlier) {
    quantile_table table;
    if (section.find("given") != nullptr || section.find("at") != nullptr) {
        table.given = to_size(std::ranges::find(symbols, section.string("given")) - symbols.begin());
        if (table.given == symbols.size())
            section.refuse("given",
                           text("an earlier variable (", symbols.empty() ? "there is none" : listed(symbols), ")"));
        table.at = read_rising(section, "at", section.at("at"), "at");
        read_rows(section, table);
    } else {
        table.rows = {read_rising(section, "values", section.at("values"), "values")};
    }
    if (section.find("zero_below") != nullptr) {
        table.zero_below = toml_section::number_in(section.at("zero_below")).value_or(-1);
        if (table.zero_below < 0) section.refuse("zero_below", "a number, and not negative");
    }
    if (section.find("score_weights") == nullptr && section.find("score_sd") == nullptr) return table;
    if (table.at.empty()) section.fail("score_weights and score_sd need given and at");
    const toml_section weights = section.section("score_weights");
    std::vector<std::string> splines;
    for (std::size_t k = 0; k < earlier.size(); ++k) {
        if (earlier[k].rows.empty()) continue;
        splines.push_back(symbols[k]);
        if (weights.find(symbols[k]) != nullptr)
            table.links.push_back({k, read_by_row(weights, symbols[k], table.rows.size())});
    }
    weights.allow_only(splines);
    table.score_sd = read_by_row(section, "score_sd", table.rows.size());
    if (!(std::ranges::min(table.score_sd) > 0)) section.fail("every number of score_sd must be positive", "score_sd");
    return table;
}

}  // namespace buffered_contours::detail
