#include <optional>

#include "commands.hpp"
#include "input.hpp"
#include "outputs.hpp"
#include "study_options.hpp"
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

/// Does the work, and writes all outputs but does not put them in place.
std::vector<bc::diagnostic> run_command(const arguments& given, output_files& files) {
    bc::execution_options execution{bc::thread_executor(given.threads)};
    std::optional<progress_line> line;
    const bool streams_to_terminal = given.chosen == command::sample && given.csv == "-" && output_goes_to_terminal();
    if (errors_go_to_terminal() && !streams_to_terminal)
        execution.progress = [&shown = line.emplace()](const bc::progress_report& report) { shown.set(report); };
    const auto deliver = [&](const std::derived_from<bc::study> auto& found) {
        if (line) line->set({"writing"});
        write_outputs(found, given, files);
        return found.all_diagnostics();
    };
    switch (given.chosen) {
        case command::inspect: {
            bc::study found = bc::study_of(read_data(given));
            found.seed = given.seed;
            return deliver(found);
        }
        case command::fit: return deliver(write_fit(given, execution, files));
        case command::sample: return deliver(write_sample(given, execution, files));
        case command::reliability: return deliver(find_reliability(given, execution));
        case command::audit: return deliver(audit_contour(given, execution));
        case command::scatter: return deliver(write_scatter(given, execution, files));
        case command::response: return deliver(find_response(given, execution));
        case command::extremes: return deliver(find_extremes(given));
        case command::contour: break;
    }
    return deliver(find_contours(given, execution));
}

exit_status run(const arguments& given) {
    output_files files{given};
    try {
        const std::vector<bc::diagnostic> diagnostics = run_command(given, files);
        files.commit();
        print_diagnostics(diagnostics);
        return given.is_strict && bc::any_severe(diagnostics) ? severe_diagnostic : success;
    } catch (const bc::option_error& error) {
        throw usage_error{flag_of(error) + ": " + error.what()};
    } catch (const std::domain_error& error) {
        // The library does not know which file its numbers came from.
        std::string source = given.contour.empty() ? given.model : given.contour + " under " + given.model;
        if (!given.data.empty()) source = given.data.size() == 1 ? given.data.front() : "the record";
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
