#pragma once

#include <buffered_contours/core/vector.hpp>

#include <algorithm>
#include <cmath>

namespace buffered_contours::detail {

/// The scale on which maxima y are fitted: ln((y - least) / span + offset), moved and stretched so that it is 0 a
/// little above the least and 1 at the highest runs. The span is from the least to the mean of the highest twentieth.
class response_scale {
public:
    /// The maxima are not all equal.
    explicit response_scale(const Eigen::ArrayXd& maxima) : least_{maxima.minCoeff()} {
        Eigen::ArrayXd sorted = maxima - least_;
        std::ranges::sort(sorted);
        const Eigen::Index high = std::min((sorted > 0).count(), 3 + sorted.size() / 20);
        // The highest of all may be far above the rest.
        span_ = sorted.tail(high).head(std::max<Eigen::Index>(high - 1, 1)).mean();
        has_zeros_ = 10 * ((sorted == 0).count() - 1) > sorted.size();
        offset = has_zeros_ ? 1.0 : 0.1;
    }

    /// Whether over a tenth of the runs share the least value.
    [[nodiscard]] bool has_zeros() const { return has_zeros_; }

    /// A small one suits a scatter in proportion to the response, and a large one a constant scatter.
    double offset = 0;

    [[nodiscard]] double least() const { return least_; }
    /// The natural logarithms in one unit.
    [[nodiscard]] double stretch() const { return std::log((1 + offset) / (floor + offset)); }
    [[nodiscard]] Eigen::ArrayXd of(const Eigen::ArrayXd& maxima) const {
        return (((maxima - least_) / span_ + offset) / (floor + offset)).max(1e-100).log() / stretch();
    }
    [[nodiscard]] double response(double level) const {
        return least_ + span_ * ((floor + offset) * std::exp(level * stretch()) - offset);
    }
    /// Of the scale against the response, in spans.
    [[nodiscard]] Eigen::ArrayXd log_slopes(const Eigen::ArrayXd& levels) const {
        return -std::log((floor + offset) * stretch()) - levels * stretch();
    }

private:
    /// Of the span. Runs below it count only as being so low, which is all that a zero says.
    static constexpr double floor = 0.01;
    double least_;
    double span_ = 0;
    bool has_zeros_ = false;
};

}  // namespace buffered_contours::detail
