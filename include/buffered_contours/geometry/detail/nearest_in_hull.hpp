#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/detail/dense_solvers.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace buffered_contours::detail {

/// Offsets q_i from a target, with weights that are positive and sum to one.
class convex_combination {
public:
    explicit convex_combination(const Eigen::VectorXd& offset) : offsets_{offset}, weights_{1} {}

    [[nodiscard]] Eigen::VectorXd sum() const {
        Eigen::VectorXd total = Eigen::VectorXd::Zero(offsets_.front().size());
        for (std::size_t k = 0; k < offsets_.size(); ++k) total += weights_[k] * offsets_[k];
        return total;
    }

    /// Moves the weights toward those of the shortest affine combination. Where one reaches zero on the way, its offset
    /// leaves, and the rest try again.
    void add(const Eigen::VectorXd& offset) {
        offsets_.push_back(offset);
        weights_.push_back(0);
        for (;;) {
            const Eigen::VectorXd aim = shortest_affine_weights();
            if (!aim.allFinite()) return;
            double step = 1;
            std::size_t leaving = offsets_.size();
            for (std::size_t k = 0; k < offsets_.size(); ++k) {
                const double own = aim[to_index(k)] < 0 ? weights_[k] / (weights_[k] - aim[to_index(k)]) : 1;
                if (own >= step) continue;
                step = own;
                leaving = k;
            }
            for (std::size_t k = 0; k < offsets_.size(); ++k) weights_[k] += step * (aim[to_index(k)] - weights_[k]);
            if (leaving == offsets_.size()) return;
            offsets_.erase(offsets_.begin() + to_index(leaving));
            weights_.erase(weights_.begin() + to_index(leaving));
        }
    }

private:
    /// In proportion to the solution a of (1 1' + Q'Q) a = 1.
    [[nodiscard]] Eigen::VectorXd shortest_affine_weights() const {
        const Eigen::Index count = std::ssize(offsets_);
        Eigen::MatrixXd products(count, count);
        for (Eigen::Index i = 0; i < count; ++i) {
            for (Eigen::Index j = 0; j < count; ++j)
                products(i, j) = 1 + offsets_[to_size(i)].dot(offsets_[to_size(j)]);
        }
        const Eigen::VectorXd solved = detail::solve(products, Eigen::VectorXd::Ones(count));
        return solved / solved.sum();
    }

    std::vector<Eigen::VectorXd> offsets_;
    std::vector<double> weights_;
};

/// The point of the points' convex hull that is nearest to the target, by Wolfe's method: the point that lies furthest
/// toward the target joins the combination, until none brings it nearer. The coordinates should be of order one.
inline Eigen::VectorXd nearest_in_hull(const std::vector<Eigen::VectorXd>& points, const Eigen::VectorXd& target) {
    // Relative. Each round shortens the distance by more than this, which ends the loop.
    constexpr double least_gain = 1e-9;
    convex_combination mix{*std::ranges::min_element(points, {}, [&](const Eigen::VectorXd& each) {
        return (each - target).squaredNorm();
    }) - target};
    for (Eigen::VectorXd offset = mix.sum();;) {
        mix.add(*std::ranges::min_element(points, {}, [&](const Eigen::VectorXd& each) { return offset.dot(each); }) -
                target);
        const Eigen::VectorXd next = mix.sum();
        if (!(next.norm() < (1 - least_gain) * offset.norm())) return target + offset;
        offset = next;
    }
}

}  // namespace buffered_contours::detail
