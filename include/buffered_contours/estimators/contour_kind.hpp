#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace buffered_contours {

enum class contour_kind : std::uint8_t {
    /// From the quantiles C(u).
    classical,
    /// From the superquantiles.
    buffered,
    /// The classical contour, grown where it is improper until it reaches every C(u). In the plane it is the one of
    /// least mean width, in whitened variables.
    valid,
    a_factor,
    inflated,
    /// From a user's own Estimator.
    custom,
    /// These four need not be convex, and are the kinds of a region_contour.
    iform,
    isorm,
    buffered_iform,
    highest_density,
    /// These two are open curves in the plane, which a region_contour holds too.
    and_curve,
    or_curve
};

constexpr std::string_view name(contour_kind kind) {
    switch (kind) {
        case contour_kind::classical: return "classical";
        case contour_kind::buffered: return "buffered";
        case contour_kind::valid: return "valid";
        case contour_kind::a_factor: return "a-factor";
        case contour_kind::inflated: return "inflated";
        case contour_kind::iform: return "iform";
        case contour_kind::isorm: return "isorm";
        case contour_kind::buffered_iform: return "buffered-iform";
        case contour_kind::highest_density: return "highest-density";
        case contour_kind::and_curve: return "and";
        case contour_kind::or_curve: return "or";
        case contour_kind::custom: break;
    }
    return "custom";
}

/// The kind that has this `name`.
constexpr std::optional<contour_kind> kind_named(std::string_view wanted) {
    for (int k = 0; k <= static_cast<int>(contour_kind::or_curve); ++k) {
        if (name(static_cast<contour_kind>(k)) == wanted) return static_cast<contour_kind>(k);
    }
    return std::nullopt;
}

/// Whether it is a kind of region_contour.
constexpr bool is_region(contour_kind kind) { return kind > contour_kind::custom; }

/// Whether its vertices are a line with two ends.
constexpr bool is_open_curve(contour_kind kind) {
    return kind == contour_kind::and_curve || kind == contour_kind::or_curve;
}

}  // namespace buffered_contours
