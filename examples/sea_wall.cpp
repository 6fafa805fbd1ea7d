// Sizes a sea wall by each contour and by the full calculation, and shows when a contour is not enough.

#include <buffered_contours/models/north_west_australia.hpp>
#include <buffered_contours/reliability.hpp>

#include <iomanip>
#include <iostream>

namespace bc = buffered_contours;

namespace sea_wall {
namespace {

using response = std::function<double(const bc::vector<2>&)>;

/// Hunt's formula for a slope of 1 in 6, in metres.
double run_up(const bc::vector<2>& sea) { return sea[1] * std::sqrt(9.81 * sea[0] / (2 * std::numbers::pi)) / 6; }

}  // namespace
}  // namespace sea_wall

int main() {
    using sea_wall::response;
    using sea_wall::run_up;
    const auto sea = bc::models::north_west_australia_wind_sea();
    const double pe = bc::exceedance_probability({.return_period_years = 25, .state_hours = 1});
    const auto both = bc::contours(sea, {.exceedance_probabilities = {pe}});
    const bc::performance_tail_result tail = bc::performance_tail(sea, response{run_up}, pe);
    const double buffered_crest = bc::check_design(both[1], response{run_up}).largest;

    const auto show = [&](const char* label, double crest, const response& performance) {
        const bc::reliability_result found = bc::reliability(sea, performance);
        std::cout << label << ": crest " << crest << " m, failure " << found.failure_probability.value / pe
                  << " Pe, buffered failure " << found.buffered_failure_probability.value / pe << " Pe\n";
        for (const std::string& warning : found.warnings) std::cerr << warning << '\n';
    };
    std::cout << std::fixed << std::setprecision(2);
    for (const auto& [label, crest] :
         {std::pair{"classical contour", bc::check_design(both[0], response{run_up}).largest},
          {"full calculation", tail.quantile.value},
          {"buffered contour", buffered_crest},
          {"full buffered calculation", tail.superquantile.value}}) {
        show(label, crest, [top = crest](const bc::vector<2>& point) { return run_up(point) - top; });
    }

    // The same wall fails in the same seas, so it is as safe on the contour, but the harm now doubles with each 2 m.
    const response harm = [&](const bc::vector<2>& point) {
        return std::exp2((run_up(point) - buffered_crest) / 2) - 1;
    };
    show("buffered contour, with harm that grows fast", buffered_crest, harm);
    std::cout << bc::check_dominance(sea, harm, pe).summary << '\n';
    return 0;
}
