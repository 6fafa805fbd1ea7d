#pragma once

#include <buffered_contours/contours/steepness.hpp>
#include <buffered_contours/core/detail/units.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "read/soundness/variable_series.hpp"

// Values that cannot have happened, by the record's own persistence and spread.
namespace buffered_contours::detail {

/// Fewer rows, such as six weeks of hours, do not show all that a site can do.
inline constexpr std::size_t enough_to_judge = 1000;

/// Finds the faults on one side of one variable. Heights are measured from the median, toward that side.
class spike_search {
public:
    struct suspect {
        std::size_t row;
        bool is_impossible;
    };

    /// `side` is 1 or -1. The record must outlive it.
    spike_search(const record_in_test& record, std::size_t variable, double side)
        : record_{&record},
          values_{record.rows.values[variable]},
          usual_{&record.usual[variable]},
          side_{side},
          is_size_{is_size(record.rows.variables[variable], *usual_)},
          tail_{side * ((side > 0 ? usual_->high : usual_->low) - usual_->median)} {
        // A short record's 99% quantile may itself be a fault.
        constexpr std::size_t long_record = 5000;
        if (values_.size() < long_record) tail_ = std::min(tail_, usual_->spread);
        for (std::size_t row = 0; row < values_.size(); ++row) {
            if (height(row) >= tail_) in_tail_.push_back(row);
        }
        // A peak period jumps between wind sea and swell.
        if (usual_->persists && record.step <= longest_sea_state && !is_wave_period(record.rows.variables[variable]))
            find_jumps();
        find_outliers();
        for (suspect& each : suspects_) each.is_impossible = each.is_impossible && values_.size() >= enough_to_judge;
    }

    /// By row.
    [[nodiscard]] const std::vector<suspect>& suspects() const { return suspects_; }
    /// The furthest value that is not suspect.
    [[nodiscard]] double furthest_sound() const { return usual_->median + side_ * sound_; }

    /// Whether the doubtful values would move a result: one is beyond every sound value, or several rank with the worst
    /// storms.
    [[nodiscard]] bool do_doubts_matter() const {
        constexpr double among_the_worst = 0.7;
        constexpr std::ptrdiff_t several = 3;
        const auto beyond = [&](double level) {
            return std::ranges::count_if(
                suspects_, [&](const suspect& each) { return !each.is_impossible && height(each.row) > level; });
        };
        return beyond(sound_) > 0 || beyond(among_the_worst * sound_) >= several;
    }

private:
    [[nodiscard]] double height(std::size_t row) const { return side_ * (values_[row] - usual_->median); }

    /// The nearest row before or after that has a value and is close in time. The row itself if there is none.
    [[nodiscard]] std::size_t beside(std::size_t row, std::ptrdiff_t direction) const {
        constexpr std::ptrdiff_t most_steps = 3;
        const auto& times = record_->rows.times;
        for (std::ptrdiff_t steps = 1; steps <= most_steps; ++steps) {
            const std::ptrdiff_t other = to_index(row) + direction * steps;
            if (other < 0 || other >= std::ssize(values_) ||
                (!times.empty() && std::chrono::abs(times[to_size(other)] - times[row]) > most_steps * record_->step))
                break;
            if (!std::isnan(values_[to_size(other)])) return to_size(other);
        }
        return row;
    }

    /// Whether one height is so many large steps above the other, and so many times as far from zero.
    [[nodiscard]] bool is_jump(double upper, double lower, double steps, double ratio) const {
        const double zero = is_size_ ? usual_->median : 0;
        return upper - lower > steps * usual_->large_step && upper + zero > ratio * (lower + zero);
    }

    /// Runs that are entered by a jump and left by one. A storm may arrive at once, as a squall does, but takes its
    /// time to go. In the records of docs/fitting.md a real run is at most 4 large steps above both of its neighbours,
    /// or, at the peak of a hurricane, 6.3 steps and 1.2 times as high.
    void find_jumps() {
        constexpr double doubtful_steps = 5;
        constexpr double impossible_steps = 7;
        // The ratios are for an hour. A hurricane passes within a few longer steps, and changes as a random walk does.
        const double power = std::sqrt(std::max(hours_in(record_->step), 1.0));
        const double doubtful_ratio = std::pow(1.4, power);
        const double impossible_ratio = std::pow(2, power);
        // A longer run may be real values in another unit, which the user can still mend.
        const std::size_t brief =
            record_->step.count() > 0 ? std::max<std::size_t>(3, to_size(longest_sea_state / record_->step)) : 3;
        std::size_t next = 0;
        for (const std::size_t first : in_tail_) {
            if (first < next) continue;
            const std::size_t before = beside(first, -1);
            if (before != first && !is_jump(height(first), height(before), doubtful_steps, doubtful_ratio)) continue;
            std::size_t last = first;
            std::size_t after = beside(first, 1);
            double lowest = height(first);
            while (after != last && height(after) >= tail_ &&
                   !(is_jump(height(last), height(after), doubtful_steps, doubtful_ratio) &&
                     (before == first || 2 * height(after) < lowest + height(before)))) {
                last = std::exchange(after, beside(after, 1));
                lowest = std::min(lowest, height(last));
            }
            const bool is_brief = last - first < brief;
            // Beside a gap, only a brief run is judged by its other side alone.
            const bool is_closed = before != first && after != last;
            const double around =
                std::max(before != first ? height(before) : -infinity, after != last ? height(after) : -infinity);
            if (!(is_closed || is_brief) || std::isinf(around) ||
                !is_jump(std::min(height(first), height(last)), around, doubtful_steps, doubtful_ratio)) {
                // A brief run may still start further on, but a long one has been searched.
                next = is_brief ? 0 : last;
                continue;
            }
            const bool is_impossible =
                is_brief && is_jump(lowest, around, (is_closed ? 1 : 2) * impossible_steps, impossible_ratio);
            for (next = first; next <= last; ++next) {
                if (!std::isnan(values_[next])) suspects_.push_back({next, is_impossible});
            }
        }
    }

    /// The few values that stand far beyond all the others, with none between. A day of hurricane rain or surge is up
    /// to twice as far out as the next, and a short record's largest value further still.
    void find_outliers() {
        constexpr std::size_t most_outliers = 30;
        constexpr std::size_t rows_for_one = 10;
        constexpr std::size_t fewest_rows = 12;
        constexpr std::size_t short_record = 200;
        constexpr double impossible_gap = 10;
        const double doubtful_gap = values_.size() < short_record ? 5 : (is_size_ ? 2 : 3);
        const bool is_hourly = usual_->persists && record_->step.count() > 0 && record_->step <= std::chrono::hours{1};
        std::vector<std::pair<double, std::size_t>> ranked;
        for (const std::size_t row : in_tail_) {
            if (!std::ranges::binary_search(suspects_, row, {}, &suspect::row)) ranked.emplace_back(height(row), row);
        }
        const std::size_t count = std::min({ranked.size(), most_outliers, values_.size() / rows_for_one});
        std::ranges::partial_sort(ranked, ranked.begin() + to_index(std::min(count + 1, ranked.size())),
                                  std::greater{});
        const auto height_of = [&](std::size_t rank) {
            return std::max(rank < ranked.size() ? ranked[rank].first : tail_, usual_->spread);
        };
        std::size_t doubtful = 0;
        std::size_t impossible = 0;
        for (std::size_t rank = 1; rank <= count && values_.size() >= fewest_rows && height_of(rank) > 0; ++rank) {
            const double gap = height_of(rank - 1) / height_of(rank);
            if (gap > doubtful_gap) doubtful = rank;
            // From hour to hour, a real value is led up to.
            if (gap > (is_hourly ? doubtful_gap : impossible_gap)) impossible = rank;
        }
        for (std::size_t rank = 0; rank < doubtful; ++rank)
            suspects_.push_back({ranked[rank].second, rank < impossible});
        sound_ = doubtful < ranked.size() ? ranked[doubtful].first : tail_;
        std::ranges::sort(suspects_, {}, &suspect::row);
    }

    const record_in_test* record_;
    std::span<const double> values_;
    const usual_values* usual_;
    double side_;
    bool is_size_;
    /// Lower values do not matter to a design.
    double tail_;
    double sound_ = 0;
    std::vector<std::size_t> in_tail_;
    std::vector<suspect> suspects_;
};

inline void settle_spikes(record_in_test& record, std::size_t variable, double side, const record_options& options) {
    const spike_search search{record, variable, side};
    const std::string& name = record.rows.variables[variable].name;
    const std::vector<double>& values = record.rows.values[variable];
    const auto account = [&](bool are_impossible) {
        std::vector<std::size_t> rows;
        for (const auto& [row, is_impossible] : search.suspects()) {
            if (is_impossible == are_impossible) rows.push_back(row);
        }
        if (rows.empty()) return std::string{};
        const std::size_t worst = std::ranges::max(rows, {}, [&](std::size_t row) { return side * values[row]; });
        return text(name, " jumps to ", record.value_text(variable, values[worst]), " at ", record.when(worst),
                    rows.size() > 1 ? text(", as in ", rows.size(), " rows in all") : "", ", and otherwise reaches ",
                    record.value_text(variable, search.furthest_sound()));
    };
    if (const std::string words = account(true); !words.empty())
        add_diagnostic(record, options.keep_spikes
                                   ? warning(codes::spike, words + "; that cannot happen, but is kept as asked")
                                   : note(codes::spike, words + "; that cannot happen, and is left out"));
    if (search.do_doubts_matter() && !options.drop_spikes)
        add_diagnostic(record,
                       severe_if(!options.keep_spikes, codes::spike,
                                 account(false) + "; that may be a fault or a real event, and would move the result"));
    if (options.keep_spikes || search.suspects().empty()) return;
    const row_fault fault = record.ledger->reason(codes::spike, name + " is a spike");
    for (const auto& [row, is_impossible] : search.suspects()) {
        if (is_impossible || options.drop_spikes) record.rows.discard(variable, row, fault);
    }
}

/// Discards a period that is far too short for its wave height, since such a sea would break.
inline void discard_breaking_seas(record_in_test& record) {
    // A single wave breaks at 1/7. Below the storms a period may be rough, and does no harm until it is far shorter.
    constexpr double breaking = 1.0 / 7;
    constexpr double factor_below_storms = 2;
    // If so many of the storms are too steep, it may be their heights that are wrong.
    constexpr std::ptrdiff_t many_rows = 12;
    sea_rows& rows = record.rows;
    const auto height = to_size(std::ranges::find_if(rows.variables, is_wave_height) - rows.variables.begin());
    if (height == rows.variables.size() || !record.usual[height].persists || rows.size() < enough_to_judge) return;
    for (std::size_t period = 0; period < rows.variables.size(); ++period) {
        if (!is_wave_period(rows.variables[period]) || is_partial(rows.variables[height]) ||
            is_partial(rows.variables[period]))
            continue;
        const double metres = conversion_factor(rows.variables[height], {"", "m"}).value_or(0);
        const double steepest = breaking / wave_steepness(1, 1);
        std::vector<std::size_t> found;
        for (std::size_t row = 0; row < rows.size(); ++row) {
            const double own = rows.values[height][row];
            if (metres * own > (own > record.usual[height].high ? 1 : factor_below_storms) * steepest *
                                   rows.values[period][row] * rows.values[period][row])
                found.push_back(row);
        }
        // Without a unit, heights in feet may pass for metres.
        if (found.empty() || !has_unit(rows.variables[height])) continue;
        const auto own = [&](std::size_t row) { return rows.values[height][row]; };
        const std::size_t worst = std::ranges::max(found, {}, own);
        if (std::ranges::count_if(found, [&](std::size_t row) { return own(row) > record.usual[height].high; }) >=
                many_rows &&
            !has_code(record.diagnostics, codes::record_changes))
            return add_diagnostic(
                record, severe(codes::column_in_doubt,
                               text(found.size(), " sea states are steeper than a breaking wave, such as ",
                                    record.value_text(height, own(worst)), " at ",
                                    record.value_text(period, rows.values[period][worst]), " on ", record.when(worst),
                                    ", so a unit or a column is wrong there")));
        // If it is common, the period is of another kind than its name says.
        constexpr std::size_t rows_for_one = 200;
        if (rows_for_one * found.size() > rows.size()) continue;
        const row_fault fault = record.ledger->reason(
            codes::spike, text(rows.variables[period].name, " is too short for any sea of that height"));
        for (const std::size_t row : found) rows.discard(period, row, fault);
    }
}

}  // namespace buffered_contours::detail
