#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/rare_events/detail/evaluation_budget.hpp>
#include <buffered_contours/rare_events/detail/ranked_values.hpp>
#include <buffered_contours/sampling/sampler.hpp>

#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

namespace buffered_contours::detail {

/// A probability with this relative error is not known to within a factor of two.
inline constexpr double useless_error = 1.0 / 3;

/// The sample that a method ends with.
struct sampled_tail {
    ranked_values values;
    std::string method{};
    std::size_t evaluations = 0;
    std::vector<diagnostic> diagnostics{};
    /// If nothing failed: about the least probability that would have shown.
    double resolution = 0;
    bool has_mean = true;
    /// The points and their probabilities, if they were asked for.
    std::vector<Eigen::VectorXd> points{};
    std::vector<weighted_value> point_values{};

    /// For a sample of independent points, whose own errors mean little if the tail holds few.
    void check_count(const tail_goal& goal, std::size_t size) {
        // A rule of thumb for the count from which a standard error can be trusted.
        constexpr std::size_t enough_tail_points = 30;
        resolution = 1 / static_cast<double>(size);
        const std::size_t count = values.count_above(goal.levels(values).hit);
        if (goal.probability > 0 &&
            values.exceedance(std::nextafter(values.highest(), -infinity)).value >
                (1 + weight_rounding) * goal.probability &&
            count < 2) {
            throw std::domain_error{text("performance_tail: a tail of probability ", goal.probability,
                                         " holds less than one of the ", size, " points; more are needed")};
        }
        if (count == 0 || count >= enough_tail_points) return;
        diagnostics.push_back(severe_if(count < too_few_tail_points, codes::few_tail_points,
                                        text("the tail holds only ", count, " of the ", size,
                                             " points: the errors are themselves uncertain, and may be too small")));
    }

    /// Whether the tail of this probability has too few points for any error to be estimated. Equal values are an atom
    /// of g, whose error really is zero.
    [[nodiscard]] bool is_tail_unresolved(double probability) const {
        // With fewer, most replicates have none.
        constexpr std::size_t fewest_points = 8;
        return method == "importance" &&
               values.count_above(std::nextafter(values.quantile(probability), -infinity)) < fewest_points;
    }

    void check_target(const tail_goal& goal, const sampling_effort& options) {
        const double error = goal.relative_error(values);
        if (error <= options.target_error || (goal.probability == 0 && values.highest() < 0) || !has_mean) return;
        diagnostics.push_back(severe_if(
            !(error < useless_error), codes::accuracy_missed,
            text("the target error was not met: it is ", digits{100 * options.target_error, 3}, "%, and ", evaluations,
                 " evaluations gave ", error < 1 ? text(digits{100 * error, 2}, "%") : "no accuracy at all")));
    }
};

}  // namespace buffered_contours::detail
