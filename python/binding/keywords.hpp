#pragma once

#include <buffered_contours/analysis/settings.hpp>

#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>

#include <string>
#include <utility>
#include <vector>

// From Python's keywords to the library's table of options.
namespace binding {

namespace bc = buffered_contours;
namespace nb = nanobind;
using bc::front_end::command;
using bc::front_end::settings;

inline command command_named(const std::string& name) {
    const auto& names = bc::front_end::command_names;
    return static_cast<command>(std::ranges::find(names, name) - names.begin());
}

/// Those of a command that Python takes as keywords, each with the form of its value.
inline std::vector<std::pair<std::string, std::string>> keywords_of(const std::string& name) {
    constexpr auto forms = std::to_array(
        {"toggle", "number", "whole", "numbers", "pair", "word", "words", "word or number", "assignments"});
    std::vector<std::pair<std::string, std::string>> found;
    for (const bc::front_end::option& each : options_of(command_named(name))) {
        const auto form = static_cast<std::size_t>(each.rule.form);
        if (form < forms.size() && each.name != "strict") found.emplace_back(each.name, forms.at(form));
    }
    return found;
}

/// The Python layer has checked their names and types, and left out those that are None or False. `inputs` are the
/// options that the function was given as objects.
inline settings settings_of(command chosen, const nb::dict& keywords, const std::vector<std::string>& inputs = {}) {
    settings given{chosen, bc::front_end::spelling::keywords};
    // Python prints a float with every digit.
    const auto text = [](nb::handle value) { return nb::cast<std::string>(nb::str{value}); };
    for (const bc::front_end::option& each : options_of(chosen)) {
        const nb::str key{each.name.data(), each.name.size()};
        if (!keywords.contains(key)) continue;
        const nb::object value = keywords[key];
        std::vector<std::string> items;
        if (nb::isinstance<nb::dict>(value)) {
            for (const auto [name, number] : nb::borrow<nb::dict>(value))
                items.push_back(text(name) + '=' + text(number));
        } else if (nb::isinstance<nb::list>(value) || nb::isinstance<nb::tuple>(value)) {
            for (const nb::handle item : value) items.push_back(text(item));
        } else {
            items.push_back(text(value));
        }
        given.set(each, std::move(items));
    }
    for (const std::string& each : inputs) given.mark(each);
    return given;
}

}  // namespace binding
