#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/detail/lane_array.hpp>
#include <buffered_contours/estimators/detail/importance/line_sampler.hpp>
#include <buffered_contours/estimators/detail/sampled/point_tree.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Finds where in normal space a tail may have its probability: the points of a sphere at which a function is high.
template <int S>
class maxima_search {
public:
    /// Of the point in each lane. Minus infinity where the model is invalid.
    using function = std::function<lanes(std::span<const lanes> scores)>;

    maxima_search(function objective, Eigen::Index dimension, double radius)
        : objective_{std::move(objective)}, dimension_{dimension}, radius_{radius} {}

    /// The local maxima found from the centre and from each axis. An axis that is high but leads to another maximum is
    /// listed too: one long-tailed variable can carry a ridge of probability that has no maximum of its own.
    [[nodiscard]] std::vector<vector<S>> candidates() const {
        // A start must rise by this fraction of the first maximum's rise. A lower one costs more searches.
        constexpr double notable_fraction = 0.3;
        // Each start leaves its axis uphill by an angle with this tangent, since the axis may hold a saddle. A larger
        // one may pass the maximum that is nearest to the axis.
        constexpr double tilt = 0.3;
        const probe centre = probe_at(vector<S>::Zero(dimension_));
        const probe first =
            local_maximum(probe_at(radius_ * (centre.ascent.any() ? centre.ascent : vector<S>::Unit(dimension_, 0))));
        std::vector<vector<S>> found{first.scores};
        const double notable = centre.value + notable_fraction * (first.value - centre.value);
        std::vector<vector<S>> ridges;
        for (Eigen::Index k = 0; k < 2 * dimension_; ++k) {
            probe start = probe_at((k < dimension_ ? radius_ : -radius_) * vector<S>::Unit(dimension_, k % dimension_));
            start.ascent[k % dimension_] = 0;
            start = probe_at(radius_ * (start.scores + tilt * radius_ * start.ascent.normalized()).normalized());
            if (!(start.value > notable)) continue;
            add_if_new(local_maximum(start).scores, found);
            ridges.push_back(start.scores);
        }
        for (const vector<S>& ridge : ridges) add_if_new(ridge, found);
        return found;
    }

private:
    struct probe {
        vector<S> scores;
        double value = 0;
        /// The unit direction of steepest ascent, or zero.
        vector<S> ascent;
    };

    static void add_if_new(const vector<S>& point, std::vector<vector<S>>& found) {
        // In normal scores. A proposal component starts with unit spread, so it covers nearer points.
        constexpr double least_separation = 1.5;
        if (std::ranges::all_of(found, [&](const vector<S>& each) { return (each - point).norm() > least_separation; }))
            found.push_back(point);
    }

    // The point is in the first lane, and a step along one axis in each of the others.
    [[nodiscard]] probe probe_at(const vector<S>& scores) const {
        // Of a forward difference, in normal scores. Only a rough direction is needed.
        constexpr double step = 1e-2;
        probe found{scores, 0, scores};
        std::vector<lanes> points(to_size(dimension_));
        for (Eigen::Index first = 0; first < dimension_; first += lane_count - 1) {
            const Eigen::Index count = std::min<Eigen::Index>(lane_count - 1, dimension_ - first);
            for (Eigen::Index k = 0; k < dimension_; ++k) points[to_size(k)].setConstant(scores[k]);
            for (Eigen::Index k = 0; k < count; ++k) points[to_size(first + k)][k + 1] += step;
            const lanes values = objective_(points);
            found.value = values[0];
            for (Eigen::Index k = 0; k < count; ++k) found.ascent[first + k] = values[k + 1] - values[0];
        }
        found.ascent = found.ascent.allFinite() ? found.ascent.normalized() : vector<S>::Zero(dimension_);
        return found;
    }

    // At a maximum on the sphere, z is parallel to the gradient g. So the step is
    //     z <- radius unit(z + t (radius unit(g) - z)),
    // with the step length t halved until the function rises.
    [[nodiscard]] probe local_maximum(probe here) const {
        // The sampler adapts afterwards, so a rough maximum will do.
        constexpr int most_rounds = 12;
        constexpr double shortest_move = 0.05;
        constexpr double shortest_step_length = 0.01;
        double step_length = 1;
        for (int round = 0; round < most_rounds;) {
            const vector<S> next =
                radius_ * (here.scores + step_length * (radius_ * here.ascent - here.scores)).normalized();
            if ((next - here.scores).norm() < shortest_move || step_length < shortest_step_length) break;
            if (probe there = probe_at(next); there.value > here.value) {
                here = std::move(there);
                ++round;
            } else {
                step_length /= 2;
            }
        }
        return here;
    }

    function objective_;
    Eigen::Index dimension_;
    double radius_;
};

/// Fits a proposal to one direction's tail, by adaptive importance sampling of the cross-entropy kind (Kroese and
/// others, The cross-entropy method).
template <int N>
class proposal_fit {
    using lanes = deferred<detail::lanes, N>;

    using sampler = line_sampler<N>;
    using proposal = typename sampler::proposal;
    using tail_target = typename sampler::tail_target;
    using mapped_block = typename sampler::mapped_block;

public:
    explicit proposal_fit(sampler& lines) : lines_{&lines} {}

    [[nodiscard]] proposal first_guess(const tail_target& wanted) const {
        // Keeps the radius positive for a component that is rarer than Pe. It moves the start of a search alone.
        constexpr double largest_start_probability = 0.25;
        proposal mixture;
        mapped_block block;
        for (std::size_t part = 0; part < lines_->parts().size(); ++part) {
            const auto projection = [&](std::span<const lanes> scores) {
                block.drawn.part = part;
                block.drawn.scores.assign(scores.begin(), scores.end());
                lines_->project(wanted.direction, block);
                return block.levels;
            };
            const double radius = standard_normal::upper_quantile(
                std::min(largest_start_probability, wanted.probability / lines_->parts()[part].weight));
            for (const vector<N>& centre :
                 maxima_search<N>{projection, score_count(lines_->parts()), radius}.candidates())
                mixture.add(part, centre);
        }
        return mixture;
    }

    [[nodiscard]] proposal fitted(const tail_target& wanted, proposal mixture) const {
        // More steps and points give a better density, but add nothing to the estimate itself.
        constexpr std::array<std::size_t, 3> points_per_score{80, 130, 80};
        // The fit uses at least the highest 1 / elite_divisor of the points.
        constexpr std::size_t elite_divisor = 16;
        // Smaller components are dropped. The first step keeps more, since they have not yet moved to their places.
        constexpr double first_least_proportion = 1e-6;
        constexpr double later_least_proportion = 2e-4;
        for (std::size_t count = 0; count < points_per_score.size(); ++count) {
            const std::size_t rounds =
                sampler::rounds_for(to_size(score_count(lines_->parts())) * points_per_score[count], mixture);
            std::vector<drawn_block> drawn;
            std::vector<ranked_point> ranked;
            ranked.reserve(rounds * mixture.blocks_in_round() * lane_count);
            lines_->sample(mixture, wanted, {count + 1, 0, rounds}, [&](const mapped_block& block) {
                for (std::uint32_t lane = 0; lane < lane_count; ++lane) {
                    if (block.levels[lane] > -infinity)
                        ranked.push_back(
                            {block.levels[lane], block.weights[lane], static_cast<std::uint32_t>(drawn.size()), lane});
                }
                drawn.push_back(block.drawn);
            });
            if (ranked.empty())
                throw convergence_error{text("importance: found no valid point in direction ", wanted.direction)};
            double level =
                wanted.level ? *wanted.level : level_at_weight(ranked, static_cast<double>(drawn.size() * lane_count));
            // With too few points in the tail there is nothing to fit, so it is approached by stages.
            const auto stage = ranked.begin() + to_index(ranked.size() / elite_divisor);
            const bool is_staged = std::ranges::count_if(ranked, [&](const ranked_point& each) {
                                       return each.level >= level;
                                   }) < stage - ranked.begin();
            if (is_staged) {
                std::ranges::nth_element(ranked, stage, std::ranges::greater{}, &ranked_point::level);
                level = stage->level;
            }
            fit_above(level, drawn, ranked, count == 0 ? first_least_proportion : later_least_proportion, mixture);
            // The first level is too rough to aim at.
            if (count == 0 || is_staged) mixture.edge.reset();
        }
        return mixture;
    }

private:
    // The density serves the tail's mean as well as its probability. So, with e_i = Y_i - level, point i has the
    // importance
    //     w_i / sum w + excess_emphasis w_i e_i / sum w e.
    static void fit_above(double level, const std::vector<drawn_block>& drawn, const std::vector<ranked_point>& ranked,
                          double least_proportion, proposal& mixture) {
        // Raising it favours the superquantile over the quantile.
        constexpr double excess_emphasis = 0.5;
        // One stray weight must not rule the fit. A lower cap is steadier, but biases the fit more.
        constexpr double largest_importance = 0.03;
        vector<2> totals = vector<2>::Zero();
        for (const ranked_point& each : ranked) {
            if (each.level >= level) totals += each.weight * vector<2>{1, each.level - level};
        }
        if (!(totals[0] > 0)) return;
        const vector<2> factors{1 / totals[0], totals[1] > 0 ? excess_emphasis / totals[1] : 0};
        std::vector<lanes> importance(drawn.size(), lanes::Zero());
        for (const ranked_point& each : ranked) {
            if (each.level >= level)
                importance[each.column][each.replicate] =
                    std::min(largest_importance, each.weight * (factors[0] + factors[1] * (each.level - level)));
        }
        mixture.fit(drawn, importance, least_proportion);
        if (!(totals[1] > 0 && std::isfinite(totals[1]))) return;
        // By moments: with the mean m and the variance v of the excess, shape = (1 - m^2 / v) / 2.
        const double mean = totals[1] / totals[0];
        double variance = 0;
        for (const ranked_point& each : ranked) {
            if (each.level >= level) variance += each.weight / totals[0] * std::pow((each.level - level) / mean - 1, 2);
        }
        double shape = std::max(-1.0, (1 - 1 / variance) / 2);
        shape = std::copysign(std::max(std::abs(shape), 1e-3), shape);
        mixture.edge = {level, mean * (1 - shape), shape};
    }

    sampler* lines_;
};

}  // namespace buffered_contours::detail
