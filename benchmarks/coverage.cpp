// Usage: coverage [RECORDS]
// Prints the table in docs/fitting.md: the errors of the 50-year Hs and of its band, in so many simulated records.
#include <buffered_contours/fitting.hpp>

#include <iomanip>
#include <iostream>
#include <string>

#include "simulated.hpp"

namespace band_coverage {
namespace {

namespace bc = buffered_contours;

constexpr double state_hours = 3;
constexpr double return_period = 50;

struct climate {
    std::string name;
    std::function<bc::time_series(double years, std::uint64_t seed)> record;
    double by_states;
    double by_storms;
};

std::vector<climate> climates() {
    const double storm_score = simulated::storm_score(return_period, state_hours);
    std::vector<climate> all;
    for (const simulated::site& where : simulated::sites()) {
        all.push_back(
            {where.name,
             [where](double years, std::uint64_t seed) { return simulated::record(where, years, state_hours, seed); },
             where.height.upper_quantile(bc::exceedance_probability({return_period, state_hours})),
             where.height.from_normal(storm_score)});
    }
    const simulated::cyclones storms;
    all.push_back({"cyclones",
                   [storms](double years, std::uint64_t seed) { return storms.record(years, state_hours, seed); },
                   storms.by_states(return_period, state_hours), storms.by_storms(return_period)});
    return all;
}

/// Sums over the records: the relative error, its square, whether the band held, and its relative width.
Eigen::Array4d score(double value, const bc::level_band& band, double truth) {
    const double error = value / truth - 1;
    return {error, error * error, band.lower <= truth && truth <= band.upper ? 1.0 : 0.0,
            (band.upper - band.lower) / truth};
}

void print_row(const climate& where, int years, std::uint64_t records) {
    std::array<Eigen::Array4d, 2> sums{Eigen::Array4d::Zero(), Eigen::Array4d::Zero()};
    for (std::uint64_t k = 0; k < records; ++k) {
        const bc::time_series series = where.record(years, (static_cast<std::uint64_t>(years) << 32) + k);
        const bc::return_levels found = bc::extremes(series, {{return_period}}).variables[0].return_values[0];
        sums[0] += score(found.by_states.value_or(0), found.states_band.value_or(bc::level_band{}), where.by_states);
        sums[1] += score(found.by_storms.value_or(0), found.band.value_or(bc::level_band{}), where.by_storms);
    }
    std::cout << "| " << where.name << " | " << years;
    for (const Eigen::Array4d& sum : sums) {
        const Eigen::Array4d mean = 100 * sum / static_cast<double>(records);
        std::cout << " | " << std::showpos << mean[0] << std::noshowpos << " | " << 10 * std::sqrt(mean[1]) << " | "
                  << mean[2] << " | " << mean[3];
    }
    std::cout << " |" << std::endl;
}

}  // namespace
}  // namespace band_coverage

int main(int count, char** words) {
    const std::uint64_t records = count > 1 ? std::stoul(words[1]) : 200;
    std::cout << "| true Hs | years | by states: bias | RMSE | held | width | by storms: bias | RMSE | held | width |\n"
                 "|---|---|---|---|---|---|---|---|---|---|\n"
              << std::fixed << std::setprecision(0);
    for (const band_coverage::climate& where : band_coverage::climates()) {
        for (const int years : {10, 30}) band_coverage::print_row(where, years, records);
    }
    return 0;
}
