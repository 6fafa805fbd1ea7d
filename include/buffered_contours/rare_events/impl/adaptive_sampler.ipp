#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/estimators/detail/invalid_region.hpp>
#include <buffered_contours/rare_events/detail/adaptive_sampler.hpp>
#include <buffered_contours/rare_events/detail/failure_proposal.hpp>
#include <buffered_contours/rare_events/detail/failure_search.hpp>
#include <buffered_contours/rare_events/detail/point_scores.hpp>
#include <buffered_contours/rare_events/detail/region_sweep.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <iterator>
#include <limits>
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Importance sampling for the upper tail of g (OpenTURNS theory manual, Importance Simulation):
///     E[h(g)] = 1/N sum_i h(g(z_i)) phi(z_i) / q(z_i),   z_i drawn from the proposal q,
/// for h = 1{g > hit} and h = (g - base)+. It searches for the failure modes, fits q to them, searches again for what q
/// misses, and then draws a fresh sample. Only that sample makes the result, so the search and the fit cannot bias it,
/// except by missing a failure mode altogether.
///
/// Most constants here divide the evaluations between search, fit and result. Unless another reason is given they are
/// tuned: more search misses fewer failure modes, more fitting lowers the variance, and both leave less for the result.
class adaptive_sampler {
public:
    adaptive_sampler(const limit_state& state, const tail_goal& goal, const sampling_effort& options)
        : state_{&state},
          goal_{goal},
          options_{&options},
          streams_{options.seed},
          proposal_{state},
          effort_{std::min(options.max_evaluations / search_divisor,
                           for_target(search_variance, least_effort, full_effort))},
          replicates_{effort_ < thorough_effort ? fewest_replicates : 2 * fewest_replicates} {}

    sampled_tail run(bool keeps_points) && {
        build_proposal();
        // A short search is enough only for a simple g: one with at most this relative variance and these components.
        constexpr double simple_variance = 30;
        constexpr std::size_t simple_components = 2;
        // A second search starts anew, so it must be this many times larger to be worth its cost.
        constexpr std::size_t least_gain = 2;
        const std::size_t affordable = std::min(remaining() / search_divisor, full_effort);
        if (affordable > least_gain * effort_ && (hit_probability_ == 0 || variance_ > simple_variance ||
                                                  proposal_.components().size() > simple_components)) {
            effort_ = affordable;
            build_proposal();
        }
        const std::optional<diagnostic> unswept = sweep_for_thin_regions();
        if (misses_known_point() && find_missed_components()) adapt();
        const bool is_incomplete = misses_known_point();
        const bool has_mean = tail_dies_out();
        sampled_tail found = draw_result(keeps_points, has_mean);
        found.evaluations = state_->evaluations();
        found.resolution = resolution_;
        found.has_mean = has_mean;
        if (!has_mean) {
            add_diagnostic(found, warning(codes::infinite_mean,
                                          "the upper tail of the performance function seems to have no finite mean: "
                                          "the superquantile is then "
                                          "infinite, and the buffered failure probability is 1"));
        }
        if (is_incomplete) {
            add_diagnostic(found, warning(codes::short_search,
                                          "the sample does not cover the region around a known failure point, so the "
                                          "probability may be too low by more than its error"));
        } else if (effort_ < thorough_effort) {
            add_diagnostic(
                found,
                warning(
                    codes::short_search,
                    "the search for failure modes was short: if there are several, one may have been missed, which the "
                    "errors would not show; a smaller target error with more evaluations searches further"));
        }
        if (unswept) add_diagnostic(found, *unswept);
        found.check_target(goal_, *options_);
        return found;
    }

private:
    /// Independently shifted Sobol sequences. With 16 the standard error is known to about 18%, and stopping when it is
    /// small favours low estimates, so a larger budget has twice as many.
    static constexpr std::size_t fewest_replicates = 16;
    /// The search effort is this over the squared target error, from `least_effort` to `full_effort`.
    static constexpr double search_variance = 2;
    static constexpr std::size_t least_effort = 1600;
    /// Below this effort the search takes short cuts, and the result has a warning.
    static constexpr std::size_t thorough_effort = 10'000;
    /// The effort that the default target error, 0.004, asks for.
    static constexpr std::size_t full_effort = 125'000;
    /// The effort is at most a third of the evaluations that are left, and one stage of the search takes at most half.
    static constexpr std::size_t search_divisor = 3;
    static constexpr std::size_t stage_divisor = 2;

    /// The sample size N = variance / target_error^2 that meets the target, for a relative variance of one point.
    [[nodiscard]] std::size_t for_target(double variance, double least, double most) const {
        return static_cast<std::size_t>(
            std::clamp(variance / (options_->target_error * options_->target_error), least, most));
    }

    [[nodiscard]] std::size_t remaining() const { return options_->max_evaluations - state_->evaluations(); }
    [[nodiscard]] std::size_t after(std::size_t more) const {
        return state_->evaluations() + std::min(more, remaining() / stage_divisor);
    }

    void build_proposal() {
        // New components change the levels, which can reveal further failure modes.
        constexpr int max_passes = 2;
        options_->run.begin("searching the tail");
        proposal_ = failure_proposal{*state_};
        draw_pilot_points();
        find_first_components();
        adapt();
        for (int pass = 0; pass < max_passes && find_missed_components(); ++pass) adapt();
    }

    // Pilot points z ~ N(0, s^2 I), with s rising from 1, find a failure mode even where g gives no hint of it near the
    // origin.
    void draw_pilot_points() {
        // The count is this, but from a twelfth to a quarter of the effort.
        constexpr std::size_t usual_count = 1000;
        constexpr std::size_t largest_divisor = 12;
        constexpr std::size_t smallest_divisor = 4;
        // At s = 3.5, a reliability index of 7 is two standard deviations away.
        constexpr double added_deviation = 2.5;
        pilot_points_.resize(
            std::max(effort_ / largest_divisor, std::min<std::size_t>(effort_ / smallest_divisor, usual_count)));
        const auto stream = streams_.reserve(pilot_points_.size());
        for (std::size_t k = 0; k < pilot_points_.size(); ++k) {
            random_stream random = stream(k);
            const double deviation =
                1 + added_deviation * static_cast<double>(k) / static_cast<double>(pilot_points_.size());
            pilot_points_[k] = {k % state_->parts(),
                                deviation * normal_scores<Eigen::Dynamic>(state_->dimension(), random)};
        }
        state_->evaluate_in_blocks(pilot_points_);
        // The known ones come first, since the search may not afford to follow all. They take a tenth of it at most.
        constexpr std::size_t known_divisor = 10;
        std::vector<scored_point> known;
        for (const Eigen::VectorXd& each : options_->failure_points) {
            for (std::size_t part = 0; part < state_->parts() && known.size() < effort_ / known_divisor; ++part) {
                if (const auto scores = scores_of(*state_, part, each)) known.push_back(state_->at(part, *scores));
            }
        }
        known_count_ = known.size();
        pilot_points_.insert(pilot_points_.begin(), known.begin(), known.end());
    }

    std::vector<subset_simulation> simulate_each_part(double level) {
        // At two evaluations a point and level, a population of a fortieth of the budget pays for about 20 levels.
        constexpr std::size_t usual_divisor = 40;
        constexpr double least_probability = 1e-20;
        // The least population leaves four seeds at each level. The largest only limits the cost.
        constexpr std::size_t least_population = 40;
        constexpr std::size_t largest_population = 1500;
        // Evaluations for each point in the first population and one level, which even a small budget must pay for.
        constexpr std::size_t one_level_cost = 3;
        // So that a part of small weight still yields a level.
        constexpr double largest_probability = 0.5;
        const std::size_t budget = std::min(effort_, remaining() / stage_divisor) / state_->parts();
        const std::size_t size = std::clamp<std::size_t>(
            budget / usual_divisor, std::min<std::size_t>(budget / one_level_cost, least_population),
            largest_population);
        std::vector<subset_simulation> simulations;
        for (std::size_t part = 0; part < state_->parts() && size > 1; ++part) {
            const double least = goal_.probability > 0 ? goal_.probability / state_->weight(part) : least_probability;
            simulations.emplace_back(*state_, part, size, streams_);
            simulations.back().advance(level, std::min(least, largest_probability),
                                       state_->evaluations() + budget - size);
        }
        return simulations;
    }

    // A damage that is exactly zero in safe states would otherwise seem to have been reached everywhere.
    [[nodiscard]] double least_failing_value() const {
        const bool has_floor =
            std::ranges::count(pilot_points_, 0.0, &scored_point::value) > 0 &&
            std::ranges::any_of(pilot_points_, [](const scored_point& each) { return each.value > 0; });
        return has_floor ? std::numeric_limits<double>::min() : 0;
    }

    void find_first_components() {
        // With no more evaluations than this left, no design point is searched for.
        constexpr std::size_t least_remaining = 100;
        // The searches from the pilot points get a third of the effort.
        constexpr std::size_t pilot_search_divisor = 3;
        // Each seed of subset simulation gives ten correlated points, which count as one.
        constexpr std::size_t thinning = 10;
        std::vector<subset_simulation> simulations;
        double level = goal_.probability > 0 ? -ranked_values::largest : least_failing_value();
        if (goal_.probability > 0) {
            simulations = simulate_each_part(infinity);
            for (const subset_simulation& each : simulations) level = std::max(level, each.level());
        }
        failure_search search{*state_, level, [level](double value) { return value < level ? 0.0 : 1.0; }, streams_,
                              after(remaining())};
        for (std::size_t part = 0; part < state_->parts() && remaining() > least_remaining; ++part)
            search.add_design_point(state_->at(part, Eigen::VectorXd::Zero(state_->dimension())));
        if (simulations.empty() && (effort_ >= thorough_effort || search.components().empty()))
            simulations = simulate_each_part(level);
        search.allow_until(after(effort_ / pilot_search_divisor));
        for (const scored_point& each : pilot_points_) search.follow(each);
        std::vector<proposal_component> population_components;
        resolution_ = simulations.empty() ? 1 / static_cast<double>(pilot_points_.size()) : 0;
        for (const subset_simulation& simulation : simulations) {
            const std::vector<scored_point>& population = simulation.population();
            const auto size = static_cast<double>(population.size());
            resolution_ += state_->weight(population.front().part) * simulation.probability() / size;
            if (simulation.level() < level && goal_.probability == 0) continue;
            population_components.push_back(failure_search::component_over(population, size / thinning));
            for (std::size_t k = 0; k < population.size(); k += thinning) pilot_points_.push_back(population[k]);
        }
        proposal_.add(search.components());
        proposal_.add(population_components);
    }

    [[nodiscard]] bool is_missed(const scored_point& point) const {
        // Importance times likelihood ratio has a mean of about 2. Far above that, the proposal has missed the point.
        constexpr double largest_contribution = 300;
        const double worth = importance(point.value);
        return worth > 0 && worth * proposal_.likelihood_ratio(point) > largest_contribution;
    }

    [[nodiscard]] bool misses_known_point() const {
        return std::any_of(pilot_points_.begin(), pilot_points_.begin() + to_index(known_count_),
                           [this](const scored_point& each) { return is_missed(each); });
    }

    // The buffer reaches below zero and weighs large values, so it can need regions that failure alone does not.
    bool find_missed_components() {
        // Each pass gets a quarter of the effort.
        constexpr std::size_t missed_search_divisor = 4;

        if (proposal_.components().empty()) return false;
        failure_search search{*state_, levels_.base, [this](double value) { return importance(value); }, streams_,
                              after(effort_ / missed_search_divisor)};
        for (const scored_point& each : pilot_points_) {
            if (is_missed(each)) search.follow(each);
        }
        proposal_.add(search.components());
        return !search.components().empty();
    }

    /// Sweeps normal space as finely as the effort allows, and covers what the proposal misses. Says what was given up.
    std::optional<diagnostic> sweep_for_thin_regions() {
        // Where nothing has failed, regions are sought down to this probability. A choice.
        constexpr double least_probability = 1e-10;
        const Eigen::Index n = state_->dimension();
        const double sought =
            goal_.probability > 0 ? goal_.probability : (hit_probability_ > 0 ? hit_probability_ : least_probability);
        std::vector<region_sweep> sweeps;
        double needed = 0;
        for (std::size_t part = 0; part < state_->parts(); ++part)
            needed += sweeps.emplace_back(*state_, part, sought).points_needed();
        // A loose target is asked for where g is costly, so the sweep shrinks faster than the rest of the search.
        const double asked = effort_ < thorough_effort ? 0 : std::pow(static_cast<double>(effort_) / full_effort, 2);
        const double fraction =
            std::min(asked, static_cast<double>(after(remaining()) - state_->evaluations()) / needed);
        std::vector<region_sweep::hit> hits;
        for (const region_sweep& each : sweeps) {
            std::ranges::move(
                each.hits_above(std::min(levels_.base, levels_.hit),
                                static_cast<std::size_t>(fraction * each.points_needed()), streams_, options_->run),
                std::back_inserter(hits));
        }
        if (n > region_sweep::most_dense_scores) {
            // Each hit stands for too much of such a space to be covered where it is, so searches start from them.
            for (region_sweep::hit& each : hits) pilot_points_.push_back(std::move(each.point));
            if (find_missed_components()) adapt();
        } else if (cover(hits)) {
            adapt();
            // The fit can draw a narrow component away to a larger region nearby, so the last ones are not fitted.
            cover(std::move(hits));
        }
        return what_a_sweep_misses(n, fraction);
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

    struct batch {
        std::vector<scored_point> points{};
        std::vector<weighted_value> values{};
    };

    /// Points `first` onward of each replicate. The weights are likelihood ratios.
    [[nodiscard]] batch draw(const std::function<random_stream(std::size_t)>& stream, std::size_t first,
                             std::size_t count, bool keeps_points) const {
        batch drawn{std::vector<scored_point>(count * replicates_), std::vector<weighted_value>(count * replicates_)};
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
            effort_ / effort_divisor,
            proposal_.components().size() * to_size(points_per_component + points_per_variable * state_->dimension()));
        double last_variance = infinity;
        for (int round = 0; round < max_rounds; ++round) {
            const std::size_t count =
                std::min(std::max<std::size_t>(size, least_size), remaining() / remaining_divisor) / replicates_;
            if (count == 0) return;
            const batch drawn = draw(streams_.reserve(replicates_), 0, count, true);
            const ranked_values ranked = rank(drawn);
            const double variance = variance_ = refit(drawn);
            is_common_ =
                (goal_.probability > 0 ? goal_.probability : ranked.tail_with_mean(0).probability) > common_probability;
            proposal_.set_common(is_common_);
            if (variance < good_variance && (round > 0 || effort_ < thorough_effort)) return;
            if (round > 1 && variance > stalled_ratio * last_variance) return;
            last_variance = variance;
            size = std::max(size, for_target(variance / result_divisor, 0,
                                             static_cast<double>(std::min(max_growth * size, effort_))));
        }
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
        // A choice: a lower one also takes slowly converging means for infinite.
        constexpr double negligible_fraction = 1e-3;
        const Eigen::Index n = state_->dimension();
        const bool is_long = goal_.probability > 0 || mean_excess_ > -long_tail_ratio * levels_.base * hit_probability_;
        if (!is_long || !(hit_probability_ > least_probability && mean_excess_ > 0) || proposal_.components().empty() ||
            remaining() < least_remaining_per_variable * to_size(n))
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
        const auto stream = streams_.reserve(replicates_);
        batch all;
        std::size_t count = std::bit_ceil(for_target(first_variance, least_size, largest_first_size) / replicates_);
        for (;; count = all.values.size() / replicates_) {
            batch more =
                draw(stream, all.values.size() / replicates_, std::min(count, remaining() / replicates_), keeps_points);
            all.values.insert(all.values.end(), more.values.begin(), more.values.end());
            std::erase_if(more.points, [](const scored_point& each) { return each.scores.size() == 0; });
            std::ranges::move(more.points, std::back_inserter(all.points));
            ranked_values ranked = rank(all);
            const double error =
                has_mean ? goal_.relative_error(ranked) : ranked.exceedance(levels_.hit).error / hit_probability_;
            const bool finds_nothing = goal_.probability == 0 && ranked.highest() < 0;
            if (error <= options_->target_error || finds_nothing || remaining() < replicates_)
                return result_of(std::move(ranked), all, keeps_points);
        }
    }

    [[nodiscard]] sampled_tail result_of(ranked_values ranked, const batch& all, bool keeps_points) const {
        sampled_tail found{std::move(ranked), "importance"};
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
    stream_supply streams_;
    failure_proposal proposal_;
    /// The scale of the search, in evaluations.
    std::size_t effort_;
    std::size_t replicates_;
    /// The known failure points are the first so many.
    std::vector<scored_point> pilot_points_;
    std::size_t known_count_ = 0;
    double resolution_ = 1;
    tail_levels levels_;
    double hit_probability_ = 0;
    double mean_excess_ = 0;
    double variance_ = 0;
    bool is_common_ = false;
    /// The likeliest such place that was drawn.
    std::optional<scored_point> undefined_;
};

BUFFERED_CONTOURS_INLINE sampled_tail sample_limit_state(const limit_state& state, const tail_goal& goal,
                                                         const sampling_effort& effort, bool keeps_points) {
    return adaptive_sampler{state, goal, effort}.run(keeps_points);
}

}  // namespace buffered_contours::detail
