#pragma once

#include <buffered_contours/contours/confidence_band.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/fitting/fit_model.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>
#include <buffered_contours/fitting/storms.hpp>

#include <cstdint>

namespace buffered_contours {

struct bootstrap_options {
    /// This, the blocks and the seed are for a form with parameters.
    std::size_t resamples = 200;
    double confidence = 0.9;
    /// Zero means whole years if the series has five. Otherwise it means months, or twelfths of less than a year.
    double block_hours = 0;
    std::uint64_t seed = default_seed;
    buffered_contours::executor executor{};
    /// Each resample or direction is a step.
    progress_callback progress{};
    /// For a form. Storm contours always count storms.
    counting counts = counting::states;
};

/// Confidence bands, which show the uncertainty that comes from the record's limited length. Those of the default fit
/// come from the posterior of the storms' tail along each direction. A form with parameters is fitted again to
/// resampled years or blocks, which does not show the error of a wrong form. The result is the same on any executor.
confidence_bands bootstrap(const time_series& series, const contour_request& request, const model_form& form,
                           const bootstrap_options& options = {});

/// For storm contours, from the posterior of the storms' tail.
confidence_bands bootstrap(const time_series& series, const contour_request& request, const storms& method,
                           const bootstrap_options& options = {});

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/fitting/impl/bootstrap.ipp>
#endif
