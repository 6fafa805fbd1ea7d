#pragma once

#include <buffered_contours/contours/convex_contour.hpp>
#include <buffered_contours/contours/detail/contour_diagnostics.hpp>
#include <buffered_contours/contours/detail/facet_sources.hpp>
#include <buffered_contours/contours/detail/projection_directions.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/geometry/detail/convex_hull.hpp>
#include <buffered_contours/geometry/intersectors.hpp>

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours {

struct fixed_variable {
    Eigen::Index variable = 0;
    double value = 0;
};

}  // namespace buffered_contours

// M is the dimension of a section, which is known only at run time.
namespace buffered_contours::detail {

/// A matrix whose columns are the axes of these variables.
template <int M = Eigen::Dynamic>
square_matrix<M> axes_of(const char* owner, const std::vector<Eigen::Index>& variables, Eigen::Index dimension) {
    square_matrix<M> axes = square_matrix<M>::Zero(dimension, to_index(variables.size()));
    for (std::size_t k = 0; k < variables.size(); ++k) {
        if (variables[k] < 0 || variables[k] >= dimension || std::ranges::count(variables, variables[k]) > 1) {
            throw parameter_error{owner, "a variable", static_cast<double>(variables[k]),
                                  text("from 0 to ", dimension - 1, ", and named once")};
        }
        axes(variables[k], to_index(k)) = 1;
    }
    return axes;
}

template <int M = Eigen::Dynamic>
square_matrix<M> reordering(const std::vector<Eigen::Index>& variables, Eigen::Index dimension) {
    if (std::ssize(variables) != dimension)
        reject("reorder", "the number of variables", static_cast<double>(variables.size()), "the contour's");
    return axes_of<M>("reorder", variables, dimension);
}

/// What a section inherits. An improper contour stays marked so, with the part of its worst direction that is left.
template <int N, int M>
contour_data<M> section_data(const convex_contour<N>& whole, const square_matrix<M>& axes) {
    if (axes.cols() < 2)
        reject("contour", "the number of variables left", static_cast<double>(axes.cols()), "at least 2");
    contour_data<M> data{.kind = whole.kind(),
                         .method = whole.method(),
                         .exceedance_probability = whole.exceedance_probability(),
                         .mesh_error = whole.mesh_error(),
                         .gap = whole.gap()};
    for (const diagnostic& each : whole.diagnostics()) {
        if (each.code != codes::vertices_left_out) add_diagnostic(data, each);
    }
    if (const auto& worst = whole.worst_direction()) {
        data.worst_direction = {axes.transpose().lazyProduct(worst->direction), worst->level, worst->support,
                                worst->exceedance_probability};
    }
    return data;
}

template <int N, int M = Eigen::Dynamic>
convex_contour<Eigen::Dynamic> projection_of(const convex_contour<N>& whole,
                                             const std::vector<Eigen::Index>& variables) {
    const square_matrix<M> axes = axes_of<M>("project", variables, whole.dimension());
    contour_data<M> data = section_data<N, M>(whole, axes);
    // In a plane, few of the vertices are on the outline.
    std::vector<vector<2>> outline;
    if (variables.size() == 2 && whole.shape().has_vertices()) {
        for (const vector<N>& each : whole.vertices()) outline.emplace_back(each[variables[0]], each[variables[1]]);
        outline = convex_hull(std::move(outline));
    }
    const support_map<M> touch = [&](const vector<M>& direction) -> vector<M> {
        if (outline.empty()) return axes.transpose().lazyProduct(whole.support_point(axes.lazyProduct(direction)));
        const vector<2> along{direction[0], direction[1]};
        return std::ranges::max(outline, {}, [&](const vector<2>& each) { return along.dot(each); });
    };
    square_matrix<M> own(to_index(whole.directions().size()), axes.cols());
    for (Eigen::Index k = 0; k < own.rows(); ++k)
        own.row(k) = whole.directions()[to_size(k)].transpose().lazyProduct(axes);
    data.directions = projection_directions<M>(touch, own);
    for (const vector<M>& direction : data.directions) {
        Eigen::Index nearest = 0;
        own.lazyProduct(direction).maxCoeff(&nearest);
        data.boundary_points.push_back(touch(direction));
        data.levels.push_back(direction.dot(data.boundary_points.back()));
        data.level_errors.push_back(whole.level_errors()[to_size(nearest)]);
    }
    polytope<M> shape = half_space_intersector{}.intersect(data.half_spaces());
    return {std::move(data), std::move(shape)};
}

#define BUFFERED_CONTOURS_SIGNATURE(N) \
    convex_contour<Eigen::Dynamic> projection_of<N>(const convex_contour<N>&, const std::vector<Eigen::Index>&)
BUFFERED_CONTOURS_PRECOMPILED(BUFFERED_CONTOURS_SIGNATURE);
#undef BUFFERED_CONTOURS_SIGNATURE

/// The image of a polytope that has its vertices, under a permutation of three or more variables.
template <int N>
polytope<N> permuted(const polytope<N>& shape, const std::function<void(vector<N>&)>& move, bool is_mirror) {
    polytope_boundary<N> own{shape.vertices(), shape.half_spaces(), shape.facets(), shape.volume()};
    std::ranges::for_each(own.vertices, move);
    for (half_space<N>& each : own.half_spaces) move(each.normal);
    for (facet& each : own.facets) {
        if (is_mirror) std::ranges::reverse(each.vertices);
    }
    return polytope<N>{std::move(own)};
}

template <int N, int M = Eigen::Dynamic>
convex_contour<N> reordered(const convex_contour<N>& whole, const std::vector<Eigen::Index>& variables) {
    const square_matrix<M> axes = reordering<M>(variables, whole.dimension());
    if (std::ranges::is_sorted(variables)) return whole;
    contour_data<N> data = whole.data();
    const auto move = [&](vector<N>& point) { point = axes.transpose().lazyProduct(point).eval(); };
    std::ranges::for_each(data.directions, move);
    std::ranges::for_each(data.boundary_points, move);
    if (data.worst_direction) {
        move(data.worst_direction->direction);
        restate_shortfall(data, whole.data());
    }
    if (whole.dimension() == 2) {
        // A mirror turns counter-clockwise into clockwise.
        const auto first = std::ranges::find(data.directions, vector<N>::Unit(whole.dimension(), 0).eval());
        const auto shift = first == data.directions.end() ? 0 : data.directions.end() - first - 1;
        const auto mirror = [&](auto& list) {
            std::ranges::reverse(list);
            std::ranges::rotate(list, list.begin() + shift);
        };
        mirror(data.directions);
        mirror(data.levels);
        mirror(data.level_errors);
        mirror(data.boundary_points);
    }
    if (whole.dimension() > 2 && whole.shape().has_vertices()) {
        const bool is_mirror = whole.dimension() == 3 && variables[1] != (variables[0] + 1) % 3;
        return {std::move(data), permuted<N>(whole.shape(), move, is_mirror)};
    }
    std::vector<half_space<N>> sides = whole.half_spaces();
    for (half_space<N>& each : sides) move(each.normal);
    polytope<N> shape = traced_to(data.half_spaces(), half_space_intersector{}.intersect(sides));
    return {std::move(data), std::move(shape)};
}

#define BUFFERED_CONTOURS_SIGNATURE(N) \
    convex_contour<N> reordered<N>(const convex_contour<N>&, const std::vector<Eigen::Index>&)
BUFFERED_CONTOURS_PRECOMPILED(BUFFERED_CONTOURS_SIGNATURE);
#undef BUFFERED_CONTOURS_SIGNATURE

template <int N, int M = Eigen::Dynamic>
convex_contour<Eigen::Dynamic> slice_of(const convex_contour<N>& whole, const std::vector<fixed_variable>& fixed) {
    std::vector<Eigen::Index> held(fixed.size());
    vector<M> values(to_index(fixed.size()));
    std::ranges::transform(fixed, held.begin(), &fixed_variable::variable);
    std::ranges::transform(fixed, values.begin(), &fixed_variable::value);
    check_point("slice", "the value", values, values.size());
    const vector<M> origin = axes_of<M>("slice", held, whole.dimension()).lazyProduct(values);
    std::vector<Eigen::Index> free;
    for (Eigen::Index k = 0; k < whole.dimension(); ++k) {
        if (std::ranges::count(held, k) == 0) free.push_back(k);
    }
    const square_matrix<M> axes = axes_of<M>("slice", free, whole.dimension());
    contour_data<M> data = section_data<N, M>(whole, axes);
    std::vector<half_space<M>> cuts;
    std::vector<double> errors;
    bool misses = false;
    for (std::size_t k = 0; k < whole.half_spaces().size(); ++k) {
        const half_space<N>& side = whole.half_spaces()[k];
        const std::size_t source = whole.facets().empty() ? k : whole.facets()[k].source;
        const vector<M> normal = axes.transpose().lazyProduct(side.normal);
        const double offset = side.offset - origin.dot(side.normal);
        misses = misses || (!normal.any() && offset < 0);
        if (!normal.any()) continue;
        cuts.push_back({normal.normalized(), offset / normal.norm()});
        errors.push_back(source < whole.levels().size() ? whole.level_errors()[source] / normal.norm() : 0);
    }
    const polytope<M> cut = half_space_intersector{}.intersect(cuts);
    if (misses || cut.status() != extent::bounded)
        throw std::domain_error{text("slice: the cut at ", values, " misses the contour")};
    // Half-spaces that do not touch the cut are left out, so that its levels are its support.
    for (std::size_t k = 0; k < cut.half_spaces().size(); ++k) {
        data.directions.push_back(cut.half_spaces()[k].normal);
        data.levels.push_back(cut.half_spaces()[k].offset);
        data.level_errors.push_back(errors[cut.has_vertices() ? cut.facets()[k].source : k]);
        data.boundary_points.push_back(cut.has_vertices() ? cut.vertices()[cut.facets()[k].vertices.front()]
                                                          : cut.support_point(data.directions.back()));
    }
    polytope<M> shape = half_space_intersector{}.intersect(data.half_spaces());
    return {std::move(data), std::move(shape)};
}

#define BUFFERED_CONTOURS_SIGNATURE(N) \
    convex_contour<Eigen::Dynamic> slice_of<N>(const convex_contour<N>&, const std::vector<fixed_variable>&)
BUFFERED_CONTOURS_PRECOMPILED(BUFFERED_CONTOURS_SIGNATURE);
#undef BUFFERED_CONTOURS_SIGNATURE

}  // namespace buffered_contours::detail

// Contours in fewer dimensions. Variables are counted from zero.
namespace buffered_contours {

/// The contour's projection onto some of its variables, in the order given. For a proper contour that is the contour of
/// those variables alone. It is exact for two, and within 0.1% of the width for three. Each level's error is that of
/// the nearest original direction.
template <int N>
convex_contour<Eigen::Dynamic> project(const convex_contour<N>& whole, const std::vector<Eigen::Index>& variables) {
    return detail::projection_of(whole, variables);
}

/// The same contour with its variables in another order: the new variable k is the old `variables[k]`.
template <int N>
convex_contour<N> reorder(const convex_contour<N>& whole, const std::vector<Eigen::Index>& variables) {
    return detail::reordered(whole, variables);
}

/// The cut through the contour at fixed values of some variables; the rest keep their order. It is not the contour of
/// the conditional distribution. Throws std::domain_error if the cut misses the contour.
template <int N>
convex_contour<Eigen::Dynamic> slice(const convex_contour<N>& whole, const std::vector<fixed_variable>& fixed) {
    return detail::slice_of(whole, fixed);
}

}  // namespace buffered_contours
