#include <buffered_contours/io/csv.hpp>

#include <fmt/format.h>

#include "calculations.hpp"
#include "input.hpp"
#include "model_file.hpp"

namespace bcontour {
namespace {

/// Gives the next so many times at each call. Empty without --start.
std::function<std::vector<std::chrono::sys_seconds>(Eigen::Index)> clock_of(const arguments& given,
                                                                            const std::optional<double>& hours) {
    if (given.start.empty()) return {};
    const auto start = bc::parse_time(given.start);
    if (!start) throw usage_error{fmt::format("--start is \"{}\", but must be a date such as 2000-01-01", given.start)};
    if (!hours) throw usage_error{given.model + ": --start needs state_hours in the file, or --state-hours"};
    const auto left = std::chrono::sys_days{std::chrono::year{9999} / 12 / 31} - *start;
    if (*hours * 3600 < 1 || static_cast<double>(given.samples) * *hours * 3600 > static_cast<double>(left.count()))
        throw usage_error{"with --start, the times must be at least a second apart and end before the year 10000"};
    return [next = *start, step = std::chrono::seconds{std::llround(*hours * 3600)}](Eigen::Index count) mutable {
        std::vector<std::chrono::sys_seconds> times(static_cast<std::size_t>(count));
        for (auto& each : times) each = std::exchange(next, next + step);
        return times;
    };
}

}  // namespace

bc::study write_sample(const arguments& given, output_files& files) {
    const model_file model = read_model(read_input(given.model));
    bc::study found = study_of(model, given);
    const auto clock = clock_of(given, found.state_hours);
    std::vector<bc::variable_label> headings = model.variables;
    if (clock) headings.insert(headings.begin(), {"time"});
    std::ostream& out = files.open(given.csv, true);
    const auto write = [&](const Eigen::MatrixXd& block) {
        if (!headings.empty()) bc::write_csv_header(out, std::exchange(headings, {}));
        const Eigen::MatrixXd ordered = block(model.places, Eigen::seqN(0, block.cols()));
        clock ? bc::write_csv_rows(out, ordered, clock(block.cols())) : bc::write_csv_rows(out, ordered);
        return out.good();
    };
    const bc::monte_carlo sampler{given.samples, given.seed.value_or(bc::default_seed)};
    std::visit(
        [&](const auto& distribution) {
            bc::draw_blocks(distribution, sampler, write, {bc::thread_executor(given.threads)});
        },
        model.distribution);
    return found;
}

}  // namespace bcontour
