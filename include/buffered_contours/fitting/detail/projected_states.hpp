#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/detail/lanes.hpp>
#include <buffered_contours/fitting/detail/state_values.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>
#include <vector>

namespace buffered_contours::detail {

/// The states by their cell in a grid over the variables' ranges, by a counting sort. `states` has a row for each.
inline std::vector<std::uint32_t> order_by_cell(const Eigen::MatrixXd& states) {
    // That leaves some twenty of ten hourly years' states in a cell. More cells take longer to scan, and fewer hold
    // more states to test.
    constexpr double most_cells = 4097;
    const auto divisions = static_cast<std::uint32_t>(std::pow(most_cells, 1 / static_cast<double>(states.cols())));
    std::vector<std::uint32_t> cells(to_size(states.rows()));
    for (const auto values : states.colwise()) {
        const double lowest = values.minCoeff();
        const double per_unit = (divisions - 0.5) / (values.maxCoeff() - lowest);
        if (!std::isnormal(per_unit)) continue;
        for (std::size_t k = 0; k < cells.size(); ++k)
            cells[k] = cells[k] * divisions + static_cast<std::uint32_t>((values[to_index(k)] - lowest) * per_unit);
    }
    std::vector<std::uint32_t> starts(static_cast<std::size_t>(most_cells));
    for (const std::uint32_t each : cells) ++starts[each];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::uint32_t{0});
    std::vector<std::uint32_t> order(cells.size());
    for (std::uint32_t k = 0; k < cells.size(); ++k) order[starts[cells[k]]++] = k;
    return order;
}

/// A record's states, laid out to find the few that lie far out along each of many directions. States that are alike
/// share a block, so the box around a block nearly always shows that none of them is wanted.
template <int N>
class projected_states {
public:
    /// With a row for each state.
    explicit projected_states(const Eigen::MatrixXd& states)
        : order_{order_by_cell(states)},
          states_{order_.size()},
          n_{to_size(states.cols())},
          blocks_{(states_ - 1) / lane_count + 1},
          values_(blocks_ * n_),
          boxes_(((blocks_ - 1) / lane_count + 1) * 2 * n_, lanes::Zero()) {
        for (std::size_t block = 0; block < blocks_; ++block) {
            for (std::size_t k = 0; k < n_; ++k) {
                lanes& own = values_[block * n_ + k];
                for (std::size_t lane = 0; lane < lane_count; ++lane)
                    own[to_index(lane)] = states(order_[std::min(block * lane_count + lane, states_ - 1)], to_index(k));
                lanes* const box = &boxes_[(block / lane_count * n_ + k) * 2];
                box[0][to_index(block % lane_count)] = -largest_lane(-own);
                box[1][to_index(block % lane_count)] = largest_lane(own);
            }
        }
    }

    /// The states with u'v above the level, in no order.
    [[nodiscard]] BUFFERED_CONTOURS_KERNEL std::vector<state_value> above(const vector<N>& direction,
                                                                          double level) const {
        std::vector<state_value> found;
        for (std::size_t first = 0; first < blocks_; first += lane_count) {
            lanes bound = lanes::Zero();
            for (std::size_t k = 0; k < n_; ++k) {
                const double u = direction[to_index(k)];
                bound += u * boxes_[(first / lane_count * n_ + k) * 2 + (u < 0 ? 0 : 1)];
            }
            for (std::uint32_t left = positive_lanes(bound - level); left != 0; left &= left - 1) {
                const std::size_t block = first + to_size(std::countr_zero(left));
                if (block >= blocks_) break;
                const lanes own = along(direction, block);
                for (std::uint32_t hits = positive_lanes(own - level); hits != 0; hits &= hits - 1) {
                    const std::size_t place = block * lane_count + to_size(std::countr_zero(hits));
                    if (place < states_) found.push_back({own[std::countr_zero(hits)], order_[place]});
                }
            }
        }
        return found;
    }

    /// At least so many of the highest states, rising. A few of the states first tell roughly where those start.
    [[nodiscard]] std::vector<state_value> highest(const vector<N>& direction, std::size_t count) const {
        // A longer stride or fewer spares make the guess quicker, and wrong more often. If the guess leaves too few,
        // all are taken.
        constexpr std::size_t stride = 2;
        constexpr std::size_t spare = 8;
        std::vector<double> probes;
        probes.reserve(blocks_ / stride + 1);
        for (std::size_t block = 0; block < blocks_; block += stride) {
            double& probe = probes.emplace_back();
            for (std::size_t k = 0; k < n_; ++k)
                probe += direction[to_index(k)] * values_[block * n_ + k][to_index(block / stride % lane_count)];
        }
        const auto guess =
            probes.begin() + to_index(std::min(3 * count / (2 * stride * lane_count) + spare, probes.size() - 1));
        std::ranges::partial_sort(probes, guess + 1, std::greater{});
        std::vector<state_value> found = above(direction, std::nextafter(*guess, -infinity));
        if (found.size() < count) found = above(direction, -infinity);
        sort_states(found);
        return found;
    }

private:
    [[nodiscard]] lanes along(const vector<N>& direction, std::size_t block) const {
        lanes sum = lanes::Zero();
        for (std::size_t k = 0; k < n_; ++k) sum += direction[to_index(k)] * values_[block * n_ + k];
        return sum;
    }

    std::vector<std::uint32_t> order_;
    std::size_t states_;
    std::size_t n_;
    std::size_t blocks_;
    /// By block, and then by variable.
    std::vector<lanes> values_;
    /// With a block in each lane: each variable's least value, and its largest.
    std::vector<lanes> boxes_;
};

}  // namespace buffered_contours::detail
