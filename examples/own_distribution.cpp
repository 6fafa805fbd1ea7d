// A distribution needs only to draw a vector. It then gets Monte Carlo contours, with standard errors.
#include <buffered_contours/contour.hpp>

#include <iostream>

namespace bc = buffered_contours;

/// The two components of a tidal current with a random surge on top, in m/s.
struct tidal_current {
    double amplitude = 0.8;
    double surge_sd = 0.15;

    [[nodiscard]] bc::vector<2> draw(bc::random_stream& random) const {
        const double phase = 2 * std::numbers::pi * random.uniform();
        const double along = amplitude * std::cos(phase) + surge_sd * random.normal();
        const double across = surge_sd * random.normal();
        return {along, across};
    }
};

int main() {
    const bc::monte_carlo sampler{.samples = 100'000, .seed = 7};
    const bc::contour buffered{tidal_current{}, bc::superquantile_estimator{2e-3, sampler}, {.directions = 36}};

    // The first direction is the first axis.
    std::cout.precision(2);
    std::cout << buffered.method() << ": along the stream " << buffered.levels()[0] << " +- "
              << buffered.level_errors()[0] << " m/s\n";
    return 0;
}
