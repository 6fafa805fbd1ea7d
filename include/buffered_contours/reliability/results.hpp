#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/estimators/tail.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

namespace buffered_contours {

struct reliability_options {
    /// The standard error to stop at, as a fraction of each probability. A looser one also shortens the search for
    /// further failure modes.
    double target_error = 0.004;
    /// Of the performance function. It is never passed; a result that misses its target has a warning.
    std::size_t max_evaluations = 4'000'000;
    std::uint64_t seed = default_seed;
    /// Without one, no thread is started.
    buffered_contours::executor executor{};
    progress_callback progress{};
    /// Points at which the structure is known to fail. The search starts from each, and warns if it cannot cover its
    /// region.
    std::vector<Eigen::VectorXd> failure_points{};
};

namespace detail {

inline void check_options(const char* owner, const reliability_options& options) {
    // It leaves a short search and a few points for each of the sampler's replicates.
    constexpr std::size_t least_evaluations = 200;
    if (!(options.target_error > 0 && options.target_error < 1))
        reject(owner, "target_error", options.target_error, "above 0 and below 1");
    if (options.max_evaluations < least_evaluations)
        reject(owner, "max_evaluations", static_cast<double>(options.max_evaluations), "at least 200");
}

}  // namespace detail

/// A point of g's distribution function, by its upper tail.
struct exceeded_level {
    double level = 0;
    /// P(g > level).
    double probability = 0;
};

struct reliability_result {
    /// P(g > 0), for one sea state.
    estimate failure_probability{};
    /// The probability of the upper tail of g that has a mean of zero. It is 1 if E[g] >= 0, and P(g = 0) if g is never
    /// above zero.
    estimate buffered_failure_probability{};
    /// Where that tail starts. Minus infinity if it is the whole distribution, and NaN if there is no such tail.
    estimate buffer_quantile{};
    /// By rising level. For figures: its points have no error of their own.
    std::vector<exceeded_level> distribution{};
    /// "closed-form", "importance", "monte-carlo" or "empirical".
    std::string method{};
    std::size_t evaluations = 0;
    /// Sentences for a person. Show them: each is a reason to trust the result less.
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};

    /// The normal scores of the likeliest point that failed, to start FORM from. Empty if there is none.
    Eigen::VectorXd likeliest_failure_scores{};

    [[nodiscard]] estimate reliability() const { return {1 - failure_probability.value, failure_probability.error}; }
    [[nodiscard]] estimate buffered_reliability() const {
        return {1 - buffered_failure_probability.value, buffered_failure_probability.error};
    }

    /// The mean number of independent sea states to the first failure. Infinite if none fails.
    [[nodiscard]] estimate return_period_states() const {
        const auto [probability, error] = failure_probability;
        if (probability == 0) return {detail::infinity, 0};
        return {1 / probability, error / probability / probability};
    }

    /// Throws std::domain_error unless the duration is positive.
    [[nodiscard]] estimate return_period_years(double state_hours) const {
        detail::check_positive("return_period_years", "state_hours", state_hours);
        const auto [states, error] = return_period_states();
        return {states * state_hours / hours_per_year, error * state_hours / hours_per_year};
    }
};

/// The upper tail of g that has a given probability.
struct performance_tail_result {
    /// The level that g exceeds with that probability.
    estimate quantile{};
    /// The mean of the tail. It is at most zero exactly if the buffered failure probability is at most the tail's.
    estimate superquantile{};
    std::string method{};
    std::size_t evaluations = 0;
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
};

namespace detail {

inline void check_tail_probability(const char* owner, double value) {
    // It is far below any use. The square of a probability, as in a variance, then does not underflow.
    constexpr double least_probability = 1e-100;
    if (!(value >= least_probability && value < 1))
        reject(owner, "the tail's probability", value, "from 1e-100, and below 1");
}

/// Where a distribution function is tabulated: evenly in normal scores, to a thirtieth of the smallest probability.
inline std::vector<double> tabulated_probabilities(double smallest) {
    // The table is for figures. Its size and its range give a smooth curve that runs past the result.
    constexpr int steps = 240;
    constexpr double least_score_range = 3.0;
    constexpr double overshoot = 30;
    // Keeps the normal score finite.
    constexpr double least_probability = 1e-300;
    const double last =
        std::max(least_score_range, standard_normal::upper_quantile(std::max(smallest / overshoot, least_probability)));
    std::vector<double> probabilities;
    for (int step = 0; step <= steps; ++step)
        probabilities.push_back(standard_normal::survival(std::lerp(-least_score_range, last, step / double{steps})));
    return probabilities;
}

}  // namespace detail
}  // namespace buffered_contours
