#pragma once

#include <buffered_contours/core/detail/constants.hpp>
#include <buffered_contours/core/detail/differences.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/reliability/detail/performance_view.hpp>
#include <buffered_contours/reliability/failure_probability.hpp>
#include <buffered_contours/reliability/performance_sample.hpp>
#include <buffered_contours/sampling/sampler.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours {

struct constraint_value {
    /// The superquantile of g(x, V). The design is allowed if it is at most zero.
    double value = 0;
    /// In the design variables. Where g has a kink, or two points tie, it is one of the slopes that meet there.
    Eigen::VectorXd gradient{};
    /// Where the tail starts. The value changes by quantile - value for each factor e in the probability.
    double quantile = 0;
};

/// "The buffered failure probability of g(x, V) is at most p", as a function of the design x that must be at most zero.
/// The sample is fixed, so it has no noise from one x to the next, and it is convex in x if g is.
template <int N>
class buffered_constraint {
public:
    using performance_function = std::function<double(const Eigen::VectorXd& design, const vector<N>& point)>;
    using gradient_function = std::function<Eigen::VectorXd(const Eigen::VectorXd& design, const vector<N>& point)>;

    /// Without a `gradient` of g in x, it takes central differences at the tail's points alone. Throws if the tail
    /// would hold less than one point, or a probability is not valid.
    buffered_constraint(weighted_sample<N> sample, performance_function performance, double probability,
                        gradient_function gradient = {})
        : sample_{std::move(sample)},
          performance_{std::move(performance)},
          gradient_{std::move(gradient)},
          probability_{probability} {
        const std::size_t size = detail::to_size(sample_.points.cols());
        std::vector<double>& weights = sample_.probabilities;
        detail::check_tail_probability("buffered_constraint", probability);
        if (size == 0) throw std::invalid_argument{"buffered_constraint: there must be at least one point"};
        if (weights.empty()) weights.assign(size, 1 / static_cast<double>(size));
        detail::check_weights("buffered_constraint", weights, size);
        if (std::ranges::min(weights) > (1 + detail::weight_rounding) * probability ||
            std::reduce(weights.begin(), weights.end()) < probability)
            detail::reject("buffered_constraint", "the probability", probability,
                           "from one point's to the whole sample's");
    }

    /// One evaluation of g for each point, and a sort. Throws std::domain_error, with the point, if g is NaN.
    [[nodiscard]] constraint_value operator()(const Eigen::VectorXd& design, bool with_gradient = true) const {
        // The superquantile is sum_i t_i g(x, v_i), and its gradient sum_i t_i grad g(x, v_i). From the highest g down,
        // t_i = w_i / p, until the t_i sum to one; the last point counts in part.
        // Less than this must not bring in a further point, which would change the quantile.
        constexpr double weight_left_by_rounding = 1e-12;
        std::vector<std::pair<double, Eigen::Index>> ranked;
        ranked.reserve(sample_.probabilities.size());
        for (Eigen::Index k = 0; k < sample_.points.cols(); ++k)
            ranked.emplace_back(value_at(design, sample_.points.col(k)), k);
        std::ranges::sort(ranked, std::greater{});
        constraint_value found{.gradient = Eigen::VectorXd::Zero(with_gradient ? design.size() : 0)};
        double left = 1;
        for (auto each = ranked.begin(); each != ranked.end() && left > weight_left_by_rounding; ++each) {
            const double tail_weight =
                std::min(left, sample_.probabilities[detail::to_size(each->second)] / probability_);
            if (tail_weight == 0) continue;
            left -= tail_weight;
            found.quantile = each->first;
            found.value += tail_weight * each->first;
            if (with_gradient) found.gradient += tail_weight * gradient_at(design, sample_.points.col(each->second));
        }
        return found;
    }

    /// The same in the form that NLopt and other C interfaces call, with the constraint's address as `self`.
    /// `gradient` may be null.
    static double callback(unsigned size, const double* design, double* gradient, void* self) {
        const constraint_value found = (*static_cast<const buffered_constraint*>(self))(
            Eigen::Map<const Eigen::VectorXd>{design, size}, gradient != nullptr);
        std::ranges::copy(found.gradient, gradient);
        return found.value;
    }

private:
    [[nodiscard]] double value_at(const Eigen::VectorXd& design, const vector<N>& point) const {
        return detail::checked_performance<N>([&](const vector<N>& each) { return performance_(design, each); }, point);
    }

    [[nodiscard]] Eigen::VectorXd gradient_at(const Eigen::VectorXd& design, const vector<N>& point) const {
        if (gradient_) {
            Eigen::VectorXd given = gradient_(design, point);
            detail::check_point("buffered_constraint", "the gradient of g", given, design.size());
            return given;
        }
        // Near the cube root of the machine epsilon, 6e-6, where a central difference's two errors balance.
        constexpr double relative_step = 1e-6;
        return detail::central_gradient<Eigen::Dynamic>(
            [&](const Eigen::VectorXd& each) { return value_at(each, point); }, design,
            [&](Eigen::Index k) { return relative_step * std::max(std::abs(design[k]), detail::least_scale); });
    }

    weighted_sample<N> sample_;
    performance_function performance_;
    gradient_function gradient_;
    double probability_;
};

}  // namespace buffered_contours
