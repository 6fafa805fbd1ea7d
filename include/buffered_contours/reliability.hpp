#pragma once

// Failure probabilities of a performance function, checks of a design, and the audit of a contour.

#include <buffered_contours/detail/hide_macros.hpp>

// IWYU pragma: begin_exports
#include <buffered_contours/contour.hpp>
#include <buffered_contours/models/joint_model.hpp>
#include <buffered_contours/reliability/approximations.hpp>
#include <buffered_contours/reliability/audit.hpp>
#include <buffered_contours/reliability/buffered_constraint.hpp>
#include <buffered_contours/reliability/design_check.hpp>
#include <buffered_contours/reliability/dominance.hpp>
#include <buffered_contours/reliability/failure_probability.hpp>
#include <buffered_contours/reliability/performance_sample.hpp>
#include <buffered_contours/reliability/refined_contour.hpp>
#include <buffered_contours/reliability/sizing.hpp>
#include <buffered_contours/reliability/univariate_reliability.hpp>
// IWYU pragma: end_exports

#include <buffered_contours/detail/restore_macros.hpp>
