#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/detail/moments.hpp>
#include <buffered_contours/distributions/distribution.hpp>

#include <memory>
#include <stdexcept>
#include <utility>

namespace buffered_contours {

/// The empirical distribution of measured or simulated points. Copies share the points.
template <int N>
class stored_sample {
public:
    /// One point to a column; move a large set in. O(size). Throws if there is no point, or one is not finite.
    explicit stored_sample(point_set<N> points) : points_{std::make_shared<const point_set<N>>(std::move(points))} {
        if (points_->size() == 0) throw std::invalid_argument{"stored_sample: there must be at least one point"};
        // With more variables than this, and fewer points than variables, the matrix is taken to be transposed. A lower
        // limit would refuse a small sample of many variables.
        constexpr Eigen::Index most_plausible_variables = 64;
        if (dimension() > size() && dimension() > most_plausible_variables) {
            throw std::invalid_argument{detail::text("stored_sample: there are ", size(), " points of ", dimension(),
                                                     " variables; each point must be a column, not a row")};
        }
        moments_ = detail::sample_moments<N>(*points_);
        if (moments_.mean.allFinite()) return;
        for (Eigen::Index index = 0; index < size(); ++index) {
            detail::check_point<N>("stored_sample", detail::text("point ", index).c_str(), points_->col(index),
                                   dimension());
        }
    }

    [[nodiscard]] const point_set<N>& points() const { return *points_; }
    [[nodiscard]] Eigen::Index size() const { return points_->cols(); }
    [[nodiscard]] Eigen::Index dimension() const { return points_->rows(); }
    [[nodiscard]] const vector<N>& mean() const { return moments_.mean; }
    [[nodiscard]] const square_matrix<N>& covariance() const { return moments_.covariance; }

    /// One of the points, each as likely as the next.
    [[nodiscard]] vector<N> draw(random_stream& random) const {
        return points_->col(detail::to_index(random() % detail::to_size(size())));
    }

private:
    std::shared_ptr<const point_set<N>> points_;
    detail::moments<N> moments_{};
};

}  // namespace buffered_contours
