#pragma once

#include <buffered_contours/core/vector.hpp>

#include <Eigen/Cholesky>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <concepts>

namespace buffered_contours::detail {

/// A plane across which a function may jump, as where a turbine shuts down.
struct jump_plane {
    Eigen::VectorXd normal{};
    double place = 0;

    /// One half on one side, and minus that on the other.
    [[nodiscard]] Eigen::ArrayXd sides(const Eigen::Ref<const Eigen::MatrixXd>& rows) const {
        return ((rows * normal).array() > place).cast<double>() - 0.5;
    }
};

/// The covariance of a function on about the unit cube: a plane, a function of each coordinate, and one of them all,
///     k(x, y) = b^2 p + sum_d a_d^2 m_d + a^2 prod_d m_d,   p = 1 + (x - 1/2)'(y - 1/2),
///     m_d = (1 + r + r^2 / 3) exp(-r),   r = sqrt(5) |x_d - y_d| / l_d   (Matern 5/2).
/// A product of powers and resonances is a sum in logarithms, and the sum learns it from few points. Each jump adds p
/// times the two points' sides.
struct process_kernel {
    /// ln b, ln a, each ln a_d, and each ln l_d.
    Eigen::ArrayXd logs{};
    std::vector<jump_plane> jumps{};

    /// Between each row and one point.
    [[nodiscard]] Eigen::ArrayXd between(const Eigen::Ref<const Eigen::MatrixXd>& rows,
                                         const Eigen::RowVectorXd& point) const {
        const Eigen::Index n = rows.cols();
        Eigen::ArrayXd plane = Eigen::ArrayXd::Ones(rows.rows());
        Eigen::ArrayXd sum = 0 * plane;
        Eigen::ArrayXd product = std::exp(2 * logs[1]) * plane;
        Eigen::ArrayXd own(rows.rows());
        for (Eigen::Index d = 0; d < n; ++d) {
            own = (rows.col(d).array() - point[d]).abs() * (std::sqrt(5.0) * std::exp(-logs[2 + n + d]));
            own = (1 + own + own.square() * (1.0 / 3)) * (-own).exp();
            sum += std::exp(2 * logs[2 + d]) * own;
            product *= own;
            plane += (point[d] - 0.5) * (rows.col(d).array() - 0.5);
        }
        for (const jump_plane& each : jumps) sum += each.sides(point)[0] * each.sides(rows) * plane;
        return sum + product + std::exp(2 * logs[0]) * plane;
    }

    [[nodiscard]] Eigen::ArrayXd variances(const Eigen::Ref<const Eigen::MatrixXd>& rows) const {
        return (2 * logs.segment(1, 1 + rows.cols())).exp().sum() +
               (std::exp(2 * logs[0]) + static_cast<double>(jumps.size()) / 4) *
                   (1 + (rows.array() - 0.5).square().rowwise().sum());
    }
};

/// Values of a function, each with the inverse of its variance.
struct noisy_values {
    Eigen::ArrayXd values{};
    Eigen::ArrayXd precisions{};
};

struct normal_beliefs {
    Eigen::ArrayXd means{};
    Eigen::ArrayXd variances{};
};

/// A Gaussian process of mean zero, given noisy values u. A pivoted Cholesky factor F of the points' covariance makes
/// it f = F w + e, with standard normal weights w, and a small independent rest e of variance r. With the precisions t,
///     D = t / (1 + t r),   A = I + F'D F,   w ~ N(A^-1 F'D u, A^-1).
/// For n points and m columns this costs n m^2, where the whole covariance would cost n^3.
class gaussian_process {
public:
    gaussian_process() = default;

    gaussian_process(process_kernel kernel, const Eigen::MatrixXd& points, const noisy_values& seen)
        : kernel_{std::move(kernel)}, rest_{kernel_.variances(points)} {
        // Of a value's noise. More columns than the limit gain little, and 2,000 points would take too long.
        constexpr double negligible = 0.01;
        constexpr Eigen::Index most_columns = 160;
        constexpr double rounding = 1e-9;
        // A value that says little now may say more once the fit has moved.
        const Eigen::ArrayXd worth = seen.precisions + seen.precisions.mean() / 10;
        Eigen::MatrixXd factor(points.rows(), std::min(points.rows(), most_columns));
        std::vector<Eigen::Index> pivots;
        for (Eigen::Index k = 0, next = 0; k < factor.cols(); ++k) {
            if (((rest_ - rounding) * worth).maxCoeff(&next) < (k > 0 ? negligible : 0)) break;
            factor.col(k) = kernel_.between(points, points.row(next));
            factor.col(k).noalias() -= factor.leftCols(k) * factor.row(next).head(k).transpose();
            factor.col(k) /= std::sqrt(rest_[next]);
            rest_ = (rest_ - factor.col(k).array().square()).max(0);
            pivots.push_back(next);
        }
        factor_ = factor.leftCols(std::ssize(pivots));
        pivots_ = points(pivots, Eigen::all);
        pivot_factor_ = factor_(pivots, Eigen::all);
        condition(seen);
    }

    /// Takes other values at the same points.
    void condition(const noisy_values& seen) {
        seen_ = {seen.values, seen.precisions / (1 + seen.precisions * rest_)};
        const Eigen::MatrixXd scaled = seen_.precisions.sqrt().matrix().asDiagonal() * factor_;
        Eigen::MatrixXd precision = Eigen::MatrixXd::Identity(factor_.cols(), factor_.cols());
        precision.selfadjointView<Eigen::Lower>().rankUpdate(scaled.transpose());
        root_ = precision.llt().matrixL();
        const Eigen::VectorXd pull = factor_.transpose() * (seen_.precisions * seen.values).matrix();
        const Eigen::VectorXd half = root_.triangularView<Eigen::Lower>().solve(pull);
        weights_ = root_.transpose().triangularView<Eigen::Upper>().solve(half);
        pivot_weights_ = pivot_factor_.transpose().triangularView<Eigen::Upper>().solve(weights_);
        log_evidence_ = (half.squaredNorm() - (seen_.precisions * seen.values.square()).sum() -
                         (1 + seen.precisions * rest_).log().sum()) /
                            2 -
                        root_.diagonal().array().log().sum();
    }

    [[nodiscard]] const process_kernel& kernel() const { return kernel_; }
    /// Less what does not depend on the kernel.
    [[nodiscard]] double log_evidence() const { return log_evidence_; }

    /// At each point, from the values at all the others.
    [[nodiscard]] normal_beliefs left_out() const {
        const Eigen::ArrayXd own = divided(factor_, root_).rowwise().squaredNorm();
        const Eigen::ArrayXd kept = (1 - own * seen_.precisions).max(1e-12);
        return {((factor_ * weights_).array() - own * seen_.precisions * seen_.values) / kept, own / kept + rest_};
    }

    [[nodiscard]] Eigen::ArrayXd means(const Eigen::MatrixXd& points) const {
        return in_blocks(points,
                         [&](const auto& block) -> Eigen::ArrayXd { return to_pivots(block) * pivot_weights_; });
    }

    [[nodiscard]] Eigen::ArrayXd variances(const Eigen::MatrixXd& points) const {
        return in_blocks(points, [&](const auto& block) -> Eigen::ArrayXd {
            const Eigen::MatrixXd own = divided(to_pivots(block), pivot_factor_);
            return (kernel_.variances(block) - own.array().square().rowwise().sum()).max(0) +
                   divided(own, root_).array().square().rowwise().sum();
        });
    }

    [[nodiscard]] Eigen::MatrixXd covariance(const Eigen::MatrixXd& points) const {
        Eigen::MatrixXd found(points.rows(), points.rows());
        for (Eigen::Index k = 0; k < points.rows(); ++k) found.col(k) = kernel_.between(points, points.row(k));
        const Eigen::MatrixXd own = divided(to_pivots(points), pivot_factor_);
        const Eigen::MatrixXd unknown = divided(own, root_);
        return found - own * own.transpose() + unknown * unknown.transpose();
    }

    /// The jump along `normal` that raises the evidence most, and by how much. For a column h of sides with a standard
    /// normal weight, and the values' covariance S, the gain is ((h'S^-1 u)^2 / c - ln c) / 2, with c = 1 + h'S^-1 h.
    [[nodiscard]] std::pair<double, jump_plane> likeliest_jump(const Eigen::MatrixXd& points,
                                                               const Eigen::VectorXd& normal) const {
        // With fewer on one side, a jump would be fitted to a few unlucky runs.
        constexpr std::size_t fewest = 5;
        const Eigen::VectorXd along = points * normal;
        const std::vector<std::size_t> order = rising_order({along.begin(), along.end()});
        const Eigen::MatrixXd terms = divided(seen_.precisions.matrix().asDiagonal() * factor_, root_).transpose();
        const Eigen::ArrayXd pulls = seen_.precisions * (seen_.values - (factor_ * weights_).array());
        Eigen::VectorXd sum = terms.rowwise().sum() / 2;
        double pull = pulls.sum() / 2;
        std::pair<double, jump_plane> best{0, {normal}};
        for (std::size_t k = 0; k + fewest < order.size(); ++k) {
            const Eigen::Index at = to_index(order[k]);
            const double next = along[to_index(order[k + 1])];
            sum -= terms.col(at);
            pull -= pulls[at];
            const double c = 1 + std::max(seen_.precisions.sum() / 4 - sum.squaredNorm(), 0.0);
            const double gain = (pull * pull / c - std::log(c)) / 2;
            if (k + 1 >= fewest && next > along[at] && gain > best.first)
                best = {gain, {normal, (along[at] + next) / 2}};
        }
        return best;
    }

private:
    /// X L'^-1, for a lower triangle L.
    static Eigen::MatrixXd divided(Eigen::MatrixXd rows, const Eigen::MatrixXd& lower) {
        lower.transpose().triangularView<Eigen::Upper>().solveInPlace<Eigen::OnTheRight>(rows);
        return rows;
    }

    [[nodiscard]] Eigen::MatrixXd to_pivots(const Eigen::MatrixXd& points) const {
        if (points.rows() == 1) return kernel_.between(pivots_, points).matrix().transpose();
        Eigen::MatrixXd found(points.rows(), pivots_.rows());
        for (Eigen::Index k = 0; k < pivots_.rows(); ++k) found.col(k) = kernel_.between(points, pivots_.row(k));
        return found;
    }

    template <std::invocable<const Eigen::MatrixXd&> F>
    static Eigen::ArrayXd in_blocks(const Eigen::MatrixXd& points, const F& values_at) {
        // A block's covariances stay in the cache.
        constexpr Eigen::Index block = 256;
        Eigen::ArrayXd found(points.rows());
        for (Eigen::Index k = 0; k < points.rows(); k += block) {
            const Eigen::Index size = std::min(block, points.rows() - k);
            found.segment(k, size) = values_at(Eigen::MatrixXd{points.middleRows(k, size)});
        }
        return found;
    }

    process_kernel kernel_;
    Eigen::ArrayXd rest_;
    Eigen::MatrixXd factor_;
    Eigen::MatrixXd pivots_;
    Eigen::MatrixXd pivot_factor_;
    /// With the precisions D.
    noisy_values seen_;
    /// Of A.
    Eigen::MatrixXd root_;
    Eigen::VectorXd weights_;
    Eigen::VectorXd pivot_weights_;
    double log_evidence_ = 0;
};

}  // namespace buffered_contours::detail
