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

bc::study carry_out(const arguments& given, output_files& files) {
    try {
        switch (given.chosen) {
            case command::inspect: return read_data(given);
            case command::fit: return write_fit(given, files);
            case command::sample: return write_sample(given, files);
            case command::contour: break;
        }
        return find_contours(given);
    } catch (const std::domain_error& error) {
        // The library does not know which file its numbers came from.
        const std::string source =
            given.data.empty() ? given.model : (given.data.size() == 1 ? given.data.front() : "the record");
        throw bc::input_error{(source == "-" ? "standard input" : source) + ": " + error.what()};
    }
}

void run(const arguments& given) {
    output_files files{given};
    const bc::study found = carry_out(given, files);
    if (given.chosen == command::contour) write_contours(found, given, files);
    if (!given.json.empty()) files.open(given.json) << json_text(found, given);
    if (std::ranges::all_of(given.outputs(), [](const auto& each) { return each.second.empty(); }))
        files.open("-") << table_text(found, given);
    files.commit();
    for (const std::string& warning : found.all_warnings()) print_message("warning", warning);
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
