#pragma once

#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/geometry/intersectors.hpp>

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The same contour, said to be for another probability.
template <int N>
any_contour<N> with_probability(const any_contour<N>& contour, double probability) {
    if (contour.convex() == nullptr) {
        region_data region = contour.region()->data();
        region.exceedance_probability = probability;
        return region_contour<N>{std::move(region)};
    }
    contour_data<N> data = contour.convex()->data();
    data.exceedance_probability = probability;
    return convex_contour<N>{std::move(data), contour.convex()->shape()};
}

/// No level is above the cap's support. The cap's own sides are added where they cut.
template <int N>
convex_contour<N> capped(const convex_contour<N>& own, const convex_contour<N>& cap) {
    contour_data<N> data = own.data();
    for (std::size_t k = 0; k < cap.directions().size(); ++k) {
        if (own.support(cap.directions()[k]) <= cap.levels()[k] ||
            std::ranges::count(own.directions(), cap.directions()[k]) > 0)
            continue;
        data.directions.push_back(cap.directions()[k]);
        data.levels.push_back(cap.levels()[k]);
        data.level_errors.push_back(cap.level_errors()[k]);
        data.boundary_points.push_back(cap.boundary_points()[k]);
    }
    for (std::size_t k = 0; k < own.directions().size(); ++k)
        data.levels[k] = std::min(data.levels[k], cap.support(data.directions[k]));
    polytope<N> shape = half_space_intersector{}.intersect(data.half_spaces());
    if (shape.status() != extent::bounded)
        throw std::domain_error{"its contour lies wholly outside that of the whole record"};
    // The sides that now miss it are drawn in, so that it reaches its levels.
    for (std::size_t k = 0; k < data.directions.size(); ++k) {
        if (k < own.levels().size() && own.levels()[k] == data.levels[k] && cap.contains(data.boundary_points[k]))
            continue;
        data.boundary_points[k] = shape.support_point(data.directions[k]);
        data.levels[k] = data.directions[k].dot(data.boundary_points[k]);
    }
    return {std::move(data), std::move(shape)};
}

/// Each boundary point outside the cap is drawn in to it, toward a point inside both.
template <int N>
region_contour<N> capped(const region_contour<N>& own, const region_contour<N>& cap, const vector<N>& inside) {
    if (!cap.contains(inside)) throw std::domain_error{"its mean lies outside the contour of the whole record"};
    const auto draw_in = [inside, holds = cap.data().contains](boundary_point& sample) {
        // To 1e-7 of the distance.
        constexpr int halvings = 24;
        if (!holds(sample.point)) sample.point = last_inside<Eigen::VectorXd>(holds, inside, sample.point, halvings);
    };
    region_data data = own.data();
    std::ranges::for_each(data.chart.samples, draw_in);
    auto sample = data.chart.samples.begin();
    for (polygon& piece : data.pieces) {
        for (vector<2>& each : piece) each = (sample++)->point;
    }
    data.chart.project_onto_boundary = [draw_in, project = own.data().chart.project_onto_boundary](
                                           std::size_t part, const Eigen::VectorXd& place) {
        std::optional<boundary_point> found = project(part, place);
        if (found) draw_in(*found);
        return found;
    };
    data.contains = [first = own.data().contains, second = cap.data().contains](const Eigen::VectorXd& point) {
        return first(point) && second(point);
    };
    return region_contour<N>{std::move(data)};
}

/// What a contour has in common with another of its kind. Throws std::domain_error if that is nothing.
template <int N>
any_contour<N> capped(const any_contour<N>& own, const any_contour<N>& cap, const vector<N>& inside) {
    if (own.convex() != nullptr) return capped(*own.convex(), *cap.convex());
    return capped(*own.region(), *cap.region(), inside);
}

}  // namespace buffered_contours::detail
