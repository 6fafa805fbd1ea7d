#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/detail/cholesky.hpp>
#include <buffered_contours/detail/lanes.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace buffered_contours::detail {

/// A point of normal space in each lane, all for one component of the distribution.
struct drawn_block {
    std::size_t part = 0;
    std::vector<lanes> scores{};
};

/// How one part of a tail is sampled: on lines parallel to its axis a, which runs from the origin through its centre.
/// A point is z = y + t a. The line's foot y is normal across the axis, with a fitted covariance L L', or with a
/// defensive probability d standard normal, which bounds its weight:
///     phi(y) / g(y) = 1 / (d + (1 - d) exp((|y|^2 - |L^-1 y|^2) / 2) / det L).
template <int S>
class line_component {
    using lanes = deferred<detail::lanes, S>;

public:
    /// `part` is the component of the distribution in whose normal space it lies.
    line_component(std::size_t part, const vector<S>& centre)
        : part_{part}, centre_{centre}, covariance_{square_matrix<S>::Identity(centre.size(), centre.size())} {
        factorise();
    }

    [[nodiscard]] std::size_t part() const { return part_; }
    [[nodiscard]] const vector<S>& centre() const { return centre_; }
    /// The centre's t.
    [[nodiscard]] double distance() const { return distance_; }

    /// Sets the feet, from standard normal scores of which the first is not used, and gives phi(y) / g(y).
    BUFFERED_CONTOURS_KERNEL lanes draw_feet(std::span<const lanes> standard, bool is_defensive, double defensive_share,
                                             std::vector<lanes>& feet, std::vector<lanes>& scratch) const {
        const Eigen::Index n = centre_.size();
        scratch.resize(to_size(n));
        lanes squares = lanes::Zero();
        for (Eigen::Index row = 1; row < n; ++row) {
            const lanes& own = standard[to_size(row)];
            lanes sum = lanes::Zero();
            for (Eigen::Index k = 1; k < row; ++k)
                sum += lower_(row - 1, k - 1) * (is_defensive ? scratch[to_size(k)] : standard[to_size(k)]);
            // The scratch takes L^-1 y for a defensive foot, and y for a fitted one.
            const double pivot = lower_(row - 1, row - 1);
            scratch[to_size(row)] = is_defensive ? lanes{(own - sum) * (1 / pivot)} : lanes{sum + pivot * own};
            squares += scratch[to_size(row)].square() - own.square();
        }
        const std::span<const lanes> across = is_defensive ? standard : scratch;
        feet.resize(to_size(n));
        for (Eigen::Index row = 0; row < n; ++row) {
            lanes sum = lanes::Zero();
            for (Eigen::Index k = 1; k < n; ++k) sum += frame_(row, k) * across[to_size(k)];
            feet[to_size(row)] = sum;
        }
        const lanes ratio =
            exponential(((is_defensive ? -0.5 : 0.5) * squares - log_determinant_).min(largest_exponent));
        return (defensive_share + (1 - defensive_share) * ratio).inverse();
    }

    void place(const std::vector<lanes>& feet, const lanes& t, drawn_block& drawn) const {
        drawn.part = part_;
        drawn.scores.resize(feet.size());
        for (std::size_t k = 0; k < feet.size(); ++k) drawn.scores[k] = feet[k] + frame_(to_index(k), 0) * t;
    }

    /// Draws t from a uniform u, and gives phi(t) / q(t). The density q is logistic, with the fitted mean and about the
    /// fitted spread. Where the lines are thought to enter the tail at `entries`, it is mostly exponential from a
    /// little before there, so that nearly every point is in the tail and all weigh about the same.
    BUFFERED_CONTOURS_KERNEL lanes draw_along(const lanes& u, const lanes* entries, lanes& t) const {
        // Tuned on the benchmark's models. A larger logistic share is safer where the boundary is misjudged, and wastes
        // points where it is not. The rate is this fraction of that of a normal tail, so that a long tail's mean is
        // served too. The margin is in mean excesses.
        constexpr double logistic_share = 0.12;
        constexpr double rate_fraction = 0.8;
        constexpr double margin = 0.2;
        constexpr double least_entry = -3;
        const double share = entries != nullptr ? logistic_share : 1;
        const lanes is_exponential = step(u - share);
        const lanes fraction = (u / share).min(1 - epsilon);
        const lanes logs = logarithm(is_exponential * (1 - u) * (1 / std::max(1 - share, epsilon)) +
                                     (1 - is_exponential) * fraction / (1 - fraction));
        t = distance_ + spread_ * logs;
        lanes density = lanes::Zero();
        if (entries != nullptr) {
            const lanes entry = entries->max(least_entry);
            const lanes rate = (entry + (entry.square() + 4).sqrt()) * (rate_fraction / 2);
            const lanes start = entry - margin / rate;
            t += is_exponential * (start - logs / rate - t);
            density =
                (1 - share) * is_exponential.max(step(t - start)) * rate * exponential(-rate * (t - start).max(0));
        }
        const lanes fall = exponential(-(t - distance_).abs() * (1 / spread_));
        return normal_density(t) / (density + (share / spread_) * fall / (1 + fall).square());
    }

    /// ln(phi(z - centre) / phi(z)).
    [[nodiscard]] lanes closeness(const drawn_block& drawn) const {
        lanes sum = lanes::Constant(-distance_ * distance_ / 2);
        for (Eigen::Index k = 0; k < centre_.size(); ++k) sum += centre_[k] * drawn.scores[to_size(k)];
        return sum;
    }

    /// Moves towards the weighted mean and covariance by the fraction e / (e + k), where e = (sum r)^2 / sum r^2 is the
    /// effective sample size. The old value thus counts as k points, so a component with few points does not collapse.
    BUFFERED_CONTOURS_KERNEL void move_towards(const std::vector<drawn_block>& points,
                                               const std::vector<lanes>& weights, double total) {
        // The k of the covariance and of the centre. Larger ones adapt more slowly and more steadily.
        constexpr double prior_points_per_score = 3;
        constexpr double prior_centre_points = 4;
        // Keeps the covariance positive definite. It is small beside the unit variance of a score, so it widens a sound
        // fit by 1%.
        constexpr double added_variance = 0.02;
        const auto mean_of = [&](const auto& value) {
            lanes sum = lanes::Zero();
            for (std::size_t k = 0; k < points.size(); ++k) sum += weights[k] * value(k);
            return sum.sum() / total;
        };
        const Eigen::Index n = centre_.size();
        const double effective_size = total / mean_of([&](std::size_t k) -> const lanes& { return weights[k]; });
        vector<S> mean = centre_;
        square_matrix<S> spread = covariance_;
        for (Eigen::Index i = 0; i < n; ++i) {
            mean[i] = mean_of([&](std::size_t k) -> const lanes& { return points[k].scores[to_size(i)]; });
            for (Eigen::Index j = 0; j <= i; ++j) {
                spread(i, j) = spread(j, i) = mean_of([&](std::size_t k) -> lanes {
                    return (points[k].scores[to_size(i)] - mean[i]) * (points[k].scores[to_size(j)] - mean[j]);
                });
            }
            spread(i, i) += added_variance;
        }
        covariance_ += effective_size / (effective_size + prior_points_per_score * static_cast<double>(n)) *
                       (spread - covariance_);
        centre_ += effective_size / (effective_size + prior_centre_points) * (mean - centre_);
        factorise();
    }

private:
    /// Its exponential is still finite.
    static constexpr double largest_exponent = 700;

    // Householder's reflection gives a frame whose first column is the axis.
    void factorise() {
        // A logistic density of this scale has the deviation 1.09.
        constexpr double logistic_scale = 0.6;
        const Eigen::Index n = centre_.size();
        distance_ = centre_.norm();
        vector<S> householder = centre_.normalized();
        const double side = householder[0] < 0 ? -1 : 1;
        householder[0] += side;
        frame_ = (-2 / householder.squaredNorm() * householder).eval().lazyProduct(householder.transpose());
        frame_.diagonal().array() += 1;
        frame_.col(0) *= -side;
        const square_matrix<S> half_turned = frame_.transpose().lazyProduct(covariance_);
        const square_matrix<S> turned = half_turned.lazyProduct(frame_);
        spread_ = logistic_scale * std::sqrt(turned(0, 0));
        lower_ = cholesky<S>(turned.bottomRightCorner(n - 1, n - 1)).value_or(square_matrix<S>::Identity(n - 1, n - 1));
        log_determinant_ = 0;
        for (Eigen::Index k = 0; k + 1 < n; ++k) log_determinant_ += std::log(lower_(k, k));
    }

    std::size_t part_;
    vector<S> centre_;
    square_matrix<S> covariance_;
    double distance_ = 0;
    double spread_ = 1;
    square_matrix<S> frame_;
    square_matrix<S> lower_;
    double log_determinant_ = 0;
};

}  // namespace buffered_contours::detail
