#pragma once

#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/detail/kernel.hpp>

namespace buffered_contours::detail {

template <int N>
struct moments {
    vector<N> mean;
    square_matrix<N> covariance;
};

/// One pass, about the first point so that a large offset costs no digits. There must be a point.
template <int N>
BUFFERED_CONTOURS_KERNEL moments<N> sample_moments(const point_set<N>& points) {
    const Eigen::Index n = points.rows();
    const vector<N> origin = points.col(0);
    vector<N> sum = vector<N>::Zero(n);
    square_matrix<N> products = square_matrix<N>::Zero(n, n);
    vector<N> offset = origin;
    for (Eigen::Index index = 0; index < points.cols(); ++index) {
        offset = points.col(index) - origin;
        sum += offset;
        products += offset.lazyProduct(offset.transpose());
    }
    const auto count = static_cast<double>(points.cols());
    offset = sum / count;
    return {origin + offset, products / count - offset.lazyProduct(offset.transpose())};
}

}  // namespace buffered_contours::detail
