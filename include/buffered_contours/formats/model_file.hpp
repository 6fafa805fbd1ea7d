#pragma once

#ifndef BUFFERED_CONTOURS_COMPILED_MODEL_FILES
#error "this header needs: target_link_libraries(my_program PRIVATE buffered_contours::compiled_model_files)"
#endif

#include <buffered_contours/detail/hide_macros.hpp>

#include <buffered_contours/formats/formula.hpp>
#include <buffered_contours/io/text_file.hpp>
#include <buffered_contours/models/joint_model.hpp>

#include <filesystem>

namespace buffered_contours {

/// A fit of ten variables takes about a thirtieth of this.
inline constexpr std::size_t largest_model_bytes = std::size_t{4} << 20U;

/// Reads a model file, such as `write_model` writes. Throws input_error, with the line, at whatever is wrong with it.
joint_model read_model(const decoded_text& file);
joint_model read_model(const std::filesystem::path& path);

}  // namespace buffered_contours

#include <buffered_contours/detail/restore_macros.hpp>
