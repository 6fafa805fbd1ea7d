// The same jobs with the model as bcontour reads it: formulas, and a family and a dimension known only at run time.
#include <buffered_contours/formats/model_file.hpp>

#include "timing.hpp"

namespace benchmarks {
namespace {

bc::joint_model model_named(const std::string& name) {
    const std::filesystem::path path = std::filesystem::path{REFERENCE_FOLDER} / "models" / (name + ".toml");
    return bc::read_model(path);
}

void file_quadrature(benchmark::State& state) { time_contours(state, model_named("wind_sea"), bc::automatic{}); }
void file_importance(benchmark::State& state) {
    time_contours(state, model_named("wind_sea"), bc::importance_sampling{});
}
void file_monte_carlo(benchmark::State& state) { time_contours(state, model_named("wind_sea"), bc::monte_carlo{}); }
void file_three_variables(benchmark::State& state) {
    time_contours(state, bc::read_model(std::filesystem::path{REFERENCE_FOLDER} / "../../examples/models/norway5.toml"),
                  bc::automatic{}, {pe, 0});
}

// NOLINTBEGIN(cert-err58-cpp)
BENCHMARK(file_quadrature);
BENCHMARK(file_importance);
BENCHMARK(file_monte_carlo);
BENCHMARK(file_three_variables);
// NOLINTEND(cert-err58-cpp)

}  // namespace
}  // namespace benchmarks
