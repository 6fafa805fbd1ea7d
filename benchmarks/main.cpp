// Runs the cases, then prints the ratios between them. Only ratios within one run mean anything on another machine.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <limits>
#include <map>
#include <string>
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
        for (const auto& [name, job] :
             std::map<std::string, std::string>{{"quadrature", "quadrature/360/1"},
                                                {"importance", "importance/0/1"},
                                                {"monte_carlo", monte_carlo + "/1"},
                                                {"three_variables", "three_variables/2000/1"}}) {
            show("textbook / " + job, textbook / time(job));
            show("the same from a file / compiled", time("file_" + name) / time(job));
        }
        const double stored = time("stored_sample/1") + time("sample_moments");
        show("stored sample, with its constructor / a plain sum", stored / time("plain_sum"));
        show("the same / a vectorised sum", stored / time("vector_sum"));
        for (const std::string& job :
             std::vector<std::string>{"bare_threads", "quadrature/36000", "importance/524288", monte_carlo,
                                      monte_carlo + "0", "stored_sample", "three_variables/2000"})
            show("one thread / two, " + job, time(job + "/1") / time(job + "/2"));
        show("ten times the directions, two variables", time("quadrature/3600/1") / time("quadrature/360/1"));
        show("ten times the directions, three variables",
             time("three_variables/20000/1") / time("three_variables/2000/1"));
        show("ten times the Monte Carlo sample", time(monte_carlo + "0/1") / time(monte_carlo + "/1"));
        show("ten times the dimension", time("dimension/20") / time("dimension/2"));
        show("intersection / Qhull, 10,000 half-spaces", time("intersection/10000") / time("qhull/10000"));
        show("ten times the half-spaces, to 10,000", time("intersection/10000") / time("intersection/1000"));
        show("ten times the half-spaces, to 100,000", time("intersection/100000") / time("intersection/10000"));
        show("memory for ten times a deep Monte Carlo sample",
             median(megabytes_["deep_monte_carlo/20000000"]) / median(megabytes_["deep_monte_carlo/2000000"]));
        show("reading / a bare from_chars pass", time("reading/87660") / time("bare_from_chars/87660"));
        show("report, default / ew-split-lognormal",
             time("report/splines/87660") / time("report/split_lognormal/87660"));
        show("the same, memory",
             median(megabytes_["report/splines/87660"]) / median(megabytes_["report/split_lognormal/87660"]));
        for (const std::string job : {"reading", "fitting", "report/brief"}) {
            show("ten times the rows, " + job, time(job + "/876600") / time(job + "/87660"));
            show("memory for ten times the rows, " + job,
                 median(megabytes_[job + "/876600"]) / median(megabytes_[job + "/87660"]));
        }
    }

private:
    /// NaN for a case that was not run.
    static double median(std::vector<double> values) {
        std::ranges::sort(values);
        return values.empty() ? std::numeric_limits<double>::quiet_NaN() : values[values.size() / 2];
    }

    static void show(const std::string& label, double ratio) {
        if (!std::isnan(ratio))
            std::cout << std::left << std::setw(52) << label << std::fixed << std::setprecision(ratio < 100 ? 2 : 0)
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
