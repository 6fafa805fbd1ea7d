#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/errors.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// In normal scores.
struct spike {
    double top = 0;
    /// Within this distance of the top, it falls to a hundredth of its height.
    double reach = 0;
};

/// Finds narrow spikes in the dependence on one score, such as a stormy sector of a few degrees, which could lie
/// between a rule's nodes or a sample's points. It follows the variables along a line of normal space.
template <int K>
class spike_scan {
public:
    /// `line` gives the variables at a score, and `widths` are their scales.
    spike_scan(std::function<vector<K>(double score)> line, vector<K> widths)
        : line_{std::move(line)}, widths_{std::move(widths)} {}

    /// Those within this range of the score.
    [[nodiscard]] std::vector<spike> spikes(double range) const {
        // A lower spike, as a fraction of a width, moves a tail's probability by under 1%. More spikes than this are an
        // oscillation, which the nodes see.
        constexpr double least_height = 1e-3;
        constexpr std::size_t most_spikes = 32;
        const auto count = static_cast<std::size_t>(2 * range / step);
        std::vector<vector<K>> points(count);
        for (std::size_t k = 0; k < count; ++k) points[k] = at(static_cast<double>(k) * step - range);
        std::vector<double> heights(count, 0);
        for (std::size_t k = 2 * flank; k + 2 * flank < count; ++k) heights[k] = height(points[k], points, k);
        std::vector<spike> found;
        for (std::size_t k = 2 * flank; k + 2 * flank < count && found.size() < most_spikes; ++k) {
            if (heights[k] > least_height && heights[k] > heights[k - 1] && heights[k] >= heights[k + 1])
                found.push_back(measured([&](double score) { return height(at(score), points, k); },
                                         static_cast<double>(k) * step - range));
        }
        return found;
    }

private:
    /// In normal scores. A shorter step sees a narrower spike, at a cost in proportion.
    static constexpr double step = 1.0 / 64;
    /// In steps: a spike is compared with what lies a quarter of a score and more to each side.
    static constexpr std::size_t flank = 16;

    static spike measured(const std::function<double(double)>& height_at, double score) {
        // Each round keeps the two thirds of the interval that hold the top.
        constexpr int rounds = 16;
        constexpr double reach_growth = 1.4;
        double low = score - step;
        double high = score + step;
        for (int round = 0; round < rounds; ++round) {
            const double third = (high - low) / 3;
            if (height_at(low + third) < height_at(high - third)) {
                low += third;
            } else {
                high -= third;
            }
        }
        spike found{low, step / 8};
        const double foot = height_at(low) / 100;
        while (found.reach < flank * step &&
               std::max(height_at(low - found.reach), height_at(low + found.reach)) > foot)
            found.reach *= reach_growth;
        return found;
    }

    /// NaN where the model is invalid.
    [[nodiscard]] vector<K> at(double score) const {
        try {
            return line_(score);
        } catch (const parameter_error&) {
            return widths_ * not_a_number;
        }
    }

    /// A spike stands off the chord between its flanks and off the line from each flank, all to the same side. A bend,
    /// a kink or a step does not.
    [[nodiscard]] double height(const vector<K>& top, const std::vector<vector<K>>& points, std::size_t k) const {
        double highest = 0;
        for (Eigen::Index each = 0; each < widths_.size(); ++each) {
            const double left = points[k - flank][each];
            const double right = points[k + flank][each];
            const auto [low, high] = std::minmax(
                {(left + right) / 2, 2 * left - points[k - 2 * flank][each], 2 * right - points[k + 2 * flank][each]});
            highest = std::max({highest, (top[each] - high) / widths_[each], (low - top[each]) / widths_[each]});
        }
        return highest;
    }

    std::function<vector<K>(double)> line_;
    vector<K> widths_;
};

/// The scan goes so far beyond Pe's own score. What lies further out holds under 1% of Pe.
inline constexpr double spike_margin = 3;

}  // namespace buffered_contours::detail
