#include <buffered_contours/io/record.hpp>

#include <fmt/format.h>

#include "commands.hpp"
#include "input.hpp"
#include "model_file.hpp"

namespace bcontour {
namespace {

void check_combination(const arguments& given) {
    const auto require = [](bool holds, const char* message) {
        if (!holds) throw usage_error{message};
    };
    require(given.model.empty() != given.data.empty(), "either --model or --data is needed, and not both");
    require(given.return_periods.empty() != given.probabilities.empty(),
            "either --return-period or --probability is needed, and not both");
    require(given.data.empty() || given.method == "empirical",
            "--data needs --method empirical: this version does not fit a model to a record");
    require(given.model.empty() || given.method != "empirical",
            "--method is \"empirical\", which needs --data; for a model it must be auto, quadrature, importance or "
            "monte-carlo");
    require(given.model.empty() || (given.columns.empty() && given.decimal.empty()),
            "--columns and --decimal need --data");
    require(!(given.a_factor || given.inflation) || std::ranges::count(given.kinds, "buffered") > 0,
            "--a-factor and --inflate need the buffered contour in --kind");
}

void check_dimension(const arguments& given, std::size_t variables) {
    if (given.directions > 0 && given.directions < 2 * variables) {
        throw usage_error{fmt::format("--directions is {}, but must be at least {} for {} variables", given.directions,
                                      2 * variables, variables)};
    }
    if (variables != 3 && !(given.mesh.empty() && given.slice_values.empty()))
        throw usage_error{fmt::format("--mesh and --slice need three variables, but there are {}", variables)};
}

bc::contour_request request_of(const arguments& given, const std::optional<double>& state_hours) {
    bc::contour_request request{given.probabilities, {}};
    for (const double years : given.return_periods) {
        if (!state_hours)
            throw usage_error{given.model.empty()
                                  ? "--return-period needs --state-hours, the time between the record's rows"
                                  : given.model + ": --return-period needs state_hours in the file, or --state-hours"};
        const double shortest = bc::return_period_years({0.5, *state_hours});
        if (years < shortest || years > 1e99 * shortest) {
            throw usage_error{
                fmt::format("--return-period is {}, but must be from {:.3g} years, which is two sea states, to {:.3g}",
                            years, shortest, 1e99 * shortest)};
        }
        request.exceedance_probabilities.push_back(bc::exceedance_probability({years, *state_hours}));
    }
    for (const std::string& word : given.kinds) {
        for (const bc::contour_kind kind :
             {bc::contour_kind::classical, bc::contour_kind::buffered, bc::contour_kind::valid}) {
            if (name(kind) == word) request.kinds.push_back(kind);
        }
    }
    return request;
}

template <bc::Distribution D, bc::Method<D> M>
void add_contours(const D& distribution, const M& method, const arguments& given, result& found) {
    check_dimension(given, found.variables.size());
    bc::contour_options options{.directions = given.directions, .executor = bc::thread_executor(given.threads)};
    options.tolerance = given.tolerance.value_or(options.tolerance);
    for (const any_contour& each : bc::contours(distribution, request_of(given, found.state_hours), method, options)) {
        found.contours.push_back(each);
        if (each.kind() != bc::contour_kind::buffered) continue;
        if (given.a_factor) found.contours.push_back(bc::a_factor(each, *given.a_factor));
        if (given.inflation) found.contours.push_back(bc::inflate(each, *given.inflation, distribution));
    }
}

template <bc::Distribution D>
void add_model_contours(const D& distribution, const arguments& given, result& found) {
    const std::uint64_t seed = given.seed.value_or(bc::default_seed);
    if (given.method == "auto") return add_contours(distribution, bc::automatic{given.samples, seed}, given, found);
    if (given.method == "importance")
        return add_contours(distribution, bc::importance_sampling{given.samples, seed}, given, found);
    if (given.method == "monte-carlo")
        return add_contours(distribution, bc::monte_carlo{given.samples, seed}, given, found);
    if constexpr (bc::Method<bc::quadrature, D>) {
        if (found.variables.size() <= 3) return add_contours(distribution, bc::quadrature{}, given, found);
    }
    throw usage_error{
        "--method is \"quadrature\", which needs two or three variables and no [joint]; use auto, importance or "
        "monte-carlo"};
}

void from_model(const arguments& given, result& found) {
    const model_file model = read_model(given.model);
    found = {.variables = model.variables,
             .state_hours = given.state_hours ? given.state_hours : model.state_hours,
             .warnings = model.warnings,
             .title = model.title};
    std::visit([&](const auto& distribution) { add_model_contours(distribution, given, found); }, model.distribution);
}

void from_records(const arguments& given, result& found) {
    bc::record_options options{given.columns};
    if (!given.decimal.empty())
        options.decimal = given.decimal == "comma" ? bc::decimal_mark::comma : bc::decimal_mark::point;
    found.state_hours = given.state_hours;
    for (const std::string& path : given.data) {
        const bc::record part = bc::read_record(read_input(path), options);
        if (found.rows_read == 0) found.variables = part.variables;
        if (part.variables != found.variables)
            throw bc::input_error{
                fmt::format("{}: the chosen columns must have the same headings as in {}", path, given.data.front())};
        found.observations.conservativeResize(part.points.rows(), found.observations.cols() + part.points.cols());
        found.observations.rightCols(part.points.cols()) = part.points;
        found.rows_read += part.rows_read;
        found.warnings.insert(found.warnings.end(), part.warnings.begin(), part.warnings.end());
    }
    if (given.data.size() > 1)
        found.warnings.emplace_back("the files are joined as they are: a row that is in two of them counts twice");
    if (given.columns.empty())
        print_message("note", fmt::format("using the columns \"{}\" and \"{}\"", found.variables[0].heading(),
                                          found.variables[1].heading()));
    add_contours(bc::stored_sample<Eigen::Dynamic>{found.observations}, bc::empirical{}, given, found);
}

}  // namespace

result find_contours(const arguments& given) {
    check_combination(given);
    const std::string& source = given.model.empty() ? given.data.front() : given.model;
    result found;
    try {
        (given.model.empty() ? from_records : from_model)(given, found);
    } catch (const std::domain_error& error) {
        throw bc::input_error{fmt::format("{}: {}", source, error.what())};
    }
    const std::string& method = found.contours.front().method();
    if (given.samples > 0 && method != "importance" && method != "monte-carlo") {
        found.warnings.push_back(fmt::format("--samples is not used, since the method is {}", method));
    }
    if (!given.title.empty()) found.title = given.title;
    if (found.title.empty() && source != "-") found.title = std::filesystem::path{source}.filename().string();
    return found;
}

}  // namespace bcontour
