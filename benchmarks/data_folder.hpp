#pragma once

#include <cstdlib>
#include <filesystem>
#include <optional>

namespace benchmarks {

/// Where the public measurements are, if they are anywhere.
inline std::optional<std::filesystem::path> data_folder() {
    const char* const setting = std::getenv("BUFFERED_CONTOURS_DATA");  // NOLINT(concurrency-mt-unsafe): one thread
    if (setting == nullptr || !std::filesystem::is_directory(setting)) return std::nullopt;
    return setting;
}

}  // namespace benchmarks
