#include "input.hpp"

#include <fmt/format.h>
#include <unistd.h>
#include <zlib.h>

#include <memory>

#include "terminal.hpp"

namespace bcontour {

namespace bc = buffered_contours;

namespace {

// A pipe cannot be looked at first, and zlib passes on whatever is not packed.
bool may_be_packed(const std::string& path) {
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
                       "with --ignore-times and --state-hours", "with --kind, and --return-period or --probability"});
    return bc::input_error{fmt::format("{}, {}", error.what(), flags.at(static_cast<std::size_t>(error.remedy())))};
}

bc::record_options reading_options(const arguments& given) {
    bc::record_options options{
        .columns = given.columns, .ignore_times = given.ignore_times, .drop_spikes = given.drop_spikes};
    options.decimal = decimal_of(given);
    if (given.first_in_date == "day") options.dates = bc::date_order::day_first;
    if (given.first_in_date == "month") options.dates = bc::date_order::month_first;
    if (given.first_in_date == "year") options.dates = bc::date_order::year_first;
    return options;
}

}  // namespace

bc::decoded_text read_input(const std::string& path) {
    if (!may_be_packed(path)) return bc::read_text(path);
    const std::string name = path == "-" ? "standard input" : path;
    const std::unique_ptr<gzFile_s, int (*)(gzFile)> file{
        path == "-" ? gzdopen(dup(STDIN_FILENO), "rb") : gzopen(path.c_str(), "rb"), gzclose};
    if (!file) throw bc::input_error{name + ": cannot open the file: " + std::generic_category().message(errno)};
    const auto unpack = [&](std::span<char> buffer) {
        const int count = gzread(file.get(), buffer.data(), static_cast<unsigned>(buffer.size()));
        int fault = Z_OK;
        gzerror(file.get(), &fault);
        if (fault == Z_ERRNO) throw bc::input_error{name + ": the file could not be read to its end"};
        if (count < 0 || fault != Z_OK) throw bc::input_error{name + ": the gzipped file is damaged or cut short"};
        return static_cast<std::size_t>(count);
    };
    return bc::read_text(unpack, name);
}

bc::study read_data(const arguments& given) {
    std::vector<bc::decoded_text> files(given.data.size());
    std::ranges::transform(given.data, files.begin(), read_input);
    bc::study found;
    try {
        bc::record& source = found.source.emplace(bc::read_record(files, reading_options(given)));
        if (given.state_hours) source.state_hours = given.state_hours;
        found.variables = source.variables;
        found.state_hours = source.state_hours;
        if (given.data.front() != "-")
            found.title = std::filesystem::path{source.files.front().name}.filename().string();
        if (files.size() > 1) found.title += fmt::format(" and {} more", files.size() - 1);
    } catch (const bc::unsettled_input& error) {
        throw with_flag(error);
    }
    if (given.columns.empty()) {
        print_message("note", fmt::format(R"(using the columns "{}" and "{}"; --columns chooses others)",
                                          found.variables[0].heading(), found.variables[1].heading()));
    }
    return found;
}

bc::contour_file read_audited(const arguments& given, const std::vector<bc::variable_label>& variables,
                              const std::vector<double>& probabilities) {
    bc::contour_file_options options{given.columns, decimal_of(given), given.kinds.empty() ? "" : given.kinds.front()};
    if (!probabilities.empty()) options.exceedance_probability = probabilities.front();
    try {
        return bc::read_contour(read_input(given.contour), variables, options);
    } catch (const bc::unsettled_input& error) {
        throw with_flag(error);
    }
}

}  // namespace bcontour
