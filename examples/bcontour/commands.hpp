#pragma once

#include <buffered_contours/io/study.hpp>

#include "arguments.hpp"
#include "findings.hpp"
#include "output_files.hpp"

namespace bcontour {

/// The contours that the arguments ask for, of a model or a record.
buffered_contours::study find_contours(const arguments& given);

/// Fits the record, and writes the model's file.
buffered_contours::study write_fit(const arguments& given, output_files& files);

reliability_findings find_reliability(const arguments& given);
audit_findings audit_contour(const arguments& given);

}  // namespace bcontour
