#pragma once

#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/estimators/detail/sampled/point_tree.hpp>
#include <buffered_contours/response/detail/state_cells.hpp>

#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

namespace buffered_contours::detail {

/// What a mean over the sea states counts: 1 - F(x | V), or -ln F(x | V).
enum class exceedances : std::uint8_t { states, crossings };

/// The upper tail of the response, on the nodes that some cells have now. It refers to them.
class long_term_tail {
public:
    long_term_tail(const std::vector<state_cell>& cells, double probability) : cells_{&cells} {
        std::vector<ranked_point> medians;
        for (const state_cell& cell : cells) {
            for (const state_cell::node& each : cell.nodes)
                medians.push_back({each.median, each.weight * cell.share(), 0, 0});
        }
        // Half of the states exceed their median, so the level is above the medians' own quantile at 2 Pe.
        constexpr double floor_in_tails = 4;
        // Of Pe, for all the nodes that are left out together.
        constexpr double negligible = 1e-5;
        floor_ = level_at_weight(medians, floor_in_tails * probability);
        const double least =
            floor_in_tails * probability < 1 ? negligible * probability / static_cast<double>(medians.size()) : 0;
        first_step_ =
            level_at_weight(medians, probability) - floor_ + std::abs(floor_) / 16 + std::numeric_limits<double>::min();
        for (std::uint32_t number = 0; number < cells.size(); ++number) {
            const state_cell& cell = cells[number];
            for (std::uint32_t k = 0; k < cell.nodes.size(); ++k) {
                const double weight = cell.nodes[k].weight * cell.share();
                if (weight * cell.laws->crossings(k, floor_) >= least)
                    nodes_.push_back({cell.laws.get(), weight, number, k});
            }
        }
    }

    [[nodiscard]] double mean(exceedances counted, double level) const {
        double sum = 0;
        for (const node& each : nodes_) sum += each.part(counted, level);
        return sum;
    }

    /// The level at which the mean is this probability, which is at most Pe.
    [[nodiscard]] double level(exceedances counted, double probability) const {
        // So many doublings pass the range of a double. The tolerance is far beyond the rule's accuracy.
        constexpr int most_doublings = 2100;
        constexpr root_tolerance tolerance{.relative = 0x1p-23};
        constexpr double largest_log = 50;
        const auto excess = [&](double x) {
            return std::clamp(std::log(mean(counted, x) / probability), -largest_log, largest_log);
        };
        const double at_floor = excess(floor_);
        const double side = at_floor > 0 ? 1 : -1;
        const auto found = root_beyond(
            [&](double x) { return -side * excess(side * x); }, {side * floor_, -side * at_floor},
            [&](int doubling) { return side * floor_ + std::ldexp(first_step_, doubling); }, most_doublings, tolerance);
        if (found) return side * *found;
        throw convergence_error{
            "response: no long-term level was found; is the short-term distribution's survival right?"};
    }

    /// Of the mean, for each cell, from the spread between its replicates. They are in units of the mean's square.
    [[nodiscard]] std::vector<double> variances(exceedances counted, double level) const {
        constexpr double count = state_cell::replicates;
        std::vector<std::array<double, state_cell::replicates>> sums(cells_->size());
        const double whole = std::max(mean(counted, level), std::numeric_limits<double>::min());
        for (const node& each : nodes_)
            sums[each.cell].at((*cells_)[each.cell].nodes[each.place].replicate) += each.part(counted, level) / whole;
        std::vector<double> found(sums.size());
        for (std::size_t k = 0; k < sums.size(); ++k) {
            const double middle = std::reduce(sums[k].begin(), sums[k].end()) / count;
            for (const double each : sums[k]) found[k] += (each - middle) * (each - middle) * count / (count - 1);
        }
        return found;
    }

    /// E[(X - level)+], as the integral of P(X > x), on panels that start at `scale` and double. Infinite if that does
    /// not converge.
    [[nodiscard]] double mean_excess(double level, double scale) const {
        constexpr int most_panels = 60;
        constexpr double negligible = 1e-5;
        double sum = 0;
        for (int panel = 0; panel < most_panels; ++panel) {
            const double width = std::ldexp(scale, panel);
            sum += boost::math::quadrature::gauss<double, 7>::integrate(
                [&](double x) { return mean(exceedances::states, x); }, level, level + width);
            level += width;
            if (width * mean(exceedances::states, level) <= negligible * sum) return sum;
        }
        return infinity;
    }

    /// So many states, evenly spaced in their share of P(X > level).
    [[nodiscard]] Eigen::MatrixXd contributing_states(double level, Eigen::Index variables, Eigen::Index count) const {
        Eigen::MatrixXd found(variables, count);
        const double unit = mean(exceedances::states, level) / static_cast<double>(count);
        double sum = 0;
        Eigen::Index filled = 0;
        for (const node& each : nodes_) {
            sum += each.part(exceedances::states, level);
            for (; filled < count && sum > unit * (static_cast<double>(filled) + 0.5); ++filled)
                found.col(filled) = Eigen::Map<const Eigen::VectorXd>{
                    &(*cells_)[each.cell].states[each.place * to_size(variables)], variables};
        }
        return found.leftCols(filled);
    }

private:
    struct node {
        const short_term_list* laws;
        double weight;
        std::uint32_t cell;
        std::uint32_t place;

        [[nodiscard]] double part(exceedances counted, double level) const {
            return weight *
                   (counted == exceedances::states ? laws->survival(place, level) : laws->crossings(place, level));
        }
    };

    const std::vector<state_cell>* cells_;
    double floor_ = 0;
    double first_step_ = 0;
    /// Those that matter above the floor.
    std::vector<node> nodes_;
};

}  // namespace buffered_contours::detail
