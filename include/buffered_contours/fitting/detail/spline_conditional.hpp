#pragma once

#include <buffered_contours/fitting/detail/ranked_sample.hpp>
#include <buffered_contours/fitting/detail/score_intervals.hpp>
#include <buffered_contours/fitting/detail/spline_marginal.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The quantiles of y given x, as
///     y = median(x) + spread(x) * residual,
/// with a spread for each side of the median. Both come from the intervals of x, and run straight between them. The
/// residuals' own quantiles, with Pareto tails, come from a few wider groups, since a tail needs more states.
/// Outside the intervals everything holds still, but for the median above them.
class spline_conditional {
public:
    /// The least y that can occur at x, in a state as rare as the normal score says. It may be empty.
    using lowest_value = std::function<double(double x, double score)>;

    /// `alone` gives the upper half of y by itself.
    spline_conditional(const score_intervals& by, std::span<const double> values, const state_clock& clock,
                       double deviation, bool stays_positive, const wanted_levels& alone, lowest_value lowest)
        : by_{&by}, deviation_{deviation}, stays_positive_{stays_positive}, lowest_{std::move(lowest)} {
        find_limits(sorted_states(values), clock, alone);
        std::vector<state_value> sample = by.sorted();
        for (state_value& each : sample) each.value = values[each.state];
        find_medians(sample);
        for (std::size_t k = 0; k < sample.size(); ++k) sample[k].value -= median(by.sorted()[k].value);
        find_spreads(sample);
        for (std::size_t k = 0; k < sample.size(); ++k)
            sample[k].value /= spread(by.sorted()[k].value, sample[k].value > 0);
        find_residuals(sample, clock);
    }

    /// The values of the quantile_spline at x, whose own normal score is `score`. There are `count` of them, which
    /// divide the scores as a marginal's do or twice as coarsely.
    [[nodiscard]] std::vector<double> row(double x, double score, std::size_t count) const {
        const between_points groups{group_middles_, x};
        std::vector<double> quantiles(count);
        for (std::size_t k = 0; k < count; ++k) {
            const std::size_t place = k * (marginal_values - 1) / (count - 1);
            const double residual =
                std::lerp(residuals_[groups.below][place], residuals_[groups.above][place], groups.fraction);
            quantiles[k] = limited(median(x) + spread(x, residual > 0) * residual, score, score_of_value(k, count));
        }
        if (lowest_) raise_to_possible(quantiles, x, score);
        return control_values(quantiles, deviation_, stays_positive_);
    }

    [[nodiscard]] const std::vector<interval_estimate>& estimates() const { return estimates_; }

private:
    /// Above the intervals the median follows this, as a period does: more slowly than at a constant steepness.
    [[nodiscard]] double growth(double x) const {
        // Keeps the logarithm finite at the lowest state. Any small fraction would do.
        constexpr double offset = 1e-3;
        const double lowest = by_->sorted().front().value;
        return std::log(x - lowest + offset * (by_->sorted().back().value - lowest));
    }

    /// The quantiles of y alone. The lower ones have a wider margin than usual.
    void find_limits(std::span<const state_value> sorted, const state_clock& clock, const wanted_levels& alone) {
        limits_ = quantiles_at_scores(sorted, clock, marginal_values, {.margin = 1});
        for (std::size_t k = marginal_values / 2 + 1; k < marginal_values; ++k)
            limits_[k] = alone(score_of_value(k, marginal_values));
    }

    /// Where wind sea and swell mix, the spread of the periods is the swell's, and would carry the short periods far
    /// past any wave that can stand. A pair of scores is as rare as the one score sqrt(z_x^2 + z_y^2).
    void raise_to_possible(std::vector<double>& quantiles, double x, double score_of_x) const {
        // The median stays this fraction above the limit, which leaves the lower half a spread.
        constexpr double clearance = 0.05;
        const std::size_t count = quantiles.size();
        const auto lowest = [&](std::size_t k) {
            return lowest_(x, std::hypot(std::max(score_of_x, 0.0), score_of_value(k, count)));
        };
        const double shift = std::max((1 + clearance) * lowest(count / 2) - quantiles[count / 2], 0.0);
        for (std::size_t k = 0; k < count; ++k)
            quantiles[k] = k < count / 2 ? std::max(quantiles[k] + shift, lowest(k)) : quantiles[k] + shift;
    }

    [[nodiscard]] double limit_at(double score) const {
        return spline_value(limits_, (1 + score / last_spline_score) * (marginal_values - 1) / 2);
    }

    /// 1 on a side where a variable with a datum ends abruptly, as a tide does, and 0 where it has a tail. From the
    /// score 2.5 to 5, a normal variable gains 2.5 deviations and a uniform one almost none. The limits lie between
    /// those two.
    [[nodiscard]] double boundedness(double side) const {
        const double gain =
            std::abs(limit_at(std::copysign(5, side)) - limit_at(std::copysign(2.5, side))) / deviation_;
        return stays_positive_ ? 0 : std::clamp(2 - 2 * gain, 0.0, 1.0);
    }

    /// A pair of scores is as rare as the one score sqrt(z_x^2 + z_y^2), so y should not pass its own quantile there.
    /// This keeps the noisiest of the groups' tails from setting the contour. It fades out at high x, where the trend
    /// rightly leads beyond the record, unless y is bounded. It leaves alone the approach of a size to zero.
    [[nodiscard]] double limited(double value, double score_of_x, double own_score) const {
        constexpr double fade_end = 3;
        if (own_score == 0 || (own_score < 0 && stays_positive_)) return value;
        const double score = std::copysign(std::min(std::hypot(score_of_x, own_score), last_spline_score), own_score);
        const double limit = limit_at(score);
        const double weight = std::clamp(fade_end - score_of_x, boundedness(own_score), 1.0);
        return (value - limit) * own_score > 0 ? std::lerp(value, limit, weight) : value;
    }

    [[nodiscard]] double median(double x) const {
        const double last = by_->middles().back();
        if (x <= last) return between_points{by_->middles(), x}.of(medians_);
        const double value = medians_.back() + slope_ * (growth(x) - growth(last));
        // One that falls levels off at this fraction. A lower one lets the contour pinch beyond the record.
        constexpr double least_fraction = 0.5;
        return stays_positive_ ? std::max(value, least_fraction * medians_.back()) : value;
    }

    [[nodiscard]] double spread(double x, bool is_above) const {
        return between_points{by_->middles(), x}.of(spreads_[is_above ? 1 : 0]);
    }

    [[nodiscard]] std::vector<double> values_in(std::span<const state_value> sample, std::size_t interval) const {
        std::vector<double> values(by_->count(interval));
        std::ranges::transform(sample.subspan(by_->start(interval), values.size()), values.begin(),
                               &state_value::value);
        return values;
    }

    void find_medians(std::span<const state_value> sample) {
        for (std::size_t k = 0; k < by_->size(); ++k) {
            std::vector<double> values = values_in(sample, k);
            const auto middle = values.begin() + std::ssize(values) / 2;
            std::ranges::nth_element(values, middle);
            medians_.push_back(*middle);
        }
        // The slope is that of least squares on the highest states. It is shrunk by b^2 / (b^2 + var b), so that a
        // variable which does not depend on x gets no trend from noise.
        const std::size_t count = std::min(tail_settings::excesses_in(sample.size()) * 3 / 2, sample.size() / 2);
        std::vector<double> x(count);
        std::vector<double> y(count);
        std::ranges::transform(std::span{by_->sorted()}.last(count), x.begin(),
                               [&](const state_value& each) { return growth(each.value); });
        std::ranges::transform(sample.last(count), y.begin(), &state_value::value);
        const shape_moments of_x = moments_of(x);
        const shape_moments of_y = moments_of(y);
        if (!(x.back() > x.front() && of_y.sd > 0)) return;
        double correlation = 0;
        for (std::size_t k = 0; k < count; ++k) correlation += (x[k] - of_x.mean) * (y[k] - of_y.mean);
        correlation /= static_cast<double>(count) * of_x.sd * of_y.sd;
        const double signal = static_cast<double>(count) * correlation * correlation;
        slope_ = correlation * of_y.sd / of_x.sd * signal / (signal + 1 - correlation * correlation);
    }

    /// A spread is the mean of the outer tenth of the residuals.
    void find_spreads(std::span<const state_value> sample) {
        constexpr std::size_t parts = 10;
        // As a fraction of the deviation, for an interval whose values are nearly all alike.
        constexpr double least_spread = 0.02;
        for (std::size_t k = 0; k < by_->size(); ++k) {
            std::vector<double> values = values_in(sample, k);
            const std::ptrdiff_t outer = to_index(std::max<std::size_t>(values.size() / parts, 1));
            std::ranges::nth_element(values, values.begin() + outer - 1);
            const double below =
                -std::accumulate(values.begin(), values.begin() + outer, 0.0) / static_cast<double>(outer);
            std::ranges::nth_element(values, values.end() - outer);
            const double above = std::accumulate(values.end() - outer, values.end(), 0.0) / static_cast<double>(outer);
            estimates_.push_back(
                {by_->middles()[k], values.size(), {medians_[k], medians_[k] - below, medians_[k] + above}});
            spreads_[0].push_back(std::max(below, least_spread * deviation_));
            spreads_[1].push_back(std::max(above, least_spread * deviation_));
        }
        for (std::vector<double>& each : spreads_) by_->steady(each);
    }

    void find_residuals(std::span<state_value> sample, const state_clock& clock) {
        // Enough for a tail of forty.
        constexpr std::size_t fewest_states = 200;
        std::vector<std::size_t> ends;
        for (const double score : {-1.0, 0.0, 1.0, 2.0}) {
            const std::size_t end = by_->rank_at(score);
            // The dry days of a record of rain are one group.
            if (end >= fewest_states && end + fewest_states <= sample.size() &&
                by_->sorted()[end].value > by_->sorted().front().value)
                ends.push_back(end);
        }
        ends.push_back(sample.size());
        std::size_t start = 0;
        for (const std::size_t end : ends) {
            const auto group = sample.subspan(start, end - start);
            sort_states(group);
            std::vector<double> own = quantiles_at_scores(group, clock, marginal_values, {});
            const double middle = own[marginal_values / 2];
            for (double& each : own) each -= middle;
            residuals_.push_back(std::move(own));
            group_middles_.push_back(by_->sorted()[(start + end) / 2].value);
            start = end;
        }
    }

    const score_intervals* by_;
    double deviation_;
    bool stays_positive_;
    lowest_value lowest_;
    std::vector<double> limits_;
    std::vector<double> medians_;
    double slope_ = 0;
    /// Below the median, and above it.
    std::array<std::vector<double>, 2> spreads_;
    std::vector<interval_estimate> estimates_;
    std::vector<double> group_middles_;
    std::vector<std::vector<double>> residuals_;
};

}  // namespace buffered_contours::detail
