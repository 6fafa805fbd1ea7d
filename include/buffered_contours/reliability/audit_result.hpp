#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/geometry/polygon.hpp>

#include <string>
#include <vector>

namespace buffered_contours {

/// The points beyond `level` along a unit direction, which touch the contour at `point`.
struct supporting_half_space {
    Eigen::VectorXd direction{};
    double level = 0;
    Eigen::VectorXd point{};
    double probability = 0;
};

/// What a contour guarantees under a model.
struct audit_result {
    /// The paper's Pe(B, E): the largest probability of a convex failure region outside the contour. Unless the contour
    /// is convex, this is a lower bound, which `region` attains.
    double exceedance_probability = 0;
    /// No such region has more. It is the same for a convex contour, and 1 for another of over two variables.
    double upper_bound = 0;
    /// In the plane, that region, cut off far outside the contour. Empty if it is the worst half-space.
    polygon region{};
    /// Where that region, or else the worst half-space, touches the contour.
    Eigen::VectorXd place{};
    supporting_half_space worst_half_space{};

    /// The largest buffered failure probability of u'V - level over the supporting half-spaces, and the one that has
    /// it.
    double buffered_exceedance_probability = 0;
    supporting_half_space worst_buffered_half_space{};

    /// The standard error of a sampled probability, or the error estimate of an integrated one, as a fraction of it.
    double relative_error = 0;
    /// All that were tried, the plane of each two variables among them. A probability far below the worst is rough
    /// unless the method is "quadrature" or "closed-form".
    std::vector<supporting_half_space> half_spaces{};
    /// In the plane, the contour as it was audited: counter-clockwise, and without its loops.
    std::vector<polygon> pieces{};
    std::size_t loops = 0;
    bool convex = true;
    std::string method{};
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};

    /// The return period that follows from the exceedance probability. Infinite if that is zero.
    [[nodiscard]] double return_period_years(double state_hours) const {
        detail::check_positive("return_period_years", "state_hours", state_hours);
        return state_hours / hours_per_year / exceedance_probability;
    }
};

}  // namespace buffered_contours
