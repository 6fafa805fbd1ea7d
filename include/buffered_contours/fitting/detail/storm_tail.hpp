#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/estimators/tail.hpp>
#include <buffered_contours/fitting/detail/storm_record.hpp>
#include <buffered_contours/fitting/storm_options.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace buffered_contours::detail {

/// How often each level is exceeded. The rarity, -ln(rate), runs straight between the points and beyond the last two,
/// so the tail is exponential piece by piece. Below the first point the rate holds.
class rate_curve {
public:
    /// A point that is not both higher and rarer than the last is passed over.
    void add(double level, double rarity) {
        if (!std::isfinite(rarity) || (!empty() && !(level > levels_.back() && rarity > rarities_.back()))) return;
        levels_.push_back(level);
        rarities_.push_back(rarity);
    }

    [[nodiscard]] bool empty() const { return levels_.empty(); }
    [[nodiscard]] const std::vector<double>& levels() const { return levels_; }
    [[nodiscard]] const std::vector<double>& rarities() const { return rarities_; }

    [[nodiscard]] double level_at_rarity(double rarity) const { return along(rarities_, levels_, rarity); }
    [[nodiscard]] double level(double rate) const { return level_at_rarity(-std::log(rate)); }
    [[nodiscard]] double rate(double level) const { return std::exp(-along(levels_, rarities_, level)); }

    /// The mean of what exceeds the level x of this rate: x + (integral of the rate above x) / rate. A piece with the
    /// scale s = (change of level) / (change of rarity) adds s times its fall in rate.
    [[nodiscard]] double mean_beyond(double rate) const {
        const double start = std::max(-std::log(rate), rarities_.front());
        double mean = level(rate);
        double left = 1;
        for (std::size_t k = 1; k < levels_.size(); ++k) {
            const bool is_last = k + 1 == levels_.size();
            if (rarities_[k] <= start && !is_last) continue;
            const double next = is_last ? 0 : std::exp(start - rarities_[k]);
            mean += (levels_[k] - levels_[k - 1]) / (rarities_[k] - rarities_[k - 1]) * (left - next);
            left = next;
        }
        return mean;
    }

    [[nodiscard]] double level(double rate, bool is_buffered) const {
        return is_buffered ? mean_beyond(rate) : level(rate);
    }

private:
    static double along(std::span<const double> from, std::span<const double> to, double x) {
        if (x <= from.front() || from.size() == 1) return to.front();
        const std::size_t k = to_size(std::upper_bound(from.begin(), from.end() - 1, x) - from.begin());
        return to[k - 1] + (to[k] - to[k - 1]) * (x - from[k - 1]) / (from[k] - from[k - 1]);
    }

    std::vector<double> levels_;
    std::vector<double> rarities_;
};

/// One tail in both countings. A rate is for one sea state, so that it is Pe at the level of a return period.
struct counted_rates {
    rate_curve states{};
    rate_curve storms{};

    [[nodiscard]] const rate_curve& by(counting counts) const { return counts == counting::states ? states : storms; }
};

/// The upper half of one variable, or of one direction: the record's own rates up to a threshold, and above it the tail
/// that is fitted to the storms' peaks. Every level from a record comes from one of these.
struct storm_tail {
    /// What to design from, and the ends of its band.
    counted_rates design{};
    counted_rates lower{};
    counted_rates upper{};
    double confidence = 0;
    double threshold = 0;
    /// Highest first. Empty if the record shows no storms, and then only the states can be counted.
    std::vector<double> peaks{};
    /// The time observed, in sea states.
    double states_observed = 0;
    /// That there is a rare, larger kind of storm.
    double rare_probability = 0;

    /// Whether storms can be counted at this probability: at most every other one may exceed the level.
    [[nodiscard]] bool counts_storms_at(double probability) const {
        return 2 * probability * states_observed <= static_cast<double>(peaks.size());
    }

    /// Throws std::domain_error, with the cause, unless they can.
    void require_storms(double probability) const;

    /// The error is the deviation of a normal variable with the same band.
    [[nodiscard]] estimate level(counting counts, double probability, bool is_buffered) const;
};

/// `values` are those that the storms were found in.
storm_tail fit_storm_tail(std::span<const double> values, const storm_record& found, const series_clock& clock,
                          const tail_options& options);

}  // namespace buffered_contours::detail

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/fitting/impl/storm_tail.ipp>
#endif
