#include "arguments.hpp"

#include <buffered_contours/version.hpp>

#include <span>

#include "command_flags.hpp"
#include "flag_list.hpp"
#include "help_footer.hpp"

namespace bcontour {
namespace {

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

[[noreturn]] void refuse_leftover(const CLI::App& app, const std::string& word) {
    std::vector<std::string> known;
    if (app.get_subcommands().empty()) refuse_value("the command", word, bc::one_of_text(word, command_names()));
    for (const CLI::Option* each : app.get_subcommands().front()->get_options()) known.push_back(each->get_name());
    throw usage_error{
        fmt::format("unexpected \"{}\"{}", word,
                    word.starts_with('-') ? bc::did_you_mean(word, known) : "; lists take commas and no spaces")};
}

}  // namespace

std::optional<arguments> parse_arguments(const std::vector<std::string>& words) {
    arguments parsed;
    CLI::App app{"Classical and buffered environmental contours.", "bcontour"};
    app.set_version_flag("--version", fmt::format("bcontour {}", buffered_contours::version));
    app.footer(footer_of(""))->allow_extras()->require_subcommand(0, 1);
    app.get_formatter()->column_width(32);
    add_commands(app, parsed);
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
    const auto name = std::ranges::find(command_names(), app.get_subcommands().front()->get_name());
    parsed.chosen = static_cast<command>(name - command_names().begin());
    if (!parsed.return_periods.empty() && !parsed.probabilities.empty())
        throw usage_error{"either --return-period or --probability is needed, and not both"};
    parsed.line = command_line(words);
    return parsed;
}

}  // namespace bcontour
