#pragma once

#include <buffered_contours/analysis/study_options.hpp>
#include <buffered_contours/io/study.hpp>
#include <buffered_contours/models/joint_model.hpp>

#include <ostream>

// The one path from a record or a model to its contours, which bcontour takes too.
namespace buffered_contours {

/// A study that holds a record and nothing more yet, titled after its files.
study study_of(record source);

/// A study that has a model's title, variables, duration and diagnostics, and nothing more yet.
study study_of(const joint_model& model);

/// Fits the record, and checks the fit against it. Throws option_error if the options do not suit it, and otherwise as
/// `fit_model` does.
study study_fit(record source, const fit_options& fit = {}, const execution_options& options = {},
                const storms& method = {});

/// From a record to its contours, with the fit and its checks, confidence bands and design sea states. Throws
/// option_error if the options do not suit each other or the record, and otherwise as each step does.
study study_contours(record source, const study_options& options);

/// The same for sea states that did not come from a file.
study study_contours(const time_series& series, const study_options& options);

/// The same for a model, which has no fit and no bands.
study study_contours(const joint_model& model, const study_options& options);

/// The model file of a study that has a fit, headed by an account of the record, the command and the warnings. Throws
/// std::invalid_argument if it has none.
void write_model(std::ostream& out, const study& found);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/analysis/impl/contour_study.ipp>
#endif
