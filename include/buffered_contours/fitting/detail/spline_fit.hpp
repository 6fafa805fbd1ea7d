#pragma once

#include <buffered_contours/core/detail/dense_solvers.hpp>
#include <buffered_contours/core/detail/moments.hpp>
#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/distributions/quantile_table.hpp>
#include <buffered_contours/fitting/detail/record_steepness.hpp>
#include <buffered_contours/fitting/detail/score_intervals.hpp>
#include <buffered_contours/fitting/detail/spline_conditional.hpp>
#include <buffered_contours/fitting/detail/tail_matching.hpp>
#include <buffered_contours/fitting/detail/variable_tail.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// A variable with a table, and its value in each state.
struct tabled_variable {
    std::size_t place = 0;
    const quantile_table* table = nullptr;
    std::span<const double> values{};
};

/// Of the variables' scores, in one interval of the variable that they are all given.
inline Eigen::MatrixXd score_correlations(std::span<const tabled_variable> variables, const score_intervals& by,
                                          std::size_t interval) {
    // So many states give a correlation to about 0.03.
    constexpr std::size_t enough_states = 1000;
    // One outlier then cannot decide a correlation.
    constexpr double score_limit = 4;
    // Keeps the matrix positive definite where one variable nearly repeats another.
    constexpr double ridge = 0.002;
    const Eigen::Index n = std::ssize(variables);
    Eigen::MatrixXd products = Eigen::MatrixXd::Zero(n, n);
    Eigen::VectorXd scores(n);
    for (std::size_t rank = by.start(interval); rank < by.start(interval + 1);
         rank += 1 + by.count(interval) / enough_states) {
        for (Eigen::Index k = 0; k < n; ++k) {
            const tabled_variable& each = variables[to_size(k)];
            const double score = (*each.table)(by.sorted()[rank].value).to_normal(each.values[by.sorted()[rank].state]);
            scores[k] = std::clamp(score, -score_limit, score_limit);
        }
        products += scores.lazyProduct(scores.transpose());
    }
    products.diagonal() = (1 + ridge) * products.diagonal().cwiseMax(ridge);
    const Eigen::VectorXd sizes = products.diagonal().cwiseSqrt();
    return products.cwiseQuotient(sizes.lazyProduct(sizes.transpose()));
}

/// Links the last of the variables, whose table is `own`, to the others. With the correlations R among the others'
/// scores and r between theirs and its own, the normal regression has
///     weights = R^-1 r,   score_sd^2 = 1 - r' weights.
inline void link_scores(std::span<const tabled_variable> variables, const score_intervals& by, quantile_table& own) {
    std::vector<Eigen::MatrixXd> correlations;
    correlations.reserve(by.size());
    for (std::size_t k = 0; k < by.size(); ++k) correlations.push_back(score_correlations(variables, by, k));
    by.steady(correlations);
    const Eigen::Index others = std::ssize(variables) - 1;
    for (const tabled_variable& each : variables.first(to_size(others))) own.links.push_back({each.place});
    for (const double x : own.at) {
        const between_points place{by.middles(), x};
        const Eigen::MatrixXd here =
            (1 - place.fraction) * correlations[place.below] + place.fraction * correlations[place.above];
        const Eigen::VectorXd with_own = here.col(others).head(others);
        const Eigen::VectorXd weights = detail::solve(here.topLeftCorner(others, others), with_own);
        for (Eigen::Index k = 0; k < others; ++k) own.links[to_size(k)].weights.push_back(weights[k]);
        own.score_sd.push_back(std::sqrt(1 - with_own.dot(weights)));
    }
}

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

    /// Adds the variable to the model. Its lowest `zero_share` of the states are exactly zero there.
    void add(const variable_form& form, double zero_share, fitted_model& model) {
        fitted_variable part{form};
        part.form.method = fit_method::quantiles;
        spread_over_grid((*columns_)[form.variable], deviation_of(form), form.starts_at_zero);
        part.table = form.given ? conditional_table(form, model, part.intervals)
                                : quantile_table{.rows = {ordered(form).controls}};
        if (zero_share > 0) part.table.zero_below = level_with_share(part.table, model, zero_share);
        model.parts.push_back(std::move(part));
    }

private:
    struct ordered_variable {
        score_intervals intervals;
        std::vector<double> controls;
    };

    /// The level that so much of a variable's own distribution lies below.
    [[nodiscard]] static double level_with_share(const quantile_table& table, const fitted_model& model, double share) {
        constexpr int halvings = 40;
        const double score = standard_normal::quantile(share);
        if (table.at.empty()) return table(0).from_normal(score);
        const quantile_spline given{{.values = table.at, .zero_below = model.parts[table.given].table.zero_below}};
        const auto is_lower = [&](double level) { return marginal_scores(table, given, {&level, 1}).front() < score; };
        return last_inside(is_lower, 0.0, table.rows[table.rows.size() / 2].back(), halvings);
    }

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
        const double zero_below = model.parts[given].table.zero_below;
        const quantile_spline marginal{{.values = by.controls, .zero_below = zero_below}};
        for (const std::size_t count : {marginal_values / 2 + 1, marginal_values}) {
            table.rows.clear();
            for (const double x : table.at)
                table.rows.push_back(zero_below > 0 && x < zero_below
                                         ? fit.row(0, 0, count)
                                         : fit.row(x, score_of_value(table.rows.size(), table.at.size()), count));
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
