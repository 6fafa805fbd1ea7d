#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/distributions/quantile_spline.hpp>

#include <functional>
#include <span>
#include <vector>

namespace buffered_contours {

/// How much of an earlier variable's score a later one takes over.
struct score_link {
    /// The earlier variable's place in the model.
    std::size_t place = 0;
    /// One for each row of the table.
    std::vector<double> weights{};
};

/// A quantile_spline that changes smoothly with an earlier variable x. The points (at, row) are the control points of a
/// cubic B-spline, so a result is always a weighted mean of neighbouring rows, and cannot run wild. Beyond the ends of
/// `at` the first or last row holds.
///
/// The score of a variable is the one at which its own table gives its value. Links make it normal with the mean
/// sum(weight * earlier score) and the deviation `score_sd`, which is a Gaussian copula for each x.
struct quantile_table {
    /// Values of x, rising: one for each row. With none, there is one row and no x.
    std::vector<double> at{};
    /// The values of a quantile_spline. All have the same length.
    std::vector<std::vector<double>> rows{};
    /// The place of x in the model.
    std::size_t given = 0;
    std::vector<score_link> links{};
    /// One for each row. With none, it is 1.
    std::vector<double> score_sd{};
    /// As in quantile_spline_parameters.
    double zero_below = 0;

    /// The distribution at x, if no other variable is known.
    [[nodiscard]] quantile_spline operator()(double x) const;
};

namespace detail {

/// The next variable of a model, given all earlier ones. `tables` has that variable's own, and those it is linked to,
/// at their places.
quantile_spline linked_spline(std::span<const quantile_table> tables, std::span<const double> earlier);

/// The same for all the variables at once, as dynamic_hierarchical takes it. Empty unless spline_chain serves the
/// tables.
std::function<void(std::span<double>)> smooth_map_of(std::span<const quantile_table> tables);

}  // namespace detail
}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/distributions/impl/quantile_table.ipp>
#endif
