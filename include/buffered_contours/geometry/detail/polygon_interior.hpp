#pragma once

#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/detail/lane_array.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <optional>
#include <span>
#include <vector>

namespace buffered_contours::detail {

/// Tells in a few operations whether a point is well inside a convex polygon. Within rounding of an edge it says no.
template <int N>
    requires(N == 2)
class polygon_interior {
public:
    /// Holds nothing.
    polygon_interior() = default;

    explicit polygon_interior(std::vector<vector<N>> corners) {
        const auto x_of = [](const vector<N>& corner) { return corner[0]; };
        std::ranges::rotate(corners, std::ranges::min_element(corners, {}, x_of));
        const auto rightmost = std::ranges::max_element(corners, {}, x_of);
        lower_.assign(corners.begin(), rightmost + 1);
        upper_ = {corners.front()};
        upper_.insert(upper_.end(), corners.rbegin(), std::make_reverse_iterator(rightmost));
        vector<N> margin = vector<N>::Zero();
        for (const vector<N>& corner : corners) margin = margin.cwiseMax(relative_margin * corner.cwiseAbs());
        margin_ = margin[1];
        left_ = lower_.front()[0] + margin[0];
        right_ = lower_.back()[0] - margin[0];
        if (!(left_ < right_)) return;
        strips_per_unit_ = strip_count / (right_ - left_);
        strips_.pop_back();
        vector<N> before = span_at(left_);
        for (int strip = 1; strip <= strip_count; ++strip) {
            const vector<N> after = span_at(std::min(right_, left_ + strip / strips_per_unit_));
            const double low = std::max(before[0], after[0]);
            const double high = std::min(before[1], after[1]);
            strips_.emplace_back((low + high) / 2, (high - low) / 2);
            before = after;
        }
        strips_.emplace_back(0, 0);
    }

    [[nodiscard]] bool holds(double x, double y) const {
        if (!(x > left_ && x < right_)) return false;
        const vector<N>& strip = strips_[to_size(static_cast<Eigen::Index>((x - left_) * strips_per_unit_)) + 1];
        return std::abs(y - strip[0]) < strip[1] || holds_near_edge(x, y);
    }

    /// The places of the points that it does not hold. `coordinates` has x and y in turn.
    [[nodiscard]] BUFFERED_CONTOURS_KERNEL std::vector<std::size_t> outside(std::span<const double> coordinates) const {
        std::vector<std::size_t> found;
        // Small enough for the stack and the fastest cache. It does not change the result.
        constexpr std::size_t batch = 256;
        using real = typename vector<N>::Scalar;
        Eigen::Array<real, Eigen::Dynamic, 1, 0, batch> places;
        for (std::size_t first = 0; first < coordinates.size(); first += batch) {
            const auto part = coordinates.subspan(first, std::min(batch, coordinates.size() - first));
            // Half of these are of a y, and unused. Adding 2^52 rounds each to a whole number in the lowest bits.
            places =
                ((Eigen::Map<const Eigen::ArrayX<real>>{part.data(), std::ssize(part)} - left_) * strips_per_unit_ +
                 0.5)
                    .max(0.0)
                    .min(strip_count + 1.0) +
                0x1p52;
            const auto is_in = [strips = strips_.data(), part, &places](std::size_t k) {
                const vector<N>& strip = strips[std::bit_cast<std::uint64_t>(places[to_index(k)]) & 0xFFFFU];
                return std::abs(part[k + 1] - strip[0]) < strip[1];
            };
            for (std::size_t k = 0; k < part.size(); k += 2) {
                // The inner loop writes nothing, so that all that it needs stays in registers.
                while (k < part.size() && is_in(k)) k += 2;
                if (k < part.size() && !holds_near_edge(part[k], part[k + 1])) found.push_back((first + k) / 2);
            }
        }
        return found;
    }

    /// A range of y that it holds at this x.
    [[nodiscard]] std::optional<vector<N>> inner_span(double x) const {
        if (!(x > left_ && x < right_)) return std::nullopt;
        return span_at(x);
    }

private:
    /// Of the coordinates' size. It is far above the rounding of an interpolated edge, so that a yes is safe.
    static constexpr double relative_margin = 1e-11;
    /// More strips leave fewer points to the exact test, and take more cache. An index must fit in 16 bits.
    static constexpr int strip_count = 4096;

    static double height(const std::vector<vector<N>>& chain, double x) {
        const auto after = std::ranges::upper_bound(chain.begin() + 1, chain.end() - 1, x, {},
                                                    [](const vector<N>& corner) { return corner[0]; });
        const vector<N>& before = *(after - 1);
        return before[1] + ((*after)[1] - before[1]) * ((x - before[0]) / ((*after)[0] - before[0]));
    }

    [[nodiscard]] vector<N> span_at(double x) const {
        return {height(lower_, x) + margin_, height(upper_, x) - margin_};
    }

    [[nodiscard]] bool holds_near_edge(double x, double y) const {
        if (!(x > left_ && x < right_)) return false;
        const vector<N> span = span_at(x);
        return y > span[0] && y < span[1];
    }

    std::vector<vector<N>> lower_;
    std::vector<vector<N>> upper_;
    /// The middle and half the height of a box in each, with an empty one at either end.
    std::vector<vector<N>> strips_{vector<N>::Zero(), vector<N>::Zero()};
    double left_ = 0;
    double right_ = 0;
    double margin_ = 0;
    double strips_per_unit_ = 0;
};

}  // namespace buffered_contours::detail
