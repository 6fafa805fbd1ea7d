#include <exception>
#include <new>
#include <stdexcept>

#include "commands.hpp"

namespace bcontour {
namespace {

void run(const arguments& given) {
    output_files files{given};
    const bool is_sample = given.chosen == command::sample;
    const result found = is_sample ? write_sample(given, files) : find_contours(given);
    if (!is_sample) write_contours(found, given, files);
    if (!given.json.empty()) files.open(given.json) << json_of(found, given);
    if (given.json.empty() && given.csv.empty() && given.svg.empty() && given.mesh.empty())
        files.open("-") << table_of(found);
    files.commit();
    for (const std::string& warning : all_warnings(found)) print_message("warning", warning);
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
