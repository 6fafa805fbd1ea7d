#pragma once

#include <buffered_contours/geometry/half_space.hpp>

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The places of the points that lie beyond some half-space, in rising order. The points are halved again and again,
/// and each part keeps only the half-spaces that cut its box. Most parts soon have none.
inline std::vector<std::size_t> cut_off(const std::vector<half_space<Eigen::Dynamic>>& sides,
                                        const Eigen::MatrixXd& points) {
    using side = const half_space<Eigen::Dynamic>*;
    // Testing a box costs about what a few points do.
    constexpr std::size_t fewest_to_halve = 8;
    if (points.cols() == 0) return {};
    std::vector<std::size_t> places(to_size(points.cols()));
    std::iota(places.begin(), places.end(), 0);
    const Eigen::ArrayXd ranges = points.rowwise().maxCoeff() - points.rowwise().minCoeff();
    std::vector<std::pair<std::span<std::size_t>, std::vector<side>>> parts{{places, {}}};
    for (const auto& each : sides) parts.front().second.push_back(&each);
    std::vector<std::size_t> outside;
    while (!parts.empty()) {
        auto [own, cutting] = std::move(parts.back());
        parts.pop_back();
        Eigen::VectorXd low = Eigen::VectorXd::Constant(points.rows(), infinity);
        Eigen::VectorXd high = -low;
        for (const std::size_t k : own) {
            low = low.cwiseMin(points.col(to_index(k)));
            high = high.cwiseMax(points.col(to_index(k)));
        }
        std::erase_if(cutting, [&](side each) {
            return each->normal.cwiseProduct(low).cwiseMax(each->normal.cwiseProduct(high)).sum() <= each->offset;
        });
        if (cutting.empty()) continue;
        Eigen::Index longest = 0;
        (ranges > 0).select((high - low).array() / ranges, 0).maxCoeff(&longest);
        const double middle = (low[longest] + high[longest]) / 2;
        const auto upper =
            std::ranges::partition(own, [&](std::size_t k) { return points(longest, to_index(k)) < middle; });
        if (own.size() >= fewest_to_halve && upper.size() < own.size()) {
            parts.emplace_back(own.first(own.size() - upper.size()), cutting);
            parts.emplace_back(upper, std::move(cutting));
            continue;
        }
        for (const std::size_t k : own) {
            const Eigen::VectorXd point = points.col(to_index(k));
            if (!std::ranges::all_of(cutting, [&](side each) { return each->contains(point); })) outside.push_back(k);
        }
    }
    std::ranges::sort(outside);
    return outside;
}

}  // namespace buffered_contours::detail
