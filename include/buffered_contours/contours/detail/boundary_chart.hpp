#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/geometry/detail/pattern_search.hpp>
#include <buffered_contours/geometry/polygon.hpp>

#include <functional>
#include <optional>
#include <vector>

namespace buffered_contours::detail {

/// A point on a contour, and the coordinates by which a search moves it.
struct boundary_point {
    /// The component of a mixture that the coordinates belong to.
    std::size_t part = 0;
    Eigen::VectorXd place{};
    Eigen::VectorXd point{};
    /// Of a maximum: whether a search for it was stopped while still climbing.
    bool has_stalled = false;
};

/// A contour's boundary as a search sees it.
struct boundary_chart {
    /// Spread over all of it.
    std::vector<boundary_point> samples{};
    /// The nearest boundary point on the ray through these coordinates, if there is one near.
    std::function<std::optional<boundary_point>(std::size_t part, const Eigen::VectorXd& place)>
        project_onto_boundary{};

    /// Climbs from each of the best few samples that are not neighbours.
    [[nodiscard]] boundary_point maximise(const std::function<double(const Eigen::VectorXd&)>& objective,
                                          std::size_t starts, search_steps steps = {}) const;
};

/// The outline of the projection onto two variables. Each corner is the image of a point on the contour: first the
/// support points, and then, between each two, the one that comes nearest to a point outside. That finds concavities
/// too, but a gap between pieces is bridged.
polygon projected_outline(const boundary_chart& chart, Eigen::Index first, Eigen::Index second);

}  // namespace buffered_contours::detail

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/contours/impl/boundary_chart.ipp>
#endif
