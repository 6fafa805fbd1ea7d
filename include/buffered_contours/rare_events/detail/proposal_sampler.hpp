#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/estimators/detail/invalid_region.hpp>
#include <buffered_contours/rare_events/detail/evaluation_budget.hpp>
#include <buffered_contours/rare_events/detail/failure_proposal.hpp>
#include <buffered_contours/rare_events/detail/region_sweep.hpp>
#include <buffered_contours/rare_events/detail/sampled_tail.hpp>
#include <buffered_contours/sampling/shifted_sobol.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <iterator>
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Importance sampling for the upper tail of g (OpenTURNS theory manual, Importance Simulation):
///     E[h(g)] = 1/N sum_i h(g(z_i)) phi(z_i) / q(z_i),   z_i drawn from the proposal q,
/// for h = 1{g > hit} and h = (g - base)+. It fits the components of q that it is given, and draws the result.
class proposal_sampler {
public:
    /// All but the goal must outlive it.
    proposal_sampler(const limit_state& state, const tail_goal& goal, const sampling_effort& options,
                     const evaluation_budget& budget, stream_supply& streams)
        : state_{&state},
          goal_{goal},
          options_{&options},
          budget_{&budget},
          streams_{&streams},
          proposal_{state},
          replicates_{budget.is_thorough() ? 2 * fewest_replicates : fewest_replicates} {}

    [[nodiscard]] failure_proposal& proposal() { return proposal_; }

    /// These three are as the last sample showed them.
    [[nodiscard]] const tail_levels& levels() const { return levels_; }
    [[nodiscard]] double hit_probability() const { return hit_probability_; }
    [[nodiscard]] double variance() const { return variance_; }

    [[nodiscard]] bool is_missed(const scored_point& point) const {
        // Importance times likelihood ratio has a mean of about 2. Far above that, the proposal has missed the point.
        constexpr double largest_contribution = 300;
        const double worth = importance(point.value);
        return worth > 0 && worth * proposal_.likelihood_ratio(point) > largest_contribution;
    }

    /// A hit of mass m adds m w^2 phi / q to the second moment of an estimate whose mean is 2, where w is its
    /// importance. Whether any component was needed.
    bool cover(std::vector<region_sweep::hit> hits) {
        double hit_mass = 0;
        double excess = 0;
        for (const auto& [point, mass] : hits) {
            hit_mass += point.value > levels_.hit ? mass : 0;
            excess += mass * (std::min(point.value, ranked_values::largest) - levels_.base);
        }
        // The sweep's own estimates count only where it has found much more.
        if (hit_mass > 2 * hit_probability_) std::tie(hit_probability_, mean_excess_) = std::pair{hit_mass, excess};
        for (auto& [point, mass] : hits)
            mass *= std::pow(importance(point.value), 2) * proposal_.likelihood_ratio(point);
        const std::vector<proposal_component> added = components_over(std::move(hits));
        proposal_.add(added);
        return !added.empty();
    }

    /// 1{g > hit} / P(g > hit) + (g - base)+ / E[(g - base)+]. The proposal is fitted to this times phi.
    [[nodiscard]] double importance(double value) const {
        // Keeps the quotient finite.
        constexpr double largest_importance = 1e300;
        if (std::isnan(value)) return hit_probability_ > 0 ? 1 / hit_probability_ : 0;
        const double excess = std::min(value, ranked_values::largest) - levels_.base;
        return (value > levels_.hit && hit_probability_ > 0 ? 1 / hit_probability_ : 0) +
               (excess > 0 && mean_excess_ > 0 ? std::min(excess / mean_excess_, largest_importance) : 0);
    }

    /// Draws from the proposal and fits it again, until the relative variance of a point is small or stops falling.
    void adapt() {
        // Only a cap: one of the two tests on the variance should end the rounds first.
        constexpr int max_rounds = 8;
        // The first round's size: a part of the effort, and enough points to fit each component's covariance.
        constexpr std::size_t effort_divisor = 32;
        constexpr Eigen::Index points_per_component = 40;
        constexpr Eigen::Index points_per_variable = 8;
        // A round has at least so many points, unless that is over a sixth of the evaluations left.
        constexpr std::size_t least_size = 384;
        constexpr std::size_t remaining_divisor = 6;
        // From this probability of the tail on, the weights are normalised and the model is sampled more.
        constexpr double common_probability = 0.25;
        // For scale: a unit normal density at the design point of a linear g has about 1.25 beta for P(g > 0).
        constexpr double good_variance = 8;
        // A round that leaves more than this fraction of the variance has stalled.
        constexpr double stalled_ratio = 0.8;
        // Rounds grow toward a sixteenth of the sample that the target would need, at most threefold each time.
        constexpr double result_divisor = 16;
        constexpr std::size_t max_growth = 3;
        std::size_t size = std::max(
            budget_->effort() / effort_divisor,
            proposal_.components().size() * to_size(points_per_component + points_per_variable * state_->dimension()));
        double last_variance = infinity;
        for (int round = 0; round < max_rounds; ++round) {
            const std::size_t count =
                std::min(std::max<std::size_t>(size, least_size), budget_->remaining() / remaining_divisor) /
                replicates_;
            if (count == 0) return;
            const batch drawn = draw(streams_->reserve(replicates_), 0, count, true);
            const ranked_values ranked = rank(drawn);
            const double variance = variance_ = refit(drawn);
            is_common_ =
                (goal_.probability > 0 ? goal_.probability : ranked.tail_with_mean(0).probability) > common_probability;
            proposal_.set_common(is_common_);
            if (variance < good_variance && (round > 0 || !budget_->is_thorough())) return;
            if (round > 1 && variance > stalled_ratio * last_variance) return;
            last_variance = variance;
            size = std::max(size,
                            budget_->for_target(variance / result_divisor, 0,
                                                static_cast<double>(std::min(max_growth * size, budget_->effort()))));
        }
    }

    // No sample can show that a mean is infinite. So for a long tail, the mean's integrand g(z) exp(-|z|^2 / 2) is
    // tried far out along each axis, where it must be small against the mean excess.
    [[nodiscard]] bool tail_dies_out() const {
        // A normal score that is far beyond any sample, but within `limit_state::largest_score`.
        constexpr double distant = 30;
        // E[(g - base)+] / -base is the buffered failure probability. For an exponential tail it is e times P(g > 0).
        constexpr double long_tail_ratio = 4;
        // The least that the library takes. Its normal score is 21, which is still well short of `distant`.
        constexpr double least_probability = 1e-100;
        // The test may take at most a twentieth of the evaluations that are left.
        constexpr std::size_t least_remaining_per_variable = 20;
        // An axis on which the centre has a smaller score hardly drives the failure.
        constexpr double least_relevant_score = 1;
        // A lower one also takes slowly converging means for infinite.
        constexpr double negligible_fraction = 1e-3;
        const Eigen::Index n = state_->dimension();
        const bool is_long = goal_.probability > 0 || mean_excess_ > -long_tail_ratio * levels_.base * hit_probability_;
        if (!is_long || !(hit_probability_ > least_probability && mean_excess_ > 0) || proposal_.components().empty() ||
            budget_->remaining() < least_remaining_per_variable * to_size(n))
            return true;
        const proposal_component& component = proposal_.heaviest();
        for (Eigen::Index k = 0; k < n; ++k) {
            Eigen::VectorXd scores = component.centre();
            if (std::abs(scores[k]) < least_relevant_score) continue;
            scores[k] = std::copysign(distant, scores[k]);
            const double value = state_->at(component.part(), scores).value;
            if (value > 0 && std::log(value) - scores.squaredNorm() / 2 > std::log(negligible_fraction * mean_excess_))
                return false;
        }
        return true;
    }

    /// Doubles the sample until it meets the target. The counts are powers of two, at which Sobol points are most even.
    sampled_tail draw_result(bool keeps_points, bool has_mean) {
        // The first size assumes a low relative variance, because a doubling reuses all points and so wastes nothing.
        constexpr double first_variance = 0.5;
        constexpr double least_size = 2048;
        constexpr double largest_first_size = 1 << 17;
        const auto stream = streams_->reserve(replicates_);
        batch all;
        std::size_t count =
            std::bit_ceil(budget_->for_target(first_variance, least_size, largest_first_size) / replicates_);
        for (;; count = all.values.size() / replicates_) {
            batch more = draw(stream, all.values.size() / replicates_,
                              std::min(count, budget_->remaining() / replicates_), keeps_points);
            all.values.insert(all.values.end(), more.values.begin(), more.values.end());
            std::erase_if(more.points, [](const scored_point& each) { return each.scores.size() == 0; });
            std::ranges::move(more.failures, std::back_inserter(all.failures));
            std::ranges::move(more.points, std::back_inserter(all.points));
            ranked_values ranked = rank(all);
            const double error =
                has_mean ? goal_.relative_error(ranked) : ranked.exceedance(levels_.hit).error / hit_probability_;
            const bool finds_nothing = goal_.probability == 0 && ranked.highest() < 0;
            if (error <= options_->target_error || finds_nothing || budget_->remaining() < replicates_)
                return result_of(std::move(ranked), all, keeps_points);
        }
    }

private:
    /// Independently shifted Sobol sequences. With 16 the standard error is known to about 18%, and stopping when it is
    /// small favours low estimates, so a larger budget has twice as many.
    static constexpr std::size_t fewest_replicates = 16;

    struct batch {
        std::vector<scored_point> points{};
        std::vector<weighted_value> values{};
        /// The scores of each replicate's failure that is nearest to the origin.
        std::vector<Eigen::VectorXd> failures{};
    };

    static void keep_likelier(const Eigen::VectorXd& scores, Eigen::VectorXd& kept) {
        if (scores.size() > 0 && (kept.size() == 0 || scores.squaredNorm() < kept.squaredNorm())) kept = scores;
    }

    /// Points `first` onward of each replicate. The weights are likelihood ratios.
    [[nodiscard]] batch draw(const std::function<random_stream(std::size_t)>& stream, std::size_t first,
                             std::size_t count, bool keeps_points) const {
        batch drawn{std::vector<scored_point>(count * replicates_), std::vector<weighted_value>(count * replicates_),
                    std::vector<Eigen::VectorXd>(replicates_)};
        options_->run.for_each_step("sampling", replicates_, [&](std::size_t group) {
            shifted_sobol sequence{to_size(state_->dimension()) + 1, stream(group), first};
            // It does not affect the result.
            constexpr std::size_t block = 1024;
            for (std::size_t k = group * count; k < (group + 1) * count;) {
                std::vector<scored_point> points(std::min(block, (group + 1) * count - k));
                for (scored_point& each : points) each = proposal_.draw(sequence.next());
                state_->evaluate(points);
                for (scored_point& point : points) {
                    drawn.values[k] = {point.value, proposal_.likelihood_ratio(point), group};
                    if (point.value > 0) keep_likelier(point.scores, drawn.failures[group]);
                    if (keeps_points || std::isnan(point.value)) drawn.points[k] = std::move(point);
                    ++k;
                }
            }
        });
        return drawn;
    }

    /// Throws if too much of it is undefined.
    ranked_values rank(const batch& drawn) {
        // With over half the probability undefined, the levels would mean nothing.
        constexpr double mostly_undefined = 0.5;
        std::vector<weighted_value> values = drawn.values;
        double undefined = 0;
        for (weighted_value& each : values) {
            each.weight /= static_cast<double>(values.size());
            if (std::isnan(each.value)) undefined += each.weight;
        }
        for (const scored_point& each : drawn.points) {
            if (std::isnan(each.value) && (!undefined_ || each.scores.norm() < undefined_->scores.norm()))
                undefined_ = each;
        }
        if (undefined_ && undefined > mostly_undefined) state_->refuse(*undefined_);
        ranked_values ranked{std::move(values), replicates_, is_common_};
        levels_ = goal_.levels(ranked);
        hit_probability_ = ranked.exceedance(levels_.hit).value;
        mean_excess_ = ranked.excess(levels_.base).value;
        const double sought = hit_probability_ > 0 ? hit_probability_ : ranked.exceedance(levels_.base).value;
        if (undefined_ && undefined > tolerated_invalid_fraction * sought)
            refuse_invalid_region([&] { state_->refuse(*undefined_); }, undefined, sought);
        return ranked;
    }

    /// Gives the relative variance of a point before the fit: N sum w_i^2 - 1, for weights w_i that sum to one.
    double refit(const batch& drawn) {
        std::vector<scored_point> points;
        std::vector<double> weights;
        for (std::size_t k = 0; k < drawn.points.size(); ++k) {
            const double weight = importance(drawn.values[k].value) * drawn.values[k].weight;
            if (!(weight > 0)) continue;
            points.push_back(drawn.points[k]);
            weights.push_back(weight);
        }
        if (points.empty() || proposal_.components().empty()) return 0;
        Eigen::Map<Eigen::ArrayXd> all{weights.data(), std::ssize(weights)};
        // The order of Eigen's own sum would depend on how the memory happens to be aligned.
        all /= std::accumulate(weights.begin(), weights.end(), 0.0);
        const double variance = all.square().sum() * static_cast<double>(drawn.points.size()) - 1;
        // The weights are truncated at sqrt(count) times their mean, so that one point cannot dominate a component.
        all = all.min(1 / std::sqrt(static_cast<double>(weights.size())));
        proposal_.fit(points, weights, options_->run);
        return variance;
    }

    [[nodiscard]] sampled_tail result_of(ranked_values ranked, const batch& all, bool keeps_points) const {
        sampled_tail found{std::move(ranked), "importance"};
        for (const Eigen::VectorXd& each : all.failures) keep_likelier(each, found.likeliest_failure_scores);
        if (undefined_) {
            add_diagnostic(found, warning(codes::invalid_far_out,
                                          text("far out in the tail, ", state_->fault_at(*undefined_),
                                               "; the probability there is too small to change the result")));
        }
        for (std::size_t k = 0; keeps_points && k < all.points.size(); ++k) {
            if (!(all.values[k].value > -infinity)) continue;
            found.points.push_back(state_->point(all.points[k]));
            found.point_values.push_back(all.values[k]);
            found.point_values.back().weight /= static_cast<double>(all.values.size());
        }
        return found;
    }

    const limit_state* state_;
    tail_goal goal_;
    const sampling_effort* options_;
    const evaluation_budget* budget_;
    stream_supply* streams_;
    failure_proposal proposal_;
    std::size_t replicates_;
    tail_levels levels_;
    double hit_probability_ = 0;
    double mean_excess_ = 0;
    double variance_ = 0;
    bool is_common_ = false;
    /// The likeliest place where g is undefined, of those that were drawn.
    std::optional<scored_point> undefined_;
};

}  // namespace buffered_contours::detail
