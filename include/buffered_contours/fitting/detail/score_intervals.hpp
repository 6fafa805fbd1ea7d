#pragma once

#include <buffered_contours/core/standard_normal.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/fitting/detail/state_values.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace buffered_contours::detail {

/// Where x lies among rising points: between `below` and the next, or at an end.
struct between_points {
    std::size_t below = 0;
    std::size_t above = 0;
    double fraction = 0;

    between_points(std::span<const double> points, double x)
        : above{std::min(to_size(std::ranges::upper_bound(points, x) - points.begin()), points.size() - 1)} {
        below = above > 0 && x < points[above] ? above - 1 : above;
        if (below != above) fraction = (x - points[below]) / (points[above] - points[below]);
    }

    [[nodiscard]] double of(std::span<const double> values) const {
        return values[below] + fraction * (values[above] - values[below]);
    }
};

/// The states in order of one variable, cut into intervals of its normal score. These are narrow in the tails, where a
/// contour is, and the same in any unit.
class score_intervals {
public:
    /// O(n).
    explicit score_intervals(std::span<const double> values) : sorted_{sorted_states(values)} {
        // Narrower intervals follow the record more closely, and with more noise. The regret on unseen years was not
        // sensitive to either number.
        constexpr double width = 0.5;
        constexpr int edges_per_side = 9;
        const std::size_t fewest_lowest = std::min<std::size_t>(200, values.size() / 4);
        const std::size_t fewest_highest = std::min<std::size_t>(30, values.size() / 8);

        for (int k = -edges_per_side; k < edges_per_side; ++k) {
            const std::size_t start = rank_at((k + 0.5) * width);
            if (start >= fewest_lowest && start + fewest_highest <= values.size() &&
                sorted_[start].value > sorted_[starts_.back()].value)
                starts_.push_back(start);
        }
        starts_.push_back(values.size());
        for (std::size_t k = 0; k < size(); ++k) middles_.push_back(sorted_[(starts_[k] + starts_[k + 1]) / 2].value);
    }

    [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
    /// The rank at which interval k starts, or the last one ends.
    [[nodiscard]] std::size_t start(std::size_t k) const { return starts_[k]; }
    [[nodiscard]] std::size_t count(std::size_t k) const { return starts_[k + 1] - starts_[k]; }
    [[nodiscard]] std::size_t rank_at(double score) const {
        return static_cast<std::size_t>(std::lround(standard_normal::cdf(score) * static_cast<double>(sorted_.size())));
    }
    [[nodiscard]] const std::vector<state_value>& sorted() const { return sorted_; }
    /// The variable's median in each interval.
    [[nodiscard]] const std::vector<double>& middles() const { return middles_; }

    /// Draws the estimate of each interval toward that of its neighbour on the side of the middle, the more so the
    /// fewer its states.
    template <class Estimate>
        requires requires(Estimate each) { each = 0.5 * each + 0.5 * each; }
    void steady(std::vector<Estimate>& estimates) const {
        // The neighbour counts as so many states: a few storms' worth.
        constexpr double borrowed_states = 60;
        const auto draw = [&](std::size_t k, std::size_t neighbour) {
            const double own = static_cast<double>(count(k)) / (static_cast<double>(count(k)) + borrowed_states);
            estimates[k] = own * estimates[k] + (1 - own) * estimates[neighbour];
        };
        const auto middle = to_size(std::ranges::upper_bound(starts_, sorted_.size() / 2) - starts_.begin()) - 1;
        for (std::size_t k = middle + 1; k < size(); ++k) draw(k, k - 1);
        for (std::size_t k = middle; k-- > 0;) draw(k, k + 1);
    }

private:
    std::vector<state_value> sorted_;
    std::vector<std::size_t> starts_{0};
    std::vector<double> middles_;
};

}  // namespace buffered_contours::detail
