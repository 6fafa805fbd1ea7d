#include <buffered_contours/analysis/settings.hpp>
#include <buffered_contours/io/text_file.hpp>

#include <algorithm>
#include <charconv>

#include "read/table/fields.hpp"

namespace buffered_contours::front_end {

std::optional<double> number_in(std::string_view words) {
    return detail::read_double(words.substr(words.starts_with('+') ? 1 : 0));
}

std::vector<std::string> items_of(std::string_view list) {
    std::vector<std::string> items;
    for (std::size_t start = 0; start <= list.size();) {
        const std::size_t end = std::min(list.find(',', start), list.size());
        items.emplace_back(detail::trimmed(list.substr(start, end - start)));
        start = end + 1;
    }
    return items;
}

void settings::set(const option& which, std::vector<std::string> items) {
    const value_rule& rule = which.rule;
    const std::string whole = detail::replaced(detail::listed(items), ", ", ",");
    if (rule.form == value_form::pair && items.size() != 2) refuse(which.name, whole, rule.requirement);
    for (std::string& item : items) {
        if (rule.holds && !rule.holds(item))
            refuse(which.name, rule.form == value_form::pair ? whole : item, rule.requirement);
        if (rule.choices.empty() && rule.form != value_form::word_or_number) continue;
        const std::string typed = item;
        std::ranges::transform(typed, item.begin(), detail::lower_case);
        if (!rule.choices.empty() && std::ranges::count(rule.choices, item) == 0)
            refuse(which.name, typed, one_of_text(typed, rule.choices));
    }
    values_[std::string{which.name}] = std::move(items);
    if (rule.form != value_form::pair) return;
    const std::vector<double> both = numbers(which.name);
    if (which.name == "at" ? std::abs(both[0]) > 90 : both[0] > both[1]) refuse(which.name, whole, rule.requirement);
}

bool settings::has_any(std::string_view names) const {
    return detail::any_word(names, [this](std::string_view each) { return has(each); });
}

std::vector<std::string> settings::words(std::string_view name) const {
    const auto found = values_.find(name);
    return found == values_.end() ? std::vector<std::string>{} : found->second;
}

std::string settings::word(std::string_view name) const {
    const std::vector<std::string> all = words(name);
    return all.empty() ? "" : all.front();
}

std::vector<double> settings::numbers(std::string_view name) const {
    std::vector<double> all;
    for (const std::string& each : words(name)) all.push_back(number_in(each).value_or(detail::not_a_number));
    return all;
}

std::optional<double> settings::number(std::string_view name) const { return number_in(word(name)); }

std::uint64_t settings::seed() const {
    const std::string digits = word("seed");
    std::uint64_t seed = default_seed;
    std::from_chars(digits.data(), digits.data() + digits.size(), seed);
    return seed;
}

std::string settings::spelt(std::string_view message) const {
    std::string words;
    for (std::size_t open = message.find('{'); open != std::string_view::npos; open = message.find('{')) {
        const std::size_t close = message.find('}', open);
        const std::string_view name = message.substr(open + 1, close - open - 1);
        words.append(message.substr(0, open))
            .append(style_ == spelling::flags ? "--" + detail::replaced(name, "_", "-") : std::string{name});
        message.remove_prefix(close + 1);
    }
    return words.append(message);
}

void settings::refuse(std::string_view name, std::string_view value, std::string_view requirement) const {
    throw usage_error{
        detail::text(spelt(detail::text("{", name, "}")), " is \"", value, "\", but must be ", requirement)};
}

std::string settings::message_of(const option_error& error) const {
    std::string names;
    for (const option& each : options_of(command_)) {
        if (each.name == error.option() || each.member == error.option())
            names += detail::text(names.empty() ? "{" : " or {", each.name, "}");
    }
    return detail::text(names.empty() ? std::string{error.option()} : spelt(names), ": ", error.what());
}

std::string settings::message_of(const unsettled_input& error) const {
    constexpr auto remedies = std::to_array<std::array<std::string_view, 2>>({
        {"--columns", "columns=[...]"},
        {"--decimal point or --decimal comma", R"(decimal="point" or "comma")"},
        {"--day-first or --month-first", R"(date_order="day-first" or "month-first")"},
        {"--ignore-times and --state-hours", "ignore_times=True and state_hours="},
        {"--kind, and --return-period or --probability", "kind=, and return_period= or probability="},
        {"--at LAT,LON", "at=(latitude, longitude), or use grid()"},
        {"--weights", "weights="},
    });
    return detail::text(error.what(), ", with ",
                        remedies.at(static_cast<std::size_t>(error.remedy())).at(static_cast<std::size_t>(style_)));
}

void settings::check_combination() const {
    const auto require = [this](bool holds, const std::string& message) {
        if (!holds) throw usage_error{spelt(message)};
    };
    const auto is_one_of = [this](std::string_view first, std::string_view second) {
        return has(first) != has(second);
    };
    const bool takes_either = command_ == command::contour || command_ == command::response ||
                              command_ == command::extremes || command_ == command::plan || command_ == command::grid;
    require((!takes_either && command_ != command::scatter) || is_one_of("model", "data"),
            "either {model} or {data} is needed, and not both");
    require(is_one_of("return_period", "probability") || (!takes_either && !has("probability")),
            "either {return_period} or {probability} is needed, and not both");
    for (const option& each : options_of(command_)) {
        if (!has(each.name)) continue;
        detail::any_word(each.needs, [&](std::string_view other) {
            return require(has(other), detail::text("{", each.name, "} needs {", other, "}")), false;
        });
        detail::any_word(each.excludes, [&](std::string_view other) {
            return require(!has(other), detail::text("{", each.name, "} excludes {", other, "}")), false;
        });
    }
    if (command_ == command::audit) {
        require(words("kind").size() < 2 && words("return_period").size() < 2 && words("probability").size() < 2,
                "an audit is of one contour, so {kind}, {return_period} and {probability} take one value each");
        return;
    }
    require(!has("decimal") || has_any("data rao results"), "{decimal} needs {data}");
    require(!has("kind") || has_any("return_period probability"), "{kind} needs {return_period} or {probability}");
    require(command_ != command::response || has_any("rao sd results"),
            "either {rao}, or {sd} and {crossing_period}, or {results}, is needed");
    require(!has("solve") || has_any("return_period probability"), "{solve} needs {return_period} or {probability}");
    require(!has("gamma") || word("spectrum") != "pierson-moskowitz", "{gamma} needs {spectrum} jonswap");
    require(has_any("months sectors") || !has("sector_rule"), "{sector_rule} needs {sectors} or {months}");
    require(!has("wind_exponent") || word("wind_profile") != "froya", "{wind_exponent} needs {wind_profile} power-law");
    require(has_any("months sectors") || !has("rose"), "{rose} needs {sectors} or {months}");

    const bool is_storms = word("method") == "storms";
    const bool is_empirical = word("method") == "empirical";
    require(has("data") || !(is_storms || is_empirical),
            "{method} empirical or storms needs {data}; for a model it must be auto, quadrature, importance or "
            "monte-carlo");
    require(!(is_storms || is_empirical) || !has_any("recipe marginal_fit dependence_fit fix"),
            "{recipe}, {marginal_fit}, {dependence_fit} and {fix} need a method that fits a model");
    require(!is_empirical || !has_any("storm_hours storm_share storm_shape"),
            "{storm_hours}, {storm_share} and {storm_shape} need a fit or {method} storms");
    require((has("data") && !is_empirical) || has("results") ||
                !(number("resamples") > 0 || has_any("confidence block_days")),
            "confidence bands need {data}, and a fit or {method} storms");
    const std::vector<std::string> kinds = words("kind");
    require(
        !has_any("a_factor inflate") || ((kinds.empty() || std::ranges::count(kinds, "buffered") > 0) && !is_storms),
        "{a_factor} and {inflate} need the buffered contour in {kind}, and not {method} storms");
    const bool has_regions = std::ranges::any_of(
        kinds, [](const std::string& each) { return is_region(kind_named(each).value_or(contour_kind::custom)); });
    require(!has_regions || !(is_storms || is_empirical),
            "the kinds iform, isorm, highest-density, buffered-iform, and the AND and OR curves, need a model or a "
            "fit, and not {method} empirical or storms");
    require(!has_regions || !has("mesh"), "{mesh} needs the kinds classical, buffered or valid");
}

}  // namespace buffered_contours::front_end
