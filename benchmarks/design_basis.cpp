// Sectors beside one fit of the whole record, and a long-term response beside the model's contours.
#include <buffered_contours/analysis.hpp>

#include "models.hpp"
#include "timing.hpp"

namespace benchmarks {
namespace {

/// 25 years of independent three-hour states, with directions that favour the south.
bc::time_series with_directions() {
    bc::time_series series{{{"Hs", "m"}, {"Tz", "s"}}, bc::draw_sample(north_atlantic(), {73'050}), {}, 3};
    std::vector<double> degrees;
    bc::random_stream random{2, 0};
    for (Eigen::Index k = 0; k < series.points.cols(); ++k) {
        series.times.emplace_back(std::chrono::hours{3 * k});
        degrees.push_back(std::fmod(900 + 90 * random.normal(), 360));
    }
    series.directions = {"direction", degrees};
    return series;
}

void sectors(benchmark::State& state) {
    const bc::time_series series = with_directions();
    bc::study_options options{.return_periods_years = {100}};
    if (state.range(0) > 0) options.groups = {static_cast<std::size_t>(state.range(0))};
    while (state.KeepRunning()) benchmark::DoNotOptimize(bc::study_contours(series, options));
}

bc::joint_model atlantic_model() {
    return bc::joint_model{north_atlantic(), {.variables = {{"Hs", "m"}, {"Tz", "s"}}, .state_hours = 3}};
}

void model_contours(benchmark::State& state) {
    const bc::joint_model model = atlantic_model();
    while (state.KeepRunning()) benchmark::DoNotOptimize(bc::study_contours(model, {.return_periods_years = {100}}));
}

/// An oscillator at 1 rad/s, from its table to the fractile on both contours.
void model_response(benchmark::State& state) {
    const bc::joint_model model = atlantic_model();
    std::vector<bc::transfer_function::row> rows;
    for (int k = 1; k <= 500; ++k) rows.push_back({0.01 * k, 1 / std::hypot(1 - std::pow(0.01 * k, 2), 0.001 * k)});
    while (state.KeepRunning()) {
        const auto response = bc::linear_response(bc::transfer_function{rows}, model.variables(), 3);
        benchmark::DoNotOptimize(bc::study_response(model, response, {.return_periods_years = {100}}));
    }
}

// NOLINTBEGIN(cert-err58-cpp)
BENCHMARK(sectors)->Arg(0)->Arg(12);
BENCHMARK(model_contours);
BENCHMARK(model_response);
// NOLINTEND(cert-err58-cpp)

}  // namespace
}  // namespace benchmarks
