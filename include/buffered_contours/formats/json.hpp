#pragma once

#ifndef BUFFERED_CONTOURS_COMPILED_JSON
#error "this header needs: target_link_libraries(my_program PRIVATE buffered_contours::compiled_json)"
#endif

#include <buffered_contours/detail/hide_macros.hpp>

#include <buffered_contours/analysis/studies.hpp>

#include <ostream>

namespace buffered_contours {

/// The whole result on one line, in the format that bcontour writes. Numbers read back as the same doubles, and one
/// that is not finite is null.
void write_json(std::ostream& out, const study& found);
void write_json(std::ostream& out, const reliability_study& found);
void write_json(std::ostream& out, const audit_study& found);

}  // namespace buffered_contours

#include <buffered_contours/detail/restore_macros.hpp>
