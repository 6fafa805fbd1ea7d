#pragma once

#include <buffered_contours/core/vector.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace buffered_contours::detail {

/// Far fewer states (x, y), with counts, over which a smooth function has nearly the same sum. States that are alike
/// form a cell. With their mean m and covariance L L', four points stand for its n states, with the count n / 4 each:
///     m + sqrt(2) L e,   for e = (1, 0), (-1, 0), (0, 1) and (0, -1).
/// That is exact for a quadratic. The outermost states, where a density bends most, stay as they are.
class condensed_states {
public:
    std::vector<Eigen::Vector2d> points;
    std::vector<double> counts;

    /// Adds the states of one interval of x.
    void add(std::span<const double> given, std::span<const double> values) {
        const auto [low, high] = std::ranges::minmax(given);
        std::vector<std::vector<Eigen::Vector2d>> strips(strips_in_interval);
        for (std::size_t k = 0; k < given.size(); ++k) {
            const double place = high > low ? (given[k] - low) / (high - low) * strips_in_interval : 0;
            strips[std::min(static_cast<std::size_t>(place), strips_in_interval - 1)].emplace_back(given[k], values[k]);
        }
        for (std::vector<Eigen::Vector2d>& strip : strips) {
            std::ranges::sort(strip, {}, [](const Eigen::Vector2d& each) { return each.y(); });
            // Cells double in size from each end.
            for (std::size_t first = 0, size = 1; first < strip.size(); first += size) {
                size = std::max<std::size_t>(
                    std::min({first, (strip.size() - first) / 2, strip.size() / cells_in_body}), 1);
                add_cell(std::span{strip}.subspan(first, size));
            }
        }
    }

private:
    /// With these, a fit's contour moves by about 1e-4 of its width. Twice as many take twice as long.
    static constexpr std::size_t strips_in_interval = 3;
    static constexpr std::size_t cells_in_body = 8;

    void add_cell(std::span<const Eigen::Vector2d> cell) {
        constexpr std::size_t stand_ins = 4;
        const auto n = static_cast<double>(cell.size());
        if (cell.size() <= stand_ins) {
            points.insert(points.end(), cell.begin(), cell.end());
            return counts.resize(points.size(), 1);
        }
        const Eigen::Map<const Eigen::Matrix2Xd> all{cell.front().data(), 2, std::ssize(cell)};
        const Eigen::Vector2d mean = all.rowwise().mean();
        const Eigen::Matrix2Xd centred = all.colwise() - mean;
        const Eigen::Matrix2d twice = centred.lazyProduct(centred.transpose()) * (2 / n);
        const Eigen::Vector2d first =
            twice(0, 0) > 0 ? (twice.col(0) / std::sqrt(twice(0, 0))).eval() : Eigen::Vector2d::Zero();
        const Eigen::Vector2d second{0, std::sqrt(std::max(twice(1, 1) - first.y() * first.y(), 0.0))};
        // A point outside the cell's box might be outside a distribution's support.
        for (const Eigen::Vector2d& step : {first, (-first).eval(), second, (-second).eval()})
            points.emplace_back((mean + step).cwiseMax(all.rowwise().minCoeff()).cwiseMin(all.rowwise().maxCoeff()));
        counts.resize(points.size(), n / stand_ins);
    }
};

}  // namespace buffered_contours::detail
