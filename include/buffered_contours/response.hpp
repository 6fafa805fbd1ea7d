#pragma once

// From sea states to a structure: long-term extreme responses, single waves, and the sea states of a wind turbine's
// load cases.

#include <buffered_contours/detail/hide_macros.hpp>

// IWYU pragma: begin_exports
#include <buffered_contours/contour.hpp>
#include <buffered_contours/response/associated_values.hpp>
#include <buffered_contours/response/linear_response.hpp>
#include <buffered_contours/response/long_term.hpp>
#include <buffered_contours/response/single_waves.hpp>
#include <buffered_contours/response/wind_profile.hpp>
#include <buffered_contours/response/wind_sea_states.hpp>
// IWYU pragma: end_exports

#include <buffered_contours/detail/restore_macros.hpp>
