#pragma once

#include <buffered_contours/fitting/detail/annual_maxima.hpp>
#include <buffered_contours/fitting/detail/stated_tail.hpp>
#include <buffered_contours/fitting/detail/variable_tail.hpp>
#include <buffered_contours/fitting/extremes.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <stdexcept>
#include <vector>

namespace buffered_contours {
namespace detail {

/// Each has its return period and its probability, as far as they are known, and no values yet.
inline std::vector<return_levels> rarities_of(const extremes_options& options, const std::optional<double>& state_hours,
                                              bool are_annual_maxima) {
    if (options.return_periods_years.empty() == options.exceedance_probabilities.empty())
        throw std::invalid_argument{"extremes: either return periods or probabilities are needed, and not both"};
    if (!(options.confidence > 0 && options.confidence < 1))
        reject("extremes", "the confidence", options.confidence, "above 0 and below 1");
    std::vector<return_levels> all;
    for (const double years : options.return_periods_years) {
        check_positive("extremes", "a return period", years);
        if (!state_hours && !are_annual_maxima)
            throw std::invalid_argument{
                "extremes: a return period needs the duration of a sea state, unless the rows are said to be annual "
                "maxima"};
        all.push_back({years});
        if (!are_annual_maxima) all.back().exceedance_probability = exceedance_probability({years, *state_hours});
    }
    for (const double each : options.exceedance_probabilities) {
        const std::optional<double> hours = are_annual_maxima ? hours_per_year : state_hours;
        all.push_back({hours ? std::optional{return_period_years({each, *hours})} : std::nullopt, each});
    }
    for (const return_levels& each : all) {
        if (each.exceedance_probability) check_exceedance_probability("extremes", *each.exceedance_probability);
    }
    return all;
}

/// Evenly in the logarithm, from a tenth of a year, or the shortest asked for, to the power of ten at the longest.
inline std::vector<return_levels> plotted_rarities(const std::vector<return_levels>& asked,
                                                   const std::optional<double>& state_hours, int steps_in_decade) {
    double first = -1;
    double last = 2;
    for (const return_levels& each : asked) {
        if (!each.return_period_years) return {};
        first = std::min(first, std::floor(std::log10(*each.return_period_years)));
        last = std::max(last, std::ceil(std::log10(*each.return_period_years) - 1e-9));
    }
    std::vector<return_levels> all;
    for (int k = 0; k <= (last - first) * steps_in_decade; ++k) {
        const double years = std::pow(10, first + k / static_cast<double>(steps_in_decade));
        const double probability = state_hours.value_or(0) / (years * hours_per_year);
        if (probability <= 0.5) all.push_back({years, state_hours ? std::optional{probability} : std::nullopt});
    }
    return all;
}

inline void add_tail_levels(const storm_tail& tail, return_levels& to) {
    const double probability = to.exceedance_probability.value_or(0);
    const auto band = [&](counting counts) {
        return level_band{tail.confidence, tail.lower.by(counts).level(probability),
                          tail.upper.by(counts).level(probability)};
    };
    to.by_states = tail.design.states.level(probability);
    to.buffered_by_states = tail.design.states.mean_beyond(probability);
    to.states_band = band(counting::states);
    if (!tail.counts_storms_at(probability)) return;
    to.by_storms = tail.design.storms.level(probability);
    to.buffered_by_storms = tail.design.storms.mean_beyond(probability);
    to.band = band(counting::storms);
}

inline void add_tail(const time_series& series, const storm_tail& tail, variable_extremes& own,
                     extremes_result& whole) {
    // Below this, ordinary storms may still explain the record.
    constexpr double likely = 0.9;
    const variable_label& label = series.variables[own.variable];
    for (auto* const list : {&own.return_values, &own.curve}) {
        for (return_levels& each : *list) {
            add_tail_levels(tail, each);
            if (series.scatter) each.states_band.reset();
        }
    }
    own.storm_peaks = tail.peaks;
    if (!tail.peaks.empty() && series.state_hours) own.tail = stated_tail(tail, *series.state_hours / hours_per_year);
    if (tail.rare_probability > likely && !is_wave_period(label)) {
        add_diagnostic(whole,
                       note(codes::long_storm_tail,
                            text("a few storms stand far above the rest in ", label.name,
                                 ", as hurricanes do; they set its rare values, which are therefore uncertain")));
    }
}

inline void add_annual_fit(double confidence, variable_extremes& own) {
    const annual_maxima_fit fit{own.annual_maxima};
    own.annual_fit = fit.parameters();
    if (!own.annual_fit) {
        const std::size_t count = own.annual_maxima.size();
        own.annual_note =
            count < annual_maxima_fit::fewest_maxima
                ? text("a fit needs ", annual_maxima_fit::fewest_maxima,
                       " annual maxima of nearly whole years, and there ", count == 1 ? "is " : "are ", count)
                : text("the likelihood of the ", count, " annual maxima has no maximum at a shape between -1 and 1");
        return;
    }
    const generalised_extreme_value maxima{*own.annual_fit};
    // The 1-year value would be the lower end of the distribution. The margin is for a period that comes from a Pe.
    const auto has_level = [](const return_levels& each) { return each.return_period_years > 1 + 1e-9; };
    for (auto* const list : {&own.return_values, &own.curve}) {
        for (return_levels& each : *list) {
            if (!has_level(each)) continue;
            const double years = each.return_period_years.value_or(0);
            const double level = each.by_annual_maxima.emplace(maxima.upper_quantile(1 / years));
            if (list == &own.curve) continue;
            each.buffered_by_annual_maxima = years * maxima.upper_partial_mean(level);
            each.annual_maxima_band = fit.band(years, confidence);
        }
    }
}

inline void add_plotted_points(double years, variable_extremes& own) {
    if (own.curve.empty()) return;
    const auto add = [&](const std::vector<double>& values, double span, std::vector<vector<2>>& points) {
        for (const double each : values) {
            const double period = span / static_cast<double>(points.size() + 1);
            if (period >= own.curve.front().return_period_years) points.emplace_back(period, each);
        }
    };
    add(own.storm_peaks, years, own.plotted_storms);
    add(own.annual_maxima, static_cast<double>(own.annual_maxima.size() + 1), own.plotted_maxima);
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE bool holds_annual_maxima(const time_series& series) {
    // The maxima of two years may be days apart or nearly two years, so the mean step is judged.
    constexpr double nearly_a_year = 0.8 * hours_per_year;
    const auto steps = static_cast<double>(series.times.size()) - 1;
    return steps > 0 ? detail::hours_in(series.times.back() - series.times.front()) >= steps * nearly_a_year
                     : series.state_hours >= nearly_a_year;
}

BUFFERED_CONTOURS_INLINE extremes_result detail::extremes_with(const fitted_storm_tails& known,
                                                               const time_series& series,
                                                               const extremes_options& options) {
    constexpr int steps_in_decade = 12;
    check_series("extremes", series);
    check_storm_options(options.storms);
    const bool is_annual = options.are_annual_maxima || holds_annual_maxima(series);
    if (is_annual && series.scatter) throw std::invalid_argument{"extremes: a scatter table has no annual maxima"};
    const std::vector<return_levels> asked = rarities_of(options, series.state_hours, is_annual);
    if (!is_annual) check_state_count(series);
    const series_clock clock{series};
    const std::vector<year_block> years =
        series.state_hours && !is_annual ? year_blocks(series, clock) : std::vector<year_block>{};
    extremes_result found;
    for (std::size_t k = 0; k < series.variables.size(); ++k) {
        variable_extremes own{
            .variable = k,
            .return_values = asked,
            .curve = plotted_rarities(asked, is_annual ? std::nullopt : series.state_hours, steps_in_decade)};
        const auto row = series.points.row(to_index(k));
        const std::vector<double> values{row.begin(), row.end()};
        if (is_annual) {
            own.annual_maxima = values;
            std::ranges::sort(own.annual_maxima, std::greater{});
        } else {
            add_tail(series, *shared_tail(known, series, k, clock, {options.storms, options.confidence}), own, found);
            if (!own.storm_peaks.empty()) own.annual_maxima = annual_maxima_of(values, years);
        }
        if (const std::size_t left_out = years.size() - own.annual_maxima.size(); !is_annual && left_out > 0)
            own.annual_note = text(left_out, " of ", years.size(), " years are left out, for their gaps");
        add_annual_fit(options.confidence, own);
        if (is_annual && !own.annual_fit)
            throw std::domain_error{text(series.variables[k].name, ": ", own.annual_note)};
        if (!is_annual && own.storm_peaks.empty()) own.annual_note = "the record shows no storms and no years";
        add_plotted_points(clock.years, own);
        found.variables.push_back(std::move(own));
    }
    return found;
}

BUFFERED_CONTOURS_INLINE extremes_result extremes(const joint_model& model, const extremes_options& options) {
    using namespace detail;
    // Each costs an integration.
    constexpr int steps_in_decade = 2;
    if (options.are_annual_maxima)
        throw std::invalid_argument{"extremes: annual maxima need a record, and not a model"};
    const std::vector<return_levels> asked = rarities_of(options, model.state_hours(), false);
    extremes_result found;
    std::vector<Eigen::VectorXd> axes;
    for (Eigen::Index k = 0; k < model.dimension(); ++k) {
        axes.emplace_back(Eigen::VectorXd::Unit(model.dimension(), k));
        found.variables.push_back({.variable = to_size(k),
                                   .return_values = asked,
                                   .curve = plotted_rarities(asked, model.state_hours(), steps_in_decade)});
    }
    for (const auto list : {&variable_extremes::return_values, &variable_extremes::curve}) {
        for (std::size_t p = 0; p < (found.variables.front().*list).size(); ++p) {
            const double probability = (found.variables.front().*list)[p].exceedance_probability.value_or(0);
            const std::vector<tail<Eigen::Dynamic>> levels = tails(model, axes, probability);
            for (variable_extremes& own : found.variables) {
                const tail<Eigen::Dynamic>& level = levels[own.variable];
                (own.*list)[p].by_states = level.quantile.value;
                if (std::isfinite(level.superquantile.value))
                    (own.*list)[p].buffered_by_states = level.superquantile.value;
                for (const diagnostic& each : level.diagnostics) {
                    if (list == &variable_extremes::return_values && !has_code(found.diagnostics, each.code))
                        add_diagnostic(found, each);
                }
            }
        }
    }
    return found;
}

}  // namespace buffered_contours
