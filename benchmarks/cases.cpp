// Every case runs on one thread. Contours are the classical and the buffered one together, at 25 years.
#include <buffered_contours/contour.hpp>
#include <buffered_contours/models/north_west_australia.hpp>

#include <benchmark/benchmark.h>

#include <algorithm>
#include <numbers>
#include <numeric>
#include <random>

#include "peak_memory.hpp"
#include "qhull.hpp"

namespace {

namespace bc = buffered_contours;

constexpr double pe = 1 / (25 * 365.25 * 24);
constexpr Eigen::Index textbook_size = 21'915'000;

/// Wind sea, with the standard library's generators.
bc::point_set<2> textbook_points() {
    std::mt19937_64 random{1};  // NOLINT(cert-msc*): the same points in every run
    std::weibull_distribution<double> height{0.867, 0.605};
    std::normal_distribution<double> normal;
    bc::point_set<2> points(2, textbook_size);
    for (auto point : points.colwise()) {
        const double hs = 0.322 + height(random);
        point << hs, std::exp(1.798 * std::pow(hs, 0.134) + (0.042 + 0.224 * std::exp(-0.5 * hs)) * normal(random));
    }
    return points;
}

const bc::stored_sample<2>& textbook_sample() {
    static const bc::stored_sample<2> sample{textbook_points()};
    return sample;
}

void textbook_drawing(benchmark::State& state) {
    while (state.KeepRunning()) benchmark::DoNotOptimize(textbook_points());
}

/// One direction in ten of the 360. The ratios scale its time up.
void textbook_selection(benchmark::State& state) {
    const bc::point_set<2>& points = textbook_sample().points();
    std::vector<double> levels(textbook_size);
    while (state.KeepRunning()) {
        for (int degrees = 0; degrees < 360; degrees += 10) {
            const bc::vector<2> u{std::cos(degrees * std::numbers::pi / 180),
                                  std::sin(degrees * std::numbers::pi / 180)};
            std::ranges::transform(points.colwise(), levels.begin(), [&](const auto& point) { return u.dot(point); });
            std::nth_element(levels.begin(), levels.end() - 101, levels.end());
            benchmark::DoNotOptimize(std::accumulate(levels.end() - 100, levels.end(), 0.0) / 100);
        }
    }
}

template <bc::Distribution D, bc::Method<D> M>
void time_contours(benchmark::State& state, const D& sea, const M& method, double probability,
                   std::int64_t directions) {
    const benchmarks::peak_memory memory;
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(
            bc::contours(sea, {{probability}}, method, {.directions = static_cast<std::size_t>(directions)}));
    }
    state.counters["MB"] = memory.megabytes();
}

void quadrature(benchmark::State& state) {
    time_contours(state, bc::models::north_west_australia_wind_sea(), bc::quadrature{}, pe, state.range(0));
}

void stored_sample(benchmark::State& state) { time_contours(state, textbook_sample(), bc::empirical{}, pe, 360); }

/// The tail is 1% of the sample, so that the points that matter never fit in memory.
void monte_carlo(benchmark::State& state) {
    time_contours(state, bc::models::north_west_australia_wind_sea(),
                  bc::monte_carlo{static_cast<std::size_t>(state.range(0))}, 0.01, 36);
}

void three_variables(benchmark::State& state) {
    const bc::hierarchical sea{bc::weibull{{.scale = 2.776, .shape = 1.471, .location = 0.8888}},
                               bc::models::lognormal_period{0.1, 1.489, 0.1901, 0.04, 0.1748, -0.2243}, [](double hs) {
                                   return bc::weibull{{.scale = 1.8 + 3.6 * std::pow(hs, 0.75), .shape = 2 + 0.6 * hs}};
                               }};
    time_contours(state, sea, bc::automatic{}, 3 * pe, state.range(0));
}

/// Random planes that all touch the unit sphere, so none is redundant.
std::vector<bc::half_space<3>> tangent_planes(std::int64_t count) {
    std::vector<bc::half_space<3>> planes(static_cast<std::size_t>(count));
    bc::random_stream random{1, 0};
    for (bc::half_space<3>& each : planes)
        each = {bc::vector<3>{random.normal(), random.normal(), random.normal()}.normalized(), 1};
    return planes;
}

void intersection(benchmark::State& state) {
    const auto planes = tangent_planes(state.range(0));
    while (state.KeepRunning())
        benchmark::DoNotOptimize(bc::half_space_intersector{.max_vertices = 1000000}.intersect(planes));
}

/// Qhull is given an inner point and finds the vertices alone. Ours finds its own, and the facets and the volume too.
void qhull(benchmark::State& state) {
    const auto planes = tangent_planes(state.range(0));
    while (state.KeepRunning()) benchmark::DoNotOptimize(testing::qhull_run{testing::poles_of(planes), ""}.poles());
}

// NOLINTBEGIN(cert-err58-cpp)
BENCHMARK(textbook_drawing);
BENCHMARK(textbook_selection);
BENCHMARK(quadrature)->Arg(360)->Arg(3600)->Arg(0);
BENCHMARK(stored_sample);
BENCHMARK(monte_carlo)->Arg(4'000'000)->Arg(40'000'000);
BENCHMARK(three_variables)->Arg(200)->Arg(2000)->Arg(20'000);
BENCHMARK(intersection)->Arg(1000)->Arg(10'000)->Arg(100'000);
BENCHMARK(qhull)->Arg(10'000);
// NOLINTEND(cert-err58-cpp)

}  // namespace
