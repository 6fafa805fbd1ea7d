#pragma once

#include <buffered_contours/contours/convex_contour.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/geometry/intersectors.hpp>
#include <buffered_contours/geometry/polygon.hpp>

#include <array>
#include <string>
#include <vector>

namespace buffered_contours {

namespace detail {

/// From the levels whose directions lie in the plane of two variables.
inline polygon outline_of(const std::vector<Eigen::VectorXd>& directions, const std::vector<double>& levels,
                          Eigen::Index first, Eigen::Index second) {
    std::vector<half_space<2>> sides;
    for (std::size_t k = 0; k < levels.size(); ++k) {
        const Eigen::VectorXd& whole = directions.at(k);
        const vector<2> part{whole[first], whole[second]};
        if ((whole.array() != 0).count() == (part.array() != 0).count()) sides.push_back({part, levels[k]});
    }
    return planar_intersector{}.intersect(sides).vertices();
}

}  // namespace detail

/// Between which levels a contour lies, for each direction on its own. The lists run in step.
struct confidence_band {
    contour_kind kind = contour_kind::classical;
    double exceedance_probability = 0;
    double confidence = 0;
    /// Unit vectors around the plane of each two variables.
    std::vector<Eigen::VectorXd> directions{};
    std::vector<double> lower{};
    std::vector<double> upper{};

    /// The polygons of the lower and of the upper levels, in the plane of two variables. The first may be empty.
    [[nodiscard]] std::array<polygon, 2> outlines(Eigen::Index first, Eigen::Index second) const {
        return {detail::outline_of(directions, lower, first, second),
                detail::outline_of(directions, upper, first, second)};
    }
};

struct confidence_bands {
    /// For each probability: the classical, the buffered and the valid one, as far as they were asked for.
    std::vector<confidence_band> bands{};
    /// For a person: "200 resamples of 10 whole years".
    std::string basis{};
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
};

}  // namespace buffered_contours
