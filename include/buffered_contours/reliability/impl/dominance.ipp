#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/estimators/tail_source.hpp>
#include <buffered_contours/geometry/detail/linear_program.hpp>
#include <buffered_contours/geometry/directions.hpp>
#include <buffered_contours/rare_events/detail/sampled_tail.hpp>
#include <buffered_contours/reliability/check_results.hpp>
#include <buffered_contours/reliability/detail/sample_performance.hpp>
#include <buffered_contours/reliability/dominance.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Searches for a slope w = a u with g(v) <= a Gamma(u, v) = w'v - C-bar(w) at the points v_i of g's upper tail (Dahl
/// and Huseby, section 4). C-bar(w) is the largest w'm over the tail means m, so the gap
///     min_i (w'v_i - C-bar(w) - g(v_i))
/// is concave in w. Cutting planes maximise it: each round solves the linear program
///     maximise t   subject to   c >= w'm_j,   t <= w'v_i - c - g(v_i)
/// over the means and points met so far, whose optimum bounds the gap from above.
template <int N>
class dominance_search {
public:
    dominance_search(tail_source<N>& source, double probability, const sampled_tail& sample)
        : source_{&source}, probability_{probability} {
        const double level = sample.values.quantile(probability);
        std::vector<std::size_t> chosen;
        for (std::size_t k = 0; k < sample.points.size(); ++k) {
            const auto [value, weight, group] = sample.point_values[k];
            if (value >= level && std::isfinite(value) && weight > negligible_weight * probability) chosen.push_back(k);
        }
        if (chosen.empty()) throw std::domain_error{"check_dominance: g is not finite anywhere in its upper tail"};
        points_.resize(std::ssize(chosen), sample.points.front().size());
        values_.resize(points_.rows());
        for (Eigen::Index k = 0; k < points_.rows(); ++k) {
            points_.row(k) = sample.points[chosen[to_size(k)]].transpose();
            values_[k] = sample.point_values[chosen[to_size(k)]].value;
        }
        scale_ = std::max(sample.values.excess(level).value / probability, std::abs(level));
        scale_ = scale_ > 0 ? scale_ : 1;
        start_program();
    }

    dominance_check run() && {
        const Eigen::Index n = points_.cols();
        dominance_check best = tried(Eigen::VectorXd::Unit(n, 0));
        for (int round = 0; best.verdict == dominance::none; ++round) {
            if (round == rounds_per_variable * n) {
                add_diagnostic(best, warning(codes::search_stalled,
                                             text("the search for a dominating Gamma stopped at its limit of ", round,
                                                  " rounds, so there may be one")));
                break;
            }
            const auto [slope, bound] = solve({});
            dominance_check next = tried(slope);
            if (next.verdict != dominance::none || next.gap > best.gap) best = std::move(next);
            if (bound < -tolerance * scale_ && bound - best.gap < gap_accuracy * -bound) break;
        }
        // The constraint |w| = 1 is not convex, so each round linearises it at the last direction.
        Eigen::VectorXd direction = best.direction;
        for (int round = 0; round < unit_rounds_per_variable * n && best.verdict == dominance::by_multiple; ++round) {
            dominance_check next = tried(direction);
            if (next.verdict != dominance::none && std::abs(next.multiple - 1) < unit_tolerance)
                return as_gamma(std::move(next));
            direction = solve(direction).first.normalized();
        }
        return best;
    }

private:
    /// A gap this little below zero, as a fraction of `scale_`, counts as zero. It is well above the rounding of the
    /// linear program, and far below the error of a sampled tail.
    static constexpr double tolerance = 1e-6;
    /// So does a gap within this many standard errors of C-bar. The customary two.
    static constexpr double allowed_errors = 2;
    /// As a fraction of Pe. A point of less weight cannot affect the superquantile, and is left out.
    static constexpr double negligible_weight = 1e-14;
    /// Caps on the rounds for any slope, and for a unit slope. With fewer, a dominating slope can be missed.
    static constexpr Eigen::Index rounds_per_variable = 100;
    static constexpr Eigen::Index unit_rounds_per_variable = 40;
    /// Once no slope can dominate, the gap is only reported, and two digits are enough.
    static constexpr double gap_accuracy = 0.01;
    /// A length this near to 1 counts as 1. It leaves the linear program room for rounding.
    static constexpr double unit_tolerance = 1e-9;
    /// Bounds on the scaled slope, to keep the program bounded. A steeper slope than the first is not found. The second
    /// adds room for every unit slope.
    static constexpr double largest_slope = 1e4;
    static constexpr double unit_slope_margin = 2;
    /// The multiple must be positive, so a smaller scaled slope is raised to this. A lower one is lost in the program's
    /// own tolerance.
    static constexpr double least_slope = 1e-6;

    static dominance_check as_gamma(dominance_check found) {
        found.verdict = dominance::by_gamma;
        found.multiple = 1;
        return found;
    }

    // The program's variables are w times the contour's size, C-bar(w) about its centre, and the gap, all over
    // `scale_`.
    void start_program() {
        const Eigen::Index n = points_.cols();
        const std::vector<tail<N>> ends = source_->tails(axis_directions<N>(n), probability_);
        centre_ = size_ = Eigen::VectorXd::Zero(n);
        for (Eigen::Index k = 0; k < n; ++k) {
            size_[k] = ends[to_size(k)].superquantile.value + ends[to_size(n + k)].superquantile.value;
            check_positive("check_dominance", "the buffered contour's width", size_[k]);
            centre_[k] = ends[to_size(k)].superquantile.value - size_[k] / 2;
        }
        for (const tail<N>& each : ends) add_row(each.mean, -1, 0, 0);
        for (Eigen::Index k = 0; k < 2 * n; ++k)
            rows_.push_back({Eigen::VectorXd::Unit(n + 2, k / 2) * (k % 2 == 0 ? 1 : -1),
                             largest_slope + unit_slope_margin * size_[k / 2] / scale_});
    }

    void add_row(const Eigen::VectorXd& point, double level_factor, double gap_factor, double offset) {
        Eigen::VectorXd normal(point.size() + 2);
        normal << -level_factor * (point - centre_).cwiseQuotient(size_), level_factor, gap_factor;
        rows_.push_back({normal, offset});
    }

    /// The best slope that the cuts so far allow, with unit length along `along` if that is given, and its gap.
    [[nodiscard]] std::pair<Eigen::VectorXd, double> solve(const Eigen::VectorXd& along) const {
        const Eigen::Index n = points_.cols();
        std::vector<half_space<Eigen::Dynamic>> rows = rows_;
        if (along.size() > 0) {
            Eigen::VectorXd normal = Eigen::VectorXd::Zero(n + 2);
            normal.head(n) = scale_ * along.cwiseQuotient(size_);
            rows.insert(rows.end(), {{normal, 1 + unit_tolerance}, {-normal, unit_tolerance - 1}});
        }
        const Eigen::VectorXd found =
            linear_program<Eigen::Dynamic>{rows}.maximise(Eigen::VectorXd::Unit(n + 2, n + 1)).point;
        return {scale_ * found.head(n).cwiseQuotient(size_), scale_ * found[n + 1]};
    }

    /// Also adds the two cuts that this slope violates most.
    dominance_check tried(const Eigen::VectorXd& slope) {
        dominance_check found{
            .direction = slope.normalized(), .multiple = slope.norm(), .points = to_size(points_.rows())};
        if (!(slope.cwiseProduct(size_).norm() > least_slope * scale_)) {
            found.direction = slope.any() ? found.direction : Eigen::VectorXd::Unit(slope.size(), 0);
            found.multiple = least_slope * scale_ / found.direction.cwiseProduct(size_).norm();
        }
        const tail<N> own = source_->tails(std::vector<vector<N>>{found.direction}, probability_).front();
        const Eigen::VectorXd gaps =
            found.multiple * (points_.lazyProduct(found.direction).array() - own.superquantile.value) - values_.array();
        Eigen::Index worst = 0;
        found.gap = gaps.minCoeff(&worst);
        found.point = points_.row(worst).transpose();
        if (std::isfinite(own.superquantile.error) &&
            found.gap >= -tolerance * scale_ - allowed_errors * found.multiple * own.superquantile.error)
            found.verdict = dominance::by_multiple;
        add_row(own.mean, -1, 0, 0);
        add_row(found.point, 1, 1, -values_[worst] / scale_);
        return found;
    }

    tail_source<N>* source_;
    double probability_;
    /// One to a row.
    Eigen::MatrixXd points_;
    Eigen::VectorXd values_;
    double scale_ = 1;
    Eigen::VectorXd centre_;
    Eigen::VectorXd size_;
    std::vector<half_space<Eigen::Dynamic>> rows_;
};

inline std::string summary_of(const dominance_check& found) {
    const std::string gamma = text("Gamma(u, .) for u = ", found.direction);
    const std::string multiple = text(digits{found.multiple, 4}, " times ", gamma);
    const std::string verdict =
        found.verdict == dominance::none
            ? text("No multiple of any Gamma was found to dominate g: the nearest is ", multiple,
                   ", which g exceeds by ", digits{-found.gap, 3}, " at ", found.point)
            : text("g is dominated by ", found.verdict == dominance::by_gamma ? gamma : multiple);
    return text(verdict, ". This is numerical evidence from ", found.points,
                " points of g's upper tail, and not a proof.");
}

BUFFERED_CONTOURS_INLINE dominance_check dominance_of(const joint_model& distribution,
                                                      const performance_view& performance,
                                                      double exceedance_probability,
                                                      const reliability_options& options) {
    check_exceedance_probability("check_dominance", exceedance_probability);
    const sampled_tail sample =
        sample_performance("check_dominance", performance, {exceedance_probability}, options, true);
    const auto source =
        distribution.prepare(automatic{.seed = options.seed}, {{exceedance_probability}, detail::workers_of(options)});
    dominance_check found;
    if (sample.is_tail_unresolved(exceedance_probability) ||
        !(tail_goal{exceedance_probability}.relative_error(sample.values) < useless_error)) {
        found.gap = found.multiple = not_a_number;
        found.summary = "There is no verdict on dominance, since g's upper tail was not sampled well enough.";
    } else {
        found = dominance_search<Eigen::Dynamic>{*source, exceedance_probability, sample}.run();
        found.summary = summary_of(found);
    }
    add_diagnostics(found, sample.diagnostics);
    add_diagnostics(found, source->diagnostics(exceedance_probability));
    return found;
}

}  // namespace buffered_contours::detail
