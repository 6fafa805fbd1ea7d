#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/estimators/detail/quadrature/polygon_probability.hpp>
#include <buffered_contours/rosenblatt/detail/density_region.hpp>
#include <buffered_contours/rosenblatt/regions.hpp>

#include <cmath>
#include <memory>
#include <vector>

namespace buffered_contours::detail {

/// On ever finer grids, until the polygons themselves leave Pe outside.
inline void trace_pieces(const density_region& region, const std::vector<triangular_map>& maps, const workers& run,
                         region_data& data) {
    // Cells along each axis. Each grid costs about six times the one before.
    constexpr std::array grid_sizes{200, 500, 1200};
    // Of the probability outside over Pe: about three standard errors of the sampled level.
    constexpr double ratio_tolerance = 0.008;
    // As elsewhere, an error of a factor of two is severe.
    constexpr double severe_ratio = 2;
    double ratio = 0;
    for (const int cells : grid_sizes) {
        data.pieces.clear();
        data.chart.samples.clear();
        for (const std::vector<boundary_point>& piece : region.trace(cells, run)) {
            if (piece.size() < 3) continue;
            polygon& corners = data.pieces.emplace_back();
            for (const boundary_point& each : piece) corners.emplace_back(each.point);
            data.chart.samples.insert(data.chart.samples.end(), piece.begin(), piece.end());
        }
        if (data.pieces.empty()) continue;
        ratio = polygon_probability(maps, outside_of(data.pieces), data.exceedance_probability) /
                data.exceedance_probability;
        if (std::abs(ratio - 1) < ratio_tolerance) return;
    }
    add_diagnostic(data, severe_if(!(ratio < severe_ratio), codes::polygon_inexact,
                                   text("the polygon is off the true contour: the probability outside it is ",
                                        digits{ratio, 4}, " times Pe")));
}

BUFFERED_CONTOURS_INLINE region_data densest_region(const point_source<Eigen::Dynamic>& sea, contour_kind /*kind*/,
                                                    double probability, const region_options& options) {
    const shared_maps maps = owned_maps("highest_density", sea);
    check_exceedance_probability("highest_density", probability);
    const auto region = std::make_shared<const density_region>(maps, probability, options);
    region_data data{
        .kind = contour_kind::highest_density, .method = "importance", .exceedance_probability = probability};
    add_diagnostics(data, region->diagnostics());
    data.chart.project_onto_boundary = [region](std::size_t part, const Eigen::VectorXd& place) {
        return region->project_onto_boundary(part, place);
    };
    data.contains = [region](const Eigen::VectorXd& point) { return region->contains(point); };
    const Eigen::Index n = maps->front().dimension();
    if (n == 2) {
        trace_pieces(*region, *maps, detail::workers_of(options), data);
    } else {
        data.chart.samples = region->crossings(
            normal_rays(n, options.directions > 0 ? options.directions : usual_ray_count), detail::workers_of(options));
    }
    if (data.chart.samples.empty())
        throw convergence_error{"highest_density: the boundary of the region was not found"};
    measure_gap(data, options.tolerance, options.directions > 0);
    return data;
}

}  // namespace buffered_contours::detail
