#pragma once

#include <buffered_contours/contours/options.hpp>
#include <buffered_contours/io/study.hpp>

#include "arguments.hpp"
#include "output_files.hpp"

namespace bcontour {

namespace bc = buffered_contours;

/// The probabilities and kinds that the arguments ask for, once the study has its variables and duration.
bc::contour_request request_of(const arguments& given, const bc::study& found);
bc::contour_options options_of(const arguments& given);

/// Fits the study's record, and checks the fit at these probabilities.
void add_fit(const arguments& given, const std::vector<double>& probabilities, bc::study& found);
void add_storm_contours(const arguments& given, bc::study& found);
void add_bands(const arguments& given, bc::study& found);

/// Takes the study's variables and duration from a model file, and finds its contours.
void add_model_contours(const bc::decoded_text& file, const arguments& given, bc::study& found);
void add_empirical_contours(const arguments& given, bc::study& found);

/// Draws the sample straight into its file.
bc::study write_sample(const arguments& given, output_files& files);

}  // namespace bcontour
