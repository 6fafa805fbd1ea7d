#include "commands.hpp"

#include <buffered_contours/analysis/extremes_study.hpp>
#include <buffered_contours/analysis/response_study.hpp>
#include <buffered_contours/analysis/sample.hpp>
#include <buffered_contours/analysis/scatter.hpp>
#include <buffered_contours/formats/formula.hpp>

#include <fmt/format.h>

#include "input.hpp"
#include "paths.hpp"
#include "study_options.hpp"

namespace bcontour {
namespace {

void check_state_hours(const arguments& given, const std::optional<double>& state_hours) {
    if (state_hours) return;
    if (given.method == "storms") throw usage_error{"--method storms needs times in the record, or --state-hours"};
    if (!given.start.empty())
        throw usage_error{given.model + ": --start needs state_hours in the file, or --state-hours"};
    if (given.return_periods.empty()) return;
    if (given.chosen == command::extremes && given.model.empty())
        throw usage_error{
            "no times were read from the record: give --state-hours, the time between the rows, or --annual-maxima if "
            "each row is a year's"};
    throw usage_error{
        given.model.empty()
            ? "--return-period needs --state-hours, the time between the rows, since no times were read from the record"
            : given.model + ": --return-period needs state_hours in the file, or --state-hours"};
}

void name_after_input(const arguments& given, bc::study& found) {
    if (!given.data.empty() && given.data.front() == "-") found.title.clear();
    if (found.title.empty() && !given.model.empty() && given.model != "-")
        found.title = text_of(path_of(given.model).filename());
    if (!given.title.empty()) found.title = given.title;
    found.command = given.line;
    found.seed = given.seed;
}

bc::formula formula_of(const char* flag, const std::string& text, const std::vector<std::string>& symbols) {
    try {
        return {text, symbols, "a variable of the model"};
    } catch (const std::invalid_argument& error) {
        throw usage_error{fmt::format("{} is \"{}\": {}", flag, text, error.what())};
    }
}

bc::short_term_model response_of(const arguments& given, const bc::model_description& sea) {
    if (!sea.state_hours) throw usage_error{"a response needs the duration of a sea state: give --state-hours"};
    if (given.rao.empty())
        return bc::linear_response(formula_of("--sd", given.sd, sea.symbols),
                                   formula_of("--crossing-period", given.crossing_period, sea.symbols),
                                   *sea.state_hours);
    bc::linear_response_options options;
    if (given.gamma || given.spectrum == "jonswap")
        options.spectrum = given.gamma ? bc::wave_spectrum::jonswap(*given.gamma) : bc::wave_spectrum::jonswap();
    for (const bc::period_kind each :
         {bc::period_kind::zero_crossing, bc::period_kind::peak, bc::period_kind::energy}) {
        if (name(each) == given.period_kind) options.period = each;
    }
    const bc::transfer_function rao = read_given_rao(given);
    try {
        return bc::linear_response(rao, sea.variables, *sea.state_hours, options);
    } catch (const std::invalid_argument& error) {
        const bool is_of_kind = std::string_view{error.what()}.ends_with("kind it is");
        throw usage_error{fmt::format("{}: {}{}", given.model.empty() ? given.data.front() : given.model, error.what(),
                                      is_of_kind ? ", with --period-kind tz, tp or te" : "")};
    }
}

}  // namespace

bc::study find_contours(const arguments& given, const bc::execution_options& execution) {
    check_combination(given);
    bc::study found;
    if (given.model.empty()) {
        bc::record source = read_data(given);
        check_state_hours(given, source.state_hours);
        const bc::study_options options = study_options_of(given, source.variables, execution);
        found = bc::study_contours(std::move(source), options);
    } else {
        const bc::joint_model model = read_given_model(given);
        check_state_hours(given, model.state_hours());
        found = bc::study_contours(model, study_options_of(given, model.variables(), execution));
    }
    name_after_input(given, found);
    return found;
}

bc::study find_extremes(const arguments& given) {
    check_combination(given);
    bc::extremes_options options{.return_periods_years = given.return_periods,
                                 .exceedance_probabilities = given.probabilities,
                                 .storms = storm_options_of(given),
                                 .are_annual_maxima = given.are_annual_maxima};
    options.confidence = given.confidence.value_or(options.confidence);
    bc::study found;
    if (given.model.empty()) {
        bc::record source = read_data(given);
        if (!given.are_annual_maxima) check_state_hours(given, source.state_hours);
        found = bc::study_extremes(std::move(source), options);
    } else {
        const bc::joint_model model = read_given_model(given);
        check_state_hours(given, model.state_hours());
        found = bc::study_extremes(model, options);
    }
    name_after_input(given, found);
    return found;
}

bc::study find_response(const arguments& given, const bc::execution_options& execution) {
    check_combination(given);
    if (given.rao.empty() && given.sd.empty())
        throw usage_error{"either --rao, or --sd and --crossing-period, is needed"};
    if (given.gamma && given.spectrum == "pierson-moskowitz") throw usage_error{"--gamma needs --spectrum jonswap"};
    bc::study found;
    if (given.model.empty()) {
        bc::record source = read_data(given);
        const bc::short_term_model response = response_of(given, {.variables = source.variables,
                                                                  .state_hours = source.state_hours,
                                                                  .symbols = bc::formula_symbols(source.variables)});
        const bc::study_options options = study_options_of(given, source.variables, execution);
        found = bc::study_response(std::move(source), response, options);
    } else {
        const bc::joint_model model = read_given_model(given);
        const bc::short_term_model response = response_of(
            given, {.variables = model.variables(), .state_hours = model.state_hours(), .symbols = model.symbols()});
        found = bc::study_response(model, response, study_options_of(given, model.variables(), execution));
    }
    name_after_input(given, found);
    return found;
}

bc::study write_fit(const arguments& given, const bc::execution_options& execution, output_files& files) {
    bc::study found = bc::study_fit(read_data(given), fit_options_of(given), execution, storm_options_of(given));
    name_after_input(given, found);
    bc::write_model(files.open(given.output), found);
    return found;
}

bc::study write_sample(const arguments& given, const bc::execution_options& execution, output_files& files) {
    const bc::joint_model model = read_given_model(given);
    const auto start = bc::parse_time(given.start);
    if (!given.start.empty() && !start)
        throw usage_error{fmt::format("--start is \"{}\", but must be a date such as 2000-01-01", given.start)};
    check_state_hours(given, model.state_hours());
    return bc::write_sample(files.open(given.csv, true), model,
                            {given.samples, start, given.seed, execution.executor, execution.progress});
}

bc::study write_scatter(const arguments& given, const bc::execution_options& execution, output_files& files) {
    if (given.model.empty() && given.data.empty()) throw usage_error{"either --model or --data is needed"};
    bc::scatter_options options{
        .steps = given.steps, .seed = given.seed, .executor = execution.executor, .progress = execution.progress};
    if (given.samples > 0) options.samples = given.samples;
    const auto write = [&](auto source) {
        const bc::scatter_table table = bc::tabulate(source, options);
        bc::study found = bc::study_of(std::move(source));
        bc::write_scatter_csv(files.open(given.csv), found.variables, table);
        found.seed = given.seed;
        return found;
    };
    return given.model.empty() ? write(read_data(given)) : write(read_given_model(given));
}

bc::reliability_study find_reliability(const arguments& given, const bc::execution_options& execution) {
    if (given.return_periods.empty() && given.probabilities.empty() && !given.kinds.empty())
        throw usage_error{"--kind needs --return-period or --probability"};
    const bc::joint_model model = read_given_model(given);
    const bc::formula performance = formula_of("--performance", given.performance, model.symbols());
    check_state_hours(given, model.state_hours());
    bc::reliability_study_options options{.return_periods_years = given.return_periods,
                                          .exceedance_probabilities = given.probabilities,
                                          .kinds = kinds_of(given),
                                          .seed = given.seed,
                                          .executor = execution.executor,
                                          .progress = execution.progress};
    options.target_error = given.target_error.value_or(options.target_error);
    options.max_evaluations = given.max_evaluations.value_or(options.max_evaluations);
    if (const std::vector<double>& point = given.failure_point; !point.empty()) {
        if (std::ssize(point) != model.dimension())
            throw usage_error{fmt::format("--failure-point has {} numbers, but must have one for each of {}",
                                          point.size(), fmt::join(model.symbols(), ", "))};
        options.failure_points.emplace_back(Eigen::Map<const Eigen::VectorXd>{point.data(), model.dimension()});
    }
    try {
        bc::reliability_study found = bc::study_reliability(model, performance, options);
        found.performance = given.performance;
        return found;
    } catch (const bc::performance_error& error) {
        throw usage_error{fmt::format("--performance is \"{}\", of ({}): {}", given.performance,
                                      fmt::join(model.symbols(), ", "), error.what())};
    }
}

bc::audit_study audit_contour(const arguments& given, const bc::execution_options& execution) {
    if (given.model == "-" && given.contour == "-")
        throw usage_error{"--model and --contour cannot both be standard input"};
    const bc::joint_model model = read_given_model(given);
    if (model.dimension() < 2)
        throw usage_error{given.model + ": a contour needs two variables, and the model has one"};
    check_state_hours(given, model.state_hours());
    return bc::study_audit(model, read_audited(given, model), {given.seed, execution.executor, execution.progress});
}

}  // namespace bcontour
