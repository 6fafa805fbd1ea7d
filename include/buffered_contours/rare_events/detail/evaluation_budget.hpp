#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/rare_events/detail/limit_state.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace buffered_contours::detail {

/// How hard to sample the tail of g.
struct sampling_effort {
    /// The standard error to stop at, as a fraction of each probability.
    double target_error;
    std::size_t max_evaluations;
    std::uint64_t seed;
    workers run;
    /// Where g is known to be high, in the variables' own units.
    std::vector<Eigen::VectorXd> failure_points{};
};

/// Divides the evaluations of g between search, fit and result. The constants here and in its users are tuned, unless
/// another reason is given: more search misses fewer failure modes, more fitting lowers the variance, and both leave
/// less for the result.
class evaluation_budget {
public:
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

    evaluation_budget(const limit_state& state, const sampling_effort& options)
        : state_{&state},
          options_{&options},
          effort_{std::min(options.max_evaluations / search_divisor,
                           for_target(search_variance, least_effort, full_effort))} {}

    /// The scale of the search, in evaluations.
    [[nodiscard]] std::size_t effort() const { return effort_; }
    void set_effort(std::size_t effort) { effort_ = effort; }
    [[nodiscard]] bool is_thorough() const { return effort_ >= thorough_effort; }

    /// The sample size N = variance / target_error^2 that meets the target, for a relative variance of one point.
    [[nodiscard]] std::size_t for_target(double variance, double least, double most) const {
        return static_cast<std::size_t>(
            std::clamp(variance / (options_->target_error * options_->target_error), least, most));
    }

    [[nodiscard]] std::size_t remaining() const { return options_->max_evaluations - state_->evaluations(); }
    [[nodiscard]] std::size_t after(std::size_t more) const {
        return state_->evaluations() + std::min(more, remaining() / stage_divisor);
    }

private:
    const limit_state* state_;
    const sampling_effort* options_;
    std::size_t effort_;
};

}  // namespace buffered_contours::detail
