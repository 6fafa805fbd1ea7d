#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/detail/lane_array.hpp>
#include <buffered_contours/estimators/detail/sampled/tail_tally.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Points with what a tail needs to know of each.
template <int N>
struct weighted_points {
    point_set<N> points{};
    std::vector<double> weights{};
    std::vector<std::uint32_t> replicates{};

    [[nodiscard]] std::size_t size() const { return weights.size(); }

    void reserve(Eigen::Index dimension, std::size_t count) {
        points.conservativeResize(dimension, to_index(count));
        weights.reserve(count);
        replicates.reserve(count);
    }

    template <class Derived>
        requires(Derived::ColsAtCompileTime == 1)
    void push_back(const Eigen::MatrixBase<Derived>& point, double weight, std::uint32_t replicate) {
        // Saves the first few reallocations.
        constexpr Eigen::Index first_capacity = 64;
        if (to_index(size()) == points.cols())
            points.conservativeResize(point.rows(), std::max<Eigen::Index>(first_capacity, 2 * points.cols()));
        points.col(to_index(size())) = point;
        weights.push_back(weight);
        replicates.push_back(replicate);
    }
};

/// In a fixed order of operations, so that a point has the same level wherever it is stored.
template <int N>
double project(const vector<N>& direction, const double* point) {
    double level = 0;
    for (Eigen::Index k = 0; k < direction.size(); ++k) level += direction[k] * point[k];
    return level;
}

/// Points grouped into small boxes, the leaves of a k-d tree. A direction need open only the boxes that meet its tail.
/// In a box with centre m and half-widths r, the projection u'v lies within |u|'r of u'm.
template <int N>
class point_tree {
public:
    /// O(n log n). There must be a point.
    point_tree(const weighted_points<N>& given, const workers& run)
        : leaf_size_{given.size() > large_sample ? large_leaf
                                                 : (given.size() > medium_sample ? medium_leaf : small_leaf)} {
        const auto points = given.points.leftCols(to_index(given.size()));
        const vector<N> ranges = points.rowwise().maxCoeff() - points.rowwise().minCoeff();
        const vector<N> inverse_ranges = (ranges.array() > 0).select(ranges.cwiseInverse(), 0);
        std::vector<keyed> order(given.size());
        for (std::uint32_t k = 0; k < order.size(); ++k) order[k].second = k;
        for (std::vector<std::span<keyed>> parts{order}; !parts.empty();) {
            std::vector<std::span<keyed>> halves(2 * parts.size());
            run.for_each(parts.size(), [&](std::size_t k) {
                const std::size_t middle = split(parts[k], given.points, inverse_ranges);
                halves[2 * k] = parts[k].first(middle);
                halves[2 * k + 1] = parts[k].subspan(middle);
            });
            std::erase_if(halves, [&](std::span<keyed> each) { return std::ssize(each) <= leaf_size_; });
            parts = std::move(halves);
        }
        const Eigen::Index leaves = (points.cols() + leaf_size_ - 1) / leaf_size_;
        data_ = {point_set<N>(points.rows(), points.cols()), std::vector<double>(order.size()),
                 std::vector<std::uint32_t>(order.size())};
        centres_.resize(leaves, points.rows());
        radii_.resize(leaves, points.rows());
        leaf_weights_.resize(to_size(leaves));
        run.for_each(to_size(leaves), [&](std::size_t leaf) { fill_leaf(to_index(leaf), given, order); });
    }

    [[nodiscard]] const point_set<N>& points() const { return data_.points; }

    /// Visits every point whose level is at least `floor`.
    template <std::invocable<const ranked_point&> Visit>
    BUFFERED_CONTOURS_KERNEL void for_each_above(const vector<N>& direction, double floor, const Visit& visit) const {
        const Eigen::VectorXd highest =
            centres_.lazyProduct(direction) + radii_.lazyProduct(direction.cwiseAbs().eval());
        for (Eigen::Index leaf = 0; leaf < highest.size(); ++leaf) {
            if (highest[leaf] < floor) continue;
            for (Eigen::Index k = leaf * leaf_size_; k < leaf_end(leaf); ++k) {
                const double level = project<N>(direction, &data_.points(0, k));
                if (level >= floor)
                    visit(ranked_point{level, data_.weights[to_size(k)], static_cast<std::uint32_t>(k),
                                       data_.replicates[to_size(k)]});
            }
        }
    }

    [[nodiscard]] double weight_above(const vector<N>& direction, double level) const {
        double weight = 0;
        for_each_above(direction, std::nextafter(level, infinity),
                       [&](const ranked_point& each) { weight += each.weight; });
        return weight;
    }

    [[nodiscard]] tail<N> tail_along(const vector<N>& direction, const tail_size& sizes) const {
        const double floor = bound(direction, -1, sizes.window_bottom());
        const double ceiling = bound(direction, 1, sizes.window_top());
        tail_tally<N> above{direction.size(), sizes, ceiling};
        std::vector<ranked_point> window;
        // Saves reallocations, and is no limit.
        constexpr std::size_t reserved_points = 4096;
        window.reserve(std::min<std::size_t>(data_.size(), reserved_points));
        for_each_above(direction, floor, [&](const ranked_point& each) {
            if (each.level > ceiling) {
                above.add(each, points());
            } else {
                window.push_back(each);
            }
        });
        return summarise<N>(window, points(), std::move(above), sizes);
    }

private:
    // Each direction tests every box and opens some, so a larger sample has larger leaves.
    static constexpr std::size_t medium_sample = 100'000;
    static constexpr std::size_t large_sample = 500'000;
    static constexpr int small_leaf = 32;
    static constexpr int medium_leaf = 64;
    static constexpr int large_leaf = 256;

    using keyed = std::pair<double, std::uint32_t>;

    [[nodiscard]] Eigen::Index leaf_end(Eigen::Index leaf) const {
        return std::min((leaf + 1) * leaf_size_, data_.points.cols());
    }

    /// The level at this weight if every point stood at its box's highest corner (side 1) or lowest (side -1).
    [[nodiscard]] double bound(const vector<N>& direction, double side, double weight) const {
        const Eigen::VectorXd corners =
            centres_.lazyProduct(direction) + radii_.lazyProduct((side * direction.cwiseAbs()).eval());
        std::vector<ranked_point> boxes;
        const auto gather = [&](std::size_t stride, double floor) {
            double sum = 0;
            boxes.clear();
            for (std::size_t k = 0; k < leaf_weights_.size(); k += stride) {
                if (corners[to_index(k)] < floor) continue;
                boxes.push_back({corners[to_index(k)], leaf_weights_[k], 0, 0});
                sum += leaf_weights_[k];
            }
            return sum;
        };
        // A few of the boxes usually tell which to leave out. A longer stride or a smaller margin on their weight is
        // quicker, unless too many are left out, when all are gathered again.
        constexpr std::size_t stride = 11;
        constexpr double weight_margin = 2;
        boxes.reserve(leaf_weights_.size() / 4);
        gather(stride, -infinity);
        if (gather(1, level_at_weight(boxes, weight_margin * weight / stride)) <= weight) gather(1, -infinity);
        return level_at_weight(boxes, weight);
    }

    void fill_leaf(Eigen::Index leaf, const weighted_points<N>& given, const std::vector<keyed>& order) {
        double weight = 0;
        for (Eigen::Index k = leaf * leaf_size_; k < leaf_end(leaf); ++k) {
            const std::uint32_t source = order[to_size(k)].second;
            data_.points.col(k) = given.points.col(source);
            weight += data_.weights[to_size(k)] = given.weights[source];
            data_.replicates[to_size(k)] = given.replicates[source];
        }
        const auto members = data_.points.middleCols(leaf * leaf_size_, leaf_end(leaf) - leaf * leaf_size_);
        const vector<N> high = members.rowwise().maxCoeff();
        const vector<N> low = members.rowwise().minCoeff();
        centres_.row(leaf) = (high + low) / 2;
        // Widens the box, so that rounding in a projection cannot put a point outside it.
        constexpr double rounding = 64 * epsilon;
        radii_.row(leaf) = (high - low) / 2 + rounding * (high.cwiseAbs() + low.cwiseAbs());
        leaf_weights_[to_size(leaf)] = weight;
    }

    /// Puts a whole number of leaves on the low side of the longest axis, and gives their length.
    std::size_t split(std::span<keyed> part, const point_set<N>& points, const vector<N>& inverse_ranges) const {
        const std::size_t leaf = to_size(leaf_size_);
        if (part.size() <= leaf) return part.size();
        // A few dozen points are enough to tell the longest side. No more than a leaf holds, or the step below is zero.
        constexpr std::size_t probes = 32;
        vector<N> low = points.col(part.front().second);
        vector<N> high = low;
        for (std::size_t k = 0; k < part.size(); k += part.size() / probes) {
            low = low.cwiseMin(points.col(part[k].second));
            high = high.cwiseMax(points.col(part[k].second));
        }
        Eigen::Index axis = 0;
        (high - low).cwiseProduct(inverse_ranges).maxCoeff(&axis);
        for (auto& [key, k] : part) key = points(axis, k);
        const std::size_t middle = (part.size() + 2 * leaf - 1) / (2 * leaf) * leaf;
        std::ranges::nth_element(part, part.begin() + to_index(middle), {}, &keyed::first);
        return middle;
    }

    Eigen::Index leaf_size_;
    weighted_points<N> data_;
    Eigen::Matrix<double, Eigen::Dynamic, N> centres_;
    Eigen::Matrix<double, Eigen::Dynamic, N> radii_;
    std::vector<double> leaf_weights_;
};

}  // namespace buffered_contours::detail
