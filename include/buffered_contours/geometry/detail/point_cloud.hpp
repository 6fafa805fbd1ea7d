#pragma once

#include <buffered_contours/core/detail/checks.hpp>

#include <algorithm>
#include <vector>

namespace buffered_contours::detail {

struct cloud_extent {
    double lowest = infinity;
    double highest = -infinity;
    /// The place of the first point that is highest.
    std::size_t furthest = 0;

    [[nodiscard]] double width() const { return highest - lowest; }
};

/// Points whose extent is asked for along many directions.
template <int N>
class point_cloud {
public:
    explicit point_cloud(Eigen::Index dimension) : dimension_{to_size(dimension)} {}

    void add(const vector<N>& point) {
        coordinates_.insert(coordinates_.end(), point.data(), point.data() + dimension_);
    }

    [[nodiscard]] vector<N> point(std::size_t place) const {
        vector<N> found = vector<N>::Zero(to_index(dimension_));
        std::copy_n(&coordinates_[place * dimension_], dimension_, found.data());
        return found;
    }

    /// Of direction'v over the points.
    [[nodiscard]] cloud_extent extent_along(const vector<N>& direction) const {
        const std::size_t n = N == Eigen::Dynamic ? dimension_ : to_size(N);
        const double* const u = direction.data();
        cloud_extent found;
        for (std::size_t place = 0; place * n < coordinates_.size(); ++place) {
            double level = 0;
            for (std::size_t k = 0; k < n; ++k) level += u[k] * coordinates_[place * n + k];
            found.lowest = std::min(found.lowest, level);
            if (level > found.highest) found = {found.lowest, level, place};
        }
        return found;
    }

private:
    std::size_t dimension_;
    std::vector<double> coordinates_;
};

}  // namespace buffered_contours::detail
