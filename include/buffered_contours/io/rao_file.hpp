#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/io/record_options.hpp>
#include <buffered_contours/io/text_file.hpp>
#include <buffered_contours/response/transfer_function.hpp>

#include <filesystem>

namespace buffered_contours {

/// Reads a table whose first column is a frequency in rad/s or Hz, or a period in seconds, as its heading or unit
/// tells, and whose second is the amplitude. The rows may rise or fall, and other columns are not read. Throws
/// input_error, with the line, at an axis of unknown unit, a repeated frequency, or a number that is missing or
/// negative.
transfer_function read_rao(const decoded_text& file, decimal_mark decimal = decimal_mark::detect);

transfer_function read_rao(const std::filesystem::path& path, decimal_mark decimal = decimal_mark::detect);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/io/impl/rao_file.ipp>
#endif
