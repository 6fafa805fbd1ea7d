#pragma once

#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/fitting/storm_options.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

// The storms of a series, in one variable or along one direction.
namespace buffered_contours::detail {

/// With fewer, a threshold leaves too few above it to give a scale. It takes about two months.
inline constexpr std::size_t fewest_storm_peaks = 12;

inline void check_storm_options(const storms& method) {
    // A threshold below the median peak is not in the tail.
    constexpr double greatest_share = 0.5;
    // Below the first a tail piles up at its end. Near one, its mean grows without bound.
    constexpr shape_bounds widest{-1, 0.9};
    check_positive("storms", "window_hours", method.window_hours);
    if (!(method.tail_share > 0 && method.tail_share <= greatest_share))
        reject("storms", "tail_share", method.tail_share, "above 0 and at most 0.5");
    if (!method.shape) return;
    const auto [lower, upper] = *method.shape;
    if (!(lower >= widest.lower && lower <= widest.upper)) reject("storms", "the least shape", lower, "from -1 to 0.9");
    if (!(upper >= lower && upper <= widest.upper))
        reject("storms", "the greatest shape", upper, "from the least shape to 0.9");
}

struct tail_options {
    storms method{};
    /// Of the band.
    double confidence = 0.9;
    /// From 0 to 1: how far the values are those of a wave period.
    double toward_periods = 0;
};

/// When a series' states happened. With neither times nor a duration, they count as hourly.
struct series_clock {
    /// Each state's, from the first.
    std::vector<double> hours;
    /// The time observed, without the gaps.
    double years = 0;
    /// The time observed in sea states, which is what a probability for one state refers to.
    double states = 0;
    bool has_times = false;
    /// The states stand for a scatter table, and their order means nothing.
    bool is_table = false;
    /// The places of some thousands of the states, which place a median to a fiftieth of the deviation.
    std::vector<std::size_t> sampled{};

    explicit series_clock(const time_series& series)
        : hours{elapsed_hours(series)}, has_times{!series.times.empty()}, is_table{series.scatter} {
        // Most scatter tables come from three-hourly hindcasts.
        const double state_hours = series.state_hours.value_or(series.scatter ? 3 : 1);
        const auto rows = static_cast<double>(series.points.cols());
        years = observed_years(series).value_or(rows * state_hours / hours_per_year);
        states = series.state_hours ? years * hours_per_year / state_hours : rows;
        // They are chosen by their times, so that to drop one row does not change all the others, and so the peaks.
        constexpr std::size_t enough = 4000;
        const std::uint64_t last =
            std::numeric_limits<std::uint64_t>::max() / std::max<std::size_t>(hours.size() / enough, 1);
        for (std::size_t k = 0; k < hours.size(); ++k) {
            // Fibonacci hashing, which spreads any steady sequence evenly.
            if (static_cast<std::uint64_t>(std::min(3600 * hours[k] + 0.5, 0x1p63)) * 0x9E3779B97F4A7C15 <= last)
                sampled.push_back(k);
        }
    }
};

/// The places of the values above `floor` that are the highest within `window` hours on both sides. Of equal ones the
/// first counts.
inline std::vector<std::size_t> peak_places(std::span<const double> values, std::span<const double> hours,
                                            double window, double floor) {
    std::vector<std::size_t> places;
    for (std::size_t k = 0; k < values.size();) {
        std::size_t after = k + 1;
        while (after < values.size() && hours[after] - hours[k] <= window && values[after] <= values[k]) ++after;
        if (values[k] > floor && (after == values.size() || hours[after] - hours[k] > window)) {
            std::size_t before = k;
            while (before > 0 && hours[k] - hours[before - 1] <= window && values[before - 1] < values[k]) --before;
            if (before == 0 || hours[k] - hours[before - 1] > window) places.push_back(k);
        }
        // Those passed over are no higher than this one, and within its window.
        k = after;
    }
    return places;
}

inline double rough_median(std::span<const double> values, const series_clock& clock) {
    std::vector<double> some(clock.sampled.size());
    std::ranges::transform(clock.sampled, some.begin(), [&](std::size_t k) { return values[k]; });
    const auto middle = some.begin() + std::ssize(some) / 2;
    std::ranges::nth_element(some, middle);
    return *middle;
}

/// Whether the states are in the order in which they happened. Without times, the rows of a shuffled file are unlike
/// their neighbours, and those of a sorted file are still alike after weeks.
inline bool are_in_time_order(std::span<const double> values, const series_clock& clock) {
    // Sea states six hours apart have a correlation of about 0.8, and those three weeks apart, by the season, 0.3.
    constexpr double least_at_once = 0.5;
    constexpr double most_after_weeks = 0.8;
    constexpr double weeks_in_years = 0.06;
    // From twelve hours on, a storm has so few states that they need not be alike.
    constexpr double fewest_states_in_year = hours_per_year / 12;
    if (clock.has_times || clock.is_table) return !clock.is_table;
    const Eigen::ArrayXd all = Eigen::ArrayXd::Map(values.data(), std::ssize(values));
    const auto correlation = [&](double lag) {
        const Eigen::Index pairs =
            all.size() - std::clamp(static_cast<Eigen::Index>(lag), Eigen::Index{1}, all.size() / 2);
        return 1 - (all.tail(pairs) - all.head(pairs)).square().mean() / (2 * (all - all.mean()).square().mean());
    };
    const double states_in_year = static_cast<double>(all.size()) / clock.years;
    return (states_in_year <= fewest_states_in_year || correlation(1) > least_at_once) &&
           correlation(weeks_in_years * states_in_year) < most_after_weeks;
}

/// So many of a storm's states stand at this fraction of its peak, both measured from the record's median.
struct profile_part {
    double fraction = 1;
    double states = 1;
};

struct storm_record {
    double median = 0;
    /// Highest first.
    std::vector<double> peaks{};
    /// The mean shape of the highest storms, from the peak down.
    std::vector<profile_part> profile{};
    /// Otherwise the record shows no storms, and these are the ones that would explain its ranked values.
    bool has_storms = true;
    /// Then also the highest states, of which there are enough to count on the lowest.
    std::vector<double> highest_states{};
};

/// A storm lasts from the lowest state after the peak before it to the lowest before the next. The storm of rank k has
/// the weight 1 / k, since the highest storms are often sharper than the rest.
inline std::vector<profile_part> storm_profile(std::span<const double> values, std::span<const std::size_t> places,
                                               std::span<const std::size_t> by_rank, double median) {
    // Ten gave the same errors on simulated climates.
    constexpr std::size_t storms_used = 20;
    // Lower states reach the tail only in a storm ten times as high as the threshold.
    constexpr double least_fraction = 0.1;
    // Each part has about this share of the states above it, so some thirty parts stand for them all.
    constexpr double growth = 0.15;
    const auto trough = [&](std::size_t from, std::size_t to) {
        return to_size(std::ranges::min_element(values.subspan(from, to - from)) - values.begin());
    };
    std::vector<profile_part> all;
    double total = 0;
    for (std::size_t rank = 0; rank < std::min(by_rank.size(), storms_used); ++rank) {
        const std::size_t k = by_rank[rank];
        const double weight = 1 / static_cast<double>(rank + 1);
        const std::size_t first = trough(k == 0 ? 0 : places[k - 1], places[k] + 1);
        const std::size_t last = trough(places[k], k + 1 == places.size() ? values.size() : places[k + 1]);
        for (std::size_t state = first; state <= last; ++state) {
            const double fraction = (values[state] - median) / (values[places[k]] - median);
            if (state != places[k] && fraction > least_fraction) all.push_back({std::min(fraction, 1.0), weight});
        }
        total += weight;
    }
    std::ranges::sort(all, std::greater{},
                      [](const profile_part& each) { return std::pair{each.fraction, each.states}; });
    std::vector<profile_part> parts{{1, 1}};
    double above = 0;
    for (const profile_part& each : all) {
        if (parts.back().states >= growth * above) {
            above += parts.back().states;
            parts.push_back({0, 0});
        }
        profile_part& last = parts.back();
        last.states += each.states / total;
        last.fraction += (each.fraction - last.fraction) * each.states / total / last.states;
    }
    return parts;
}

/// For states in no order, or too few to show storms. A storm is taken to have 1 + c (1 - f) / f states above the
/// fraction f of its peak, where c is `storm_hours` in states. Going down the ranked values, each one that the storms
/// so far do not explain is the peak of another. Where that leaves too few peaks, the storms are taken to be shorter.
inline storm_record ranked_storms(std::span<const double> values, double years, double median, double storm_hours) {
    // A window of two days gives about the first number.
    constexpr double most_in_year = 75;
    constexpr double fewest_in_year = 30;
    // Of the profile: each part has so many times the states of the one before, until the fraction is a tenth.
    constexpr double growth = 1.15;
    constexpr double longest = 9;
    std::vector<double> ranked{values.begin(), values.end()};
    const auto end = ranked.begin() + std::ssize(ranked) / 2;
    std::ranges::nth_element(ranked, end, std::greater{});
    std::sort(ranked.begin(), end, std::greater{});
    const double wanted = std::max(most_in_year * years, 2.0 * fewest_storm_peaks);
    const double needed = std::max(fewest_in_year * years, 1.0 * fewest_storm_peaks);
    storm_record found{.median = median, .profile = {{1, 1}}, .has_storms = false};
    constexpr std::ptrdiff_t enough_states = 8;
    found.highest_states.assign(ranked.begin(), ranked.begin() + std::min(enough_states, end - ranked.begin()));
    double c = 2 * storm_hours * static_cast<double>(values.size()) / (years * hours_per_year);
    while (static_cast<double>(found.peaks.size()) < needed && c > 0) {
        c = c > 1 ? c / 2 : 0;
        found.peaks.clear();
        double sum = 0;
        for (auto each = ranked.begin(); each != end && static_cast<double>(found.peaks.size()) < wanted; ++each) {
            const auto count = static_cast<double>(found.peaks.size());
            const auto unexplained = static_cast<double>(each - ranked.begin()) - count;
            if (c > 0 && unexplained * (*each - median) < c * (sum - count * *each)) continue;
            found.peaks.push_back(*each);
            sum += *each;
        }
    }
    for (int k = 0; std::pow(growth, k) - 1 < longest * c; ++k) {
        const double states = std::pow(growth, k) * (growth - 1);
        found.profile.push_back({c / (c + std::pow(growth, k) - 1 + states / 2), states});
    }
    return found;
}

/// Rows without times are taken in their order if `trusts_order`, or if they look as if they had one.
inline storm_record storms_in(std::span<const double> values, const series_clock& clock, const tail_options& options,
                              bool trusts_order) {
    // Tuned, so that the shuffled long records of docs/fitting.md give what those records give.
    constexpr double storm_hours = 10;
    const double window_hours = options.method.window_hours;
    const double median = rough_median(values, clock);
    const std::vector<std::size_t> places = peak_places(values, clock.hours, window_hours, median);
    const bool has_order = trusts_order || are_in_time_order(values, clock);
    if (places.size() < fewest_storm_peaks || !has_order) {
        storm_record ranked = ranked_storms(values, clock.years, median, storm_hours);
        // Toward dry days, say, the peaks are all at the median, and every counting gives that level.
        ranked.has_storms = has_order && std::ranges::max(values) == median &&
                            peak_places(values, clock.hours, window_hours, -infinity).size() >= fewest_storm_peaks;
        return ranked;
    }
    std::vector<std::size_t> by_rank(places.size());
    std::iota(by_rank.begin(), by_rank.end(), 0);
    std::ranges::sort(by_rank, {}, [&](std::size_t k) { return std::pair{-values[places[k]], k}; });
    storm_record found{.median = median, .profile = storm_profile(values, places, by_rank, median)};
    for (const std::size_t k : by_rank) found.peaks.push_back(values[places[k]]);
    return found;
}

}  // namespace buffered_contours::detail
