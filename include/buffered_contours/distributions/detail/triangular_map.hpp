#pragma once

#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/distributions/detail/point_source.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <numbers>
#include <span>
#include <vector>

namespace buffered_contours {

namespace detail {

/// An inverse Rosenblatt map, in which each variable rises with its own score and depends on no later one. That is
/// enough to invert it and to find the density, so a distribution need give neither.
class triangular_map {
public:
    explicit triangular_map(const normal_map<Eigen::Dynamic>& part)
        : weight_{part.weight}, dimension_{part.scores}, map_{part.map} {}

    [[nodiscard]] double weight() const { return weight_; }
    [[nodiscard]] Eigen::Index dimension() const { return dimension_; }
    [[nodiscard]] Eigen::VectorXd operator()(const Eigen::VectorXd& scores) const {
        return map_({scores.data(), to_size(dimension_)});
    }

    /// Judged at one point.
    [[nodiscard]] bool is_triangular() const {
        // Arbitrary, but not zero, where a dependence can vanish by symmetry.
        constexpr double test_score = 0.3;
        const Eigen::VectorXd scores = Eigen::VectorXd::Constant(dimension_, test_score);
        const Eigen::VectorXd point = (*this)(scores);
        for (Eigen::Index k = 0; k < dimension_; ++k) {
            const Eigen::VectorXd moved = (*this)(scores + Eigen::VectorXd::Unit(dimension_, k));
            if (moved.head(k) != point.head(k) || !(moved[k] > point[k])) return false;
        }
        return true;
    }

    /// The score at which variable k has this value, given the earlier `scores`. Infinite outside the support.
    /// Solves T_k(z) = value for z_k, outward from zero.
    [[nodiscard]] double score_of(Eigen::VectorXd scores, Eigen::Index k, double value) const {
        // Stands for an infinite residual. The product of two is still finite.
        constexpr double huge = 1e150;
        // Close together where most scores lie, and ending where the normal tail is about to underflow.
        constexpr std::array<double, 8> bracket_ends{1.5, 3.0, 4.5, 6.0, 8.0, 12.0, 20.0, 37.0};
        // An error d in a score z changes its tail probability by a fraction of about z d.
        constexpr double score_tolerance = 1e-10;
        const auto residual = [&](double score) {
            scores[k] = score;
            try {
                const double gap = (*this)(scores)[k] - value;
                return std::isnan(gap) ? std::copysign(huge, score) : std::clamp(gap, -huge, huge);
            } catch (const parameter_error&) {
                return std::copysign(huge, score);
            }
        };
        const double at_zero = residual(0);
        const double side = at_zero < 0 ? 1 : -1;
        return side * root_beyond([&](double size) { return side * residual(side * size); }, {0, side * at_zero},
                                  [&](int end) { return bracket_ends[to_size(end)]; }, std::ssize(bracket_ends),
                                  {score_tolerance})
                          .value_or(infinity);
    }

    /// The scores of a point. It stops at the first that is infinite.
    [[nodiscard]] Eigen::VectorXd to_normal(const Eigen::VectorXd& point) const {
        Eigen::VectorXd scores = Eigen::VectorXd::Zero(dimension_);
        for (Eigen::Index k = 0; k < dimension_ && scores.allFinite(); ++k) scores[k] = score_of(scores, k, point[k]);
        return scores;
    }

    /// Of the component alone, at the image of these scores. Throws the model's own error where it is invalid.
    /// The Jacobian of the map T is triangular, so ln f(T(z)) = sum over k of ln phi(z_k) - ln(dT_k / dz_k).
    [[nodiscard]] double log_density(const Eigen::VectorXd& scores) const {
        double sum = -(scores.squaredNorm() + static_cast<double>(dimension_) * std::log(2 * std::numbers::pi)) / 2;
        for (Eigen::Index k = 0; k < dimension_; ++k) sum -= std::log(slope(scores, k));
        return sum;
    }

    /// dT_k / dz_k by a central difference. Against a bound of the support a short step is lost in rounding, so the
    /// step grows until the rise shows.
    [[nodiscard]] double slope(Eigen::VectorXd scores, Eigen::Index k) const {
        // The relative error of the difference is of the order of the step squared.
        constexpr double first_step = 1e-4;
        // A rise of this many roundings has three correct digits.
        constexpr double least_roundings = 1e3;
        // A longer step than one standard deviation would not give a local slope.
        constexpr double longest_step = 1;
        const double score = scores[k];
        for (int doublings = 0;; doublings += 2) {
            const double step = std::ldexp(first_step, doublings);
            scores[k] = score + step;
            const double above = (*this)(scores)[k];
            scores[k] = score - step;
            const double rise = above - (*this)(scores)[k];
            const double least = least_roundings * epsilon * std::abs(above) + std::numeric_limits<double>::min();
            if (rise > least || step > longest_step) return std::max(rise, least) / (2 * step);
        }
    }

private:
    double weight_;
    Eigen::Index dimension_;
    std::function<Eigen::VectorXd(std::span<const double>)> map_;
};

inline std::vector<triangular_map> triangular_maps(const std::vector<normal_map<Eigen::Dynamic>>& components) {
    return {components.begin(), components.end()};
}

}  // namespace detail
}  // namespace buffered_contours
