#pragma once

#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/detail/lane_array.hpp>

namespace buffered_contours::detail {

template <int N>
struct moments {
    vector<N> mean;
    square_matrix<N> covariance;
};

/// One pass, about the first point x0 so that a large offset costs no digits. There must be a point. With d = x - x0:
///     mean = x0 + mean(d),   covariance = mean(d d') - mean(d) mean(d)'
template <int N>
BUFFERED_CONTOURS_KERNEL moments<N> moments_in_one_pass(const Eigen::Map<const point_set<N>>& points) {
    const Eigen::Index n = points.rows();
    const vector<N> origin = points.col(0);
    vector<N> sum = vector<N>::Zero(n);
    square_matrix<N> products = square_matrix<N>::Zero(n, n);
    square_matrix<N> other_products = products;
    vector<N> offset = origin;
    const auto add = [&](Eigen::Index index, square_matrix<N>& total) {
        offset = points.col(index) - origin;
        sum += offset;
        for (Eigen::Index column = 0; column < n; ++column) total.col(column) += offset * offset[column];
    };
    // Two totals, so that no product waits for the last. An odd count leaves out the first point, which adds nothing.
    for (Eigen::Index index = points.cols() % 2; index < points.cols(); index += 2) {
        add(index, products);
        add(index + 1, other_products);
    }
    products += other_products;
    const auto count = static_cast<double>(points.cols());
    offset = sum / count;
    return {origin + offset, products / count - offset.lazyProduct(offset.transpose())};
}

template <int N>
moments<N> sample_moments(const point_set<N>& points) {
    if constexpr (N == Eigen::Dynamic) {
        // Most records have two variables, for which a fixed size is several times quicker.
        if (points.rows() == 2) {
            const moments<2> found = moments_in_one_pass<2>({points.data(), 2, points.cols()});
            return {found.mean, found.covariance};
        }
    }
    return moments_in_one_pass<N>({points.data(), points.rows(), points.cols()});
}

#define BUFFERED_CONTOURS_SIGNATURE(N) moments<N> sample_moments<N>(const point_set<N>&)
BUFFERED_CONTOURS_PRECOMPILED(BUFFERED_CONTOURS_SIGNATURE);
#undef BUFFERED_CONTOURS_SIGNATURE

}  // namespace buffered_contours::detail
