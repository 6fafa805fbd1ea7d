#pragma once

#include <buffered_contours/io/text_file.hpp>

#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "read/table/fields.hpp"

namespace buffered_contours::detail {

/// One table of a TOML file. Its errors name the file, the line, the key, the value and the requirement.
class toml_section {
public:
    toml_section(const toml::table& table, std::string file) : table_{&table}, file_{std::move(file)} {}

    /// The same, with messages that start with this name.
    [[nodiscard]] toml_section owned_by(const std::string& owner) const {
        toml_section copy = *this;
        copy.owner_ = owner + ": ";
        return copy;
    }

    [[nodiscard]] const toml::node* find(std::string_view key) const { return table_->get(key); }

    [[nodiscard]] const toml::node& at(std::string_view key) const {
        const toml::node* const node = find(key);
        if (node == nullptr) fail(text("the key \"", key, "\" is missing"));
        return *node;
    }

    /// At the key's line, or else the table's.
    [[noreturn]] void fail(std::string_view message, std::string_view key = {}) const {
        const toml::node* const node = find(key);
        throw input_error{
            text(file_, ":", (node != nullptr ? node->source() : table_->source()).begin.line, ": ", owner_, message)};
    }

    [[noreturn]] void refuse(std::string_view key, std::string_view requirement) const {
        fail(text(key, " is ", written(at(key)), ", but must be ", requirement), key);
    }

    void allow_only(const std::vector<std::string>& known) const {
        for (const auto& [key, value] : *table_) {
            if (std::ranges::count(known, key.str()) > 0) continue;
            fail(text("unknown key \"", key.str(), "\" (the keys here are ", listed(known), ")",
                      did_you_mean(key.str(), known)),
                 key.str());
        }
    }

    [[nodiscard]] std::string string(std::string_view key) const {
        const auto* const value = at(key).as_string();
        if (value == nullptr) refuse(key, "text in quotes");
        return value->get();
    }

    [[nodiscard]] std::string string_or_empty(std::string_view key) const {
        return find(key) != nullptr ? string(key) : "";
    }

    [[nodiscard]] double positive_number(std::string_view key) const {
        const double value = number_in(at(key)).value_or(0);
        if (!(value > 0)) refuse(key, "a positive number");
        return value;
    }

    /// The tables written as [[key]].
    [[nodiscard]] std::vector<toml_section> sections(std::string_view key) const {
        if (find(key) == nullptr) fail(text("there is no [[", key, "]]"));
        if (!at(key).is_array_of_tables())
            fail(text("each ", key, " must start with [[", key, "]], in double brackets"), key);
        std::vector<toml_section> found;
        for (const toml::node& each : *at(key).as_array()) found.emplace_back(*each.as_table(), file_);
        return found;
    }

    [[nodiscard]] toml_section section(std::string_view key) const {
        if (!at(key).is_table()) refuse(key, text("a table that starts with [", key, "]"));
        return {*at(key).as_table(), file_};
    }

    /// Nothing unless it is a finite number, in quotes or not.
    static std::optional<double> number_in(const toml::node& node) {
        if (const auto* const words = node.as_string()) {
            return words->get().find(',') == std::string::npos ? parse_number(words->get()) : std::nullopt;
        }
        const std::optional<double> value = node.is_number() ? node.value<double>() : std::nullopt;
        return value && std::isfinite(*value) ? value : std::nullopt;
    }

private:
    static std::string written(const toml::node& node) {
        if (const auto* const words = node.as_string()) return text("\"", words->get(), "\"");
        if (const auto* const number = node.as_floating_point()) return exact_text(number->get());
        std::ostringstream out;
        out << toml::node_view<const toml::node>{node};
        return out.str();
    }

    const toml::table* table_;
    std::string file_;
    std::string owner_;
};

}  // namespace buffered_contours::detail
