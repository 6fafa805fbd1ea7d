#pragma once

// From a record or a model to a whole study in one call: contours, extremes, responses, reliability or an audit. It
// includes all the rest but formats/.

#include <buffered_contours/detail/hide_macros.hpp>
#include <buffered_contours/simulator.hpp>

// IWYU pragma: begin_exports
#include <buffered_contours/analysis/samples.hpp>
#include <buffered_contours/analysis/studies.hpp>
#include <buffered_contours/fitting.hpp>
#include <buffered_contours/io.hpp>
#include <buffered_contours/reliability.hpp>
#include <buffered_contours/response.hpp>
#include <buffered_contours/rosenblatt.hpp>
// IWYU pragma: end_exports

#include <buffered_contours/detail/restore_macros.hpp>
