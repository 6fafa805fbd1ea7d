#include "arguments.hpp"

#include <buffered_contours/io/text_file.hpp>
#include <buffered_contours/version.hpp>

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include <algorithm>
#include <array>
#include <span>
#include <string_view>
#include <utility>

namespace bcontour {
namespace {

using bc::front_end::value_form;

/// In the order of the commands.
constexpr auto summaries =
    std::to_array({"Find contours from a model or a record", "Show what is understood of a record",
                   "Fit a model to a record, and write its file", "Draw independent sea states from a model",
                   "Find a structure's failure probabilities, and check it against contours",
                   "Say what any contour guarantees under a model", "Write a scatter table of a record or a model",
                   "Find a structure's long-term extreme response, and the contour method's fractile",
                   "Find each variable's return values, by states, storms and annual maxima",
                   "Choose the sea states in which to run a simulator"});

constexpr auto examples = std::to_array<std::string_view>(
    {"contour --data buoy.txt --return-period 1,50 --report site.html",
     "contour --data 44005h*.txt.gz --columns WVHT,APD --method storms --return-period 20",
     "contour --data buoy.txt --return-period 50 --counts storms --kind classical,iform",
     "contour --data era5_*.nc --at 56.5,3.2 --return-period 50",
     "contour --data buoy.txt --return-period 100 --sectors 12 --direction-column MWD --rose rose.svg",
     "contour --model swell.toml --return-period 1,25,100 --svg swell.svg",
     "contour --model swell.toml --probability 1e-5 --kind buffered --json -",
     "contour --model swell.toml --return-period 50 --kind classical,iform,isorm --svg kinds.svg",
     "contour --model waves_and_wind.toml --return-period 50 --slice U=10,20,30 --svg slices.svg",
     "contour --model norway5.toml --return-period 50 --kind iform --at-winds 5,15,25",
     "inspect --data buoy.txt",
     "extremes --data buoy.txt --return-period 1,10,50 --svg return_levels.svg",
     "extremes --data maxima.csv --annual-maxima --return-period 100",
     "fit --data buoy.txt --recipe ew-hs-tz --output site.toml",
     "response --data buoy.txt --return-period 50 --rao heave.csv --svg heave.svg",
     "response --model swell.toml --return-period 100 --sd \"Hs / 4\" --crossing-period T",
     "response --data buoy.txt --return-period 50 --results runs.csv --response-column tension",
     "plan --data buoy.txt --return-period 50 --runs 80 --csv first.csv",
     "plan --data buoy.txt --return-period 50 --runs 40 --results runs.csv --response-column tension --csv next.csv",
     "reliability --model swell.toml --performance \"Hs + 0.3*T - crest\" --solve crest=5,60 --return-period 100",
     "reliability --model swell.toml --performance \"Hs * T - 55\" --return-period 25 --svg g.svg",
     "audit --model swell.toml --contour theirs.csv --svg audit.svg",
     "sample --model swell.toml --samples 100000 --csv synthetic.csv",
     "scatter --data buoy.txt --steps 0.5,1 --csv scatter.csv"});

/// A command's own examples. The whole tool has the first of each command.
std::string footer_of(std::string_view command) {
    std::string footer = "Examples:\n";
    std::string_view last;
    for (const std::string_view each : examples) {
        const std::string_view own = each.substr(0, each.find(' '));
        if (command.empty() ? std::exchange(last, own) != own : own == command)
            footer += fmt::format("  bcontour {}\n", each);
    }
    return footer +
           "\nThe exit status is 0 for a result, 2 for bad usage or input, 3 if a severe diagnostic withholds it, "
           "and 1 for anything else.";
}

/// As a shell would need it.
std::string command_line(std::span<const std::string> words) {
    std::string line = "bcontour";
    for (const std::string_view word : words.subspan(1)) {
        const auto is_plain = [](char each) {
            return std::isalnum(static_cast<unsigned char>(each)) != 0 ||
                   std::string_view{"-_.,/=:+"}.find(each) != std::string_view::npos;
        };
        const char* const quote = !word.empty() && std::ranges::all_of(word, is_plain) ? "" : "'";
        std::string escaped;
        for (const char each : word) escaped += each == '\'' ? R"('\'')" : std::string(1, each);
        line += fmt::format(" {0}{1}{0}", quote, escaped);
    }
    return line;
}

std::vector<std::string> command_names() {
    return {bc::front_end::command_names.begin(), bc::front_end::command_names.begin() + summaries.size()};
}

[[noreturn]] void refuse_leftover(const CLI::App& app, const std::string& word) {
    if (app.get_subcommands().empty())
        throw usage_error{
            fmt::format("the command is \"{}\", but must be {}", word, bc::one_of_text(word, command_names()))};
    std::vector<std::string> known;
    for (const CLI::Option* each : app.get_subcommands().front()->get_options()) known.push_back(each->get_name());
    throw usage_error{
        fmt::format("unexpected \"{}\"{}", word,
                    word.starts_with('-') ? bc::did_you_mean(word, known) : "; lists take commas and no spaces")};
}

/// Each order is a flag of its own.
void add_date_flags(CLI::App& app, const bc::front_end::option& option, arguments& to) {
    constexpr auto meanings = std::to_array({"the first of February", "the second of January", "in 2001"});
    std::vector<CLI::Option*> added;
    for (const std::string& order : option.rule.choices) {
        CLI::Option* const flag = app.add_flag_callback(
            "--" + order, [&] { to.set(option, {order}); }, fmt::format("01/02/03 is {}", meanings.at(added.size())));
        for (CLI::Option* const other : added) flag->excludes(other);
        added.push_back(flag->group(std::string{option.group})->needs("--data"));
    }
}

CLI::Option* add_flag(CLI::App& app, const bc::front_end::option& option, arguments& to) {
    const std::string flag = to.spelt(fmt::format("{{{}}}", option.name));
    const std::string help{option.help};
    const value_form form = option.rule.form;
    if (form == value_form::toggle) return app.add_flag_callback(flag, [&] { to.set(option, {}); }, help);
    if (form == value_form::paths)
        return app.add_option_function<std::vector<std::string>>(
            flag, [&](const std::vector<std::string>& all) { to.set(option, all); }, help);
    const bool is_list = form == value_form::numbers || form == value_form::pair || form == value_form::words ||
                         form == value_form::assignments;
    CLI::Option* const added = app.add_option_function<std::string>(
        flag,
        [&, is_list](const std::string& value) {
            to.set(option, is_list ? bc::front_end::items_of(value) : std::vector{value});
        },
        help);
    return form == value_form::assignments ? added->multi_option_policy(CLI::MultiOptionPolicy::Join)->delimiter(',')
                                           : added;
}

void add_command(CLI::App& whole, std::size_t place, std::span<const std::string> words, arguments& to) {
    CLI::App& app = *whole.add_subcommand(command_names()[place], summaries.at(place));
    if (std::ranges::count(words, app.get_name()) == 0) return;
    app.footer(footer_of(app.get_name()));
    for (const bc::front_end::option& each : options_of(to.chosen())) {
        if (each.name == "date_order") {
            add_date_flags(app, each, to);
        } else {
            add_flag(app, each, to)
                ->type_name(std::string{each.placeholder})
                ->group(std::string{each.group})
                ->required(each.is_required);
        }
    }
}

}  // namespace

std::vector<std::pair<std::string, std::string>> arguments::files(bool are_inputs) const {
    std::vector<std::pair<std::string, std::string>> found;
    for (const bc::front_end::option& each : options_of(chosen())) {
        const bool is_input = each.name == "data" || each.name == "model" || each.name == "rao" ||
                              each.name == "contour" || each.name == "results";
        if (is_input != are_inputs || (each.rule.form != value_form::path && !is_input)) continue;
        for (const std::string& path : words(each.name))
            found.emplace_back(spelt(fmt::format("{{{}}}", each.name)), path);
    }
    return found;
}

std::optional<arguments> parse_arguments(const std::vector<std::string>& words) {
    CLI::App app{"Classical and buffered environmental contours.", "bcontour"};
    app.set_version_flag("--version", fmt::format("bcontour {}", buffered_contours::version));
    app.footer(footer_of(""))->allow_extras()->require_subcommand(0, 1);
    app.get_formatter()->column_width(32);
    std::map<std::string, arguments> parsed;
    for (std::size_t k = 0; k < summaries.size(); ++k) {
        const arguments none{{static_cast<command>(k), bc::front_end::spelling::flags}, command_line(words)};
        add_command(app, k, words, parsed.emplace(command_names()[k], none).first->second);
    }
    try {
        app.parse(std::vector<std::string>{words.rbegin(), words.rend() - 1});
    } catch (const CLI::Success& request) {
        app.exit(request);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        if (app.remaining(true).empty()) throw usage_error{error.what()};
    }
    if (const auto leftovers = app.remaining(true); !leftovers.empty()) refuse_leftover(app, leftovers.front());
    if (app.get_subcommands().empty())
        throw usage_error{
            fmt::format("a command is needed: {}; --help has examples", fmt::join(command_names(), ", "))};
    const arguments& given = parsed.at(app.get_subcommands().front()->get_name());
    const bool takes_one_column =
        given.chosen() == command::inspect || given.chosen() == command::extremes || given.chosen() == command::audit;
    if (given.words("columns").size() == 1 && !takes_one_column)
        given.refuse("columns", given.word("columns"), "two or more columns with commas between");
    given.check_combination();
    return given;
}

}  // namespace bcontour
