#pragma once

#include <buffered_contours/core/detail/dense_solvers.hpp>
#include <buffered_contours/geometry/detail/linear_program.hpp>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Moves noisy levels h, by least squares, to the nearest ones that one convex set touches. They must satisfy
///     h_i <= sum_j lambda_j h_j   whenever   u_i = sum_j lambda_j u_j with every lambda_j >= 0.
/// Hildreth's method meets such constraints a'h <= 0 in turn. With a multiplier m >= 0 for each, and the diagonal
/// matrix V of the levels' variances:
///     step = max(a'h / a'V a, -m),   h -= step V a,   m += step.
/// In the plane each direction's two neighbours give all the constraints. Otherwise a linear program finds those that
/// are broken: its basis is the j. The last small gaps are left for an intersection to close.
class nearest_support {
public:
    /// The normals have unit length. In the plane they are in order round the circle. A level with a small variance
    /// moves little.
    nearest_support(std::vector<half_space<Eigen::Dynamic>> sides, std::vector<double> variances)
        : sides_{std::move(sides)}, variances_{std::move(variances)} {
        // More sweeps come nearer to the least squares, for time in proportion.
        constexpr int planar_sweeps = 2000;
        constexpr int rounds = 10;
        constexpr int sweeps_per_round = 100;
        const std::size_t count = sides_.size();
        if (sides_.front().normal.size() == 2) {
            for (std::size_t i = 0; i < count; ++i) add_constraint(i, {(i + count - 1) % count, (i + 1) % count});
            sweep(planar_sweeps);
            return;
        }
        for (int round = 0; round < rounds && add_broken_constraints(); ++round) sweep(sweeps_per_round);
    }

    [[nodiscard]] const std::vector<half_space<Eigen::Dynamic>>& sides() const { return sides_; }

private:
    struct constraint {
        /// The direction i, and then the j.
        std::vector<std::size_t> places;
        std::vector<double> coefficients;
        double inverse_square = 0;
        double multiplier = 0;
    };

    void add_constraint(std::size_t own, const std::vector<std::size_t>& others) {
        Eigen::MatrixXd basis(std::ssize(others), std::ssize(others));
        for (std::size_t k = 0; k < others.size(); ++k) basis.col(to_index(k)) = sides_[others[k]].normal;
        const Eigen::VectorXd lambda = detail::solve(basis, sides_[own].normal);
        if (!lambda.allFinite()) return;
        constraint& added = constraints_.emplace_back(constraint{{own}, {1}});
        added.places.insert(added.places.end(), others.begin(), others.end());
        for (const double each : lambda) added.coefficients.push_back(-each);
        double square = 0;
        for (std::size_t j = 0; j < added.places.size(); ++j)
            square += variances_[added.places[j]] * added.coefficients[j] * added.coefficients[j];
        added.inverse_square = 1 / square;
    }

    bool add_broken_constraints() {
        // In the normals' unit, which is a standard deviation.
        constexpr double notable_gap = 1e-3;
        const linear_program<Eigen::Dynamic> program{sides_};
        const std::size_t before = constraints_.size();
        for (std::size_t i = 0; i < sides_.size(); ++i) {
            const auto best = program.maximise(sides_[i].normal);
            if (best.status != extent::bounded || std::ranges::min(best.rows) < 0) continue;
            if (sides_[i].offset - sides_[i].normal.dot(best.point) > notable_gap)
                add_constraint(i, {best.rows.begin(), best.rows.end()});
        }
        return constraints_.size() > before;
    }

    void sweep(int count) {
        for (int k = 0; k < count; ++k) {
            for (constraint& each : constraints_) {
                double excess = 0;
                for (std::size_t j = 0; j < each.places.size(); ++j)
                    excess += each.coefficients[j] * sides_[each.places[j]].offset;
                const double step = std::max(excess * each.inverse_square, -each.multiplier);
                if (step == 0) continue;
                each.multiplier += step;
                for (std::size_t j = 0; j < each.places.size(); ++j)
                    sides_[each.places[j]].offset -= step * variances_[each.places[j]] * each.coefficients[j];
            }
        }
    }

    std::vector<half_space<Eigen::Dynamic>> sides_;
    std::vector<double> variances_;
    std::vector<constraint> constraints_;
};

}  // namespace buffered_contours::detail
