#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "read/soundness/variable_series.hpp"

// Rows that have some of the variables. To leave them out would bias the others, as when periods are lost in storms.
namespace buffered_contours::detail {

/// Drops the partial rows whose time a whole row covers, or an earlier partial one.
inline void drop_covered_rows(sea_rows& rows, std::chrono::seconds step, row_ledger& ledger) {
    if (rows.times.empty()) return;
    std::size_t next_whole = 0;
    std::optional<std::chrono::sys_seconds> last;
    const auto is_near = [&](std::chrono::seconds apart) { return 8 * apart < 7 * step; };
    rows.drop_faulty(ledger, [&](std::size_t row) {
        while (next_whole < rows.size() && (next_whole < row || rows.faults[next_whole] != 0)) ++next_whole;
        if (row > 0 && rows.faults[row - 1] == 0) last = rows.times[row - 1];
        if ((last && is_near(rows.times[row] - *last)) ||
            (next_whole < rows.size() && is_near(rows.times[next_whole] - rows.times[row])))
            return true;
        last = rows.times[row];
        return false;
    });
}

/// Whether a variable's values in partial rows are many, or raise its upper tail.
inline bool do_lone_values_matter(const record_in_test& record, std::size_t variable) {
    // To leave out fewer moves a return value by under 1%, and so does a smaller rise in the mean of the highest
    // values.
    constexpr std::size_t rows_for_many = 20;
    constexpr double notable_rise = 0.01;
    constexpr std::size_t rows_for_one_highest = 2000;
    const usual_values& usual = record.usual[variable];
    const std::vector<double>& values = record.rows.values[variable];
    std::vector<double> lone;
    for (std::size_t row = 0; row < values.size(); ++row) {
        if (record.rows.faults[row] != 0 && !std::isnan(values[row])) lone.push_back(values[row]);
    }
    if (rows_for_many * lone.size() > values.size()) return true;
    if (lone.empty() || std::ranges::max(lone) < usual.high) return false;
    std::vector<double> whole;
    for (const std::size_t row : record.rows.whole_rows()) {
        if (values[row] > usual.median) whole.push_back(values[row]);
    }
    const auto count = to_index(std::min(whole.size(), 1 + values.size() / rows_for_one_highest));
    const auto highest = [&](std::vector<double>& all) {
        std::ranges::nth_element(all, all.begin() + count, std::greater{});
        return std::accumulate(all.begin(), all.begin() + count, -static_cast<double>(count) * usual.median);
    };
    lone.insert(lone.end(), whole.begin(), whole.end());
    return count == 0 || highest(lone) > (1 + notable_rise) * highest(whole);
}

/// One variable given another, as the whole rows have it. They are cut into classes of the given variable, which are
/// narrower toward its highest values. In the highest class the other follows a line, and so goes on beyond the data.
class conditional_values {
public:
    conditional_values(std::span<const double> given, std::span<const double> other,
                       const std::vector<std::size_t>& whole)
        : ranks_(whole.size()) {
        // Smaller classes are noisier, and larger ones blur how the variables go together.
        constexpr std::size_t smallest_class = 50;
        constexpr std::size_t fewest_classes = 20;
        std::vector<std::pair<double, std::size_t>> falling(whole.size());
        for (std::size_t k = 0; k < whole.size(); ++k) falling[k] = {given[whole[k]], k};
        std::ranges::sort(falling, std::greater{});
        const auto mean_of = [&](std::span<const double> values, std::size_t first, std::size_t end) {
            double sum = 0;
            for (std::size_t k = first; k < end; ++k) sum += values[whole[falling[k].second]];
            return sum / static_cast<double>(end - first);
        };
        const std::size_t top = std::max(smallest_class, whole.size() / 100);
        const double rise = mean_of(given, 0, top) - mean_of(given, top, 5 * top);
        slope_ = rise > 0 ? (mean_of(other, 0, top) - mean_of(other, top, 5 * top)) / rise : 0;
        for (std::size_t first = 0, end = 0; first < falling.size(); first = end) {
            end = first + std::max(smallest_class, std::min(first, whole.size() / fewest_classes));
            if (end + smallest_class > falling.size()) end = falling.size();
            std::vector<std::pair<double, std::size_t>> members;
            for (const auto& [value, k] : std::span{falling}.subspan(first, end - first))
                members.emplace_back(other[whole[k]] - (first == 0 ? slope_ * value : 0), k);
            std::ranges::sort(members);
            std::vector<double>& own = classes_.emplace_back();
            for (const auto& [value, k] : members) {
                ranks_[k] = (static_cast<double>(own.size()) + 0.5) / static_cast<double>(members.size());
                own.push_back(value);
            }
            lower_edges_.push_back(end < falling.size() ? falling[end - 1].first : -infinity);
        }
    }

    /// The value that has the same rank in its class as this one of the whole rows has in its own. Rows in turn lend
    /// their ranks to rows in turn, so that the values persist as real ones do.
    [[nodiscard]] double at(double given, std::size_t lender) const {
        const auto place =
            to_size(std::ranges::lower_bound(lower_edges_, given, std::greater{}) - lower_edges_.begin());
        const std::vector<double>& own = classes_[place];
        return own[static_cast<std::size_t>(ranks_[lender % ranks_.size()] * static_cast<double>(own.size()))] +
               (place == 0 ? slope_ * given : 0);
    }

private:
    std::vector<std::vector<double>> classes_;
    std::vector<double> lower_edges_;
    std::vector<double> ranks_;
    double slope_ = 0;
};

/// The other variables, from the one that goes most closely with this.
inline std::vector<std::size_t> by_likeness(const std::vector<std::vector<double>>& whole, std::size_t variable) {
    const auto standard = [&](std::size_t k) {
        const Eigen::ArrayXd values = Eigen::ArrayXd::Map(whole[k].data(), std::ssize(whole[k]));
        return (values - values.mean()).matrix().normalized().eval();
    };
    std::vector<std::pair<double, std::size_t>> ranked;
    for (std::size_t k = 0; k < whole.size(); ++k) {
        if (k != variable) ranked.emplace_back(-std::abs(standard(k).dot(standard(variable))), k);
    }
    std::ranges::sort(ranked);
    std::vector<std::size_t> found(ranked.size());
    std::ranges::transform(ranked, found.begin(), &std::pair<double, std::size_t>::second);
    return found;
}

/// Fills one variable in the rows that have the given one, with values like those of the whole rows.
inline void complete_from(record_in_test& record, std::size_t variable, std::size_t given,
                          const std::vector<std::size_t>& whole, double least) {
    // More of the storms' values than this, and the contour's shape there rests on the line.
    constexpr std::size_t high_rows_for_one = 10;
    sea_rows& rows = record.rows;
    std::vector<double>& values = rows.values[variable];
    const std::vector<double>& known = rows.values[given];
    std::vector<std::size_t> lacking;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        if (std::isnan(values[row]) && !std::isnan(known[row])) lacking.push_back(row);
    }
    if (lacking.empty()) return;
    const conditional_values law{known, values, whole};
    for (const std::size_t row : lacking) values[row] = std::max(law.at(known[row], row), least);
    const auto is_high = [&](double each) { return each >= record.usual[given].high; };
    const auto high = to_size(std::ranges::count_if(known, is_high));
    const auto own = to_size(std::ranges::count_if(lacking, is_high, [&](std::size_t row) { return known[row]; }));
    const bool is_in_storms = high_rows_for_one * own > high && own * rows.size() > 2 * lacking.size() * high;
    const std::string& name = rows.variables[variable].name;
    add_diagnostic(
        record, (is_in_storms ? warning : note)(
                    codes::rows_completed,
                    text(lacking.size(), lacking.size() == 1 ? " row has " : " rows have ", rows.variables[given].name,
                         " but no ", name, ", from ", record.when(lacking.front()), ". They count, with the ", name,
                         " of like sea states",
                         is_in_storms ? text("; they are in storms, so ", name, " is uncertain there") : "")));
}

inline void complete_rows(record_in_test& record) {
    const std::vector<std::size_t> whole = record.rows.whole_rows();
    sea_rows known = {.values = record.rows.values};
    known.select(whole);
    for (const std::size_t variable : height_first(record.rows.variables)) {
        for (const std::size_t given : by_likeness(known.values, variable))
            complete_from(record, variable, given, whole, std::ranges::min(known.values[variable]));
    }
    std::ranges::fill(record.rows.faults, 0);
}

/// Completes the partial rows that matter, and drops the others.
inline void settle_partial_rows(record_in_test& record) {
    // Fewer whole rows do not show how the variables go together.
    constexpr std::ptrdiff_t fewest_whole = 500;
    sea_rows& rows = record.rows;
    const std::ptrdiff_t whole = std::ranges::count(rows.faults, 0);
    if (whole == std::ssize(rows)) return;
    const bool has_height = std::ranges::any_of(rows.variables, is_wave_height);
    std::vector<std::size_t> counted;
    for (std::size_t k = 0; k < rows.variables.size() && whole >= fewest_whole; ++k) {
        // A period without its wave height comes from a spectrum that failed.
        if (!(has_height && is_wave_period(rows.variables[k])) && do_lone_values_matter(record, k))
            counted.push_back(k);
    }
    rows.drop_faulty(*record.ledger, [&](std::size_t row) {
        return std::ranges::all_of(counted, [&](std::size_t k) { return std::isnan(rows.values[k][row]); });
    });
    if (!counted.empty()) complete_rows(record);
}

}  // namespace buffered_contours::detail
