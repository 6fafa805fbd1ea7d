#include <buffered_contours/fitting.hpp>

#include <fmt/format.h>

#include "calculations.hpp"
#include "suggestion.hpp"
#include "terminal.hpp"

namespace bcontour {
namespace {

const bc::record& record_of(const bc::study& found) {
    if (!found.source) throw std::logic_error{"no record has been read"};
    return *found.source;
}

/// "Tz.mu.c", or "Hs.location". A variable goes by its symbol, its name or its position.
void apply_fix(const std::string& path, double value, const std::vector<bc::variable_label>& variables,
               bc::model_form& form) {
    const std::vector<std::string> symbols = bc::detail::symbols_of(variables);
    for (bc::variable_form& each : form.variables) {
        for (const std::string& name :
             {symbols[each.variable], variables[each.variable].name, std::to_string(each.variable + 1)}) {
            if (edit_distance(path.substr(0, name.size() + 1), name + '.') > 0) continue;
            const std::string rest = path.substr(name.size() + 1);
            const std::size_t dot = rest.find('.');
            return dot == std::string::npos ? each.fix(rest, value)
                                            : each.fix(rest.substr(0, dot), rest.substr(dot + 1), value);
        }
    }
    throw usage_error{fmt::format("it must start with a variable, {}, and a point", bc::detail::joined(symbols))};
}

bc::model_form form_of(const arguments& given, const bc::record& source) {
    const auto named = std::ranges::find(bc::all_recipes, given.recipe, [](bc::recipe each) { return name(each); });
    bc::model_form form = bc::form_for(source, named == bc::all_recipes.end() ? bc::recipe::automatic : *named);
    for (bc::variable_form& each : form.variables) {
        if (!each.given && given.marginal_fit == "likelihood") each.method = bc::fit_method::likelihood;
        if (!each.given && given.marginal_fit == "moments") each.method = bc::fit_method::moments;
        if (!each.given && given.marginal_fit == "tail") each.method = bc::fit_method::tail_least_squares;
        if (given.dependence_fit != "likelihood") continue;
        if (each.family == bc::family::split_lognormal)
            throw usage_error{"--dependence-fit likelihood needs a named --recipe: the default is fitted by intervals"};
        each.by = bc::dependence_fit::likelihood;
    }
    for (const auto& [path, value] : given.fixed) {
        try {
            apply_fix(path, value, source.variables, form);
        } catch (const std::invalid_argument& error) {
            throw usage_error{fmt::format("--fix has \"{}\": {}", path, error.what())};
        }
    }
    return form;
}

bc::storms storms_of(const arguments& given) {
    const bc::storms usual;
    return {given.storm_hours.value_or(usual.window_hours), given.storm_share.value_or(usual.tail_share)};
}

}  // namespace

void add_fit(const arguments& given, const std::vector<double>& probabilities, bc::study& found) {
    const bc::record& source = record_of(found);
    const bc::fitted_model& model = found.model.emplace(bc::fit_model(source, form_of(given, source)));
    found.check = bc::check_fit(model, source, probabilities, {bc::thread_executor(given.threads)});
}

void add_storm_contours(const arguments& given, bc::study& found) {
    if (!found.state_hours) throw usage_error{"--method storms needs times in the record, or --state-hours"};
    std::ranges::move(bc::contours(record_of(found), request_of(given, found), storms_of(given), options_of(given)),
                      std::back_inserter(found.contours));
}

void add_bands(const arguments& given, bc::study& found) {
    bc::bootstrap_options options{
        .block_hours = 24 * given.block_days.value_or(0),
        .seed = given.seed.value_or(bc::default_seed),
        .executor = bc::thread_executor(given.threads),
        .progress = [](std::size_t done, std::size_t total) { show_progress("resampling", done, total); }};
    options.confidence = given.confidence.value_or(options.confidence);
    options.resamples = given.resamples.value_or(
        std::max(options.resamples, static_cast<std::size_t>(std::lround(10 / (1 - options.confidence)))));
    if (!given.resamples && found.model && found.variables.size() > 3) {
        found.warnings.emplace_back(
            "there are no confidence bands, which take hours for a fit to four or more variables; --resamples asks for "
            "them");
        return;
    }
    const bc::record& source = record_of(found);
    const bc::contour_request request = request_of(given, found);
    if (request.kinds.empty()) {
        found.warnings.emplace_back("there are no confidence bands, which need the kind classical, buffered or valid");
        return;
    }
    found.bands = found.model ? bc::bootstrap(source, request, form_of(given, source), options)
                              : bc::bootstrap(source, request, storms_of(given), options);
}

}  // namespace bcontour
