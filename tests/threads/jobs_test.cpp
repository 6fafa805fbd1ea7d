// Every job that takes an executor. They have run-time dimensions, so that ThreadSanitizer needs only those built.
#include <buffered_contours/formats/model_file.hpp>

#include <atomic>
#include <map>

#include "../support/fits.hpp"

namespace jobs_test {

/// Gives some of the result's numbers.
using job = std::function<std::vector<double>(const bc::execution_options&)>;

bc::joint_model model_named(const std::string& name) {
    return bc::read_model(testing::reference_folder() / "models" / (name + ".toml"));
}

template <class Source>
job contour_job(const Source& source, bc::study_options options) {
    if (options.exceedance_probabilities.empty()) options.exceedance_probabilities = {1e-3};
    return [=](const bc::execution_options& execution) mutable {
        options.executor = execution.executor;
        options.progress = execution.progress;
        const bc::study found = bc::study_contours(source, options);
        std::vector<double> numbers = found.bands.bands.empty() ? std::vector<double>{} : found.bands.bands[0].upper;
        for (const Eigen::VectorXd& each : found.contours.back().vertices()) numbers.push_back(each[0]);
        return numbers;
    };
}

std::map<std::string, job> jobs() {
    using method = bc::contour_method;
    const bc::joint_model sea = model_named("wind_sea");
    const bc::time_series series = testing::atlantic_series(6000);
    return {
        {"quadrature", contour_job(sea, {.directions = 100})},
        {"three variables", contour_job(model_named("waves_and_wind"), {.directions = 50})},
        {"one sample", contour_job(sea, {.method = method::importance, .samples = 8192, .directions = 12})},
        {"a sample each",
         contour_job(testing::reversed_normals(4), {.method = method::importance, .samples = 2048, .directions = 8})},
        {"monte carlo", contour_job(sea, {.method = method::monte_carlo, .samples = 300'000, .directions = 12})},
        {"empirical", contour_job(series, {.method = method::empirical, .directions = 12, .force = true})},
        {"storms", contour_job(series, {.method = method::storms, .directions = 8})},
        {"posterior bands", contour_job(series, {.directions = 8, .bands = bc::band_options{}})},
        {"by storms", contour_job(series, {.directions = 8, .counts = bc::counting::storms})},
        {"bands", contour_job(series, {.directions = 8,
                                       .fit = {bc::recipe::ew_hs_tz},
                                       .bands = bc::band_options{.resamples = 9, .confidence = 0.8}})},
        {"highest density", contour_job(testing::reversed_normals(2), {.exceedance_probabilities = {0.05},
                                                                       .kinds = {bc::contour_kind::highest_density}})},
        {"reliability",
         [=](const bc::execution_options& execution) {
             const auto found = bc::study_reliability(sea, bc::formula{"Hs * T - 100", sea.symbols()},
                                                      {.exceedance_probabilities = {1e-4},
                                                       .target_error = 0.02,
                                                       .executor = execution.executor,
                                                       .progress = execution.progress});
             return std::vector{found.sampled.failure_probability.value, found.tails[0].tail.superquantile.value};
         }},
        {"audit",
         [=](const bc::execution_options& execution) {
             const auto square = bc::contours(sea, {{0.01}}, bc::automatic{}, {.directions = 4}).front();
             return std::vector{bc::audit(sea, square, {.executor = execution.executor, .progress = execution.progress})
                                    .buffered_exceedance_probability};
         }},
        {"sample", [=](const bc::execution_options& execution) {
             return std::vector{bc::draw_sample(sea, {.samples = 20'000}, execution).sum()};
         }}};
}

TEST_SUITE("threads") {
    TEST_CASE("neither threads nor a progress callback change a bit, and the callback is never entered twice") {
        for (const auto& [title, run] : jobs()) {
            INFO(std::string{title});
            std::atomic<int> inside{0};
            std::size_t calls = 0;
            bool is_sound = true;
            const auto watch = [&](const bc::progress_report& report) {
                is_sound = ++inside == 1 && is_sound && report.done <= report.total;
                ++calls;
                --inside;
            };
            CHECK(run({}) == run({bc::thread_executor(3), watch}));
            CHECK(calls > 0);
            CHECK(is_sound);
        }
    }

    TEST_CASE("a callback that returns false cancels the job, and is not called again") {
        for (const auto& [title, run] : jobs()) {
            INFO(std::string{title});
            for (const int last : {1, 2}) {
                int calls = 0;
                CHECK_THROWS_AS(
                    run({bc::thread_executor(3), [&](const bc::progress_report&) { return ++calls < last; }}),
                    bc::cancelled);
                CHECK(calls == last);
            }
        }
    }

    TEST_CASE("what a callback throws reaches the caller, even from within a resample") {
        const auto impatient = [](const bc::progress_report& report) {
            if (report.task == "resampling" && report.done == 3) throw std::domain_error{"enough"};
        };
        CHECK_REFUSED(jobs().at("bands")({bc::thread_executor(3), impatient}), "enough");
    }

    TEST_CASE("a callback hears of each resample, in order") {
        const bc::time_series series = testing::atlantic_series(6000);
        std::vector<std::size_t> heard;
        const auto counter = [&](const bc::progress_report& report) {
            if (report.task == "resampling" && (heard.empty() || heard.back() != report.done))
                heard.push_back(report.done);
        };
        bc::bootstrap(series, {{0.01}}, bc::form_for(series),
                      {.resamples = 4, .confidence = 0.6, .executor = bc::thread_executor(3), .progress = counter});
        CHECK(heard == std::vector<std::size_t>{0, 1, 2, 3, 4});
    }
}

}  // namespace jobs_test
