#pragma once

#include <buffered_contours/analysis/contour_study.hpp>
#include <buffered_contours/response/linear_response.hpp>

namespace buffered_contours {

/// The contours that the options ask for, the long-term response at each of their probabilities, and what the contour
/// method needs on each to give it. Throws option_error for an AND or OR curve, and otherwise as `study_contours` and
/// `long_term_response` do.
study study_response(const joint_model& model, const short_term_model& response, const study_options& options);

/// The same for the model that is fitted to a record. Throws option_error too for a method that fits none.
study study_response(record source, const short_term_model& response, const study_options& options);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/analysis/impl/response_study.ipp>
#endif
