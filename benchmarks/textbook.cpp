// The baseline: 100 / Pe points, and a selection along each of 360 directions. Then the same points as a stored sample.
#include <algorithm>
#include <numbers>
#include <numeric>
#include <random>

#include "timing.hpp"

namespace benchmarks {
namespace {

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

void plain_sum(benchmark::State& state) {
    const bc::point_set<2>& points = textbook_sample().points();
    while (state.KeepRunning())
        benchmark::DoNotOptimize(std::accumulate(points.data(), points.data() + points.size(), 0.0));
}

void vector_sum(benchmark::State& state) {
    const bc::point_set<2>& points = textbook_sample().points();
    while (state.KeepRunning()) benchmark::DoNotOptimize(points.sum());
}

/// The pass that the constructor of a stored_sample makes.
void sample_moments(benchmark::State& state) {
    const bc::point_set<2>& points = textbook_sample().points();
    while (state.KeepRunning()) benchmark::DoNotOptimize(bc::detail::sample_moments<2>(points));
}

void stored_sample(benchmark::State& state) {
    time_contours(state, textbook_sample(), bc::empirical{}, {.threads = state.range(0)});
}

// NOLINTBEGIN(cert-err58-cpp)
BENCHMARK(textbook_drawing);
BENCHMARK(textbook_selection);
BENCHMARK(plain_sum);
BENCHMARK(vector_sum);
BENCHMARK(sample_moments);
BENCHMARK(stored_sample)->Arg(1)->Arg(2);
// NOLINTEND(cert-err58-cpp)

}  // namespace
}  // namespace benchmarks
