#pragma once

#include <buffered_contours/formats/detail/netcdf/open_file.hpp>
#include <buffered_contours/formats/netcdf.hpp>

#include <array>
#include <fstream>
#include <memory>

namespace buffered_contours {

BUFFERED_CONTOURS_NETCDF_INLINE bool is_netcdf(const std::filesystem::path& path) {
    std::error_code unknown;
    std::array<char, 4> start{};
    return std::filesystem::is_regular_file(path, unknown) &&
           std::ifstream{path, std::ios::binary}.read(start.data(), start.size()) &&
           detail::starts_as_netcdf({start.data(), start.size()});
}

BUFFERED_CONTOURS_NETCDF_INLINE record_source netcdf_file(const std::filesystem::path& path) {
    return {detail::name_of_path(path), [path](const record_options& options) {
                return detail::columns_in(detail::open_netcdf::open(path), options);
            }};
}

BUFFERED_CONTOURS_NETCDF_INLINE record read_netcdf(const std::filesystem::path& path, const record_options& options) {
    return read_record(std::array{netcdf_file(path)}, options);
}

}  // namespace buffered_contours
