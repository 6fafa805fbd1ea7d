#include "command_flags.hpp"

#include <array>

#include "flag_list.hpp"
#include "help_footer.hpp"

namespace bcontour {
namespace {

void add_common_flags(CLI::App* command, arguments& to) {
    const flag_list flags{command, "Options"};
    flags.path("--json", to.json, "Write the whole result; - is standard output");
    flags.word("--seed", "S", "Seed of the random numbers [1]", [&to](const std::string& value) {
        std::uint64_t seed = 0;
        const std::string_view digits = value;
        const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), seed);
        if (fault != std::errc{} || end != digits.data() + digits.size())
            refuse_value("--seed", value, "a whole number from 0 to 2^64 - 1");
        to.seed = seed;
    });
    flags.number("--threads", "N", thread_count, "Threads, which never change a result [all cores]",
                 [&to](double x) { to.threads = static_cast<unsigned>(x); });
    flags.toggle("--strict", "Exit with status 3 if a diagnostic is severe; outputs are still written",
                 [&to] { to.is_strict = true; });
}

CLI::Option* add_record_flags(CLI::App* command, arguments& to, std::size_t fewest = 2) {
    const flag_list flags{command, "Record"};
    CLI::Option* const data = flags.words(
        "--data", "FILE", "Tables of sea states, NetCDF, scatter tables or NDBC spectra; - is standard input", to.data);
    flags
        .word("--columns", "A,B[,C...]", "Its variables, by heading or by position from 1 [wave height and period]",
              [&to, fewest](const std::string& list) {
                  to.columns = items_of(list);
                  if (to.columns.size() < fewest)
                      refuse_value("--columns", list,
                                   fewest == 1 ? "one or more columns with commas between"
                                               : "two or more columns with commas between");
              })
        ->needs(data);
    flags.choice("--decimal", "MARK", "Its decimal mark, point or comma [detected]", {"point", "comma"}, to.decimal);
    const auto order = [&](const std::string& part, const char* help) {
        return flags.toggle("--" + part + "-first", help, [&to, part] { to.first_in_date = part; })->needs(data);
    };
    CLI::Option* const day = order("day", "01/02/03 is the first of February");
    CLI::Option* const month = order("month", "01/02/03 is the second of January")->excludes(day);
    order("year", "01/02/03 is in 2001")->excludes(day)->excludes(month);
    flags.toggle("--ignore-times", "Take the rows as they come", [&to] { to.ignore_times = true; })->needs(data);
    flags.toggle("--drop-spikes", "Leave out isolated spikes", [&to] { to.drop_spikes = true; })->needs(data);
    flags
        .word("--where", "CONDITION", "Keep the rows where it holds, as in \"Flag != 1 && Flag != 9\"",
              [&to](const std::string& condition) {
                  if (trimmed(condition).empty()) refuse_value("--where", condition, "a condition, such as Flag == 0");
                  to.where = condition;
              })
        ->needs(data);
    flags.toggle("--keep-flagged", "Keep values that a NetCDF file defines as bad", [&to] { to.keep_flagged = true; })
        ->needs(data);
    flags
        .word("--at", "LAT,LON", "Read a grid at its nearest sea point, in degrees north and east",
              [&to](const std::string& list) {
                  constexpr number_rule latitude{"a number from -90 to 90", [](double x) { return std::abs(x) <= 90; }};
                  constexpr number_rule longitude{"a number from -180 to 360",
                                                  [](double x) { return x >= -180 && x <= 360; }};
                  const std::vector<std::string> items = items_of(list);
                  if (items.size() != 2) refuse_value("--at", list, "a latitude and a longitude, such as 55.2,-6.4");
                  to.at = {latitude.parse("the latitude of --at", items[0]),
                           longitude.parse("the longitude of --at", items[1])};
              })
        ->needs(data);
    flags
        .word("--weights", "COLUMN", "How many states each row of a scatter table stands for [found by its name]",
              [&to](const std::string& column) { to.weights = column; })
        ->needs(data);
    flags
        .number("--years", "Y", positive_number, "The time behind a scatter table of shares",
                [&to](double x) { to.years = x; })
        ->needs(data);
    flags.number("--state-hours", "H", positive_number,
                 "Duration of a sea state [the record's spacing, or the model's]",
                 [&to](double x) { to.state_hours = x; });
    return data;
}

void add_fit_flags(CLI::App* command, arguments& to) {
    const flag_list flags{command, "Fit"};
    flags.choice(
        "--recipe", "NAME",
        "auto, splines, ew-split-lognormal, dnv-hs-tz, dnv-hs-wind, ew-hs-tz, ew-wind-hs or hs-tz-wind [auto]",
        {"auto", "splines", "ew-split-lognormal", "dnv-hs-tz", "dnv-hs-wind", "ew-hs-tz", "ew-wind-hs", "hs-tz-wind"},
        to.recipe);
    flags.choice("--marginal-fit", "METHOD", "likelihood, moments or tail [the recipe's]",
                 {"likelihood", "moments", "tail"}, to.marginal_fit);
    flags.choice("--dependence-fit", "METHOD", "intervals or likelihood [intervals]", {"intervals", "likelihood"},
                 to.dependence_fit);
    flags
        .word("--fix", "NAME=X[,...]", "Fix parameters or coefficients, as in Hs.location=0,Tz.mu.c=0.5",
              [&to](const std::string& list) {
                  for (const std::string& item : items_of(list)) {
                      const std::size_t equals = item.rfind('=');
                      if (equals == std::string::npos)
                          refuse_value("--fix", item, "a name and a value, such as Tz.mu.c=0.5");
                      to.fixed.emplace_back(trimmed(item.substr(0, equals)),
                                            any_number.parse("a value of --fix", trimmed(item.substr(equals + 1))));
                  }
              })
        ->multi_option_policy(CLI::MultiOptionPolicy::Join)
        ->delimiter(',');
}

void add_storm_flags(CLI::App* command, arguments& to) {
    constexpr number_rule share{"a number above 0 and at most 0.5", [](double x) { return x > 0 && x <= 0.5; }};
    const flag_list flags{command, "The tail of the storms"};
    flags.number("--storm-hours", "H", positive_number,
                 "A storm's peak is the highest within so long on each side [48]",
                 [&to](double x) { to.storm_hours = x; });
    flags.number("--storm-share", "FRACTION", share, "The highest share of the peaks is fitted [0.15]",
                 [&to](double x) { to.storm_share = x; });
    flags.word(
        "--storm-shape", "LOW,HIGH", "Fit one Pareto tail, with its shape in these bounds [ordinary and rare storms]",
        [&to](const std::string& list) {
            constexpr number_rule shape{"two numbers from -1 to 0.9, the lower first",
                                        [](double x) { return x >= -1 && x <= 0.9; }};
            const std::vector<std::string> items = items_of(list);
            if (items.size() != 2) refuse_value("--storm-shape", list, shape.requirement);
            const std::array bounds{shape.parse("--storm-shape", items[0]), shape.parse("--storm-shape", items[1])};
            if (bounds[0] > bounds[1]) refuse_value("--storm-shape", list, shape.requirement);
            to.storm_shape = {bounds[0], bounds[1]};
        });
}

void add_confidence_flag(const flag_list& flags, arguments& to) {
    constexpr number_rule confidence{"a number from 0.5 to 0.999", [](double x) { return x >= 0.5 && x <= 0.999; }};
    flags.number("--confidence", "FRACTION", confidence, "Of the bands [0.9]", [&to](double x) { to.confidence = x; });
}

void add_band_flags(CLI::App* command, arguments& to) {
    constexpr number_rule resamples{"a whole number from 0 to 100000", [](double x) { return is_whole(x, 0, 1e5); }};
    const flag_list flags{command, "Confidence bands, which --report or any of these adds"};
    add_confidence_flag(flags, to);
    flags.number("--resamples", "N", resamples, "For a recipe with parameters [200]; 0 leaves out any bands",
                 [&to](double x) { to.resamples = static_cast<std::size_t>(x); });
    flags.number("--block-days", "DAYS", positive_number,
                 "What is resampled whole [years, or months if there are under five]",
                 [&to](double x) { to.block_days = x; });
}

void add_steepness_flag(const flag_list& flags, arguments& to) {
    flags.word(
        "--steepness", "LIMIT", "Cut sea states at dnv, dnv-tz, dnv-tp, a number such as 1/15, or none [the site's]",
        [&to](const std::string& word) {
            constexpr number_rule limit{"none, dnv, dnv-tz, dnv-tp, or a number such as 1/15 or 0.07",
                                        [](double x) { return x > 0; }};
            to.steepness = lower_case(word);
            if (to.steepness == "none" || to.steepness == "dnv" || to.steepness == "dnv-tz" || to.steepness == "dnv-tp")
                return;
            to.constant_steepness = word.starts_with("1/") ? 1 / limit.parse("--steepness", word.substr(2))
                                                           : limit.parse("--steepness", word);
            if (to.constant_steepness >= 1) refuse_value("--steepness", word, limit.requirement);
        });
}

void add_design_flags(CLI::App* command, arguments& to) {
    constexpr number_rule points{"a whole number from 0 to 10000", [](double x) { return is_whole(x, 0, 1e4); }};
    const flag_list flags{command, "Design sea states"};
    flags.path("--design-csv", to.design_csv, "Write their table");
    flags.number("--design-points", "N", points, "How many along the severe side [8]",
                 [&to](double x) { to.design_points = static_cast<std::size_t>(x); });
    flags.numbers("--at-periods", "T[,...]", any_number, "Add the highest wave at each period", to.at_periods);
    flags.numbers("--at-heights", "HS[,...]", any_number, "Add the low and the high period at each height",
                  to.at_heights);
    add_steepness_flag(flags, to);
}

void add_rarity_flags(const flag_list& flags, arguments& to) {
    flags.numbers("--return-period", "YEARS[,...]", positive_number, "Return periods, in years of 365.25 days",
                  to.return_periods);
    flags.numbers("--probability", "PE[,...]", probability_rule, "Or exceedance probabilities for one sea state",
                  to.probabilities);
}

void add_request_flags(const flag_list& flags, arguments& to) {
    add_rarity_flags(flags, to);
    flags.word(
        "--kind", "KIND[,...]",
        "classical, buffered, valid, iform, isorm, highest-density, buffered-iform, and, or [classical,buffered]",
        [&to](const std::string& list) {
            for (const std::string& item : items_of(list)) {
                const std::string kind = choice_of("--kind", item,
                                                   {"classical", "buffered", "valid", "iform", "isorm",
                                                    "highest-density", "buffered-iform", "and", "or"});
                if (std::ranges::count(to.kinds, kind) == 0) to.kinds.push_back(kind);
            }
        });
}

void add_contour_flags(CLI::App* command, arguments& to) {
    const flag_list flags{command, "Contours"};
    flags.path("--model", to.model, "A model file (TOML), instead of --data");
    add_request_flags(flags, to);
    flags.choice("--counts", "WHAT", "What a return period counts in a record: states or storms [states]",
                 {"states", "storms"}, to.counts);
    flags.choice("--method", "METHOD",
                 "auto, quadrature, importance, monte-carlo; for a record also empirical, storms [auto]",
                 {"auto", "quadrature", "importance", "monte-carlo", "empirical", "storms"}, to.method);
    CLI::Option* const directions =
        flags.number("--directions", "N", direction_count, "Exactly N directions [as many as the tolerance needs]",
                     [&to](double x) { to.directions = static_cast<std::size_t>(x); });
    flags
        .number("--tolerance", "FRACTION", tolerance_rule, "Of the contour's width, between directions [0.001]",
                [&to](double x) { to.tolerance = x; })
        ->excludes(directions);
    flags.number("--samples", "N", sample_count, "Sample size of a sampled method [as its accuracy needs]",
                 [&to](double x) { to.samples = static_cast<std::size_t>(x); });
    flags.number("--a-factor", "A", positive_number,
                 "Add the buffered contour scaled about the origin, as in the paper",
                 [&to](double x) { to.a_factor = x; });
    flags.number("--inflate", "FACTOR", positive_number, "Add the buffered contour scaled about the mean",
                 [&to](double x) { to.inflation = x; });
}

void add_output_flags(CLI::App* command, arguments& to) {
    const flag_list flags{command, "Output"};
    flags.path("--report", to.report, "Write a report as one HTML page");
    flags.path("--csv", to.csv, "Write the vertices");
    flags.path("--outside-csv", to.outside_csv, "Write the observations that lie outside each contour");
    CLI::Option* const svg =
        flags.path("--svg", to.svg, "Draw the contours, or their projections onto each two variables");
    flags.word("--title", "TEXT", "Of the figure and the report [the model's, or the file's name]",
               [&to](const std::string& text) { to.title = text; });
    flags
        .word("--slice", "NAME=X[,...]", "Draw slices of three variables at these values of one",
              [&to](const std::string& word) {
                  const std::size_t equals = word.rfind('=');
                  if (equals == std::string::npos)
                      refuse_value("--slice", word, "a variable and its values, such as U=10,20,30");
                  to.slice_variable = trimmed(word.substr(0, equals));
                  for (const std::string& item : items_of(word.substr(equals + 1)))
                      to.slice_values.push_back(any_number.parse("a value of --slice", item));
              })
        ->needs(svg);
    flags.path("--mesh", to.mesh, "Write contours of three variables as a PLY mesh");
}

void add_group_flags(CLI::App* command, arguments& to) {
    constexpr number_rule count{"a whole number from 2 to 72", [](double x) { return is_whole(x, 2, 72); }};
    const flag_list flags{command, "Months, sectors and wind turbines"};
    CLI::Option* const months =
        flags.toggle("--months", "Add the contours of each month", [&to] { to.by_months = true; });
    CLI::Option* const sectors =
        flags.number("--sectors", "N", count, "Or of N direction sectors, the first centred on north",
                     [&to](double x) { to.sectors = static_cast<std::size_t>(x); });
    CLI::Option* const column = flags.word("--direction-column", "NAME", "The record's directions, in degrees",
                                           [&to](const std::string& name) { to.direction_column = name; });
    sectors->excludes(months)->needs(column);
    column->needs(sectors);
    flags.choice("--sector-rule", "RULE", "How they share the risk: plain, equal-risk or norsok [plain]",
                 {"plain", "equal-risk", "norsok"}, to.sector_rule);
    flags.path("--rose", to.rose, "Draw each one's highest wave around a circle; --svg draws their contours");
    flags.numbers("--at-winds", "U[,...]", any_number, "Add the normal and the severe sea state at each wind speed",
                  to.at_winds);
    flags.path("--wind-csv", to.wind_csv, "Write their table");
}

void add_response_flags(CLI::App* command, arguments& to) {
    constexpr number_rule peakedness{"a number from 1 to 7", [](double x) { return x >= 1 && x <= 7; }};
    const flag_list flags{command, "Response"};
    flags.path("--model", to.model, "A model file (TOML), instead of --data");
    add_request_flags(flags, to);
    CLI::Option* const rao = flags.path("--rao", to.rao, "A table of frequency or period, and then amplitude");
    flags
        .choice("--spectrum", "NAME", "pierson-moskowitz or jonswap [the first, unless --gamma is given]",
                {"pierson-moskowitz", "jonswap"}, to.spectrum)
        ->needs(rao);
    flags.number("--gamma", "G", peakedness, "JONSWAP's peak factor [3.3]", [&to](double x) { to.gamma = x; })
        ->needs(rao);
    flags
        .choice("--period-kind", "KIND", "Which period the variable is: tz, tp or te [by its name]", {"tz", "tp", "te"},
                to.period_kind)
        ->needs(rao);
    CLI::Option* const sd = flags.word("--sd", "FORMULA", "Or the response's standard deviation in a sea state",
                                       [&to](const std::string& text) { to.sd = text; });
    CLI::Option* const period =
        flags.word("--crossing-period", "FORMULA", "And its mean time between up-crossings, in seconds",
                   [&to](const std::string& text) { to.crossing_period = text; });
    sd->excludes(rao)->needs(period);
    period->needs(sd);
    add_steepness_flag(flags, to);
    const flag_list output{command, "Output"};
    output.path("--report", to.report, "Write a report as one HTML page");
    output.path("--svg", to.svg, "Draw the sea states that contribute, over the contours");
    output.word("--title", "TEXT", "Of the figure and the report", [&to](const std::string& text) { to.title = text; });
    add_record_flags(command, to);
    add_fit_flags(command, to);
}

void add_extremes_flags(CLI::App* command, arguments& to) {
    const flag_list flags{command, "Return values"};
    CLI::Option* const model = flags.path("--model", to.model, "A model file (TOML), instead of --data");
    add_rarity_flags(flags, to);
    add_confidence_flag(flags, to);
    flags
        .toggle("--annual-maxima", "Each row is one year's maximum [if the rows are a year apart]",
                [&to] { to.are_annual_maxima = true; })
        ->excludes(model);
    const flag_list output{command, "Output"};
    output.path("--csv", to.csv, "Write their table");
    output.path("--svg", to.svg, "Draw the return-level plot, with the storms on it");
    output.word("--title", "TEXT", "Of the figure", [&to](const std::string& text) { to.title = text; });
    add_record_flags(command, to, 1);
    add_storm_flags(command, to);
}

void add_sample_flags(CLI::App* command, arguments& to) {
    const flag_list flags{command, "Options"};
    flags.path("--model", to.model, "A model file (TOML)")->required();
    flags
        .number("--samples", "N", sample_count, "How many sea states",
                [&to](double x) { to.samples = static_cast<std::size_t>(x); })
        ->required();
    flags.path("--csv", to.csv, "Where to write them; - is standard output")->required();
    flags.word("--start", "DATE", "Add a column of times, from this one",
               [&to](const std::string& date) { to.start = date; });
    flags.number("--state-hours", "H", positive_number, "The step between those times [the model file's]",
                 [&to](double x) { to.state_hours = x; });
}

void add_scatter_flags(CLI::App* command, arguments& to) {
    const flag_list flags{command, "Options"};
    CLI::Option* const model = flags.path("--model", to.model, "A model file (TOML), instead of --data");
    flags.path("--csv", to.csv, "Where to write the table; - is standard output")->required();
    flags.word("--steps", "X,Y[,...]", "The width of each variable's classes [a round one]",
               [&to](const std::string& list) {
                   for (const std::string& item : items_of(list))
                       to.steps.push_back(positive_number.parse("--steps", item));
               });
    flags
        .number("--samples", "N", sample_count, "How many states to draw from the model [10000000]",
                [&to](double x) { to.samples = static_cast<std::size_t>(x); })
        ->needs(model);
    add_record_flags(command, to)->excludes(model);
}

void add_model_flags(const flag_list& flags, const char* figure, arguments& to) {
    flags.path("--model", to.model, "A model file (TOML)")->required();
    flags.number("--state-hours", "H", positive_number, "Duration of a sea state [the model file's]",
                 [&to](double x) { to.state_hours = x; });
    flags.path("--svg", to.svg, figure);
    flags.word("--title", "TEXT", "Of the figure", [&to](const std::string& text) { to.title = text; });
}

void add_reliability_flags(CLI::App* command, arguments& to) {
    constexpr number_rule error{"a number from 1e-4 to 0.5", [](double x) { return x >= 1e-4 && x <= 0.5; }};
    constexpr number_rule budget{"a whole number from 200 to 1e9", [](double x) { return is_whole(x, 200, 1e9); }};
    const flag_list flags{command, "Options"};
    flags
        .word("--performance", "FORMULA", "g, of the model's variables: above zero where the structure fails",
              [&to](const std::string& text) { to.performance = text; })
        ->required();
    add_model_flags(flags, "Draw g's distribution function with both probabilities", to);
    flags.number("--target-error", "FRACTION", error, "The standard error to stop at [0.004]",
                 [&to](double x) { to.target_error = x; });
    flags.number("--max-evaluations", "N", budget, "Of g, for the sampled probabilities [4000000]",
                 [&to](double x) { to.max_evaluations = static_cast<std::size_t>(x); });
    flags.word("--failure-point", "X1,X2[,...]", "A state in which the structure is known to fail, to search from",
               [&to](const std::string& list) {
                   for (const std::string& item : items_of(list))
                       to.failure_point.push_back(any_number.parse("--failure-point", item));
               });
    add_request_flags({command, "Check the design against contours"}, to);
}

void add_audit_flags(CLI::App* command, arguments& to) {
    const flag_list flags{command, "Options"};
    flags.path("--contour", to.contour, "A table of its points, in order around it")->required();
    add_model_flags(flags, "Draw the true return period around the contour", to);
    flags.word("--columns", "A,B[,C...]", "One for each variable, by heading or by position from 1 [by name]",
               [&to](const std::string& list) { to.columns = items_of(list); });
    flags.choice("--decimal", "MARK", "Its decimal mark, point or comma [detected]", {"point", "comma"}, to.decimal);
    const flag_list choice{command, "Choose one contour from a file of several"};
    choice.word("--kind", "KIND", "As its column has it", [&to](const std::string& kind) { to.kinds = {kind}; });
    choice.number("--return-period", "YEARS", positive_number, "In years of 365.25 days",
                  [&to](double x) { to.return_periods = {x}; });
    choice.number("--probability", "PE", probability_rule, "Or its exceedance probability",
                  [&to](double x) { to.probabilities = {x}; });
}

}  // namespace

const std::vector<std::string>& command_names() {
    static const std::vector<std::string> names{"contour", "inspect", "fit",      "sample",  "reliability",
                                                "audit",   "scatter", "response", "extremes"};
    return names;
}

void add_commands(CLI::App& app, arguments& to) {
    CLI::App* const contour = app.add_subcommand("contour", "Find contours from a model or a record");
    add_contour_flags(contour, to);
    add_output_flags(contour, to);
    add_record_flags(contour, to);
    add_fit_flags(contour, to);
    add_storm_flags(contour, to);
    add_band_flags(contour, to);
    add_design_flags(contour, to);
    add_group_flags(contour, to);
    add_record_flags(app.add_subcommand("inspect", "Show what is understood of a record"), to, 1)->required();
    CLI::App* const fit = app.add_subcommand("fit", "Fit a model to a record, and write its file");
    flag_list{fit, "Options"}.path("--output", to.output, "The model file to write; - is standard output")->required();
    add_record_flags(fit, to)->required();
    add_fit_flags(fit, to);
    add_storm_flags(fit, to);
    add_sample_flags(app.add_subcommand("sample", "Draw independent sea states from a model"), to);
    add_reliability_flags(
        app.add_subcommand("reliability", "Find a structure's failure probabilities, and check it against contours"),
        to);
    add_audit_flags(app.add_subcommand("audit", "Say what any contour guarantees under a model"), to);
    add_scatter_flags(app.add_subcommand("scatter", "Write a scatter table of a record or a model"), to);
    add_response_flags(
        app.add_subcommand("response",
                           "Find a structure's long-term extreme response, and the contour method's fractile"),
        to);
    add_extremes_flags(
        app.add_subcommand("extremes", "Find each variable's return values, by states, storms and annual maxima"), to);
    for (const std::string& each : command_names()) {
        add_common_flags(app.get_subcommand(each), to);
        app.get_subcommand(each)->footer(footer_of(each));
    }
}

}  // namespace bcontour
