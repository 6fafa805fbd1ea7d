#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/rare_events/detail/proposal_component.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The proposal density: a mixture of one component q_k for each failure mode, and the model itself,
///     q = a phi + (1 - a) sum_k pi_k q_k.
/// The model's defensive weight a bounds the likelihood ratio phi / q by 1 / a.
class failure_proposal {
public:
    explicit failure_proposal(const limit_state& state) : state_{&state} {}

    [[nodiscard]] const std::vector<proposal_component>& components() const { return components_; }
    [[nodiscard]] const proposal_component& heaviest() const {
        return components_.at(to_size(std::ranges::max_element(weights_) - weights_.begin()));
    }

    /// The new components get equal weights.
    void add(const std::vector<proposal_component>& more) {
        if (more.empty()) return;
        // Nothing is known yet of the new components' importance, so the weight is split evenly with the old.
        constexpr double kept_weight = 0.5;
        const double old = components_.empty() ? 0 : kept_weight;
        for (double& each : weights_) each *= old;
        components_.insert(components_.end(), more.begin(), more.end());
        weights_.resize(components_.size(), (1 - old) / static_cast<double>(more.size()));
    }

    /// Where the tail is much of the distribution, the model's own points are the best there are.
    void set_common(bool is_common) { defensive_weight_ = is_common ? common_defensive_weight : rare_defensive_weight; }

    /// From one more uniform number than there are scores. It is not yet evaluated.
    [[nodiscard]] scored_point draw(std::span<const double> uniforms) const {
        Eigen::VectorXd normals(state_->dimension());
        std::ranges::transform(uniforms.subspan(1), normals.begin(), standard_normal::quantile);
        std::size_t k = 0;
        if (uniforms[0] < defensive_weight()) {
            double place = uniforms[0] / defensive_weight();
            while (k + 1 < state_->parts() && place >= state_->weight(k)) place -= state_->weight(k++);
            return {k, std::move(normals)};
        }
        double place = (uniforms[0] - defensive_weight_) / (1 - defensive_weight_);
        while (k + 1 < components_.size() && place >= weights_[k]) place -= weights_[k++];
        return {components_[k].part(), components_[k].draw(place / weights_[k], normals)};
    }

    /// The model's density over the proposal's.
    [[nodiscard]] double likelihood_ratio(const scored_point& point) const {
        double sum = 0;
        for (std::size_t k = 0; k < components_.size(); ++k) sum += term(k, point);
        return 1 / (defensive_weight() + sum);
    }

    /// One step of expectation maximisation, toward points z_i that were drawn from the proposal and have weights w_i:
    ///     r_ik = w_i pi_k q_k(z_i) / sum_j pi_j q_j(z_i),   new pi_k = sum_i r_ik / sum_ij r_ij.
    /// Component k is fitted with the weights r_ik, whose effective sample size is (sum_i r_ik)^2 / sum_i r_ik^2.
    void fit(const std::vector<scored_point>& points, const std::vector<double>& weights, const workers& run) {
        // Keeps the squares in the effective sample size far from underflow.
        constexpr double least_fitted_weight = 1e-100;
        // This much weight is spread evenly, so that a component with no tail points is still sampled. Tuned: more
        // wastes points on components that do not matter. The two sum to one.
        constexpr double reserved_weight = 0.08;
        constexpr double fitted_weight = 0.92;
        Eigen::MatrixXd scores(state_->dimension(), std::ssize(points));
        Eigen::MatrixXd responsibilities(std::ssize(points), std::ssize(components_));
        run.for_each(points.size(), [&](std::size_t i) {
            scores.col(to_index(i)) = points[i].scores;
            auto row = responsibilities.row(to_index(i));
            for (std::size_t k = 0; k < components_.size(); ++k) row[to_index(k)] = term(k, points[i]);
            if (row.sum() > 0) row = row / row.sum() * weights[i];
        });
        const double total = responsibilities.sum();
        if (!(total > 0 && std::isfinite(total))) return;
        run.for_each(components_.size(), [&](std::size_t k) {
            const Eigen::VectorXd own = responsibilities.col(to_index(k)) / total;
            if (own.sum() > least_fitted_weight)
                components_[k].fit(scores, own, own.sum() * own.sum() / own.squaredNorm());
            weights_[k] = fitted_weight * own.sum() + reserved_weight / static_cast<double>(components_.size());
        });
    }

private:
    /// They bound the likelihood ratio by 16 and by 2; in a rare tail, the model's own points are wasted.
    static constexpr double rare_defensive_weight = 0.0625;
    static constexpr double common_defensive_weight = 0.5;

    [[nodiscard]] double defensive_weight() const { return components_.empty() ? 1 : defensive_weight_; }

    [[nodiscard]] double term(std::size_t k, const scored_point& point) const {
        if (components_[k].part() != point.part) return 0;
        return (1 - defensive_weight_) * weights_[k] / state_->weight(point.part) *
               components_[k].density_ratio(point.scores);
    }

    const limit_state* state_;
    std::vector<proposal_component> components_;
    std::vector<double> weights_;
    double defensive_weight_ = rare_defensive_weight;
};

}  // namespace buffered_contours::detail
