#include <buffered_contours/io/record.hpp>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <memory>
#include <numeric>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "read/record/joined_variables.hpp"
#include "read/record/merged_rows.hpp"
#include "read/record/shared_units.hpp"
#include "read/record/spectra_source.hpp"
#include "read/record/table_source.hpp"
#include "read/scatter/find_cells.hpp"
#include "read/scatter/spread_states.hpp"
#include "read/soundness/soundness.hpp"

namespace buffered_contours {
namespace detail {

std::string dropped_text(const dropped_rows& rows) {
    return text(rows.count, rows.count == 1 ? " row" : " rows", " where ", rows.reason,
                rows.count == 1 ? " (" : " (the first is ", rows.first, ")");
}

/// Both must outlive the result.
std::shared_ptr<const column_source> text_source(const decoded_text& file, const record_options& options) {
    std::vector<text_line> lines = lines_of(file);
    if (spectra_source::is_one(lines)) return std::make_shared<spectra_source>(file.name, lines, options);
    if (auto cells = scatter_cells_in(lines, options, file.name))
        return std::make_shared<scatter_source>(file.name, std::move(*cells), options.decimal);
    return std::make_shared<table_source>(file, std::move(lines), options);
}

void check_record_options(const record_options& options) {
    if (options.years) check_positive("read_record", "years", *options.years);
    if (options.drop_spikes && options.keep_spikes)
        throw std::invalid_argument{"read_record: spikes cannot be both dropped and kept"};
    if (options.where && !options.where->holds)
        throw std::invalid_argument{"read_record: the condition has no function"};
    if (!options.at) return;
    if (!(std::abs(options.at->latitude) <= 90))
        reject("read_record", "the latitude", options.at->latitude, "from -90 to 90");
    if (!(options.at->longitude >= -180 && options.at->longitude <= 360))
        reject("read_record", "the longitude", options.at->longitude, "from -180 to 360");
}

void check_means(std::span<const record_part> parts, record& whole) {
    for (const record_part& part : parts) {
        for (const variable_label& each : part.means) {
            if (quantity_of(each) == quantity::other || !(whole.state_hours > hours_in(longest_sea_state))) continue;
            return add_diagnostic(
                whole,
                severe(codes::column_in_doubt,
                       text(part.name, ": ", each.name, " is a mean over ", digits{whole.state_hours.value_or(0), 3},
                            " h, which is lower than a storm's sea states; use values of six hours or less")));
        }
    }
}

void join_states(std::span<record_part> parts, const record_options& options, row_ledger& ledger, record& whole) {
    std::vector<site_spell> sites;
    for (const record_part& part : parts) sites.insert(sites.end(), part.sites.begin(), part.sites.end());
    const std::optional<std::string> change = change_of_site(sites, ledger);
    whole.directions = directions_of(parts);
    record_in_test tested{all_rows_of(parts), &ledger};
    sea_rows& rows = tested.rows;
    rows.variables = whole.variables;
    rows.drop_empty(ledger);
    time_merger{rows, ledger}.merge(change ? text("It seems so, since ", *change, ". ") : parts.front().hint);
    if (change) add_diagnostic(whole, severe(codes::record_changes, "the record is of several sites: " + *change));
    make_sound(tested, options);
    for (const diagnostic& each : tested.diagnostics) {
        if (!change || each.code != codes::record_changes) add_diagnostic(whole, each);
    }
    whole.points = rows.points();
    whole.times = std::move(rows.times);
    if (whole.directions) whole.directions->degrees = std::move(rows.degrees);
    if (tested.step.count() > 0) whole.state_hours = hours_in(tested.step);
    check_means(parts, whole);
    if (parts.size() > 1 && whole.times.empty()) {
        add_diagnostic(
            whole,
            warning(
                codes::files_without_times,
                "without times, the files are joined in the order of their names: a row that is in two counts twice"));
    }
}

/// Whether the rows without values leave much of the record empty. Many do no harm where a buoy reports the wind every
/// ten minutes and the waves every hour.
bool misses_much(const record& whole) {
    // Buoys miss some states in every year. Beyond this fraction, a whole season could be missing.
    constexpr double usual_fraction = 0.25;
    std::size_t missing = 0;
    for (const dropped_rows& each : whole.dropped)
        missing += each.code == codes::rows_missing || each.code == codes::rows_flagged ? each.count : 0;
    if (static_cast<double>(missing) <= usual_fraction * static_cast<double>(whole.rows_read)) return false;
    if (whole.times.size() < steady_run) return true;
    const double spanned_years = hours_in(whole.times.back() - whole.times.front()) / hours_per_year;
    return observed_years(whole).value_or(0) < (1 - usual_fraction) * spanned_years;
}

void report_dropped_rows(record& whole) {
    const bool is_sparse = misses_much(whole);
    for (const dropped_rows& each : whole.dropped) {
        const bool is_doubt = each.code == codes::rows_conflicting || each.code == codes::rows_unclear ||
                              (is_sparse && (each.code == codes::rows_missing || each.code == codes::rows_flagged));
        add_diagnostic(whole, (is_doubt ? warning : note)(each.code, "left out " + dropped_text(each)));
    }
}

void report_unused_options(const record_options& options, record& whole) {
    if (options.years && !whole.scatter)
        add_diagnostic(whole, warning(codes::option_unused, "the years are not used, since this is no scatter table"));
    if (options.at && std::ranges::none_of(whole.files, [](const record_file& each) { return each.point.has_value(); }))
        add_diagnostic(
            whole, warning(codes::option_unused, "the position is not used, since no file has positions of its own"));
}

}  // namespace detail

std::size_t record::rows_used() const {
    std::size_t used = rows_read;
    for (const dropped_rows& each : dropped) used -= each.count;
    return used;
}

record_source::record_source(decoded_text file)
    : name_{file.name},
      open_{[own = std::make_shared<const decoded_text>(std::move(file))](const record_options& options) {
          return detail::text_source(*own, options);
      }} {}

std::optional<std::chrono::sys_seconds> parse_time(std::string_view words) {
    const detail::time_stamp stamp = detail::parse_stamp(words);
    return stamp.is_present && stamp.order != date_order::detect ? stamp.time(stamp.order) : std::nullopt;
}

record read_record(std::span<const record_source> files, const record_options& options) {
    using namespace detail;
    if (files.empty()) throw std::invalid_argument{"read_record: there must be at least one file"};
    check_record_options(options);
    std::vector<std::size_t> by_name(files.size());
    std::iota(by_name.begin(), by_name.end(), 0);
    std::ranges::sort(by_name, {}, [&](std::size_t k) { return std::pair{files[k].name(), k}; });
    std::vector<std::string> names(files.size());
    std::ranges::transform(by_name, names.begin(), [&](std::size_t k) { return files[k].name(); });
    row_ledger ledger{names};
    record whole;
    std::vector<record_part> parts;
    std::vector<diagnostic> found;
    for (const std::size_t k : by_name) {
        const record_part& part = parts.emplace_back(
            part_reader{*files[k].open_(options), options, static_cast<std::uint32_t>(parts.size()), ledger}.read(
                whole.variables, files.size() > 1));
        if (whole.variables.empty() && part.has_header) whole.variables = part.rows.variables;
        whole.files.push_back({part.name, part.layout, part.rows.size(), part.point});
        whole.rows_read += part.rows.size();
        for (const diagnostic& each : part.diagnostics) {
            if (std::ranges::count(found, each) == 0) found.push_back(each);
        }
    }
    if (!options.direction_column.empty() && !directions_of(parts))
        throw input_error{text(parts.front().name, ": no column is called \"", options.direction_column,
                               "\", here or in the other files")};
    widen_to_all_variables(parts, options, ledger);
    whole.variables = convert_to_shared_units(parts, found);
    add_diagnostics(whole, found);
    if (options.columns.empty()) {
        std::vector<std::string> headings;
        headings.reserve(whole.variables.size());
        for (const variable_label& each : whole.variables) headings.push_back(text("\"", each.heading(), "\""));
        add_diagnostic(whole, note(codes::columns_chosen,
                                   text("using the column", headings.size() == 1 ? " " : "s ", joined(headings))));
    }
    if (std::ranges::any_of(parts, [](const record_part& each) { return each.table.has_value(); })) {
        scatter_table& table = whole.scatter.emplace(joined_tables(parts, ledger));
        table.years = options.years;
        whole.points = spread_states(table, whole.variables);
    } else {
        join_states(parts, options, ledger, whole);
    }
    whole.dropped = ledger.dropped();
    if (whole.points.cols() == 0) {
        throw input_error{text(parts.front().name, ": none of the ", whole.rows_read,
                               " rows has a value in every chosen column",
                               whole.dropped.empty() ? "" : "; left out " + dropped_text(whole.dropped.front()))};
    }
    add_diagnostics(whole, compass_diagnostics(whole));
    report_dropped_rows(whole);
    report_unused_options(options, whole);
    return whole;
}

record read_record(std::span<const decoded_text> files, const record_options& options) {
    std::vector<record_source> sources;
    for (const decoded_text& each : files)
        sources.emplace_back(each.name, [&each](const record_options& own) { return detail::text_source(each, own); });
    return read_record(sources, options);
}

record read_record(const decoded_text& file, const record_options& options) {
    return read_record(std::span{&file, 1}, options);
}

record read_record(const std::filesystem::path& path, const record_options& options) {
    return read_record(read_text(path), options);
}

}  // namespace buffered_contours
