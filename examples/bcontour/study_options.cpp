#include "study_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace bcontour {
namespace {

void check_dimension(const arguments& given, std::size_t variables) {
    if (given.directions > 0 && given.directions < 2 * variables) {
        throw usage_error{fmt::format("--directions is {}, but must be at least {} for {} variables", given.directions,
                                      2 * variables, variables)};
    }
    if (variables != 3 && !(given.mesh.empty() && given.slice_values.empty()))
        throw usage_error{fmt::format("--mesh and --slice need three variables, but there are {}", variables)};
}

std::optional<bc::steepness_limit> steepness_of(const arguments& given,
                                                const std::vector<bc::variable_label>& variables) {
    if (given.steepness.empty() || given.steepness == "none") return std::nullopt;
    if (given.constant_steepness > 0) return bc::steepness_limit::constant(given.constant_steepness);
    if (given.steepness == "dnv-tz") return bc::steepness_limit::dnv_tz();
    if (given.steepness == "dnv-tp") return bc::steepness_limit::dnv_tp();
    try {
        return bc::dnv_steepness(variables);
    } catch (const std::invalid_argument& error) {
        throw usage_error{fmt::format(R"(--steepness is "dnv", but {}; use dnv-tz or dnv-tp)", error.what())};
    }
}

std::optional<bc::design_state_options> design_options_of(const arguments& given,
                                                          const std::vector<bc::variable_label>& variables) {
    if (!given.asks_for_design() && given.design_csv.empty() && given.report.empty()) return std::nullopt;
    bc::design_state_options options{
        .periods = given.at_periods, .heights = given.at_heights, .steepness = steepness_of(given, variables)};
    options.severe_points = given.design_points.value_or(options.severe_points);
    return options;
}

std::optional<bc::band_options> band_options_of(const arguments& given) {
    const bool are_wanted =
        given.resamples ? *given.resamples > 0 : !given.report.empty() || given.confidence || given.block_days;
    if (!are_wanted || given.data.empty() || given.method == "empirical") return std::nullopt;
    bc::band_options options{.resamples = given.resamples.value_or(0),
                             .block_hours = 24 * given.block_days.value_or(0)};
    options.confidence = given.confidence.value_or(options.confidence);
    return options;
}

}  // namespace

void check_combination(const arguments& given) {
    const auto require = [](bool holds, const char* message) {
        if (!holds) throw usage_error{message};
    };
    const bool is_storms = given.method == "storms";
    const bool is_fitted = given.model.empty() && !is_storms && given.method != "empirical";
    require(given.model.empty() != given.data.empty(), "either --model or --data is needed, and not both");
    require(given.return_periods.empty() != given.probabilities.empty(),
            "either --return-period or --probability is needed, and not both");
    require(given.model.empty() || (given.method != "empirical" && !is_storms),
            "--method empirical or storms needs --data; for a model it must be auto, quadrature, importance or "
            "monte-carlo");
    require(is_fitted || (given.recipe.empty() && given.marginal_fit.empty() && given.dependence_fit.empty() &&
                          given.fixed.empty()),
            "--recipe, --marginal-fit, --dependence-fit and --fix need --data, and a method that fits a model");
    require(is_fitted || is_storms || !(given.storm_hours || given.storm_share || given.storm_shape),
            "--storm-hours, --storm-share and --storm-shape need --data, and a fit or --method storms");
    require(given.decimal.empty() || !given.data.empty() || !given.rao.empty(), "--decimal requires --data");
    require(given.outside_csv.empty() || !given.data.empty(), "--outside-csv needs --data");
    require(is_fitted || is_storms || !(given.resamples > 0U || given.confidence || given.block_days),
            "confidence bands need --data, and a fit or --method storms");
    require(!(given.a_factor || given.inflation) ||
                (std::ranges::count(kinds_of(given), bc::contour_kind::buffered) > 0 && !is_storms),
            "--a-factor and --inflate need the buffered contour in --kind, and not --method storms");
    const bool has_regions = std::ranges::any_of(kinds_of(given), bc::is_region);
    require(!has_regions || is_fitted || !given.model.empty(),
            "the kinds iform, isorm, highest-density, buffered-iform, and the AND and OR curves, need a model or a "
            "fit, and not --method empirical or storms");
    const bool has_groups = given.by_months || given.sectors > 0;
    require(!has_groups || given.model.empty(), "--months and --sectors need --data");
    require(has_groups || (given.sector_rule.empty() && given.rose.empty()),
            "--sector-rule and --rose need --sectors or --months");
    require(!has_groups || given.slice_values.empty(), "--slice cannot be drawn for --months or --sectors");
    require(given.wind_csv.empty() || !given.at_winds.empty(), "--wind-csv needs --at-winds");
    require(!has_regions || given.mesh.empty(), "--mesh needs the kinds classical, buffered or valid");
}

std::vector<bc::contour_kind> kinds_of(const arguments& given) {
    std::vector<bc::contour_kind> kinds;
    for (const std::string& word : given.kinds) {
        if (const auto kind = bc::kind_named(word)) kinds.push_back(*kind);
    }
    return kinds.empty() ? bc::study_options{}.kinds : kinds;
}

bc::fit_options fit_options_of(const arguments& given) {
    bc::fit_options options;
    for (const bc::recipe each : bc::all_recipes) {
        if (name(each) == given.recipe) options.recipe = each;
    }
    if (given.marginal_fit == "likelihood") options.marginal_method = bc::fit_method::likelihood;
    if (given.marginal_fit == "moments") options.marginal_method = bc::fit_method::moments;
    if (given.marginal_fit == "tail") options.marginal_method = bc::fit_method::tail_least_squares;
    if (given.dependence_fit == "likelihood") options.dependence_method = bc::dependence_fit::likelihood;
    if (given.dependence_fit == "intervals") options.dependence_method = bc::dependence_fit::intervals;
    for (const auto& [path, value] : given.fixed) options.fixed.push_back({path, value});
    return options;
}

bc::storms storm_options_of(const arguments& given) {
    const bc::storms usual;
    bc::storms options{given.storm_hours.value_or(usual.window_hours), given.storm_share.value_or(usual.tail_share)};
    if (given.storm_shape) options.shape = {given.storm_shape->first, given.storm_shape->second};
    return options;
}

bc::study_options study_options_of(const arguments& given, const std::vector<bc::variable_label>& variables,
                                   const bc::execution_options& execution) {
    check_dimension(given, variables.size());
    bc::study_options options{.return_periods_years = given.return_periods,
                              .exceedance_probabilities = given.probabilities,
                              .kinds = kinds_of(given),
                              .samples = given.samples,
                              .directions = given.directions,
                              .tolerance = given.tolerance,
                              .a_factor = given.a_factor,
                              .inflation = given.inflation,
                              .fit = fit_options_of(given),
                              .storms = storm_options_of(given),
                              .bands = band_options_of(given),
                              .design = design_options_of(given, variables),
                              .seed = given.seed,
                              .executor = execution.executor,
                              .progress = execution.progress,
                              .winds = given.at_winds,
                              .uses_site_steepness = given.steepness != "none"};
    if (given.by_months || given.sectors > 0) {
        const auto rule =
            std::ranges::find(bc::all_sector_rules, given.sector_rule, [](bc::sector_rule each) { return name(each); });
        options.groups = {given.sectors, given.sector_rule.empty() ? bc::sector_rule::plain : *rule};
    }
    for (const bc::counting each : bc::all_countings) {
        if (name(each) == given.counts) options.counts = each;
    }
    for (const bc::contour_method each : bc::all_contour_methods) {
        if (name(each) == given.method) options.method = each;
    }
    return options;
}

std::string flag_of(const bc::option_error& error) {
    const std::map<std::string_view, std::string> flags{{"return_periods_years", "--return-period"},
                                                        {"kinds", "--kind"},
                                                        {"method", "--method"},
                                                        {"counts", "--counts"},
                                                        {"a_factor", "--a-factor"},
                                                        {"inflation", "--inflate"},
                                                        {"bands", "--resamples"},
                                                        {"fit.dependence_method", "--dependence-fit"},
                                                        {"fit.fixed", "--fix"},
                                                        {"fit.marginal_method", "--marginal-fit"},
                                                        {"steps", "--steps"},
                                                        {"groups", "--months or --sectors"},
                                                        {"winds", "--at-winds"},
                                                        {"directions", "--directions"},
                                                        {"start", "--start"}};
    const auto found = flags.find(error.option());
    return found == flags.end() ? std::string{error.option()} : found->second;
}

}  // namespace bcontour
