// Reading and fitting records. All but the last case use a synthetic one, in the layout of the public buoy files.
#include <buffered_contours/analysis.hpp>
#include <buffered_contours/estimators/draw_sample.hpp>
#include <buffered_contours/fitting/fit_model.hpp>
#include <buffered_contours/fitting/recipes.hpp>
#include <buffered_contours/io/figures.hpp>
#include <buffered_contours/io/record.hpp>
#include <buffered_contours/models/north_west_australia.hpp>
#include <charconv>

#include <benchmark/benchmark.h>

#include <iomanip>
#include <sstream>

#include "data_folder.hpp"
#include "peak_memory.hpp"

namespace {

namespace bc = buffered_contours;

std::string hourly_record(std::int64_t rows) {
    std::ostringstream file;
    file << "time; Hs (m); Tz (s)\r\n" << std::fixed << std::setprecision(4);
    std::chrono::sys_seconds time{};
    const auto points = bc::draw_sample(bc::models::north_west_australia_wind_sea(), {static_cast<std::size_t>(rows)});
    for (const auto point : points.colwise()) {
        time += std::chrono::hours{1};
        file << bc::time_text(time).substr(0, 13).replace(10, 1, "-") << "; " << point[0] << "; " << point[1] << "\r\n";
    }
    return file.str();
}

void reading(benchmark::State& state) {
    const std::string bytes = hourly_record(state.range(0));
    const benchmarks::peak_memory memory;
    while (state.KeepRunning()) benchmark::DoNotOptimize(bc::read_record(bc::decode_text(bytes, "synthetic")));
    state.SetBytesProcessed(state.iterations() * std::ssize(bytes));
    state.counters["MB"] = memory.megabytes();
}

/// Converts every run of digits, and checks and stores nothing.
void bare_from_chars(benchmark::State& state) {
    const std::string bytes = hourly_record(state.range(0));
    const char* const end = bytes.data() + bytes.size();
    while (state.KeepRunning()) {
        double value = 0;
        for (const char* next = bytes.data(); next < end;) {
            next = *next >= '0' && *next <= '9' ? std::from_chars(next, end, value).ptr : next + 1;
            benchmark::DoNotOptimize(value);
        }
    }
}

void time_fit(benchmark::State& state, const bc::record& record, bc::recipe recipe) {
    const benchmarks::peak_memory memory;
    while (state.KeepRunning()) benchmark::DoNotOptimize(bc::fit_model(record, bc::form_for(record, recipe)));
    state.counters["MB"] = memory.megabytes();
}

bc::record synthetic(std::int64_t rows) { return bc::read_record(bc::decode_text(hourly_record(rows), "synthetic")); }

void fitting(benchmark::State& state) { time_fit(state, synthetic(state.range(0)), bc::recipe::splines); }

/// The fit, its checks, four contours, their bands and the page.
void report(benchmark::State& state, bc::recipe recipe) {
    const bc::record record = synthetic(state.range(0));
    const benchmarks::peak_memory memory;
    while (state.KeepRunning()) {
        std::ostringstream page;
        bc::write_report(page, bc::study_contours(record, {.return_periods_years = {1, 50},
                                                           .fit = {.recipe = recipe},
                                                           .bands = bc::band_options{}}));
        benchmark::DoNotOptimize(page);
    }
    state.counters["MB"] = memory.megabytes();
}

/// One place of a hindcast: the default fit, its checks, and both contours at two return periods.
void time_study(benchmark::State& state, const bc::time_series& series) {
    const benchmarks::peak_memory memory;
    while (state.KeepRunning()) benchmark::DoNotOptimize(bc::study_contours(series, {.return_periods_years = {1, 50}}));
    state.counters["MB"] = memory.megabytes();
}

void study(benchmark::State& state) { time_study(state, synthetic(state.range(0))); }

void study_buoy_a(benchmark::State& state) {
    if (const auto folder = benchmarks::data_folder()) {
        time_study(state, bc::read_record(*folder / "buoy" / "A.txt"));
    } else {
        state.SkipWithError("skipped: BUFFERED_CONTOURS_DATA is not a folder");
    }
}

void fitting_buoy_a(benchmark::State& state) {
    if (const auto folder = benchmarks::data_folder()) {
        time_fit(state, bc::read_record(*folder / "buoy" / "A.txt"), bc::recipe::ew_hs_tz);
    } else {
        state.SkipWithError("skipped: BUFFERED_CONTOURS_DATA is not a folder");
    }
}

// NOLINTBEGIN(cert-err58-cpp)
BENCHMARK(reading)->Arg(87'660)->Arg(876'600);
BENCHMARK(bare_from_chars)->Arg(87'660);
BENCHMARK(fitting)->Arg(87'660)->Arg(876'600);
BENCHMARK_CAPTURE(report, splines, bc::recipe::splines)->Arg(87'660)->Arg(876'600);
BENCHMARK_CAPTURE(report, split_lognormal, bc::recipe::ew_split_lognormal)->Arg(87'660);
BENCHMARK(study)->Arg(87'660)->Arg(876'600);
BENCHMARK(study_buoy_a);
BENCHMARK(fitting_buoy_a);
// NOLINTEND(cert-err58-cpp)

}  // namespace
