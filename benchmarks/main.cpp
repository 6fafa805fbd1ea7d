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
        const double selection = 10 * time("textbook_selection");
        const double textbook = time("textbook_drawing") + selection;
        std::cout
            << "\nRatios of medians (the textbook's selection is timed on 36 of its 360 directions, and scaled)\n";
        show("textbook / quadrature", textbook / time("quadrature/360"));
        show("textbook's selection / stored sample", selection / time("stored_sample"));
        show("textbook / three variables at 2,000 directions", textbook / time("three_variables/2000"));
        show("intersection / Qhull, 10,000 half-spaces", time("intersection/10000") / time("qhull/10000"));
        show("ten times the directions, two variables", time("quadrature/3600") / time("quadrature/360"));
        show("ten times the directions, three variables", time("three_variables/20000") / time("three_variables/2000"));
        show("ten times the half-spaces, to 10,000", time("intersection/10000") / time("intersection/1000"));
        show("ten times the half-spaces, to 100,000", time("intersection/100000") / time("intersection/10000"));
        show("memory for ten times the Monte Carlo sample",
             median(megabytes_["monte_carlo/40000000"]) / median(megabytes_["monte_carlo/4000000"]));
        show("reading / a bare from_chars pass", time("reading/87660") / time("bare_from_chars/87660"));
        for (const std::string job : {"reading", "fitting"}) {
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
    benchmark::Initialize(&count, words);
    if (benchmark::ReportUnrecognizedArguments(count, words)) return 2;
    ratio_reporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
    return 0;
}
