#pragma once

#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/contours/steepness.hpp>
#include <buffered_contours/core/variable_label.hpp>
#include <buffered_contours/detail/config.hpp>

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace buffered_contours {

struct design_state_options {
    /// Spread along the side of high waves, of the highest piece if there are several.
    std::size_t severe_points = 8;
    /// The highest wave at each of these.
    std::vector<double> periods{};
    /// The shortest and the longest period at each of these.
    std::vector<double> heights{};
    std::optional<steepness_limit> steepness{};
};

struct design_state {
    /// "peak Hs", "severe side 3", "at Tz = 9", "low Tz at Hs = 4".
    std::string label{};
    /// NaN for a variable that the row leaves open, or that the contour does not reach.
    Eigen::VectorXd point{};
    /// Why a value is missing, or that the steepness limit set it.
    std::string note{};
};

struct design_table {
    std::vector<design_state> states{};
    /// Where the steepness limit cuts the contour, or that it does not. Empty without a limit.
    std::string note{};
};

namespace detail {

/// Where a variable is largest. A facet has many such points, and the true contour touches it at one.
template <int N>
Eigen::VectorXd peak_of(const convex_contour<N>& contour, Eigen::Index variable) {
    const vector<N> axis = vector<N>::Unit(contour.dimension(), variable);
    vector<N> corner = contour.support_point(axis);
    const auto own = std::ranges::find(contour.directions(), axis);
    if (own == contour.directions().end()) return corner;
    vector<N> touch = contour.boundary_points().at(to_size(own - contour.directions().begin()));
    touch[variable] = corner[variable];
    // From the corner toward that point, as far as the contour goes.
    double step_length = 1;
    for (const half_space<N>& each : contour.half_spaces()) {
        const double start = each.normal.dot(corner);
        if (!each.contains(touch))
            step_length =
                std::min(step_length, std::max(0.0, (each.offset - start) / (each.normal.dot(touch) - start)));
    }
    return corner + step_length * (touch - corner);
}

/// The wave height and the period by their names, or else the first variable and the last.
std::array<Eigen::Index, 2> height_and_period(const std::vector<variable_label>& variables);

/// The metres in the wave height's unit. Nothing unless names and units show a wave height and a period in seconds.
std::optional<double> height_unit_for_steepness(const std::vector<variable_label>& variables);

/// The limit for heights in the unit of these variables. Throws std::invalid_argument if their units do not suit it.
steepness_limit in_units_of(const steepness_limit& limit, const std::vector<variable_label>& variables);

template <int N>
design_table design_table_of(const any_contour<N>& contour, const std::vector<variable_label>& variables,
                             const design_state_options& options);

}  // namespace detail

/// DNV-RP-C205's limit for the period among these variables. Throws std::invalid_argument unless its name says that it
/// is a zero-crossing period or a peak period.
steepness_limit dnv_steepness(const std::vector<variable_label>& variables);

/// A function that lengthens a sea state's period to the limit, if the state is steeper. With no limit it changes
/// nothing. Throws std::invalid_argument if the units do not suit the limit.
std::function<Eigen::VectorXd(Eigen::VectorXd)> within_steepness(const std::optional<steepness_limit>& limit,
                                                                 const std::vector<variable_label>& variables);

/// The sea state in which a variable is highest. On a flat top that is where the true contour touches, which a vertex
/// is not. Throws std::domain_error unless the contour has that variable.
template <Contour C>
Eigen::VectorXd peak_state(const C& contour, Eigen::Index variable) {
    const auto whole = detail::as_any(contour);
    if (variable < 0 || variable >= whole.dimension())
        detail::reject("peak_state", "the variable", static_cast<double>(variable), "one of the contour's, from zero");
    if (whole.convex() != nullptr) return detail::peak_of(*whole.convex(), variable);
    return whole.support_point(vertex_of<C>::Unit(whole.dimension(), variable));
}

/// The sea states to try a design against: the maximum of each variable, and then those that the options ask for. The
/// latter lie on the contour's projection onto the wave height and the period, or onto the first variable and the last
/// if no names tell. A steepness limit cuts that projection first, and throws std::invalid_argument unless the
/// units are a length and seconds. A height with no unit is in metres.
template <Contour C>
design_table design_states(const C& contour, const std::vector<variable_label>& variables,
                           const design_state_options& options = {}) {
    return detail::design_table_of(detail::erased(contour), variables, options);
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/contours/impl/design_states.ipp>
#endif
