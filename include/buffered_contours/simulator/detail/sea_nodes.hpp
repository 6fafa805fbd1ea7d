#pragma once

#include <buffered_contours/distributions/detail/point_source.hpp>
#include <buffered_contours/sampling/shifted_sobol.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <stdexcept>
#include <vector>

namespace buffered_contours::detail {

/// Sea states that fill a ball of normal space evenly, a row for each. They are both the rule for long-term integrals
/// and the candidates for runs.
class sea_nodes {
public:
    /// `probability` is the least that will be asked for. `possible` may be empty.
    sea_nodes(const point_source<Eigen::Dynamic>& sea, double probability, std::uint64_t seed,
              const std::function<Eigen::VectorXd(Eigen::VectorXd)>& possible)
        : index{std::max(standard_normal::upper_quantile(probability), least_index)} {
        // Beyond so many more scores lies under a thousandth of Pe.
        constexpr double further = 1.7;
        constexpr Eigen::Index count = 1 << 14;
        if (sea.components.empty())
            throw std::invalid_argument{"a simulator's runs need a model with a map from normal space"};
        const Eigen::Index n = score_count(sea.components);
        const double reach = index + further;
        states.resize(count, sea.variables);
        weights.resize(count);
        radii.resize(count);
        shifted_sobol sequence{to_size(n) + 1, random_stream{seed, 0}};
        Eigen::Index invalid = 0;
        std::size_t tried = 0;
        for (Eigen::Index k = 0; k < count; ++tried) {
            const std::span<const double> unit = sequence.next();
            const Eigen::VectorXd scores = reach * (2 * Eigen::ArrayXd::Map(unit.data(), n) - 1);
            radii[k] = scores.norm();
            if (radii[k] > reach) continue;
            const auto& part =
                sea.components[static_cast<std::size_t>(unit.back() * static_cast<double>(sea.components.size()))];
            weights[k] = part.weight * std::exp(-scores.squaredNorm() / 2);
            try {
                const Eigen::VectorXd state = part.map({scores.data(), to_size(n)});
                for (const double each : state) check_finite("response", "a variable of the sea state", each);
                states.row(k++) = possible ? possible(state) : state;
            } catch (const parameter_error&) {
                // No run can be planned there, and a contour at this probability says if that matters.
                if (++invalid > count) throw;
            }
        }
        weights *= static_cast<double>(sea.components.size()) * std::pow(2 * reach * standard_normal::pdf(0), n) /
                   static_cast<double>(tried);
        const auto is_inside = (radii < index).replicate(1, sea.variables);
        const Eigen::ArrayXd low = is_inside.select(states.array(), infinity).colwise().minCoeff();
        const Eigen::ArrayXd range =
            (is_inside.select(states.array(), -infinity).colwise().maxCoeff().transpose() - low).max(epsilon);
        origin_ = (low > 0 && low < range).select(0, low);
        unit_ = 0.15 * range;
        start_ = ((low - origin_) / unit_).unaryExpr([](double x) { return std::asinh(x); });
        length_ = ((low + range - origin_) / unit_).unaryExpr([](double x) { return std::asinh(x); }) - start_;
        points = coordinates(states);
    }

    /// In normal scores beyond the contour. The model is itself a guess further out.
    static constexpr double furthest_run = 1;

    /// The radius of the contour in normal space.
    double index;
    Eigen::MatrixXd states;
    Eigen::MatrixXd points;
    /// The probability that each stands for.
    Eigen::ArrayXd weights;
    Eigen::ArrayXd radii;

    /// Each variable by itself, nearly as its logarithm, and from 0 to 1 over the contour. A resonance so stays on an
    /// axis, and a power of the wave height is nearly a plane.
    [[nodiscard]] Eigen::MatrixXd coordinates(Eigen::MatrixXd rows) const {
        for (Eigen::Index d = 0; d < rows.cols(); ++d) {
            const Eigen::ArrayXd x = (rows.col(d).array() - origin_[d]) / unit_[d];
            rows.col(d) = (x.sign() * (x.abs() + (1 + x.square()).sqrt()).log() - start_[d]) / length_[d];
        }
        return rows;
    }

    /// From each node to the nearest of some points, squared.
    [[nodiscard]] Eigen::ArrayXd squared_distances(const Eigen::MatrixXd& to) const {
        Eigen::ArrayXd nearest = Eigen::ArrayXd::Constant(points.rows(), infinity);
        Eigen::ArrayXd own(points.rows());
        for (const auto& each : to.rowwise()) {
            own.setZero();
            for (Eigen::Index d = 0; d < points.cols(); ++d) own += (points.col(d).array() - each[d]).square();
            nearest = nearest.min(own);
        }
        return nearest;
    }

    /// Each is the node that is farthest from the runs before it. The first runs end a little beyond the contour.
    [[nodiscard]] std::vector<Eigen::Index> spread_out(const Eigen::MatrixXd& done, std::size_t count) const {
        const auto is_within = radii < index + (done.rows() == 0 ? 0.3 : furthest_run);
        Eigen::ArrayXd distances = is_within.select(squared_distances(done), 0);
        std::vector<Eigen::Index> places(count);
        for (Eigen::Index& each : places) {
            if (distances.maxCoeff() == 0) distances = is_within.select(infinity, distances);
            distances.maxCoeff(&each);
            distances = distances.min(squared_distances(points.row(each)));
        }
        return places;
    }

private:
    /// Runs for a common level still cover the ordinary states.
    static constexpr double least_index = 2.5;
    Eigen::ArrayXd origin_;
    Eigen::ArrayXd unit_;
    Eigen::ArrayXd start_;
    Eigen::ArrayXd length_;
};

/// So many places, in proportion to the weights and with little chance in it. They rise.
inline std::vector<Eigen::Index> systematic_sample(const Eigen::ArrayXd& weights, Eigen::Index count,
                                                   double start = 0.5) {
    const double unit = weights.sum() / static_cast<double>(count);
    std::vector<Eigen::Index> places;
    double sum = 0;
    for (Eigen::Index k = 0; k < weights.size(); ++k) {
        sum += weights[k];
        while (std::ssize(places) < count && sum > unit * (static_cast<double>(places.size()) + start))
            places.push_back(k);
    }
    places.resize(to_size(count), places.empty() ? 0 : places.back());
    return places;
}

}  // namespace buffered_contours::detail
