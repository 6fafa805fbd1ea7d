#pragma once

#include <buffered_contours/analysis.hpp>

#include "arguments.hpp"
#include "output_files.hpp"

namespace bcontour {

// Each of these reads a file, or standard input for "-", and unpacks it if it is gzipped.

bc::decoded_text read_input(const std::string& path, std::size_t most_bytes = bc::largest_text_bytes);
/// The record of --data, with any --state-hours.
bc::record read_data(const arguments& given);
/// The model of --model, with any --state-hours.
bc::joint_model read_given_model(const arguments& given);

/// Does the work, and writes all outputs but does not put them in place.
std::vector<bc::diagnostic> run_command(const arguments& given, output_files& files);

// The files that the flags name. With none, a table goes to standard output.

void write_outputs(const bc::study& found, const arguments& given, output_files& files);
void write_outputs(const bc::reliability_study& found, const arguments& given, output_files& files);
void write_outputs(const bc::audit_study& found, const arguments& given, output_files& files);

}  // namespace bcontour
