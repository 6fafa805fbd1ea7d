#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/estimators/tail.hpp>
#include <buffered_contours/rare_events/detail/evaluation_budget.hpp>
#include <buffered_contours/sampling/sampler.hpp>

#include <cmath>
#include <functional>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

namespace buffered_contours::detail {

struct weighted_value {
    double value = 0;
    double weight = 0;
    /// Groups are independent of each other, and their spread gives the errors.
    std::size_t group = 0;
};

/// A weighted sample of g, highest first, and all that is estimated from one.
class ranked_values {
public:
    /// The weights are probabilities. With `normalise` they are scaled to sum to one, which is the better estimate of
    /// a large probability and the worse of a small one.
    ranked_values(std::vector<weighted_value> values, std::size_t groups, bool normalise)
        : values_{std::move(values)}, groups_{groups}, is_normalised_{normalise} {
        std::erase_if(values_, [](const weighted_value& each) { return !(each.weight > 0) || std::isnan(each.value); });
        if (values_.empty())
            throw std::domain_error{"reliability: no value of the performance function has any weight"};
        // An infinite value then behaves as a very large one, and makes no NaN.
        for (weighted_value& each : values_) each.value = std::clamp(each.value, -largest, largest);
        std::ranges::sort(values_, std::greater{}, &weighted_value::value);
        double total = 0;
        for (const weighted_value& each : values_) above_.push_back(total += each.weight);
        if (!normalise) return;
        for (weighted_value& each : values_) each.weight /= total;
        for (double& each : above_) each /= total;
    }

    /// Stands for infinity. It is 1e18 below overflow, which leaves room for sums of values.
    static constexpr double largest = 1e290;

    [[nodiscard]] double highest() const { return values_.front().value; }

    [[nodiscard]] double weight_of_highest() const { return above_.front(); }
    [[nodiscard]] double total_weight() const { return above_.back(); }
    [[nodiscard]] std::size_t count_above(double level) const {
        return to_size(std::ranges::lower_bound(values_, level, std::greater{}, &weighted_value::value) -
                       values_.begin());
    }

    [[nodiscard]] estimate exceedance(double level) const {
        const std::size_t count = count_above(level);
        if (count == 0) return {};
        return {std::min(1.0, above_[count - 1]), mean_above(level, [](double) { return 1.0; }).error};
    }

    /// E[(g - level)+].
    [[nodiscard]] estimate excess(double level) const {
        return mean_above(level, [level](double value) { return value - level; });
    }

    /// The least value that is exceeded with at most this probability.
    [[nodiscard]] double quantile(double probability) const {
        auto place = to_size(std::ranges::upper_bound(above_, probability) - above_.begin());
        // Rounding must not decide where the probability is a whole number of points. The fraction is far above the
        // rounding of a sum of weights, and far below one point.
        constexpr double point_fraction_tolerance = 1e-6;
        if (place < above_.size() && above_[place] - probability < point_fraction_tolerance * values_[place].weight)
            ++place;
        return values_[std::min(place, values_.size() - 1)].value;
    }

    struct buffer {
        double probability = 1;
        double quantile = -infinity;
    };

    /// The upper tail whose mean is m = `mean`. For m = 0 its probability is the buffered failure probability (Dahl and
    /// Huseby, section 2.3). With g_k the first value at which the running sum of w_i (g_i - m) turns negative,
    ///     p = sum_{i<k} w_i + sum_{i<k} w_i (g_i - m) / (m - g_k),
    /// so g_k counts in part. If the sum never turns negative, p = 1.
    [[nodiscard]] buffer tail_with_mean(double mean) const {
        // About 450 machine epsilons of the terms' total size. A sum nearer to zero than this counts as zero.
        constexpr double sum_rounding = 1e-13;
        double sum = 0;
        double size = 0;
        for (std::size_t k = 0; k < values_.size(); ++k) {
            const double term = values_[k].weight * (values_[k].value - mean);
            size += std::abs(term);
            if (sum + term < -sum_rounding * size) {
                const double partial_weight = std::max(0.0, sum) / (mean - values_[k].value);
                return {std::min(1.0, (k == 0 ? 0 : above_[k - 1]) + partial_weight), values_[k].value};
            }
            sum += term;
        }
        return {};
    }

    /// The quantile's standard error from the error e of its probability: |dq/dp| e = (q(p - k e) - q(p + k e)) / 2k.
    [[nodiscard]] double quantile_error(double probability, double error) const {
        // A wider difference spans more points and is less noisy, but is more biased by curvature.
        constexpr double k = 2;
        return (quantile(probability - k * error) - quantile(probability + k * error)) / (2 * k);
    }

    /// E[term(g); g > level], as the sum m of the sums S_j of w term(g) in each of G independent groups. Its variance
    /// is
    ///     G / (G - 1) sum_j (S_j - m / G)^2.
    /// With normalised weights m is a ratio, and the delta method puts m W_j for m / G, where W_j is the group's
    /// weight.
    [[nodiscard]] estimate mean_above(double level, const std::function<double(double)>& term) const {
        Eigen::VectorXd sums = Eigen::VectorXd::Zero(to_index(groups_));
        for (const weighted_value& each : std::span{values_}.first(count_above(level)))
            sums[to_index(each.group)] += each.weight * term(each.value);
        const double mean = sums.sum();
        const auto groups = static_cast<double>(groups_);
        if (is_normalised_) {
            for (const weighted_value& each : values_) sums[to_index(each.group)] -= each.weight * mean;
        } else {
            sums.array() -= mean / groups;
        }
        const double scale = sums.cwiseAbs().maxCoeff();
        return {mean, scale > 0 && groups > 1 ? scale * (sums / scale).norm() * std::sqrt(groups / (groups - 1)) : 0};
    }

private:
    std::vector<weighted_value> values_;
    /// The weight down to each value, its own included.
    std::vector<double> above_;
    std::size_t groups_;
    bool is_normalised_;
};

/// The two means that a calculation is after: P(g > hit) and E[(g - base)+].
struct tail_levels {
    double hit = 0;
    double base = 0;
};

/// Either the two failure probabilities, or the tail that has a given probability.
struct tail_goal {
    /// Zero for the failure probabilities.
    double probability = 0;

    [[nodiscard]] tail_levels levels(const ranked_values& values) const {
        if (probability > 0) {
            const double level = values.quantile(probability);
            return {std::nextafter(level, -infinity), level};
        }
        const auto [buffered, start] = values.tail_with_mean(0);
        return {0, buffered > 0 && start > -ranked_values::largest ? start : 0};
    }

    /// The larger relative error of the two. Infinite if the sample has not reached the tail.
    [[nodiscard]] double relative_error(const ranked_values& values) const {
        const auto relative = [](const estimate& each) { return each.value > 0 ? each.error / each.value : 0; };
        const auto [hit, base] = levels(values);
        if (values.highest() < hit || (probability > 0 && values.exceedance(hit).error > probability)) return infinity;
        const bool is_all_buffer = probability == 0 && values.tail_with_mean(0).probability == 1;
        return std::max(relative(values.exceedance(hit)), is_all_buffer ? 0 : relative(values.excess(base)));
    }
};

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
    Eigen::VectorXd likeliest_failure_scores{};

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
