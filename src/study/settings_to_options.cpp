#include <buffered_contours/analysis/settings.hpp>

#include <algorithm>

#include "read/table/fields.hpp"

namespace buffered_contours::front_end {
namespace {

/// Each value once, in the order given.
template <std::equality_comparable T>
std::vector<T> distinct(const std::vector<T>& values) {
    std::vector<T> kept;
    for (const T& each : values) {
        if (std::ranges::count(kept, each) == 0) kept.push_back(each);
    }
    return kept;
}

template <std::ranges::range Values>
std::optional<std::ranges::range_value_t<Values>> value_named(const std::string& word, const Values& values) {
    const auto found = std::ranges::find(values, word, [](auto each) { return name(each); });
    return found == values.end() ? std::nullopt : std::optional{*found};
}

std::size_t count_in(const settings& given, std::string_view name, std::size_t usual = 0) {
    return static_cast<std::size_t>(given.number(name).value_or(static_cast<double>(usual)));
}

decimal_mark decimal_of(const settings& given) {
    if (!given.has("decimal")) return decimal_mark::detect;
    return given.word("decimal") == "comma" ? decimal_mark::comma : decimal_mark::point;
}

std::vector<contour_kind> kinds_of(const settings& given) {
    std::vector<contour_kind> kinds;
    for (const std::string& each : distinct(given.words("kind")))
        kinds.push_back(kind_named(each).value_or(contour_kind::custom));
    return kinds.empty() ? study_options{}.kinds : kinds;
}

std::optional<steepness_limit> steepness_of(const settings& given, const std::vector<variable_label>& variables) {
    const std::string word = given.word("steepness");
    if (word.empty() || word == "none") return std::nullopt;
    if (word.starts_with("1/")) return steepness_limit::constant(1 / number_in(word.substr(2)).value_or(0));
    if (const auto value = number_in(word)) return steepness_limit::constant(*value);
    if (word != "dnv") return word == "dnv-tz" ? steepness_limit::dnv_tz() : steepness_limit::dnv_tp();
    try {
        return dnv_steepness(variables);
    } catch (const std::invalid_argument& error) {
        throw usage_error{given.spelt(R"({steepness} is "dnv", but )") + error.what() + "; use dnv-tz or dnv-tp"};
    }
}

wave_spectrum spectrum_of(const settings& given) {
    if (const auto gamma = given.number("gamma")) return wave_spectrum::jonswap(*gamma);
    return given.word("spectrum") == "jonswap" ? wave_spectrum::jonswap() : wave_spectrum::pierson_moskowitz();
}

}  // namespace

model_description description_of(const record& source) {
    return {
        .variables = source.variables, .state_hours = source.state_hours, .symbols = formula_symbols(source.variables)};
}

model_description description_of(const joint_model& model) {
    return {.variables = model.variables(), .state_hours = model.state_hours(), .symbols = model.symbols()};
}

record_options record_options_of(const settings& given) {
    record_options options{.columns = given.words("columns"),
                           .decimal = decimal_of(given),
                           .ignore_times = given.has("ignore_times"),
                           .drop_spikes = given.has("drop_spikes"),
                           .keep_flagged = given.has("keep_flagged"),
                           .weights = given.word("weights"),
                           .years = given.number("years"),
                           .direction_column = given.word("direction_column"),
                           .takes_any_columns = given.chosen() == command::extremes,
                           .keep_spikes = given.has("keep_spikes"),
                           .names = given.words("names")};
    if (const std::vector<double> at = given.numbers("at"); !at.empty()) options.at = {at[0], at[1]};
    if (given.word("date_order") == "day-first") options.dates = date_order::day_first;
    if (given.word("date_order") == "month-first") options.dates = date_order::month_first;
    if (given.word("date_order") == "year-first") options.dates = date_order::year_first;
    return options;
}

contour_file_options contour_file_options_of(const settings& given, const joint_model& model) {
    contour_file_options options{given.words("columns"), decimal_of(given), given.word("kind"),
                                 given.number("probability")};
    if (const auto years = given.number("return_period"))
        options.exceedance_probability = exceedance_probability({*years, model.state_hours().value_or(0)});
    return options;
}

fit_options fit_options_of(const settings& given) {
    fit_options options{.recipe = value_named(given.word("recipe"), all_recipes).value_or(recipe::automatic)};
    if (given.word("marginal_fit") == "likelihood") options.marginal_method = fit_method::likelihood;
    if (given.word("marginal_fit") == "moments") options.marginal_method = fit_method::moments;
    if (given.word("marginal_fit") == "tail") options.marginal_method = fit_method::tail_least_squares;
    if (given.word("dependence_fit") == "likelihood") options.dependence_method = dependence_fit::likelihood;
    if (given.word("dependence_fit") == "intervals") options.dependence_method = dependence_fit::intervals;
    for (const std::string& each : given.words("fix")) {
        const std::size_t equals = each.rfind('=');
        options.fixed.push_back({std::string{detail::trimmed(each.substr(0, equals))},
                                 number_in(detail::trimmed(each.substr(equals + 1))).value_or(0)});
    }
    return options;
}

storms storm_options_of(const settings& given) {
    storms options{given.number("storm_hours").value_or(storms{}.window_hours),
                   given.number("storm_share").value_or(storms{}.tail_share)};
    if (const std::vector<double> shape = given.numbers("storm_shape"); !shape.empty())
        options.shape = {shape[0], shape[1]};
    return options;
}

extremes_options extremes_options_of(const settings& given) {
    extremes_options options{.return_periods_years = distinct(given.numbers("return_period")),
                             .exceedance_probabilities = distinct(given.numbers("probability")),
                             .storms = storm_options_of(given),
                             .are_annual_maxima = given.has("annual_maxima"),
                             .force = given.has("force")};
    options.confidence = given.number("confidence").value_or(options.confidence);
    return options;
}

design_basis_options design_basis_options_of(const settings& given, const execution_options& execution) {
    design_basis_options options{
        .hub = {given.number("hub_height"), given.number("hub_minutes"), given.number("wind_height"),
                given.number("wind_minutes"),
                value_named(given.word("wind_profile"), all_wind_profiles).value_or(wind_profile::power_law),
                given.number("wind_exponent").value_or(hub_options{}.exponent)},
        .seed = given.seed(),
        .executor = execution.executor,
        .progress = execution.progress};
    if (given.has_any("months sectors"))
        options.groups = {count_in(given, "sectors"),
                          value_named(given.word("sector_rule"), all_sector_rules).value_or(sector_rule::plain),
                          given.has("months")};
    if (const auto depth = given.number("depth"))
        options.waves = {
            *depth, spectrum_of(given), value_named(given.word("period_kind"), all_period_kinds),
            value_named(given.word("crests"), std::array{crest_kind::long_crested, crest_kind::short_crested})};
    return options;
}

study_options study_options_of(const settings& given, const std::vector<variable_label>& variables,
                               const execution_options& execution) {
    const design_basis_options more = design_basis_options_of(given, execution);
    study_options options{
        .return_periods_years = distinct(given.numbers("return_period")),
        .exceedance_probabilities = distinct(given.numbers("probability")),
        .kinds = kinds_of(given),
        .method = value_named(given.word("method"), all_contour_methods).value_or(contour_method::automatic),
        .samples = count_in(given, "samples"),
        .directions = count_in(given, "directions"),
        .tolerance = given.number("tolerance"),
        .a_factor = given.number("a_factor"),
        .inflation = given.number("inflate"),
        .fit = fit_options_of(given),
        .storms = storm_options_of(given),
        .seed = given.seed(),
        .executor = execution.executor,
        .progress = execution.progress,
        .groups = more.groups,
        .winds = distinct(given.numbers("at_winds")),
        .counts = value_named(given.word("counts"), all_countings),
        .uses_site_steepness = given.word("steepness") != "none",
        .keeps_improper = given.has("kind"),
        .force = given.has("force"),
        .waves = more.waves,
        .hub = more.hub,
        .run_confidence = given.number("confidence").value_or(band_options{}.confidence)};

    if (options.directions > 0 && options.directions < 2 * variables.size())
        throw usage_error{given.spelt(detail::text("{directions} is ", options.directions, ", but must be at least ",
                                                   2 * variables.size(), " for ", variables.size(), " variables"))};
    if (variables.size() != 3 && given.has_any("mesh slice"))
        throw usage_error{
            given.spelt(detail::text("{mesh} and {slice} need three variables, but there are ", variables.size()))};
    const bool wants_bands =
        given.has("resamples") ? count_in(given, "resamples") > 0 : given.has_any("report confidence block_days");
    if (wants_bands && !given.has("results") && given.has("data") && options.method != contour_method::empirical)
        options.bands = {count_in(given, "resamples"), given.number("confidence").value_or(band_options{}.confidence),
                         24 * given.number("block_days").value_or(0)};
    if (given.has_any("design_points at_periods at_heights steepness design_csv report"))
        options.design = {.severe_points = count_in(given, "design_points", design_state_options{}.severe_points),
                          .periods = distinct(given.numbers("at_periods")),
                          .heights = distinct(given.numbers("at_heights")),
                          .steepness = steepness_of(given, variables)};
    return options;
}

reliability_study_options reliability_options_of(const settings& given, const joint_model& model,
                                                 const execution_options& execution) {
    const reliability_study_options usual;
    reliability_study_options options{distinct(given.numbers("return_period")),
                                      distinct(given.numbers("probability")),
                                      kinds_of(given),
                                      given.number("target_error").value_or(usual.target_error),
                                      count_in(given, "max_evaluations", usual.max_evaluations),
                                      given.seed(),
                                      execution.executor,
                                      execution.progress,
                                      {},
                                      given.has("kind"),
                                      given.has("force")};
    if (const std::vector<double> point = given.numbers("failure_point"); !point.empty()) {
        if (std::ssize(point) != model.dimension())
            throw usage_error{detail::text(given.spelt("{failure_point} has "), point.size(),
                                           " numbers, but must have one for each of ",
                                           detail::listed(model.symbols()))};
        options.failure_points.emplace_back(Eigen::VectorXd::Map(point.data(), model.dimension()));
    }
    return options;
}

size_range size_range_of(const settings& given, const joint_model& model) {
    const std::string word = given.word("solve");
    const std::vector<std::string> ends = items_of(word.substr(word.find('=') + 1));
    size_range range{number_in(ends.front()).value_or(0), number_in(ends.back()).value_or(0),
                     std::string{detail::trimmed(word.substr(0, word.find('=')))}};
    if (std::ranges::count(model.symbols(), range.name) > 0)
        throw usage_error{given.spelt("{solve} names ") + range.name +
                          ", which is a variable of the model, and not a quantity of the design"};
    return range;
}

short_term_model response_of(const settings& given, const transfer_function& rao,
                             const std::vector<variable_label>& variables, double state_hours) {
    const linear_response_options options{spectrum_of(given), value_named(given.word("period_kind"), all_period_kinds)};
    try {
        return linear_response(rao, variables, state_hours, options);
    } catch (const std::invalid_argument& error) {
        if (!std::string_view{error.what()}.ends_with("kind it is")) throw;
        throw usage_error{error.what() + given.spelt(", with {period_kind} tz, tp, te or t1")};
    }
}

}  // namespace buffered_contours::front_end
