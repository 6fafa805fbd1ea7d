#pragma once

#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/core/detail/math_policy.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/fitting/check_fit.hpp>
#include <buffered_contours/fitting/detail/prepared_series.hpp>
#include <buffered_contours/geometry/detail/cut_off.hpp>

#include <boost/math/special_functions/gamma.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Where no probability is given, the second opinion is on a return period of so many times the record's length.
inline constexpr double usual_extrapolation = 4;

struct side_tally {
    std::size_t states = 0;
    /// Runs of those states, more than two days apart.
    std::size_t storms = 0;
};

class fit_checker {
public:
    fit_checker(const fitted_model& model, const prepared_series& record, workers run)
        : model_{&model},
          record_{&record},
          series_{record.series},
          run_{std::move(run)},
          directions_{series_directions(record.transform)} {}

    [[nodiscard]] tail_comparison levels_at(double probability) const {
        tail_comparison contour{probability, directions_};
        for (const auto& each : fitted_tails(*model_, directions_, probability, run_))
            contour.contour_levels.push_back(each.quantile.value);
        return contour;
    }

    /// A contour that the user has not asked for is judged more leniently, since it is only a guide to theirs.
    void add(const tail_comparison& contour, bool was_asked, fit_check& to) const {
        const double probability = contour.exceedance_probability;
        std::vector<char> is_outside(to_size(series_->points.cols()), 0);
        std::vector<side_tally> sides;
        sides.reserve(directions_.size());
        for (std::size_t k = 0; k < directions_.size(); ++k)
            sides.push_back(tally(directions_[k], contour.contour_levels[k], is_outside));
        std::vector<std::size_t> counts(sides.size());
        std::ranges::transform(sides, counts.begin(), &side_tally::states);
        const auto worst = to_size(std::ranges::max_element(counts) - counts.begin());
        std::ranges::sort(counts);
        const exceedance_count found{probability,
                                     probability * static_cast<double>(series_->points.cols()),
                                     counts.front(),
                                     counts[counts.size() / 2],
                                     counts.back(),
                                     directions_[worst],
                                     to_size(std::ranges::count(is_outside, 1))};
        to.counts.push_back(found);
        for (const bool high_loads : {true, false}) {
            if (was_asked || !has_code(to.diagnostics, high_loads ? codes::fit_too_mild : codes::outside_at_low_loads))
                warn_of_too_many(found, sides, was_asked ? mismatch_factor : lenient_mismatch_factor, high_loads, to);
        }
        if (found.expected >= least_expected && mismatch_factor * static_cast<double>(found.median) < found.expected) {
            add_diagnostic(
                to, warning(codes::fit_too_severe,
                            text("the fit is too severe: far fewer observations lie beyond ",
                                 contour_text(*series_, probability), " than Pe allows; a typical half-space has ",
                                 found.median, " beyond it where ", digits{found.expected, 3}, " are expected")));
        }
    }

private:
    /// A count is wrong if it is so many times off. Smaller factors also warn of usable fits.
    static constexpr double mismatch_factor = 5;
    static constexpr double lenient_mismatch_factor = 10;
    /// At this further multiple the states are too many, however few storms they come from.
    static constexpr double gross_mismatch = 2;
    /// Storms bring states in runs of ten or so, so a low count says little unless many are expected.
    static constexpr double least_expected = 30;
    /// A day of hourly states.
    static constexpr double states_in_one_storm = 24;
    /// It is small because some tens of directions are tested at once.
    static constexpr double significance = 1e-4;

    side_tally tally(const Eigen::VectorXd& direction, double level, std::vector<char>& is_outside) const {
        side_tally found;
        double last = -infinity;
        std::vector<state_value> beyond = record_->states.above(direction, level);
        std::ranges::sort(beyond, {}, &state_value::state);
        for (const auto [value, k] : beyond) {
            if (is_calm(k, direction)) continue;
            is_outside[k] = 1;
            if (is_too_steep(k)) continue;
            ++found.states;
            found.storms += record_->clock.hours[k] - last > storms{}.window_hours ? 1U : 0U;
            last = record_->clock.hours[k];
        }
        return found;
    }

    // The fit is meant to leave out states that are steeper than the site's limit, which are mostly faults.
    [[nodiscard]] bool is_too_steep(std::size_t state) const {
        const auto point = series_->points.col(to_index(state));
        return model_->steepness && metres_ &&
               wave_steepness(*metres_ * point[sea_[0]], point[sea_[1]]) > model_->steepness->fifty_years;
    }

    // A zero stands for a value too small to measure, which may well be inside.
    [[nodiscard]] bool is_calm(std::size_t state, const Eigen::VectorXd& direction) const {
        for (Eigen::Index k = 0; k < direction.size(); ++k) {
            if (direction[k] < 0 && record_->summaries[to_size(k)].least == 0 &&
                series_->points(k, to_index(state)) == 0)
                return true;
        }
        return false;
    }

    // One storm can put a day's states beyond a correct contour. Too many storms cannot be chance, and nor can too
    // many states for any number of storms that chance allows.
    void warn_of_too_many(const exceedance_count& found, const std::vector<side_tally>& sides, double factor,
                          bool high_loads, fit_check& to) const {
        std::optional<std::size_t> worst;
        for (std::size_t k = 0; k < sides.size(); ++k) {
            const auto states = static_cast<double>(sides[k].states);
            if (states <= factor * found.expected || (worst && sides[k].states <= sides[*worst].states) ||
                is_toward_high_loads(variable_weights(directions_[k], record_->transform), series_->variables) !=
                    high_loads)
                continue;
            // P(N >= storms) for a Poisson count N with the expected mean: the regularised lower incomplete gamma.
            const double chance =
                boost::math::gamma_p(static_cast<double>(sides[k].storms), found.expected, math_policy{});
            if (chance < significance || states > gross_mismatch * factor * found.expected + states_in_one_storm)
                worst = k;
        }
        if (!worst) return;
        const Eigen::VectorXd weights = variable_weights(directions_[*worst], record_->transform);
        const std::string account =
            text("far more observations lie beyond ", contour_text(*series_, found.exceedance_probability),
                 " than Pe allows; toward ", side_text(weights, series_->variables), " there are ",
                 sides[*worst].states, ", in ", sides[*worst].storms, sides[*worst].storms == 1 ? " spell" : " spells",
                 ", where ", digits{found.expected, 3}, " are expected");
        if (high_loads) return add_diagnostic(to, severe(codes::fit_too_mild, "the fit is too mild: " + account));
        // Long periods matter to a structure that resonates with them, and so does a low water level.
        bool may_matter = weights.maxCoeff() > notable_weight;
        for (std::size_t k = 0; k < series_->variables.size(); ++k)
            may_matter = may_matter || (weights[to_index(k)] < -notable_weight && record_->summaries[k].least < 0);
        add_diagnostic(to, (may_matter ? warning : note)(codes::outside_at_low_loads,
                                                         "the fit misses a side with low loads: " + account));
    }

    const fitted_model* model_;
    const prepared_series* record_;
    const time_series* series_;
    workers run_;
    std::vector<Eigen::VectorXd> directions_;
    std::optional<double> metres_ = height_unit_for_steepness(series_->variables);
    std::array<Eigen::Index, 2> sea_ = metres_ ? height_and_period(series_->variables) : std::array<Eigen::Index, 2>{};
};

BUFFERED_CONTOURS_INLINE fit_check check_against(const fitted_model& model, const time_series& series,
                                                 const std::vector<double>& exceedance_probabilities,
                                                 const execution_options& options, const fitted_storm_tails& tails) {
    fit_check found;
    add_diagnostics(found, model.diagnostics);
    add_diagnostics(found, coverage_diagnostics(series, exceedance_probabilities));
    const prepared_series record{series, tails};
    const fit_checker checker{model, record, workers_of(options)};
    std::vector<tail_comparison> contours;
    for (const double each : exceedance_probabilities)
        checker.add(contours.emplace_back(checker.levels_at(each)), true, found);
    // The last check is at a level that enough states exceed for a count to tell, but that is still in the tail. That
    // count has a chance error of 10%, if the states are independent.
    constexpr double states_beyond = 100;
    constexpr double greatest_probability = 0.1;
    const auto states = static_cast<double>(series.points.cols());
    checker.add(checker.levels_at(std::min(states_beyond / states, greatest_probability)),
                exceedance_probabilities.empty(), found);
    if (contours.empty()) contours.push_back(checker.levels_at(1 / (usual_extrapolation * states)));
    found.second_opinion = compare_levels(std::move(contours), record, true, workers_of(options));
    add_diagnostics(found, found.second_opinion.diagnostics);
    return found;
}

}  // namespace buffered_contours::detail

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE std::vector<std::size_t> outside_states(const any_contour<Eigen::Dynamic>& contour,
                                                                 const time_series& series) {
    detail::check_labels("outside_states", series.variables, contour.dimension());
    detail::check_series("outside_states", series);
    if (contour.convex() != nullptr) return detail::cut_off(contour.convex()->half_spaces(), series.points);
    std::vector<std::size_t> outside;
    for (Eigen::Index k = 0; k < series.points.cols(); ++k) {
        if (!contour.contains(series.points.col(k).eval())) outside.push_back(detail::to_size(k));
    }
    return outside;
}

}  // namespace buffered_contours
