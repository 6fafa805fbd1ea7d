#pragma once

#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/geometry/detail/cut_off.hpp>
#include <buffered_contours/geometry/intersectors.hpp>

#include <algorithm>
#include <optional>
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

inline Eigen::MatrixXd side_by_side(const std::vector<Eigen::VectorXd>& points, Eigen::Index dimension) {
    Eigen::MatrixXd all(dimension, std::ssize(points));
    for (std::size_t k = 0; k < points.size(); ++k) all.col(to_index(k)) = points[k];
    return all;
}

/// The cap's sides are added where they cut. If nothing is left, it is the cap.
inline convex_contour<Eigen::Dynamic> capped(const convex_contour<Eigen::Dynamic>& own,
                                             const convex_contour<Eigen::Dynamic>& cap) {
    const Eigen::MatrixXd vertices = side_by_side(own.vertices(), own.dimension());
    const Eigen::MatrixXd outside = vertices(Eigen::all, cut_off(cap.half_spaces(), vertices)).transpose();
    if (own.shape().has_vertices() && outside.rows() == 0) return own;
    contour_data<Eigen::Dynamic> data = own.data();
    Eigen::VectorXd reaches;
    for (const auto& [normal, offset] : cap.half_spaces()) {
        reaches.setZero(outside.rows());
        for (Eigen::Index k = 0; k < outside.cols(); ++k) reaches += normal[k] * outside.col(k);
        if ((own.shape().has_vertices() ? reaches.maxCoeff() : own.support(normal)) <= offset) continue;
        const auto same = std::ranges::find(own.directions(), normal);
        if (same != own.directions().end()) {
            data.levels[to_size(same - own.directions().begin())] = offset;
            continue;
        }
        data.directions.push_back(normal);
        data.levels.push_back(offset);
        data.level_errors.push_back(0);
    }
    polytope<Eigen::Dynamic> shape = half_space_intersector{}.intersect(data.half_spaces());
    if (shape.status() != extent::bounded)
        return *with_probability<Eigen::Dynamic>(cap, own.exceedance_probability()).convex();
    // The sides that now miss it are drawn in, so that it reaches its levels.
    std::vector<std::size_t> moved = cut_off(cap.half_spaces(), side_by_side(data.boundary_points, own.dimension()));
    for (std::size_t k = own.levels().size(); k < data.levels.size(); ++k) moved.push_back(k);
    data.boundary_points.resize(data.levels.size());
    for (const std::size_t k : moved) {
        data.boundary_points[k] = shape.support_point(data.directions[k]);
        data.levels[k] = data.directions[k].dot(data.boundary_points[k]);
    }
    return {std::move(data), std::move(shape)};
}

/// Each boundary point outside the cap is drawn in to it, toward a point inside both.
template <int N>
region_contour<N> capped(const region_contour<N>& own, const region_contour<N>& cap, const vector<N>& inside) {
    if (!cap.contains(inside)) return *with_probability<N>(cap, own.exceedance_probability()).region();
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

/// What a contour has in common with another of its kind.
inline any_contour<Eigen::Dynamic> capped(const any_contour<Eigen::Dynamic>& own,
                                          const any_contour<Eigen::Dynamic>& cap, const Eigen::VectorXd& inside) {
    if (own.convex() != nullptr) return capped(*own.convex(), *cap.convex());
    return capped(*own.region(), *cap.region(), inside);
}

}  // namespace buffered_contours::detail
