#pragma once

#include <buffered_contours/core/detail/cholesky.hpp>
#include <buffered_contours/distributions/detail/lane_values.hpp>
#include <buffered_contours/distributions/distribution.hpp>
#include <buffered_contours/distributions/multivariate_normal.hpp>

#include <concepts>
#include <span>
#include <tuple>
#include <vector>

namespace buffered_contours {
namespace detail {

template <int N>
square_matrix<N> correlation_factor(const char* owner, const square_matrix<N>& correlation, Eigen::Index dimension) {
    // Allows for the rounding in a correlation that was computed from a covariance.
    constexpr double diagonal_tolerance = 1e-12;
    square_matrix<N> factor = checked_cholesky<N>(owner, "the correlation", correlation, dimension);
    for (const double each : correlation.diagonal()) {
        if (std::abs(each - 1) > diagonal_tolerance) reject(owner, "a number on the correlation's diagonal", each, "1");
    }
    return factor;
}

template <int N>
vector<N> normal_scores(Eigen::Index dimension, random_stream& random) {
    vector<N> scores = vector<N>::Zero(dimension);
    for (double& score : scores) score = random.normal();
    return scores;
}

/// The normal vector that is this affine map of independent scores.
template <int N, std::invocable<const vector<N>&> Map>
multivariate_normal<N> normal_of_affine(const Map& from_scores, Eigen::Index dimension) {
    const vector<N> mean = from_scores(vector<N>::Zero(dimension));
    square_matrix<N> covariance = square_matrix<N>::Zero(dimension, dimension);
    for (Eigen::Index k = 0; k < dimension; ++k) {
        const vector<N> column = from_scores(vector<N>::Unit(dimension, k)) - mean;
        covariance += column.lazyProduct(column.transpose());
    }
    return {mean, covariance};
}

}  // namespace detail

/// Any marginals, joined by a correlation between their normal scores. That is not the correlation of the variables
/// themselves, which is smaller in size.
template <Univariate... Marginals>
class gaussian_copula {
    static constexpr int size = sizeof...(Marginals);

public:
    /// Throws unless the correlation is symmetric and positive definite, with ones on its diagonal.
    explicit gaussian_copula(const Eigen::MatrixXd& correlation, Marginals... marginals)
        : factor_{detail::correlation_factor<Eigen::Dynamic>("gaussian_copula", correlation, size)},
          marginals_{std::move(marginals)...} {}

    [[nodiscard]] vector<size> from_normal(const vector<size>& scores) const {
        vector<size> point = factor_.lazyProduct(scores);
        Eigen::Index k = 0;
        std::apply(
            [&](const Marginals&... each) { ((point[k] = buffered_contours::from_normal(each, point[k]), ++k), ...); },
            marginals_);
        return point;
    }

    void map_lanes(std::span<detail::lanes> scores) const {
        detail::correlate(factor_, scores);
        std::size_t k = 0;
        const auto map = [&](const auto& marginal) {
            detail::map_lanes([&](Eigen::Index) -> const auto& { return marginal; }, scores[k++]);
        };
        std::apply([&](const Marginals&... each) { (map(each), ...); }, marginals_);
    }

    [[nodiscard]] vector<size> draw(random_stream& random) const {
        return from_normal(detail::normal_scores<size>(size, random));
    }

    /// With normal marginals it is a normal vector, and has the closed forms of a ProjectableDistribution.
    [[nodiscard]] normal projection(const vector<size>& direction) const
        requires(std::same_as<Marginals, normal> && ...)
    {
        return as_normal().projection(direction);
    }
    [[nodiscard]] vector<size> boundary_point(const vector<size>& direction, double level) const
        requires(std::same_as<Marginals, normal> && ...)
    {
        return as_normal().boundary_point(direction, level);
    }
    [[nodiscard]] vector<size> tail_mean(const vector<size>& direction, double level) const
        requires(std::same_as<Marginals, normal> && ...)
    {
        return as_normal().tail_mean(direction, level);
    }

private:
    [[nodiscard]] multivariate_normal<size> as_normal() const {
        return detail::normal_of_affine<size>([this](const vector<size>& scores) { return from_normal(scores); }, size);
    }

    square_matrix<size> factor_;
    std::tuple<Marginals...> marginals_;
};

/// A gaussian_copula whose length is known only at run time. `U` is usually a one_of<...>.
template <Univariate U>
class dynamic_gaussian_copula {
public:
    dynamic_gaussian_copula(const Eigen::MatrixXd& correlation, std::vector<U> marginals)
        : marginals_{std::move(marginals)},
          factor_{detail::correlation_factor<Eigen::Dynamic>("gaussian_copula", correlation, dimension())} {}

    [[nodiscard]] Eigen::Index dimension() const { return detail::to_index(marginals_.size()); }

    [[nodiscard]] Eigen::VectorXd from_normal(const Eigen::VectorXd& scores) const {
        if (scores.size() != dimension()) detail::check_point("from_normal", "the score", scores, dimension());
        Eigen::VectorXd point = factor_.lazyProduct(scores);
        for (Eigen::Index k = 0; k < point.size(); ++k)
            point[k] = buffered_contours::from_normal(marginals_[detail::to_size(k)], point[k]);
        return point;
    }

    void map_lanes(std::span<detail::lanes> scores) const {
        detail::correlate(factor_, scores);
        for (std::size_t k = 0; k < scores.size(); ++k)
            detail::map_lanes([&](Eigen::Index) -> const U& { return marginals_[k]; }, scores[k]);
    }

    [[nodiscard]] Eigen::VectorXd draw(random_stream& random) const {
        return from_normal(detail::normal_scores<Eigen::Dynamic>(dimension(), random));
    }

    /// With normal marginals it is a normal vector, and has the closed forms of a ProjectableDistribution.
    [[nodiscard]] normal projection(const Eigen::VectorXd& direction) const
        requires std::same_as<U, normal>
    {
        return as_normal().projection(direction);
    }
    [[nodiscard]] Eigen::VectorXd boundary_point(const Eigen::VectorXd& direction, double level) const
        requires std::same_as<U, normal>
    {
        return as_normal().boundary_point(direction, level);
    }
    [[nodiscard]] Eigen::VectorXd tail_mean(const Eigen::VectorXd& direction, double level) const
        requires std::same_as<U, normal>
    {
        return as_normal().tail_mean(direction, level);
    }

private:
    [[nodiscard]] multivariate_normal<Eigen::Dynamic> as_normal() const {
        return detail::normal_of_affine<Eigen::Dynamic>(
            [this](const Eigen::VectorXd& scores) { return from_normal(scores); }, dimension());
    }

    std::vector<U> marginals_;
    Eigen::MatrixXd factor_;
};

}  // namespace buffered_contours
