#pragma once

#include <string_view>

/// 10,000 major + 100 minor + patch, for the preprocessor.
#define BUFFERED_CONTOURS_VERSION 300

namespace buffered_contours {

/// The build and the Conan recipe read the project's version from this line.
inline constexpr std::string_view version = "0.3.0";

}  // namespace buffered_contours
