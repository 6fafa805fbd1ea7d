#pragma once

// Records and contours in; tables, figures, meshes, model files and reports out.
#include <buffered_contours/detail/hide_macros.hpp>

// IWYU pragma: begin_exports
#include <buffered_contours/contour.hpp>
#include <buffered_contours/io/exports.hpp>
#include <buffered_contours/io/figures.hpp>
#include <buffered_contours/io/memory_sources.hpp>
#include <buffered_contours/io/record.hpp>
#include <buffered_contours/io/table_files.hpp>
#include <buffered_contours/io/tables.hpp>
// IWYU pragma: end_exports

#include <buffered_contours/detail/restore_macros.hpp>
