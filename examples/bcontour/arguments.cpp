#include "arguments.hpp"

#include <buffered_contours/version.hpp>

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <functional>
#include <string_view>

#include "suggestion.hpp"

namespace bcontour {
namespace {

constexpr const char* usage_examples = R"(Examples:
  bcontour contour --model swell.toml --return-period 1,25,100 --svg swell.svg
  bcontour contour --model swell.toml --probability 1e-5 --kind buffered --json -
  bcontour contour --model waves_and_wind.toml --return-period 50 --slice U=10,20,30 --svg slices.svg
  bcontour contour --data buoy.txt --columns 2,3 --state-hours 1 --method empirical --return-period 1
  bcontour sample --model swell.toml --samples 100000 --csv synthetic.csv

The exit status is 0 for a result, 2 for bad usage or input, and 1 for anything else.)";

[[noreturn]] void refuse_value(std::string_view flag, std::string_view value, std::string_view requirement) {
    throw usage_error{fmt::format("{} is \"{}\", but must be {}", flag, value, requirement)};
}

std::vector<std::string> items_of(std::string_view list) {
    std::vector<std::string> items;
    for (std::size_t start = 0; start <= list.size();) {
        const std::size_t end = std::min(list.find(',', start), list.size());
        items.push_back(CLI::detail::trim_copy(std::string{list.substr(start, end - start)}));
        start = end + 1;
    }
    return items;
}

struct number_rule {
    const char* requirement;
    bool (*holds)(double);

    [[nodiscard]] double parse(std::string_view flag, std::string_view word) const {
        double value = 0;
        const auto [end, fault] = std::from_chars(word.begin(), word.end(), value);
        if (fault != std::errc{} || end != word.end() || !std::isfinite(value) || !holds(value))
            refuse_value(flag, word, requirement);
        return value;
    }
};

constexpr bool is_whole(double value, double least, double most) {
    return value >= least && value <= most && value == static_cast<double>(static_cast<std::uint64_t>(value));
}

constexpr number_rule any_number{"a number", [](double) { return true; }};
constexpr number_rule positive_number{"a positive number", [](double x) { return x > 0; }};
constexpr number_rule probability_rule{"a number from 1e-100 to 0.5", [](double x) { return x >= 1e-100 && x <= 0.5; }};
constexpr number_rule tolerance_rule{"a number from 1e-8 to 0.1", [](double x) { return x >= 1e-8 && x <= 0.1; }};
constexpr number_rule direction_count{"a whole number from 4 to 1000000", [](double x) { return is_whole(x, 4, 1e6); }};
constexpr number_rule sample_count{"a whole number from 1 to 1e12", [](double x) { return is_whole(x, 1, 1e12); }};
constexpr number_rule thread_count{"a whole number from 1 to 1024", [](double x) { return is_whole(x, 1, 1024); }};

/// Adds one command's flags, each with the code that checks and stores its value.
class flag_list {
public:
    explicit flag_list(CLI::App* command) : command_{command} {}

    CLI::Option* word(const std::string& flag, const char* kind, const char* help,
                      const std::function<void(const std::string&)>& store) const {
        return command_->add_option_function<std::string>(flag, store, help)->type_name(kind);
    }

    CLI::Option* path(const std::string& flag, std::string& to, const char* help) const {
        return word(flag, "FILE", help, [flag, &to](const std::string& value) {
            if (value.empty() || value.starts_with("--")) refuse_value(flag, value, "the name of a file");
            to = value;
        });
    }

    CLI::Option* number(const std::string& flag, const char* kind, const number_rule& rule, const char* help,
                        const std::function<void(double)>& store) const {
        return word(flag, kind, help, [=](const std::string& value) { store(rule.parse(flag, value)); });
    }

    void numbers(const std::string& flag, const char* kind, const number_rule& rule, const char* help,
                 std::vector<double>& to) const {
        word(flag, kind, help, [=, &to](const std::string& list) {
            for (const std::string& item : items_of(list)) {
                const double value = rule.parse(flag, item);
                if (std::ranges::count(to, value) == 0) to.push_back(value);
            }
        });
    }

    void common(arguments& to) const {
        path("--json", to.json, "Write the whole result; - is standard output");
        word("--seed", "S", "Seed of the random numbers [1]", [&to](const std::string& value) {
            std::uint64_t seed = 0;
            const std::string_view digits = value;
            const auto [end, fault] = std::from_chars(digits.begin(), digits.end(), seed);
            if (fault != std::errc{} || end != digits.end())
                refuse_value("--seed", value, "a whole number from 0 to 2^64 - 1");
            to.seed = seed;
        });
        number("--threads", "N", thread_count, "Threads, which never change a result [all cores]",
               [&to](double x) { to.threads = static_cast<unsigned>(x); });
    }

private:
    CLI::App* command_;
};

std::string choice_of(std::string_view flag, const std::string& word, const std::vector<std::string>& choices) {
    std::string lower = CLI::detail::to_lower(word);
    if (std::ranges::count(choices, lower) == 0) refuse_value(flag, word, one_of_these(word, choices));
    return lower;
}

void add_input_flags(CLI::App* command, arguments& to) {
    const flag_list flags{command};
    flags.path("--model", to.model, "A model file (TOML)");
    command->add_option("--data", to.data, "A delimited record, for --method empirical; - is standard input")
        ->type_name("FILE");
    flags.word("--columns", "A,B[,C...]", "The record's variables, by heading or by position from 1",
               [&to](const std::string& list) {
                   to.columns = items_of(list);
                   if (to.columns.size() < 2)
                       refuse_value("--columns", list, "two or more columns with commas between");
               });
    flags.word("--decimal", "MARK", "The record's decimal mark, point or comma [detected]",
               [&to](const std::string& word) { to.decimal = choice_of("--decimal", word, {"point", "comma"}); });
    flags.number("--state-hours", "H", positive_number, "Duration of a sea state [the model file's]",
                 [&to](double x) { to.state_hours = x; });
}

void add_contour_flags(CLI::App* command, arguments& to) {
    const flag_list flags{command};
    flags.numbers("--return-period", "YEARS[,...]", positive_number, "Return periods, in years of 365.25 days",
                  to.return_periods);
    flags.numbers("--probability", "PE[,...]", probability_rule, "Or exceedance probabilities for one sea state",
                  to.probabilities);
    flags.word("--kind", "KIND[,...]", "classical, buffered or valid [classical,buffered]",
               [&to](const std::string& list) {
                   to.kinds.clear();
                   for (const std::string& item : items_of(list)) {
                       const std::string kind = choice_of("--kind", item, {"classical", "buffered", "valid"});
                       if (std::ranges::count(to.kinds, kind) == 0) to.kinds.push_back(kind);
                   }
               });
    flags.word("--method", "METHOD", "auto, quadrature, importance, monte-carlo or empirical [auto]",
               [&to](const std::string& word) {
                   to.method =
                       choice_of("--method", word, {"auto", "quadrature", "importance", "monte-carlo", "empirical"});
               });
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
    const flag_list flags{command};
    flags.path("--csv", to.csv, "Write the vertices");
    CLI::Option* const svg =
        flags.path("--svg", to.svg, "Draw the contours, or their projections onto each two variables");
    flags
        .word("--title", "TEXT", "The figure's title [the model's, or the file's name]",
              [&to](const std::string& text) { to.title = text; })
        ->needs(svg);
    flags
        .word("--slice", "NAME=X[,...]", "Draw slices of three variables at these values of one",
              [&to](const std::string& word) {
                  const std::size_t equals = word.rfind('=');
                  if (equals == std::string::npos)
                      refuse_value("--slice", word, "a variable and its values, such as U=10,20,30");
                  to.slice_variable = CLI::detail::trim_copy(word.substr(0, equals));
                  for (const std::string& item : items_of(word.substr(equals + 1)))
                      to.slice_values.push_back(any_number.parse("a value of --slice", item));
              })
        ->needs(svg);
    flags.path("--mesh", to.mesh, "Write contours of three variables as a PLY mesh");
    flags.common(to);
}

void add_sample_flags(CLI::App* command, arguments& to) {
    const flag_list flags{command};
    flags.path("--model", to.model, "A model file (TOML)")->required();
    flags
        .number("--samples", "N", sample_count, "How many sea states",
                [&to](double x) { to.samples = static_cast<std::size_t>(x); })
        ->required();
    flags.path("--csv", to.csv, "Where to write them; - is standard output")->required();
    flags.common(to);
}

[[noreturn]] void refuse_leftover(const CLI::App& app, const std::string& word) {
    std::vector<std::string> known;
    if (app.get_subcommands().empty()) refuse_value("the command", word, one_of_these(word, {"contour", "sample"}));
    for (const CLI::Option* each : app.get_subcommands().front()->get_options()) known.push_back(each->get_name());
    throw usage_error{
        fmt::format("unexpected \"{}\"{}", word,
                    word.starts_with('-') ? did_you_mean(word, known) : "; lists take commas and no spaces")};
}

}  // namespace

std::optional<arguments> parse_arguments(int count, const char* const* words) {
    arguments parsed;
    CLI::App app{"Classical and buffered environmental contours.", "bcontour"};
    app.set_version_flag("--version", fmt::format("bcontour {}", buffered_contours::version));
    app.footer(usage_examples)->allow_extras()->require_subcommand(0, 1);
    app.get_formatter()->column_width(32);
    CLI::App* const contour = app.add_subcommand("contour", "Find contours from a model or a record");
    add_input_flags(contour, parsed);
    add_contour_flags(contour, parsed);
    add_output_flags(contour, parsed);
    CLI::App* const sample = app.add_subcommand("sample", "Draw independent sea states from a model");
    add_sample_flags(sample, parsed);
    try {
        app.parse(count, words);
    } catch (const CLI::Success& request) {
        app.exit(request);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        if (app.remaining(true).empty()) throw usage_error{error.what()};
    }
    if (const auto leftovers = app.remaining(true); !leftovers.empty()) refuse_leftover(app, leftovers.front());
    if (app.get_subcommands().empty()) throw usage_error{"a command is needed, contour or sample; --help has examples"};
    parsed.chosen = sample->parsed() ? command::sample : command::contour;
    return parsed;
}

}  // namespace bcontour
