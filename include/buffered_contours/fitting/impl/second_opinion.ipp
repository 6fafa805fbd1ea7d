#pragma once

#include <buffered_contours/fitting/detail/prepared_series.hpp>
#include <buffered_contours/fitting/detail/sample_tail.hpp>
#include <buffered_contours/fitting/second_opinion.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours {
namespace detail {

class record_comparison {
public:
    record_comparison(std::vector<tail_comparison> tails, const prepared_series& record, workers run)
        : found_{std::move(tails)}, record_{&record}, series_{record.series}, run_{std::move(run)} {}

    second_opinion run(bool counts_states) && {
        if (found_.tails.empty()) return {};
        add_record_levels();
        add_return_values();
        for (std::size_t p = 0; p < found_.tails.size(); ++p) {
            if (counts_states) check_mildness(found_.tails[p]);
            for (Eigen::Index k = 0; k < dimension(); ++k) {
                check_excess(p, k, 1);
                check_excess(p, k, -1);
            }
        }
        return std::move(found_);
    }

private:
    [[nodiscard]] Eigen::Index dimension() const { return series_->points.rows(); }
    [[nodiscard]] const std::vector<Eigen::VectorXd>& directions() const { return found_.tails.front().directions; }

    [[nodiscard]] std::size_t place_of(const Eigen::VectorXd& direction) const {
        return to_size(std::ranges::max_element(directions(), {},
                                                [&](const Eigen::VectorXd& each) { return each.dot(direction); }) -
                       directions().begin());
    }

    void add_record_levels() {
        const state_clock clock{*series_};
        const std::size_t states = to_size(series_->points.cols());
        std::size_t needed = tail_settings::excesses_in(states);
        for (tail_comparison& each : found_.tails) {
            each.record_levels.resize(directions().size());
            needed =
                std::max(needed, static_cast<std::size_t>(each.exceedance_probability * static_cast<double>(states)));
        }
        run_.for_each(directions().size(), [&](std::size_t k) {
            const std::vector<state_value> highest = record_->states.highest(directions()[k], needed + 1);
            const sample_tail own{highest, states, 1, clock, {.margin = 0}};
            for (tail_comparison& each : found_.tails)
                each.record_levels[k] = own.quantile(each.exceedance_probability);
        });
    }

    void add_return_values() {
        found_.return_values.resize(found_.tails.size() * to_size(dimension()));
        for (Eigen::Index k = 0; k < dimension(); ++k) {
            const Eigen::VectorXd axis = Eigen::VectorXd::Unit(dimension(), k);
            const std::size_t place = place_of(axis);
            const double largest = record_->summaries[to_size(k)].greatest;
            const auto peaks = shared_tail(record_->tails, *series_, to_size(k), record_->clock, {});
            for (std::size_t p = 0; p < found_.tails.size(); ++p) {
                const tail_comparison& own = found_.tails[p];
                return_value& value = found_.return_values[p * to_size(dimension()) + to_size(k)];
                value = {
                    to_size(k), own.exceedance_probability, own.contour_levels[place], own.record_levels[place], {},
                    largest};
                if (peaks->counts_storms_at(own.exceedance_probability))
                    value.peaks_over_threshold = peaks->level(counting::storms, own.exceedance_probability, false);
            }
        }
    }

    /// Too mild is below the record's own level by a part of the width and by more than chance.
    void check_mildness(const tail_comparison& own) {
        // The error leaves out that of the shape, so it is taken twice. A smaller difference would not change a design.
        constexpr double notable_part = 0.1;
        constexpr double errors = 2;
        std::optional<std::size_t> worst;
        double largest = notable_part;
        for (std::size_t k = 0; k < directions().size(); ++k) {
            const auto [level, error] = own.record_levels[k];
            const double part =
                (level - own.contour_levels[k]) / (level + own.record_levels[place_of(-directions()[k])].value);
            if (part <= largest || level - own.contour_levels[k] <= errors * error ||
                !is_toward_high_loads(variable_weights(directions()[k], record_->transform), series_->variables))
                continue;
            largest = part;
            worst = k;
        }
        if (!worst) return;
        add_diagnostic(
            found_,
            severe(codes::fit_too_mild,
                   text("the fit is too mild: toward ",
                        side_text(variable_weights(directions()[*worst], record_->transform), series_->variables), ", ",
                        contour_text(*series_, own.exceedance_probability), " falls short of the record's own tail by ",
                        digits{100 * largest, 2}, "% of the width; try another recipe, or the storm method")));
    }

    /// Distances are from the variable's mean. A contour is far beyond the data if it goes much further than every
    /// other estimate, or much further than an exponential tail through the most extreme observation would.
    void check_excess(std::size_t p, Eigen::Index variable, double side) {
        // Fits that predict well on the long records of docs/fitting.md stay below 1.5.
        constexpr double far_factor = 1.75;
        const tail_comparison& own = found_.tails[p];
        const std::size_t place = place_of(side * Eigen::VectorXd::Unit(dimension(), variable));
        const variable_summary& values = record_->summaries[to_size(variable)];
        const double mean = side * values.mean;
        const double observed = side > 0 ? values.greatest : -values.least;
        const auto& peaks = found_.return_values[p * to_size(dimension()) + to_size(variable)].peaks_over_threshold;
        const double others =
            std::max({observed, own.record_levels[place].value, side > 0 && peaks ? peaks->value : observed});
        const double rarity = std::max(
            -std::log(own.exceedance_probability) / std::log(static_cast<double>(series_->points.cols())), 1.0);
        const double level = own.contour_levels[place];
        if (level - mean <= far_factor * std::min(others - mean, rarity * (observed - mean))) return;
        // A size that comes down to zero is not absurd.
        if (side < 0 && level <= 0 && observed <= 0 && !has_datum(series_->variables[to_size(variable)])) return;
        add_diagnostic(
            found_,
            severe(codes::far_beyond_data,
                   text("the result is far beyond the data: ", contour_text(*series_, own.exceedance_probability),
                        " reaches ", series_->variables[to_size(variable)].name, " = ", digits{side * level, 3},
                        ", where the record reaches ", digits{side * observed, 3}, " and its own tail gives ",
                        digits{side * own.record_levels[place].value, 3}, "; use a longer record or another recipe")));
    }

    second_opinion found_;
    const prepared_series* record_;
    const time_series* series_;
    workers run_;
};

BUFFERED_CONTOURS_INLINE second_opinion compare_levels(std::vector<tail_comparison> tails,
                                                       const prepared_series& record, bool counts_states,
                                                       const workers& run) {
    return record_comparison{std::move(tails), record, run}.run(counts_states);
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE second_opinion compare_with_record(const std::vector<convex_contour<Eigen::Dynamic>>& contours,
                                                            const time_series& series, const execution_options& options,
                                                            counting counts) {
    detail::check_series("compare_with_record", series);
    const detail::prepared_series record{series};
    const std::vector<Eigen::VectorXd> directions = detail::series_directions(record.transform);
    std::vector<tail_comparison> tails;
    bool counts_states = counts == counting::states;
    for (const convex_contour<Eigen::Dynamic>& each : contours) {
        if (each.kind() != contour_kind::classical && each.kind() != contour_kind::valid)
            throw std::invalid_argument{detail::text("compare_with_record: a contour is ", name(each.kind()),
                                                     ", but must be classical or valid")};
        detail::check_labels("compare_with_record", series.variables, each.dimension());
        counts_states = counts_states && each.method() != "storms";
        tails.push_back({each.exceedance_probability(), directions});
        for (const Eigen::VectorXd& direction : directions)
            tails.back().contour_levels.push_back(each.support(direction));
    }
    return detail::compare_levels(std::move(tails), record, counts_states, detail::workers_of(options));
}

}  // namespace buffered_contours
