// The 50-year tension in a mooring line, from 200 runs of a simulator.
#include <buffered_contours/models/north_west_australia.hpp>
#include <buffered_contours/simulator.hpp>

#include <iostream>

namespace bc = buffered_contours;

int main() {
    const bc::hierarchical sea{bc::weibull{{.scale = 2.776, .shape = 1.471, .location = 0.8888}},
                               bc::models::lognormal_period{0.1, 1.489, 0.1901, 0.04, 0.1748, -0.2243}};
    const double pe = bc::exceedance_probability({.return_period_years = 50, .state_hours = 3});

    // It stands in for a time-domain analysis, which gives the largest tension in three hours of one sea state.
    const auto largest_tension = [](const Eigen::VectorXd& state) {
        return bc::gumbel{{.scale = 0.6 * state[0] * state[0], .location = 1500 + 12 * state[0] * state[0]}};
    };
    bc::random_stream random{1, 0};
    const auto simulator = [&](const Eigen::VectorXd& state) {
        return largest_tension(state).quantile(random.uniform());
    };

    const bc::simulated_response found =
        bc::response_from_runs(sea, {pe}, bc::run_simulator(sea, {pe}, 200, simulator));
    const bc::long_term_result& level = found.levels.front();
    std::cout.precision(4);
    std::cout << "from the runs: " << level.by_states.value << " kN, buffered " << level.buffered.value << " kN\n";
    if (level.band) std::cout << "90% band: " << level.band->lower << " to " << level.band->upper << " kN\n";
    std::cout << "exact: " << bc::long_term_response(sea, largest_tension, pe).by_states.value << " kN\n";
    for (const std::string& warning : found.warnings) std::cerr << warning << '\n';
    return 0;
}
