#pragma once

#ifndef BUFFERED_CONTOURS_COMPILED_NETCDF
#error "this header needs: target_link_libraries(my_program PRIVATE buffered_contours::compiled_netcdf)"
#endif

#include <buffered_contours/detail/hide_macros.hpp>

#include <buffered_contours/io/record.hpp>

#include <filesystem>

namespace buffered_contours {

/// Whether it is a regular file that starts as NetCDF does: classic, or HDF5.
bool is_netcdf(const std::filesystem::path& path);

/// A local file, never a URL, for read_record to join with others. It is opened there, and read by the CF conventions.
record_source netcdf_file(const std::filesystem::path& path);

/// Of a grid, only the point of `options.at` is read, and memory follows that point's series. Throws as read_record
/// does.
record read_netcdf(const std::filesystem::path& path, const record_options& options = {});

}  // namespace buffered_contours

#include <buffered_contours/detail/restore_macros.hpp>
