#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/vector.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

// What FORM, SORM and the checks of a design give.
namespace buffered_contours {

/// Unless it has converged, the numbers are NaN, the lists are empty, and a warning says why.
struct approximation_result {
    bool converged = false;
    double failure_probability = detail::not_a_number;
    /// The distance from the origin of normal space to the design point. Negative if the origin fails.
    double reliability_index = detail::not_a_number;
    /// The likeliest point at which g is zero, in the variables' own units, and its normal scores.
    Eigen::VectorXd design_point{};
    Eigen::VectorXd design_scores{};
    /// Each score's fraction of the variance of g there. They sum to one. For dependent variables, a score is what its
    /// variable adds to the earlier ones.
    Eigen::VectorXd importance_factors{};
    /// SORM's principal curvatures, positive where the failure region is convex.
    Eigen::VectorXd curvatures{};
    std::size_t evaluations = 0;
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
};

struct design_check {
    /// The largest g on the contour, and where it is.
    double largest = 0;
    Eigen::VectorXd point{};
    /// Whether g is at most zero on the contour, and wherever it was tried inside.
    bool safe = false;
    std::size_t evaluations = 0;
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
    /// For a refined_contour, what g cannot exceed on it. The design is safe only if this too is at most zero.
    std::optional<double> outer_bound{};

    /// In g's own unit. Negative if the design fails on the contour.
    [[nodiscard]] double margin() const { return -largest; }
};

enum class dominance : std::uint8_t {
    /// None was found. The buffered failure probability may be below Pe all the same.
    none,
    /// g is at most a positive multiple of Gamma(u, .), which bounds the buffered failure probability as well.
    by_multiple,
    by_gamma
};

struct dominance_check {
    dominance verdict = dominance::none;
    /// The u and the multiple that dominate g, or else those that come nearest.
    Eigen::VectorXd direction{};
    double multiple = 1;
    /// The least of multiple * Gamma - g over the points, and where it is. If nothing dominates, it is negative, and
    /// the point is one that violates it.
    double gap = 0;
    Eigen::VectorXd point{};
    /// How many points of g's upper tail were tried.
    std::size_t points = 0;
    /// The verdict as a sentence, which says that it is numerical evidence.
    std::string summary{};
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
};

}  // namespace buffered_contours
