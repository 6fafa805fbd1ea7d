#pragma once

#include <buffered_contours/analysis.hpp>
#include <buffered_contours/core/spelling.hpp>
#include <buffered_contours/formats/formula.hpp>

#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

// From Python's keywords to the library's options.
namespace binding {

namespace bc = buffered_contours;
namespace nb = nanobind;

/// The Python layer has checked their names and types, and left out those that are None.
class keywords {
public:
    explicit keywords(nb::dict given) : given_{std::move(given)} {}

    [[nodiscard]] bool has(const char* key) const { return given_.contains(key); }

    [[nodiscard]] bool is_number(const char* key) const { return has(key) && nb::isinstance<nb::float_>(given_[key]); }

    template <std::movable T>
    [[nodiscard]] std::optional<T> find(const char* key) const {
        if (!has(key)) return std::nullopt;
        T value{};
        if (!nb::try_cast(given_[key], value))
            throw bc::option_error{key, std::string{nb::repr(given_[key]).c_str()} + " is out of range"};
        return value;
    }

    /// Leaves the value as it is if the keyword was not given.
    template <std::movable T>
    void read(const char* key, T& value) const {
        if (auto found = find<T>(key)) value = std::move(*found);
    }

    template <std::copyable T>
    [[nodiscard]] std::optional<T> choice(const char* key, const std::map<std::string, T>& named) const {
        const auto word = find<std::string>(key);
        return word ? std::optional{chosen(key, *word, named)} : std::nullopt;
    }

    template <std::copyable T>
    static T chosen(const char* key, const std::string& word, const std::map<std::string, T>& named) {
        if (const auto found = named.find(word); found != named.end()) return found->second;
        std::vector<std::string> names;
        names.reserve(named.size());
        for (const auto& each : named) names.push_back(each.first);
        throw bc::option_error{key, '"' + word + "\" must be " + bc::one_of_text(word, names)};
    }

private:
    nb::dict given_;
};

template <std::ranges::range Values>
auto by_name(const Values& values) {
    std::map<std::string, std::ranges::range_value_t<Values>> named;
    for (const auto each : values) named.emplace(name(each), each);
    return named;
}

inline bc::decimal_mark decimal_of(const keywords& given) {
    return given
        .choice<bc::decimal_mark>("decimal", {{"point", bc::decimal_mark::point}, {"comma", bc::decimal_mark::comma}})
        .value_or(bc::decimal_mark::detect);
}

inline bc::record_options record_options_of(const keywords& given) {
    using order = bc::date_order;
    bc::record_options options{.decimal = decimal_of(given), .years = given.find<double>("years")};
    options.dates = given
                        .choice<order>("date_order", {{"day-first", order::day_first},
                                                      {"month-first", order::month_first},
                                                      {"year-first", order::year_first}})
                        .value_or(order::detect);
    given.read("columns", options.columns);
    given.read("ignore_times", options.ignore_times);
    given.read("drop_spikes", options.drop_spikes);
    given.read("keep_flagged", options.keep_flagged);
    given.read("any_columns", options.takes_any_columns);
    given.read("weights", options.weights);
    given.read("direction_column", options.direction_column);
    if (const auto at = given.find<std::pair<double, double>>("at")) options.at = {at->first, at->second};
    if (const auto where = given.find<std::string>("where")) {
        try {
            options.where = bc::condition_from(*where);
        } catch (const std::invalid_argument& error) {
            throw bc::option_error{"where", error.what()};
        }
    }
    return options;
}

inline bc::fit_options fit_options_of(const keywords& given) {
    bc::fit_options options;
    options.recipe = given.choice("recipe", by_name(bc::all_recipes)).value_or(options.recipe);
    options.marginal_method =
        given.choice<bc::fit_method>("marginal_fit", {{"likelihood", bc::fit_method::likelihood},
                                                      {"moments", bc::fit_method::moments},
                                                      {"tail", bc::fit_method::tail_least_squares}});
    options.dependence_method = given.choice<bc::dependence_fit>(
        "dependence_fit",
        {{"likelihood", bc::dependence_fit::likelihood}, {"intervals", bc::dependence_fit::intervals}});
    std::map<std::string, double> fixed;
    given.read("fix", fixed);
    for (const auto& [path, value] : fixed) options.fixed.push_back({path, value});
    return options;
}

inline std::vector<bc::contour_kind> kinds_of(const keywords& given) {
    using kind = bc::contour_kind;
    const auto words = given.find<std::vector<std::string>>("kind");
    if (!words) return bc::study_options{}.kinds;
    const auto named =
        by_name(std::array{kind::classical, kind::buffered, kind::valid, kind::iform, kind::isorm,
                           kind::highest_density, kind::buffered_iform, kind::and_curve, kind::or_curve});
    std::vector<kind> kinds;
    for (const std::string& each : *words) kinds.push_back(keywords::chosen("kind", each, named));
    return kinds;
}

inline std::optional<bc::steepness_limit> steepness_of(const keywords& given,
                                                       const std::vector<bc::variable_label>& variables) {
    if (given.is_number("steepness")) return bc::steepness_limit::constant(given.find<double>("steepness").value_or(0));
    using limit = std::optional<bc::steepness_limit>;
    using maker = std::function<limit(const std::vector<bc::variable_label>&)>;
    return keywords::chosen<maker>("steepness", given.find<std::string>("steepness").value_or(""),
                                   {{"none", [](const auto&) { return limit{}; }},
                                    {"dnv", bc::dnv_steepness},
                                    {"dnv-tz", [](const auto&) { return bc::steepness_limit::dnv_tz(); }},
                                    {"dnv-tp", [](const auto&) { return bc::steepness_limit::dnv_tp(); }}})(variables);
}

inline std::optional<bc::design_state_options> design_options_of(const keywords& given,
                                                                 const std::vector<bc::variable_label>& variables) {
    if (!given.has("design_points") && !given.has("at_periods") && !given.has("at_heights") && !given.has("steepness"))
        return std::nullopt;
    bc::design_state_options options;
    given.read("design_points", options.severe_points);
    given.read("at_periods", options.periods);
    given.read("at_heights", options.heights);
    if (given.has("steepness")) options.steepness = steepness_of(given, variables);
    return options;
}

inline bc::storms storm_options_of(const keywords& given) {
    bc::storms options;
    given.read("storm_hours", options.window_hours);
    given.read("storm_share", options.tail_share);
    if (const auto shape = given.find<std::pair<double, double>>("storm_shape"))
        options.shape = {shape->first, shape->second};
    return options;
}

inline bc::extremes_options extremes_options_of(const keywords& given) {
    bc::extremes_options options{.storms = storm_options_of(given)};
    given.read("return_period", options.return_periods_years);
    given.read("probability", options.exceedance_probabilities);
    given.read("confidence", options.confidence);
    given.read("annual_maxima", options.are_annual_maxima);
    return options;
}

inline bc::study_options study_options_of(const keywords& given, const std::vector<bc::variable_label>& variables,
                                          const bc::execution_options& execution) {
    bc::study_options options{.kinds = kinds_of(given),
                              .tolerance = given.find<double>("tolerance"),
                              .a_factor = given.find<double>("a_factor"),
                              .inflation = given.find<double>("inflate"),
                              .fit = fit_options_of(given),
                              .storms = storm_options_of(given),
                              .design = design_options_of(given, variables),
                              .executor = execution.executor,
                              .progress = execution.progress,
                              .counts = given.choice("counts", by_name(bc::all_countings)),
                              .uses_site_steepness = !given.has("steepness")};
    options.method = given.choice("method", by_name(bc::all_contour_methods)).value_or(options.method);
    given.read("return_period", options.return_periods_years);
    given.read("probability", options.exceedance_probabilities);
    given.read("samples", options.samples);
    given.read("directions", options.directions);
    given.read("seed", options.seed);
    given.read("at_winds", options.winds);
    const auto resamples = given.find<std::size_t>("resamples");
    if (resamples ? *resamples > 0 : given.has("confidence") || given.has("block_days")) {
        bc::band_options& bands = options.bands.emplace(bc::band_options{
            .resamples = resamples.value_or(0), .block_hours = 24 * given.find<double>("block_days").value_or(0)});
        given.read("confidence", bands.confidence);
    }
    if (given.has("months") || given.has("sectors"))
        options.groups = {given.find<std::size_t>("sectors").value_or(0),
                          given.choice("sector_rule", by_name(bc::all_sector_rules)).value_or(bc::sector_rule::plain)};
    return options;
}

inline bc::linear_response_options response_options_of(const keywords& given) {
    using kind = bc::period_kind;
    bc::linear_response_options options{
        .period = given.choice("period_kind", by_name(std::array{kind::zero_crossing, kind::peak, kind::energy}))};
    const auto is_jonswap = given.choice<bool>("spectrum", {{"pierson-moskowitz", false}, {"jonswap", true}});
    const auto gamma = given.find<double>("gamma");
    if (gamma && !is_jonswap.value_or(true)) throw bc::option_error{"gamma", "it needs the spectrum jonswap"};
    if (gamma || is_jonswap.value_or(false))
        options.spectrum = gamma ? bc::wave_spectrum::jonswap(*gamma) : bc::wave_spectrum::jonswap();
    return options;
}

/// The keyword that stands for a member of the library's options.
inline std::string keyword_of(const bc::option_error& error) {
    const std::map<std::string_view, std::string> others{{"return_periods_years", "return_period"},
                                                         {"kinds", "kind"},
                                                         {"inflation", "inflate"},
                                                         {"bands", "resamples"},
                                                         {"fit.dependence_method", "dependence_fit"},
                                                         {"fit.fixed", "fix"},
                                                         {"fit.marginal_method", "marginal_fit"},
                                                         {"groups", "months or sectors"},
                                                         {"winds", "at_winds"}};
    const auto found = others.find(error.option());
    return found == others.end() ? std::string{error.option()} : found->second;
}

inline std::string remedy_of(const bc::unsettled_input& error) {
    constexpr auto remedies = std::to_array(
        {"with columns=[...]", R"(with decimal="point" or "comma")", R"(with date_order="day-first" or "month-first")",
         "with ignore_times=True and state_hours=", "with kind=, and return_period= or probability=",
         "with at=(latitude, longitude), or use grid()", "with weights="});
    return remedies.at(static_cast<std::size_t>(error.remedy()));
}

}  // namespace binding
