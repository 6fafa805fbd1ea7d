// libFuzzer's targets for the parsers that the project wrote. BUFFERED_CONTOURS_FUZZ names one, as tests/fuzz/run does.
// Whatever the bytes, a reader must give a sound result or an input_error.
#include <buffered_contours/io/record.hpp>
#include <buffered_contours/io/table_files.hpp>

#include <cstdlib>
#include <map>

namespace fuzz {
namespace {

namespace bc = buffered_contours;

void require(bool condition) {
    if (!condition) std::abort();
}

/// The options follow from the length, so that a seed is a plain file.
bc::record_options options_for(const std::string& bytes) {
    bc::record_options options{.ignore_times = bytes.size() % 7 == 0, .drop_spikes = bytes.size() % 2 == 0};
    if (bytes.size() % 5 == 0) options.columns = {"2", "3"};
    if (bytes.size() % 17 == 0) options.at = {55, 3};
    if (bytes.size() % 11 == 0) options.weights = "1";
    if (bytes.size() % 3 == 0) options.direction_column = "4";
    if (bytes.size() % 13 == 0)
        options.where = {"positive", {"2"}, [](std::span<const double> cells) { return cells[0] > 0; }};
    return options;
}

void check_record(const std::vector<std::string>& texts, const bc::record_options& options) {
    std::vector<bc::decoded_text> files;
    files.reserve(texts.size());
    for (const std::string& each : texts) files.push_back(bc::decode_text(each, "file"));
    const bc::record found = bc::read_record(files, options);
    bc::detail::check_series("fuzz", found);
    std::size_t rows = found.rows_used();
    for (const bc::dropped_rows& each : found.dropped) rows += each.count;
    require(rows == found.rows_read && bc::observed_years(found).value_or(1) > 0);
}

/// A form feed parts two files.
void tables(const std::string& bytes) {
    const std::size_t at = bytes.find('\f');
    check_record(at == std::string::npos ? std::vector{bytes} : std::vector{bytes.substr(0, at), bytes.substr(at + 1)},
                 options_for(bytes));
}

/// The first line is the heading of a column of times, and each other line is a time.
void times(const std::string& bytes) {
    if (const auto time = bc::parse_time(bytes);
        time && time->time_since_epoch().count() > 0 && bc::time_text(*time)[4] == '-')
        require(bc::parse_time(bc::time_text(*time)) == time);
    const std::size_t end = std::min(bytes.find('\n'), bytes.size());
    check_record({bytes.substr(0, end) + ";Hs;Tz\n" +
                  bc::detail::replaced(bytes.substr(std::min(end + 1, bytes.size())), "\n", ";1.5;7\n")},
                 {});
}

void headings(const std::string& bytes) {
    for (const std::string rows :
         {"\n1,1.5,7,0\n2,2.5,8,1\n3,1.0,9,0\n", "\n 1  1.5   7\n 2  2.5      1\n 3  1.0   9  0\n"}) {
        try {
            check_record({bytes + rows, "n,Hs_ft,Tp\n1,2,3\n"}, options_for(bytes));
        } catch (const bc::input_error&) {
            check_record({bytes + rows}, {});
        }
    }
}

void scatter(const std::string& bytes) { check_record({bytes}, {}); }

void spectra(const std::string& bytes) { check_record({"#YY MM DD hh" + bytes}, options_for(bytes)); }

void contours(const std::string& bytes) {
    const bc::contour_file found = bc::read_contour(bc::decode_text(bytes, "file"), {{"Hs", "m"}, {"T", "s"}},
                                                    {.kind = bytes.size() % 2 == 0 ? "" : "classical"});
    for (const auto& piece : found.points.pieces) {
        for (const Eigen::VectorXd& each : piece) require(each.size() == 2 && !each.hasNaN());
    }
}

void raos(const std::string& bytes) {
    const bc::transfer_function found = bc::read_rao(bc::decode_text(bytes, "file"));
    for (const auto& each : found.rows()) require(each.angular_frequency >= 0 && std::isfinite(each.amplitude));
}

}  // namespace
}  // namespace fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const auto target = std::map<std::string, void (*)(const std::string&)>{
        {"tables", fuzz::tables},   {"times", fuzz::times},     {"headings", fuzz::headings},
        {"scatter", fuzz::scatter}, {"spectra", fuzz::spectra}, {"contours", fuzz::contours},
        {"raos", fuzz::raos}}.at(std::getenv("BUFFERED_CONTOURS_FUZZ"));  // NOLINT(concurrency-mt-unsafe)
    try {
        target({data, data + size});
    } catch (const buffered_contours::input_error& error) {
        fuzz::require(std::string_view{error.what()}.starts_with("file"));
    }
    return 0;
}
