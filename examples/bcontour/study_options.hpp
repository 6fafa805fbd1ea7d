#pragma once

#include <buffered_contours/analysis/study_options.hpp>

#include "arguments.hpp"

// From flags to the library's options.
namespace bcontour {

/// Throws usage_error if some flags of `contour` do not go together.
void check_combination(const arguments& given);

std::vector<bc::contour_kind> kinds_of(const arguments& given);
bc::fit_options fit_options_of(const arguments& given);
bc::storms storm_options_of(const arguments& given);
bc::study_options study_options_of(const arguments& given, const std::vector<bc::variable_label>& variables,
                                   const bc::execution_options& execution);

/// The flag that sets the option at fault.
std::string flag_of(const bc::option_error& error);

}  // namespace bcontour
