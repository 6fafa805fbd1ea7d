#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/core/time_series.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// A series cut into stretches of equal time, which keep the storms and seasons within them whole. A stretch with
/// few states joins the next, so that a fragment does not count as a block.
class series_blocks {
public:
    series_blocks(const time_series& series, double asked_hours) : series_{&series} {
        const std::vector<double> hours = elapsed_hours(series);
        cut(hours, asked_hours == 0 ? hours_per_year : asked_hours);
        observed_ = observed_years(series).value_or(hours.back() / hours_per_year);
        if (asked_hours == 0 && (count() < fewest_years || observed_ < fewest_observed_years))
            cut(hours, std::min(observed_, 1.0) * hours_per_year / blocks_in_short_record);
        if (count() < fewest_blocks)
            reject("bootstrap", "the number of blocks", static_cast<double>(count()), "at least 4");
        step_ = usual_step(series.times).value_or(std::chrono::seconds{1});
    }

    [[nodiscard]] std::size_t count() const { return starts_.size() - 1; }
    [[nodiscard]] bool are_years() const { return length_ == hours_per_year && has_clock(); }

    [[nodiscard]] std::string description() const {
        if (!has_clock()) return text(count(), " blocks of ", std::round(length_), " states");
        if (!are_years()) return text(count(), " blocks of ", digits{length_ / 24, 3}, " days");
        // Years are called whole if on average this much of each was observed.
        constexpr double nearly_whole = 0.9;
        const double years_each = observed_ / static_cast<double>(count());
        if (!has_joined_ && years_each >= nearly_whole) return text(count(), " whole years");
        return text(count(), " blocks of a year or more, with ", digits{observed_, 3}, " observed years in all");
    }

    /// As many blocks, drawn with replacement and laid end to end.
    [[nodiscard]] time_series resample(random_stream& random) const {
        std::vector<std::size_t> drawn(count());
        std::size_t size = 0;
        for (std::size_t& each : drawn) {
            each = random() % count();
            size += starts_[each + 1] - starts_[each];
        }
        time_series made{series_->variables,
                         point_set<Eigen::Dynamic>(series_->points.rows(), to_index(size)),
                         {},
                         series_->state_hours};
        Eigen::Index filled = 0;
        for (const std::size_t each : drawn) {
            const Eigen::Index length = to_index(starts_[each + 1] - starts_[each]);
            made.points.middleCols(filled, length) = series_->points.middleCols(to_index(starts_[each]), length);
            filled += length;
            if (series_->times.empty()) continue;
            const auto start = made.times.empty() ? series_->times.front() : made.times.back() + step_;
            for (std::size_t k = starts_[each]; k < starts_[each + 1]; ++k)
                made.times.push_back(start + (series_->times[k] - series_->times[starts_[each]]));
        }
        return made;
    }

private:
    /// Whole years are the blocks if there are so many. Five give 126 different resamples, and four only 35.
    static constexpr std::size_t fewest_years = 5;
    /// They must also hold this much, or each would be little more than a season.
    static constexpr double fewest_observed_years = 3;
    /// Otherwise a year, or the record if it is shorter, is cut into so many. A month is much longer than a storm.
    static constexpr double blocks_in_short_record = 12;
    /// Three blocks give only ten different resamples.
    static constexpr std::size_t fewest_blocks = 4;

    void cut(const std::vector<double>& hours, double length) {
        check_positive("bootstrap", "block_hours", length);
        length_ = length;
        starts_.clear();
        // A short remainder joins the last block.
        const double last = std::max(std::round(hours.back() / length) - 1, 0.0);
        double current = -1;
        for (std::size_t k = 0; k < hours.size(); ++k) {
            const double block = std::min(std::floor(hours[k] / length), last);
            if (block != current) starts_.push_back(k);
            current = block;
        }
        starts_.push_back(hours.size());
        join_fragments();
    }

    /// A fragment has under half of the states of the block in which a typical state lies.
    void join_fragments() {
        double typical = 0;
        for (std::size_t k = 0; k < count(); ++k)
            typical +=
                std::pow(static_cast<double>(starts_[k + 1] - starts_[k]), 2) / static_cast<double>(starts_.back());
        std::vector<std::size_t> joined{0};
        for (const std::size_t each : starts_) {
            if (2 * static_cast<double>(each - joined.back()) >= typical) joined.push_back(each);
        }
        joined.back() = starts_.back();
        has_joined_ = joined.size() < starts_.size();
        starts_ = std::move(joined);
    }

    [[nodiscard]] bool has_clock() const { return !series_->times.empty() || series_->state_hours; }

    const time_series* series_;
    double length_ = 0;
    double observed_ = 0;
    bool has_joined_ = false;
    std::chrono::seconds step_{};
    std::vector<std::size_t> starts_;
};

}  // namespace buffered_contours::detail
