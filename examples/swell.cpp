// Several contours of a published site from one pass, and two ways to add a margin.
#include <buffered_contours/contour.hpp>
#include <buffered_contours/models/north_west_australia.hpp>

#include <iostream>

namespace bc = buffered_contours;

int main() {
    const auto sea = bc::models::north_west_australia_swell();
    const double pe = bc::exceedance_probability({.return_period_years = 25, .state_hours = 1});

    auto all = bc::contours(sea, {.exceedance_probabilities = {pe}});
    const auto buffered = all.back();
    all.push_back(bc::a_factor(buffered, 1.1));
    all.push_back(bc::inflate(buffered, 1.1, sea));

    std::cout.precision(3);
    for (const auto& each : all) {
        std::cout << name(each.kind()) << ": T from " << -each.support({0, -1}) << " to " << each.support({0, 1})
                  << " s\n";
        for (const std::string& warning : each.warnings()) std::cout << "  " << warning << '\n';
    }
    return 0;
}
