#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/errors.hpp>
#include <buffered_contours/detail/lane_array.hpp>
#include <buffered_contours/distributions/detail/lane_values.hpp>
#include <buffered_contours/distributions/detail/point_source.hpp>

#include <algorithm>
#include <bitset>
#include <cmath>
#include <concepts>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

using lane_set = std::bitset<lane_count>;

/// One component of a distribution, as a map from normal space for a point in each lane.
struct lane_map : normal_map<Eigen::Dynamic> {
    /// Turns scores into values where they stand. Empty if the distribution has no such member.
    std::function<void(std::span<lanes>)> in_place{};
    /// As is_known_smooth.
    bool is_smooth = false;

    /// Gives the lanes in which the model is invalid or overflows, and leaves zeros there.
    lane_set operator()(std::span<const lanes> given, std::span<lanes> points) const {
        if (map_at_once(given, points)) return {};
        lane_set invalid;
        std::vector<double> own(to_size(scores));
        for (Eigen::Index lane = 0; lane < lane_count; ++lane) {
            for (std::size_t k = 0; k < own.size(); ++k) own[k] = given[k][lane];
            Eigen::VectorXd point;
            try {
                point = map(own);
            } catch (const parameter_error&) {  // NOLINT(bugprone-empty-catch): the point stays empty
            }
            const bool is_valid = point.size() == std::ssize(points) &&
                                  std::ranges::all_of(point, [](double each) { return std::isfinite(each); });
            invalid[to_size(lane)] = !is_valid;
            for (std::size_t k = 0; k < points.size(); ++k) points[k][lane] = is_valid ? point[to_index(k)] : 0;
        }
        return invalid;
    }

    /// Throws the model's own error for a point that was found invalid.
    void refuse(std::span<const double> at, Eigen::Index variables) const {
        check_point<Eigen::Dynamic>("distribution", "a drawn point", map(at), variables);
    }

private:
    [[nodiscard]] bool map_at_once(std::span<const lanes> given, std::span<lanes> points) const {
        if (!in_place) return false;
        std::copy_n(given.begin(), points.size(), points.begin());
        try {
            in_place(points);
        } catch (const parameter_error&) {
            return false;
        }
        return std::ranges::all_of(points, [](const lanes& each) { return std::isfinite(each.sum()); });
    }
};

/// The member must be the class's own: one that derives from ours may have changed from_normal.
template <class D>
concept MapsLanes = std::same_as<decltype(&D::map_lanes), void (D::*)(std::span<lanes>) const>;

/// They refer to the distribution.
template <MappedFromNormal D>
std::vector<lane_map> lane_maps(const D& distribution) {
    std::vector<normal_map<Eigen::Dynamic>> plain = normal_form<Eigen::Dynamic>(distribution);
    std::vector<lane_map> parts;
    for_each_component(distribution, [&]<Distribution Part>(double, const Part& part) {
        parts.push_back({std::move(plain[parts.size()])});
        if constexpr (MapsLanes<Part>) {
            parts.back().in_place = [&part](std::span<lanes> scores) { part.map_lanes(scores); };
            parts.back().is_smooth = is_known_smooth(part);
        }
    });
    return parts;
}

inline Eigen::Index score_count(const std::vector<lane_map>& parts) {
    return std::ranges::max_element(parts, {}, &lane_map::scores)->scores;
}

}  // namespace buffered_contours::detail
