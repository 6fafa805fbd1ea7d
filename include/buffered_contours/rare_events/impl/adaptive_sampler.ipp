#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/rare_events/detail/adaptive_sampler.hpp>
#include <buffered_contours/rare_events/detail/failure_search.hpp>
#include <buffered_contours/rare_events/detail/point_scores.hpp>
#include <buffered_contours/rare_events/detail/proposal_sampler.hpp>
#include <buffered_contours/rare_events/detail/region_sweep.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Searches for the failure modes of g, has the proposal fitted to them, searches again for what that misses, and then
/// draws a fresh sample. Only that sample makes the result, so the search and the fit cannot bias it, except by missing
/// a failure mode altogether.
class adaptive_sampler {
public:
    adaptive_sampler(const limit_state& state, const tail_goal& goal, const sampling_effort& options)
        : state_{&state},
          goal_{goal},
          options_{&options},
          streams_{options.seed},
          budget_{state, options},
          sampler_{state, goal, options, budget_, streams_} {}

    sampled_tail run(bool keeps_points) && {
        build_proposal();
        // A short search is enough only for a simple g: one with at most this relative variance and these components.
        constexpr double simple_variance = 30;
        constexpr std::size_t simple_components = 2;
        // A second search starts anew, so it must be this many times larger to be worth its cost.
        constexpr std::size_t least_gain = 2;
        const std::size_t affordable =
            std::min(budget_.remaining() / evaluation_budget::search_divisor, evaluation_budget::full_effort);
        if (affordable > least_gain * budget_.effort() &&
            (sampler_.hit_probability() == 0 || sampler_.variance() > simple_variance ||
             sampler_.proposal().components().size() > simple_components)) {
            budget_.set_effort(affordable);
            build_proposal();
        }
        const std::optional<diagnostic> unswept = sweep_for_thin_regions();
        if (misses_known_point() && find_missed_components()) sampler_.adapt();
        const bool is_incomplete = misses_known_point();
        const bool has_mean = sampler_.tail_dies_out();
        sampled_tail found = sampler_.draw_result(keeps_points, has_mean);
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
            add_diagnostic(found, severe(codes::short_search,
                                         "the sample does not cover the region around a known failure point, so the "
                                         "probability may be too low by more than its error"));
        } else if (!budget_.is_thorough()) {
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
    void build_proposal() {
        // New components change the levels, which can reveal further failure modes.
        constexpr int max_passes = 2;
        options_->run.begin("searching the tail");
        sampler_.proposal() = failure_proposal{*state_};
        draw_pilot_points();
        find_first_components();
        sampler_.adapt();
        for (int pass = 0; pass < max_passes && find_missed_components(); ++pass) sampler_.adapt();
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
        pilot_points_.resize(std::max(budget_.effort() / largest_divisor,
                                      std::min<std::size_t>(budget_.effort() / smallest_divisor, usual_count)));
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
            for (std::size_t part = 0; part < state_->parts() && known.size() < budget_.effort() / known_divisor;
                 ++part) {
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
        const std::size_t budget =
            std::min(budget_.effort(), budget_.remaining() / evaluation_budget::stage_divisor) / state_->parts();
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
                              budget_.after(budget_.remaining())};
        for (std::size_t part = 0; part < state_->parts() && budget_.remaining() > least_remaining; ++part)
            search.add_design_point(state_->at(part, Eigen::VectorXd::Zero(state_->dimension())));
        if (simulations.empty() && (budget_.is_thorough() || search.components().empty()))
            simulations = simulate_each_part(level);
        search.allow_until(budget_.after(budget_.effort() / pilot_search_divisor));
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
        sampler_.proposal().add(search.components());
        sampler_.proposal().add(population_components);
    }

    [[nodiscard]] bool misses_known_point() const {
        return std::any_of(pilot_points_.begin(), pilot_points_.begin() + to_index(known_count_),
                           [this](const scored_point& each) { return sampler_.is_missed(each); });
    }

    // The buffer reaches below zero and weighs large values, so it can need regions that failure alone does not.
    bool find_missed_components() {
        // Each pass gets a quarter of the effort.
        constexpr std::size_t missed_search_divisor = 4;

        if (sampler_.proposal().components().empty()) return false;
        failure_search search{*state_, sampler_.levels().base,
                              [this](double value) { return sampler_.importance(value); }, streams_,
                              budget_.after(budget_.effort() / missed_search_divisor)};
        for (const scored_point& each : pilot_points_) {
            if (sampler_.is_missed(each)) search.follow(each);
        }
        sampler_.proposal().add(search.components());
        return !search.components().empty();
    }

    /// Sweeps normal space as finely as the effort allows, and covers what the proposal misses. Says what was given up.
    std::optional<diagnostic> sweep_for_thin_regions() {
        // Where nothing has failed, regions are sought down to this probability. Each further factor of ten costs a
        // level of subset simulation.
        constexpr double least_probability = 1e-10;
        const Eigen::Index n = state_->dimension();
        const double sought = goal_.probability > 0
                                  ? goal_.probability
                                  : (sampler_.hit_probability() > 0 ? sampler_.hit_probability() : least_probability);
        std::vector<region_sweep> sweeps;
        double needed = 0;
        for (std::size_t part = 0; part < state_->parts(); ++part)
            needed += sweeps.emplace_back(*state_, part, sought).points_needed();
        // A loose target is asked for where g is costly, so the sweep shrinks faster than the rest of the search.
        const double asked = !budget_.is_thorough()
                                 ? 0
                                 : std::pow(static_cast<double>(budget_.effort()) / evaluation_budget::full_effort, 2);
        const double fraction =
            std::min(asked, static_cast<double>(budget_.after(budget_.remaining()) - state_->evaluations()) / needed);
        std::vector<region_sweep::hit> hits;
        for (const region_sweep& each : sweeps) {
            std::ranges::move(
                each.hits_above(std::min(sampler_.levels().base, sampler_.levels().hit),
                                static_cast<std::size_t>(fraction * each.points_needed()), streams_, options_->run),
                std::back_inserter(hits));
        }
        if (n > region_sweep::most_dense_scores) {
            // Each hit stands for too much of such a space to be covered where it is, so searches start from them.
            for (region_sweep::hit& each : hits) pilot_points_.push_back(std::move(each.point));
            if (find_missed_components()) sampler_.adapt();
        } else if (sampler_.cover(hits)) {
            sampler_.adapt();
            // The fit can draw a narrow component away to a larger region nearby, so the last ones are not fitted.
            sampler_.cover(std::move(hits));
        }
        return what_a_sweep_misses(n, fraction);
    }

    const limit_state* state_;
    tail_goal goal_;
    const sampling_effort* options_;
    stream_supply streams_;
    evaluation_budget budget_;
    proposal_sampler sampler_;
    /// The known failure points are the first so many.
    std::vector<scored_point> pilot_points_;
    std::size_t known_count_ = 0;
    double resolution_ = 1;
};

BUFFERED_CONTOURS_INLINE sampled_tail sample_limit_state(const limit_state& state, const tail_goal& goal,
                                                         const sampling_effort& effort, bool keeps_points) {
    return adaptive_sampler{state, goal, effort}.run(keeps_points);
}

}  // namespace buffered_contours::detail
