#pragma once

#include <buffered_contours/contours/convex_contour.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/estimators/tail.hpp>
#include <buffered_contours/fitting/storm_options.hpp>

#include <optional>
#include <string>
#include <vector>

namespace buffered_contours {

/// A classical contour beside the record's own tail, around the plane of each two variables. The lists run in step.
struct tail_comparison {
    double exceedance_probability = 0;
    std::vector<Eigen::VectorXd> directions{};
    std::vector<double> contour_levels{};
    /// From a Pareto tail on the highest 0.5% of the states along that direction alone. The errors are rough.
    std::vector<estimate> record_levels{};
};

/// The highest value of one variable on a classical contour, beside what its own record says.
struct return_value {
    /// Its place in the series.
    std::size_t variable = 0;
    double exceedance_probability = 0;
    double contour_level = 0;
    /// As in tail_comparison.
    estimate record_level{};
    /// It counts storms and not states, so it is usually a little lower. Nothing if there are too few storms.
    std::optional<estimate> peaks_over_threshold{};
    double largest_observed = 0;
};

/// Two estimates that use no joint model.
struct second_opinion {
    /// One for each probability.
    std::vector<tail_comparison> tails{};
    /// By probability, and then by variable.
    std::vector<return_value> return_values{};
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
};

/// Compares classical contours, from any source, with a series that has the same variables.
/// Those of the storm method count storms, and others what `counts` says.
/// A contour far beyond the data is a severe diagnostic, and so is one that counts states and is too mild toward high
/// loads. O(states * directions). Throws std::invalid_argument if a contour is not classical or valid.
second_opinion compare_with_record(const std::vector<convex_contour<Eigen::Dynamic>>& contours,
                                   const time_series& series, const execution_options& options = {},
                                   counting counts = counting::states);

namespace detail {

struct prepared_series;

/// The same for contours that are given by their levels along series_directions.
second_opinion compare_levels(std::vector<tail_comparison> tails, const prepared_series& record, bool counts_states,
                              const workers& run);

}  // namespace detail
}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/fitting/impl/second_opinion.ipp>
#endif
