#pragma once

#include <buffered_contours/core/detail/cholesky.hpp>
#include <buffered_contours/rare_events/detail/subset_simulation.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// A Markov chain whose target density is importance(g) phi. Its first moves preserve phi, and are accepted with
/// probability min(1, new importance / old importance). Once it has learnt a shape L L', they are z + step L e for a
/// normal e, and that ratio has the factor phi(new) / phi(old) too.
class region_chain {
public:
    region_chain(const limit_state& state, std::function<double(double)> importance, scored_point start,
                 random_stream random)
        : state_{&state}, importance_{std::move(importance)}, here_{std::move(start)}, random_{random} {}

    [[nodiscard]] double step() const { return step_; }
    /// In the last stage.
    [[nodiscard]] const std::vector<scored_point>& visited() const { return visited_; }
    /// About n + 2 accepted moves count as one independent point. A rough guess; more trusts the fit less.
    [[nodiscard]] double effective_size() const { return accepted_ / static_cast<double>(2 + state_->dimension()); }

    /// One stage.
    void advance(std::size_t length) {
        // The first quarter depends on the start, and is dropped. Dropping less biases the fitted shape toward the
        // start, and more wastes evaluations.
        constexpr std::size_t burn_in_divisor = 4;
        // Tuned. Growth and shrinkage balance at an acceptance rate of 0.3.
        constexpr double step_growth = 1.1;
        constexpr double step_shrinkage = 0.96;
        visited_.clear();
        accepted_ = 0;
        for (std::size_t move = 0; move < length; ++move) {
            const bool is_accepted = try_move();
            step_ = std::min(shape_ ? infinity : 1.0, step_ * (is_accepted ? step_growth : step_shrinkage));
            if (burn_in_divisor * move < length) continue;
            visited_.push_back(here_);
            accepted_ += is_accepted ? 1 : 0;
        }
    }

    /// From the covariance of the last stage. In a sheet, each stage spreads several times further than the last.
    void learn_shape() {
        const Eigen::Index n = state_->dimension();
        const auto count = static_cast<double>(visited_.size());
        Eigen::VectorXd mean = Eigen::VectorXd::Zero(n);
        for (const scored_point& each : visited_) mean += each.scores / count;
        Eigen::MatrixXd covariance = Eigen::MatrixXd::Zero(n, n);
        for (const scored_point& each : visited_) {
            const Eigen::VectorXd offset = each.scores - mean;
            covariance += offset.lazyProduct(offset.transpose()) / count;
        }
        if (auto factor = cholesky<Eigen::Dynamic>(covariance)) {
            shape_ = std::move(factor);
            step_ = first_step;
        }
    }

private:
    /// Tuned.
    static constexpr double first_step = 0.4;

    bool try_move() {
        scored_point trial =
            shape_ ? state_->at(here_.part, here_.scores + step_ * shape_->lazyProduct(normal_scores<Eigen::Dynamic>(
                                                                       state_->dimension(), random_)))
                   : state_->at(here_.part, proposed_scores(here_.scores, step_, random_));
        const double density_ratio =
            shape_ ? std::exp((here_.scores.squaredNorm() - trial.scores.squaredNorm()) / 2) : 1;
        if (!(density_ratio * importance_(trial.value) > random_.uniform() * importance_(here_.value))) return false;
        here_ = std::move(trial);
        return true;
    }

    const limit_state* state_;
    std::function<double(double)> importance_;
    scored_point here_;
    random_stream random_;
    double step_ = first_step;
    std::optional<Eigen::MatrixXd> shape_;
    std::vector<scored_point> visited_;
    double accepted_ = 0;
};

}  // namespace buffered_contours::detail
