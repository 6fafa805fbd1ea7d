#pragma once

#include <buffered_contours/geometry/detail/direction_mesh.hpp>
#include <buffered_contours/geometry/directions.hpp>

#include <functional>
#include <vector>

// The directions that describe a convex set which is known only by its support points.
namespace buffered_contours::detail {

template <int M>
using support_map = std::function<vector<M>(const vector<M>& direction)>;

/// The normals of a polygon's edges. Each chord between two corners is an edge, or has another corner beyond it.
template <int M>
std::vector<vector<M>> edge_normals(const support_map<M>& support_point, const vector<M>& widths) {
    // As a fraction of the width. Smaller features are taken for rounding, which ends the search.
    constexpr double resolution = 1e-9;
    // Rounding also grows with the distance from the origin. With this weight, 1e-12 of that distance is allowed.
    constexpr double offset_weight = 1e-3;
    const std::vector<vector<M>> axes = axis_directions<M>(2);
    std::vector<vector<M>> normals;
    for (std::size_t quarter = 0; quarter < 4; ++quarter) {
        normals.push_back(axes[quarter]);
        vector<M> from = support_point(axes[quarter]);
        std::vector<vector<M>> ahead{support_point(axes[(quarter + 1) % 4])};
        while (!ahead.empty()) {
            const vector<M> chord = ahead.back() - from;
            if ((chord.cwiseAbs().array() > resolution * widths.array()).all()) {
                const vector<M> normal = vector<2>{chord[1], -chord[0]}.normalized();
                const vector<M> furthest = support_point(normal);
                if (normal.dot(furthest - from) >
                    resolution * normal.cwiseAbs().dot(widths + offset_weight * from.cwiseAbs())) {
                    ahead.push_back(furthest);
                    continue;
                }
                normals.push_back(normal);
            }
            from = ahead.back();
            ahead.pop_back();
        }
    }
    return normals;
}

/// `own` holds the directions of the contour that is projected, one to a row, without the other variables.
template <int M>
std::vector<vector<M>> projection_directions(const support_map<M>& support_point, const square_matrix<M>& own) {
    const Eigen::Index n = own.cols();
    vector<M> widths(n);
    for (Eigen::Index k = 0; k < n; ++k)
        widths[k] = support_point(vector<M>::Unit(n, k))[k] - support_point(-vector<M>::Unit(n, k))[k];
    if (n == 2) return edge_normals<M>(support_point, widths);
    // Beyond three variables there is no refinement. More bring the projection closer, and each costs a linear program.
    constexpr Eigen::Index directions_per_variable = 100;
    const whitening<M> transform{widths.cwiseAbs2().asDiagonal()};
    std::vector<vector<M>> directions =
        n > 3 ? spread_directions(to_size(directions_per_variable * n), transform) : std::vector<vector<M>>{};
    if (n == 3) {
        direction_mesh<M> mesh{transform};
        // The gap is a third of the sum that is tested (see direction_refinement::measure), so 0.1% of the width.
        constexpr double split_threshold = 3e-3;
        mesh.split_longer_than(first_mesh_edge(3), most_mesh_directions);
        std::vector<vector<M>> points;
        std::vector<double> across;
        while (points.size() < mesh.directions().size()) {
            for (std::size_t k = points.size(); k < mesh.directions().size(); ++k) {
                points.push_back(support_point(mesh.directions()[k]));
                across.push_back(mesh.directions()[k].dot(points[k] - support_point(-mesh.directions()[k])));
            }
            for (const auto& [i, j] : mesh.edges()) {
                const vector<M> chord = points[i] - points[j];
                if (mesh.directions()[i].dot(chord) / across[i] - mesh.directions()[j].dot(chord) / across[j] >
                    split_threshold)
                    mesh.split({i, j}, most_mesh_directions);
            }
        }
        directions = mesh.directions();
    }
    // The contour's own facets are facets of the projection if their normals lie in its space, to within rounding.
    constexpr double length_tolerance = 1e-14;
    for (Eigen::Index k = 0; k < own.rows(); ++k) {
        if (own.row(k).norm() > 1 - length_tolerance) directions.emplace_back(own.row(k).transpose());
    }
    return directions;
}

}  // namespace buffered_contours::detail
