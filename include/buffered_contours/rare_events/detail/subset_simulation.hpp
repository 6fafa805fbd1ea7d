#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/distributions/gaussian_copula.hpp>
#include <buffered_contours/rare_events/detail/limit_state.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The preconditioned Crank-Nicolson proposal z' = sqrt(1 - step^2) z + step xi, with xi standard normal and
/// 0 < step <= 1. The two variances sum to one, so it leaves the standard normal density unchanged in any dimension.
inline Eigen::VectorXd proposed_scores(const Eigen::VectorXd& from, double step, random_stream& random) {
    return std::sqrt(1 - step * step) * from + step * normal_scores<Eigen::Dynamic>(from.size(), random);
}

/// An undefined place counts as the highest, so that its probability is found and can be judged.
inline double rank_of(const scored_point& point) { return std::isnan(point.value) ? infinity : point.value; }

/// Au and Beck's subset simulation, as described in the OpenTURNS theory manual, Subset sampling method:
///     P(g >= y_m) = P(g >= y_1) prod_{s>1} P(g >= y_s | g >= y_{s-1}).
/// Each level y_s is a quantile of the population, and Markov chains from the points above it give the next population.
/// It needs no gradient, and its cost grows only with the logarithm of the probability.
class subset_simulation {
public:
    subset_simulation(const limit_state& state, std::size_t part, std::size_t size, stream_supply& streams)
        : state_{&state}, streams_{&streams}, population_(size) {
        const auto stream = streams.reserve(size);
        for (std::size_t k = 0; k < size; ++k) {
            random_stream random = stream(k);
            population_[k] = {part, normal_scores<Eigen::Dynamic>(state.dimension(), random)};
        }
        state.evaluate_in_blocks(population_);
    }

    /// All of it is at or above the level.
    [[nodiscard]] const std::vector<scored_point>& population() const { return population_; }
    [[nodiscard]] double level() const { return level_; }
    /// Of reaching the level, roughly.
    [[nodiscard]] double probability() const { return probability_; }

    /// Until it reaches the level or the probability, g rises no further, or the evaluations would pass `until`.
    void advance(double level, double probability, std::size_t until) {
        const std::size_t size = population_.size();
        while (level_ < level && probability_ > probability_slack * probability &&
               state_->evaluations() + moves * size <= until) {
            std::ranges::sort(population_, std::greater{}, rank_of);
            const auto count_from = [&](double least) {
                return to_size(std::ranges::upper_bound(population_, least, std::greater{}, rank_of) -
                               population_.begin());
            };
            const double fraction = std::max(level_probability, probability / probability_);
            double next = rank_of(population_[static_cast<std::size_t>(fraction * static_cast<double>(size - 1))]);
            if (next < level && count_from(next) == size) {
                const std::size_t higher = count_from(std::nextafter(next, infinity));
                if (higher == 0 || higher == size) {
                    level_ = next;
                    return;
                }
                next = rank_of(population_[higher - 1]);
            }
            level_ = std::min(next, level);
            probability_ *= static_cast<double>(count_from(level_)) / static_cast<double>(size);
            sample_conditionally(count_from(level_));
        }
    }

private:
    /// P(g >= y_s | g >= y_{s-1}). The customary value: a lower one needs fewer levels, but leaves fewer seeds.
    static constexpr double level_probability = 0.1;
    /// Within this factor of the probability sought, a further level is not worth its cost. A larger factor ends
    /// sooner, and further from the tail.
    static constexpr double probability_slack = 1.2;
    /// Chain steps for each new point. More make the points less correlated, and cost evaluations.
    static constexpr std::size_t moves = 2;
    /// After each level, ln(step) changes by gain * (acceptance rate - target). All three are tuned: a higher target
    /// gives shorter steps, and a higher gain adapts faster but can oscillate.
    static constexpr double first_step = 0.7;
    static constexpr double target_acceptance = 0.42;
    static constexpr double adaptation_gain = 2.5;

    void sample_conditionally(std::size_t seeds) {
        const auto stream = streams_->reserve(seeds);
        std::vector<random_stream> randoms;
        randoms.reserve(seeds);
        for (std::size_t chain = 0; chain < seeds; ++chain) randoms.push_back(stream(chain));
        // The chains keep in step, so that g can take them together.
        std::vector<scored_point> ends{population_.begin(), population_.begin() + to_index(seeds)};
        std::size_t accepted = 0;
        for (std::size_t first = 0; first < population_.size(); first += seeds) {
            ends.resize(std::min(seeds, population_.size() - first));
            for (std::size_t move = 0; move < moves; ++move) {
                std::vector<scored_point> trials(ends.size());
                for (std::size_t k = 0; k < ends.size(); ++k)
                    trials[k] = {ends[k].part, proposed_scores(ends[k].scores, step_, randoms[k])};
                state_->evaluate_in_blocks(trials);
                for (std::size_t k = 0; k < ends.size(); ++k) {
                    if (trials[k].value < level_) continue;
                    ends[k] = std::move(trials[k]);
                    ++accepted;
                }
            }
            std::ranges::copy(ends, population_.begin() + to_index(first));
        }
        const double rate = static_cast<double>(accepted) / static_cast<double>(moves * population_.size());
        step_ = std::min(1.0, step_ * std::exp(adaptation_gain * (rate - target_acceptance)));
    }

    const limit_state* state_;
    stream_supply* streams_;

    std::vector<scored_point> population_;
    double level_ = -infinity;
    double probability_ = 1;
    double step_ = first_step;
};

}  // namespace buffered_contours::detail
