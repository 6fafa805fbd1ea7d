// Long-term extremes in the North Atlantic: of the crest height, and of a structure with a resonance.
#include <buffered_contours/models/north_west_australia.hpp>
#include <buffered_contours/response.hpp>
#include <buffered_contours/rosenblatt.hpp>

#include <iostream>

namespace bc = buffered_contours;

int main() {
    const bc::hierarchical sea{bc::weibull{{.scale = 2.776, .shape = 1.471, .location = 0.8888}},
                               bc::models::lognormal_period{0.1, 1.489, 0.1901, 0.04, 0.1748, -0.2243}};
    const double pe = bc::exceedance_probability({.return_period_years = 100, .state_hours = 3});
    std::cout.precision(3);

    // The surface of a linear sea has the deviation Hs / 4. Any other distribution of the largest crest would do.
    const auto largest_crest = [](const Eigen::VectorXd& state) {
        return bc::gaussian_maximum{{.sd = state[0] / 4, .crossing_period = state[1], .state_hours = 3}};
    };
    const bc::long_term_result crest = bc::long_term_response(sea, largest_crest, pe);
    const bc::contour_response shortcut = bc::response_on(bc::iform(sea, pe), largest_crest, crest.by_states.value);
    std::cout << "100-year crest: " << crest.by_states.value << " m, buffered " << crest.buffered.value << " m\n"
              << "on the contour: the " << shortcut.equivalent_fractile << " fractile at Hs " << shortcut.state[0]
              << " m\n";

    // An oscillator at 1 rad/s, with 5% of the critical damping. bc::read_rao reads such a table from a file.
    std::vector<bc::transfer_function::row> rows;
    for (int k = 1; k <= 1000; ++k) rows.push_back({0.005 * k, 1 / std::hypot(1 - std::pow(0.005 * k, 2), 0.0005 * k)});
    const auto heave = bc::linear_response(bc::transfer_function{rows}, {{"Hs", "m"}, {"Tz", "s"}}, 3);
    const bc::long_term_result found = bc::long_term_response(sea, heave, pe);
    std::cout << "100-year resonant response: " << found.by_states.value << " m\n";
    for (const std::string& warning : found.warnings) std::cerr << warning << '\n';
    return 0;
}
