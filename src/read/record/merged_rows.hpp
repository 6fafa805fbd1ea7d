#pragma once

#include <buffered_contours/core/time_series.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "read/record/record_part.hpp"

// From several files to one run of rows.
namespace buffered_contours::detail {

/// The rows of all the files, by time if they have it.
class merged_rows {
public:
    /// Throws input_error if only some files have times, or if many rows share a time and disagree.
    merged_rows(std::span<const record_part> parts, std::vector<dropped_rows>& dropped) : parts_{parts} {
        const auto timed = std::ranges::find_if(parts, &record_part::has_times);
        const auto untimed = std::ranges::find(parts, false, &record_part::has_times);
        if (timed != parts.end() && untimed != parts.end()) {
            throw unsettled_input{text(untimed->name, ": it has no times, so it cannot be put in order with ",
                                       timed->name, "; add them, or do without the times"),
                                  unsettled_input::option::ignore_times};
        }
        std::size_t total = 0;
        for (const record_part& each : parts) total += each.lines.size();
        rows_.reserve(total);
        for (std::uint32_t part = 0; part < parts.size(); ++part) {
            for (std::uint32_t k = 0; k < parts[part].lines.size(); ++k)
                rows_.push_back({parts[part].has_times ? parts[part].times[k] : std::chrono::sys_seconds{}, part, k});
        }
        if (timed == parts.end()) return;
        if (std::ranges::adjacent_find(rows_, std::ranges::greater_equal{}, &row::time) == rows_.end()) return;
        std::ranges::sort(rows_, [](const row& a, const row& b) {
            return std::tie(a.time, a.part, a.index) < std::tie(b.time, b.part, b.index);
        });
        drop_repeats(dropped);
    }

    [[nodiscard]] std::size_t size() const { return rows_.size(); }
    [[nodiscard]] std::string place(std::size_t k) const { return place(rows_[k]); }

    void erase(const std::vector<std::size_t>& rising) {
        std::size_t kept = 0;
        for (std::size_t k = 0, next = 0; k < rows_.size(); ++k) {
            if (next < rising.size() && rising[next] == k) {
                ++next;
            } else {
                rows_[kept++] = rows_[k];
            }
        }
        rows_.resize(kept);
    }

    void copy_to(time_series& series) const {
        const Eigen::Index variables = parts_.front().points.rows();
        series.points.resize(variables, to_index(rows_.size()));
        series.times.resize(parts_.front().has_times ? rows_.size() : 0);
        for (std::size_t k = 0; k < rows_.size(); ++k) {
            std::ranges::copy(values(rows_[k]), &series.points(0, to_index(k)));
            if (!series.times.empty()) series.times[k] = rows_[k].time;
        }
        const auto& first = parts_.front().directions;
        if (!first) return;
        compass_directions& all = series.directions.emplace(compass_directions{first->name, {}, first->sense});
        all.degrees.reserve(rows_.size());
        for (const row& each : rows_) {
            const auto& own = parts_[each.part].directions;
            if (!own) continue;
            if (own->sense != all.sense && own->sense != direction_sense::unknown &&
                all.sense != direction_sense::unknown)
                throw input_error{text(parts_[each.part].name, ": its directions are \"", name(own->sense),
                                       "\", but those of ", parts_.front().name, " are \"", name(all.sense), "\"")};
            all.degrees.push_back(own->degrees[each.index]);
        }
    }

private:
    struct row {
        std::chrono::sys_seconds time;
        std::uint32_t part;
        std::uint32_t index;
    };

    [[nodiscard]] std::span<const double> values(const row& each) const {
        const point_set<Eigen::Dynamic>& points = parts_[each.part].points;
        return {&points(0, each.index), to_size(points.rows())};
    }

    [[nodiscard]] std::string place(const row& each) const {
        return text(parts_[each.part].name, ":", parts_[each.part].lines[each.index]);
    }

    // Of rows that disagree the larger is kept: that is the safe side, and does not depend on the files' order.
    void drop_repeats(std::vector<dropped_rows>& dropped) {
        // Two versions of one measurement agree to within these: half of a last decimal, and a tenth. Tighter ones take
        // a revised record for another site.
        constexpr double absolute_tolerance = 0.05;
        constexpr double relative_tolerance = 0.1;
        dropped_rows copies{.reason = "the time and the values repeat another row's",
                            .code = std::string{codes::rows_repeated}};
        dropped_rows rivals{.reason = "another row has the same time and larger values",
                            .code = std::string{codes::rows_conflicting}};
        std::size_t within_a_file = 0;
        std::size_t far_apart = 0;
        std::string example;
        std::size_t kept = 0;
        for (std::size_t k = 1; k < rows_.size(); ++k) {
            if (rows_[k].time != rows_[kept].time) {
                rows_[++kept] = rows_[k];
                continue;
            }
            const bool is_copy = std::ranges::equal(values(rows_[kept]), values(rows_[k]));
            if (std::ranges::lexicographical_compare(values(rows_[kept]), values(rows_[k])))
                std::swap(rows_[kept], rows_[k]);
            dropped_rows& tally = is_copy ? copies : rivals;
            if (tally.count++ == 0) tally.first = place(rows_[k]);
            if (is_copy) continue;
            if (example.empty())
                example =
                    text(place(rows_[k]), ": the time ", time_text(rows_[k].time), " is also at ", place(rows_[kept]));
            within_a_file += rows_[k].part == rows_[kept].part ? 1U : 0U;
            const auto is_near = [](double a, double b) {
                return std::abs(a - b) <= absolute_tolerance + relative_tolerance * std::abs(a);
            };
            far_apart += std::ranges::equal(values(rows_[kept]), values(rows_[k]), is_near) ? 0U : 1U;
        }
        // The input is refused if conflicts within a file are more than a few and above one row in four, or if large
        // conflicts are many and most of the repeats. Lower ones also refuse a revised record.
        constexpr std::size_t few_conflicts = 2;
        constexpr std::size_t rows_per_conflict = 4;
        constexpr std::size_t many_conflicts = 200;
        if ((within_a_file > few_conflicts && rows_per_conflict * within_a_file > rows_.size()) ||
            (far_apart > many_conflicts && 2 * far_apart > copies.count + rivals.count)) {
            throw unsettled_input{
                text(example, " with other values, as for ", rivals.count,
                     " rows in all: they are from several sites, or the times lack their hours. Give one "
                     "site, or do without the times"),
                unsettled_input::option::ignore_times};
        }
        rows_.resize(kept + 1);
        add_dropped(dropped, copies);
        add_dropped(dropped, rivals);
    }

    std::span<const record_part> parts_;
    std::vector<row> rows_;
};

}  // namespace buffered_contours::detail
