#pragma once

// Records and contours in; tables, figures, meshes, model files and reports out.
#include <buffered_contours/detail/hide_macros.hpp>

// IWYU pragma: begin_exports
#include <buffered_contours/contour.hpp>
#include <buffered_contours/io/audit_figure.hpp>
#include <buffered_contours/io/contour_file.hpp>
#include <buffered_contours/io/design_basis.hpp>
#include <buffered_contours/io/extremes.hpp>
#include <buffered_contours/io/html_report.hpp>
#include <buffered_contours/io/model_file.hpp>
#include <buffered_contours/io/ply.hpp>
#include <buffered_contours/io/rao_file.hpp>
#include <buffered_contours/io/record.hpp>
#include <buffered_contours/io/reliability_figure.hpp>
// IWYU pragma: end_exports

#include <buffered_contours/detail/restore_macros.hpp>
#include <buffered_contours/io/data_table.hpp>
#include <buffered_contours/io/dataset.hpp>
