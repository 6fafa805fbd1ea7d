#pragma once

#include <buffered_contours/estimators/detail/importance/line_component.hpp>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The components from which one direction's tail is sampled. Each answers for a fraction of every point,
///     r_j(z) = p_j phi(z - m_j) / sum over k of p_k phi(z - m_k),
/// with the centres m and the proportions p, and estimates its own share of the tail. Points are not given to
/// components at random: each round has a fixed number of blocks from each.
template <int S>
class line_mixture {
    using lanes = deferred<detail::lanes, S>;

public:
    struct member {
        line_component<S> lines;
        double proportion = 1;
        /// In each round.
        std::size_t blocks = 0;
        std::size_t defensive_blocks = 0;
    };

    void add(std::size_t part, const vector<S>& centre) {
        members_.push_back({{part, centre}});
        for (member& each : members_) each.proportion = 1 / static_cast<double>(members_.size());
        allot();
    }

    [[nodiscard]] const std::vector<member>& members() const { return members_; }
    [[nodiscard]] std::size_t blocks_in_round() const { return blocks_in_round_; }

    /// r_j of a member in whose normal space the points are.
    [[nodiscard]] BUFFERED_CONTOURS_KERNEL lanes responsibility(const member& own, const drawn_block& drawn) const {
        // Its exponential is still finite.
        constexpr double largest_exponent = 600;
        lanes sum = lanes::Ones();
        if (members_.size() == 1) return sum;
        const lanes closeness = own.lines.closeness(drawn);
        for (const member& other : members_) {
            if (&other != &own && other.lines.part() == drawn.part)
                sum += other.proportion / own.proportion *
                       exponential((other.lines.closeness(drawn) - closeness).min(largest_exponent));
        }
        return sum.inverse();
    }

    /// One step of expectation-maximisation towards the points, each counted by its importance a_i (scaled to sum to
    /// one): the new p_j is the sum of a_i r_j(z_i). Members with a proportion below `least_proportion` are dropped.
    void fit(const std::vector<drawn_block>& points, const std::vector<lanes>& importance, double least_proportion) {
        double total = 0;
        for (const lanes& each : importance) total += each.sum();
        std::vector<member> moved;
        std::vector<lanes> weights(points.size());
        for (const member& each : members_) {
            double proportion = 0;
            for (std::size_t k = 0; k < points.size(); ++k) {
                weights[k].setZero();
                if (points[k].part == each.lines.part())
                    weights[k] = importance[k] * responsibility(each, points[k]) * (1 / total);
                proportion += weights[k].sum();
            }
            if (!(proportion >= least_proportion)) continue;
            moved.push_back({each.lines, proportion});
            moved.back().lines.move_towards(points, weights, proportion);
        }
        if (!moved.empty()) members_ = std::move(moved);
        merge_close_members();
        allot();
    }

private:
    // Every member gets a block, however small it is, which keeps its weights down.
    void allot() {
        // Fewer blocks give small members more than their share.
        constexpr std::size_t least_blocks = 8;
        constexpr std::size_t blocks_per_member = 4;
        constexpr std::size_t defensive_divisor = 8;
        const auto blocks = static_cast<double>(std::max(least_blocks, blocks_per_member * members_.size()));
        blocks_in_round_ = 0;
        for (member& each : members_) {
            const std::size_t own = std::max<std::size_t>(1, to_size(std::lround(blocks * each.proportion)));
            each.defensive_blocks = (own + defensive_divisor - 1) / defensive_divisor;
            // A single block is a defensive one, since few points fitted its member.
            each.blocks = own > 1 ? own : 0;
            blocks_in_round_ += each.blocks + each.defensive_blocks;
        }
    }

    // Each member adds to the cost of every weight.
    void merge_close_members() {
        // In normal scores. Two equal normal densities of unit spread that are nearer than this have a single mode.
        constexpr double merging_distance = 2;
        std::ranges::sort(members_, std::ranges::greater{}, &member::proportion);
        for (auto smaller = members_.begin(); smaller != members_.end(); ++smaller) {
            const auto large = std::find_if(members_.begin(), smaller, [&](const member& each) {
                return each.proportion > 0 && each.lines.part() == smaller->lines.part() &&
                       (each.lines.centre() - smaller->lines.centre()).norm() < merging_distance;
            });
            if (large != smaller) large->proportion += std::exchange(smaller->proportion, 0);
        }
        std::erase_if(members_, [](const member& each) { return each.proportion == 0; });
    }

    std::vector<member> members_;
    std::size_t blocks_in_round_ = 0;
};

}  // namespace buffered_contours::detail
