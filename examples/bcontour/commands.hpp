#pragma once

#include "arguments.hpp"
#include "output_files.hpp"
#include "report.hpp"

namespace bcontour {

/// The contours that the arguments ask for, of a model or a record.
result find_contours(const arguments& given);

/// Writes the CSV, the figure and the mesh, if they are asked for.
void write_contours(const result& found, const arguments& given, output_files& files);

/// Draws the sample straight into its file.
result write_sample(const arguments& given, output_files& files);

}  // namespace bcontour
