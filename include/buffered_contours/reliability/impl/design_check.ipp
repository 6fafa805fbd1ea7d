#pragma once

#include <buffered_contours/contours/detail/contour_chart.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/geometry/detail/pattern_search.hpp>
#include <buffered_contours/geometry/detail/ridge_search.hpp>
#include <buffered_contours/geometry/polygon.hpp>
#include <buffered_contours/reliability/design_check.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <tuple>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The highest point near this one, by a ridge_search in the plane that is tangent to its ray.
inline Eigen::VectorXd top_of_ridge(const boundary_chart& chart, const boundary_point& start,
                                    const point_function& performance) {
    // In radians. The first box holds a ridge that the climb stopped beside, and the last leaves an error of the order
    // of its square.
    constexpr search_steps boxes{0.1, 1e-3};
    const Eigen::Index n = start.place.size();
    // On a curve, a ridge is a corner, which a pattern search finds.
    if (n < 3) return start.point;
    const Eigen::MatrixXd tangents = start.place.norm() * basis_along(start.place).rightCols(n - 1);
    valued_point top{start.point, performance(start.point)};
    const auto value_at = [&](const Eigen::VectorXd& move) {
        const auto sample = chart.project_onto_boundary(start.part, start.place + tangents.lazyProduct(move));
        if (!sample) return -infinity;
        const double value = performance(sample->point);
        if (value > top.value) top = {sample->point, value};
        return value;
    };
    ridge_search{value_at, {}, {Eigen::VectorXd::Zero(n - 1), top.value}}.run(boxes);
    return top.place;
}

template <int N>
design_check check_on_contour(const any_contour<N>& contour,
                              const std::function<double(const vector<N>&)>& performance) {
    // Local searches on the boundary, and random points on its chords. More miss fewer peaks of g, and cost
    // evaluations.
    constexpr std::size_t starts = 4;
    constexpr std::uint64_t inner_points = 2000;
    // Relative. A smaller excess inside may be only the error of the search on the boundary.
    constexpr double boundary_tolerance = 1e-6;
    design_check found;
    const auto value_at = [&](const Eigen::VectorXd& point) {
        ++found.evaluations;
        return checked_performance<N>(performance, point);
    };
    const boundary_chart chart = chart_of(contour);
    const boundary_point worst = chart.maximise(value_at, starts);
    if (worst.has_stalled)
        add_diagnostic(
            found,
            warning(codes::search_stalled,
                    "the search for the largest g stopped at its limit of rounds, so g may be larger on the contour"));
    found.point = top_of_ridge(chart, worst, value_at);
    found.largest = value_at(found.point);
    double inner = -infinity;
    Eigen::VectorXd inner_point;
    for (std::uint64_t k = 0; k < inner_points; ++k) {
        random_stream random{default_seed, k};
        const Eigen::VectorXd& from = chart.samples[random() % chart.samples.size()].point;
        const Eigen::VectorXd& to = chart.samples[random() % chart.samples.size()].point;
        const Eigen::VectorXd point = from + random.uniform() * (to - from);
        const double value = contour.contains(point) ? value_at(point) : -infinity;
        if (value > inner) std::tie(inner, inner_point) = std::pair{value, point};
    }
    found.safe = std::max(found.largest, inner) <= 0;
    if (inner > found.largest + boundary_tolerance * std::abs(found.largest)) {
        add_diagnostic(found,
                       severe_if(inner > 0 && found.largest <= 0, codes::worse_inside,
                                 text("g is larger inside the contour than on it: it is ", inner, " at ", inner_point,
                                      ", so the contour does not hold the worst sea state for this design")));
    }
    return found;
}

}  // namespace buffered_contours::detail
