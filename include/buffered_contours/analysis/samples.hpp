#pragma once

#include <buffered_contours/analysis/studies.hpp>

#include <chrono>
#include <cstdint>
#include <optional>
#include <ostream>
#include <vector>

namespace buffered_contours {

struct sample_options {
    std::size_t samples = 0;
    /// Adds a column of times from this one, a sea state apart.
    std::optional<std::chrono::sys_seconds> start{};
    std::uint64_t seed = default_seed;
    /// Without one, no thread is started.
    buffered_contours::executor executor{};
    progress_callback progress{};
};

/// Writes independent sea states as CSV while it draws them, so that memory stays small, and stops if the stream fails.
/// They are the points that monte_carlo uses with the same seed. Throws option_error if the times cannot be written,
/// and otherwise as `draw_blocks` does.
study write_sample(std::ostream& out, const joint_model& model, const sample_options& options);

struct scatter_options {
    /// The width of each variable's classes, whose edges are multiples of it. With none, a round width that gives some
    /// twenty to fifty classes.
    std::vector<double> steps{};
    /// How many states are drawn from a model.
    std::size_t samples = 10'000'000;
    std::uint64_t seed = default_seed;
    /// Without one, no thread is started.
    buffered_contours::executor executor{};
    progress_callback progress{};
};

/// Counts the states in each cell. A class holds its lower edge. A series that is itself a scatter table gives shares,
/// unless its states are as many as it counts. Throws option_error unless there is a positive step for each variable or
/// none, and if they give a variable more than 900 classes.
scatter_table tabulate(const time_series& series, const scatter_options& options = {});

/// The same for a sample of the model, which is never held whole.
scatter_table tabulate(const joint_model& model, const scatter_options& options = {});

/// Two variables as a matrix with the first down its side, and more as a row for each filled cell. read_record reads
/// both.
void write_scatter_csv(std::ostream& out, const std::vector<variable_label>& variables, const scatter_table& table);

}  // namespace buffered_contours
