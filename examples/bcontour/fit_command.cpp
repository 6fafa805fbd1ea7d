#include <buffered_contours/io/tables.hpp>
#include <buffered_contours/version.hpp>

#include <fmt/format.h>

#include "calculations.hpp"
#include "commands.hpp"
#include "input.hpp"

namespace bcontour {

bc::study write_fit(const arguments& given, output_files& files) {
    bc::study found = read_data(given);
    add_fit(given, {}, found);
    if (!found.state_hours)
        found.warnings.emplace_back(
            "the model has no state_hours, since no times were read; a return period will need --state-hours");
    if (!found.source || !found.model) return found;
    std::vector<std::string> remarks{
        fmt::format("Fitted by bcontour {}, with the recipe {}:", bc::version, found.model->name), "  " + given.line};
    const bc::text_table account = bc::record_table(*found.source);
    for (const auto& row : std::span{account}.subspan(1)) remarks.push_back(row[0] + ": " + row[1]);
    for (const std::string& each : found.all_warnings()) {
        if (!each.starts_with("left out")) remarks.push_back("warning: " + each);
    }
    bc::write_model(files.open(given.output), *found.model, {found.title, remarks});
    return found;
}

}  // namespace bcontour
