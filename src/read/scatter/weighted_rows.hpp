#pragma once

#include <buffered_contours/core/detail/variable_names.hpp>
#include <buffered_contours/core/time_series.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "read/scatter/class_labels.hpp"

// From rows with a weight to a scatter_table.
namespace buffered_contours::detail {

inline std::vector<double> distinct_values(std::vector<double> values) {
    std::erase_if(values, [](double each) { return std::isnan(each); });
    std::ranges::sort(values);
    values.erase(std::ranges::unique(values).begin(), values.end());
    return values;
}

/// The column of weights, if rows without times are the cells of a scatter table: each variable has few values, and the
/// rows are in order of one of them or, given a column that is called like a count, no two are alike.
/// Throws unsettled_input if they are such cells, and several columns may be their weights.
inline std::optional<std::size_t> weights_by_content(const column_list& columns, const std::vector<std::size_t>& chosen,
                                                     source_rows& rows, const std::string& file) {
    std::vector<std::size_t> others =
        columns.where([](const table_column& each) { return each.is_numeric && !each.is_time; });
    std::erase_if(others, [&](std::size_t k) {
        return std::ranges::count(chosen, k) > 0 || (columns.has_header && columns.all[k].label.name.empty());
    });
    const auto called = [&](std::string_view names) {
        return std::ranges::find_if(others, [&](std::size_t k) {
            return is_among(bare_name(columns.label(k)), names) ||
                   (names == share_names && columns.label(k).name == "%");
        });
    };
    const auto named = called(count_names) != others.end() ? called(count_names) : called(share_names);
    // Fewer rows can be in order by chance, and no table has more.
    constexpr std::size_t fewest_cells = 9;
    constexpr std::size_t most_cells = 1'000'000;
    const std::size_t count = rows.lines.size();
    if (others.empty() || count < (named == others.end() ? fewest_cells : 4) || count > most_cells) return std::nullopt;
    const auto variables = std::span{rows.values}.first(chosen.size());
    const bool is_ordered = std::ranges::any_of(variables, [](const std::vector<double>& each) {
        return each.front() != each.back() &&
               (std::ranges::is_sorted(each) || std::ranges::is_sorted(each, std::greater{}));
    });
    if (!is_ordered && named == others.end()) return std::nullopt;
    const bool has_few_values = std::ranges::all_of(
        variables, [&](const std::vector<double>& each) { return 2 * distinct_values(each).size() <= count; });
    // An irrational weight keeps different cells apart.
    std::vector<double> keys(count, 0);
    for (const std::vector<double>& each : variables)
        std::ranges::transform(keys, each, keys.begin(),
                               [](double key, double value) { return 1000 * std::numbers::pi * key + value; });
    const bool are_distinct = distinct_values(keys).size() == count;
    if (named != others.end()) {
        if (has_few_values && (is_ordered || are_distinct)) return *named;
        add_diagnostic(rows,
                       warning(codes::column_in_doubt,
                               text(file, ": every row counts as one sea state; if \"", columns.label(*named).name,
                                    "\" says how often each occurs, give it as the weights (--weights)")));
        return std::nullopt;
    }
    if (!has_few_values || !are_distinct) return std::nullopt;
    if (others.size() == 1 && quantity_of(columns.label(others[0])) == quantity::other) return others[0];
    throw unsettled_input{text(file, ": the rows look like the cells of a scatter table, and ", columns.description(),
                               "; say which has the weights"),
                          unsettled_input::option::weights};
}

/// The finest step that the weights are written in: 1, 0.1, 0.01 and so on. Zero if they are not rounded.
inline double rounding_step(const Eigen::VectorXd& weights) {
    constexpr int most_decimals = 8;
    for (int decimals = 0; decimals <= most_decimals; ++decimals) {
        const Eigen::ArrayXd scaled = std::pow(10.0, decimals) * weights.array();
        if (((scaled - scaled.round()).abs() < 1e-6).all() && scaled.minCoeff() > 0.5) return std::pow(10.0, -decimals);
    }
    return 0;
}

/// Builds the table of one file.
class table_builder {
public:
    /// The lists have one entry for each variable. Classes are empty where the file gives only their centres.
    table_builder(std::string file, std::vector<variable_label> variables,
                  std::vector<std::vector<value_class>> classes, bool has_years)
        : file_{std::move(file)},
          variables_{std::move(variables)},
          classes_{std::move(classes)},
          has_years_{has_years} {}

    [[nodiscard]] const std::vector<diagnostic>& diagnostics() const { return diagnostics_; }

    /// One weight for each column of `centres`, and none is negative. Throws input_error if all are zero.
    scatter_table build(const point_set<Eigen::Dynamic>& centres, std::span<const double> weights,
                        const variable_label& weight_label) {
        const auto filled = std::ranges::count_if(weights, [](double each) { return each > 0; });
        if (filled == 0 || !std::isfinite(std::reduce(weights.begin(), weights.end())))
            throw input_error{file_ + ": the scatter table is empty, or its weights are too large"};
        scatter_table table{.weights = Eigen::VectorXd(filled)};
        for (auto* const each : {&table.lower, &table.upper, &table.centres}) each->resize(centres.rows(), filled);
        for (Eigen::Index i = 0; i < centres.rows(); ++i) {
            const std::vector<value_class> own =
                classes_for(to_size(i), {centres.row(i).begin(), centres.row(i).end()});
            std::vector<double> totals(own.size());
            for (Eigen::Index k = 0, cell = 0; k < centres.cols(); ++k) {
                if (!(weights[to_size(k)] > 0)) continue;
                const value_class& found = *std::ranges::lower_bound(own, centres(i, k), {}, &value_class::centre);
                totals[to_size(&found - own.data())] += weights[to_size(k)];
                // A size has no class below zero.
                table.lower(i, cell) = quantity_of(variables_[to_size(i)]) == quantity::other
                                           ? found.lower
                                           : std::min(std::max(found.lower, 0.0), found.upper);
                table.upper(i, cell) = found.upper;
                table.centres(i, cell) = found.centre;
                table.weights[cell++] = weights[to_size(k)];
            }
            check_classes(variables_[to_size(i)], own, totals, table.weights.minCoeff());
        }
        describe(table, weight_label);
        return table;
    }

private:
    std::vector<value_class> classes_for(std::size_t variable, std::vector<double> values) {
        if (!classes_[variable].empty()) return classes_[variable];
        const std::vector<double> centres = distinct_values(std::move(values));
        double step = 0;
        // 0.25, 0.75, ... can only be centres, but 0.5, 1.0, ... may be edges too.
        if (is_wave_height(variables_[variable]) && are_on_a_grid(centres, step) &&
            std::abs(std::remainder(centres[0], step)) < step / 4) {
            diagnostics_.push_back(
                warning(codes::scatter_table,
                        text(file_, ": the labels of ", variables_[variable].name,
                             " are taken as the centres of their classes; if they are edges, every height is off by ",
                             digits{step / 2, 3}, ", so write them as ranges")));
        }
        return classes_about(centres);
    }

    /// `totals` are the weights of the classes, and `least` that of the emptiest cell.
    void check_classes(const variable_label& label, const std::vector<value_class>& classes,
                       const std::vector<double>& totals, double least) {
        constexpr std::size_t fewest_classes = 4;
        const bool rises = std::ranges::is_sorted(totals) && totals.front() < totals.back() && !classes.back().is_open;
        const bool falls =
            std::ranges::all_of(classes, &value_class::is_open) && std::ranges::is_sorted(totals, std::greater{});
        if (classes.size() >= fewest_classes && quantity_of(label) != quantity::other && (rises || falls))
            throw input_error{
                text(file_, ": the table is cumulative, since each class of ", label.name,
                     " seems to include the one before; give each class its own count, with labels such as 1-2")};
        // So few states would not reach far beyond a class of the usual width.
        constexpr double few_states = 3;
        if (!classes.back().is_open || totals.back() <= few_states * least) return;
        diagnostics_.push_back(
            severe_if(!is_wave_period(label), codes::tail_rounded,
                      text(file_, ": the last class of ", label.name, " is open, and holds ", digits{totals.back(), 4},
                           ", so the table does not say how far beyond ", classes.back().lower, " those states go")));
    }

    /// Whether whole numbers are rounded shares of 100, 1,000 and so on. A count can be near a large round number by
    /// chance, so it must be as near as rounding leaves it. Exactly such a number is a sample from a model.
    [[nodiscard]] bool is_round_total(const Eigen::VectorXd& weights) const {
        constexpr double loose = 0.03;
        constexpr double rounding_of_a_cell = 0.25;
        const double round = std::pow(10.0, std::round(std::log10(weights.sum())));
        const double miss = std::abs(weights.sum() - round);
        if (round <= 1000 || has_years_) return round >= 100 && miss < loose * round;
        return miss > 0 && miss < rounding_of_a_cell * static_cast<double>(weights.size());
    }

    void describe(scatter_table& table, const variable_label& weight_label) {
        const double total = table.weights.sum();
        const double step = rounding_step(table.weights);
        const std::string name = bare_name(weight_label);
        const bool is_share = weight_label.heading().find('%') != std::string::npos ||
                              is_among(name, "share percent percentage pct probability");
        table.counts_states = step == 1 && !is_share && !is_round_total(table.weights);
        diagnostics_.push_back(
            note(codes::scatter_table, text(file_, ": read as a scatter table of ", table.weights.size(),
                                            " filled cells, whose ", table.counts_states ? "counts" : "shares",
                                            " in \"", weight_label.name, "\" sum to ", digits{total, 9})));
        // A record of thirty hourly years has states as rare as this.
        constexpr double rarest_state = 4e-6;
        if (table.counts_states || step / 2 <= rarest_state * total || table.weights.minCoeff() > 2.5 * step) return;
        diagnostics_.push_back(
            severe(codes::tail_rounded, text(file_, ": rounding has emptied the tail: the shares are rounded to ", step,
                                             ", so a cell with under 1 in ", digits{2 * total / step, 3},
                                             " of the states shows as zero, and the table ends at ", variables_[0].name,
                                             " = ", digits{table.upper.row(0).maxCoeff(), 4},
                                             ". The contours may be far too mild; use counts, or more decimals")));
    }

    std::string file_;
    std::vector<variable_label> variables_;
    std::vector<std::vector<value_class>> classes_;
    bool has_years_;
    std::vector<diagnostic> diagnostics_;
};

}  // namespace buffered_contours::detail
