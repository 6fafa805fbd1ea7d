#pragma once

#include <buffered_contours/estimators/detail/importance/line_mixture.hpp>
#include <buffered_contours/estimators/detail/importance/maxima_search.hpp>
#include <buffered_contours/estimators/detail/importance/standard_blocks.hpp>
#include <buffered_contours/estimators/detail/invalid_region.hpp>
#include <buffered_contours/estimators/detail/lane_map.hpp>
#include <buffered_contours/estimators/detail/sampled/point_tree.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

struct importance_setting {
    /// Zero means as many as `target` needs.
    std::size_t samples = 0;
    std::uint64_t seed = default_seed;
    /// The largest standard error of a tail's probability, as a fraction of Pe.
    double target = 0;
};

/// Importance sampling with a sample of its own for each direction, for where shared rays would mostly miss the tail.
/// The density is fitted to the tail first, and the estimate comes from fresh points. Nothing is left out.
///
/// With z_i drawn from the proposal density g, and Y_i the projection of its image,
///     P(Y > c) ~ (1 / n) sum of w_i over Y_i > c,   w_i = phi(z_i) / g(z_i).
/// The fit of g is adaptive importance sampling of the cross-entropy kind (Kroese and others, The cross-entropy
/// method). Each point lies on a line, and two trial points tell where that enters the tail. They only shape g, so an
/// error in them costs precision and adds no bias. Several threads may use it at once.
template <int N>
class directional_sampler {
public:
    directional_sampler(std::vector<lane_map> parts, Eigen::Index dimension, const importance_setting& setting,
                        workers run)
        : parts_{std::move(parts)},
          dimension_{dimension},
          setting_{setting},
          run_{std::move(run)},
          standard_{score_count(parts_), setting.seed} {}

    /// A fit can follow a narrow feature and lose the main part of the tail, which then seems to end too soon. The
    /// first guess cannot, so a rough level from it is a check. If the fit fails that check, the guess is sampled
    /// instead. The caller fills in the superquantile's value.
    [[nodiscard]] tail<N> tail_along(const vector<N>& direction, double probability) {
        const tail_target wanted{direction, probability};
        const proposal guess = first_guess(wanted);
        const tail<N> found = tail_from(fitted(wanted, guess), wanted);
        // Choices. So many points give the probability beyond a level to some 20%.
        constexpr std::size_t check_points = 400;
        constexpr double gross_excess = 2;
        constexpr double heaviest_point = 0.1;
        const bool is_sound =
            weight_above(guess, wanted, found.quantile.value, check_points, heaviest_point) < gross_excess;
        return is_sound && std::isfinite(found.quantile.error) ? found : tail_from(guess, wanted);
    }

    [[nodiscard]] double exceedance(const vector<N>& direction, double level, double probability) {
        const tail_target wanted{direction, probability, level};
        // A choice: more points give a smaller error, at a cost in proportion.
        constexpr std::size_t points = 32768;
        return probability * weight_above(fitted(wanted, first_guess(wanted)), wanted, level, points, infinity);
    }

private:
    /// Roughly, the tail's level and the generalised Pareto law of the excess over it.
    struct tail_edge {
        double level = 0;
        double scale = 1;
        double shape = 0;

        /// By how much ln P at these levels is above that at the edge: -ln(1 + shape (y - level) / scale) / shape.
        [[nodiscard]] lanes shortfall(const lanes& levels) const {
            // Choices that keep it finite beyond the law's bound, and where the model is invalid.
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

    /// One step of Newton's method, with the slope that an exponential tail would have, and one of the secant method.
    [[nodiscard]] lanes entries(const line_component<N>& lines, const std::vector<lanes>& feet, const tail_edge& edge,
                                const vector<N>& direction, mapped_block& block) const {
        // Choices, against a line that is far from straight: the longest step in normal scores, and how many times
        // steeper or flatter than expected it may be taken for.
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

    [[nodiscard]] proposal first_guess(const tail_target& wanted) const {
        // Keeps the radius positive for a component that is rarer than Pe. The value is a choice.
        constexpr double largest_start_probability = 0.25;
        proposal mixture;
        mapped_block block;
        for (std::size_t part = 0; part < parts_.size(); ++part) {
            const auto projection = [&](std::span<const lanes> scores) {
                block.drawn.part = part;
                block.drawn.scores.assign(scores.begin(), scores.end());
                project(wanted.direction, block);
                return block.levels;
            };
            const double radius = standard_normal::upper_quantile(
                std::min(largest_start_probability, wanted.probability / parts_[part].weight));
            for (const vector<N>& centre : maxima_search<N>{projection, score_count(parts_), radius}.candidates())
                mixture.add(part, centre);
        }
        return mixture;
    }

    // The density serves the tail's mean as well as its probability. So, with e_i = Y_i - level, point i has the
    // importance
    //     w_i / sum w + excess_emphasis w_i e_i / sum w e.
    static void fit_above(double level, const std::vector<drawn_block>& drawn, const std::vector<ranked_point>& ranked,
                          double least_proportion, proposal& mixture) {
        // A choice: raising it favours the superquantile over the quantile.
        constexpr double excess_emphasis = 0.5;
        // One stray weight must not rule the fit. A choice: a lower cap is steadier, but biases the fit more.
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

    [[nodiscard]] proposal fitted(const tail_target& wanted, proposal mixture) {
        // All of these are choices. More steps and points give a better density, but add nothing to the estimate
        // itself.
        constexpr std::array<std::size_t, 3> points_per_score{80, 130, 80};
        // The fit uses at least the highest 1 / elite_divisor of the points.
        constexpr std::size_t elite_divisor = 16;
        // Smaller components are dropped. The first step keeps more, since they have not yet moved to their places.
        constexpr double first_least_proportion = 1e-6;
        constexpr double later_least_proportion = 2e-4;
        for (std::size_t count = 0; count < points_per_score.size(); ++count) {
            const std::size_t rounds = rounds_for(to_size(score_count(parts_)) * points_per_score[count], mixture);
            std::vector<drawn_block> drawn;
            std::vector<ranked_point> ranked;
            ranked.reserve(rounds * mixture.blocks_in_round() * lane_count);
            sample(mixture, wanted, {count + 1, 0, rounds}, [&](const mapped_block& block) {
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

    [[nodiscard]] tail<N> tail_from(const proposal& mixture, const tail_target& wanted) {
        // Both are choices: the least cost and the most.
        constexpr std::size_t first_points = 1200;
        constexpr std::size_t most_points = std::size_t{1} << 19U;
        // The tail holds about half of the points, which sizes the window around the quantile.
        constexpr double points_per_tail_point = 2;
        // Once the error is below this fraction of Pe, points below the level of 2 Pe are left out: a margin of 20
        // errors.
        constexpr double error_for_floor = 0.05;
        constexpr double floor_in_tails = 2;
        // Takes the error to fall as n^(-1 / 1.7), a little faster than for independent points. The limits are choices,
        // against many small steps and against overshooting on a noisy error.
        constexpr double growth_exponent = 1.7;
        constexpr double least_growth = 1.25;
        constexpr double most_growth = 6.0;
        weighted_points<N> kept;
        std::vector<ranked_point> ranked;
        vector<N> point(dimension_);
        double floor = -infinity;
        const std::size_t most_rounds = rounds_for(most_points, mixture);
        for (std::size_t done = 0, rounds = rounds_for(setting_.samples > 0 ? setting_.samples : first_points, mixture);
             ;) {
            const std::size_t most_kept = kept.size() + (rounds - done) * mixture.blocks_in_round() * lane_count;
            kept.reserve(dimension_, most_kept);
            ranked.reserve(most_kept);
            sample(mixture, wanted, {0, done, rounds}, [&](const mapped_block& block) {
                for (std::uint32_t left = positive_lanes(block.levels - floor); left != 0; left &= left - 1) {
                    const auto lane = static_cast<std::uint32_t>(std::countr_zero(left));
                    for (Eigen::Index k = 0; k < dimension_; ++k) point[k] = block.points[to_size(k)][lane];
                    ranked.push_back({block.levels[lane], block.weights[lane] / points_per_tail_point,
                                      static_cast<std::uint32_t>(kept.size()), lane});
                    kept.push_back(point, block.weights[lane], lane);
                }
            });
            const double weight =
                static_cast<double>(rounds * mixture.blocks_in_round() * lane_count) / points_per_tail_point;
            const tail_size sizes{weight, weight / wanted.probability, lane_count, true};
            const tail_tally<N> none{dimension_, sizes, level_at_weight(ranked, weight)};
            const tail<N> found = summarise<N>(ranked, kept.points, none, sizes);
            if (setting_.samples > 0 || found.probability_error <= setting_.target || rounds >= most_rounds) {
                return found;
            }
            if (done == 0 && found.probability_error < error_for_floor)
                floor = std::nextafter(level_at_weight(ranked, floor_in_tails * weight), -infinity);
            done = rounds;
            const double growth = std::clamp(std::pow(found.probability_error / setting_.target, growth_exponent),
                                             least_growth, most_growth);
            rounds = std::min(most_rounds,
                              2 * static_cast<std::size_t>(std::ceil(growth * static_cast<double>(rounds) / 2)));
        }
    }

    std::vector<lane_map> parts_;
    Eigen::Index dimension_;
    importance_setting setting_;
    workers run_;
    standard_blocks standard_;
};

}  // namespace buffered_contours::detail
