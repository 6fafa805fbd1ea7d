#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/detail/lanes.hpp>

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace buffered_contours::detail {

/// The 21-point Gauss-Kronrod rule on [-1, 1] (Boost.Math, Gauss-Kronrod Quadrature). The integral is sum w_k f(x_k),
/// and its difference from the 10-point Gauss rule on every second node estimates the error. Both ends are added so
/// that no step can hide beside them. The spare lane repeats the last node, with no weight.
struct panel_rule {
    static constexpr Eigen::Index size = 23;
    static constexpr Eigen::Index last = size - 1;
    static constexpr Eigen::Index middle = last / 2;

    lanes nodes = lanes::Ones();
    lanes weights = lanes::Zero();
    /// Kronrod's weights minus Gauss's.
    lanes error_weights = lanes::Zero();
    /// Applied to an integrand: how far its value at the upper end is from the polynomial through the inner nodes,
    /// times a factor that gives it the size of the rule's own error. At a kink, Kronrod and Gauss can agree by chance,
    /// and this is then a second opinion.
    lanes upper_end_weights = lanes::Zero();
    lanes lower_end_weights = lanes::Zero();

    /// One over the gap from each node to the next.
    lanes inverse_gaps = lanes::Zero();

    EIGEN_DONT_INLINE static const panel_rule& get() {
        static const panel_rule rule = make();
        return rule;
    }

    /// A generous bound on how far a curve rises between nodes above its local maximum at node k.
    /// The parabola through three nodes is y_top - bend (x - top)^2, so it rises by bend (top - x_k)^2 above node k.
    [[nodiscard]] double overshoot(const lanes& curve, Eigen::Index k) const {
        const Eigen::Index centre = std::clamp<Eigen::Index>(k, 1, last - 1);
        const double left = (curve[centre] - curve[centre - 1]) * inverse_gaps[centre - 1];
        const double right = (curve[centre + 1] - curve[centre]) * inverse_gaps[centre];
        if (!(left > right)) return 0;
        const double bend = (left - right) / (nodes[centre + 1] - nodes[centre - 1]);
        const double top = (nodes[centre - 1] + nodes[centre] + left / bend) / 2;
        // A multiple of the parabola's rise, which also covers a kink.
        constexpr double safety_factor = 4;
        return std::abs(top) < 1 ? safety_factor * bend * (top - nodes[k]) * (top - nodes[k]) : 0;
    }

private:
    static panel_rule make() {
        using kronrod = boost::math::quadrature::gauss_kronrod<double, 21>;
        using gauss = boost::math::quadrature::gauss<double, 10>;
        panel_rule rule;
        for (Eigen::Index k = 0; k < middle; ++k) {
            const std::size_t place = to_size(k);
            rule.nodes[middle - k] = -kronrod::abscissa()[place];
            rule.nodes[middle + k] = kronrod::abscissa()[place];
            rule.weights[middle - k] = rule.weights[middle + k] = kronrod::weights()[place];
            rule.error_weights[middle - k] = rule.error_weights[middle + k] =
                kronrod::weights()[place] - (k % 2 == 1 ? gauss::weights()[place / 2] : 0);
        }
        rule.nodes[0] = -1;
        for (Eigen::Index k = 0; k < last; ++k) rule.inverse_gaps[k] = 1 / (rule.nodes[k + 1] - rule.nodes[k]);
        // The weights are Lagrange's basis polynomials at x = 1. A larger one halves more panels.
        constexpr double end_factor = 0.25;
        rule.upper_end_weights[last] = -end_factor;
        for (Eigen::Index k = 1; k < last; ++k) {
            rule.upper_end_weights[k] = end_factor;
            for (Eigen::Index j = 1; j < last; ++j) {
                if (j != k) rule.upper_end_weights[k] *= (1 - rule.nodes[j]) / (rule.nodes[k] - rule.nodes[j]);
            }
        }
        rule.lower_end_weights.head<size>() = rule.upper_end_weights.head<size>().reverse();
        return rule;
    }
};

/// Where on a panel the projection u'V can lie: all but a negligible part is between -below and above.
struct panel_envelope {
    lanes above;
    lanes below;

    /// Whether, with the level inside it, the envelope moves at a rate of more than steep_rate of its thickness in a
    /// panel.
    [[nodiscard]] BUFFERED_CONTOURS_KERNEL bool is_steep(double level) const {
        // A lower rate splits more panels without a try, and a higher one wastes more tries.
        constexpr double steep_rate = 0.4;
        const lanes& nodes = panel_rule::get().nodes;
        for (Eigen::Index k = 2; k < panel_rule::size; k += 2) {
            const double shift = std::abs(above[k] - below[k] - above[k - 2] + below[k - 2]);
            if (shift > steep_rate * (above[k] + below[k]) * (nodes[k] - nodes[k - 2]) &&
                std::max(above[k - 2], above[k]) >= level && std::max(below[k - 2], below[k]) >= -level)
                return true;
        }
        return false;
    }
};

struct peak_bound {
    double peak = -infinity;
    /// Whether the tail above the level may hold an unresolved peak between nodes.
    bool hides_peak = false;
};

/// With the sides swapped and the level negated, it looks for a hole in the tail instead.
BUFFERED_CONTOURS_KERNEL inline peak_bound bound_peak(const lanes& side, const lanes& other_side, double level) {
    // A smaller relative rise is rounding.
    constexpr double rounding = 16 * epsilon;
    // The envelope is some 16 deviations thick, so this allows a rise of half a deviation.
    constexpr double rises_in_thickness = 32;
    peak_bound found;
    // As bits, since a branch for each node would cost more than the integral.
    const std::uint32_t rises = [values = side.data()]<std::size_t... K>(std::index_sequence<K...>) {
        return (1U | ... | (values[K + 1] > values[K] ? 2U << K : 0U));
    }(std::make_index_sequence<panel_rule::last>{});
    for (std::uint32_t peaks = rises & ~(rises >> 1U); peaks != 0; peaks &= peaks - 1) {
        const Eigen::Index k = std::countr_zero(peaks);
        const double rise = panel_rule::get().overshoot(side, k);
        found.peak = std::max(found.peak, side[k] + rise);
        const bool can_cross = rise > rounding * std::abs(side[k]) && side[k] + rise > level && -other_side[k] < level;
        if (can_cross && (side[k] <= level || rises_in_thickness * rise > side[k] + other_side[k]))
            found.hides_peak = true;
    }
    return found;
}

}  // namespace buffered_contours::detail
