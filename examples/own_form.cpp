// Fits a form of one's own to a record. The record here is synthetic; bc::read_record reads a real one.
#include <buffered_contours/fitting.hpp>
#include <buffered_contours/models/north_west_australia.hpp>

#include <iomanip>
#include <iostream>

namespace bc = buffered_contours;

int main() {
    const bc::time_series series{
        .variables = {{"Hs", "m"}, {"T", "s"}},
        .points = bc::draw_sample(bc::models::north_west_australia_wind_sea(), {.samples = 30'000}),
        .state_hours = 1};

    const bc::dependence_function own{
        .formula = "a * x^b",
        .coefficients = {{.name = "a", .value = 1}, {.name = "b", .value = 0.2, .lower = 0, .upper = 1}},
        .evaluate = [](double x, std::span<const double> c) { return c[0] * std::pow(x, c[1]); }};
    const bc::model_form form{
        .name = "own",
        .variables = {{.variable = 0, .family = bc::family::weibull, .method = bc::fit_method::likelihood},
                      {.variable = 1,
                       .family = bc::family::lognormal,
                       .given = 0,
                       .parameters = {{"mu", own}, {"sigma", bc::dependence::exponential().fixing("c", -0.5)}}}}};

    const bc::fitted_model model = bc::fit_model(series, form);
    const double pe = bc::exceedance_probability({.return_period_years = 50, .state_hours = 1});
    const auto classical = bc::contours(model, {{pe}, {bc::contour_kind::classical}}).front();
    const bc::design_table design = bc::design_states(classical, series.variables);

    std::cout << "mu = " << model.parts[1].form.parameters.at("mu").written("Hs", 3) << '\n'
              << "fitted: 50-year Hs " << std::fixed << std::setprecision(1) << design.states.front().point[0]
              << " m\n";
    for (const std::string& warning : bc::check_fit(model, series, {pe}).warnings) std::cerr << warning << '\n';
    return 0;
}
