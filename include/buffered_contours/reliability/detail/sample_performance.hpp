#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/rare_events/detail/adaptive_sampler.hpp>
#include <buffered_contours/rare_events/detail/sampled_tail.hpp>
#include <buffered_contours/reliability/detail/performance_view.hpp>
#include <buffered_contours/reliability/results.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <vector>

// From a weighted sample of g to the results that users see.
namespace buffered_contours::detail {

/// Standard errors in a bound that is rarely exceeded. The customary three.
inline constexpr double error_bound_factor = 3;

/// P(g > 0), and the buffered failure probability p with the start c of its tail, E[g; g > c] = 0 (Dahl and Huseby,
/// section 2.3). That mean changes with p at the rate c, so an error e in it is one of e / |c| in p, which gives c's.
inline reliability_result probabilities_of(const ranked_values& values) {
    const auto [probability, start] = values.tail_with_mean(0);
    const auto identity = [](double value) { return value; };
    reliability_result found{values.exceedance(0), {probability, 0}, {start, 0}};
    if (probability == 0) {
        found.buffer_quantile.value = not_a_number;
    } else if (std::isinf(start)) {
        // The mean may be below zero after all.
        found.buffered_failure_probability.error =
            (1 - values.tail_with_mean(error_bound_factor * values.mean_above(start, identity).error).probability) /
            error_bound_factor;
    } else {
        // It is the least E[(1 - g / c)+] over c < 0, so an error in c does not count to first order.
        found.buffered_failure_probability.error =
            values.mean_above(start, [c = start](double value) { return 1 - value / c; }).error;
        found.buffer_quantile.error =
            values.quantile_error(probability, values.mean_above(start, identity).error / -start);
    }
    const double smallest =
        found.failure_probability.value > 0 ? found.failure_probability.value : values.weight_of_highest();
    for (const double each : tabulated_probabilities(smallest)) {
        if (each >= values.weight_of_highest() / values.total_weight())
            found.distribution.push_back({values.quantile(each * values.total_weight()), each});
    }
    return found;
}

template <std::default_initializable Result>
void describe(const sampled_tail& sample, Result& found) {
    found.method = sample.method;
    found.evaluations = sample.evaluations;
    add_diagnostics(found, sample.diagnostics);
}

inline reliability_result reliability_of(const sampled_tail& sample) {
    reliability_result found = probabilities_of(sample.values);
    describe(sample, found);
    found.likeliest_failure_scores = sample.likeliest_failure_scores;
    if (!sample.has_mean) {
        found.buffered_failure_probability = {1, 0};
        found.buffer_quantile = {-infinity, 0};
    }
    if (sample.values.highest() > 0) return found;
    // The rule of three: where 3 failures are expected, none is seen with probability exp(-3), or 5%.
    constexpr double missed_count = 3;
    found.failure_probability.error = sample.resolution;
    found.buffered_failure_probability.error = std::max(found.buffered_failure_probability.error, sample.resolution);
    add_diagnostic(
        found, warning(codes::no_failure_found,
                       text("no failure was found: that is no proof that there is none, and a probability below about ",
                            digits{missed_count * sample.resolution, 1}, " would not have shown")));
    return found;
}

/// The quantile q for the tail probability p, and the superquantile q + E[(g - q)+] / p. That expression is least at
/// the true q, so an error in q does not count to first order.
inline performance_tail_result tail_of(const sampled_tail& sample, double probability) {
    const ranked_values& values = sample.values;
    const double level = values.quantile(probability);
    const estimate above = values.excess(level);
    const double superquantile =
        values.highest() == ranked_values::largest ? infinity : level + above.value / probability;
    performance_tail_result found{{level, values.quantile_error(probability, values.exceedance(level).error)},
                                  {superquantile, above.error / probability}};
    describe(sample, found);
    if (sample.is_tail_unresolved(probability)) found.quantile.error = found.superquantile.error = infinity;
    if (!sample.has_mean) found.superquantile = {infinity, 0};
    return found;
}

/// Adds values of g until there are `size`, each of weight one.
inline void evaluate_up_to(std::size_t size, const performance_view& performance, const sampling_effort& effort,
                           std::vector<weighted_value>& values) {
    // Points in one task: enough to outweigh the cost of scheduling it. It does not affect the values.
    constexpr std::size_t block = 256;
    const std::size_t first = values.size();
    values.resize(size);
    effort.run.for_each_step("sampling", (size - first + block - 1) / block, [&](std::size_t index) {
        for (std::size_t k = first + index * block; k < std::min(size, first + (index + 1) * block); ++k)
            values[k] = {performance.value(effort.seed, k), 1, k};
    });
}

/// Independent points, from `least` of them to `most`, in doublings until the target is met.
inline sampled_tail plain_tail(const performance_view& performance, std::size_t least, std::size_t most,
                               const tail_goal& goal, const sampling_effort& effort, bool keeps_points) {
    std::vector<weighted_value> values;
    for (std::size_t size = std::min(least, most);; size = std::min(2 * size, most)) {
        evaluate_up_to(size, performance, effort, values);
        sampled_tail found{ranked_values{values, size, true}, "monte-carlo", size};
        if (size < most && goal.relative_error(found.values) > effort.target_error) continue;
        found.check_count(goal, size);
        for (std::size_t k = 0; keeps_points && k < size; ++k) {
            found.points.push_back(performance.point(effort.seed, k));
            found.point_values.push_back({values[k].value, 1 / static_cast<double>(size), k});
        }
        return found;
    }
}

/// By the best method that the distribution allows.
inline sampled_tail sample_performance(const char* owner, const performance_view& performance, const tail_goal& goal,
                                       const reliability_options& options, bool keeps_points = false) {
    check_options(owner, options);
    const sampling_effort effort{options.target_error, options.max_evaluations, options.seed, workers_of(options),
                                 options.failure_points};
    if (!performance.components.empty())
        return sample_limit_state(limit_state{performance.components, performance.scores, effort.run}, goal, effort,
                                  keeps_points);
    if (const std::size_t size = performance.stored_count; size > 0) {
        if (size > effort.max_evaluations) {
            throw parameter_error{owner, "max_evaluations", static_cast<double>(effort.max_evaluations),
                                  text("at least the sample's ", size, " points")};
        }
        sampled_tail found = plain_tail(performance, size, size, goal, effort, keeps_points);
        found.method = "empirical";
        return found;
    }
    // A smaller first sample can stop sooner, but on a less reliable estimate of its error.
    constexpr std::size_t first_size = 4096;
    sampled_tail found = plain_tail(performance, first_size, effort.max_evaluations, goal, effort, keeps_points);
    found.check_target(goal, effort);
    return found;
}

}  // namespace buffered_contours::detail
