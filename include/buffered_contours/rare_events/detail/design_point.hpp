#pragma once

#include <buffered_contours/core/detail/differences.hpp>
#include <buffered_contours/geometry/detail/pattern_search.hpp>
#include <buffered_contours/rare_events/detail/limit_state.hpp>

#include <optional>

namespace buffered_contours::detail {

/// Where g reaches a level, and no point nearby that does is nearer the origin of normal space.
struct design_point {
    scored_point place{};
    Eigen::VectorXd gradient{};

    /// The reliability index, beta = z' grad g / |grad g|. Negative if the origin is above the level.
    [[nodiscard]] double index() const { return place.scores.dot(gradient.normalized()); }
};

struct design_search_settings {
    double level = 0;
    /// In normal scores.
    double tolerance = 1e-4;
    double difference_step = 1e-6;
    /// The count of evaluations that it must not pass.
    std::size_t until = 0;
};

/// Minimises |z|^2 / 2 subject to g(z) = level, which defines the design point (OpenTURNS theory manual, FORM), by
/// sequential quadratic programming. With a = grad g, and H for the inverse Hessian of the Lagrangian
/// |z|^2 / 2 - lambda (g - level), the step d that meets the linearised constraint is
///     d = H (lambda a - z),   lambda = (a'H z - (g - level)) / a'H a.
/// H starts as the identity, so the first step goes to the nearest point of the linearised surface. BFGS updates of H
/// make the later steps converge on a strongly curved surface too.
class design_search {
public:
    design_search(const limit_state& state, const design_search_settings& settings)
        : state_{&state}, settings_{settings} {}

    /// Nothing if it does not converge.
    [[nodiscard]] std::optional<design_point> from(scored_point here) const {
        const Eigen::Index n = state_->dimension();
        Eigen::MatrixXd inverse_hessian = Eigen::MatrixXd::Identity(n, n);
        design_point last;
        double multiplier = 0;
        for (int iteration = 0; iteration < max_iterations && can_afford(to_size(n) + 2); ++iteration) {
            const Eigen::VectorXd gradient = gradient_at(here);
            const double slope = gradient.norm();
            if (!(slope > 0 && std::isfinite(slope))) break;
            const Eigen::VectorXd& z = here.scores;
            const double gap = here.value - settings_.level;
            const double tangential = (z - gradient * (gradient.dot(z) / slope / slope)).norm();
            if (std::abs(gap) <= settings_.tolerance * settings_.tolerance * surface_tolerance_factor * slope &&
                tangential <= settings_.tolerance * std::max(1.0, z.norm()))
                return design_point{here, gradient};
            if (iteration > 0) {
                const Eigen::VectorXd moved = z - last.place.scores;
                update(inverse_hessian, moved, moved - multiplier * (gradient - last.gradient));
            }
            const Eigen::VectorXd h_gradient = inverse_hessian.lazyProduct(gradient);
            multiplier = (h_gradient.dot(z) - gap) / h_gradient.dot(gradient);
            last = {here, gradient};
            const double penalty = penalty_factor * std::max(std::abs(multiplier), z.norm() / slope);
            if (!descend(here, multiplier * h_gradient - inverse_hessian.lazyProduct(z), gradient, penalty)) break;
        }
        return std::nullopt;
    }

private:
    /// It only ends a search that is not converging.
    static constexpr int max_iterations = 100;
    /// The distance from the surface may be this times tolerance^2: it changes beta to first order, and an offset along
    /// the surface only to second order. A larger factor saves an iteration, and loses digits of beta.
    static constexpr double surface_tolerance_factor = 100;
    /// The merit function falls along the step if its penalty exceeds |lambda|. A larger margin shortens the steps
    /// along a curved surface.
    static constexpr double penalty_factor = 2;
    /// H stays positive definite only if s'y > 0. Below this fraction of |s| max(|s|, |y|), H is reset. Tuned: a lower
    /// value keeps more updates, and allows a worse conditioned H.
    static constexpr double least_curvature = 0.02;
    /// In normal scores; further out, a step may be as long as z. A longer one saves iterations.
    static constexpr double longest_step_near_origin = 3.0;
    /// The line search gives up below 1/2048 of the step. A shorter step would gain less than the noise of the
    /// differences.
    static constexpr int max_halvings = 12;

    [[nodiscard]] bool can_afford(std::size_t count) const { return state_->evaluations() + count <= settings_.until; }

    [[nodiscard]] Eigen::VectorXd gradient_at(const scored_point& here) const {
        const auto g = [&](const Eigen::VectorXd& scores) { return state_->at(here.part, scores).value; };
        return forward_jacobian<1>(g, here.scores, vector<1>{here.value}, settings_.difference_step).transpose();
    }

    /// The BFGS update for a step s that changed the Lagrangian's gradient by y (as in SciPy, scipy.optimize.BFGS):
    ///     H += (1 + y'H y / s'y) s s' / s'y - (H y s' + s y'H) / s'y.
    static void update(Eigen::MatrixXd& inverse_hessian, const Eigen::VectorXd& s, const Eigen::VectorXd& y) {
        const double curvature = s.dot(y);
        if (!(curvature > least_curvature * s.norm() * std::max(s.norm(), y.norm()))) {
            inverse_hessian.setIdentity();
            return;
        }
        const Eigen::VectorXd scaled_hy = inverse_hessian.lazyProduct(y) / curvature;
        const Eigen::VectorXd left_factor = s * ((1 + y.dot(scaled_hy)) / curvature) - scaled_hy;
        inverse_hessian += left_factor.lazyProduct(s.transpose()) - s.lazyProduct(scaled_hy.transpose());
    }

    /// A backtracking line search on the merit function |z|^2 / 2 + penalty |g - level|. Returns whether it moved.
    bool descend(scored_point& here, Eigen::VectorXd step, const Eigen::VectorXd& gradient, double penalty) const {
        const auto merit = [&](const scored_point& each) {
            return each.scores.squaredNorm() / 2 + penalty * std::abs(each.value - settings_.level);
        };
        // A tail can steepen so fast that a long step would land where nothing is defined.
        step *= std::min(1.0, std::max(longest_step_near_origin, here.scores.norm()) / step.norm());
        for (int halving = 0; halving < max_halvings && can_afford(2); ++halving, step /= 2) {
            scored_point trial = state_->at(here.part, here.scores + step);
            const double correction = (trial.value - settings_.level) / gradient.norm();
            // Second-order correction: a step along a curved surface leaves it, and is judged once it is brought back.
            if (!(merit(trial) < merit(here)) && std::abs(correction) < step.norm())
                trial = state_->at(here.part, trial.scores - correction * gradient.normalized());
            if (merit(trial) < merit(here)) {
                here = std::move(trial);
                return true;
            }
        }
        return false;
    }

    const limit_state* state_;
    design_search_settings settings_;
};

}  // namespace buffered_contours::detail
