#pragma once

#include <buffered_contours/contours/options.hpp>
#include <buffered_contours/io/study.hpp>

#include "arguments.hpp"
#include "output_files.hpp"

namespace bcontour {

namespace bc = buffered_contours;

/// All that the arguments ask for, in their order.
std::vector<bc::contour_kind> kinds_of(const arguments& given);
constexpr bool is_region(bc::contour_kind kind) { return kind > bc::contour_kind::custom; }

/// The probabilities, and the kinds that are built from half-spaces, once the study has its variables and duration.
bc::contour_request request_of(const arguments& given, const bc::study& found);
bc::contour_options options_of(const arguments& given);

/// Fits the study's record, and checks the fit at these probabilities.
void add_fit(const arguments& given, const std::vector<double>& probabilities, bc::study& found);
void add_storm_contours(const arguments& given, bc::study& found);
void add_bands(const arguments& given, bc::study& found);

struct model_file;

/// With the model's variables and duration, and nothing more yet.
bc::study study_of(const model_file& model, const arguments& given);
void add_model_contours(const model_file& model, const arguments& given, bc::study& found);
/// The same from the model's file. Unless the study has a record, it takes its variables and duration from there.
void add_model_contours(const bc::decoded_text& file, const arguments& given, bc::study& found);
void add_empirical_contours(const arguments& given, bc::study& found);

/// Draws the sample straight into its file.
bc::study write_sample(const arguments& given, output_files& files);

}  // namespace bcontour
