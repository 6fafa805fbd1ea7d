#include <exception>
#include <new>
#include <stdexcept>

#include "calculations.hpp"
#include "commands.hpp"
#include "input.hpp"
#include "outputs.hpp"
#include "terminal.hpp"

namespace bcontour {
namespace {

template <std::derived_from<bc::study> Findings>
void deliver(const Findings& found, const arguments& given, output_files& files) {
    if constexpr (std::same_as<Findings, bc::study>) {
        if (given.chosen == command::contour) write_contours(found, given, files);
    } else {
        if (!given.svg.empty()) write_figure(found, given, files);
    }
    if (!given.json.empty()) files.open(given.json) << json_text(found, given);
    if (std::ranges::all_of(given.outputs(), [](const auto& each) { return each.second.empty(); }))
        files.open("-") << table_text(found, given);
    files.commit();
    for (const std::string& warning : found.all_warnings()) print_message("warning", warning);
}

void run(const arguments& given) {
    output_files files{given};
    try {
        switch (given.chosen) {
            case command::contour: return deliver(find_contours(given), given, files);
            case command::inspect: return deliver(read_data(given), given, files);
            case command::fit: return deliver(write_fit(given, files), given, files);
            case command::sample: return deliver(write_sample(given, files), given, files);
            case command::reliability: return deliver(find_reliability(given), given, files);
            case command::audit: return deliver(audit_contour(given), given, files);
        }
    } catch (const std::domain_error& error) {
        // The library does not know which file its numbers came from.
        std::string source = given.contour.empty() ? given.model : given.contour + " under " + given.model;
        if (!given.data.empty()) source = given.data.size() == 1 ? given.data.front() : "the record";
        throw bc::input_error{(source == "-" ? "standard input" : source) + ": " + error.what()};
    }
}

int report_failure(const char* message, int status) {
    print_message("error", message);
    return status;
}

}  // namespace
}  // namespace bcontour

int main(int count, char** words) {
    constexpr int bad_input = 2;
    constexpr int other_failure = 1;
    try {
        if (const auto given = bcontour::parse_arguments(count, words)) bcontour::run(*given);
        return 0;
    } catch (const std::invalid_argument& error) {
        return bcontour::report_failure(error.what(), bad_input);
    } catch (const std::domain_error& error) {
        return bcontour::report_failure(error.what(), bad_input);
    } catch (const std::bad_alloc&) {
        return bcontour::report_failure("out of memory", other_failure);
    } catch (const std::exception& error) {
        return bcontour::report_failure(error.what(), other_failure);
    }
}
