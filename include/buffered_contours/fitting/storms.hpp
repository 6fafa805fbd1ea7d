#pragma once

#include <buffered_contours/contours/contour.hpp>
#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/fitting/storm_options.hpp>

#include <vector>

namespace buffered_contours {

/// Contours with no joint model. A classical level is exceeded by one storm in the return period that goes with Pe, and
/// a buffered one is the mean peak of such storms. The other methods count states, of which a storm has many, so their
/// levels are higher. The levels are moved to the nearest that a convex contour touches, so the classical contour is
/// also the valid one. O(states * directions). Throws std::domain_error with fewer than twelve storms.
std::vector<convex_contour<Eigen::Dynamic>> contours(const time_series& series, const contour_request& request,
                                                     const storms& method, contour_options options = {});

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/fitting/impl/storms.ipp>
#endif
