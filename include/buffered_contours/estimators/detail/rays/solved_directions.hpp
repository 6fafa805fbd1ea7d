#pragma once

#include <buffered_contours/core/detail/constants.hpp>
#include <buffered_contours/core/vector.hpp>

#include <algorithm>
#include <array>
#include <iterator>
#include <optional>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The tails that are known at one probability. A mesh adds each direction between two of them, which then give its
/// level nearly, and say how many rays it needs.
template <int K>
class solved_directions {
public:
    struct entry {
        vector<K> direction;
        vector<K> boundary_point;
        double level = 0;
        /// How fast ln P falls with the level.
        double slope = 0;
        /// Of the table that would have sufficed.
        int size = 0;
        bool is_from_origin = false;
    };

    /// Each variable's width, so that nearness does not depend on the units.
    explicit solved_directions(const vector<K>& widths) : widths_{widths} {}

    void add(const std::vector<entry>& more) {
        for (const entry& each : more) known_.push_back({scaled(each.direction), each});
        std::ranges::sort(known_, {}, [](const placed& each) { return std::pair{each.at[0], each.own.level}; });
    }

    /// Nothing unless two are near. The level C has the boundary point p as its gradient, so by the trapezoid rule
    ///     C(u) = C(u_i) + (u - u_i)'(p_i + p) / 2,
    /// where p is the mean of the two points, and the directions have one length after scaling.
    [[nodiscard]] std::optional<entry> guess_for(const vector<K>& direction) const {
        // As a squared chord. From further, the IFORM contour is as good a guess.
        constexpr double furthest = 0.1;
        const vector<K> at = scaled(direction);
        std::array<std::pair<double, const placed*>, 2> best{{{furthest, nullptr}, {furthest, nullptr}}};
        const auto visit = [&](const placed& each) {
            if (const double distance = (each.at - at).squaredNorm(); distance < best[1].first) {
                best[1] = {distance, &each};
                if (distance < best[0].first) std::swap(best[0], best[1]);
            }
            return (each.at[0] - at[0]) * (each.at[0] - at[0]) >= best[1].first;
        };
        const auto middle = std::ranges::lower_bound(known_, at[0], {}, [](const placed& each) { return each.at[0]; });
        // Outward on both sides in turn, so that the search soon narrows.
        auto up = middle;
        auto down = std::make_reverse_iterator(middle);
        while (up != known_.end() || down != known_.rend()) {
            if (up != known_.end()) up = visit(*up) ? known_.end() : up + 1;
            if (down != known_.rend()) down = visit(*down) ? known_.rend() : down + 1;
        }
        if (best[1].second == nullptr) return std::nullopt;
        const entry& first = best[0].second->own;
        const entry& second = best[1].second->own;
        entry found{direction,
                    (first.boundary_point + second.boundary_point) / 2,
                    0,
                    (first.slope + second.slope) / 2,
                    std::min(first.size, second.size),
                    first.is_from_origin && second.is_from_origin};
        for (const entry* const each : {&first, &second}) {
            const double length = direction.cwiseProduct(widths_).norm() / each->direction.cwiseProduct(widths_).norm();
            found.level +=
                (length * each->level +
                 (direction - length * each->direction).dot(each->boundary_point + found.boundary_point) / 2) /
                2;
        }
        return found;
    }

private:
    struct placed {
        vector<K> at;
        entry own;
    };

    [[nodiscard]] vector<K> scaled(const vector<K>& direction) const {
        return direction.cwiseProduct(widths_).normalized();
    }

    vector<K> widths_;
    /// By their first coordinate.
    std::vector<placed> known_;
};

}  // namespace buffered_contours::detail
