#pragma once

#include <buffered_contours/core/detail/cholesky.hpp>
#include <buffered_contours/core/detail/constants.hpp>

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

namespace buffered_contours::detail {

struct bounded_value {
    double value = 0;
    double lower = -infinity;
    double upper = infinity;
};

/// A sum to make small, in a few unknowns.
struct objective {
    /// One that is not finite marks unknowns that are not allowed.
    std::function<Eigen::VectorXd(const Eigen::VectorXd&)> terms{};
    /// With none the terms are squared. With these they are negative log-densities, each seen so many times.
    Eigen::VectorXd counts{};

    [[nodiscard]] bool is_likelihood() const { return counts.size() > 0; }

    [[nodiscard]] double sum(const Eigen::VectorXd& values) const {
        const double total = is_likelihood() ? counts.dot(values) : values.squaredNorm() / 2;
        return std::isfinite(total) ? total : infinity;
    }
};

struct minimum {
    Eigen::VectorXd point{};
    double value = 0;
    /// The steps ran out before they converged.
    bool is_stalled = false;
};

/// Levenberg-Marquardt steps within bounds, which Eigen's own lacks. With the terms f and their Jacobian J, a step s
/// solves (B + damping * diag(B)) s = -g, and is then clipped to the bounds:
///     least squares   g = J'f,   B = J'J      (Ceres Solver manual, Solving Non-linear Least Squares)
///     likelihood      g = J'w,   B = J' diag(w) J at first, for the counts w
/// For a likelihood, with y the change in g, B then follows the BFGS update, as described in SciPy's optimize.BFGS:
///     B += y y' / (y's) - (B s)(B s)' / (s'B s)
/// An unknown whose bounds are equal stays fixed.
class minimiser {
public:
    minimiser(const objective& problem, const std::vector<bounded_value>& unknowns)
        : problem_{&problem}, point_(to_index(unknowns.size())), lower_(point_.size()), upper_(point_.size()) {
        for (Eigen::Index k = 0; k < point_.size(); ++k) {
            const bounded_value& each = unknowns[to_size(k)];
            lower_[k] = each.lower;
            upper_[k] = each.upper;
            point_[k] = std::clamp(each.value, each.lower, each.upper);
        }
    }

    /// Nothing if the start is not allowed.
    std::optional<minimum> run() {
        terms_ = problem_->terms(point_);
        value_ = problem_->sum(terms_);
        if (value_ == infinity) return std::nullopt;
        const double first_value = value_;
        for (int round = 0, stalled = 0; round < max_iterations; ++round) {
            linearise(round == 0);
            const double before = value_;
            const double negligible = problem_->is_likelihood()
                                          ? likelihood_tolerance
                                          : relative_tolerance * value_ + exact_fit_tolerance * first_value;
            const bool moved = descend();
            stalled = before - value_ <= negligible ? stalled + 1 : 0;
            if (!moved || stalled == stalled_steps_to_stop) return minimum{point_, value_};
        }
        return minimum{point_, value_, true};
    }

private:
    /// A guard against a search that never ends.
    static constexpr int max_iterations = 3000;
    /// A millionth of a unit of log-likelihood is far below any standard error.
    static constexpr double likelihood_tolerance = 1e-6;
    /// For a sum of squares, as a fraction of it. A smaller one costs more steps.
    static constexpr double relative_tolerance = 1e-7;
    /// As a fraction of the first sum. It ends a fit whose residuals go to zero.
    static constexpr double exact_fit_tolerance = 1e-18;
    /// One small gain may only mean heavy damping, so several in a row are needed. Fewer stop early, and more cost
    /// steps.
    static constexpr int stalled_steps_to_stop = 3;
    /// Relative step of a one-sided difference. Near sqrt(epsilon), truncation and rounding errors balance.
    static constexpr double difference_step = 1e-7;
    /// B stays positive definite only if y's > 0. Below this fraction of s'B s, B starts afresh. A lower one keeps more
    /// updates, and a worse conditioned B.
    static constexpr double least_curvature = 1e-3;
    /// The damping rises after a failed step and falls after a good one. A faster rise wastes fewer steps, and leaves
    /// the next ones shorter.
    static constexpr double first_damping = 1e-3;
    static constexpr double damping_rise = 4;
    static constexpr double damping_fall = 6;
    /// Below the first the damping has little effect. At the second the step is negligible, and the search ends.
    static constexpr double least_damping = 1e-10;
    static constexpr double greatest_damping = 1e10;

    void linearise(bool afresh) {
        Eigen::MatrixXd jacobian = Eigen::MatrixXd::Zero(terms_.size(), point_.size());
        for (Eigen::Index k = 0; k < point_.size(); ++k) {
            for (const double side : {1.0, -1.0}) {
                Eigen::VectorXd nearby = point_;
                nearby[k] += side * difference_step * std::max(std::abs(point_[k]), least_scale);
                if (nearby[k] < lower_[k] || nearby[k] > upper_[k]) continue;
                const Eigen::VectorXd slope = (problem_->terms(nearby) - terms_) / (nearby[k] - point_[k]);
                if (!slope.allFinite()) continue;
                jacobian.col(k) = slope;
                break;
            }
        }
        const Eigen::VectorXd earlier = gradient_;
        const bool is_likelihood = problem_->is_likelihood();
        gradient_ = jacobian.transpose().lazyProduct(is_likelihood ? problem_->counts : terms_);
        if (is_likelihood && !afresh) {
            const Eigen::VectorXd y = gradient_ - earlier;
            const Eigen::VectorXd b_s = hessian_.lazyProduct(step_);
            if (y.dot(step_) > least_curvature * b_s.dot(step_)) {
                hessian_ +=
                    y.lazyProduct(y.transpose()) / y.dot(step_) - b_s.lazyProduct(b_s.transpose()) / b_s.dot(step_);
                return;
            }
        }
        if (is_likelihood) jacobian.array().colwise() *= problem_->counts.array().sqrt();
        hessian_ = jacobian.transpose().lazyProduct(jacobian);
    }

    [[nodiscard]] std::optional<Eigen::VectorXd> damped_step() const {
        Eigen::MatrixXd system = hessian_;
        Eigen::VectorXd step = -gradient_;
        for (Eigen::Index k = 0; k < step.size(); ++k) {
            system(k, k) *= 1 + damping_;
            const bool is_held = step[k] > 0 ? point_[k] >= upper_[k] : point_[k] <= lower_[k];
            if (!is_held && system(k, k) > 0) continue;
            system.row(k).setZero();
            system.col(k).setZero();
            system(k, k) = 1;
            step[k] = 0;
        }
        const auto factor = cholesky<Eigen::Dynamic>(system);
        if (!factor) return std::nullopt;
        factor->triangularView<Eigen::Lower>().solveInPlace(step);
        factor->transpose().triangularView<Eigen::Upper>().solveInPlace(step);
        return step;
    }

    bool descend() {
        // NOLINTNEXTLINE(cert-flp30-c): it carries over between steps
        for (; damping_ < greatest_damping; damping_ *= damping_rise) {
            const auto step = damped_step();
            if (!step) continue;
            const Eigen::VectorXd trial = (point_ + *step).cwiseMax(lower_).cwiseMin(upper_);
            if (trial == point_) return false;
            Eigen::VectorXd terms = problem_->terms(trial);
            const double value = problem_->sum(terms);
            if (!(value < value_)) continue;
            step_ = trial - point_;
            point_ = trial;
            terms_ = std::move(terms);
            value_ = value;
            damping_ = std::max(damping_ / damping_fall, least_damping);
            return true;
        }
        return false;
    }

    const objective* problem_;
    Eigen::VectorXd point_;
    Eigen::VectorXd lower_;
    Eigen::VectorXd upper_;
    Eigen::VectorXd terms_;
    Eigen::VectorXd gradient_;
    Eigen::VectorXd step_;
    Eigen::MatrixXd hessian_;
    double value_ = 0;
    double damping_ = first_damping;
};

inline std::optional<minimum> minimise(const objective& problem, const std::vector<bounded_value>& unknowns) {
    return minimiser{problem, unknowns}.run();
}

}  // namespace buffered_contours::detail
