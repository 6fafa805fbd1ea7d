#pragma once

#include <buffered_contours/analysis/extremes_study.hpp>
#include <buffered_contours/fitting/check_coverage.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE study study_extremes(record source, const extremes_options& options) {
    extremes_result values = extremes(source, options);
    // Annual maxima have no seasons to miss, and their dates say nothing of a state's duration.
    const bool is_annual = options.are_annual_maxima || holds_annual_maxima(source);
    if (is_annual) {
        source.state_hours = hours_per_year;
        std::erase_if(source.diagnostics, [](const diagnostic& each) { return each.code == codes::uneven_spacing; });
        source.warnings = warning_list{source.diagnostics};
    }
    std::vector<double> probabilities;
    for (const return_levels& each : values.variables.front().return_values)
        probabilities.push_back(
            each.exceedance_probability.value_or(std::min(1 / each.return_period_years.value_or(1), 0.5)));
    const std::vector<diagnostic> coverage =
        is_annual ? coverage_diagnostics({source.variables, source.points, {}, hours_per_year}, probabilities)
                  : coverage_diagnostics(source, probabilities);
    study found = study_of(std::move(source));
    found.extremes = std::move(values);
    detail::add_diagnostics(found, coverage);
    return found;
}

BUFFERED_CONTOURS_INLINE study study_extremes(const joint_model& model, const extremes_options& options) {
    study found = study_of(model);
    found.extremes = extremes(model, options);
    return found;
}

}  // namespace buffered_contours
