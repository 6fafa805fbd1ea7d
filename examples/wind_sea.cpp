// A model written out, and its two contours.
#include <buffered_contours/contour.hpp>

#include <iostream>

namespace bc = buffered_contours;

int main() {
    const auto period_given = [](double hs) {
        return bc::lognormal{{.mu = 1.798 * std::pow(hs, 0.134), .sigma = 0.042 + 0.224 * std::exp(-0.5 * hs)}};
    };
    const bc::hierarchical sea{bc::weibull{{.scale = 0.605, .shape = 0.867, .location = 0.322}}, period_given};
    const double pe = bc::exceedance_probability({.return_period_years = 25, .state_hours = 1});

    const bc::contour classical{sea, bc::quantile_estimator{pe}};
    const bc::contour buffered{sea, bc::superquantile_estimator{pe}};

    std::cout << "largest Hs: " << classical.support({1, 0}) << " m, buffered " << buffered.support({1, 0}) << " m\n";
    for (const std::string& warning : classical.warnings()) std::cerr << warning << '\n';
    return 0;
}
