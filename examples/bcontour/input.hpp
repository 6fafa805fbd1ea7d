#pragma once

#include <buffered_contours/io/contour_file.hpp>
#include <buffered_contours/io/rao_file.hpp>
#include <buffered_contours/io/record.hpp>
#include <buffered_contours/models/joint_model.hpp>

#include "arguments.hpp"

// Each reads a file, or standard input for "-", and unpacks it if it is gzipped.
namespace bcontour {

/// The record of --data, with any --state-hours.
bc::record read_data(const arguments& given);

/// The model of --model, with any --state-hours.
bc::joint_model read_given_model(const arguments& given);

/// The points of --contour. Of a file with several, those of the contour that --kind and the probability choose.
bc::contour_file read_audited(const arguments& given, const bc::joint_model& model);

bc::transfer_function read_given_rao(const arguments& given);

}  // namespace bcontour
