#include <optional>

#include "commands.hpp"
#include "system.hpp"
#include "terminal.hpp"

namespace bcontour {
namespace {

enum exit_status : std::uint8_t { success = 0, other_failure = 1, bad_input = 2, severe_diagnostic = 3 };

void print_diagnostics(const std::vector<bc::diagnostic>& diagnostics) {
    for (const bc::diagnostic& each : diagnostics) {
        if (each.code == bc::codes::columns_chosen) continue;  // read_data has shown it
        print_message(each.severity == bc::severity::severe ? "severe warning" : name(each.severity), each.message);
    }
}

exit_status run(const arguments& given) {
    output_files files{given};
    try {
        const std::vector<bc::diagnostic> diagnostics = run_command(given, files);
        files.commit();
        print_diagnostics(diagnostics);
        return given.has("strict") && bc::any_severe(diagnostics) ? severe_diagnostic : success;
    } catch (const bc::severe_result& withheld) {
        std::vector<bc::diagnostic> others = withheld.diagnostics();
        std::erase_if(others, [](const bc::diagnostic& each) { return each.severity == bc::severity::severe; });
        print_diagnostics(others);
        print_message("severe",
                      withheld.what() + std::string{"\n  To see it all the same, marked as forced, add --force."});
        return severe_diagnostic;
    } catch (const bc::option_error& error) {
        throw usage_error{given.message_of(error)};
    } catch (const bc::unsettled_input& error) {
        throw bc::input_error{given.message_of(error)};
    } catch (const std::domain_error& error) {
        // The library does not know which file its numbers came from.
        std::string source =
            given.has("contour") ? given.word("contour") + " under " + given.word("model") : given.word("model");
        if (given.has("data")) source = given.words("data").size() == 1 ? given.word("data") : "the record";
        throw bc::input_error{(source == "-" ? "standard input" : source) + ": " + error.what()};
    }
}

exit_status report_failure(const char* message, exit_status status) {
    print_message("error", message);
    return status;
}

}  // namespace
}  // namespace bcontour

int main(int count, char** words) {
    try {
        const auto given = bcontour::parse_arguments(bcontour::start_up(count, words));
        return given ? bcontour::run(*given) : bcontour::success;
    } catch (const std::invalid_argument& error) {
        return bcontour::report_failure(error.what(), bcontour::bad_input);
    } catch (const std::domain_error& error) {
        return bcontour::report_failure(error.what(), bcontour::bad_input);
    } catch (const std::bad_alloc&) {
        return bcontour::report_failure("out of memory", bcontour::other_failure);
    } catch (const std::exception& error) {
        return bcontour::report_failure(error.what(), bcontour::other_failure);
    }
}
