#pragma once

#include <buffered_contours/io/study.hpp>
#include <buffered_contours/reliability/audit_result.hpp>
#include <buffered_contours/reliability/check_results.hpp>
#include <buffered_contours/reliability/results.hpp>

// Vectors are in the order of the study's variables, and the study has every part's warnings.
namespace bcontour {

namespace bc = buffered_contours;

/// g's upper tail at the probability of some contours.
struct tail_findings {
    double probability = 0;
    bc::performance_tail_result tail{};
    /// Only where a buffered contour is checked.
    std::optional<bc::dominance_check> dominance{};
};

struct reliability_findings : bc::study {
    bc::reliability_result sampled{};
    bc::approximation_result form{};
    bc::approximation_result sorm{};
    /// One for each contour.
    std::vector<bc::design_check> checks{};
    std::vector<tail_findings> tails{};
};

struct audit_findings : bc::study {
    bc::audit_result audit{};
};

}  // namespace bcontour
