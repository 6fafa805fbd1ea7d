#pragma once

#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/formats/formula.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "read/model/families.hpp"
#include "read/model/quantile_table.hpp"
#include "read/model/toml_section.hpp"

namespace buffered_contours::detail {

/// Whether it has only numbers, these variables, brackets and the four operations.
inline bool is_rational(std::string_view expression, const std::vector<std::string>& variables) {
    constexpr std::string_view separators = "+-*/() \t";
    const auto is_in_number = [](char each) {
        return (each >= '0' && each <= '9') || each == '.' || each == 'e' || each == 'E';
    };
    for (std::size_t start = expression.find_first_not_of(separators); start != std::string_view::npos;) {
        const std::size_t end = expression.find_first_of(separators, start);
        const std::string_view word = expression.substr(start, end - start);
        if (std::ranges::count(variables, word) == 0 && !std::ranges::all_of(word, is_in_number)) return false;
        start = expression.find_first_not_of(separators, end);
    }
    return true;
}

/// A linear function has f((a + b) / 2) = (f(a) + f(b)) / 2. Any other could pass that at a few points and hide a
/// narrow feature between them, but a rational function cannot.
inline bool is_linear(const formula& function, std::string_view expression, const std::vector<std::string>& variables) {
    // Far apart in scale, since the variables' own is not known here.
    constexpr int largest_power = 12;
    constexpr double rounding = 64 * epsilon;
    if (!is_rational(expression, variables)) return false;
    random_stream random{default_seed, 0};
    Eigen::VectorXd first = Eigen::VectorXd::Zero(std::ssize(variables));
    Eigen::VectorXd second = first;
    for (int power = -largest_power; power <= largest_power; ++power) {
        for (double& each : first) each = std::pow(10.0, power) * random.normal();
        for (double& each : second) each = std::pow(10.0, power) * random.normal();
        const double left = function(first);
        const double right = function(second);
        const double middle = function(Eigen::VectorXd{(first + second) / 2});
        if (!(std::abs(left + right - 2 * middle) <= rounding * (std::abs(left) + std::abs(right)))) return false;
    }
    return true;
}

/// One [[variable]] of a model file.
struct model_variable {
    variable_label label{};
    std::function<any_univariate(std::span<const double> earlier)> conditional{};
    /// Its distribution, if that depends on no earlier variable.
    std::optional<any_univariate> marginal{};
    /// What formulas call it.
    std::string symbol{};
    /// Empty unless it is a quantile_spline.
    quantile_table table{};
    /// Whether it is normal, with a constant deviation and a mean that is linear in the earlier variables.
    bool is_linear_normal = false;
};

inline const std::vector<std::string>& tail_keys() {
    static const std::vector<std::string> keys{"tail_threshold", "tail_scale", "tail_shape"};
    return keys;
}

inline void add_new(const std::string& word, std::vector<std::string>& words) {
    if (std::ranges::count(words, word) == 0) words.push_back(word);
}

/// Of the forms with the given name, the one whose keys best match those given.
inline const family_form& form_of(const toml_section& section) {
    const std::string given = section.string("distribution");
    const std::string wanted = replaced(folded(given), "ized", "ised");
    const auto mismatches = [&](const family_form& form) {
        std::ptrdiff_t count = 0;
        for (const parameter_key& key : form.keys) count += section.find(key.name) != nullptr ? -2 : 1;
        return count;
    };
    const family_form* best = nullptr;
    std::vector<std::string> names;
    for (const family_form& form : family_forms()) {
        add_new(form.name, names);
        if (folded(form.name) == wanted && (best == nullptr || mismatches(form) < mismatches(*best))) best = &form;
    }
    names.emplace_back(spline_family);
    if (best == nullptr) section.refuse("distribution", one_of_text(given, names));
    return *best;
}

inline formula read_formula(const toml_section& section, const parameter_key& key,
                            const std::vector<std::string>& earlier) {
    if (section.find(key.name) == nullptr && key.fallback) return formula{*key.fallback};
    if (const auto number = toml_section::number_in(section.at(key.name))) return formula{*number};
    if (!section.at(key.name).is_string()) section.refuse(key.name, "a finite number, or a formula in quotes");
    try {
        return {section.string(key.name), earlier, "an earlier variable"};
    } catch (const std::invalid_argument& error) {
        section.refuse(key.name, text("a formula: ", error.what()));
    }
}

inline any_univariate evaluate(const family_form& form, const std::vector<formula>& parameters,
                               std::span<const double> earlier) {
    parameter_values values{};
    for (std::size_t k = 0; k < form.keys.size(); ++k) values.at(k) = parameters[k](earlier);
    if (parameters.size() == form.keys.size()) return form.make(values);
    const auto tail = std::span{parameters}.last(3);
    const pareto_tail_parameters pareto{tail[0](earlier), tail[1](earlier), tail[2](earlier)};
    check_finite("tail", "tail_threshold", pareto.threshold);
    check_positive("tail", "tail_scale", pareto.scale);
    check_finite("tail", "tail_shape", pareto.shape);
    return with_pareto_tail(form.make(values), pareto);
}

/// Completes a variable that has its label and its symbol.
inline model_variable with_table(model_variable variable, const toml_section& section,
                                 const std::vector<model_variable>& before) {
    std::vector<std::string> symbols;
    const auto tables = std::make_shared<std::vector<quantile_table>>();
    for (const model_variable& each : before) {
        symbols.push_back(each.symbol);
        tables->push_back(each.table);
    }
    variable.table = read_table(section, symbols, *tables);
    tables->push_back(variable.table);
    variable.conditional = [tables](std::span<const double> earlier) -> any_univariate {
        return linked_spline(*tables, earlier);
    };
    if (variable.table.at.empty()) variable.marginal = variable.table(0);
    return variable;
}

inline model_variable read_variable(const toml_section& unnamed, const std::vector<model_variable>& before) {
    std::vector<std::string> earlier(before.size());
    std::ranges::transform(before, earlier.begin(), &model_variable::symbol);
    std::vector<std::string> known{"name", "symbol", "unit", "distribution"};
    if (unnamed.find("name") == nullptr || unnamed.find("distribution") == nullptr) {
        // A misspelt key says more than a missing one.
        for (const family_form& form : family_forms()) {
            for (const parameter_key& key : form.keys) add_new(key.name, known);
        }
        known.insert(known.end(), tail_keys().begin(), tail_keys().end());
        known.insert(known.end(), table_keys().begin(), table_keys().end());
        unnamed.allow_only(known);
    }
    const variable_label label{unnamed.string("name"), unnamed.string_or_empty("unit")};
    const char* const symbol_key = unnamed.find("symbol") != nullptr ? "symbol" : "name";
    const std::string symbol = unnamed.string(symbol_key);
    const auto is_namesake = [&](const model_variable& each) { return each.label.name == label.name; };
    const char* const requirement = "neither empty nor that of an earlier variable";
    if (label.name.empty() || std::ranges::any_of(before, is_namesake)) unnamed.refuse("name", requirement);
    if (symbol.empty() || std::ranges::count(earlier, symbol) > 0) unnamed.refuse(symbol_key, requirement);
    const toml_section section = unnamed.owned_by(label.name);
    if (folded(section.string("distribution")) == folded(spline_family)) {
        known.insert(known.end(), table_keys().begin(), table_keys().end());
        section.allow_only(known);
        return with_table({.label = label, .symbol = symbol}, section, before);
    }
    const family_form& form = form_of(section);
    std::vector<parameter_key> keys = form.keys;
    for (const parameter_key& key : keys) known.push_back(key.name);
    known.insert(known.end(), tail_keys().begin(), tail_keys().end());
    section.allow_only(known);
    if (std::ranges::any_of(tail_keys(), [&](const std::string& key) { return section.find(key) != nullptr; })) {
        for (const std::string& key : tail_keys()) keys.push_back({key});
    }
    std::vector<formula> parameters;
    parameters.reserve(keys.size());
    for (const parameter_key& key : keys) parameters.push_back(read_formula(section, key, earlier));
    const bool is_linear_normal =
        form.name == std::string_view{"normal"} && parameters.size() == 2 && parameters[1].is_constant() &&
        (parameters[0].is_constant() || is_linear(parameters[0], section.string(keys[0].name), earlier));
    if (!std::ranges::all_of(parameters, &formula::is_constant)) {
        return {label,
                [&form, parameters](std::span<const double> values) { return evaluate(form, parameters, values); },
                std::nullopt,
                symbol,
                {},
                is_linear_normal};
    }
    try {
        const any_univariate marginal = evaluate(form, parameters, {});
        return {label,    [own = any_univariate{marginal}](std::span<const double>) { return own; },
                marginal, symbol,
                {},       is_linear_normal};
    } catch (const parameter_error& error) {
        section.fail(error.complaint(), error.parameter());
    }
}

}  // namespace buffered_contours::detail
