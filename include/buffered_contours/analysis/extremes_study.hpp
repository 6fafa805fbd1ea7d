#pragma once

#include <buffered_contours/analysis/contour_study.hpp>
#include <buffered_contours/fitting/extremes.hpp>

namespace buffered_contours {

/// A study with each variable's return values, and no contours. Throws as `extremes` does.
study study_extremes(record source, const extremes_options& options);
study study_extremes(const joint_model& model, const extremes_options& options);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/analysis/impl/extremes_study.ipp>
#endif
