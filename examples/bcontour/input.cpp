#include "input.hpp"

#include <buffered_contours/formats/formula.hpp>
#include <buffered_contours/formats/model_file.hpp>
#ifdef BUFFERED_CONTOURS_COMPILED_NETCDF
#include <buffered_contours/formats/netcdf.hpp>
#endif

#include <fmt/format.h>

#include <fstream>
#include <iostream>
#include <iterator>

#include "paths.hpp"
#include "terminal.hpp"
#include "unpacker.hpp"

namespace bcontour {

namespace {

// A pipe cannot be looked at first.
bool may_be_packed(const std::filesystem::path& path) {
    std::error_code unknown;
    if (path == "-" || std::filesystem::is_other(path, unknown)) return true;
    std::ifstream file{path, std::ios::binary};
    return std::filesystem::is_regular_file(path, unknown) && file.get() == 0x1F && file.get() == 0x8B;
}

bc::decimal_mark decimal_of(const arguments& given) {
    if (given.decimal.empty()) return bc::decimal_mark::detect;
    return given.decimal == "comma" ? bc::decimal_mark::comma : bc::decimal_mark::point;
}

bc::input_error with_flag(const bc::unsettled_input& error) {
    constexpr auto flags =
        std::to_array({"with --columns", "with --decimal point or --decimal comma", "with --day-first or --month-first",
                       "with --ignore-times and --state-hours", "with --kind, and --return-period or --probability",
                       "with --at LAT,LON", "with --weights"});
    return bc::input_error{fmt::format("{}, {}", error.what(), flags.at(static_cast<std::size_t>(error.remedy())))};
}

bc::record_options reading_options(const arguments& given) {
    bc::record_options options{
        .columns = given.columns, .ignore_times = given.ignore_times, .drop_spikes = given.drop_spikes};
    options.decimal = decimal_of(given);
    options.takes_any_columns = given.chosen == command::extremes;
    options.keep_flagged = given.keep_flagged;
    options.weights = given.weights;
    options.years = given.years;
    options.direction_column = given.direction_column;
    if (given.at) options.at = {given.at->first, given.at->second};
    try {
        if (!given.where.empty()) options.where = bc::condition_from(given.where);
    } catch (const std::invalid_argument& error) {
        throw usage_error{fmt::format("--where is \"{}\": {}", given.where, error.what())};
    }
    if (given.first_in_date == "day") options.dates = bc::date_order::day_first;
    if (given.first_in_date == "month") options.dates = bc::date_order::month_first;
    if (given.first_in_date == "year") options.dates = bc::date_order::year_first;
    return options;
}

bc::decoded_text read_input(const std::string& path, std::size_t most_bytes = bc::largest_text_bytes) {
    if (!may_be_packed(path_of(path))) return bc::read_text(path_of(path), most_bytes);
    const std::string name = path == "-" ? "standard input" : path;
    std::ifstream file;
    if (path != "-") file.open(path_of(path), std::ios::binary);
    if (!file) throw bc::input_error{name + ": cannot open the file: " + std::generic_category().message(errno)};
    unpacker source{path == "-" ? std::cin : file, name};
    return bc::read_text([&](std::span<char> buffer) { return source.read(buffer); }, name, 0, most_bytes);
}

bc::record_source source_of(const std::string& path) {
    std::error_code unknown;
    if (path.find("://") != std::string::npos && !std::filesystem::exists(path_of(path), unknown))
        throw bc::input_error{path + ": only local files are read, and never a URL; download it first"};
#ifdef BUFFERED_CONTOURS_COMPILED_NETCDF
    if (path != "-" && bc::is_netcdf(path_of(path))) return bc::netcdf_file(path_of(path));
#endif
    return bc::record_source{read_input(path)};
}

}  // namespace

bc::record read_data(const arguments& given) {
    const bc::record_options options = reading_options(given);
    std::vector<bc::record_source> files;
    std::ranges::transform(given.data, std::back_inserter(files), source_of);
    try {
        bc::record source = bc::read_record(files, options);
        if (given.state_hours) source.state_hours = given.state_hours;
        // At once, since the choice may be why the work then fails.
        for (const bc::diagnostic& each : source.diagnostics) {
            if (each.code == bc::codes::columns_chosen)
                print_message("note", each.message + "; --columns chooses others");
        }
        return source;
    } catch (const bc::unsettled_input& error) {
        throw with_flag(error);
    }
}

bc::joint_model read_given_model(const arguments& given) {
    const bc::joint_model model = bc::read_model(read_input(given.model, bc::largest_model_bytes));
    return given.state_hours ? model.with_state_hours(*given.state_hours) : model;
}

bc::transfer_function read_given_rao(const arguments& given) {
    try {
        return bc::read_rao(read_input(given.rao), decimal_of(given));
    } catch (const bc::unsettled_input& error) {
        throw with_flag(error);
    }
}

bc::contour_file read_audited(const arguments& given, const bc::joint_model& model) {
    bc::contour_file_options options{given.columns, decimal_of(given), given.kinds.empty() ? "" : given.kinds.front()};
    if (!given.probabilities.empty()) options.exceedance_probability = given.probabilities.front();
    if (!given.return_periods.empty())
        options.exceedance_probability =
            bc::exceedance_probability({given.return_periods.front(), model.state_hours().value_or(0)});
    try {
        return bc::read_contour(read_input(given.contour), model.variables(), options);
    } catch (const bc::unsettled_input& error) {
        throw with_flag(error);
    }
}

}  // namespace bcontour
