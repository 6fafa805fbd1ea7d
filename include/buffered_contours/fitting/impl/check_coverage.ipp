#pragma once

#include <buffered_contours/core/detail/compass.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/fitting/check_fit.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <span>
#include <string>
#include <vector>

namespace buffered_contours {
namespace detail {

/// The months with far fewer states than the average month.
inline std::vector<std::string> thin_months(const time_series& series) {
    std::array<std::size_t, 12> counts{};
    for (auto first = series.times.begin(); first != series.times.end();) {
        const auto midnight = std::chrono::floor<std::chrono::days>(*first) + std::chrono::days{1};
        const auto last = std::find_if(first, series.times.end(), [&](auto each) { return each >= midnight; });
        counts.at(month_of(*first)) += to_size(last - first);
        first = last;
    }
    // So many times fewer. A smaller factor also warns of ordinary gaps.
    constexpr std::size_t thin_factor = 3;
    std::vector<std::string> thin;
    for (std::size_t k = 0; k < counts.size(); ++k) {
        if (thin_factor * counts.size() * counts[k] < series.times.size()) thin.emplace_back(month_names.at(k));
    }
    return thin;
}

/// Whether the month with the highest mean is next to a thin one, which may then be stormier still.
inline bool borders_on_storms(const time_series& series, const std::vector<std::string>& thin) {
    std::array<std::array<double, 2>, 12> sums{};
    const auto leading = series.points.row(to_index(height_first(series.variables).front()));
    for (std::size_t k = 0; k < series.times.size(); ++k) {
        sums.at(month_of(series.times[k]))[0] += leading[to_index(k)];
        sums.at(month_of(series.times[k]))[1] += 1;
    }
    const auto mean = [](const std::array<double, 2>& each) { return each[1] > 0 ? each[0] / each[1] : -infinity; };
    const auto stormiest = to_size(std::ranges::max_element(sums, {}, mean) - sums.begin());
    return std::ranges::any_of(std::array{stormiest + 11, stormiest, stormiest + 1}, [&](std::size_t month) {
        return std::ranges::count(thin, month_names.at(month % 12)) > 0;
    });
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE std::vector<diagnostic> coverage_diagnostics(
    const time_series& series, std::span<const double> exceedance_probabilities) {
    using detail::digits;
    using detail::text;
    detail::check_series("check_coverage", series);
    std::vector<diagnostic> diagnostics;
    const auto years = observed_years(series);
    const auto size = static_cast<double>(series.points.cols());
    if (!exceedance_probabilities.empty()) {
        // The longest return period without a warning, as a multiple of the record's length. It is a rule of thumb.
        constexpr double greatest_extrapolation = 4;
        const double rarest = std::ranges::min(exceedance_probabilities);
        const double period = series.state_hours ? return_period_years({rarest, *series.state_hours}) : 0;
        if (years && period > greatest_extrapolation * *years) {
            diagnostics.push_back(detail::warning(
                codes::short_record,
                text("the record is short for a return period of ", digits{period, 4}, " years: it covers ",
                     digits{*years, 2},
                     " years, so the contour rests on the form of the tail more than on observations")));
        } else if (!series.state_hours && greatest_extrapolation * size * rarest < 1) {
            diagnostics.push_back(detail::warning(
                codes::short_record,
                text("the record is short for a probability of ", digits{rarest, 3}, ": it has ", size,
                     " states, so the contour rests on the form of the tail more than on observations")));
        }
    }
    // To miss about a month draws a warning, and to miss half of the year, or a season beside the stormiest month, is
    // severe.
    constexpr double nearly_a_year = 0.9;
    constexpr double half_a_year = 0.5;
    constexpr std::size_t half_the_months = 6;
    constexpr std::size_t season = 3;
    const std::vector<std::string> thin = detail::thin_months(series);
    if (!thin.empty()) {
        diagnostics.push_back(detail::severe_if(
            thin.size() >= half_the_months || (thin.size() >= season && detail::borders_on_storms(series, thin)),
            codes::seasons_missing,
            text("the record misses seasons: it has few or no states in ", detail::joined(thin),
                 ", so it may not stand for a whole year")));
    } else if (series.times.empty() && years && *years < nearly_a_year) {
        diagnostics.push_back(detail::severe_if(*years < half_a_year, codes::seasons_missing,
                                                "the record misses seasons: it is shorter than a year"));
    }
    for (const diagnostic& each : detail::compass_diagnostics(series)) diagnostics.push_back(each);
    return diagnostics;
}

}  // namespace buffered_contours
