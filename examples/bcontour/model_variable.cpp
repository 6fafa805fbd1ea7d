#include "model_variable.hpp"

#include <boost/algorithm/string/replace.hpp>

#include "formula.hpp"

namespace bcontour {
namespace {

const std::vector<std::string>& tail_keys() {
    static const std::vector<std::string> keys{"tail_threshold", "tail_scale", "tail_shape"};
    return keys;
}

void add_new(const std::string& word, std::vector<std::string>& words) {
    if (std::ranges::count(words, word) == 0) words.push_back(word);
}

/// Of the forms with the given name, the one whose keys best match those given.
const family_form& form_of(const toml_section& section) {
    const std::string given = section.text("distribution");
    const std::string wanted = boost::replace_all_copy(bc::detail::folded(given), "ized", "ised");
    const auto mismatches = [&](const family_form& form) {
        std::ptrdiff_t count = 0;
        for (const parameter_key& key : form.keys) count += section.find(key.name) != nullptr ? -2 : 1;
        return count;
    };
    const family_form* best = nullptr;
    std::vector<std::string> names;
    for (const family_form& form : family_forms()) {
        add_new(form.name, names);
        if (bc::detail::folded(form.name) == wanted && (best == nullptr || mismatches(form) < mismatches(*best)))
            best = &form;
    }
    if (best == nullptr) section.refuse("distribution", one_of_these(given, names));
    return *best;
}

formula read_formula(const toml_section& section, const parameter_key& key, const std::vector<std::string>& earlier) {
    if (section.find(key.name) == nullptr && key.fallback) return formula{*key.fallback};
    if (const auto number = toml_section::number_in(section.at(key.name))) return formula{*number};
    if (!section.at(key.name).is_string()) section.refuse(key.name, "a finite number, or a formula in quotes");
    try {
        return {section.text(key.name), earlier};
    } catch (const std::invalid_argument& error) {
        section.refuse(key.name, fmt::format("a formula: {}", error.what()));
    }
}

any_univariate evaluate(const family_form& form, const std::vector<formula>& parameters,
                        std::span<const double> earlier) {
    parameter_values values{};
    for (std::size_t k = 0; k < form.keys.size(); ++k) values.at(k) = parameters[k](earlier);
    if (parameters.size() == form.keys.size()) return form.make(values);
    const auto tail = std::span{parameters}.last(3);
    const bc::pareto_tail_parameters pareto{tail[0](earlier), tail[1](earlier), tail[2](earlier)};
    bc::detail::check_finite("tail", "tail_threshold", pareto.threshold);
    bc::detail::check_positive("tail", "tail_scale", pareto.scale);
    bc::detail::check_finite("tail", "tail_shape", pareto.shape);
    return bc::with_pareto_tail(form.make(values), pareto);
}

}  // namespace

model_variable read_variable(const toml_section& unnamed, const std::vector<model_variable>& before) {
    std::vector<std::string> earlier(before.size());
    std::ranges::transform(before, earlier.begin(), &model_variable::symbol);
    std::vector<std::string> known{"name", "symbol", "unit", "distribution"};
    if (unnamed.find("name") == nullptr || unnamed.find("distribution") == nullptr) {
        // A misspelt key says more than a missing one.
        for (const family_form& form : family_forms()) {
            for (const parameter_key& key : form.keys) add_new(key.name, known);
        }
        known.insert(known.end(), tail_keys().begin(), tail_keys().end());
        unnamed.allow_only(known);
    }
    const bc::variable_label label{unnamed.text("name"), unnamed.text_or_empty("unit")};
    const char* const symbol_key = unnamed.find("symbol") != nullptr ? "symbol" : "name";
    const std::string symbol = unnamed.text(symbol_key);
    const auto is_namesake = [&](const model_variable& each) { return each.label.name == label.name; };
    const char* const requirement = "neither empty nor that of an earlier variable";
    if (label.name.empty() || std::ranges::any_of(before, is_namesake)) unnamed.refuse("name", requirement);
    if (symbol.empty() || std::ranges::count(earlier, symbol) > 0) unnamed.refuse(symbol_key, requirement);
    const toml_section section = unnamed.owned_by(label.name);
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
    if (!std::ranges::all_of(parameters, &formula::is_constant)) {
        return {label,
                [&form, parameters](std::span<const double> values) { return evaluate(form, parameters, values); },
                std::nullopt, symbol};
    }
    try {
        const any_univariate marginal = evaluate(form, parameters, {});
        return {label, [marginal](std::span<const double>) { return marginal; }, marginal, symbol};
    } catch (const bc::parameter_error& error) {
        const std::string_view message = error.what();
        const std::string_view fact = message.substr(message.find(": ") + 2);
        section.fail(fact, fact.substr(0, fact.find(' ')));
    }
}

}  // namespace bcontour
