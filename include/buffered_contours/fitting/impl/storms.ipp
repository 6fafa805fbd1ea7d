#pragma once

#include <buffered_contours/core/detail/workers.hpp>
#include <buffered_contours/fitting/detail/storm_source.hpp>
#include <buffered_contours/fitting/storms.hpp>

#include <vector>

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE std::vector<convex_contour<Eigen::Dynamic>> contours(const time_series& series,
                                                                              const contour_request& request,
                                                                              const storms& method,
                                                                              contour_options options) {
    detail::check_request(request);
    detail::storm_source source{series, method, detail::workers_of(options)};
    // The levels are fitted together, so no refinement can add to them.
    const Eigen::Index n = series.points.rows();
    constexpr std::size_t directions_in_space = 400;  // a choice: about ten degrees apart for three variables
    if (options.directions == 0 && n <= detail::most_refined_variables)
        options.directions = n == 2 ? detail::series_directions_in_plane : directions_in_space;
    return detail::assemble<Eigen::Dynamic>(
        source, detail::series_whitening(series), request.exceedance_probabilities, request.kinds, options,
        [](const auto& half_spaces) { return half_space_intersector{}.intersect(half_spaces); }, true);
}

}  // namespace buffered_contours
