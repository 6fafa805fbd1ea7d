// Each method on the wind sea at 25 years, with its error, and how the cost grows.
#include <boost/math/special_functions/gamma.hpp>
#include <buffered_contours/models/north_west_australia.hpp>

#include "models.hpp"
#include "timing.hpp"

namespace benchmarks {
namespace {

/// The errors are against quadrature at its tightest, which the tests hold to the reference tables.
template <bc::Method<bc::models::height_and_period> M>
void time_wind_sea(benchmark::State& state, const M& method, const job& wanted = {}) {
    const auto sea = bc::models::north_west_australia_wind_sea();
    const auto found = time_contours(state, sea, method, wanted);
    if (wanted.directions != 360) return;
    const auto exact = bc::quadrature{1e-12}.prepare(sea, {{pe}, {}});
    const auto tails = exact->tails(found[0].directions(), pe);
    const std::vector<double> beyond = exact->exceedance(found[0].directions(), found[0].levels(), pe);
    double level_error = 0;
    double probability_error = 0;
    for (std::size_t k = 0; k < tails.size(); ++k) {
        const double width = found[0].levels()[k] + found[0].support(-found[0].directions()[k]);
        level_error = std::max({level_error, std::abs(found[0].levels()[k] - tails[k].quantile.value) / width,
                                std::abs(found[1].levels()[k] - tails[k].superquantile.value) / width});
        probability_error = std::max(probability_error, std::abs(beyond[k] / pe - 1));
    }
    state.counters["level_error"] = level_error;
    state.counters["probability_error"] = probability_error;
}

std::size_t size_of(const benchmark::State& state) { return static_cast<std::size_t>(state.range(0)); }

void quadrature(benchmark::State& state) {
    time_wind_sea(state, bc::quadrature{}, {.directions = state.range(0), .threads = state.range(1)});
}

void quadrature_to_digits(benchmark::State& state) {
    time_wind_sea(state, bc::quadrature{std::pow(10.0, -static_cast<double>(state.range(0)))});
}

void importance(benchmark::State& state) {
    time_wind_sea(state, bc::importance_sampling{size_of(state)}, {.threads = state.range(1)});
}

void monte_carlo(benchmark::State& state) {
    time_wind_sea(state, bc::monte_carlo{size_of(state)}, {.threads = state.range(1)});
}

/// The tail is 1% of the sample, so that the points that matter never fit in memory.
void deep_monte_carlo(benchmark::State& state) { time_wind_sea(state, bc::monte_carlo{size_of(state)}, {0.01, 36}); }

void directions_in_three(benchmark::State& state) {
    time_contours(state, waves_and_wind(), bc::automatic{}, {pe, state.range(0)});
}

/// One direction, the diagonal, of so many exponential variables, by importance sampling.
void dimension(benchmark::State& state) {
    const Eigen::Index n = state.range(0);
    const bc::dynamic_gaussian_copula<bc::weibull> sea{
        Eigen::MatrixXd::Identity(n, n), std::vector(size_of(state), bc::weibull{{.scale = 1, .shape = 1}})};
    double level = 0;
    while (state.KeepRunning()) level = bc::tails(sea, {Eigen::VectorXd::Ones(n)}, pe).front().quantile.value;
    const auto order = static_cast<double>(n);
    state.counters["probability_error"] = std::abs(boost::math::gamma_q(order, level * std::sqrt(order)) / pe - 1);
}

/// Arithmetic with nothing shared and nothing serial: the most that two threads can gain on this machine.
void bare_threads(benchmark::State& state) {
    const bc::executor run = bc::thread_executor(static_cast<unsigned>(state.range(0)));
    while (state.KeepRunning()) {
        run(64, [](std::size_t) {
            for (int k = 0; k < 100'000; ++k) benchmark::DoNotOptimize(std::pow(1.0 + k, 0.3));
        });
    }
}

// NOLINTBEGIN(cert-err58-cpp)
BENCHMARK(quadrature)->Args({0, 1})->Args({360, 1})->Args({3600, 1})->Args({36'000, 1})->Args({36'000, 2});
BENCHMARK(quadrature_to_digits)->Arg(3)->Arg(6)->Arg(12);
BENCHMARK(importance)->Args({1 << 10, 1})->Args({1 << 15, 1});
BENCHMARK(monte_carlo)
    ->Args({textbook_size / 10, 1})
    ->Args({textbook_size, 1})
    ->Args({textbook_size, 2})
    ->Args({10 * textbook_size, 1})
    ->Args({10 * textbook_size, 2});
BENCHMARK(deep_monte_carlo)->Arg(2'000'000)->Arg(20'000'000);
BENCHMARK(directions_in_three)->Arg(2000)->Arg(20'000);
BENCHMARK(bare_threads)->Arg(1)->Arg(2);
BENCHMARK(dimension)->Arg(2)->Arg(3)->Arg(5)->Arg(10)->Arg(20);
// NOLINTEND(cert-err58-cpp)

}  // namespace
}  // namespace benchmarks
