#pragma once

#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/contours/detail/boundary_chart.hpp>
#include <buffered_contours/geometry/directions.hpp>
#include <buffered_contours/geometry/polygon.hpp>

#include <algorithm>
#include <stdexcept>
#include <vector>

namespace buffered_contours::detail {

/// By rays from the middle, with each variable scaled to its range. With the half-spaces written as a_k'x <= 1, the ray
/// r meets the boundary at r / max_k a_k'r.
template <int N>
boundary_chart chart_of(const convex_contour<N>& contour) {
    std::vector<Eigen::VectorXd> points{contour.vertices().begin(), contour.vertices().end()};
    for (const vector<N>& each : axis_directions<N>(contour.dimension()))
        points.emplace_back(contour.support_point(each));
    const Eigen::VectorXd size = unit_box<Eigen::Dynamic>{points}.size;
    Eigen::VectorXd middle = Eigen::VectorXd::Zero(size.size());
    for (const Eigen::VectorXd& each : points) middle += each / static_cast<double>(points.size());
    Eigen::MatrixXd sides(std::ssize(contour.half_spaces()), size.size());
    for (Eigen::Index k = 0; k < sides.rows(); ++k) {
        const auto& [normal, offset] = contour.half_spaces()[to_size(k)];
        sides.row(k) = normal.cwiseProduct(size).transpose() / (offset - normal.dot(middle));
    }
    const auto point_on = [=](std::size_t, const Eigen::VectorXd& ray) {
        const Eigen::VectorXd place = ray / sides.lazyProduct(ray).maxCoeff();
        return boundary_point{0, place, middle + place.cwiseProduct(size)};
    };
    boundary_chart chart{.project_onto_boundary = point_on};
    for (const Eigen::VectorXd& each : points) chart.samples.push_back({0, (each - middle).cwiseQuotient(size), each});
    // A long side has no vertex in its middle, so rays are added. They are half a degree apart in the plane, and a peak
    // of g that is narrower can be missed.
    constexpr std::size_t ray_count = 720;
    const whitening<Eigen::Dynamic> identity{Eigen::MatrixXd::Identity(size.size(), size.size())};
    for (const Eigen::VectorXd& ray :
         spread_directions(std::max<std::size_t>(ray_count, 2 * to_size(size.size())), identity))
        chart.samples.push_back(point_on(0, ray));
    for (std::size_t k = 0; contour.vertices().empty() && k < contour.boundary_points().size(); ++k)
        chart.samples.push_back(point_on(0, (contour.boundary_points()[k] - middle).cwiseQuotient(size)));
    return chart;
}

/// Throws std::invalid_argument for an AND or OR curve, which encloses nothing.
template <int N>
boundary_chart chart_of(const any_contour<N>& contour) {
    if (is_open_curve(contour.kind()))
        throw std::invalid_argument{
            text("the kind \"", name(contour.kind()), "\" is an open curve, and not a contour to check a design on")};
    return contour.convex() != nullptr ? chart_of(*contour.convex()) : contour.region()->data().chart;
}

}  // namespace buffered_contours::detail
