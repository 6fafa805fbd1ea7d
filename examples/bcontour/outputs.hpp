#pragma once

#include <buffered_contours/io/study.hpp>

#include "arguments.hpp"
#include "output_files.hpp"

namespace bcontour {

namespace bc = buffered_contours;

/// Writes the CSV files, the figure, the mesh and the report, if they are asked for.
void write_contours(const bc::study& found, const arguments& given, output_files& files);

std::string json_text(const bc::study& found, const arguments& given);

/// For a person.
std::string table_text(const bc::study& found, const arguments& given);

}  // namespace bcontour
