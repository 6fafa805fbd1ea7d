#pragma once

#include <buffered_contours/analysis/study_options.hpp>
#include <buffered_contours/fitting/fit_model.hpp>
#include <buffered_contours/io/study.hpp>
#include <buffered_contours/response/detail/spectral_sea.hpp>

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "write/study_parts.hpp"

// What goes with the return values: the other variables there, and single waves.
namespace buffered_contours::detail {

/// For results that need a model, in a study that has none. Nothing if the record suits none.
inline std::optional<fitted_model> default_fit_of(const time_series& series, const storms& method, const workers& run) {
    model_form form = form_for(series, recipe::splines);
    form.storms = method;
    try {
        return fit_parts(series, form, run);
    } catch (const std::domain_error&) {
        return std::nullopt;
    }
}

/// No period at a wave height is below the study's limit of steepness.
inline std::vector<associated_value> associated_at(const joint_model& model, const extremes_result& levels,
                                                   bool periods_alone, const study& whole) {
    // With more, there would be too many pairs to read.
    constexpr std::size_t most_variables = 4;
    const std::vector<variable_label>& variables = model.variables();
    if (variables.size() < 2 || !has_conditionals(model)) return {};
    const auto [height, period] = height_and_period(variables);
    const auto shortest_period = [&](double probability, double level) {
        const auto same =
            std::ranges::find(whole.contours, probability, &any_contour<Eigen::Dynamic>::exceedance_probability);
        const auto limit =
            same == whole.contours.end() ? std::nullopt : whole.steepness_at(to_size(same - whole.contours.begin()));
        return limit ? in_units_of(*limit, variables).period(level) : -infinity;
    };
    std::vector<associated_value> found;
    const auto add = [&](const variable_extremes& own, Eigen::Index other, bool is_sea) {
        for (const return_levels& each : own.return_values) {
            const double probability = each.exceedance_probability.value_or(0);
            for (const auto& [counts, level] :
                 {std::pair{counting::states, each.by_states}, {counting::storms, each.by_storms}}) {
                if (!level) continue;
                const given_value given{to_index(own.variable), *level};
                found.push_back({probability, counts, given, other,
                                 at_least(associated_values(model, other, {given}),
                                          is_sea ? shortest_period(probability, *level) : -infinity)});
            }
        }
    };
    for (const variable_extremes& own : levels.variables) {
        for (Eigen::Index other = 0; other < model.dimension() && !is_wave_period(variables[own.variable]); ++other) {
            const bool is_sea = to_index(own.variable) == height && other == period;
            if (other == to_index(own.variable) || (!is_sea && (periods_alone || variables.size() > most_variables)))
                continue;
            add(own, other, is_sea);
        }
    }
    return found;
}

/// A study's own return values or, without those, the peaks of its classical or valid contours.
inline extremes_result return_values_of(const study& found) {
    if (!found.extremes.variables.empty()) return found.extremes;
    extremes_result levels;
    for (std::size_t k = 0; k < found.variables.size(); ++k) {
        std::vector<return_levels>& own = levels.variables.emplace_back(variable_extremes{k}).return_values;
        for (const auto& each : found.contours) {
            if ((each.kind() != contour_kind::classical && each.kind() != contour_kind::valid) ||
                (!own.empty() && own.back().exceedance_probability == each.exceedance_probability()))
                continue;
            own.push_back({years_of(each.exceedance_probability(), found), each.exceedance_probability()});
            (found.counts == counting::states ? own.back().by_states : own.back().by_storms) =
                each.support(Eigen::VectorXd::Unit(each.dimension(), to_index(k)));
        }
    }
    return levels;
}

inline void check_wave_options(const std::optional<single_wave_options>& options, const study& found) {
    if (!options) return;
    if (!found.state_hours)
        throw option_error{"waves", "single waves need the duration of a sea state, which is not known"};
    try {
        static_cast<void>(spectral_sea{found.variables, options->spectrum, options->period});
    } catch (const std::invalid_argument& error) {
        throw option_error{std::string_view{error.what()}.ends_with("kind it is") ? "waves.period" : "waves",
                           error.what()};
    }
}

/// The wave height and the period alone, where the fit has them by themselves. Their integral is much quicker.
inline joint_model sea_in(const fitted_model& model) {
    const auto [height, period] = height_and_period(model.variables);
    fitted_variable second = model.parts.at(to_size(model.places()[to_size(period)]));
    if (model.places()[to_size(height)] != 0 || second.form.given != to_size(height)) return model;
    // A linked score is a standard normal one by itself.
    second.table.links.clear();
    second.table.score_sd.clear();
    fitted_model sea{.variables = {model.variables[to_size(height)], model.variables[to_size(period)]},
                     .state_hours = model.state_hours,
                     .parts = {model.parts.front(), std::move(second)}};
    sea.parts[0].form.variable = 0;
    sea.parts[1].form.variable = 1;
    sea.parts[1].form.given = 0;
    return sea;
}

inline void add_single_waves(study& found, const joint_model& model, const std::vector<double>& probabilities,
                             const study_options& options) {
    for (std::size_t k = 0; k < probabilities.size() && options.waves; ++k) {
        found.waves.push_back(single_waves(model, probabilities[k], *options.waves,
                                           {options.seed, options.executor, options.progress, true, 0.001}));
        for (diagnostic each : found.waves.back().diagnostics) {
            if (each.code != codes::response_model)
                each.message = text("for ", rarity_text(found, probabilities[k]), ", ", each.message);
            if (std::ranges::count(found.diagnostics, each) == 0) add_diagnostic(found, each);
        }
    }
}

/// With the whole's kind of crest. `is_capped` keeps every value to the whole's.
inline void add_group_waves(study_group& group, const fitted_model& model, double probability,
                            const single_wave_result& of_whole, bool is_capped, const study_options& options,
                            const study& whole) {
    single_wave_options waves = options.waves.value_or(single_wave_options{});
    waves.crests = of_whole.crests;
    // A group's tail is uncertain by a tenth.
    const long_term_options rough{.seed = options.seed, .error = 0.005};
    single_wave_result& own = group.waves.emplace_back(single_waves(sea_in(model), probability, waves, rough));
    own.exceedance_probability = of_whole.exceedance_probability;
    for (const auto part : {&single_wave_result::height, &single_wave_result::crest}) {
        for (const auto value : {&wave_levels::by_states, &wave_levels::by_crossings, &wave_levels::buffered})
            (own.*part).*value = std::min((own.*part).*value, is_capped ? (of_whole.*part).*value : infinity);
    }
    for (diagnostic each : own.diagnostics) {
        each.message = text("for ", rarity_text(whole, own.exceedance_probability), ", ", each.message);
        if (each.code != codes::response_model) add_diagnostic(group, each);
    }
}

}  // namespace buffered_contours::detail
