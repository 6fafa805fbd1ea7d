#pragma once

#include <buffered_contours/core/errors.hpp>
#include <buffered_contours/geometry/half_space.hpp>

#include <Eigen/LU>

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Maximises c'v subject to A v <= b by the dual simplex method: few variables, many constraints. A basis is n rows B
/// of A, with the vertex v = B^-1 b_B and the multipliers y = B'^-1 c >= 0. The most violated row a enters. With the
/// pivots w = B'^-1 a, the row with the least y_k / w_k over w_k > 0 leaves, which keeps y >= 0.
/// It starts from a box of symbolic size M, so every quantity is a finite part plus a multiple of M.
template <int N>
class linear_program {
public:
    struct solution {
        extent status;
        vector<N> point;
        /// The half-spaces that meet at the point. A side of the box is -1.
        std::vector<Eigen::Index> rows{};
    };

    explicit linear_program(const std::vector<half_space<N>>& half_spaces)
        : normals_(to_index(half_spaces.size()), half_spaces.front().normal.size()),
          offsets_(normals_.rows()),
          scale_{vector<N>::Ones(normals_.cols())} {
        for (Eigen::Index row = 0; row < normals_.rows(); ++row) {
            normals_.row(row) = half_spaces[to_size(row)].normal.transpose();
            offsets_[row] = half_spaces[to_size(row)].offset;
        }
        equilibrate();
    }

    [[nodiscard]] solution maximise(const vector<N>& direction) const {
        const Eigen::Index n = normals_.cols();
        vector<N> objective = direction.cwiseProduct(scale_).normalized();
        basis current{square_matrix<N>::Zero(n, n), vector<N>::Zero(n), vector<N>::Ones(n)};
        for (Eigen::Index k = 0; k < n; ++k) current.normals(k, k) = objective[k] < 0 ? -1 : 1;

        Eigen::PartialPivLU<square_matrix<N>> factors(n);
        std::vector<Eigen::Index> rows(to_size(n), -1);
        for (Eigen::Index step = 0; step < max_steps_per_variable * n; ++step) {
            // An objective that is normal to a facet leaves the other multipliers at zero, and rounding can then make
            // the method cycle. Raising them all a little, by unequal amounts, ends that.
            if ((step + 1) % (steps_before_nudge * n) == 0) {
                for (Eigen::Index k = 0; k < n; ++k)
                    objective += nudge * std::sqrt(static_cast<double>(k + 2)) * current.normals.row(k).transpose();
            }
            factors.compute(current.normals);
            const vector<N> finite = factors.solve(current.offsets);
            const vector<N> symbolic = factors.solve(current.box_offsets);
            const Eigen::Index entering = most_violated(finite, symbolic);
            if (entering < 0) {
                return {objective.dot(symbolic) > unbounded_tolerance ? extent::unbounded : extent::bounded,
                        finite.cwiseProduct(scale_), std::move(rows)};
            }

            const Eigen::Index leaving =
                ratio_test(factors.transpose().solve(objective),
                           factors.transpose().solve(vector<N>{normals_.row(entering).transpose()}));
            if (leaving < 0) return {extent::empty, finite};
            current.normals.row(leaving) = normals_.row(entering);
            current.offsets[leaving] = offsets_[entering];
            current.box_offsets[leaving] = 0;
            rows[to_size(leaving)] = entering;
        }
        throw convergence_error{text("support: the linear program did not converge in direction ", direction)};
    }

private:
    struct basis {
        square_matrix<N> normals;
        vector<N> offsets;
        vector<N> box_offsets;  // multiples of M
    };

    /// A guard against cycling. Reaching it is an error.
    static constexpr Eigen::Index max_steps_per_variable = 1000;
    /// For each variable, and far more than is usual. A nudge changes the maximum by at most its size times the width.
    static constexpr Eigen::Index steps_before_nudge = 100;
    static constexpr double nudge = 1e-11;
    /// The scaling need only be right to an order of magnitude.
    static constexpr int equilibration_rounds = 8;
    /// The tolerances are from 45 to 45,000 times epsilon. Lower ones take rounding for a real difference, and higher
    /// ones miss thin features. This one is the relative violation that a solution may have.
    static constexpr double feasibility_tolerance = 1e-13;
    /// A multiple of M that counts as zero: in a constraint, and in the objective.
    static constexpr double symbolic_tolerance = 1e-12;
    static constexpr double unbounded_tolerance = 1e-11;
    /// A pivot below this fraction of the largest would make the basis nearly singular.
    static constexpr double pivot_tolerance = 1e-11;
    /// Breaks ties in the ratio test.
    static constexpr double multiplier_floor = 1e-14;

    // The tolerances assume rows and columns of like size, whatever the variables' units.
    void equilibrate() {
        for (int round = 0; round < equilibration_rounds; ++round) {
            for (Eigen::Index column = 0; round > 0 && column < normals_.cols(); ++column) {
                const double size = normals_.col(column).cwiseAbs().mean();
                if (size == 0) continue;
                normals_.col(column) /= size;
                scale_[column] /= size;
            }
            const Eigen::VectorXd lengths = normals_.rowwise().norm();
            normals_.array().colwise() /= lengths.array();
            offsets_.array() /= lengths.array();
        }
    }

    [[nodiscard]] Eigen::Index most_violated(const vector<N>& finite, const vector<N>& symbolic) const {
        Eigen::VectorXd excess = normals_.lazyProduct(finite) - offsets_;
        Eigen::Index row = 0;
        if (symbolic.any()) {
            const Eigen::VectorXd symbolic_excess = normals_.lazyProduct(symbolic) / symbolic.norm();
            if (symbolic_excess.maxCoeff(&row) > symbolic_tolerance) return row;
            excess = (symbolic_excess.array() < -symbolic_tolerance).select(-infinity, excess);
        }
        const double largest = excess.maxCoeff(&row);
        return largest > feasibility_tolerance * (finite.norm() + std::abs(offsets_[row])) ? row : -1;
    }

    // A small floor under the multipliers makes ties go to the largest pivot, which keeps the basis well conditioned.
    [[nodiscard]] static Eigen::Index ratio_test(const vector<N>& multipliers, const vector<N>& pivots) {
        const double smallest_pivot = pivot_tolerance * pivots.cwiseAbs().maxCoeff();
        Eigen::Index leaving = -1;
        double least = infinity;
        for (Eigen::Index k = 0; k < pivots.size(); ++k) {
            if (pivots[k] <= smallest_pivot) continue;
            const double ratio = (std::max(multipliers[k], 0.0) + multiplier_floor) / pivots[k];
            if (ratio < least) {
                least = ratio;
                leaving = k;
            }
        }
        return leaving;
    }

    Eigen::Matrix<double, Eigen::Dynamic, N> normals_;
    Eigen::VectorXd offsets_;
    vector<N> scale_;
};

/// A point of the half-spaces with the largest direction'v, for any direction.
template <int N>
using support_function = std::function<vector<N>(const vector<N>& direction)>;

template <int N>
support_function<N> support_by_program(const std::vector<half_space<N>>& half_spaces) {
    return [program = std::make_shared<const linear_program<N>>(half_spaces)](const vector<N>& direction) {
        return program->maximise(direction).point;
    };
}

#ifdef BUFFERED_CONTOURS_COMPILED
extern template support_function<3> support_by_program<3>(const std::vector<half_space<3>>&);
extern template support_function<Eigen::Dynamic> support_by_program<Eigen::Dynamic>(
    const std::vector<half_space<Eigen::Dynamic>>&);
#endif

}  // namespace buffered_contours::detail
