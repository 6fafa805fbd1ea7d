#pragma once

#include <buffered_contours/reliability/detail/ranked_values.hpp>
#include <buffered_contours/reliability/options.hpp>

namespace buffered_contours::detail {

/// The sample that a method ends with.
struct sampled_tail {
    ranked_values values;
    std::string method{};
    std::size_t evaluations = 0;
    std::vector<std::string> warnings{};
    /// If nothing failed: about the least probability that would have shown.
    double resolution = 0;
    bool has_mean = true;
    /// The points and their probabilities, if they were asked for.
    std::vector<Eigen::VectorXd> points{};
    std::vector<weighted_value> point_values{};

    [[nodiscard]] reliability_result reliability() const {
        reliability_result found = values.reliability();
        describe(found);
        if (!has_mean) {
            found.buffered_failure_probability = {1, 0};
            found.buffer_quantile = {-infinity, 0};
        }
        if (values.highest() > 0) return found;
        found.failure_probability.error = resolution;
        found.buffered_failure_probability.error = std::max(found.buffered_failure_probability.error, resolution);
        found.warnings.push_back(
            text("no failure was found: that is no proof that there is none, and a probability "
                 "below about ",
                 digits{3 * resolution, 1}, " would not have shown"));
        return found;
    }

    [[nodiscard]] performance_tail_result tail(double probability) const {
        performance_tail_result found = values.tail(probability);
        describe(found);
        if (!has_mean) found.superquantile = {infinity, 0};
        return found;
    }

    /// For a sample of independent points, whose own errors mean little if the tail holds few.
    void check_count(const tail_goal& goal, std::size_t size) {
        resolution = 1 / static_cast<double>(size);
        const std::size_t count = values.count_above(goal.levels(values).hit);
        if (goal.probability > 0 &&
            values.exceedance(std::nextafter(values.highest(), -infinity)).value > (1 + 1e-9) * goal.probability &&
            count < 2) {
            throw std::domain_error{text("performance_tail: a tail of probability ", goal.probability,
                                         " holds less than one of the ", size, " points; more are needed")};
        }
        if (count == 0 || count >= 30) return;
        warnings.push_back(text("the tail holds only ", count, " of the ", size,
                                " points: the errors are themselves uncertain, and may be too small"));
    }

    void check_target(const tail_goal& goal, const reliability_options& options) {
        const double error = goal.relative_error(values);
        if (error <= options.target_error || (goal.probability == 0 && values.highest() < 0) || !has_mean) return;
        warnings.push_back(text("the target error was not met: it is ", digits{100 * options.target_error, 3},
                                "%, and ", evaluations, " evaluations gave ",
                                error < 1 ? text(digits{100 * error, 2}, "%") : "no accuracy at all"));
    }

private:
    template <std::default_initializable Result>
    void describe(Result& found) const {
        found.method = method;
        found.evaluations = evaluations;
        found.warnings = warnings;
    }
};

}  // namespace buffered_contours::detail
