#pragma once

#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/distributions/detail/spline_chain.hpp>
#include <buffered_contours/distributions/quantile_table.hpp>

#include <algorithm>
#include <array>
#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours {
namespace detail {

/// The position of x among the rows.
inline double row_position(const quantile_table& table, double x) {
    if (table.at.size() < 2) return 0;
    return std::clamp(spline_inverse(table.at, x).position(), 0.0, static_cast<double>(table.at.size() - 1));
}

/// The B-spline of the rows. At the fraction f of piece i, with e = 1 - f, the rows i - 1 to i + 2 have the weights
///     e^3 / 6,   2/3 - f^2 + f^3 / 2,   2/3 - e^2 + e^3 / 2,   f^3 / 6.
/// A row beyond an end stands for twice the last less the one before it.
inline std::vector<double> row_at(const quantile_table& table, double position) {
    const std::size_t last = table.rows.size() - 1;
    if (last == 0) return table.rows.front();
    const std::size_t piece = std::min(static_cast<std::size_t>(position), last - 1);
    const double f = position - static_cast<double>(piece);
    const double e = 1 - f;
    std::array weights{e * e * e / 6, 2.0 / 3 - f * f * (1 - f / 2), 2.0 / 3 - e * e * (1 - e / 2), f * f * f / 6};
    if (piece == 0) weights = {0, weights[1] + 2 * weights[0], weights[2] - weights[0], weights[3]};
    if (piece + 1 == last) weights = {weights[0], weights[1] - weights[3], weights[2] + 2 * weights[3], 0};
    std::vector<double> blend(table.rows.front().size());
    const auto row = [&](std::size_t k) {
        return Eigen::Map<const Eigen::ArrayXd>{table.rows[std::clamp<std::size_t>(piece + k, 1, last + 1) - 1].data(),
                                                std::ssize(blend)};
    };
    Eigen::Map<Eigen::ArrayXd>{blend.data(), std::ssize(blend)} =
        weights[0] * row(0) + weights[1] * row(1) + weights[2] * row(2) + weights[3] * row(3);
    return blend;
}

BUFFERED_CONTOURS_INLINE quantile_spline linked_spline(std::span<const quantile_table> tables,
                                                       std::span<const double> earlier) {
    const auto given_to = [&](const quantile_table& table) { return table.at.empty() ? 0 : earlier[table.given]; };
    const quantile_table& own = tables[earlier.size()];
    const double position = row_position(own, given_to(own));
    const auto between_rows = [&](const std::vector<double>& values) {
        return values.size() == 1 ? values.front() : spline_value(values, position);
    };
    quantile_spline_parameters parameters{.values = row_at(own, position), .zero_below = own.zero_below};
    for (const score_link& each : own.links) {
        const quantile_table& other = tables[each.place];
        parameters.score_mean += between_rows(each.weights) * other(given_to(other)).to_normal(earlier[each.place]);
    }
    if (!own.score_sd.empty()) parameters.score_sd = between_rows(own.score_sd);
    return quantile_spline{std::move(parameters)};
}

BUFFERED_CONTOURS_INLINE std::function<void(std::span<double>)> smooth_map_of(std::span<const quantile_table> tables) {
    if (!spline_chain::serves(tables)) return {};
    return [chain = std::make_shared<const spline_chain>(tables)](std::span<double> scores) { (*chain)(scores); };
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE quantile_spline quantile_table::operator()(double x) const {
    const auto is_alike = [&](const std::vector<double>& row) { return row.size() == rows.front().size(); };
    if (rows.size() != std::max<std::size_t>(at.size(), 1) || !std::ranges::all_of(rows, is_alike))
        detail::reject("quantile_table", "the number of rows", static_cast<double>(rows.size()),
                       "that of the values of x, with all rows of one length");
    return quantile_spline{{.values = detail::row_at(*this, detail::row_position(*this, x)), .zero_below = zero_below}};
}

}  // namespace buffered_contours
