#pragma once

#include <buffered_contours/io/text_file.hpp>

#include <iostream>
#include <string>

namespace bcontour {

/// A file, or standard input for "-".
inline buffered_contours::decoded_text read_input(const std::string& path) {
    return path == "-" ? buffered_contours::read_text(std::cin, "standard input") : buffered_contours::read_text(path);
}

}  // namespace bcontour
