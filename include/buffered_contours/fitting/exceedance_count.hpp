#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/fitting/second_opinion.hpp>

#include <string>
#include <vector>

namespace buffered_contours {

/// How many states lie beyond the half-spaces of one classical contour.
struct exceedance_count {
    double exceedance_probability = 0;
    /// Beyond any one half-space, if the model is right: Pe times the number of states.
    double expected = 0;
    /// Beyond the half-space with the fewest, the middle one, and the one with the most.
    std::size_t fewest = 0;
    std::size_t median = 0;
    std::size_t most = 0;
    Eigen::VectorXd direction_of_most{};
    /// Beyond any of them. That is several times `expected` even for the right model.
    std::size_t outside = 0;
};

/// What check_fit finds.
struct fit_check {
    /// For each probability asked for, and last for one that a hundred states should exceed.
    std::vector<exceedance_count> counts{};
    /// The fit's own, and those of check_coverage and of the second opinion, are among them.
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
    /// For each probability asked for, or else for a return period of four times the record's length.
    buffered_contours::second_opinion second_opinion{};
};

}  // namespace buffered_contours
