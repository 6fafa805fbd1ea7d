#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "read/record/record_part.hpp"

// From several files to one run of rows, with each time once.
namespace buffered_contours::detail {

/// Takes the rows out of the parts. Throws input_error if only some have times.
inline sea_rows all_rows_of(std::span<record_part> parts) {
    const auto timed = std::ranges::find_if(parts, &record_part::has_times);
    const auto untimed = std::ranges::find(parts, false, &record_part::has_times);
    if (timed != parts.end() && untimed != parts.end()) {
        throw unsettled_input{text(untimed->name, ": it has no times, so it cannot be put in order with ", timed->name,
                                   "; add them, or do without the times"),
                              unsettled_input::option::ignore_times};
    }
    const bool has_degrees =
        std::ranges::any_of(parts, [](const record_part& each) { return each.directions.has_value(); });
    for (record_part& part : parts) part.rows.degrees.resize(has_degrees ? part.rows.size() : 0, not_a_number);
    sea_rows all = std::move(parts.front().rows);
    const auto append = [](auto& list, const auto& more) { list.insert(list.end(), more.begin(), more.end()); };
    for (record_part& part : parts.subspan(1)) {
        const sea_rows own = std::move(part.rows);
        for (std::size_t k = 0; k < all.values.size(); ++k) append(all.values[k], own.values[k]);
        append(all.times, own.times);
        append(all.degrees, own.degrees);
        append(all.origins, own.origins);
        append(all.faults, own.faults);
    }
    return all;
}

/// Nothing if no file has any. Throws input_error if some are "from" and others "to".
inline std::optional<compass_directions> directions_of(std::span<const record_part> parts) {
    std::optional<compass_directions> first;
    std::string owner;
    for (const record_part& part : parts) {
        if (!part.directions) continue;
        if (!first) std::tie(first, owner) = std::pair{part.directions, part.name};
        const direction_sense own = part.directions->sense;
        if (first && own != first->sense && own != direction_sense::unknown && first->sense != direction_sense::unknown)
            throw input_error{text(part.name, ": its directions are \"", name(own), "\", but those of ", owner,
                                   " are \"", name(first->sense), "\"")};
    }
    return first;
}

/// Makes one row of all that have the same time. The arguments must outlive it.
class time_merger {
public:
    time_merger(sea_rows& rows, row_ledger& ledger) : rows_{&rows}, ledger_{&ledger} {}

    /// Throws unsettled_input if many rows share a time and disagree. `hint` then says what may tell them apart.
    void merge(const std::string& hint) {
        sea_rows& rows = *rows_;
        if (std::ranges::adjacent_find(rows.times, std::ranges::greater_equal{}) == rows.times.end()) return;
        std::vector<std::size_t> order(rows.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::sort(order, {}, [&](std::size_t k) { return std::pair{rows.times[k], k}; });
        copy_ = ledger_->reason(codes::rows_repeated, "the time and the values repeat another row's");
        rival_ = ledger_->reason(codes::rows_conflicting, "another row has the same time and larger values");
        partner_ = ledger_->reason(codes::rows_repeated, "the values join another row of the same time");
        std::size_t kept = 0;
        for (std::size_t k = 1; k < order.size(); ++k) {
            if (rows.times[order[k]] == rows.times[order[kept]]) {
                order[kept] = one_of(order[kept], order[k]);
            } else {
                order[++kept] = order[k];
            }
        }
        // The input is refused if conflicts within a file are more than a few and above one row in four, or if large
        // conflicts are many and most of the repeats. Lower ones also refuse a revised record.
        constexpr std::size_t few_conflicts = 2;
        constexpr std::size_t rows_per_conflict = 4;
        constexpr std::size_t many_conflicts = 200;
        if ((within_a_file_ > few_conflicts && rows_per_conflict * within_a_file_ > rows.size()) ||
            (far_apart_ > many_conflicts && 2 * far_apart_ > copies_ + rivals_)) {
            throw unsettled_input{text(example_, " with other values, as for ", rivals_,
                                       " rows in all: they are from several sites, or the times lack their hours. ",
                                       hint, "Give one site, or do without the times"),
                                  unsettled_input::option::ignore_times};
        }
        order.resize(kept + 1);
        rows.select(order);
    }

private:
    // Of rows that disagree the larger is kept: that is the safe side, and does not depend on the files' order.
    std::size_t one_of(std::size_t kept, std::size_t other) {
        // Two versions of one measurement agree to within these: half of a last decimal, and a tenth. Tighter ones take
        // a revised record for another site.
        constexpr double absolute_tolerance = 0.05;
        constexpr double relative_tolerance = 0.1;
        sea_rows& rows = *rows_;
        bool shares = false;
        bool differs = false;
        bool is_far = false;
        for (const std::vector<double>& each : rows.values) {
            if (std::isnan(each[kept] + each[other])) continue;
            if (!differs && each[other] > each[kept]) std::swap(kept, other);
            shares = true;
            differs = differs || each[kept] != each[other];
            is_far = is_far || std::abs(each[kept] - each[other]) >
                                   absolute_tolerance + relative_tolerance * std::abs(each[kept]);
        }
        // A row that lacks a value is the more likely to be wrong in its others.
        if (rows.faults[kept] != 0 && rows.faults[other] == 0) std::swap(kept, other);
        ledger_->count(!shares ? partner_ : (rows.faults[other] != 0 ? rows.faults[other] : (differs ? rival_ : copy_)),
                       rows.origins[other]);
        copies_ += shares && !differs ? 1U : 0U;
        if (differs && rivals_++ == 0)
            example_ = text(ledger_->place(rows.origins[other]), ": the time ", time_text(rows.times[other]),
                            " is also at ", ledger_->place(rows.origins[kept]));
        within_a_file_ += differs && rows.origins[kept].file == rows.origins[other].file ? 1U : 0U;
        far_apart_ += is_far ? 1U : 0U;
        bool is_whole = true;
        for (std::vector<double>& each : rows.values) {
            if (std::isnan(each[kept])) each[kept] = each[other];
            is_whole = is_whole && !std::isnan(each[kept]);
        }
        if (!rows.degrees.empty() && std::isnan(rows.degrees[kept])) rows.degrees[kept] = rows.degrees[other];
        if (is_whole) rows.faults[kept] = 0;
        return kept;
    }

    sea_rows* rows_;
    row_ledger* ledger_;
    row_fault copy_ = 0;
    row_fault rival_ = 0;
    row_fault partner_ = 0;
    std::size_t copies_ = 0;
    std::size_t rivals_ = 0;
    std::size_t within_a_file_ = 0;
    std::size_t far_apart_ = 0;
    std::string example_;
};

}  // namespace buffered_contours::detail
