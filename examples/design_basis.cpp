// Contours by month, a wind turbine's sea states, and an AND curve, from ten synthetic years of wind and waves.
#include <buffered_contours/analysis.hpp>

#include <iostream>

namespace bc = buffered_contours;

int main() {
    const bc::hierarchical sea{bc::weibull{{.scale = 9.409, .shape = 2.029}}, [](double u) {
                                   return bc::weibull{{.scale = 1.816 + 0.024 * std::pow(u, 1.787),
                                                       .shape = 2.136 + 0.013 * std::pow(u, 1.709)}};
                               }};
    const bc::joint_model model{sea, {.variables = {{"U", "m/s"}, {"Hs", "m"}}, .state_hours = 1}};
    const double pe = bc::exceedance_probability({.return_period_years = 50, .state_hours = 1});
    std::cout.precision(4);

    for (const bc::wind_sea_state& each : bc::wind_sea_states(model, bc::iform(model, pe), {10, 20}))
        std::cout << each.wind << " m/s: normal Hs " << each.normal_height << ", severe " << each.severe_height << '\n';

    std::cout << "the AND curve has " << bc::and_curve(model, pe).vertices().size() << " points\n";

    bc::time_series series{model.variables(), bc::draw_sample(model, {87'660}), {}, 1};
    for (int hour = 0; hour < series.points.cols(); ++hour) series.times.emplace_back(std::chrono::hours{hour});
    const bc::study study = bc::study_contours(series, {.return_periods_years = {50}, .groups = bc::group_options{}});
    std::cout << bc::aligned_text(bc::group_table(study));
    return 0;
}
