#pragma once

#include <buffered_contours/reliability/detail/sample_performance.hpp>
#include <buffered_contours/reliability/failure_probability.hpp>

namespace buffered_contours::detail {

BUFFERED_CONTOURS_INLINE reliability_result sampled_reliability(const performance_view& performance,
                                                                const reliability_options& options) {
    return reliability_of(sample_performance("reliability", performance, {}, options));
}

BUFFERED_CONTOURS_INLINE performance_tail_result sampled_performance_tail(const performance_view& performance,
                                                                          double probability,
                                                                          const reliability_options& options) {
    check_tail_probability("performance_tail", probability);
    return tail_of(sample_performance("performance_tail", performance, {probability}, options), probability);
}

BUFFERED_CONTOURS_INLINE weighted_sample<Eigen::Dynamic> tail_points(const performance_view& performance,
                                                                     Eigen::Index variables, double probability,
                                                                     const reliability_options& options) {
    check_tail_probability("tail_sample", probability);
    const sampled_tail found = sample_performance("tail_sample", performance, {probability}, options, true);
    weighted_sample<Eigen::Dynamic> sample{point_set<Eigen::Dynamic>(variables, std::ssize(found.points))};
    for (std::size_t k = 0; k < found.points.size(); ++k) {
        sample.points.col(to_index(k)) = found.points[k];
        sample.probabilities.push_back(found.point_values[k].weight);
    }
    return sample;
}

}  // namespace buffered_contours::detail
