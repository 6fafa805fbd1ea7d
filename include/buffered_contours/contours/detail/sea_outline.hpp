#pragma once

#include <buffered_contours/contours/steepness.hpp>
#include <buffered_contours/core/detail/roots.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

struct outline_point {
    double period = 0;
    double height = 0;
    /// It lies on the steepness limit.
    bool is_limited = false;
};

inline outline_point between(const outline_point& from, const outline_point& to, double fraction) {
    return {std::lerp(from.period, to.period, fraction), std::lerp(from.height, to.height, fraction),
            from.is_limited && to.is_limited};
}

/// A closed polygon of periods and heights, in either orientation.
class sea_outline {
public:
    explicit sea_outline(std::vector<outline_point> corners) : corners_{std::move(corners)} {}

    [[nodiscard]] const std::vector<outline_point>& corners() const { return corners_; }

    /// What is left at or below the limit. Empty if nothing is.
    [[nodiscard]] sea_outline limited_by(const steepness_limit& limit) const {
        const auto excess = [&](const outline_point& point) { return point.height - limit.height(point.period); };
        const auto start = std::ranges::find_if(corners_, [&](const outline_point& each) { return excess(each) <= 0; });
        std::vector<outline_point> kept;
        // The limit is curved, so it can cross one edge twice. Each edge is searched in so many pieces, and a cut that
        // is shorter than one can be missed.
        constexpr int pieces = 16;
        // As a fraction of the edge: some tens of roundings.
        constexpr double crossing_tolerance = 1e-14;
        // The chords that follow the limit where it cuts. Their error falls as the square of the number.
        constexpr int chords_on_limit = 256;
        for (std::size_t k = 0; start != corners_.end() && k < corners_.size(); ++k) {
            const std::size_t index = to_size(start - corners_.begin()) + k;
            const outline_point& from = corners_[index % corners_.size()];
            const outline_point& to = corners_[(index + 1) % corners_.size()];
            const auto along = [&](double fraction) { return excess(between(from, to, fraction)); };
            if (along(0) <= 0) kept.push_back(from);
            for (int piece = 0; piece < pieces; ++piece) {
                const double low = piece / double{pieces};
                const double high = (piece + 1) / double{pieces};
                if ((along(low) <= 0) == (along(high) <= 0)) continue;
                const auto is_as_low = [&, is_under = along(low) <= 0](double at) {
                    return (along(at) <= 0) == is_under;
                };
                const double period =
                    between(from, to, last_inside(is_as_low, low, high, halvings_to(crossing_tolerance, high - low)))
                        .period;
                const double left_at = kept.back().period;
                const int steps = along(low) <= 0 ? 1 : chords_on_limit;
                for (int step = 1; step <= steps; ++step) {
                    const double at = std::lerp(left_at, period, step / static_cast<double>(steps));
                    kept.push_back({at, limit.height(at), true});
                }
            }
        }
        return sea_outline{std::move(kept)};
    }

    /// Where the pieces have this period or height: the point at which the other is least, and greatest.
    static std::optional<std::array<outline_point, 2>> crossings(const std::vector<sea_outline>& pieces,
                                                                 double outline_point::* held, double value) {
        const auto other = held == &outline_point::period ? &outline_point::height : &outline_point::period;
        std::vector<outline_point> found;
        for (const sea_outline& piece : pieces) {
            for (std::size_t k = 0; k < piece.corners_.size(); ++k) {
                const outline_point& from = piece.corners_[k];
                const outline_point& to = piece.corners_[(k + 1) % piece.corners_.size()];
                if (from.*held == value) found.push_back(from);
                if ((from.*held - value) * (to.*held - value) < 0)
                    found.push_back(between(from, to, (value - from.*held) / (to.*held - from.*held)));
            }
        }
        if (found.empty()) return std::nullopt;
        for (outline_point& each : found) each.*held = value;
        const auto [least, greatest] = std::ranges::minmax(found, {}, other);
        return std::array{least, greatest};
    }

    /// Evenly along the upper side, from the shortest period to the longest, with each axis scaled to the outline.
    [[nodiscard]] std::vector<outline_point> along_top(std::size_t count) const {
        const std::vector<outline_point> top = upper_side();
        const auto [lowest, highest] = std::ranges::minmax(corners_, {}, &outline_point::height);
        std::vector<double> lengths{0};
        for (std::size_t k = 1; k < top.size(); ++k) {
            lengths.push_back(lengths.back() +
                              std::hypot((top[k].period - top[k - 1].period) / (top.back().period - top.front().period),
                                         (top[k].height - top[k - 1].height) / (highest.height - lowest.height)));
        }
        std::vector<outline_point> points;
        for (std::size_t k = 0; k < count; ++k) {
            // The ends are left out: one is a calm, and the other is in the table as the peak period.
            const double target = lengths.back() * static_cast<double>(k + 1) / static_cast<double>(count + 1);
            const auto next = to_size(std::ranges::upper_bound(lengths, target) - lengths.begin());
            points.push_back(
                between(top[next - 1], top[next], (target - lengths[next - 1]) / (lengths[next] - lengths[next - 1])));
        }
        return points;
    }

private:
    [[nodiscard]] std::vector<outline_point> upper_side() const {
        std::vector<outline_point> ring = corners_;
        double area = 0;
        for (std::size_t k = 0; k < ring.size(); ++k) {
            const outline_point& next = ring[(k + 1) % ring.size()];
            area += (next.period - ring[k].period) * (next.height + ring[k].height);
        }
        if (area < 0) std::ranges::reverse(ring);
        const auto [shortest, longest] = std::ranges::minmax(ring, {}, &outline_point::period);
        // It starts at the foot of an upright side and ends at the top of one, whichever way rounding tilts them.
        constexpr double upright_tolerance = 1e-9;
        const double margin = upright_tolerance * (longest.period - shortest.period);
        const auto end_at = [&](double period, double up) {
            return std::ranges::max_element(ring, {}, [&](const outline_point& each) {
                return std::abs(each.period - period) <= margin ? up * each.height : -infinity;
            });
        };
        std::ranges::rotate(ring, end_at(shortest.period, -1));
        ring.erase(end_at(longest.period, 1) + 1, ring.end());
        return ring;
    }

    std::vector<outline_point> corners_;
};

}  // namespace buffered_contours::detail
