#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <span>
#include <vector>

#include "read/record/sea_rows.hpp"

namespace buffered_contours::detail {

/// The value with this fraction of the others below it. It reorders them, and is zero if there are none.
inline double value_at_fraction(std::vector<double>& values, double fraction) {
    if (values.empty()) return 0;
    const auto place = values.begin() + std::lround(fraction * static_cast<double>(values.size() - 1));
    std::ranges::nth_element(values, place);
    return *place;
}

/// How a variable usually behaves, from a sample of its rows.
struct usual_values {
    /// The quantiles at 1%, 50% and 99%.
    double low = 0;
    double median = 0;
    double high = 0;
    /// From the 10% quantile to the 90%.
    double spread = 0;
    /// The change from one row to the next that one in a hundred exceeds.
    double large_step = 0;
    /// Each value is like the one before, so that a storm builds and decays over several rows.
    bool persists = false;

    explicit usual_values(std::span<const double> values) {
        // Twenty of so many lie beyond the outer quantiles. More would only cost time.
        constexpr std::size_t sample_size = 2000;
        // Of the median step to the spread. It is 0.37 for independent normal values, and under 0.14 in the records of
        // docs/fitting.md.
        constexpr double persistent_ratio = 0.19;
        std::vector<double> sample;
        std::vector<double> steps;
        // An odd stride does not keep meeting one hour of the day.
        for (std::size_t k = 0; k < values.size(); k += (values.size() / sample_size) | 1U) {
            if (!std::isnan(values[k])) sample.push_back(values[k]);
            if (k > 0 && !std::isnan(values[k] + values[k - 1])) steps.push_back(std::abs(values[k] - values[k - 1]));
        }
        low = value_at_fraction(sample, 0.01);
        median = value_at_fraction(sample, 0.5);
        high = value_at_fraction(sample, 0.99);
        spread = value_at_fraction(sample, 0.9) - value_at_fraction(sample, 0.1);
        large_step = value_at_fraction(steps, 0.99);
        // Rain that is mostly zero has a median step of zero too.
        persists = median > low && value_at_fraction(steps, 0.5) < persistent_ratio * spread && large_step > 0;
    }
};

/// A wave height, a period or a wind speed, which is measured from zero.
inline bool is_size(const variable_label& label, const usual_values& usual) {
    return quantity_of(label) != quantity::other && usual.low >= 0;
}

/// A sea state lasts at most so long. Rows that are further apart may each be a whole storm.
inline constexpr std::chrono::hours longest_sea_state{6};

/// What every test of soundness works on. The rows are in order of time.
struct record_in_test {
    sea_rows rows;
    row_ledger* ledger = nullptr;
    /// The duration of a state. Zero if there are no times.
    std::chrono::seconds step{};
    /// One for each variable.
    std::vector<usual_values> usual{};
    std::vector<diagnostic> diagnostics{};

    /// "2003-01-02 04:00 (buoy.csv:17)", or the place alone.
    [[nodiscard]] std::string when(std::size_t row) const {
        const std::string place = ledger->place(rows.origins[row]);
        return rows.times.empty() ? place : text(time_text(rows.times[row]), " (", place, ")");
    }

    [[nodiscard]] std::string value_text(std::size_t variable, double value) const {
        const std::string& unit = rows.variables[variable].unit;
        return text(digits{value, 4}, unit.empty() ? "" : " ", unit);
    }
};

}  // namespace buffered_contours::detail
