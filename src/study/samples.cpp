#include <buffered_contours/analysis/samples.hpp>
#include <buffered_contours/io/exports.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <iterator>
#include <map>
#include <ostream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "write/escaping.hpp"

namespace buffered_contours {

namespace detail {

std::chrono::seconds sample_step(const joint_model& model, std::chrono::sys_seconds start, std::size_t samples) {
    const double seconds = 3600 * model.state_hours().value_or(0);
    if (seconds == 0) throw option_error{"start", "times need the duration of a sea state, which is not known"};
    const auto left = std::chrono::sys_days{std::chrono::year{9999} / 12 / 31} - start;
    if (seconds < 1 || static_cast<double>(samples) * seconds > static_cast<double>(left.count()))
        throw option_error{"start", "the times must be at least a second apart and end before the year 10000"};
    return std::chrono::seconds{std::llround(seconds)};
}

}  // namespace detail

study write_sample(std::ostream& out, const joint_model& model, const sample_options& options) {
    std::chrono::sys_seconds next = options.start.value_or(std::chrono::sys_seconds{});
    const auto step = options.start ? detail::sample_step(model, next, options.samples) : std::chrono::seconds{};
    std::vector<variable_label> headings = model.variables();
    if (options.start) headings.insert(headings.begin(), {"time"});
    const auto write = [&](const Eigen::MatrixXd& block) {
        // Not before there is a row, so that a model which is invalid at once writes nothing.
        if (!headings.empty()) out << detail::csv_headings(std::exchange(headings, {})) << '\n';
        std::vector<std::chrono::sys_seconds> times(options.start ? detail::to_size(block.cols()) : 0);
        for (std::chrono::sys_seconds& each : times) each = std::exchange(next, next + step);
        for (Eigen::Index k = 0; k < block.cols(); ++k) {
            if (options.start) out << time_text(times[detail::to_size(k)]) << ',';
            out << detail::joined_numbers({&block(0, k), detail::to_size(block.rows())}, ',') << '\n';
        }
        return out.good();
    };
    draw_blocks(model, {options.samples, options.seed}, write, {options.executor, options.progress});
    study found = study_of(model);
    found.seed = options.seed;
    found.samples = options.samples;
    return found;
}

namespace detail {

class cell_counter {
public:
    explicit cell_counter(std::vector<double> steps) : steps_{std::move(steps)} {}

    /// The first states settle any steps that were not given.
    void add(const point_set<Eigen::Dynamic>& points) {
        if (steps_.empty()) {
            for (const auto row : points.rowwise()) steps_.push_back(round_step(row.maxCoeff() - row.minCoeff()));
        }
        if (std::ssize(steps_) != points.rows() ||
            !std::ranges::all_of(steps_, [](double each) { return each > 0 && std::isfinite(each); }))
            throw option_error{"steps",
                               text("there must be a positive step for each of the ", points.rows(), " variables")};
        // 0.3 / 0.1 falls just short of 3.
        constexpr double rounding = 1e-9;
        std::vector<double> cell(steps_.size());
        for (const auto point : points.colwise()) {
            for (std::size_t k = 0; k < cell.size(); ++k)
                cell[k] = std::floor(point[to_index(k)] / steps_[k] + rounding);
            ++counts_[cell];
            if (counts_.size() > most_cells) refuse_steps();
        }
    }

    [[nodiscard]] scatter_table table() const {
        const Eigen::Map<const Eigen::VectorXd> steps{steps_.data(), std::ssize(steps_)};
        scatter_table found{.lower = point_set<Eigen::Dynamic>(steps.size(), std::ssize(counts_)),
                            .weights = Eigen::VectorXd(std::ssize(counts_))};
        Eigen::Index k = 0;
        for (const auto& [cell, count] : counts_) {
            found.lower.col(k) = steps.cwiseProduct(Eigen::Map<const Eigen::VectorXd>{cell.data(), steps.size()});
            found.weights[k++] = count;
        }
        if (!((found.lower.rowwise().maxCoeff() - found.lower.rowwise().minCoeff()).array() <
              most_classes * steps.array())
                 .all())
            refuse_steps();
        found.upper = found.lower.colwise() + steps;
        found.centres = (found.lower + found.upper) / 2;
        return found;
    }

private:
    /// What read_record takes.
    static constexpr double most_classes = 900;
    static constexpr std::size_t most_cells = 1'000'000;

    [[noreturn]] static void refuse_steps() {
        throw option_error{
            "steps", "the table would have more than 900 classes of a variable, or a million cells; use wider steps"};
    }

    /// 1, 2 or 5 times a power of ten.
    static double round_step(double range) {
        constexpr double fewest_classes = 20;
        const double widest = range > 0 ? range / fewest_classes : 1;
        const double power = std::pow(10.0, std::floor(std::log10(widest)));
        return power * (widest >= 5 * power ? 5 : (widest >= 2 * power ? 2 : 1));
    }

    std::vector<double> steps_;
    std::map<std::vector<double>, double> counts_;
};

/// In brackets, since a spreadsheet would take 1-2 for a date.
std::string class_text(double lower, double upper) {
    return text("\"[", digits{lower, 12}, ", ", digits{upper, 12}, ")\"");
}

/// The lower and upper edges of a variable's classes, with the empty ones between them.
std::map<double, double> edges_of(const scatter_table& table, Eigen::Index variable) {
    std::map<double, double> edges;
    for (Eigen::Index k = 0; k < table.weights.size(); ++k) edges[table.lower(variable, k)] = table.upper(variable, k);
    for (auto each = edges.begin(); std::next(each) != edges.end(); ++each) {
        const double width = each->second - each->first;
        const double gap = std::next(each)->first - each->second;
        if (gap > width / 2 && gap < 1000 * width) edges[each->second] = each->second + std::min(width, gap);
    }
    return edges;
}

}  // namespace detail

scatter_table tabulate(const time_series& series, const scatter_options& options) {
    detail::check_series("tabulate", series);
    detail::cell_counter counter{options.steps};
    counter.add(series.points);
    scatter_table table = counter.table();
    if (const auto& own = series.scatter) {
        table.counts_states = own->counts_states && own->weights.sum() == table.weights.sum();
        table.years = own->years;
        if (!table.counts_states) table.weights /= table.weights.sum();
    }
    return table;
}

scatter_table tabulate(const joint_model& model, const scatter_options& options) {
    detail::cell_counter counter{options.steps};
    const auto count = [&](const Eigen::MatrixXd& block) {
        counter.add(block);
        return true;
    };
    draw_blocks(model, {options.samples, options.seed}, count, {options.executor, options.progress});
    return counter.table();
}

void write_scatter_csv(std::ostream& out, const std::vector<variable_label>& variables, const scatter_table& table) {
    using namespace detail;
    check_labels("write_scatter_csv", variables, table.lower.rows());
    if (table.weights.size() == 0 || table.lower.cols() != table.weights.size() ||
        table.upper.size() != table.lower.size())
        throw std::invalid_argument{"write_scatter_csv: the table must have cells, each with its edges and its weight"};
    const auto weight_text = [&](double weight) {
        return table.counts_states ? text(std::llround(weight)) : exact_text(weight);
    };
    // A matrix is told from a record by three classes or more.
    if (variables.size() != 2 || edges_of(table, 0).size() < 3 || edges_of(table, 1).size() < 3) {
        out << csv_headings(variables) << (table.counts_states ? ",count\n" : ",share\n");
        for (Eigen::Index k = 0; k < table.weights.size(); ++k) {
            for (Eigen::Index i = 0; i < table.lower.rows(); ++i)
                out << class_text(table.lower(i, k), table.upper(i, k)) << ',';
            out << weight_text(table.weights[k]) << '\n';
        }
        return;
    }
    std::map<std::pair<double, double>, double> weights;
    for (Eigen::Index k = 0; k < table.weights.size(); ++k)
        weights[{table.lower(0, k), table.lower(1, k)}] += table.weights[k];
    const std::map<double, double> top = edges_of(table, 1);
    out << csv_text(variables[0].heading() + " \\ " + variables[1].heading());
    for (const auto& [lower, upper] : top) out << ',' << class_text(lower, upper);
    for (const auto& [lower, upper] : edges_of(table, 0)) {
        out << '\n' << class_text(lower, upper);
        for (const auto& each : top) out << ',' << weight_text(weights[{lower, each.first}]);
    }
    out << '\n';
}

}  // namespace buffered_contours
