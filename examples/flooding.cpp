// Sizes a sea wall against water level and rain, from a daily record with columns of those names in feet and inches.
#include <buffered_contours/analysis.hpp>

#include <iomanip>
#include <iostream>

namespace bc = buffered_contours;

int main(int count, char** words) {
    if (count != 2) {
        std::cerr << "usage: flooding RECORD\n";
        return 2;
    }
    try {
        const bc::study fit = bc::study_fit(bc::read_record(words[1], {.columns = {"level", "rain"}}));
        for (const bc::diagnostic& each : fit.all_diagnostics())
            std::cerr << name(each.severity) << ": " << each.message << '\n';
        const bc::joint_model site = fit.model.value_or(bc::fitted_model{});
        const double pe = bc::exceedance_probability({.return_period_years = 50, .state_hours = 24});

        // Each inch of rain raises the water at the wall by 0.3 ft.
        const auto overtopping = [](const Eigen::VectorXd& day, double height) {
            return day[0] + 0.3 * day[1] - height;
        };
        const bc::sizing_result wall = bc::solve_size(site, overtopping, {0, 30, "height"}, pe);

        std::cout << std::fixed << std::setprecision(2);
        for (const auto& [criterion, size] : {std::pair{"classical", wall.classical}, {"buffered", wall.buffered}}) {
            const auto g = [&, height = size.value](const Eigen::VectorXd& day) { return overtopping(day, height); };
            const double probability = bc::reliability(site, g).failure_probability.value;
            std::cout << criterion << ": " << size.value << " ft high, overtopped once in "
                      << std::lround(bc::return_period_years({probability, 24})) << " years, then by "
                      << bc::performance_tail(site, g, probability).superquantile.value << " ft on average\n";
        }
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
    return 0;
}
