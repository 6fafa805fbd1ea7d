#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/rare_events/detail/adaptive_sampler.hpp>
#include <buffered_contours/reliability/detail/performance_view.hpp>
#include <buffered_contours/reliability/detail/sampling/summaries.hpp>
#include <buffered_contours/reliability/options.hpp>

#include <algorithm>
#include <vector>

namespace buffered_contours::detail {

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
