#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/detail/lane_array.hpp>
#include <buffered_contours/distributions/quantile_table.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// A model of quantile tables alone, as one map from normal space. It gives what linked_spline gives for each variable
/// in turn, but builds no spline and inverts none. With the position p among the rows, the score s of a variable and
/// its value are
///     s = sum_j w_j(p) s_j + sd(p) z,   x = sum_a sum_b B_a(p) B_b(t(s)) c_ab,
/// where B are the four cubic B-splines that are not zero there, and t(s) is the position of a score among the values.
class spline_chain {
public:
    /// With more, a model is mapped one variable at a time.
    static constexpr std::size_t most_variables = 16;

    /// Whether every table is a spline's, and is given nothing or else a marginal that has its knots at the rows. Each
    /// variable is then smooth in the scores on the scale of those knots, so it has no narrow spike.
    static bool serves(std::span<const quantile_table> tables) {
        // A quarter of a score apart.
        constexpr std::size_t most_values = 65;
        return tables.size() <= most_variables && std::ranges::all_of(tables, [&](const quantile_table& each) {
                   if (each.rows.empty() || each.rows.front().size() > most_values) return false;
                   const auto has_zeros = [&](const score_link& link) { return tables[link.place].zero_below > 0; };
                   if (std::ranges::any_of(each.links, has_zeros)) return false;
                   const quantile_table& given = tables[each.given];
                   return each.at.empty() || (given.at.empty() && given.rows.front() == each.at);
               });
    }

    /// The tables are valid, and it serves them.
    explicit spline_chain(std::span<const quantile_table> tables) {
        for (const quantile_table& each : tables) {
            variable& own = variables_.emplace_back(variable{each.given, each.rows.size(), each.rows.front().size(),
                                                             each.zero_below > 0 ? each.zero_below : -infinity});
            std::vector<std::vector<double>> rows;
            for (std::size_t k = 0; k < own.rows; ++k) {
                std::vector<double>& row = rows.emplace_back(padded(each.rows[k]));
                row.push_back(each.score_sd.empty() ? 1 : each.score_sd[k]);
                for (const score_link& link : each.links) row.push_back(link.weights[k]);
            }
            for (const score_link& link : each.links) own.links.push_back(link.place);
            own.controls.resize(to_index(own.rows + 2 + (own.rows == 1 ? 1 : 0)), std::ssize(rows.front()));
            for (Eigen::Index j = 0; j < own.controls.cols(); ++j) {
                std::vector<double> column(std::max<std::size_t>(own.rows, 2));
                for (std::size_t k = 0; k < column.size(); ++k) column[k] = rows[std::min(k, own.rows - 1)][to_size(j)];
                own.controls.col(j) = Eigen::VectorXd::Map(padded(column).data(), own.controls.rows());
            }
        }
    }

    /// Turns finite scores into values where they stand.
    BUFFERED_CONTOURS_KERNEL void operator()(std::span<double> point) const {
        std::array<double, most_variables> scores{};
        // Of each variable among its own values, which for a marginal is also the position among the rows that it
        // gives.
        std::array<basis, most_variables> bases;
        for (std::size_t k = 0; k < variables_.size(); ++k) {
            const variable& own = variables_[k];
            const basis& row = own.rows > 1 ? bases[own.given] : first_row_;
            const auto blended = [&](std::size_t column) {
                return row.held.dot(own.controls.block<4, 1>(row.piece, to_index(column)));
            };
            double score = blended(own.values + 2) * point[k];
            for (std::size_t j = 0; j < own.links.size(); ++j)
                score += blended(own.values + 3 + j) * scores[own.links[j]];
            scores[k] = score;
            const basis& across = bases[k] =
                basis_at((1 + score / last_spline_score) * static_cast<double>(own.values - 1) / 2, own.values);
            point[k] = row.held.dot(own.controls.block<4, 4>(row.piece, across.piece) * across.straight);
            if (point[k] < own.zero_below) std::tie(point[k], bases[k]) = std::pair{0.0, first_row_};
        }
    }

private:
    struct variable {
        std::size_t given = 0;
        std::size_t rows = 0;
        std::size_t values = 0;
        double zero_below = 0;
        std::vector<std::size_t> links{};
        /// A row for each of the table's: its values, its sd and its weights. Rows and values are padded.
        Eigen::MatrixXd controls{};
    };

    /// The weights of four padded controls from `piece` on. Beyond an end, a row holds and a value goes straight on.
    struct basis {
        Eigen::Index piece;
        Eigen::Vector4d held;
        Eigen::Vector4d straight;
    };

    /// With one more at each end, on the line through the last two.
    static std::vector<double> padded(std::vector<double> controls) {
        controls.insert(controls.begin(), 2 * controls[0] - controls[1]);
        controls.push_back(2 * controls.back() - controls[controls.size() - 2]);
        return controls;
    }

    static basis basis_at(double position, std::size_t count) {
        const double inside = position > 0 ? std::min(position, static_cast<double>(count - 1)) : 0;
        const Eigen::Index piece = std::min(static_cast<Eigen::Index>(inside), to_index(count) - 2);
        const double f = inside - static_cast<double>(piece);
        using four = Eigen::Vector4d;
        const four held =
            (four{1, 4, 1, 0} + f * (four{-3, 0, 3, 0} + f * (four{3, -6, 3, 0} + f * four{-1, 3, -3, 1}))) * (1.0 / 6);
        return {piece, held, held + (position - inside) * four{0, -1, 1, 0}};
    }

    std::vector<variable> variables_;
    basis first_row_ = basis_at(0, 2);
};

}  // namespace buffered_contours::detail
