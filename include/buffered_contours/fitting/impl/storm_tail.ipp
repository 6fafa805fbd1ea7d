#pragma once

#include <buffered_contours/fitting/detail/storm_record.hpp>
#include <buffered_contours/fitting/detail/storm_tail.hpp>
#include <buffered_contours/fitting/detail/tail_posterior.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>
#include <span>
#include <stdexcept>
#include <vector>

namespace buffered_contours::detail {

/// The Pareto shape of the `count` highest peaks, by probability-weighted moments. Their excesses y have
/// E[y] = sigma / (1 - xi) and, with the probability S above each, E[y S] = sigma / (2 (2 - xi)).
inline double shape_by_moments(std::span<const double> peaks, std::size_t count) {
    double mean = 0;
    double weighted = 0;
    for (std::size_t k = 0; k < count; ++k) {
        mean += (peaks[k] - peaks[count]) / static_cast<double>(count);
        weighted += (peaks[k] - peaks[count]) * static_cast<double>(k) / static_cast<double>(count * (count - 1));
    }
    return mean > 2 * weighted ? 2 - mean / (mean - 2 * weighted) : -1;
}

/// The prior's mean shape. The upper half of the peaks of waves, winds and tides has a negative shape, which changes
/// nothing. That of rain is positive, and then so may the tail's be.
inline double prior_shape(std::span<const double> peaks) {
    // Of the long records of waves. It counts as so many peaks, lest a short record's chance decide.
    constexpr double usual = -0.18;
    constexpr double usual_peaks = 50;
    // With these, daily rain at Miami gets a mean near zero.
    constexpr double slope = 1.5;
    constexpr double greatest = 0.1;
    const std::size_t count = peaks.size() / 2;
    const auto own = static_cast<double>(count);
    const double shape = (own * shape_by_moments(peaks, count) + usual_peaks * usual) / (own + usual_peaks);
    return std::min(storm_prior::shape_mean + slope * std::max(shape, 0.0), greatest);
}

/// From the posterior to the rates of storms and of states, at any of its quantiles.
class tail_builder {
public:
    tail_builder(std::span<const double> values, const storm_record& found, const series_clock& clock,
                 const tail_options& options)
        : found_{&found},
          rows_{static_cast<double>(values.size())},
          states_observed_{clock.states},
          fitted_{fitted_of(found.peaks.size(), options.method.tail_share)},
          threshold_{std::midpoint(found.peaks[fitted_ - 1], found.peaks[fitted_])},
          unit_{unit_of(values)},
          base_{std::min(found.median, threshold_ - unit_ / body_levels)},
          posterior_{excesses(), clock, prior_shape(found.peaks),
                     std::lerp(storm_prior::rare_shape, storm_prior::rare_shape_of_periods, options.toward_periods),
                     options.method.shape},
          is_guarded_{!options.method.shape},
          toward_periods_{options.toward_periods},
          is_short_{!found.has_storms && clock.years < 1} {
        count_states(values);
    }

    [[nodiscard]] storm_tail build(double confidence) && {
        // The margin of safety. Real records have longer tails than simulated ones, and to be too mild costs more than
        // to be too severe. As the posterior narrows, this quantile comes nearer to its median.
        // Storms that were only inferred from ranked states get more, so that their levels are no lower on average.
        const double design_quantile = found_->has_storms ? 0.68 : 0.84;
        // The time is in proportion. They place a quantile of the posterior to about a twentieth of its deviation.
        constexpr Eigen::Index usual_draws = 256;
        constexpr double draws_below_band = 5;
        // For `highest_level`. With the first, one year's 50-year level stays within about twice its largest value,
        // and a period or a record of a few weeks gets less. The band must also hold the rare storm that the record
        // has not seen.
        const double allowance = std::lerp(is_short_ ? 1.1 : 1.2, 1.0, toward_periods_);
        constexpr double band_allowance = 2;
        const double below = (1 - confidence) / 2;
        const Eigen::ArrayXd grid = excess_grid();
        Eigen::ArrayXXd rates = posterior_.rates(grid, usual_draws);
        if (!found_->highest_states.empty()) lengthen_storms(storms_in_tail(design_quantile, grid, rates, allowance));
        storm_tail tail{.design = at_quantile(design_quantile, grid, rates, allowance),
                        .confidence = confidence,
                        .threshold = threshold_,
                        .peaks = found_->has_storms ? found_->peaks : std::vector<double>{},
                        .states_observed = states_observed_,
                        .rare_probability = posterior_.rare_probability()};
        if (below * usual_draws < draws_below_band)
            rates = posterior_.rates(grid, static_cast<Eigen::Index>(draws_below_band / std::max(below, 1e-4)));
        tail.lower = at_quantile(below, grid, rates, allowance);
        tail.upper = at_quantile(std::max(1 - below, design_quantile), grid, rates, band_allowance);
        return tail;
    }

private:
    /// The record's own rates are counted at so many levels, from its median to the threshold.
    static constexpr int body_levels = 48;

    static std::size_t fitted_of(std::size_t peaks, double share) {
        // With fewer, the scale is uncertain by over a fifth.
        constexpr std::size_t fewest = 20;
        return std::max(static_cast<std::size_t>(share * static_cast<double>(peaks)), std::min(fewest, peaks / 2));
    }

    /// Near the scale of the ordinary excesses. An exponential variable that is cut at its quantile q has the mean q
    /// times its scale.
    [[nodiscard]] double unit_of(std::span<const double> values) const {
        constexpr double kept = 0.7;
        // Of the range, for peaks that are nearly all alike.
        constexpr double least = 1e-4;
        const auto peaks = std::span{found_->peaks}.first(fitted_);
        const double cut = peaks[static_cast<std::size_t>((1 - kept) * static_cast<double>(fitted_))];
        double sum = 0;
        for (const double each : peaks) sum += std::min(each, cut) - threshold_;
        const double mean = std::reduce(peaks.begin(), peaks.end()) / static_cast<double>(fitted_) - threshold_;
        const double unit = sum > 0 ? sum / static_cast<double>(fitted_) / kept : mean;
        const double range = peaks.front() - found_->median;
        if (range > 0) return std::max(unit, least * range);
        const auto [lowest, highest] = std::ranges::minmax(values);
        return least * (highest - lowest);
    }

    [[nodiscard]] std::vector<double> excesses() const {
        std::vector<double> all(fitted_);
        for (std::size_t k = 0; k < fitted_; ++k) all[k] = (found_->peaks[k] - threshold_) / unit_;
        return all;
    }

    [[nodiscard]] double body_level(int k) const { return std::lerp(base_, threshold_, k / double{body_levels}); }

    void count_states(std::span<const double> values) {
        const double per_level = body_levels / (threshold_ - base_);
        for (const double each : values) {
            const double place = std::clamp((each - base_) * per_level + 1, 0.0, body_levels + 1.0);
            states_above_[static_cast<std::size_t>(each > base_ ? place : 0)] += 1;
        }
        std::exclusive_scan(states_above_.rbegin(), states_above_.rend(), states_above_.rbegin(), 0.0);
    }

    /// In units, from zero to where the largest rare storms end. It is dense near zero, where a short tail ends.
    [[nodiscard]] Eigen::ArrayXd excess_grid() const {
        constexpr Eigen::Index size = 72;
        const double last = std::max(400.0, 10 * (found_->peaks.front() - threshold_) / unit_);
        return Eigen::ArrayXd::LinSpaced(size, 0, std::log1p(last)).exp() - 1;
    }

    /// The number of storms in a record this long, above each level from the threshold on. No record tells the shape of
    /// a tail at many times its own length, so there it goes on as an exponential one, which neither ends nor
    /// lengthens.
    [[nodiscard]] rate_curve storms_in_tail(double quantile, const Eigen::ArrayXd& grid, Eigen::ArrayXXd& rates,
                                            double allowance) const {
        constexpr double record_lengths = 50;
        constexpr double rarity_step = 0.25;
        rate_curve drawn;
        const auto rank = static_cast<Eigen::Index>(quantile * static_cast<double>(rates.rows()));
        const double last = std::log(record_lengths);
        for (Eigen::Index k = 0; k < grid.size() && (k < 2 || drawn.rarities().back() < last); ++k) {
            auto own = rates.col(k);
            std::nth_element(own.begin(), own.begin() + rank, own.end());
            // Past the end of a short tail.
            const double rate = std::max(own[rank], epsilon);
            drawn.add(threshold_ + unit_ * grid[k], -std::log(static_cast<double>(fitted_) * rate));
        }
        rate_curve counts;
        const double first = drawn.rarities().front();
        const auto steps = static_cast<int>((last - first) / rarity_step);
        for (int k = 0; k <= steps; ++k) {
            const double rarity = std::lerp(first, last, k / static_cast<double>(steps));
            counts.add(std::min(drawn.level_at_rarity(rarity), highest_level(rarity, allowance)), rarity);
        }
        const double end = counts.level_at_rarity(last);
        counts.add(2 * end - counts.level_at_rarity(last - 1), last + 1);
        return counts;
    }

    /// A few outliers in a short record would otherwise carry the tail far beyond anything seen. Measured from the
    /// median, no level is much above an exponential tail of the n states through the largest value:
    ///     x / largest <= allowance * (ln n + rarity) / (ln n - 1.5),   for a rarity above -1.5.
    [[nodiscard]] double highest_level(double rarity, double allowance) const {
        constexpr double shift = 1.5;
        const double all = std::log(rows_);
        const double growth = (all + std::max(rarity, -shift)) / (all - shift);
        return is_guarded_ ? base_ + allowance * growth * (std::max(found_->peaks.front(), threshold_ + unit_) - base_)
                           : infinity;
    }

    /// A state at the fraction f of its storm's peak is above x when the peak is above base + (x - base) / f. So, with
    /// the number L of storms above a level, the states above x number sum_j n_j L(base + (x - base) / f_j).
    [[nodiscard]] double states_from(const rate_curve& storm_counts, double level) const {
        double sum = 0;
        for (const auto [fraction, states] : found_->profile)
            sum += states * storm_counts.rate(base_ + (level - base_) / fraction);
        return duration_factor_ * sum;
    }

    /// Inferred storms may have too few states near their peaks to give the record's own highest ones.
    void lengthen_storms(const rate_curve& storm_counts) {
        const std::vector<double>& highest = found_->highest_states;
        if (highest.back() <= threshold_) return;
        duration_factor_ =
            std::max(static_cast<double>(highest.size()) / states_from(storm_counts, highest.back()), 1.0);
    }

    [[nodiscard]] counted_rates at_quantile(double quantile, const Eigen::ArrayXd& grid, Eigen::ArrayXXd& rates,
                                            double allowance) const {
        const rate_curve tail = storms_in_tail(quantile, grid, rates, allowance);
        const double first = tail.rarities().front();
        const auto fitted = static_cast<double>(fitted_);
        // Below the threshold, a count of n storms stands as many of its errors from the record's as the tail's does.
        const double errors = (-first - std::log(fitted)) * std::sqrt(fitted);
        counted_rates found;
        const auto add = [&](double level, double storm_count, double state_count) {
            found.storms.add(level, -std::log(storm_count / states_observed_));
            const double rarity = -std::log(std::max(state_count, storm_count));
            found.states.add(std::min(level, highest_level(rarity, allowance)), rarity + std::log(rows_));
        };
        for (int k = 0; k < body_levels; ++k) {
            const auto seen = static_cast<double>(std::max(
                to_size(std::ranges::lower_bound(found_->peaks, body_level(k), std::greater{}) - found_->peaks.begin()),
                fitted_));
            // It fades toward the median, which holds half of the states whatever the storms do.
            const double factor = std::exp(errors / std::sqrt(seen) * std::min(2.0 * k / body_levels, 1.0));
            add(body_level(k), factor * seen, factor * states_above_[to_size(k)]);
        }
        // The ordinary storms near the threshold last longer or shorter than the highest. So there the record's own
        // count of states holds, and its say fades over a tenfold fall in the storms.
        const double mismatch =
            std::max(states_above_[body_levels], fitted) / fitted * std::exp(-first) / states_from(tail, threshold_);
        for (std::size_t k = 0; k < tail.levels().size(); ++k) {
            const double level = tail.levels()[k];
            const double say = std::max(1 - (tail.rarities()[k] - first) / std::numbers::ln10, 0.0);
            add(level, std::exp(-tail.rarities()[k]), std::pow(mismatch, say) * states_from(tail, level));
        }
        return found;
    }

    const storm_record* found_;
    double rows_;
    double states_observed_;
    /// How many peaks are above the threshold.
    std::size_t fitted_;
    double threshold_;
    double unit_;
    /// The median, unless that is at the threshold.
    double base_;
    tail_posterior posterior_;
    bool is_guarded_;
    double toward_periods_;
    bool is_short_;
    double duration_factor_ = 1;
    /// Each level of the body, and the threshold.
    std::array<double, body_levels + 2> states_above_{};
};

BUFFERED_CONTOURS_INLINE storm_tail fit_storm_tail(std::span<const double> values, const storm_record& found,
                                                   const series_clock& clock, const tail_options& options) {
    return tail_builder{values, found, clock, options}.build(options.confidence);
}

BUFFERED_CONTOURS_INLINE void storm_tail::require_storms(double probability) const {
    if (peaks.empty()) {
        throw std::domain_error{text("storms cannot be counted: that needs sea states in the order of time, with ",
                                     fewest_storm_peaks, " storm peaks, which takes about two months")};
    }
    if (!counts_storms_at(probability)) {
        throw std::domain_error{text("storms: the return period is too short; it asks for ",
                                     digits{probability * states_observed, 3},
                                     " storms beyond the contour, and the record has only ", peaks.size())};
    }
}

BUFFERED_CONTOURS_INLINE estimate storm_tail::level(counting counts, double probability, bool is_buffered) const {
    const auto of = [&](const counted_rates& rates) { return rates.by(counts).level(probability, is_buffered); };
    return {of(design), (of(upper) - of(lower)) / (2 * standard_normal::upper_quantile((1 - confidence) / 2))};
}

}  // namespace buffered_contours::detail
