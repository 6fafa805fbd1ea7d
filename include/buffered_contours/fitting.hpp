#pragma once

// From a series of sea states to contours. io/record.hpp reads one from files.

#include <buffered_contours/detail/hide_macros.hpp>

// IWYU pragma: begin_exports
#include <buffered_contours/contour.hpp>
#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/fitting/bootstrap.hpp>
#include <buffered_contours/fitting/check_fit.hpp>
#include <buffered_contours/fitting/counted_model.hpp>
#include <buffered_contours/fitting/extremes.hpp>
#include <buffered_contours/fitting/fit_distribution.hpp>
#include <buffered_contours/fitting/recipes.hpp>
#include <buffered_contours/fitting/risk_sharing.hpp>
// IWYU pragma: end_exports

#include <buffered_contours/detail/restore_macros.hpp>
