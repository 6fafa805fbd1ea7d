#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/core/vector.hpp>

#include <cstdint>
#include <vector>

namespace buffered_contours {

struct reliability_options {
    /// The standard error to stop at, as a fraction of each probability. A looser one also shortens the search for
    /// further failure modes.
    double target_error = 0.004;
    /// Of the performance function. It is never passed; a result that misses its target has a warning.
    std::size_t max_evaluations = 4'000'000;
    std::uint64_t seed = default_seed;
    /// Without one, no thread is started.
    buffered_contours::executor executor{};
    progress_callback progress{};
    /// Points at which the structure is known to fail. The search starts from each, and warns if it cannot cover its
    /// region.
    std::vector<Eigen::VectorXd> failure_points{};
};

namespace detail {

inline void check_options(const char* owner, const reliability_options& options) {
    // It leaves a short search and a few points for each of the sampler's replicates.
    constexpr std::size_t least_evaluations = 200;
    if (!(options.target_error > 0 && options.target_error < 1))
        reject(owner, "target_error", options.target_error, "above 0 and below 1");
    if (options.max_evaluations < least_evaluations)
        reject(owner, "max_evaluations", static_cast<double>(options.max_evaluations), "at least 200");
}

}  // namespace detail
}  // namespace buffered_contours
