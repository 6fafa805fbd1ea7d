#pragma once

#include <buffered_contours/estimators/detail/importance/line_sampler.hpp>
#include <buffered_contours/estimators/detail/importance/proposal_fit.hpp>
#include <buffered_contours/estimators/detail/sampled/point_tree.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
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
/// Several threads may use it at once.
template <int N>
class directional_sampler {
public:
    directional_sampler(std::vector<lane_map> parts, Eigen::Index dimension, const importance_setting& setting,
                        workers run)
        : lines_{std::move(parts), dimension, setting.seed, std::move(run)}, dimension_{dimension}, setting_{setting} {}

    /// A fit can follow a narrow feature and lose the main part of the tail, which then seems to end too soon. The
    /// first guess cannot, so a rough level from it is a check. If the fit fails that check, the guess is sampled
    /// instead. The caller fills in the superquantile's value.
    [[nodiscard]] tail<N> tail_along(const vector<N>& direction, double probability) {
        const tail_target wanted{direction, probability};
        const proposal_fit<N> fit{lines_};
        const proposal guess = fit.first_guess(wanted);
        const tail<N> found = tail_from(fit.fitted(wanted, guess), wanted);
        // So many points give the probability beyond a level to some 20%. A lower limit on the excess or on one point's
        // weight repeats sound directions, and a higher one lets a missed mode through.
        constexpr std::size_t check_points = 400;
        constexpr double gross_excess = 2;
        constexpr double heaviest_point = 0.1;
        const bool is_sound =
            lines_.weight_above(guess, wanted, found.quantile.value, check_points, heaviest_point) < gross_excess;
        return is_sound && std::isfinite(found.quantile.error) ? found : tail_from(guess, wanted);
    }

    [[nodiscard]] double exceedance(const vector<N>& direction, double level, double probability) {
        const tail_target wanted{direction, probability, level};
        // More points give a smaller error, at a cost in proportion.
        constexpr std::size_t points = 32768;
        const proposal_fit<N> fit{lines_};
        return probability *
               lines_.weight_above(fit.fitted(wanted, fit.first_guess(wanted)), wanted, level, points, infinity);
    }

private:
    using sampler = line_sampler<N>;
    using proposal = typename sampler::proposal;
    using tail_target = typename sampler::tail_target;
    using mapped_block = typename sampler::mapped_block;

    [[nodiscard]] tail<N> tail_from(const proposal& mixture, const tail_target& wanted) {
        // Fewer at first give an error that is too noisy to stop on. The cap bounds the time for a direction.
        constexpr std::size_t first_points = 1200;
        constexpr std::size_t most_points = std::size_t{1} << 19U;
        // The tail holds about half of the points, which sizes the window around the quantile.
        constexpr double points_per_tail_point = 2;
        // Once the error is below this fraction of Pe, points below the level of 2 Pe are left out: a margin of 20
        // errors.
        constexpr double error_for_floor = 0.05;
        constexpr double floor_in_tails = 2;
        // Takes the error to fall as n^(-1 / 1.7), a little faster than for independent points. The limits guard
        // against many small steps, and against overshooting on a noisy error.
        constexpr double growth_exponent = 1.7;
        constexpr double least_growth = 1.25;
        constexpr double most_growth = 6.0;
        weighted_points<N> kept;
        std::vector<ranked_point> ranked;
        vector<N> point(dimension_);
        double floor = -infinity;
        const std::size_t most_rounds = sampler::rounds_for(most_points, mixture);
        for (std::size_t done = 0,
                         rounds = sampler::rounds_for(setting_.samples > 0 ? setting_.samples : first_points, mixture);
             ;) {
            const std::size_t most_kept = kept.size() + (rounds - done) * mixture.blocks_in_round() * lane_count;
            kept.reserve(dimension_, most_kept);
            ranked.reserve(most_kept);
            lines_.sample(mixture, wanted, {0, done, rounds}, [&](const mapped_block& block) {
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

    sampler lines_;
    Eigen::Index dimension_;
    importance_setting setting_;
};

}  // namespace buffered_contours::detail
