#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "read/record/column_source.hpp"
#include "read/time/calendars.hpp"

namespace buffered_contours::detail {

/// NDBC's bands come in runs of one width, so the last of a run has that width too. Any other band reaches halfway to
/// each neighbour, and an end band is as wide on both sides.
inline double band_width(std::span<const double> frequencies, std::size_t k) {
    // Frequencies are written to four decimals.
    constexpr double rounding = 1.5e-4;
    const auto gap = [&](std::size_t at) {
        return at > 0 && at < frequencies.size() ? frequencies[at] - frequencies[at - 1] : not_a_number;
    };
    const bool ends_run = k > 0 && std::abs(gap(k) - gap(k - 1)) < rounding;
    const bool starts_run = std::abs(gap(k + 1) - gap(k + 2)) < rounding;
    if (k == 0 || k + 1 == frequencies.size()) return gap(std::max<std::size_t>(k, 1));
    return ends_run == starts_run ? (gap(k) + gap(k + 1)) / 2 : gap(ends_run ? k : k + 1);
}

/// Hs, Te, Tz and Tp of a spectrum with the densities S_i in m^2/Hz at the frequencies f_i in Hz:
///     m_n = sum S_i f_i^n df_i,   Hs = 4 sqrt(m_0),   Te = m_-1 / m_0,   Tz = sqrt(m_0 / m_2),   Tp = 1 / f of the
///     largest S.
/// The periods of an empty spectrum are zero.
inline std::array<double, 4> spectral_parameters(std::span<const double> frequencies,
                                                 std::span<const double> densities) {
    std::array<double, 3> moments{};
    for (std::size_t k = 0; k < frequencies.size(); ++k) {
        const double variance = densities[k] * band_width(frequencies, k);
        moments[0] += variance / frequencies[k];
        moments[1] += variance;
        moments[2] += variance * frequencies[k] * frequencies[k];
    }
    if (!std::isnormal(moments[0]) || !std::isnormal(moments[1]) || !std::isnormal(moments[2])) return {};
    const double peak = frequencies[to_size(std::ranges::max_element(densities) - densities.begin())];
    return {4 * std::sqrt(moments[1]), moments[0] / moments[1], std::sqrt(moments[1] / moments[2]), 1 / peak};
}

/// NDBC's spectral wave density files. In a yearly one the header has the frequencies, and in a real-time one each
/// density has its own after it, in brackets.
class spectra_source final : public column_source {
public:
    static bool is_one(std::span<const text_line> lines) {
        return !lines.empty() && header_of(lines.front().text).time_fields > 0;
    }

    spectra_source(std::string file, std::span<const text_line> lines, const record_options& options)
        : column_source{std::move(file)}, has_times_{!options.ignore_times} {
        std::vector<time_stamp> stamps;
        std::vector<std::string_view> fields;
        for (const text_line& line : lines) {
            if (!starts_with_digit(trimmed(line.text))) {
                // Years that were joined each have their own header.
                if (header found = header_of(line.text); found.time_fields > 0) {
                    header_ = std::move(found);
                } else if (!line.is_comment()) {
                    refuse(line, "this is neither a header nor a spectrum");
                }
                continue;
            }
            split_fields(line.text, header_.separator, fields);
            stamp_parser parser;
            for (std::size_t k = 0; k < std::min(header_.time_fields, fields.size()); ++k) parser.read(fields[k]);
            stamps.push_back(parser.stamp());
            stamps.back().order = date_order::year_first;
            lines_.push_back(static_cast<std::uint32_t>(line.number));
            add_spectrum(line, std::span{fields}.subspan(std::min(header_.time_fields, fields.size())));
        }
        // Files of directions and their spread have the same layout. A wave spectrum has little in its highest band.
        constexpr double most_in_last_band = 0.25;
        if (last_band_sum_ > most_in_last_band * peak_sum_)
            throw input_error{name() +
                              ": the values do not fall toward high frequencies, so they are not spectral densities; "
                              "NDBC's files of those are called swden or data_spec"};
        times_ = times_of(stamps, lines_, date_order::year_first, name(), diagnostics_);
    }

    [[nodiscard]] const column_list& columns() const override { return columns_; }

    [[nodiscard]] source_rows read(const column_request& request) const override {
        return {.values = requested_columns(values_, request),
                .lines = lines_,
                .has_times = has_times_,
                .times = times_,
                .layout = text("wave spectra of ", header_.frequencies.size(),
                               " frequencies, from whose moments Hs, Te, Tz and Tp follow"),
                .diagnostics = diagnostics_};
    }

private:
    struct header {
        char separator = ' ';
        /// Zero if the line is no header.
        std::size_t time_fields = 0;
        bool is_real_time = false;
        /// Of a real-time file: whether each row starts with the frequency that parts swell from wind sea.
        bool has_separation = false;
        std::vector<double> frequencies{};
    };

    static bool are_frequencies(const std::vector<double>& values) {
        // NDBC has 38 or 47, and none above 0.5 Hz.
        constexpr std::size_t fewest = 8;
        constexpr double highest = 2;
        return values.size() >= fewest && values.front() > 0 && values.back() <= highest &&
               std::ranges::adjacent_find(values, std::greater_equal{}) == values.end();
    }

    static header header_of(std::string_view line) {
        // A spreadsheet may have saved it with another separator.
        const std::size_t mark = line.substr(0, 8).find_first_of(",;");
        header found{.separator = mark == std::string_view::npos ? ' ' : line[mark]};
        std::vector<std::string_view> fields;
        split_fields(line, found.separator, fields);
        const auto is_called = [&](std::size_t k, std::string_view names) {
            return k < fields.size() && is_among(folded(fields[k]), names);
        };
        if (!is_called(0, "yy yyyy") || !is_called(1, "mm") || !is_called(2, "dd") || !is_called(3, "hh")) return {};
        found.time_fields = is_called(4, "mm") ? 5 : 4;
        found.is_real_time = line.find("(freq_1)") != std::string_view::npos;
        found.has_separation = is_called(found.time_fields, "sepfreq");
        for (std::size_t k = found.time_fields; k < fields.size(); ++k)
            found.frequencies.push_back(parse_number(fields[k]).value_or(0));
        return found.is_real_time || are_frequencies(found.frequencies) ? found : header{};
    }

    [[noreturn]] void refuse(const text_line& line, std::string_view why) const {
        throw input_error{text(name(), ":", line.number, ": ", why)};
    }

    void add_spectrum(const text_line& line, std::span<const std::string_view> fields) {
        // A hurricane's density can be higher, so only this very number is the code.
        constexpr double missing_code = 999;
        densities_.clear();
        if (header_.is_real_time) header_.frequencies.clear();
        for (const std::string_view each : fields.subspan(header_.has_separation && !fields.empty() ? 1 : 0)) {
            if (header_.is_real_time && each.starts_with('(')) {
                header_.frequencies.push_back(parse_number(each.substr(1, each.size() - 2)).value_or(0));
                continue;
            }
            const auto value = parse_number(each);
            if (!value && !is_missing(each))
                refuse(line, text("a density is \"", each.substr(0, 40), "\", but must be a number"));
            densities_.push_back(value && *value >= 0 && *value != missing_code ? *value : not_a_number);
        }
        if (!header_.is_real_time && densities_.size() > header_.frequencies.size())
            refuse(line, text("the row has ", densities_.size(), " densities for ", header_.frequencies.size(),
                              " frequencies"));
        const bool is_whole = densities_.size() == header_.frequencies.size() && are_frequencies(header_.frequencies) &&
                              std::isfinite(std::reduce(densities_.begin(), densities_.end()));
        const std::array<double, 4> found =
            is_whole ? spectral_parameters(header_.frequencies, densities_) : std::array<double, 4>{};
        for (std::size_t k = 0; k < found.size(); ++k) values_[k].push_back(is_whole ? found[k] : not_a_number);
        if (!is_whole) return;
        last_band_sum_ += densities_.back();
        peak_sum_ += std::ranges::max(densities_);
    }

    column_list columns_{{{{"Hs", "m"}}, {{"Te", "s"}}, {{"Tz", "s"}}, {{"Tp", "s"}}}};
    bool has_times_;
    header header_;
    std::vector<double> densities_;
    double last_band_sum_ = 0;
    double peak_sum_ = 0;
    std::vector<std::vector<double>> values_{4};
    std::vector<std::uint32_t> lines_;
    std::vector<std::chrono::sys_seconds> times_;
    std::vector<diagnostic> diagnostics_;
};

}  // namespace buffered_contours::detail
