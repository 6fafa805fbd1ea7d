#pragma once

#include <buffered_contours/analysis/audit_study.hpp>
#include <buffered_contours/analysis/reliability_study.hpp>

#include "arguments.hpp"
#include "output_files.hpp"

// Each turns the arguments into one call of the library.
namespace bcontour {

bc::study find_contours(const arguments& given, const bc::execution_options& execution);
bc::study find_extremes(const arguments& given);
bc::study write_fit(const arguments& given, const bc::execution_options& execution, output_files& files);
bc::study write_sample(const arguments& given, const bc::execution_options& execution, output_files& files);
bc::study write_scatter(const arguments& given, const bc::execution_options& execution, output_files& files);

bc::reliability_study find_reliability(const arguments& given, const bc::execution_options& execution);
bc::audit_study audit_contour(const arguments& given, const bc::execution_options& execution);

bc::study find_response(const arguments& given, const bc::execution_options& execution);

}  // namespace bcontour
