#pragma once

// The contours that need not be convex: IFORM, ISORM, buffered IFORM, highest density, and the AND and OR curves.

#include <buffered_contours/detail/hide_macros.hpp>

// IWYU pragma: begin_exports
#include <buffered_contours/contour.hpp>
#include <buffered_contours/models/joint_model.hpp>
#include <buffered_contours/rosenblatt/regions.hpp>
// IWYU pragma: end_exports

#include <buffered_contours/detail/restore_macros.hpp>
