#pragma once

#include <buffered_contours/core/standard_normal.hpp>
#include <buffered_contours/detail/lane_array.hpp>
#include <buffered_contours/estimators/detail/importance/line_mixture.hpp>
#include <buffered_contours/estimators/detail/invalid_region.hpp>
#include <buffered_contours/estimators/detail/lane_map.hpp>
#include <buffered_contours/sampling/shifted_sobol.hpp>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Quasi-random points that all directions share: a uniform number, and then standard normal ones. Each lane is a
/// replicate, which is Sobol's sequence with a shift of its own. They are made on demand, from any thread.
class standard_blocks {
public:
    /// Blocks are made so many at a time.
    static constexpr std::size_t page_length = 64;

    standard_blocks(Eigen::Index scores, std::uint64_t seed) : scores_{to_size(scores)}, seed_{seed} {}

    /// The blocks from number page_length * `number` of one of several independent sets, each with its scores in a row.
    [[nodiscard]] std::shared_ptr<const std::vector<lanes>> page(std::size_t set, std::size_t number) {
        // About 40 MB. Later pages serve few directions, and are made again for each.
        constexpr std::size_t most_kept_lanes = 200'000;
        {
            const std::scoped_lock lock{guard_};
            if (const auto known = pages_.find({set, number}); known != pages_.end()) return known->second;
        }
        auto made = std::make_shared<std::vector<lanes>>(page_length * scores_);
        for (std::size_t lane = 0; lane < lane_count; ++lane) {
            shifted_sobol sequence{scores_, {seed_, set * lane_count + lane}, number * page_length};
            for (std::size_t k = 0; k < page_length; ++k) {
                const std::span<const double> cube = sequence.next();
                for (std::size_t j = 0; j < scores_; ++j)
                    (*made)[k * scores_ + j][to_index(lane)] = j == 0 ? cube[0] : standard_normal::quantile(cube[j]);
            }
        }
        const std::scoped_lock lock{guard_};
        if (number * made->size() < most_kept_lanes) pages_.emplace(std::pair{set, number}, made);
        return made;
    }

private:
    std::size_t scores_;
    std::uint64_t seed_;
    std::mutex guard_;
    std::map<std::pair<std::size_t, std::size_t>, std::shared_ptr<const std::vector<lanes>>> pages_;
};

/// Draws weighted points from a proposal, and maps them to the model's variables. Each point lies on a line, and two
/// trial points tell where that enters the tail. They only shape the proposal, so an error in them costs precision and
/// adds no bias. Several threads may use it at once.
template <int N>
class line_sampler {
    using lanes = deferred<detail::lanes, N>;

public:
    /// Roughly, the tail's level and the generalised Pareto law of the excess over it.
    struct tail_edge {
        double level = 0;
        double scale = 1;
        double shape = 0;

        /// By how much ln P at these levels is above that at the edge: -ln(1 + shape (y - level) / scale) / shape.
        [[nodiscard]] lanes shortfall(const lanes& levels) const {
            // They keep it finite beyond the law's bound, and where the model is invalid.
            constexpr double least_base = 0.02;
            constexpr double largest_base = 1e6;
            return logarithm((1 + shape / scale * (levels - level)).max(least_base).min(largest_base)) * (-1 / shape);
        }
    };

    struct proposal : line_mixture<N> {
        /// Until it is known, no trial points are taken.
        std::optional<tail_edge> edge{};
    };

    struct tail_target {
        vector<N> direction;
        double probability = 0;
        /// The tail's level, if that is what is known.
        std::optional<double> level{};
    };

    /// Of the proposal's rounds, from one set of standard points. The estimate has set 0.
    struct round_range {
        std::size_t set;
        std::size_t from;
        std::size_t to;
    };

    struct mapped_block {
        drawn_block drawn;
        std::vector<lanes> points;
        /// Minus infinity where the model is invalid or overflows, which model_checks has found to be far out.
        lanes levels;
        /// In units of Pe, so the tail is where their mean comes to one.
        lanes weights;
    };

    line_sampler(std::vector<lane_map> parts, Eigen::Index dimension, std::uint64_t seed, workers run)
        : parts_{std::move(parts)}, dimension_{dimension}, run_{std::move(run)}, standard_{score_count(parts_), seed} {}

    [[nodiscard]] const std::vector<lane_map>& parts() const { return parts_; }

    static std::size_t rounds_for(std::size_t points, const proposal& mixture) {
        return (points - 1) / (lane_count * mixture.blocks_in_round()) + 1;
    }

    lane_set project(const vector<N>& direction, mapped_block& block) const {
        block.points.resize(to_size(dimension_));
        const lane_set invalid = parts_[block.drawn.part](block.drawn.scores, block.points);
        block.levels.setZero();
        for (Eigen::Index k = 0; k < dimension_; ++k) block.levels += direction[k] * block.points[to_size(k)];
        for (std::size_t lane = 0; invalid.any() && lane < lane_count; ++lane) {
            if (invalid[lane]) block.levels[to_index(lane)] = -infinity;
        }
        return invalid;
    }

    void sample(const proposal& mixture, const tail_target& wanted, const round_range& rounds,
                const std::function<void(const mapped_block&)>& visit) {
        const std::size_t n = to_size(score_count(parts_));
        const auto points = static_cast<double>((rounds.to - rounds.from) * mixture.blocks_in_round() * lane_count);
        mapped_block block;
        std::vector<lanes> feet;
        std::vector<lanes> scratch;
        vector<2> invalid_sums = vector<2>::Zero();
        for (const auto& each : mixture.members()) {
            const auto blocks = static_cast<double>(each.blocks + each.defensive_blocks);
            const double factor = parts_[each.lines.part()].weight / wanted.probability *
                                  static_cast<double>(mixture.blocks_in_round()) / blocks;
            const auto add = [&](std::span<const lanes> standard, bool is_defensive) {
                block.weights =
                    factor * each.lines.draw_feet(standard, is_defensive,
                                                  static_cast<double>(each.defensive_blocks) / blocks, feet, scratch);
                lanes entry;
                if (mixture.edge) entry = entries(each.lines, feet, *mixture.edge, wanted.direction, block);
                lanes t;
                block.weights *= each.lines.draw_along(standard[0], mixture.edge ? &entry : nullptr, t);
                each.lines.place(feet, t, block.drawn);
                block.weights *= mixture.responsibility(each, block.drawn);
                count_invalid(project(wanted.direction, block), block, points, wanted.probability, invalid_sums);
                visit(block);
            };
            for (const bool is_defensive : {false, true}) {
                const std::size_t count = is_defensive ? each.defensive_blocks : each.blocks;
                std::shared_ptr<const std::vector<lanes>> page;
                for (std::size_t k = rounds.from * count; k < rounds.to * count; ++k) {
                    if (!page || k % standard_blocks::page_length == 0) {
                        run_.poll();
                        page = standard_.page(rounds.set, k / standard_blocks::page_length);
                    }
                    add(std::span{*page}.subspan(k % standard_blocks::page_length * n, n), is_defensive);
                }
            }
        }
    }

    /// As a multiple of Pe, in which no point counts for more than `heaviest`.
    [[nodiscard]] double weight_above(const proposal& mixture, const tail_target& wanted, double level,
                                      std::size_t points, double heaviest) {
        const std::size_t rounds = rounds_for(points, mixture);
        const auto count = static_cast<double>(rounds * mixture.blocks_in_round() * lane_count);
        double sum = 0;
        sample(mixture, wanted, {0, 0, rounds}, [&](const mapped_block& block) {
            sum += (step(block.levels - level) * (block.weights / count).min(heaviest)).sum();
        });
        return sum;
    }

private:
    /// One step of Newton's method, with the slope that an exponential tail would have, and one of the secant method.
    [[nodiscard]] lanes entries(const line_component<N>& lines, const std::vector<lanes>& feet, const tail_edge& edge,
                                const vector<N>& direction, mapped_block& block) const {
        // Against a line that is far from straight: the longest step in normal scores, and how many times steeper or
        // flatter than expected it may be taken for. Wider limits follow such a line in fewer steps, and overshoot more
        // often.
        constexpr double longest_step = 1.5;
        constexpr double slope_range = 8;
        constexpr double shortest_step = 1e-3;
        const double rate = std::max(lines.distance(), 1.0);
        const auto steps_to_edge = [&](const lanes& t) -> lanes {
            lines.place(feet, t, block.drawn);
            project(direction, block);
            return (edge.shortfall(block.levels) * (1 / rate)).max(-slope_range).min(slope_range);
        };
        const lanes first = lanes::Constant(lines.distance() - 1 / rate);
        const lanes short_by = steps_to_edge(first);
        const lanes move = short_by.abs().min(longest_step).max(shortest_step) * (2 * step(short_by) - 1);
        const lanes left = steps_to_edge(first + move);
        const lanes slope = ((short_by - left) / move).max(1 / slope_range).min(slope_range);
        const lanes last = (left / slope).max(-longest_step).min(longest_step);
        // Starting late would leave part of the tail to a few heavy points, so the likely error is taken off.
        return first + move + last - last.abs() * (move + last).abs().min(1);
    }

    void count_invalid(const lane_set& invalid, const mapped_block& block, double points, double probability,
                       vector<2>& sums) const {
        for (Eigen::Index lane = 0; invalid.any() && lane < lane_count; ++lane) {
            if (!invalid[to_size(lane)]) continue;
            const double fraction = block.weights[lane] / points;
            sums += vector<2>{fraction, fraction * fraction};
            if (!is_too_often_invalid(sums[0], sums[1])) continue;
            std::vector<double> scores(block.drawn.scores.size());
            for (std::size_t k = 0; k < scores.size(); ++k) scores[k] = block.drawn.scores[k][lane];
            refuse_invalid_region([&] { parts_[block.drawn.part].refuse(scores, dimension_); }, sums[0] * probability,
                                  probability);
        }
    }

    std::vector<lane_map> parts_;
    Eigen::Index dimension_;
    workers run_;
    standard_blocks standard_;
};

}  // namespace buffered_contours::detail
