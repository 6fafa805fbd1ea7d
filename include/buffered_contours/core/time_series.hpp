#pragma once

#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/core/variable_label.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/detail/config.hpp>

#include <array>
#include <chrono>
#include <concepts>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace buffered_contours {

/// How often the sea is in each cell of a grid. Each cell is a column of `lower` and `upper`, which have a row for each
/// variable. Empty cells are left out.
struct scatter_table {
    point_set<Eigen::Dynamic> lower{};
    point_set<Eigen::Dynamic> upper{};
    /// What the table calls each cell: its middle, unless the labels are unevenly spaced.
    point_set<Eigen::Dynamic> centres{};
    /// One for each cell, and positive.
    Eigen::VectorXd weights{};
    /// Otherwise the weights are shares of the time, on any scale.
    bool counts_states = true;
    /// The time behind the table, if it was given.
    std::optional<double> years{};
};

/// Whether a direction is the one that waves or wind come from, or the one that they go to.
enum class direction_sense : std::uint8_t { unknown, from, to };

constexpr std::string_view name(direction_sense sense) {
    return sense == direction_sense::from ? "from" : (sense == direction_sense::to ? "to" : "unknown");
}

/// A compass direction for each sea state. It sorts the states into sectors, and is not one of their variables.
struct compass_directions {
    std::string name{};
    /// Clockwise from north. NaN where it is missing.
    std::vector<double> degrees{};
    direction_sense sense = direction_sense::unknown;
};

/// Sea states in the order in which they happened.
struct time_series {
    /// One for each row of `points`.
    std::vector<variable_label> variables{};
    /// One state to a column.
    point_set<Eigen::Dynamic> points{};
    /// One for each state, rising. If there are none, the states are taken to follow each other without gaps.
    std::vector<std::chrono::sys_seconds> times{};
    /// The duration of a state, which turns a return period into a probability.
    std::optional<double> state_hours{};
    /// Set if the states were not observed, but spread over the cells of this table in proportion to its weights. Their
    /// order then means nothing, so they have no storms and no confidence bands.
    std::optional<scatter_table> scatter{};
    std::optional<compass_directions> directions{};
};

namespace detail {

struct common_span {
    std::chrono::seconds length{};
    double fraction = 0;
};

/// Of the spans from each of these rising times to the one so many rows on: the commonest, and its fraction of them.
common_span commonest_span(std::span<const std::chrono::sys_seconds> times, std::size_t rows);

/// The commonest step between these rising times, to the minute, or their mean step if they come in regular bursts.
/// Nothing if there are fewer than two.
std::optional<std::chrono::seconds> usual_step(std::span<const std::chrono::sys_seconds> times);

/// Where a few rows come close together in each cycle, as at ten and twenty past every hour: the cycle over their
/// number.
std::optional<std::chrono::seconds> burst_step(std::span<const std::chrono::sys_seconds> times);

}  // namespace detail

/// "2024-05-02 14:00", with the seconds if there are any.
std::string time_text(std::chrono::sys_seconds time);

namespace detail {

inline constexpr auto month_names = std::to_array({"January", "February", "March", "April", "May", "June", "July",
                                                   "August", "September", "October", "November", "December"});

/// From zero.
inline std::size_t month_of(std::chrono::sys_seconds time) {
    return unsigned{std::chrono::year_month_day{std::chrono::floor<std::chrono::days>(time)}.month()} - 1;
}

inline double hours_in(std::chrono::seconds duration) { return static_cast<double>(duration.count()) / 3600; }

/// Calls `visit(step, count)` for each run of equal steps.
template <std::invocable<std::chrono::seconds, std::size_t> Visit>
void for_each_run(std::span<const std::chrono::sys_seconds> times, const Visit& visit) {
    for (std::size_t start = 0, end = 1; end < times.size(); start = end++) {
        const std::chrono::seconds step = times[end] - times[start];
        while (end + 1 < times.size() && times[end + 1] - times[end] == step) ++end;
        visit(step, end - start);
    }
}

/// So many equal steps in a row are a logger's setting, and not gaps. Fewer would let a run of gaps pass for a setting,
/// and more would miss a short spell at another one.
inline constexpr std::size_t steady_run = 12;

void check_series(const char* owner, const time_series& series);

/// Each state's time from the first. With neither times nor a duration, states count as hourly.
std::vector<double> elapsed_hours(const time_series& series);

}  // namespace detail

/// The time that the states cover, without the gaps. Nothing if there are neither times nor a duration, or for a table
/// of shares with no years.
std::optional<double> observed_years(const time_series& series);

/// Of one variable. Those of a scatter table are of its cells' centres, and the mean is weighted.
struct variable_summary {
    double least = 0;
    double mean = 0;
    double greatest = 0;
};

variable_summary summary_of(const time_series& series, std::size_t variable);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/core/impl/time_series.ipp>
#endif
