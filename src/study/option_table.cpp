#include <buffered_contours/analysis/settings.hpp>

#include <charconv>
#include <cmath>

#include "read/table/fields.hpp"

namespace buffered_contours::front_end {
namespace {

value_rule in_range(value_form form, std::string requirement, double least, double most) {
    return {form, std::move(requirement), [=](std::string_view item) {
                const std::optional<double> value = number_in(item);
                return value && *value >= least && *value <= most &&
                       (form != value_form::whole || *value == std::floor(*value));
            }};
}

value_rule number_from(std::string_view least, std::string_view most, value_form form = value_form::number) {
    return in_range(
        form, detail::text(form == value_form::whole ? "a whole number" : "a number", " from ", least, " to ", most),
        number_in(least).value_or(0), number_in(most).value_or(0));
}

value_rule whole_from(std::string_view least, std::string_view most) {
    return number_from(least, most, value_form::whole);
}

value_rule positive(value_form form = value_form::number, double most = detail::infinity,
                    const char* requirement = "a positive number") {
    return in_range(form, requirement, std::numeric_limits<double>::denorm_min(), most);
}

value_rule one_of(std::vector<std::string> choices) {
    return {.form = value_form::word, .choices = std::move(choices)};
}

template <std::ranges::range Values>
value_rule named_in(const Values& values, value_form form = value_form::word) {
    value_rule rule{form};
    for (const auto each : values) rule.choices.emplace_back(name(each));
    return rule;
}

bool is_seed(std::string_view item) {
    std::uint64_t seed = 0;
    const auto [end, fault] = std::from_chars(item.data(), item.data() + item.size(), seed);
    return fault == std::errc{} && end == item.data() + item.size();
}

bool is_steepness(std::string_view item) {
    const bool is_inverse = item.starts_with("1/");
    if (const auto value = number_in(item.substr(is_inverse ? 2 : 0)))
        return is_inverse ? *value > 1 : *value > 0 && *value < 1;
    return detail::any_word("none dnv dnv-tz dnv-tp",
                            [&](std::string_view each) { return detail::same_but_for_case(item, each); });
}

bool is_assignment(std::string_view item) {
    const std::size_t equals = item.rfind('=');
    return equals != std::string_view::npos && number_in(detail::trimmed(item.substr(equals + 1)));
}

bool is_named_range(std::string_view item) {
    const std::size_t equals = item.find('=');
    if (equals == std::string_view::npos || detail::trimmed(item.substr(0, equals)).empty()) return false;
    const std::vector<std::string> ends = items_of(item.substr(equals + 1));
    return ends.size() == 2 && number_in(ends[0]) && number_in(ends[0]) < number_in(ends[1]);
}

/// Options under one heading of the help, for the commands that are named.
struct option_group {
    std::string_view commands;
    std::string_view heading;
    std::vector<option> options;
};

std::vector<option_group> option_groups() {
    using enum value_form;
    using enum contour_kind;
    const value_rule file{path, "the name of a file",
                          [](std::string_view item) { return !item.empty() && !item.starts_with("--"); }};
    const value_rule any_numbers = in_range(numbers, "a number", -detail::infinity, detail::infinity);
    const value_rule sample_count = whole_from("1", "1e12");
    const auto required = [](option own) { return own.is_required = true, own; };

    const option model{"model", "FILE", file, "A model file (TOML), instead of --data", "", "data"};
    const option only_model = required({"model", "FILE", file, "A model file (TOML)"});
    const option data{
        "data", "FILE", {paths}, "Tables of sea states, NetCDF, scatter tables or NDBC spectra; - is standard input"};
    const option return_period{
        "return_period",       "YEARS[,...]", positive(numbers), "Return periods, in years of 365.25 days", "", "",
        "return_periods_years"};
    const option probability{"probability", "PE[,...]", number_from("1e-100", "0.5", numbers),
                             "Or exceedance probabilities for one sea state"};
    const option kind{
        "kind",
        "KIND[,...]",
        named_in(
            std::array{classical, buffered, valid, iform, isorm, highest_density, buffered_iform, and_curve, or_curve},
            words),
        "classical, buffered, valid, iform, isorm, highest-density, buffered-iform, and, or [classical,buffered]",
        "",
        "",
        "kinds"};
    const option confidence{"confidence", "FRACTION", number_from("0.5", "0.999"), "Of the bands [0.9]"};
    const option decimal{"decimal", "MARK", one_of({"point", "comma"}), "Its decimal mark, point or comma [detected]"};
    const option steepness{
        "steepness",
        "LIMIT",
        {word_or_number, "none, dnv, dnv-tz, dnv-tp, or a number such as 1/15 or 0.07", is_steepness},
        "Cut sea states at dnv, dnv-tz, dnv-tp, a number such as 1/15, or none [the site's]"};
    const option spectrum{"spectrum", "NAME", one_of({"pierson-moskowitz", "jonswap"}),
                          "pierson-moskowitz or jonswap [the first, unless --gamma is given]"};
    const option gamma{"gamma", "G", number_from("1", "7"), "JONSWAP's peak factor [3.3]"};
    const option period{"period_kind",
                        "KIND",
                        named_in(all_period_kinds),
                        "Which period the variable is: tz, tp, te or t1 [by its name]",
                        "",
                        "",
                        "waves.period"};
    const auto needing = [](std::string_view other, option own) { return own.needs = other, own; };
    const option report{"report", "FILE", file, "Write a report as one HTML page"};

    return {
        {"contour response grid",
         "Contours",
         {model,
          return_period,
          probability,
          kind,
          {"method", "METHOD", named_in(all_contour_methods),
           "auto, quadrature, importance, monte-carlo; for a record also empirical, storms [auto]"},
          {"directions", "N", whole_from("4", "1000000"), "Exactly N directions [as many as the tolerance needs]"},
          {"tolerance", "FRACTION", number_from("1e-8", "0.1"), "Of the contour's width, between directions [0.001]",
           "", "directions"},
          {"samples", "N", sample_count, "Sample size of a sampled method [as its accuracy needs]"}}},
        {"contour grid",
         "Contours",
         {{"counts", "WHAT", named_in(all_countings),
           "What a return period counts in a record: states or storms [states]"}}},
        {"contour",
         "Contours",
         {{"a_factor", "A", positive(), "Add the buffered contour scaled about the origin, as in the paper"},
          {"inflate", "FACTOR", positive(), "Add the buffered contour scaled about the mean", "", "", "inflation"}}},
        {"contour",
         "Output",
         {report,
          {"csv", "FILE", file, "Write the vertices"},
          {"extremes_csv", "FILE", file, "Write the return values", "data"},
          {"outside_csv", "FILE", file, "Write the observations that lie outside each contour", "data"},
          {"svg", "FILE", file, "Draw the contours, or their projections onto each two variables"},
          {"slice",
           "NAME=X[,...]",
           {text},
           "Draw slices of three variables at these values of one",
           "svg",
           "months sectors"},
          {"mesh", "FILE", file, "Write contours of three variables as a PLY mesh"}}},
        {"plan",
         "Runs",
         {model, return_period, probability,
          required({"runs", "N", whole_from("1", "100000"), "How many sea states to plan"}),
          required({"csv", "FILE", file, "Where to write them; - is standard output"}), steepness}},
        {"plan response",
         "A simulator",
         {{"results", "FILE", file, "A table of the runs so far, with a column for each variable", "response_column",
           "rao sd"},
          {"response_column",
           "NAME",
           {word},
           "Its column of each run's largest response, by heading or by position from 1",
           "results"}}},
        {"response", "A simulator", {needing("results", confidence)}},
        {"response",
         "Response",
         {{"rao", "FILE", file, "A table of frequency or period, and then amplitude"},
          needing("rao", spectrum),
          needing("rao", gamma),
          needing("rao", period),
          {"rao_column",
           "NAME",
           {word},
           "Which amplitude of several, by heading or by position from 1 [the first]",
           "rao"},
          {"sd", "FORMULA", {text}, "Or the response's standard deviation in a sea state", "crossing_period", "rao"},
          {"crossing_period", "FORMULA", {text}, "And its mean time between up-crossings, in seconds", "sd"},
          steepness}},
        {"response",
         "Output",
         {report, {"svg", "FILE", file, "Draw the sea states that contribute, over the contours"}}},
        {"extremes",
         "Return values",
         {model,
          return_period,
          probability,
          confidence,
          {"annual_maxima", "", {}, "Each row is one year's maximum [if the rows are a year apart]", "", "model"}}},
        {"extremes",
         "Output",
         {{"csv", "FILE", file, "Write their table"},
          {"svg", "FILE", file, "Draw the return-level plot, with the storms on it"}}},
        {"contour extremes",
         "Output",
         {{"associated_csv", "FILE", file,
           "Write the 5%, 50% and 95% values of the other variables at each return value"}}},
        {"fit", "Options", {required({"output", "FILE", file, "The model file to write; - is standard output"})}},
        {"sample",
         "Options",
         {only_model,
          required({"samples", "N", sample_count, "How many sea states"}),
          required({"csv", "FILE", file, "Where to write them; - is standard output"}),
          {"start", "DATE", {text}, "Add a column of times, from this one, a sea state apart"}}},
        {"scatter",
         "Options",
         {model,
          required({"csv", "FILE", file, "Where to write the table; - is standard output"}),
          {"steps", "X,Y[,...]", positive(numbers), "The width of each variable's classes [a round one]"},
          {"samples", "N", sample_count, "How many states to draw from the model [10000000]", "model"}}},
        {"reliability",
         "Options",
         {required(
              {"performance", "FORMULA", {text}, "g, of the model's variables: above zero where the structure fails"}),
          only_model,
          {"svg", "FILE", file, "Draw g's distribution function with both probabilities"},
          {"target_error", "FRACTION", number_from("1e-4", "0.5"), "The standard error to stop at [0.004]"},
          {"max_evaluations", "N", whole_from("200", "1e9"), "Of g, for the sampled probabilities [4000000]"},
          {"solve",
           "NAME=LOW,HIGH",
           {text, "a name and a rising range, such as crest=5,60", is_named_range},
           "Find the values of this quantity in g at which each failure probability is Pe",
           "",
           "kind"},
          {"failure_point", "X1,X2[,...]", any_numbers,
           "A state in which the structure is known to fail, to search from"}}},
        {"reliability", "Check the design against contours", {return_period, probability, kind}},
        {"audit",
         "Options",
         {required({"contour", "FILE", file, "A table of its points, in order around it"}),
          only_model,
          {"svg", "FILE", file, "Draw the true return period around the contour"},
          {"columns", "A,B[,C...]", {words}, "One for each variable, by heading or by position from 1 [by name]"},
          decimal}},
        {"audit",
         "Choose one contour from a file of several",
         {{"kind", "KIND", {words}, "As its column has it"},
          {"return_period", "YEARS", positive(numbers), "In years of 365.25 days"},
          {"probability", "PE", probability.rule, "Or its exceedance probability"}}},
        {"contour scatter response extremes grid plan", "Record", {data}},
        {"inspect fit", "Record", {required(data)}},
        {"contour inspect fit scatter response extremes grid plan",
         "Record",
         {{"columns",
           "A,B[,C...]",
           {words},
           "Its variables, by heading or by position from 1 [wave height and period]",
           "data"},
          {"where",
           "CONDITION",
           {word, "a condition, such as Flag == 0",
            [](std::string_view item) { return !detail::trimmed(item).empty(); }},
           "Keep the rows where it holds, as in \"Flag != 1 && Flag != 9\"",
           "data"},
          {"ignore_times", "", {}, "Take the rows as they come", "data"},
          {"drop_spikes",
           "",
           {},
           "Leave out the doubtful spikes too; impossible ones always go",
           "data",
           "keep_spikes"},
          {"keep_spikes", "", {}, "Or keep them all", "data"},
          {"keep_flagged", "", {}, "Keep values that a NetCDF file defines as bad", "data"}}},
        {"contour inspect fit scatter response extremes plan",
         "Record",
         {{"names",
           "A,B[,C...]",
           {words},
           "Headings for the chosen columns, such as \"Hs (m),Tp (s)\" [the file's]",
           "data"},
          decimal,
          {"date_order", "ORDER", one_of({"day-first", "month-first", "year-first"}), "", "data"},
          {"at", "LAT,LON",
           in_range(pair, "a latitude from -90 to 90 and a longitude from -180 to 360, such as 55.2,-6.4", -180, 360),
           "Read a grid at its nearest sea point, in degrees north and east", "data"},
          {"weights",
           "COLUMN",
           {word},
           "How many states each row of a scatter table stands for [found by its name]",
           "data"},
          {"years", "Y", positive(), "The time behind a scatter table of shares", "data"}}},
        {"contour fit response grid plan",
         "Fit",
         {{"recipe", "NAME", named_in(all_recipes),
           "auto, splines, ew-split-lognormal, dnv-hs-tz, dnv-hs-wind, ew-hs-tz, ew-wind-hs or hs-tz-wind [auto]",
           "data"},
          {"marginal_fit", "METHOD", one_of({"likelihood", "moments", "tail"}),
           "likelihood, moments or tail [the recipe's]", "data", "", "fit.marginal_method"},
          {"dependence_fit", "METHOD", one_of({"intervals", "likelihood"}), "intervals or likelihood [intervals]",
           "data", "", "fit.dependence_method"},
          {"fix",
           "NAME=X[,...]",
           {assignments, "a name and a number, such as Tz.mu.c=0.5", is_assignment},
           "Fix parameters or coefficients, as in Hs.location=0,Tz.mu.c=0.5",
           "data",
           "",
           "fit.fixed"}}},
        {"contour fit extremes grid",
         "The tail of the storms",
         {{"storm_hours", "H", positive(), "A storm's peak is the highest within so long on each side [48]", "data"},
          {"storm_share", "FRACTION", positive(number, 0.5, "a number above 0 and at most 0.5"),
           "The highest share of the peaks is fitted [0.15]", "data"},
          {"storm_shape", "LOW,HIGH", in_range(pair, "two numbers from -1 to 0.9, the lower first", -1, 0.9),
           "Fit one Pareto tail, with its shape in these bounds [ordinary and rare storms]", "data"}}},
        {"contour",
         "Confidence bands, which --report or any of these adds",
         {confidence,
          {"resamples", "N", whole_from("0", "100000"), "For a recipe with parameters [200]; 0 leaves out any bands",
           "", "", "bands"},
          {"block_days", "DAYS", positive(), "What is resampled whole [years, or months if there are under five]"}}},
        {"contour",
         "Design sea states",
         {{"design_csv", "FILE", file, "Write their table"},
          {"design_points", "N", whole_from("0", "10000"), "How many along the severe side [8]"},
          {"at_periods", "T[,...]", any_numbers, "Add the highest wave at each period"},
          {"at_heights", "HS[,...]", any_numbers, "Add the low and the high period at each height"},
          steepness}},
        {"contour extremes",
         "Months and sectors",
         {{"months", "", {}, "Add the results of each month", "data", "", "groups"},
          {"sectors", "N", whole_from("2", "72"), "Add those of N direction sectors, the first centred on north",
           "direction_column data", "", "groups"},
          {"direction_column", "NAME", {word}, "The record's directions, in degrees", "sectors"},
          {"sector_rule", "RULE", named_in(all_sector_rules),
           "How they share the risk: plain, equal-risk or norsok [plain]"}}},
        {"contour",
         "Months and sectors",
         {{"rose", "FILE", file, "Draw each one's highest wave around a circle; --svg draws their contours"}}},
        {"contour extremes",
         "Single waves",
         {{"depth", "METRES", positive(), "Add the highest wave and crest at this water depth", "", "", "waves"},
          {"crests", "KIND", one_of({"long", "short"}), "Of a long-crested or a short-crested sea [the higher]",
           "depth"},
          {"wave_csv", "FILE", file, "Write their table", "depth"},
          needing("depth", spectrum),
          needing("depth", gamma),
          needing("depth", period)}},
        {"contour",
         "Wind turbines",
         {{"at_winds", "U[,...]", any_numbers, "Add the normal and the severe sea state at each wind speed", "", "",
           "winds"},
          {"wind_csv", "FILE", file, "Write their table", "at_winds"}}},
        {"contour extremes",
         "Wind turbines",
         {{"hub_height", "METRES", number_from("2", "500"), "The height of the load cases' winds [the record's]", "",
           "", "hub"},
          {"hub_minutes", "MINUTES", positive(number, 60, "a number above 0 and at most 60"),
           "Their averaging time [the record's]"},
          {"wind_height", "METRES", number_from("2", "500"), "The height of the record's wind [by its name]", "", "",
           "hub.record_height"},
          {"wind_minutes", "MINUTES", positive(number, 60, "a number above 0 and at most 60"),
           "Its averaging time [by its name, or 60]"},
          {"wind_profile", "NAME", named_in(all_wind_profiles), "power-law or froya [power-law]", "hub_height"},
          {"wind_exponent", "P", number_from("0", "1"), "Of the power law [0.14]", "hub_height"}}},
        {"contour fit reliability audit response extremes",
         "Output",
         {{"title", "TEXT", {word}, "Of figures and reports [the model's, or the file's name]"}}},
        {"contour inspect fit sample reliability audit scatter response extremes grid plan",
         "Options",
         {{"state_hours", "H", positive(), "Duration of a sea state [the record's spacing, or the model's]"},
          {"json", "FILE", file, "Write the whole result; - is standard output"},
          {"seed", "S", {whole, "a whole number from 0 to 2^64 - 1", is_seed}, "Seed of the random numbers [1]"},
          {"threads", "N", whole_from("0", "1024"), "Threads, which never change a result [0: all cores]"},
          {"strict", "", {}, "Exit with status 3 if a forced result or a verdict on a design is severe"},
          {"force", "", {}, "Write a result that a severe diagnostic withholds, marked as forced"}}},
    };
}

}  // namespace

const std::vector<option>& options_of(command chosen) {
    static const auto by_command = [] {
        std::array<std::vector<option>, command_names.size()> all;
        for (const option_group& group : option_groups()) {
            for (std::size_t k = 0; k < all.size(); ++k) {
                if (!detail::is_among(command_names.at(k), group.commands)) continue;
                for (const option& each : group.options) all.at(k).emplace_back(each).group = group.heading;
            }
        }
        return all;
    }();
    return by_command.at(static_cast<std::size_t>(chosen));
}

}  // namespace buffered_contours::front_end
