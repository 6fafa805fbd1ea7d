#pragma once

#include <buffered_contours/io/study.hpp>

#include "arguments.hpp"

namespace bcontour {

/// A file, or standard input for "-", unpacked if it is gzipped.
buffered_contours::decoded_text read_input(const std::string& path);

/// A study with the record of --data, and nothing more yet.
buffered_contours::study read_data(const arguments& given);

}  // namespace bcontour
