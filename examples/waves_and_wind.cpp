// Three variables, a slice at one wind speed, and a projection. The model describes no real site.
#include <buffered_contours/contour.hpp>

#include <iostream>

namespace bc = buffered_contours;

int main() {
    const auto period_given = [](double hs) {
        return bc::lognormal{
            {.mu = 0.1 + 1.489 * std::pow(hs, 0.1901), .sigma = 0.04 + 0.1748 * std::exp(-0.2243 * hs)}};
    };
    const auto wind_given = [](double hs) {
        return bc::weibull{{.scale = 1.8 + 3.6 * std::pow(hs, 0.75), .shape = 2 + 0.6 * hs}};
    };
    const bc::hierarchical sea{bc::weibull{{.scale = 2.776, .shape = 1.471, .location = 0.8888}}, period_given,
                               wind_given};
    const double pe = bc::exceedance_probability({.return_period_years = 25, .state_hours = 3});

    // Leave out the number of directions to have them refined to 0.1% of the width.
    const bc::contour buffered{
        sea, bc::superquantile_estimator{pe}, {.directions = 100, .executor = bc::thread_executor()}};
    const auto in_a_gale = bc::slice(buffered, {{.variable = 2, .value = 25}});
    const auto waves_alone = bc::project(buffered, {0, 1});

    const Eigen::Vector2d height{1, 0};
    std::cout.precision(3);
    std::cout << "largest Hs: " << waves_alone.support(height) << " m, and " << in_a_gale.support(height)
              << " m at U = 25 m/s\n";
    return 0;
}
