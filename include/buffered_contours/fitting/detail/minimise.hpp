#pragma once

#include <buffered_contours/core/detail/cholesky.hpp>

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
};

/// Levenberg-Marquardt steps within bounds, which Eigen's own lacks. A likelihood's curvature starts from the
/// outer product of its scores and follows by BFGS updates. An unknown whose bounds are equal stays fixed.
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

    /// Nothing if the start is not allowed, or the steps do not settle.
    std::optional<minimum> run() {
        terms_ = problem_->terms(point_);
        value_ = problem_->sum(terms_);
        if (value_ == infinity) return std::nullopt;
        const double first_value = value_;
        for (int round = 0, quiet = 0; round < 3000; ++round) {
            linearise(round == 0);
            const double before = value_;
            // A millionth of a unit of log-likelihood is far below any standard error.
            const double negligible = problem_->is_likelihood() ? 1e-6 : 1e-7 * value_ + 1e-18 * first_value;
            const bool moved = descend();
            quiet = before - value_ <= negligible ? quiet + 1 : 0;
            if (!moved || quiet == 3) return minimum{point_, value_};
        }
        return std::nullopt;
    }

private:
    void linearise(bool afresh) {
        Eigen::MatrixXd slopes = Eigen::MatrixXd::Zero(terms_.size(), point_.size());
        for (Eigen::Index k = 0; k < point_.size(); ++k) {
            for (const double side : {1.0, -1.0}) {
                Eigen::VectorXd nearby = point_;
                nearby[k] += side * 1e-7 * std::max(std::abs(point_[k]), 1e-2);
                if (nearby[k] < lower_[k] || nearby[k] > upper_[k]) continue;
                const Eigen::VectorXd slope = (problem_->terms(nearby) - terms_) / (nearby[k] - point_[k]);
                if (!slope.allFinite()) continue;
                slopes.col(k) = slope;
                break;
            }
        }
        const Eigen::VectorXd earlier = gradient_;
        const bool is_likelihood = problem_->is_likelihood();
        gradient_ = slopes.transpose().lazyProduct(is_likelihood ? problem_->counts : terms_);
        if (is_likelihood && !afresh) {
            const Eigen::VectorXd change = gradient_ - earlier;
            const Eigen::VectorXd expected = curvature_.lazyProduct(step_);
            if (change.dot(step_) > 1e-3 * expected.dot(step_)) {
                curvature_ += change.lazyProduct(change.transpose()) / change.dot(step_) -
                              expected.lazyProduct(expected.transpose()) / expected.dot(step_);
                return;
            }
        }
        if (is_likelihood) slopes.array().colwise() *= problem_->counts.array().sqrt();
        curvature_ = slopes.transpose().lazyProduct(slopes);
    }

    [[nodiscard]] std::optional<Eigen::VectorXd> damped_step() const {
        Eigen::MatrixXd system = curvature_;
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
        for (; damping_ < 1e10; damping_ *= 4) {  // NOLINT(cert-flp30-c): it carries over between steps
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
            damping_ = std::max(damping_ / 6, 1e-10);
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
    Eigen::MatrixXd curvature_;
    double value_ = 0;
    double damping_ = 1e-3;
};

inline std::optional<minimum> minimise(const objective& problem, const std::vector<bounded_value>& unknowns) {
    return minimiser{problem, unknowns}.run();
}

}  // namespace buffered_contours::detail
