#include <buffered_contours/analysis/studies.hpp>
#include <buffered_contours/fitting/check_fit.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "study/design_values.hpp"
#include "study/group_pipeline.hpp"
#include "study/hub_winds.hpp"

namespace buffered_contours {
namespace detail {

study_options as_study_options(const extremes_options& options, const design_basis_options& more) {
    return {.return_periods_years = options.return_periods_years,
            .exceedance_probabilities = options.exceedance_probabilities,
            .storms = options.storms,
            .seed = more.seed,
            .executor = more.executor,
            .progress = more.progress,
            .groups = more.groups,
            .force = options.force,
            .waves = more.waves,
            .hub = more.hub};
}

}  // namespace detail

study study_extremes(record source, const extremes_options& options, const design_basis_options& more) {
    using namespace detail;
    // Annual maxima have no seasons to miss, and their dates say nothing of a state's duration.
    const bool is_annual = options.are_annual_maxima || holds_annual_maxima(source);
    if (is_annual) {
        if (more.groups || more.waves)
            throw option_error{more.groups ? "groups" : "waves",
                               "all the sea states are needed, and these are annual maxima"};
        source.state_hours = hours_per_year;
        std::erase_if(source.diagnostics, [](const diagnostic& each) { return each.code == codes::uneven_spacing; });
        source.warnings = warning_list{source.diagnostics};
    }
    check_series("extremes", source);
    check_groups(source, more.groups);
    study found = study_of(std::move(source));
    check_wave_options(more.waves, found);
    const hub_winds hub{found.variables, more.hub};
    withhold_if_severe(found, options.force);
    const record& own = found.source.value();  // NOLINT(bugprone-unchecked-optional-access)
    const study_options all = as_study_options(options, more);
    const bool has_sea =
        more.waves || (found.variables.size() > 1 && std::ranges::any_of(found.variables, is_wave_height));
    const std::optional<fitted_model> fit =
        has_sea && !is_annual ? default_fit_of(own, options.storms, workers_of(all)) : std::nullopt;
    found.extremes = extremes_with(fit ? fit->tails : fitted_storm_tails{}, own, options);
    std::vector<double> probabilities;
    for (const return_levels& each : found.extremes.variables.front().return_values)
        probabilities.push_back(
            each.exceedance_probability.value_or(std::min(1 / each.return_period_years.value_or(1), 0.5)));
    add_diagnostics(found, is_annual
                               ? coverage_diagnostics({own.variables, own.points, {}, hours_per_year}, probabilities)
                               : coverage_diagnostics(own, probabilities));
    withhold_if_severe(found, options.force);
    if (more.waves && !fit)
        throw option_error{"waves", "single waves need a model, and none can be fitted to this record"};
    if (fit) found.associated = associated_at(*fit, found.extremes, false, found);
    if (more.waves) add_single_waves(found, sea_in(*fit), probabilities_of(all, found.state_hours), all);
    hub.describe(found, found.extremes);
    if (more.groups) group_pipeline{found, all, fit, options.confidence}.add();
    withhold_if_severe(found, options.force);
    return found;
}

study study_extremes(const joint_model& model, const extremes_options& options, const design_basis_options& more) {
    using namespace detail;
    if (more.groups) throw option_error{"groups", "months and sectors need a record, and not a model"};
    study found = study_of(model);
    check_wave_options(more.waves, found);
    const hub_winds hub{found.variables, more.hub};
    found.extremes = extremes(model, options);
    found.associated = associated_at(model, found.extremes, false, found);
    const study_options all = as_study_options(options, more);
    if (more.waves) add_single_waves(found, model, probabilities_of(all, found.state_hours), all);
    hub.describe(found, found.extremes);
    withhold_if_severe(found, options.force);
    return found;
}

}  // namespace buffered_contours
