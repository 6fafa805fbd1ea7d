// Runs the cases, then prints the ratios between them. Only ratios within one run mean anything on another machine.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <limits>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace benchmarks {
void register_suite();
}

namespace {

class ratio_reporter : public benchmark::ConsoleReporter {
public:
    ratio_reporter() : ConsoleReporter{OO_None} {}

    void ReportRuns(const std::vector<Run>& runs) override {
        ConsoleReporter::ReportRuns(runs);
        for (const Run& run : runs) {
            if (run.run_type != Run::RT_Iteration || run.iterations == 0) continue;
            seconds_[run.benchmark_name()].push_back(run.real_accumulated_time / static_cast<double>(run.iterations));
            if (run.counters.contains("MB")) megabytes_[run.benchmark_name()].push_back(run.counters.at("MB"));
        }
    }

    void Finalize() override {
        const auto time = [&](const std::string& name) { return median(seconds_[name]); };
        const double textbook = time("textbook_drawing") + 10 * time("textbook_selection");
        const std::string monte_carlo = "monte_carlo/21915000";
        std::cout
            << "\nRatios of medians (the textbook's selection is timed on 36 of its 360 directions, and scaled)\n";
        show("the textbook method, in seconds", textbook);
        show_suite(textbook);
        show("textbook / Monte Carlo of its size", textbook / time(monte_carlo + "/1"));
        show("exponentiated Weibull last / lognormal last",
             time("exponentiated_weibull_last/1") / time("quadrature_360/wind_sea/1"));
        for (const auto& [name, job] :
             std::map<std::string, std::string>{{"quadrature", "quadrature_360/wind_sea/1"},
                                                {"importance", "importance_360/wind_sea/1"},
                                                {"monte_carlo", monte_carlo + "/1"},
                                                {"three_variables", "three_variables/norway5/1"}})
            show("from a model file / compiled, " + name, time("file_" + name) / time(job));
        const double stored = time("stored_sample/1") + time("sample_moments");
        show("stored sample, with its constructor / a plain sum", stored / time("plain_sum"));
        show("the same / a vectorised sum", stored / time("vector_sum"));
        for (const std::string& job : std::vector<std::string>{
                 "bare_threads", "quadrature/36000", "importance_360/swell", monte_carlo + "0", "stored_sample",
                 "three_variables/norway5", "four_to_six_variables/4_weibull_chain",
                 "four_to_six_variables/5_weibull_chain", "four_to_six_variables/6_weibull_chain"})
            show("one thread / two, " + job, time(job + "/1") / time(job + "/2"));
        show("ten times the directions, two variables", time("quadrature/3600/1") / time("quadrature/360/1"));
        show("ten times the directions, three variables",
             time("directions_in_three/20000") / time("directions_in_three/2000"));
        show("the same, memory",
             median(megabytes_["directions_in_three/20000"]) / median(megabytes_["directions_in_three/2000"]));
        show("ten times the Monte Carlo sample", time(monte_carlo + "0/1") / time(monte_carlo + "/1"));
        show("ten times the dimension", time("dimension/20") / time("dimension/2"));
        show("intersection / Qhull, 10,000 half-spaces", time("intersection/10000") / time("qhull/10000"));
        show("ten times the half-spaces, to 10,000", time("intersection/10000") / time("intersection/1000"));
        show("ten times the half-spaces, to 100,000", time("intersection/100000") / time("intersection/10000"));
        show("memory for ten times a deep Monte Carlo sample",
             median(megabytes_["deep_monte_carlo/20000000"]) / median(megabytes_["deep_monte_carlo/2000000"]));
        show("twelve sectors / the study of the whole record", time("sectors/12") / time("sectors/0"));
        show("a response / the model's contours", time("model_response") / time("model_contours"));
        show("reading / a bare from_chars pass", time("reading/87660") / time("bare_from_chars/87660"));
        show("report, default / ew-split-lognormal",
             time("report/splines/87660") / time("report/split_lognormal/87660"));
        show("the same, memory",
             median(megabytes_["report/splines/87660"]) / median(megabytes_["report/split_lognormal/87660"]));
        for (const std::string job : {"reading", "fitting", "study", "report/brief"}) {
            show("ten times the rows, " + job, time(job + "/876600") / time(job + "/87660"));
            show("memory for ten times the rows, " + job,
                 median(megabytes_[job + "/876600"]) / median(megabytes_[job + "/87660"]));
        }
    }

private:
    /// The best and the worst model of each job, on one thread.
    void show_suite(double textbook) {
        for (const std::string job : {"quadrature_360/", "importance_360/", "three_variables/",
                                      "four_to_six_variables/", "ten_variables/", "highest_density/"}) {
            std::vector<std::pair<double, std::string>> cases;
            double most_memory = 0;
            for (const auto& [name, times] : seconds_) {
                if (!name.starts_with(job) || !name.ends_with("/1") || times.empty()) continue;
                cases.emplace_back(median(times), name);
                most_memory = std::max(most_memory, median(megabytes_[name]));
            }
            if (cases.empty()) continue;
            const auto [best, worst] = std::ranges::minmax(cases);
            show("textbook / best, " + best.second, textbook / best.first);
            show("textbook / worst, " + worst.second, textbook / worst.first);
            show("the most memory, in MB", most_memory);
        }
    }

    /// NaN for a case that was not run.
    static double median(std::vector<double> values) {
        std::ranges::sort(values);
        return values.empty() ? std::numeric_limits<double>::quiet_NaN() : values[values.size() / 2];
    }

    static void show(const std::string& label, double ratio) {
        if (!std::isnan(ratio))
            std::cout << std::left << std::setw(66) << label << std::fixed << std::setprecision(ratio < 100 ? 2 : 0)
                      << ratio << '\n';
    }

    std::map<std::string, std::vector<double>> seconds_;
    std::map<std::string, std::vector<double>> megabytes_;
};

}  // namespace

int main(int count, char** words) {
    benchmark::SetDefaultTimeUnit(benchmark::kMillisecond);
    benchmarks::register_suite();
    benchmark::Initialize(&count, words);
    if (benchmark::ReportUnrecognizedArguments(count, words)) return 2;
    ratio_reporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
    return 0;
}
