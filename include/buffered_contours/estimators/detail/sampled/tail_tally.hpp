#pragma once

#include <buffered_contours/estimators/tail.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

// From the top of a sample along one direction to its tail. Weights are in units of one average point.
namespace buffered_contours::detail {

/// How much of a sample the tail is to hold.
struct tail_size {
    /// N Pe, for an unweighted sample.
    double weight = 0;
    double sample_size = 0;
    std::size_t replicates = 1;
    bool weighted = false;

    // The order statistics this many standard deviations, sqrt(N Pe), to either side give the density at the quantile.
    // A wider window has less noise and more bias.
    static constexpr double window_deviations = 2;
    // These keep the window of a very small tail inside the sample, and near the quantile.
    static constexpr double top_divisor = 4;
    static constexpr double bottom_factor = 3;

    [[nodiscard]] double window_top() const {
        return std::max(weight - window_deviations * std::sqrt(weight), weight / top_divisor);
    }
    [[nodiscard]] double window_bottom() const {
        return std::min(
            {weight + window_deviations * std::sqrt(weight), bottom_factor * weight, (weight + sample_size) / 2});
    }
};

struct ranked_point {
    double level;
    double weight;
    std::uint32_t column;
    std::uint32_t replicate;
};

/// The highest level that, with those above it, weighs more than `weight`; or the lowest if there is none.
/// Reorders the points. It is a weighted quickselect with a median-of-three pivot: O(n) on average.
inline double level_at_weight(std::span<ranked_point> points, double weight) {
    // Moves those that pass to the front, with no branch to mispredict. Gives their number and their weight.
    const auto partition_front = [](std::span<ranked_point> part, const auto& passes) {
        std::size_t count = 0;
        double sum = 0;
        for (ranked_point& each : part) {
            const ranked_point moved = std::exchange(each, part[count]);
            part[count] = moved;
            count += passes(moved.level) ? 1U : 0U;
        }
        for (const ranked_point& each : part.first(count)) sum += each.weight;
        return std::pair{count, sum};
    };
    for (std::uint64_t turn = 1;; ++turn) {
        // Golden-ratio steps, so that no ordinary order of the points gives bad pivots.
        const auto pick = [&](std::uint64_t k) {
            return points[((3 * turn + k) * 0x9E3779B9U & 0xFFFFFFFFU) * points.size() >> 32U].level;
        };
        const double pivot = std::max(std::min(pick(0), pick(1)), std::min(std::max(pick(0), pick(1)), pick(2)));
        const auto [higher, above] = partition_front(points, [pivot](double level) { return level > pivot; });
        if (higher > 0 && above > weight) {
            points = points.first(higher);
            continue;
        }
        points = points.subspan(higher);
        weight -= above;
        if (higher > 0) continue;
        const auto [tied, at] = partition_front(points, [pivot](double level) { return !(level < pivot); });
        if (at > weight || tied == points.size()) return pivot;
        points = points.subspan(tied);
        weight -= at;
    }
}

/// Sums over points, with levels taken from a reference near the quantile so that no digits are lost.
template <int N>
class tail_tally {
    using pair = deferred<vector<2>, N>;

public:
    tail_tally(Eigen::Index dimension, const tail_size& sizes, double reference)
        : weighted_{sizes.weighted},
          reference_{reference},
          points_{vector<N>::Zero(dimension)},
          replicates_(sizes.replicates, pair::Zero()) {}

    void add(const ranked_point& ranked, const point_set<N>& points) {
        const double excess = ranked.level - reference_;
        // Equal points of an unweighted sample may have been merged into one entry.
        const double square = weighted_ ? ranked.weight * ranked.weight : ranked.weight;
        weight_ += ranked.weight;
        if (replicates_.size() == 1) {
            squares_[0] += square;
            squares_[1] += square * excess;
            squares_[2] += square * excess * excess;
        }
        points_ += ranked.weight * points.col(ranked.column);
        replicates_[ranked.replicate][0] += ranked.weight;
        replicates_[ranked.replicate][1] += ranked.weight * excess;
    }

    [[nodiscard]] double weight() const { return weight_; }
    [[nodiscard]] const vector<N>& weighted_points() const { return points_; }

    /// The standard errors of the total weight and of the total excess over `level`.
    /// For n independent terms x_i, the variance of the total is sum x_i^2 - (sum x_i)^2 / n. For R replicates with
    /// totals T_r, it is R / (R - 1) sum (T_r - mean T)^2.
    [[nodiscard]] pair errors(double level, double sample_size) const {
        const double shift = level - reference_;
        const auto totals = [&](const pair& sums) { return pair{sums[0], sums[1] - shift * sums[0]}; };
        pair total = pair::Zero();
        for (const pair& each : replicates_) total += totals(each);
        if (replicates_.size() == 1) {
            const pair squares{squares_[0], squares_[2] - 2 * shift * squares_[1] + shift * shift * squares_[0]};
            return (squares - total.cwiseAbs2() / sample_size).cwiseMax(0).cwiseSqrt();
        }
        const auto count = static_cast<double>(replicates_.size());
        pair squares = pair::Zero();
        for (const pair& each : replicates_) squares += (totals(each) - total / count).cwiseAbs2();
        return (squares * count / (count - 1)).cwiseSqrt();
    }

private:
    bool weighted_;
    double reference_;
    double weight_ = 0;
    std::array<double, 3> squares_{};
    vector<N> points_;
    std::vector<pair> replicates_;
};

/// `window` holds every point from the window_top of `sizes` to its window_bottom, and `above` all the higher ones. The
/// points at the quantile count in part, alike if they are tied.
///
/// These are the estimators of Dahl and Huseby, sections 3.1 and 4, with weights w_i. With m = N Pe:
///     quantile         c, the highest level for which the points at or above it weigh more than m
///     tail mean        (sum of w_i V_i over Y_i > c, plus the rest of m at the mean of the points with Y_i = c) / m
///     boundary point   the weighted mean of the points in the window.
/// The error of c is |dc / d ln P|, taken across the window, times the relative error of P. For independent points of
/// equal weight, that is the binomial sqrt(1 / m - 1 / N). The caller fills in the superquantile's value.
template <int N>
tail<N> summarise(std::span<ranked_point> window, const point_set<N>& points, tail_tally<N> above,
                  const tail_size& sizes) {
    const double bottom = level_at_weight(window, sizes.window_bottom() - above.weight());
    window = {window.begin(),
              std::ranges::partition(window, [&](const ranked_point& each) { return each.level >= bottom; }).begin()};
    const double level = level_at_weight(window, sizes.weight - above.weight());
    const double top = level_at_weight(window, sizes.window_top() - above.weight());
    tail_tally<N> tied{points.rows(), sizes, level};
    tail_tally<N> nearby = tied;
    for (const ranked_point& each : window) {
        if (each.level > level) above.add(each, points);
        if (each.level == level) tied.add(each, points);
        if (each.level <= top) nearby.add(each, points);
    }
    const deferred<vector<2>, N> errors = above.errors(level, sizes.sample_size) / sizes.weight;
    // With the largest points tied, none is above the quantile, yet its rank is as uncertain as ever.
    const double rank_error =
        sizes.weighted || sizes.replicates > 1 ? errors[0] : std::sqrt(1 / sizes.weight - 1 / sizes.sample_size);
    const double slope = (top - bottom) / std::log(sizes.window_bottom() / sizes.window_top());
    const double tied_fraction = (sizes.weight - above.weight()) / tied.weight();
    tail<N> found{
        .quantile = {level, slope * rank_error},
        .superquantile = {0, std::max(errors[1], sizes.weighted || sizes.replicates > 1 ? 0 : slope * rank_error)},
        .boundary_point = nearby.weighted_points() / nearby.weight(),
        .mean = (above.weighted_points() + tied_fraction * tied.weighted_points()) / sizes.weight,
        .probability_error = rank_error};
    // One weighted point may fill the window or much of the tail, or the whole sample may weigh less than the tail.
    // None of these shows a density or a spread, and an error near zero would be false. A lower fraction would also
    // refuse an error to tails of a few sound points.
    constexpr double heavy_fraction = 0.25;
    const bool is_one_point = (top == bottom || tied.weight() > heavy_fraction * sizes.weight) &&
                              std::ranges::count(window, level, &ranked_point::level) == 1;
    if (sizes.weighted && (is_one_point || tied_fraction > 1)) {
        found.quantile.error = found.superquantile.error = infinity;
        found.probability_error =
            std::max({rank_error, tied.weight() / sizes.weight, 1 - above.weight() / sizes.weight});
    }
    return found;
}

}  // namespace buffered_contours::detail
