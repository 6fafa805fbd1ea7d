#pragma once

#include <buffered_contours/core/detail/moments.hpp>
#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/fitting/detail/record_steepness.hpp>
#include <buffered_contours/fitting/detail/score_links.hpp>
#include <buffered_contours/fitting/detail/spline_conditional.hpp>
#include <buffered_contours/fitting/detail/tail_matching.hpp>
#include <buffered_contours/fitting/detail/variable_tail.hpp>

#include <map>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Fits those variables of a model that are quantile splines.
class spline_fit {
public:
    /// `columns` gets each variable's values before that variable is fitted.
    spline_fit(const time_series& series, const series_clock& times, fitted_storm_tails tails,
               std::vector<std::vector<double>>& columns)
        : series_{&series},
          times_{&times},
          tails_{std::move(tails)},
          columns_{&columns},
          clock_{series},
          deviations_{sample_moments<Eigen::Dynamic>(series.points).covariance.diagonal().cwiseSqrt()} {}

    /// Adds the variable to the model.
    void add(const variable_form& form, fitted_model& model) {
        fitted_variable part{form};
        part.form.method = fit_method::quantiles;
        spread_over_grid((*columns_)[form.variable], deviation_of(form), form.starts_at_zero);
        part.table = form.given ? conditional_table(form, model, part.intervals)
                                : quantile_table{.rows = {ordered(form).controls}};
        model.parts.push_back(std::move(part));
    }

private:
    struct ordered_variable {
        score_intervals intervals;
        std::vector<double> controls;
    };

    [[nodiscard]] wanted_levels levels_of(std::size_t variable) const {
        return [tail = tails_.at(variable)](double score) {
            return tail->design.states.level(standard_normal::survival(score));
        };
    }

    /// For a period that is given the wave height: the one at the site's limit of steepness. Low waves may be steeper.
    [[nodiscard]] spline_conditional::lowest_value shortest_period(const variable_form& form, const fitted_model& model,
                                                                   double median_height) const {
        const auto [height, period] = height_and_period(model.variables);
        if (!model.steepness || form.given != to_size(height) || form.variable != to_size(period)) return {};
        return [high = *model.steepness, low = steepness_in(*series_, *times_, true).value_or(*model.steepness),
                metres = height_unit_for_steepness(model.variables).value_or(1),
                state_years = times_->years / times_->states, median_height](double x, double score) {
            const double years = state_years / standard_normal::survival(score);
            const double limit = std::max(high.at(years), x < median_height ? low.at(years) : 0);
            return std::sqrt(wave_steepness(metres * std::max(x, 0.0), 1) / limit);
        };
    }

    [[nodiscard]] double deviation_of(const variable_form& form) const { return deviations_[to_index(form.variable)]; }

    const ordered_variable& ordered(const variable_form& form) {
        if (!ordered_.contains(form.variable)) {
            score_intervals intervals{(*columns_)[form.variable]};
            std::vector<double> controls = marginal_controls(intervals.sorted(), clock_, deviation_of(form),
                                                             form.starts_at_zero, levels_of(form.variable));
            ordered_.emplace(form.variable, ordered_variable{std::move(intervals), std::move(controls)});
        }
        return ordered_.at(form.variable);
    }

    quantile_table conditional_table(const variable_form& form, const fitted_model& model,
                                     std::vector<interval_estimate>& estimates) {
        const std::size_t given = to_size(model.places()[form.given.value_or(0)]);
        const ordered_variable& by = ordered(model.parts[given].form);
        const spline_conditional fit{by.intervals,
                                     (*columns_)[form.variable],
                                     clock_,
                                     deviation_of(form),
                                     form.starts_at_zero,
                                     levels_of(form.variable),
                                     shortest_period(form, model, by.controls[marginal_values / 2])};
        estimates = fit.estimates();
        // With the marginal's own values as rows, both splines have their knots at the same scores.
        quantile_table table{.at = by.controls, .given = given};
        // A value at every whole score predicts as well as one at every half, and integrates faster. It will not do
        // where rare storms bend the variable's own tail.
        const quantile_spline marginal{{by.controls}};
        for (const std::size_t count : {marginal_values / 2 + 1, marginal_values}) {
            table.rows.clear();
            for (const double x : table.at)
                table.rows.push_back(fit.row(x, score_of_value(table.rows.size(), table.at.size()), count));
            match_upper_half(table, marginal, levels_of(form.variable));
            if (is_matched(table, marginal, levels_of(form.variable), times_->years / times_->states)) break;
        }
        std::vector<tabled_variable> related;
        for (std::size_t k = 0; k < model.parts.size(); ++k) {
            const fitted_variable& each = model.parts[k];
            if (each.form.family == family::quantile_spline && each.form.given == form.given)
                related.push_back({k, &each.table, (*columns_)[each.form.variable]});
        }
        related.push_back({model.parts.size(), &table, (*columns_)[form.variable]});
        if (related.size() > 1) link_scores(related, by.intervals, table);
        return table;
    }

    const time_series* series_;
    const series_clock* times_;
    fitted_storm_tails tails_;
    std::vector<std::vector<double>>* columns_;
    state_clock clock_;
    Eigen::VectorXd deviations_;
    std::map<std::size_t, ordered_variable> ordered_;
};

}  // namespace buffered_contours::detail
