#pragma once

#include <buffered_contours/core/detail/math_policy.hpp>

#include <boost/math/special_functions/gamma.hpp>

#include <algorithm>
#include <chrono>
#include <functional>
#include <utility>
#include <vector>

#include "read/soundness/variable_series.hpp"

// Gaps do no harm unless they depend on the sea. The values beside them show whether they do.
namespace buffered_contours::detail {

inline void check_gaps(record_in_test& record, std::size_t variable) {
    const auto& times = record.rows.times;
    const std::vector<double>& values = record.rows.values[variable];
    const usual_values& usual = record.usual[variable];
    const std::string& name = record.rows.variables[variable].name;
    if (times.empty() || record.step > longest_sea_state || !usual.persists) return;
    const auto is_gap_before = [&](std::size_t row) {
        return row > 0 && row < times.size() && 2 * (times[row] - times[row - 1]) > 3 * record.step;
    };
    const auto is_beside_gap = [&](std::size_t row) { return is_gap_before(row) || is_gap_before(row + 1); };
    std::vector<double> edges;
    std::vector<std::pair<double, std::size_t>> highest;
    for (std::size_t row = 0; row < values.size(); ++row) {
        if (is_beside_gap(row)) edges.push_back(values[row]);
        if (values[row] > usual.high) highest.emplace_back(values[row], row);
    }
    // A record that holds only storms has many long gaps, and is low beside most of them.
    constexpr std::size_t many_edges = 40;
    constexpr std::ptrdiff_t states_for_one_lower = 4;
    const double edge = value_at_fraction(edges, 0.5);
    if (edges.size() >= many_edges && 2 * std::ssize(times) * record.step < times.back() - times.front() &&
        states_for_one_lower * std::ranges::count_if(
                                   values, [&](double each) { return each < edge; }) <
            std::ssize(values))
        return add_diagnostic(
            record, severe(codes::gaps_follow_sea,
                           text("the record seems to hold only storms: over half of its time is missing, and ", name,
                                " is at its lowest beside the gaps. Storms would be taken for all of the time")));
    // Of so many of the highest storms, chance puts a Poisson number beside a gap. A buoy that is lost in a few
    // hurricanes is usual, and a higher significance would stop such records.
    constexpr std::size_t storms = 20;
    constexpr std::size_t fewest_cut = 3;
    constexpr double significance = 1e-5;
    constexpr std::chrono::hours storm_window{48};
    std::ranges::sort(highest, std::greater{});
    std::vector<std::size_t> peaks;
    for (const auto& each : highest) {
        const auto is_near = [&](std::size_t peak) {
            return std::chrono::abs(times[peak] - times[each.second]) < storm_window;
        };
        if (peaks.size() < storms && std::ranges::none_of(peaks, is_near)) peaks.push_back(each.second);
    }
    const auto count = static_cast<double>(peaks.size());
    const double expected = count * static_cast<double>(edges.size()) / static_cast<double>(values.size());
    std::erase_if(peaks, std::not_fn(is_beside_gap));
    if (peaks.size() < fewest_cut ||
        boost::math::gamma_p(static_cast<double>(peaks.size()), expected, math_policy{}) > significance)
        return;
    add_diagnostic(
        record, severe(codes::gaps_follow_sea,
                       text("the record loses its storms: ", peaks.size(), " of its ", count, " highest peaks of ",
                            name, " are beside a gap, as at ", record.when(peaks.front()), ", where chance would give ",
                            digits{expected, 2}, ". The result would be too mild")));
}

}  // namespace buffered_contours::detail
