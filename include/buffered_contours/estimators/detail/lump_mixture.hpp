#pragma once

#include <buffered_contours/core/standard_normal.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/sampling/shifted_sobol.hpp>

#include <Eigen/Cholesky>
#include <boost/math/special_functions/gamma.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

// The density from which one direction's tail is sampled: a mixture of Student t lumps in normal space. Their tails
// are longer than the normal's, so no weight is unbounded however poorly they fit.
namespace buffered_contours::detail {

inline constexpr double lump_degrees_of_freedom = 12;

/// A quasi-random run of points, one to a column: a standard t vector, then a uniform number to choose a lump.
inline Eigen::MatrixXd standard_lump_points(Eigen::Index dimension, Eigen::Index count, random_stream random) {
    shifted_sobol sequence{to_size(dimension) + 2, random};
    Eigen::MatrixXd points(dimension + 1, count);
    for (auto point : points.colwise()) {
        const std::span<const double> cube = sequence.next();
        const double scale = std::sqrt(lump_degrees_of_freedom / 2 /
                                       boost::math::gamma_p_inv(lump_degrees_of_freedom / 2, cube[2], math_policy{}));
        // The first coordinates are the most even, so they go to the lump and to the way out through the level.
        point[dimension] = cube[0];
        for (Eigen::Index k = 0; k < dimension; ++k)
            point[k] = scale * standard_normal::quantile(cube[to_size(k == 0 ? 1 : k + 2)]);
    }
    return points;
}

/// Points drawn from a lump_mixture.
struct lump_sample {
    Eigen::MatrixXd scores;
    /// Which component of the distribution each is for.
    std::vector<std::size_t> parts;
    /// The normal density over the mixture's.
    Eigen::VectorXd weights;
    /// One row for each lump: its share in the mixture's density at each point.
    Eigen::MatrixXd memberships;
};

class lump_mixture {
public:
    /// `part` is the component of the distribution in whose normal space the lump lies.
    void add(std::size_t part, const Eigen::VectorXd& centre) {
        lumps_.push_back(
            {.part = part, .centre = centre, .covariance = Eigen::MatrixXd::Identity(centre.size(), centre.size())});
        lumps_.back().factorise();
        for (lump& each : lumps_) each.share = 1 / static_cast<double>(lumps_.size());
    }

    [[nodiscard]] lump_sample draw(const Eigen::Ref<const Eigen::MatrixXd>& standard) const {
        const Eigen::Index n = standard.rows() - 1;
        const Eigen::Index count = standard.cols();
        lump_sample drawn{Eigen::MatrixXd(n, count),
                          std::vector<std::size_t>(to_size(count)),
                          {},
                          Eigen::MatrixXd(to_index(lumps_.size()), count)};
        for (Eigen::Index k = 0; k < count; ++k) {
            const lump& chosen = choose(standard(n, k));
            drawn.scores.col(k) = chosen.centre + chosen.factor.lazyProduct(standard.col(k).head(n));
            drawn.parts[to_size(k)] = chosen.part;
        }
        const double power = (lump_degrees_of_freedom + static_cast<double>(n)) / 2;
        for (std::size_t j = 0; j < lumps_.size(); ++j) {
            const lump& each = lumps_[j];
            const Eigen::MatrixXd standardised = each.inverse_factor * (drawn.scores.colwise() - each.centre);
            const Eigen::ArrayXd squares = standardised.colwise().squaredNorm();
            const Eigen::ArrayXd density =
                each.share * each.inverse_volume * (-power * (1 + squares / lump_degrees_of_freedom).log()).exp();
            for (Eigen::Index k = 0; k < count; ++k)
                drawn.memberships(to_index(j), k) = drawn.parts[to_size(k)] == each.part ? density[k] : 0;
        }
        const Eigen::ArrayXd density = drawn.memberships.colwise().sum();
        drawn.memberships.array().rowwise() /= density.transpose();
        const double constant = std::pow(lump_degrees_of_freedom / 2, static_cast<double>(n) / 2) *
                                std::tgamma(lump_degrees_of_freedom / 2) / std::tgamma(power);
        const Eigen::ArrayXd squares = drawn.scores.colwise().squaredNorm();
        drawn.weights = constant * (-squares / 2).exp() / density;
        return drawn;
    }

    /// One step of expectation-maximisation towards the points, each counted by its importance. Lumps with less than
    /// `least_share` of it are dropped.
    void fit(const lump_sample& drawn, const Eigen::VectorXd& importance, double least_share) {
        for (std::size_t j = 0; j < lumps_.size(); ++j) {
            const Eigen::VectorXd own =
                drawn.memberships.row(to_index(j)).transpose().cwiseProduct(importance) / importance.sum();
            lumps_[j].share = own.sum();
            if (own.squaredNorm() > 0) lumps_[j].move_towards(drawn.scores, own / own.sum());
        }
        std::erase_if(lumps_, [&](const lump& each) { return each.share < least_share; });
        // A small lump gets more than its share of points, which keeps its weights down.
        double total = 0;
        for (lump& each : lumps_) total += each.share = each.share + 0.1 / static_cast<double>(lumps_.size());
        for (lump& each : lumps_) each.share /= total;
    }

private:
    struct lump {
        std::size_t part = 0;
        double share = 1;
        Eigen::VectorXd centre{};
        Eigen::MatrixXd covariance{};
        Eigen::MatrixXd factor{};
        Eigen::MatrixXd inverse_factor{};
        double inverse_volume = 1;

        // A reflection turns the first coordinate outward, across the level, where evenness counts most.
        void factorise() {
            const Eigen::Index n = centre.size();
            const Eigen::MatrixXd identity = Eigen::MatrixXd::Identity(n, n);
            Eigen::VectorXd mirror = centre.normalized();
            mirror[0] += mirror[0] < 0 ? -1 : 1;
            const Eigen::MatrixXd reflection = identity - 2 * mirror * mirror.transpose() / mirror.squaredNorm();
            const Eigen::MatrixXd lower = Eigen::LLT<Eigen::MatrixXd>{reflection * covariance * reflection}.matrixL();
            factor = reflection * lower;
            inverse_factor = lower.triangularView<Eigen::Lower>().solve(reflection);
            inverse_volume = 1 / lower.diagonal().prod();
        }

        // The old shape counts as a few points, so that a lump with few of its own does not collapse.
        void move_towards(const Eigen::MatrixXd& scores, const Eigen::VectorXd& weights) {
            const double points = 1 / weights.squaredNorm();
            const Eigen::VectorXd mean = scores * weights;
            const Eigen::MatrixXd deviations = scores.colwise() - mean;
            const Eigen::MatrixXd weighted = deviations * weights.asDiagonal();
            Eigen::MatrixXd spread = weighted * deviations.transpose();
            spread.diagonal().array() += 0.02;
            covariance += points / (points + 3 * static_cast<double>(mean.size())) * (spread - covariance);
            centre += points / (points + 4) * (mean - centre);
            factorise();
        }
    };

    [[nodiscard]] const lump& choose(double uniform) const {
        for (const lump& each : lumps_) {
            uniform -= each.share;
            if (uniform < 0) return each;
        }
        return lumps_.back();
    }

    std::vector<lump> lumps_;
};

}  // namespace buffered_contours::detail
