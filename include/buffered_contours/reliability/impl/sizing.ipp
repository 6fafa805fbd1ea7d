#pragma once

#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/reliability/detail/sample_performance.hpp>
#include <buffered_contours/reliability/sizing.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// A sample of g's tail at one size, which serves the sizes near it. The failure probability is Pe where g's quantile
/// at Pe is zero, and the buffered one is Pe where its superquantile is (Dahl and Huseby, section 2.3).
class sized_sample {
public:
    using performance = std::function<double(const Eigen::VectorXd&)>;
    using criterion = estimate performance_tail_result::*;

    /// g must outlive it.
    sized_sample(const point_source<Eigen::Dynamic>& sea, const performance& g, double size, double probability,
                 const reliability_options& options)
        : g_{&g},
          probability_{probability},
          sample_{sample_performance("solve_size", performance_on(sea, at(size)), {probability}, options, true)} {}

    [[nodiscard]] const std::vector<diagnostic>& diagnostics() const { return sample_.diagnostics; }

    [[nodiscard]] sampled_tail tail_at(double size) const {
        std::vector<weighted_value> values = sample_.point_values;
        const performance g = at(size);
        if (const vectorised_performance* const at_once = as_vectorised<Eigen::Dynamic>(g)) {
            Eigen::MatrixXd points(sample_.points.front().size(), std::ssize(values));
            for (std::size_t k = 0; k < values.size(); ++k) points.col(to_index(k)) = sample_.points[k];
            const Eigen::VectorXd all = at_once->values(points);
            for (std::size_t k = 0; k < values.size(); ++k) values[k].value = all[to_index(k)];
        } else {
            for (std::size_t k = 0; k < values.size(); ++k) values[k].value = g(sample_.points[k]);
        }
        for (std::size_t k = 0; k < values.size(); ++k) {
            if (std::isnan(values[k].value) && values[k].weight > tolerated_invalid_fraction * probability_ / 100)
                throw std::domain_error{text("at the size ", size, ", ", not_a_number_at(sample_.points[k]).what())};
        }
        const std::size_t groups = 1 + std::ranges::max(values, {}, &weighted_value::group).group;
        return {ranked_values{std::move(values), groups, false},
                sample_.method,
                sample_.evaluations,
                {},
                sample_.resolution,
                sample_.has_mean};
    }

    /// It is above zero where the criterion fails. A g that is zero in all safe states so passes.
    [[nodiscard]] estimate excess(double size, criterion which) {
        if (!known_.contains(size)) known_.emplace(size, tail_of(tail_at(size), probability_));
        estimate own = known_.at(size).*which;
        own.value = own.value == 0 ? -std::numeric_limits<double>::min() : std::min(own.value, ranked_values::largest);
        return own;
    }

    /// The size at which the excess is zero, or else the end of the range that is nearer to that.
    [[nodiscard]] double root(const size_range& range, criterion which, double tolerance) {
        function_value low{range.low, excess(range.low, which).value};
        function_value high{range.high, excess(range.high, which).value};
        if ((low.value > 0) == (high.value > 0)) return std::abs(low.value) < std::abs(high.value) ? low.at : high.at;
        // Each size that was tried for the other criterion narrows the bracket.
        for (const auto& [size, tail] : known_) {
            if (const double value = excess(size, which).value; size > low.at && size < high.at)
                ((value > 0) == (low.value > 0) ? low : high) = {size, value};
        }
        const auto function = [&](double size) {
            const auto [value, error] = excess(size, which);
            return std::isfinite(error) && std::abs(value) < error / 100 ? 0 : value;
        };
        return root_between(function, low, high, {1e-12 * (range.high - range.low), tolerance});
    }

private:
    [[nodiscard]] const performance& at(double size) const {
        if (const vectorised_performance* const at_once = as_vectorised<Eigen::Dynamic>(*g_)) {
            return bound_ = vectorised_performance{[at_once, size](const Eigen::MatrixXd& points) {
                       Eigen::MatrixXd both(points.rows() + 1, points.cols());
                       both << points, Eigen::RowVectorXd::Constant(points.cols(), size);
                       return at_once->values(both);
                   }};
        }
        return bound_ = [g = g_, size](const Eigen::VectorXd& point) {
            thread_local Eigen::VectorXd both;
            both.resize(point.size() + 1);
            both << point, size;
            return (*g)(both);
        };
    }

    const performance* g_;
    mutable performance bound_;
    double probability_;
    sampled_tail sample_;
    std::map<double, performance_tail_result> known_;
};

/// The error is that of the excess, over its slope.
inline estimate size_by(sized_sample& sample, const size_range& range, sized_sample::criterion which, double size,
                        double other) {
    const char* const what =
        which == &performance_tail_result::quantile ? "the failure probability" : "the buffered failure probability";
    const bool low_fails = sample.excess(range.low, which).value > 0;
    if (low_fails == (sample.excess(range.high, which).value > 0)) {
        throw std::domain_error{text("no value of ", range.name, " from ", range.low, " to ", range.high,
                                     " will do: ", what, " is ", low_fails ? "still above" : "already below",
                                     " Pe at the ", size == range.low ? "lower" : "upper", " end, ", size,
                                     "; extend the range there")};
    }
    if (!(std::abs(other - size) > 1e-6 * (range.high - range.low)))
        other = std::lerp(size, size - range.low > range.high - size ? range.low : range.high, 1e-3);
    const estimate here = sample.excess(size, which);
    return {size, here.error * std::abs((other - size) / (sample.excess(other, which).value - here.value))};
}

/// Small samples lead to the size. Then a full one is drawn there, and again if it does not suit the sizes that it
/// gives.
BUFFERED_CONTOURS_INLINE sizing_result size_for(const point_source<Eigen::Dynamic>& sea,
                                                const sized_sample::performance& performance, const size_range& range,
                                                double probability, const reliability_options& options) {
    constexpr int most_rough = 4;
    constexpr int most_full = 3;
    // The sample suits a size if its relative error there is within this factor of its target.
    constexpr double slack = 3;
    constexpr auto classical = &performance_tail_result::quantile;
    constexpr auto buffered = &performance_tail_result::superquantile;
    check_tail_probability("solve_size", probability);
    check_options("solve_size", options);
    if (!(range.low < range.high && std::isfinite(range.high - range.low)))
        throw std::domain_error{text("the range of ", range.name, " is from ", range.low, " to ", range.high,
                                     ", but must be finite and rise")};
    const tail_goal goal{probability};
    reliability_options rough = options;
    rough.target_error = std::max(options.target_error, 0.1);
    double size = std::midpoint(range.low, range.high);
    for (int round = 0; round < most_rough && !sea.components.empty(); ++round) {
        sized_sample sample{sea, performance, size, probability, rough};
        size = sample.root(range, classical, 1e-3);
        if (goal.relative_error(sample.tail_at(size).values) < rough.target_error) break;
    }
    for (int round = 1;; ++round) {
        sized_sample sample{sea, performance, size, probability, options};
        static_cast<void>(sample.excess(size, classical));
        const double first = sample.root(range, classical, 1e-6);
        const double second = sample.root(range, buffered, 1e-6);
        const sampled_tail there = sample.tail_at(second);
        const double error =
            std::max(goal.relative_error(there.values), goal.relative_error(sample.tail_at(first).values));
        if (error > slack * options.target_error && round < most_full && !sea.components.empty()) {
            size = std::midpoint(first, second);
            continue;
        }
        sizing_result found{probability, size_by(sample, range, classical, first, second),
                            size_by(sample, range, buffered, second, first), reliability_of(there)};
        add_diagnostics(found, sample.diagnostics());
        if (error > slack * options.target_error && !has_code(found.diagnostics, codes::accuracy_missed))
            add_diagnostic(found, severe_if(!(error < useless_error), codes::accuracy_missed,
                                            text("the failures change much with ", range.name,
                                                 ", so one sample gives their probability only to ",
                                                 digits{100 * error, 2}, "%")));
        return found;
    }
}

}  // namespace buffered_contours::detail
