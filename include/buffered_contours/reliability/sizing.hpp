#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/distributions/detail/point_source.hpp>
#include <buffered_contours/reliability/performance.hpp>
#include <buffered_contours/reliability/results.hpp>

#include <concepts>
#include <functional>
#include <string>
#include <vector>

namespace buffered_contours {

/// A quantity of the design, such as a wall's height, and the values that it may have.
struct size_range {
    double low = 0;
    double high = 0;
    /// For messages.
    std::string name = "the size";
};

struct sizing_result {
    double exceedance_probability = 0;
    /// The sizes at which the failure probability, and the buffered one, are Pe.
    estimate classical{};
    estimate buffered{};
    /// Both probabilities at the buffered size, from the same sample.
    reliability_result at_buffered{};
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
};

namespace detail {

/// g takes the variables and then the size.
sizing_result size_for(const point_source<Eigen::Dynamic>& sea,
                       const std::function<double(const Eigen::VectorXd&)>& performance, const size_range& range,
                       double probability, const reliability_options& options);

}  // namespace detail

/// Solves for the size in g(point, size), on one sample of g's tail. The structure must grow steadily safer toward one
/// end of the range. Throws std::domain_error, with the end that fails, if no size in it meets both criteria, and
/// otherwise as `reliability` does.
template <Model D, std::invocable<const point_of<D>&, double> G>
sizing_result solve_size(const D& distribution, const G& performance, const size_range& range,
                         double exceedance_probability, const reliability_options& options = {}) {
    const auto of_both = [&](const Eigen::VectorXd& both) -> double {
        return performance(point_of<D>{both.head(both.size() - 1)}, both[both.size() - 1]);
    };
    return detail::size_for(detail::point_source_of<Eigen::Dynamic>(detail::distribution_in(distribution)), of_both,
                            range, exceedance_probability, options);
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/reliability/impl/sizing.ipp>
#endif
