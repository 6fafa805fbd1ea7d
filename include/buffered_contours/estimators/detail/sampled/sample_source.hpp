#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/estimators/detail/invalid_region.hpp>
#include <buffered_contours/estimators/detail/sampled/depth_filter.hpp>
#include <buffered_contours/estimators/detail/sampled/point_tree.hpp>
#include <buffered_contours/sampling/sampler.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// N Pe, made whole where it is so to within rounding: the quantile's rank depends on it.
inline double tail_weight(double probability, std::size_t size, double coverage = 1) {
    // Far above the rounding of the product. The cap keeps the change below a millionth of a point.
    constexpr double relative_rounding = 1e-9;
    constexpr double weight_cap = 1e3;
    const double weight = probability * static_cast<double>(size) / coverage;
    return std::abs(weight - std::round(weight)) < relative_rounding * std::min(weight, weight_cap) ? std::round(weight)
                                                                                                    : weight;
}

/// A filter for the points of an unweighted sample that can matter, where one would save work.
template <int Plane = 2>
std::optional<depth_filter<Plane>> filter_for(const tail_size& largest, Eigen::Index dimension, const workers& run) {
    // Room for the point at the window's end, and for rounding the depth down.
    constexpr double spare_depth = 2;
    // Beyond these the filter costs more than it saves: it builds a hull for each unit of depth, and drops little
    // unless each group is large.
    constexpr double most_depth = 8000;
    constexpr double least_group_size = 500;
    const double depth = largest.window_bottom() + spare_depth;
    if (dimension != 2 || largest.weighted || depth > most_depth || least_group_size * depth > largest.sample_size)
        return std::nullopt;
    return depth_filter<Plane>{static_cast<std::size_t>(depth), run};
}

/// What all sampled methods share. The superquantile is always the tail mean's projection, so it is sublinear.
template <int N>
class sample_source : public tail_source<N> {
public:
    sample_source(std::string method, workers run) : tail_source<N>{std::move(method)}, run_{std::move(run)} {}

    [[nodiscard]] bool is_coherent() const override { return true; }

protected:
    [[nodiscard]] const workers& run() const { return run_; }

    /// Throws std::domain_error if the tail is to hold less than one point, and warns if it holds few.
    void check_tail_points(double points, std::size_t size, double probability) {
        const auto needed = [&](double wanted) {
            return digits{std::ceil(wanted / points * static_cast<double>(size) * (1 - sample_size_rounding)), 15};
        };
        if (points < 1) {
            throw std::domain_error{text(this->method(), ": none of the ", size,
                                         " points lies beyond a contour with an exceedance probability of ",
                                         probability, "; at least ", needed(1), " are needed, and ",
                                         needed(ample_tail_points), " for a reliable level")};
        }
        if (points < ample_tail_points) {
            this->warn(probability,
                       severe_if(points < too_few_tail_points, codes::few_tail_points,
                                 text("few points in the tail: ", digits{points, 3}, " of ", size,
                                      ", so the levels and their errors are rough; ", needed(ample_tail_points),
                                      " points are needed to put ", ample_tail_points, " there")));
        }
    }

    [[nodiscard]] std::vector<tail<N>> tails_of(const point_tree<N>& tree, std::span<const vector<N>> along,
                                                const tail_size& sizes) const {
        std::vector<tail<N>> found(along.size());
        run_.for_each_step("directions", along.size(),
                           [&](std::size_t k) { found[k] = completed(tree.tail_along(along[k], sizes), along[k]); });
        return found;
    }

    void add_weights_above(const point_tree<N>& tree, std::span<const vector<N>> along, std::span<const double> levels,
                           double unit, std::vector<double>& sums) const {
        run_.for_each(along.size(), [&](std::size_t k) { sums[k] += unit * tree.weight_above(along[k], levels[k]); });
    }

    [[nodiscard]] static tail<N> completed(tail<N> found, const vector<N>& direction) {
        found.superquantile.value = std::max(found.quantile.value, direction.dot(found.mean));
        // Against a bound of the support, the tail is thinner than the rounding in its sums.
        constexpr double relative_rounding = 256 * epsilon;
        const double rounding = relative_rounding * direction.cwiseAbs().dot(found.mean.cwiseAbs());
        found.quantile.error += rounding;
        found.superquantile.error += rounding;
        return found;
    }

private:
    workers run_;
};

}  // namespace buffered_contours::detail
