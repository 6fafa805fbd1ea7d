#pragma once

#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/distributions/generalised_pareto.hpp>
#include <buffered_contours/estimators/tail.hpp>
#include <buffered_contours/fitting/detail/state_values.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

namespace buffered_contours::detail {

/// The settings were tuned on the long records of docs/fitting.md. Halving or doubling the fraction, or moving the
/// others by a quarter, changed the mean regret there by under 4%.
struct tail_settings {
    /// The rest of the weight goes to an exponential tail.
    double shape_weight = 0.75;
    /// The scale is raised by so many of its standard errors. To be too mild costs more than to be too severe, so the
    /// best estimate lies above the most likely one, and the more so the fewer the storms.
    double margin = 0.5;

    static constexpr double fraction = 0.005;
    static constexpr std::size_t fewest_excesses = 40;
    /// The estimate by moments is poor outside these.
    static constexpr double least_shape = -0.5;
    static constexpr double greatest_shape = 0.3;

    /// How many of a sample's highest values are fitted.
    static std::size_t excesses_in(std::size_t count) {
        const auto usual = static_cast<std::size_t>(fraction * static_cast<double>(count));
        return std::max<std::size_t>(std::min(std::max(usual, fewest_excesses), count / 4), 1);
    }
};

/// What is known of which states share a storm.
struct state_clock {
    /// Each state's place among the weeks that have states. Empty for a scatter table.
    std::vector<std::uint32_t> weeks;
    /// For a scatter table: how many states a storm spends within one Pareto scale of its peak.
    double states_per_storm = 1;

    explicit state_clock(const time_series& series) {
        // Tuned so that tables made from the long records of docs/fitting.md give what those records give.
        constexpr double storm_hours = 8;
        constexpr double usual_state_hours = 3;
        if (series.scatter) {
            states_per_storm = storm_hours / series.state_hours.value_or(usual_state_hours);
            return;
        }
        constexpr double hours_per_week = 168;
        weeks.reserve(to_size(series.points.cols()));
        std::uint32_t week = 0;
        double end = hours_per_week;
        for (const double hour : elapsed_hours(series)) {
            if (hour >= end) {
                ++week;
                end = (std::floor(hour / hours_per_week) + 1) * hours_per_week;
            }
            weeks.push_back(week);
        }
    }

    /// sum s^2, over the sums s of the excesses y in each storm. With times, a storm is a week. Without, storms rise
    /// and fall in straight lines, which gives sum y^2 max(states_per_storm y / mean(y), 1).
    [[nodiscard]] double squared_storm_sums(std::span<const state_value> excesses, double mean) const {
        double total = 0;
        if (weeks.empty()) {
            for (const state_value& each : excesses)
                total += each.value * each.value * std::max(states_per_storm * each.value / mean, 1.0);
            return total;
        }
        std::vector<double> sums(weeks.back() + 1);
        for (const state_value& each : excesses) sums[weeks[each.state]] += each.value;
        for (const double each : sums) total += each * each;
        return total;
    }
};

/// A sample's own quantiles, with a generalised Pareto tail in place of the outermost values. It serves where there are
/// no storms to fit: toward low values, for what is left of a variable once another is known, and as a second opinion.
/// The k excesses y have the mean m and the variance v, and sum to s_w in storm w. Then
///     shape   xi = shape_weight * clip((1 - m^2 / v) / 2)
///     scale   sigma = m (1 - xi) (1 + margin * e),   e = sqrt(sum s_w^2) / sum s_w,
/// where e is the relative standard error of the sum if storms are independent. A shape is not trusted beyond the rank
/// of the largest value: from there the tail goes on as an exponential one, neither ending nor growing longer.
class sample_tail {
public:
    /// `sorted` rises, and has the outermost values of a sample of `count`: more than are fitted. It must outlive this.
    /// `side` is 1 for the upper tail and -1 for the lower.
    sample_tail(std::span<const state_value> sorted, std::size_t count, double side, const state_clock& clock,
                const tail_settings& settings)
        : sorted_{sorted},
          count_{static_cast<double>(count)},
          side_{side},
          excesses_{tail_settings::excesses_in(count)} {
        std::vector<state_value> excesses(excesses_);
        double sum = 0;
        double squares = 0;
        for (std::size_t rank = 0; rank < excesses_; ++rank) {
            const double excess = side * (at_rank(rank).value - at_rank(excesses_).value);
            excesses[rank] = {excess, at_rank(rank).state};
            sum += excess;
            squares += excess * excess;
        }
        if (!(sum > 0)) return;
        const double mean = sum / static_cast<double>(excesses_);
        const double variance = squares / static_cast<double>(excesses_) - mean * mean;
        const double by_moments = variance > 0 ? (1 - mean * mean / variance) / 2 : -infinity;
        shape_ =
            settings.shape_weight * std::clamp(by_moments, tail_settings::least_shape, tail_settings::greatest_shape);
        relative_error_ = std::sqrt(clock.squared_storm_sums(excesses, mean)) / sum;
        scale_ = mean * (1 - shape_) * (1 + settings.margin * relative_error_);
    }

    /// The value with this probability beyond it. The error is rough: it is that of the scale and of the count beyond
    /// the threshold, and leaves out the shape's.
    [[nodiscard]] estimate quantile(double probability) const {
        const auto fitted = static_cast<double>(excesses_);
        // At the threshold's plotting position, r is zero.
        const double r = std::log((fitted + 0.5) / (count_ * probability));
        if (r <= 0) return {at_rank(static_cast<std::size_t>(count_ * probability)).value, scale_ * relative_error_};
        const double observed = std::min(r, std::log(fitted));
        const double local_scale = scale_ * std::exp(shape_ * observed);
        const double excess = scale_ * shaped_exp(observed, shape_) + local_scale * (r - observed);
        return {at_rank(excesses_).value + side_ * excess, relative_error_ * std::hypot(excess, local_scale)};
    }

private:
    /// The one with so many beyond it.
    [[nodiscard]] const state_value& at_rank(std::size_t rank) const {
        rank = std::min(rank, sorted_.size() - 1);
        return sorted_[side_ > 0 ? sorted_.size() - 1 - rank : rank];
    }

    std::span<const state_value> sorted_;
    double count_;
    double side_;
    std::size_t excesses_;
    double scale_ = 0;
    double shape_ = 0;
    double relative_error_ = 0;
};

}  // namespace buffered_contours::detail
