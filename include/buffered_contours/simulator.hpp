#pragma once

// A long-term response from a few hundred runs of a costly simulator.

#include <buffered_contours/detail/hide_macros.hpp>

// IWYU pragma: begin_exports
#include <buffered_contours/response.hpp>
#include <buffered_contours/simulator/runs.hpp>
// IWYU pragma: end_exports

#include <buffered_contours/detail/restore_macros.hpp>
