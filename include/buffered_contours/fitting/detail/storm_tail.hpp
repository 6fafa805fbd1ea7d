#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/estimators/tail.hpp>
#include <buffered_contours/fitting/detail/rate_curve.hpp>
#include <buffered_contours/fitting/detail/storm_record.hpp>
#include <buffered_contours/fitting/storm_options.hpp>

#include <span>
#include <vector>

namespace buffered_contours::detail {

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
