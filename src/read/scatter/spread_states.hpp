#pragma once

#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/core/standard_normal.hpp>
#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/core/variable_label.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <vector>

// A scatter table is fitted through states that stand for it: as many in each cell as its weight implies.
namespace buffered_contours::detail {

/// The table's own count or, for shares, as many as make the smallest share one state.
inline double states_in(const scatter_table& table) {
    // More add nothing to a fit, and with fewer the cells' proportions would be rough.
    constexpr double most_states = 500'000;
    constexpr double fewest_for_shares = 2000;
    const double total = table.weights.sum();
    return std::round(std::min(
        table.counts_states ? total : std::max(total / table.weights.minCoeff(), fewest_for_shares), most_states));
}

/// Each state's cell. Fractions of a state are carried from the highest cells downward, so the tail keeps its weight.
inline std::vector<Eigen::Index> cells_of_states(const scatter_table& table) {
    std::vector<Eigen::Index> order(to_size(table.weights.size()));
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Eigen::Index k) {
        return std::tuple{-table.centres(0, k), -table.centres(table.centres.rows() - 1, k), k};
    });
    const double states = states_in(table);
    const double total = table.weights.sum();
    std::vector<Eigen::Index> cells;
    double fraction = 0;
    for (const Eigen::Index each : order) {
        fraction += table.weights[each] / total;
        cells.resize(static_cast<std::size_t>(std::round(states * fraction)), each);
    }
    return cells;
}

/// A class holds the states whose normal scores z are from `from` to `to`. They lie evenly in z, and so thin out as the
/// table does. For a size, which is nearly lognormal, ln x does:
///     x = lower + (upper - lower) f,   or   x = lower (upper / lower)^f,   f = (z - from) / (to - from).
/// A size's class that starts at zero takes the slope of ln x against z from the class above.
struct class_spread {
    double lower = 0;
    double upper = 0;
    double from = 0;
    double to = 0;
    /// Zero unless the variable is a size.
    double log_slope = 0;

    [[nodiscard]] double at(double score) const {
        return log_slope > 0 ? upper * std::exp(log_slope * (score - to))
                             : std::lerp(lower, upper, (score - from) / (to - from));
    }
};

/// The state of rank r among n has the score Phi^-1((r + 1/2) / n), and the two ends have those of a quarter of a
/// state. Within a class, which state takes which rank is drawn at random, with a fixed seed.
inline point_set<Eigen::Dynamic> spread_states(const scatter_table& table,
                                               const std::vector<variable_label>& variables) {
    const std::vector<Eigen::Index> cells = cells_of_states(table);
    const auto n = static_cast<double>(cells.size());
    const auto score = [&](std::size_t rank, double part) {
        return standard_normal::quantile(std::clamp(static_cast<double>(rank) + part, 0.25, n - 0.25) / n);
    };
    point_set<Eigen::Dynamic> points(table.centres.rows(), std::ssize(cells));
    std::vector<std::tuple<double, std::uint64_t, std::size_t>> ranked(cells.size());
    for (Eigen::Index i = 0; i < points.rows(); ++i) {
        random_stream random{default_seed, static_cast<std::uint64_t>(i)};
        for (std::size_t k = 0; k < cells.size(); ++k) ranked[k] = {table.centres(i, cells[k]), random(), k};
        std::ranges::sort(ranked);
        const bool is_size =
            quantity_of(variables[to_size(i)]) != quantity::other && table.lower.row(i).minCoeff() >= 0;
        class_spread own;
        for (std::size_t end = ranked.size(), first = end; end > 0; end = first) {
            while (first > 0 && std::get<0>(ranked[first - 1]) == std::get<0>(ranked[end - 1])) --first;
            const Eigen::Index cell = cells[std::get<2>(ranked[first])];
            own = {table.lower(i, cell), table.upper(i, cell), score(first, 0), score(end, 0), own.log_slope};
            if (is_size && own.lower > 0) own.log_slope = std::log(own.upper / own.lower) / (own.to - own.from);
            for (std::size_t rank = first; rank < end; ++rank)
                points(i, to_index(std::get<2>(ranked[rank]))) = own.at(score(rank, 0.5));
        }
    }
    return points;
}

}  // namespace buffered_contours::detail
