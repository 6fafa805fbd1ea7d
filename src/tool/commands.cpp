#include "commands.hpp"

#include <buffered_contours/formats/formula.hpp>

#include <fmt/format.h>

#include "system.hpp"
#include "terminal.hpp"

// Each turns the arguments into one call of the library.
namespace bcontour {
namespace {

void check_state_hours(const arguments& given, const std::optional<double>& state_hours) {
    if (state_hours || given.has("annual_maxima")) return;
    const std::string model = given.word("model");
    if (given.chosen() == command::response)
        throw usage_error{"a response needs the duration of a sea state: give --state-hours"};
    if (given.word("method") == "storms")
        throw usage_error{"--method storms needs times in the record, or --state-hours"};
    if (given.has("start")) throw usage_error{model + ": --start needs state_hours in the file, or --state-hours"};
    if (!given.has("return_period")) return;
    if (!model.empty()) throw usage_error{model + ": --return-period needs state_hours in the file, or --state-hours"};
    throw usage_error{given.chosen() == command::extremes
                          ? "no times were read from the record: give --state-hours, the time between the rows, or "
                            "--annual-maxima if each row is a year's"
                          : "--return-period needs --state-hours, the time between the rows, since no times were read "
                            "from the record"};
}

bc::study named(bc::study found, const arguments& given) {
    if (given.word("data") == "-") found.title.clear();
    if (found.title.empty() && given.has("model") && given.word("model") != "-")
        found.title = text_of(path_of(given.word("model")).filename());
    if (!given.word("title").empty()) found.title = given.word("title");
    found.command = given.line;
    for (const bool are_inputs : {true, false}) {
        for (const auto& [flag, path] : given.files(are_inputs)) found.file_names.push_back(path);
    }
    found.seed = given.seed();
    return found;
}

/// Calls `run(sea, description)` for the record or the model that was given.
template <class Run>
    requires std::invocable<Run, bc::record, const bc::model_description&>
bc::study on_sea(const arguments& given, const Run& run) {
    if (given.has("model")) {
        const bc::joint_model model = read_given_model(given);
        check_state_hours(given, model.state_hours());
        return named(run(model, bc::front_end::description_of(model)), given);
    }
    bc::record source = read_data(given);
    check_state_hours(given, source.state_hours);
    const bc::model_description description = bc::front_end::description_of(source);
    return named(run(std::move(source), description), given);
}

bc::formula formula_of(const arguments& given, std::string_view name, const std::vector<std::string>& symbols) {
    try {
        return {given.word(name), symbols, "a variable of the model"};
    } catch (const std::invalid_argument& error) {
        throw usage_error{
            fmt::format("{} is \"{}\": {}", given.spelt(fmt::format("{{{}}}", name)), given.word(name), error.what())};
    }
}

bc::short_term_model short_term_of(const arguments& given, const bc::model_description& sea) {
    const double hours = sea.state_hours.value_or(0);
    if (!given.has("rao"))
        return bc::linear_response(formula_of(given, "sd", sea.symbols),
                                   formula_of(given, "crossing_period", sea.symbols), hours);
    const bc::transfer_function rao =
        bc::read_rao(read_input(given.word("rao")), record_options_of(given).decimal, given.word("rao_column"));
    try {
        return response_of(given, rao, sea.variables, hours);
    } catch (const std::invalid_argument& error) {
        throw usage_error{fmt::format("{}: {}", given.word(given.has("model") ? "model" : "data"), error.what())};
    }
}

bc::run_file runs_of(const arguments& given, const bc::model_description& sea) {
    if (!given.has("results")) return {};
    return bc::read_runs(read_input(given.word("results")), sea.variables, given.word("response_column"),
                         record_options_of(given).decimal);
}

bc::study write_sample(const arguments& given, const bc::execution_options& execution, output_files& files) {
    const bc::joint_model model = read_given_model(given);
    const auto start = bc::parse_time(given.word("start"));
    if (given.has("start") && !start) given.refuse("start", given.word("start"), "a date such as 2000-01-01");
    check_state_hours(given, model.state_hours());
    const auto samples = static_cast<std::size_t>(given.number("samples").value_or(0));
    return bc::write_sample(files.open(given.word("csv"), true), model,
                            {samples, start, given.seed(), execution.executor, execution.progress});
}

bc::study write_scatter(const arguments& given, const bc::execution_options& execution, output_files& files) {
    bc::scatter_options options{.steps = given.numbers("steps"),
                                .seed = given.seed(),
                                .executor = execution.executor,
                                .progress = execution.progress};
    if (const auto samples = given.number("samples")) options.samples = static_cast<std::size_t>(*samples);
    return on_sea(given, [&](auto sea, const bc::model_description& description) {
        const bc::scatter_table table = bc::tabulate(sea, options);
        bc::study found = bc::study_of(std::move(sea));
        bc::withhold_if_severe(found, given.has("force"));
        std::ostream& out = files.open(given.word("csv"));
        if (found.is_forced) out << "# " << bc::forced_mark << '\n';
        bc::write_scatter_csv(out, description.variables, table);
        return found;
    });
}

bc::reliability_study find_reliability(const arguments& given, const bc::execution_options& execution) {
    const bc::joint_model model = read_given_model(given);
    std::vector<std::string> symbols = model.symbols();
    if (given.has("solve")) symbols.push_back(size_range_of(given, model).name);
    const bc::formula performance = formula_of(given, "performance", symbols);
    check_state_hours(given, model.state_hours());
    try {
        const bc::reliability_study_options options = reliability_options_of(given, model, execution);
        bc::reliability_study found = given.has("solve")
                                          ? bc::study_sizing(model, performance, size_range_of(given, model), options)
                                          : bc::study_reliability(model, performance, options);
        found.performance = given.word("performance");
        found.title = given.has("title") ? given.word("title") : "g = " + found.performance;
        return found;
    } catch (const bc::performance_error& error) {
        throw usage_error{fmt::format("--performance is \"{}\", of ({}): {}", given.word("performance"),
                                      fmt::join(model.symbols(), ", "), error.what())};
    }
}

bc::audit_study audit_contour(const arguments& given, const bc::execution_options& execution) {
    if (given.word("model") == "-" && given.word("contour") == "-")
        throw usage_error{"--model and --contour cannot both be standard input"};
    const bc::joint_model model = read_given_model(given);
    if (model.dimension() < 2)
        throw usage_error{given.word("model") + ": a contour needs two variables, and the model has one"};
    check_state_hours(given, model.state_hours());
    const bc::contour_file points =
        bc::read_contour(read_input(given.word("contour")), model.variables(), contour_file_options_of(given, model));
    return bc::study_audit(model, points, {given.seed(), execution.executor, execution.progress});
}

}  // namespace

std::vector<bc::diagnostic> run_command(const arguments& given, output_files& files) {
    bc::execution_options execution{bc::thread_executor(static_cast<unsigned>(given.number("threads").value_or(0)))};
    std::optional<progress_line> line;
    const bool streams_to_terminal =
        given.chosen() == command::sample && given.word("csv") == "-" && output_goes_to_terminal();
    if (errors_go_to_terminal() && !streams_to_terminal)
        execution.progress = [&shown = line.emplace()](const bc::progress_report& report) { shown.set(report); };
    const auto deliver = [&](const std::derived_from<bc::study> auto& found) {
        if (line) line->set({"writing"});
        write_outputs(found, given, files);
        return found.all_diagnostics();
    };
    switch (given.chosen()) {
        case command::inspect: return deliver(named(bc::study_of(read_data(given)), given));
        case command::fit: {
            const bc::study found = named(bc::study_fit(read_data(given), fit_options_of(given), execution,
                                                        storm_options_of(given), given.has("force")),
                                          given);
            bc::write_model(files.open(given.word("output")), found);
            return deliver(found);
        }
        case command::sample: return deliver(write_sample(given, execution, files));
        case command::reliability: return deliver(find_reliability(given, execution));
        case command::audit: return deliver(audit_contour(given, execution));
        case command::scatter: return deliver(write_scatter(given, execution, files));
        case command::response:
            return deliver(on_sea(given, [&](auto sea, const bc::model_description& own) {
                const bc::study_options options = study_options_of(given, own.variables, execution);
                return given.has("results") ? bc::study_response(std::move(sea), runs_of(given, own), options)
                                            : bc::study_response(std::move(sea), short_term_of(given, own), options);
            }));
        case command::plan:
            return deliver(on_sea(given, [&](auto sea, const bc::model_description& own) {
                return bc::study_plan(std::move(sea), static_cast<std::size_t>(given.number("runs").value_or(0)),
                                      runs_of(given, own), study_options_of(given, own.variables, execution));
            }));
        case command::extremes:
            return deliver(on_sea(given, [&](auto sea, const auto& /*own*/) {
                return bc::study_extremes(std::move(sea), extremes_options_of(given),
                                          design_basis_options_of(given, execution));
            }));
        default:
            return deliver(on_sea(given, [&](auto sea, const bc::model_description& own) {
                return bc::study_contours(std::move(sea), study_options_of(given, own.variables, execution));
            }));
    }
}

}  // namespace bcontour
