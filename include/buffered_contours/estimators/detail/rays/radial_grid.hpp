#pragma once

#include <buffered_contours/detail/lane_array.hpp>
#include <buffered_contours/estimators/detail/ray_sequence.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <vector>

// Where a ray in normal space has its nodes, and how much probability lies between them.
namespace buffered_contours::detail {

/// Between nodes, a ray follows the polynomial through the nearest node and so many to each side.
inline constexpr std::size_t stencil_reach = 3;
inline constexpr std::size_t stencil_size = 2 * stencil_reach + 1;

/// Lagrange's weights for the nodes -3 to 3, at x.
template <class Number>
    requires std::same_as<Number, double> || std::same_as<Number, lanes>
std::array<Number, stencil_size> stencil_weights(const Number& x) {
    const Number one = x * x - 1;
    const Number two = x * x - 4;
    const Number three = x * x - 9;
    const Number outer = x * one * two * (1.0 / 720);
    const Number middle = x * one * three * (-1.0 / 120);
    const Number inner = x * two * three * (1.0 / 48);
    return {outer * (x - 3), middle * (x - 2), inner * (x - 1), one * two * three * (-1.0 / 36),
            inner * (x + 1), middle * (x + 2), outer * (x + 3)};
}

/// The middle node of the stencil that serves a position.
inline std::size_t stencil_middle(double position, std::size_t nodes) {
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative
    return std::clamp(static_cast<std::size_t>(position + 0.5), stencil_reach, nodes - 1 - stencil_reach);
}

/// Nodes are evenly spaced in t(r), the integral of sqrt(r^2 + c^2) from 0. Near the origin that is even in r. Far out
/// it is even in r^2 / 2, which is the logarithm of the probability, and in which long and bounded tails are smooth.
/// A position counts nodes from the first.
class radial_grid {
public:
    /// Covers the radii from `inner` to `outer` with a whole number of lanes, in steps of t of at most `longest_step`.
    radial_grid(std::size_t scores, double inner, double outer, double longest_step) {
        // Before the inner radius: room for a stencil, and for each replicate's shift.
        constexpr double spare = 2.5;
        const double range = spacing_at(outer) - spacing_at(inner);
        nodes_ = lane_count * static_cast<std::size_t>(std::ceil((range / longest_step + spare + 1) / lane_count));
        step_ = range / (static_cast<double>(nodes_) - spare - 1);
        first_ = spacing_at(inner) - spare * step_;
        double last = inner;
        for (std::size_t k = 0; k <= (nodes_ + 1) * parts_of_step; ++k) {
            last = radius_near(last, static_cast<double>(k) / parts_of_step);
            beyond_.push_back(probability_beyond_radius(std::max(last, 0.0), scores));
        }
    }

    [[nodiscard]] std::size_t nodes() const { return nodes_; }

    /// Negative before the origin, where the ray goes on the other way.
    [[nodiscard]] double radius(double position) const { return radius_near(0, position); }

    /// P(|z| > r) at a position, and its fall per unit of position.
    [[nodiscard]] std::array<double, 2> beyond(double position) const {
        const double fine = position * parts_of_step;
        const auto k = static_cast<int>(fine);
        const double fall = beyond_[to_size(k)] - beyond_[to_size(k) + 1];
        return {beyond_[to_size(k)] - (fine - k) * fall, fall * parts_of_step};
    }

    /// The probability is tabulated so finely that linear interpolation is good to 2e-5.
    static constexpr std::size_t parts_of_step = 64;

private:
    /// The c above. A larger one puts more nodes near the origin.
    static constexpr double knee = 3;

    static double spacing_at(double r) { return (r * std::hypot(r, knee) + knee * knee * std::asinh(r / knee)) / 2; }

    [[nodiscard]] double radius_near(double r, double position) const {
        // Newton's method. It leaves about the square of its last step.
        constexpr double last_step = 1e-4;
        for (double change = infinity; std::abs(change) > last_step;) {
            change = (first_ + position * step_ - spacing_at(r)) / std::hypot(r, knee);
            r += change;
        }
        return r;
    }

    std::size_t nodes_ = 0;
    double step_ = 0;
    double first_ = 0;
    std::vector<double> beyond_;
};

/// The nodes of one replicate, which are those of the grid moved outward by a fraction of a step.
struct radial_rule {
    radial_rule(const radial_grid& grid, double fraction)
        : shift{fraction}, nodes{grid.nodes()}, weights(nodes * nodes / lane_count, lanes::Zero()) {
        const auto weight = [this](std::size_t row, std::size_t node) -> double& {
            return weights[(row * nodes + node) / lane_count][to_index(node % lane_count)];
        };
        for (std::size_t k = 0; k < nodes; ++k) {
            radii.push_back(grid.radius(static_cast<double>(k) + shift));
            const auto [probability, density] = grid.beyond(static_cast<double>(k) + shift);
            beyond.push_back(probability);
            densities.push_back(density);
        }
        // Past the last node, the ray is taken as straight and the density as exponential.
        const double mean_excess = beyond.back() / densities.back();
        weight(nodes - 1, nodes - 1) = beyond.back() * (1 + mean_excess);
        weight(nodes - 1, nodes - 2) = -beyond.back() * mean_excess;
        for (std::size_t k = nodes - 1; k-- > 0;) {
            std::copy_n(&weights[(k + 1) * nodes / lane_count], nodes / lane_count, &weights[k * nodes / lane_count]);
            constexpr double part = 1.0 / radial_grid::parts_of_step;
            for (std::size_t piece = 0; piece < radial_grid::parts_of_step; ++piece) {
                const double from = static_cast<double>(k) + static_cast<double>(piece) * part;
                const double probability = grid.beyond(from + shift)[0] - grid.beyond(from + part + shift)[0];
                const std::size_t middle = stencil_middle(from + part / 2, nodes);
                const auto own = stencil_weights(from + part / 2 - static_cast<double>(middle));
                for (std::size_t j = 0; j < stencil_size; ++j)
                    weight(k, middle - stencil_reach + j) += probability * own[j];
            }
        }
    }

    double shift;
    std::size_t nodes;
    std::vector<double> radii;
    std::vector<double> beyond;
    /// Per unit of position. With a uniform shift, they are unbiased weights for any integrand, however rough.
    std::vector<double> densities;
    /// Row k, applied to the values at the nodes, gives E[value; beyond node k].
    std::vector<lanes> weights;
};

}  // namespace buffered_contours::detail
