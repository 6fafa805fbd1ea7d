#pragma once

#include <buffered_contours/io/contour_file.hpp>
#include <buffered_contours/io/study.hpp>

#include "arguments.hpp"

namespace bcontour {

/// A file, or standard input for "-", unpacked if it is gzipped.
buffered_contours::decoded_text read_input(const std::string& path);

/// A study with the record of --data, and nothing more yet.
buffered_contours::study read_data(const arguments& given);

/// The points of --contour. Of a file with several, those of the contour that --kind and the probability choose.
buffered_contours::contour_file read_audited(const arguments& given,
                                             const std::vector<buffered_contours::variable_label>& variables,
                                             const std::vector<double>& probabilities);

}  // namespace bcontour
