#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/distributions/detail/point_source.hpp>
#include <buffered_contours/estimators/detail/invalid_region.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// How many of the first two moments exist, judged by whether their integrands die out along each axis of normal space.
/// A tail that ends in an invalid region is taken to stop there.
/// With x(z) the scaled distance from the median at score z, moment k counts as finite if x(z)^k Phi(-z) becomes
/// negligible.
template <int N>
int finite_moments(const normal_map<N>& part) {
    // The scores that are tried: from beyond the body to just before the normal tail underflows.
    constexpr int first_radius = 6;
    constexpr int last_radius = 36;
    constexpr int radius_step = 2;
    // A smaller limit takes more of the long tails for ones with no moment.
    constexpr double negligible_term = 1e-9;
    const auto at = [&](const Eigen::VectorXd& scores) { return part.map({scores.data(), to_size(part.scores)}); };
    const vector<N> centre = at(Eigen::VectorXd::Zero(part.scores));
    // Off the axes a little, since a score that scales the others does nothing while they are zero.
    constexpr double offset_score = 0.5;
    const Eigen::VectorXd offset = Eigen::VectorXd::Constant(part.scores, offset_score);
    const Eigen::ArrayXd scales = (at(offset) - centre).cwiseAbs() + (at(-offset) - centre).cwiseAbs();
    int moments = 2;
    for (const Eigen::VectorXd& axis : axis_directions<Eigen::Dynamic>(part.scores)) {
        int converged_moments = 0;
        try {
            for (int radius = first_radius; radius <= last_radius && converged_moments < 2; radius += radius_step) {
                const double size =
                    (scales > 0).select((at(offset + radius * axis) - centre).array().abs() / scales, 0).sum();
                if (!std::isfinite(size)) break;
                const double term = size * standard_normal::survival(radius + offset.dot(axis));
                converged_moments =
                    std::max(converged_moments, term * size < negligible_term ? 2 : (term < negligible_term ? 1 : 0));
            }
        } catch (const parameter_error&) {
            continue;
        }
        moments = std::min(moments, converged_moments);
    }
    return moments;
}

/// What a sample would not show: a region far out where the model is invalid, or a tail too long to have a mean. It
/// takes a map from normal space to find either.
class model_checks {
public:
    /// Throws the model's own error if it is invalid where a contour needs it.
    template <int N>
    model_checks(const std::vector<normal_map<N>>& components, const tail_plan& plan)
        : probabilities_{plan.probabilities} {
        for (const normal_map<N>& part : components) {
            const auto visit = [&](std::span<const double> scores) { part.map(scores); };
            for (const double each : probabilities_)
                regions_.emplace_back(each, find_invalid_region(visit, part.scores, each, part.weight));
            moments_ = std::min(moments_, finite_moments(part));
        }
    }

    template <int N>
    void report_to(tail_source<N>& source) const {
        for (const auto& [probability, region] : regions_) warn_of(region, probability, source);
        if (moments_ == 0) source.declare_no_mean();
        if (moments_ != 1) return;
        for (const double each : probabilities_) {
            source.warn(
                each,
                severe(codes::infinite_variance,
                       "a variable's tail has no finite variance: a sampled superquantile is then likely to be too "
                       "low, by more than its error says"));
        }
    }

private:
    std::vector<double> probabilities_;
    std::vector<std::pair<double, invalid_region>> regions_;
    int moments_ = 2;
};

}  // namespace buffered_contours::detail
