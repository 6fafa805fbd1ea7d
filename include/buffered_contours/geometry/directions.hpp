#pragma once

#include <buffered_contours/core/detail/cholesky.hpp>
#include <buffered_contours/core/random_stream.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

namespace buffered_contours {

/// Coordinates in which a cloud with this covariance is round. Metres and seconds cannot be compared, but angles
/// between whitened directions can, and a change of unit leaves them alone.
template <int N>
class whitening {
public:
    /// Throws std::domain_error unless the covariance is symmetric and positive definite.
    explicit whitening(const square_matrix<N>& covariance)
        : factor_{detail::checked_cholesky<N>("whitening", "the covariance", covariance, covariance.rows())} {}

    [[nodiscard]] Eigen::Index dimension() const { return factor_.rows(); }

    /// L'u, for the direction u and the covariance S = L L'. Its length is the standard deviation of u'V.
    [[nodiscard]] vector<N> whiten(const vector<N>& direction) const {
        return factor_.transpose().lazyProduct(direction);
    }

    [[nodiscard]] vector<N> unwhiten(vector<N> whitened) const {
        for (Eigen::Index k = dimension() - 1; k >= 0; --k) {
            for (Eigen::Index later = k + 1; later < dimension(); ++later)
                whitened[k] -= factor_(later, k) * whitened[later];
            whitened[k] /= factor_(k, k);
        }
        return whitened;
    }

    /// The move that raises u'v by one and is shortest after whitening: S u / (u'S u).
    [[nodiscard]] vector<N> shortest_step(const vector<N>& direction) const {
        const vector<N> whitened = whiten(direction);
        return factor_.lazyProduct(whitened) / whitened.squaredNorm();
    }

private:
    square_matrix<N> factor_;
};

}  // namespace buffered_contours

namespace buffered_contours::detail {

/// Each axis forwards, then each backwards.
template <int N>
std::vector<vector<N>> axis_directions(Eigen::Index dimension) {
    std::vector<vector<N>> axes(to_size(2 * dimension), vector<N>::Zero(dimension));
    for (Eigen::Index k = 0; k < 2 * dimension; ++k) axes[to_size(k)][k % dimension] = k < dimension ? 1 : -1;
    return axes;
}

/// The axes cut the whitened circle into four arcs. Each is divided evenly, the coarsest getting the next direction.
template <int N>
std::vector<vector<N>> spread_on_circle(std::size_t count, const whitening<N>& transform) {
    const std::vector<vector<N>> axes = axis_directions<N>(2);
    const vector<N> second = transform.whiten(axes[1]);
    const double first_arc = std::atan2(second[1], second[0]);
    const std::array<double, 2> arcs{first_arc, std::numbers::pi - first_arc};
    std::array<double, 4> steps{1, 1, 1, 1};
    // Rounded, so that a change of unit cannot break a tie differently.
    const auto spacing = [&](std::size_t arc) { return static_cast<float>(arcs[arc % 2] / steps[arc]); };
    for (std::size_t placed = 4; placed < count; ++placed) ++steps[std::ranges::max({0U, 2U, 1U, 3U}, {}, spacing)];

    std::vector<vector<N>> directions;
    double start = 0;
    for (std::size_t arc = 0; arc < 4; ++arc) {
        directions.push_back(axes[arc]);
        for (int step = 1; step < steps[arc]; ++step) {
            const double angle = start + arcs[arc % 2] * step / steps[arc];
            vector<N> whitened = axes[0];
            whitened << std::cos(angle), std::sin(angle);
            directions.push_back(transform.unwhiten(whitened).normalized());
        }
        start += arcs[arc % 2];
    }
    return directions;
}

/// A Fibonacci spiral: point k of N has the height 1 - (2 k + 1) / N, which gives equal areas, and the longitude
/// 2 pi k times the golden ratio. Each axis takes the place of its nearest point.
template <int N>
std::vector<vector<N>> spread_on_sphere(std::size_t count, const whitening<N>& transform) {
    std::vector<vector<N>> directions = axis_directions<N>(3);
    std::vector<vector<N>> spiral(count, directions[0]);
    for (std::size_t k = 0; k < count; ++k) {
        const double height = 1 - static_cast<double>(2 * k + 1) / static_cast<double>(count);
        const double angle = 2 * std::numbers::pi * std::numbers::phi * static_cast<double>(k);
        const double radius = std::sqrt(1 - height * height);
        spiral[k] << radius * std::cos(angle), radius * std::sin(angle), height;
    }
    for (const vector<N>& axis : directions) {
        const vector<N> whitened = transform.whiten(axis);
        spiral.erase(std::ranges::max_element(spiral, {}, [&](const vector<N>& each) { return each.dot(whitened); }));
    }
    for (const vector<N>& each : spiral) directions.push_back(transform.unwhiten(each).normalized());
    return directions;
}

/// Adds, of a fixed set of random candidates, always the one furthest from those chosen. O(count^2).
template <int N>
std::vector<vector<N>> fill_largest_gaps(std::vector<vector<N>> directions, std::size_t count,
                                         const whitening<N>& transform) {
    // More spare candidates give a more even set, at a cost in proportion.
    constexpr std::size_t spares_per_direction = 7;
    constexpr std::size_t most_spares = 16'000;
    Eigen::Matrix<double, Eigen::Dynamic, N> candidates(
        to_index(count + std::min<std::size_t>(spares_per_direction * count, most_spares)), transform.dimension());
    for (Eigen::Index row = 0; row < candidates.rows(); ++row) {
        random_stream random{0, to_size(row)};
        for (double& component : candidates.row(row)) component = random.normal();
        candidates.row(row).normalize();
    }
    Eigen::VectorXd nearness = Eigen::VectorXd::Constant(candidates.rows(), -1);
    for (std::size_t k = 0; k < count; ++k) {
        if (k == directions.size()) {
            Eigen::Index furthest = 0;
            nearness.minCoeff(&furthest);
            directions.push_back(transform.unwhiten(candidates.row(furthest).transpose()).normalized());
        }
        const vector<N> chosen = transform.whiten(directions[k]).normalized();
        nearness = nearness.cwiseMax(candidates.lazyProduct(chosen));
    }
    return directions;
}

template <int N>
std::vector<vector<N>> evenly_spread(std::size_t count, const whitening<N>& transform) {
    const Eigen::Index n = transform.dimension();
    if (n < 2) reject("directions", "the number of variables", static_cast<double>(n), "at least 2");
    if (count < to_size(2 * n)) {
        throw parameter_error{"directions", "the number", static_cast<double>(count),
                              text("at least ", 2 * n, ", for both ends of each axis")};
    }
    if constexpr (N == 2 || N == Eigen::Dynamic) {
        if (n == 2) return spread_on_circle(count, transform);
    }
    if constexpr (N == 3 || N == Eigen::Dynamic) {
        if (n == 3) return spread_on_sphere(count, transform);
    }
    if constexpr (N != 2 && N != 3) return fill_largest_gaps(axis_directions<N>(n), count, transform);
    return {};
}

#define BUFFERED_CONTOURS_SIGNATURE(N) std::vector<vector<(N)>> evenly_spread<N>(std::size_t, const whitening<N>&)
BUFFERED_CONTOURS_PRECOMPILED(BUFFERED_CONTOURS_SIGNATURE);
#undef BUFFERED_CONTOURS_SIGNATURE

/// The axes, and directions spread around the plane of each two: so many to a plane, its axes included.
template <int N>
std::vector<vector<N>> plane_directions(std::size_t per_plane, const whitening<N>& transform) {
    const Eigen::Index n = transform.dimension();
    std::vector<vector<N>> directions = axis_directions<N>(n);
    for (Eigen::Index i = 0; i < n; ++i) {
        for (Eigen::Index j = 0; j < i; ++j) {
            const vector<N> first = directions[to_size(j)];
            const vector<N> second = directions[to_size(i)];
            const vector<N> a = transform.whiten(first);
            const vector<N> b = transform.whiten(second);
            const whitening<2> plane{square_matrix<2>{{a.dot(a), a.dot(b)}, {a.dot(b), b.dot(b)}}};
            for (const vector<2>& each : evenly_spread(per_plane, plane)) {
                if (each.all()) directions.push_back(each[0] * first + each[1] * second);
            }
        }
    }
    return directions;
}

#define BUFFERED_CONTOURS_SIGNATURE(N) std::vector<vector<(N)>> plane_directions<N>(std::size_t, const whitening<N>&)
BUFFERED_CONTOURS_PRECOMPILED(BUFFERED_CONTOURS_SIGNATURE);
#undef BUFFERED_CONTOURS_SIGNATURE

}  // namespace buffered_contours::detail

namespace buffered_contours {

/// `count` unit directions, evenly spread after whitening, among them both directions of each axis. In the plane they
/// run counter-clockwise from the first axis. Throws std::domain_error if `count` leaves no room for the axes.
template <int N>
std::vector<vector<N>> spread_directions(std::size_t count, const whitening<N>& transform) {
    return detail::evenly_spread(count, transform);
}

}  // namespace buffered_contours
