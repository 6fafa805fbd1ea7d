#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace buffered_contours {

/// What exceeds a level once in the return period. A storm has several sea states above a level, so the level by
/// states is the higher.
enum class counting : std::uint8_t { states, storms };

inline constexpr auto all_countings = std::to_array({counting::states, counting::storms});

constexpr std::string_view name(counting counts) { return counts == counting::states ? "states" : "storms"; }

namespace detail {

/// A contour of the storm method counts storms, whatever was asked of the others.
constexpr counting counting_of(std::string_view method, counting asked) {
    return method == "storms" ? counting::storms : asked;
}

}  // namespace detail

/// Bounds on a Pareto shape, from -1 to 0.9. Equal bounds fix it.
struct shape_bounds {
    double lower = 0;
    double upper = 0;
};

/// How a tail is fitted to the peaks of storms. As a method, it fits one along each direction, with no joint model:
/// that is the Direct-IFORM of Derbanne and de Hauteclocque.
struct storms {
    /// A peak is the highest state within so many hours on both sides.
    double window_hours = 48;
    /// The highest fraction of the peaks that is fitted: at least twenty, or half of them if that is fewer.
    double tail_share = 0.15;
    /// With these the tail is one Pareto distribution, whose shape is equally likely anywhere between them. Without,
    /// it is that of ordinary storms and perhaps a rare, larger kind.
    std::optional<shape_bounds> shape{};
};

}  // namespace buffered_contours
