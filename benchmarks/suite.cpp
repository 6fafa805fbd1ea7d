// Each job on each model, named JOB/MODEL/THREADS. The report gives each job's best and worst case.
#include <buffered_contours/fitting/fit_model.hpp>
#include <buffered_contours/fitting/recipes.hpp>
#include <buffered_contours/io/record.hpp>
#include <buffered_contours/rosenblatt.hpp>

#include <string>

#include "data_folder.hpp"
#include "exponentials.hpp"
#include "models.hpp"
#include "timing.hpp"

namespace benchmarks {
namespace {

/// The worst over some hundred directions of the probability above a level, as a fraction of Pe off.
template <bc::Distribution D, int N>
double probability_error(const D& sea, const bc::convex_contour<N>& found, bool is_exponential) {
    const std::size_t stride = 1 + found.levels().size() / 200;
    double worst = 0;
    if (is_exponential) {
        for (std::size_t k = 0; k < found.levels().size(); k += stride)
            worst = std::max(
                worst, std::abs(testing::exponentials_above(found.directions()[k], found.levels()[k]).first / pe - 1));
    } else if constexpr (bc::Method<bc::quadrature, D>) {
        if (found.dimension() > 3) return std::nan("");
        const auto exact = bc::quadrature{found.dimension() == 2 ? 1e-12 : 1e-6}.prepare(sea, {{pe}, {}});
        for (std::size_t k = 0; k < found.levels().size(); k += stride)
            worst = std::max(
                worst,
                std::abs(exact->exceedance({&found.directions()[k], 1}, {&found.levels()[k], 1}, pe).front() / pe - 1));
    } else {
        return std::nan("");
    }
    return worst;
}

template <bc::Distribution D, bc::Method<D> M>
void add(const std::string& name, const D& sea, const M& method, std::int64_t directions, bool on_two_threads = false) {
    auto* const added = benchmark::RegisterBenchmark(name.c_str(), [=](benchmark::State& state) {
        const auto found = time_contours(state, sea, method, {pe, directions, state.range(0)});
        state.counters["directions"] = static_cast<double>(found.front().levels().size());
        const double error = probability_error(sea, found.front(), name.ends_with("exponentials"));
        if (!std::isnan(error)) state.counters["probability_error"] = error;
    });
    added->Arg(1);
    if (on_two_threads) added->Arg(2);
}

template <bc::Distribution D>
void add_site(const std::string& name, const D& sea) {
    add("quadrature_360/" + name, sea, bc::quadrature{}, 360);
    add("importance_360/" + name, sea, bc::importance_sampling{}, 360, name == "swell");
}

template <bc::Distribution D>
void add_three(const std::string& name, const D& sea) {
    add("three_variables/" + name, sea, bc::automatic{}, 0, name == "norway5");
    benchmark::RegisterBenchmark(("highest_density/" + name).c_str(), [=](benchmark::State& state) {
        const peak_memory memory;
        while (state.KeepRunning()) benchmark::DoNotOptimize(bc::highest_density(sea, pe));
        state.counters["MB"] = memory.megabytes();
    })->Arg(1);
}

auto default_fit(const bc::time_series& series) {
    return bc::fit_model(series, bc::form_for(series, bc::recipe::splines)).distribution();
}

}  // namespace

void register_suite() {
    add_site("wind_sea", bc::models::north_west_australia_wind_sea());
    add_site("swell", bc::models::north_west_australia_swell());
    add_site("north_atlantic", north_atlantic());
    add_site("wide_period", wide_period());
    add_site("default_fit",
             default_fit({{{"Hs", "m"}, {"Tz", "s"}}, bc::draw_sample(north_atlantic(), {87'660}), {}, 1}));
    // A real record's fit bends more than a synthetic one's, and is slower.
    if (const auto folder = data_folder()) {
        for (const std::string buoy : {"A", "B", "C"})
            add_site("default_fit_of_buoy_" + buoy, default_fit(bc::read_record(*folder / "buoy" / (buoy + ".txt"))));
    }
    add_site("mixture", two_seasons());
    add("exponentiated_weibull_last", exponentiated_period(), bc::quadrature{}, 360);
    add_three("waves_and_wind", waves_and_wind());
    add_three("norway5", norway5());
    add_three("exponentials", exponentials(3));
    add_three("weibull_chain", weibull_chain(3));
    add_three("copula", weibull_copula(3));
    for (const std::size_t n : {4UL, 5UL, 6UL, 10UL}) {
        const std::string job = (n == 10 ? "ten_variables/" : "four_to_six_variables/") + std::to_string(n) + "_";
        add(job + "exponentials", exponentials(n), bc::automatic{}, 0);
        add(job + "weibull_chain", weibull_chain(n), bc::automatic{}, 0, n < 10);
        add(job + "copula", weibull_copula(n), bc::automatic{}, 0);
    }
}

}  // namespace benchmarks
