// Intersecting half-spaces in three dimensions.
#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/geometry/intersectors.hpp>

#include <benchmark/benchmark.h>

#include "qhull.hpp"

namespace {

namespace bc = buffered_contours;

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
BENCHMARK(intersection)->Arg(1000)->Arg(10'000)->Arg(100'000);
BENCHMARK(qhull)->Arg(10'000);
// NOLINTEND(cert-err58-cpp)

}  // namespace
