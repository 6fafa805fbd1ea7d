#include <buffered_contours/fitting/check_coverage.hpp>
#include <buffered_contours/io/model_file.hpp>

#include <fmt/format.h>

#include "calculations.hpp"
#include "commands.hpp"
#include "input.hpp"

namespace bcontour {
namespace {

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
    require(is_storms || !(given.storm_hours || given.storm_share),
            "--storm-hours and --storm-share need --method storms");
    require(is_fitted || is_storms || !(given.resamples > 0U || given.confidence || given.block_days),
            "confidence bands need --data, and a fit or --method storms");
    require(!(given.a_factor || given.inflation) ||
                (std::ranges::count(kinds_of(given), bc::contour_kind::buffered) > 0 && !is_storms),
            "--a-factor and --inflate need the buffered contour in --kind, and not --method storms");
    const bool has_regions = std::ranges::any_of(kinds_of(given), is_region);
    require(!has_regions || is_fitted || !given.model.empty(),
            "the kinds iform, isorm, highest-density and buffered-iform need a model or a fit, and not --method "
            "empirical or storms");
    require(!has_regions || given.mesh.empty(), "--mesh needs the kinds classical, buffered or valid");
}

void check_dimension(const arguments& given, std::size_t variables) {
    if (given.directions > 0 && given.directions < 2 * variables) {
        throw usage_error{fmt::format("--directions is {}, but must be at least {} for {} variables", given.directions,
                                      2 * variables, variables)};
    }
    if (variables != 3 && !(given.mesh.empty() && given.slice_values.empty()))
        throw usage_error{fmt::format("--mesh and --slice need three variables, but there are {}", variables)};
}

void add_record_contours(const arguments& given, bc::study& found) {
    const std::vector<double> probabilities = request_of(given, found).exceedance_probabilities;
    if (given.method == "empirical" || given.method == "storms") {
        (given.method == "storms" ? add_storm_contours : add_empirical_contours)(given, found);
        if (found.source) found.warnings = bc::check_coverage(*found.source, probabilities);
    } else {
        add_fit(given, probabilities, found);
        // By way of its file, so that the one which `fit` writes gives the very same bits.
        std::ostringstream text;
        if (found.model) bc::write_model(text, *found.model);
        add_model_contours({"the fitted model", text.str()}, given, found);
    }
    const bool wants_bands =
        given.resamples ? *given.resamples > 0 : !given.report.empty() || given.confidence || given.block_days;
    if (wants_bands && given.method != "empirical") add_bands(given, found);
}

std::optional<bc::steepness_limit> steepness_of(const arguments& given,
                                                const std::vector<bc::variable_label>& variables) {
    if (given.steepness.empty()) return std::nullopt;
    if (given.constant_steepness > 0) return bc::steepness_limit::constant(given.constant_steepness);
    const bc::variable_label& period = variables[static_cast<std::size_t>(bc::detail::height_and_period(variables)[1])];
    const bc::quantity kind = given.steepness == "dnv" ? bc::quantity_of(period) : bc::quantity::other;
    if (given.steepness == "dnv-tz" || kind == bc::quantity::zero_crossing_period) return bc::steepness_limit::dnv_tz();
    if (given.steepness == "dnv-tp" || kind == bc::quantity::peak_period) return bc::steepness_limit::dnv_tp();
    throw usage_error{
        fmt::format(R"(--steepness is "dnv", but the name "{}" does not say which period it is; use dnv-tz or dnv-tp)",
                    period.name)};
}

void add_design_states(const arguments& given, bc::study& found) {
    if (found.variables.size() > 3 && !given.asks_for_design() && given.design_csv.empty() && given.report.empty())
        return;
    found.steepness = steepness_of(given, found.variables);
    bc::design_state_options options{
        .periods = given.at_periods, .heights = given.at_heights, .steepness = found.steepness};
    options.severe_points = given.design_points.value_or(options.severe_points);
    for (const auto& each : found.contours) found.designs.push_back(bc::design_states(each, found.variables, options));
}

}  // namespace

std::vector<bc::contour_kind> kinds_of(const arguments& given) {
    if (given.kinds.empty()) return {bc::contour_kind::classical, bc::contour_kind::buffered};
    std::vector<bc::contour_kind> kinds;
    for (const std::string& word : given.kinds) {
        for (int k = 0; k <= static_cast<int>(bc::contour_kind::highest_density); ++k) {
            if (name(static_cast<bc::contour_kind>(k)) == word) kinds.push_back(static_cast<bc::contour_kind>(k));
        }
    }
    return kinds;
}

bc::contour_request request_of(const arguments& given, const bc::study& found) {
    check_dimension(given, found.variables.size());
    const std::optional<double>& state_hours = found.state_hours;
    bc::contour_request request{given.probabilities, {}};
    for (const double years : given.return_periods) {
        if (!state_hours)
            throw usage_error{given.model.empty()
                                  ? "--return-period needs --state-hours, the time between the rows, since no times "
                                    "were read from the record"
                                  : given.model + ": --return-period needs state_hours in the file, or --state-hours"};
        const double shortest = bc::return_period_years({0.5, *state_hours});
        if (years < shortest || years > 1e99 * shortest) {
            throw usage_error{
                fmt::format("--return-period is {}, but must be from {:.3g} years, which is two sea states, to {:.3g}",
                            years, shortest, 1e99 * shortest)};
        }
        request.exceedance_probabilities.push_back(bc::exceedance_probability({years, *state_hours}));
    }
    std::ranges::remove_copy_if(kinds_of(given), std::back_inserter(request.kinds), is_region);
    return request;
}

bc::contour_options options_of(const arguments& given) {
    bc::contour_options options{.directions = given.directions, .executor = bc::thread_executor(given.threads)};
    options.tolerance = given.tolerance.value_or(options.tolerance);
    return options;
}

bc::study find_contours(const arguments& given) {
    check_combination(given);
    bc::study found;
    if (given.model.empty()) {
        found = read_data(given);
        add_record_contours(given, found);
    } else {
        add_model_contours(read_input(given.model), given, found);
        if (found.title.empty() && given.model != "-")
            found.title = std::filesystem::path{given.model}.filename().string();
    }
    add_design_states(given, found);
    const std::string method = found.first_convex() != nullptr ? found.first_convex()->method() : "rosenblatt";
    if (given.samples > 0 && method != "importance" && method != "monte-carlo")
        found.warnings.push_back(fmt::format("--samples is not used, since the method is {}", method));
    if (given.tolerance && method == "storms")
        found.warnings.emplace_back("--tolerance is not used, since the method is storms");
    if (!given.title.empty()) found.title = given.title;
    found.command = given.line;
    return found;
}

}  // namespace bcontour
