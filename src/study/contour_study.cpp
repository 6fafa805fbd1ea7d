#include <buffered_contours/analysis/studies.hpp>
#include <buffered_contours/fitting/check_fit.hpp>
#include <buffered_contours/io/tables.hpp>
#include <buffered_contours/version.hpp>

#include <algorithm>
#include <ostream>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "study/contour_pipeline.hpp"
#include "study/contour_plan.hpp"
#include "study/group_pipeline.hpp"

namespace buffered_contours {

study study_of(record source) {
    study found{.variables = source.variables, .state_hours = source.state_hours};
    if (!source.files.empty()) found.title = detail::file_name_in(source.files.front().name);
    if (source.files.size() > 1) found.title += detail::text(" and ", source.files.size() - 1, " more");
    found.source = std::move(source);
    return found;
}

study study_of(const joint_model& model) {
    study found{.title = model.title(), .variables = model.variables(), .state_hours = model.state_hours()};
    detail::add_diagnostics(found, model.diagnostics());
    return found;
}

study study_fit(record source, const fit_options& fit, const execution_options& options, const storms& method,
                bool force) {
    study found = study_of(std::move(source));
    withhold_if_severe(found, force);
    const record& own = found.source.value();  // NOLINT(bugprone-unchecked-optional-access)
    found.check = check_fit(found.model.emplace(fit_model(own, detail::chosen_form(own, fit, method, found), options)),
                            own, {}, options);
    if (!found.state_hours)
        add_diagnostic(found, detail::warning(codes::no_state_hours,
                                              "the model has no state_hours, since no times were read; a return period "
                                              "will need the duration of a sea state"));
    withhold_if_severe(found, force);
    return found;
}

study study_contours(record source, const study_options& options) {
    detail::check_series("study", source);
    detail::check_groups(source, options.groups);
    detail::contour_pipeline pipeline{study_of(std::move(source)), options};
    study found = pipeline.from_record();
    withhold_if_severe(found, options.force);
    if (!options.groups) return found;
    detail::group_pipeline{found, pipeline.options(), found.model, options.bands.value_or(band_options{}).confidence}
        .add();
    withhold_if_severe(found, options.force);
    return found;
}

study study_contours(const time_series& series, const study_options& options) {
    return study_contours(record{series, {}, detail::to_size(series.points.cols())}, options);
}

study study_contours(const joint_model& model, const study_options& options) {
    study found = detail::contour_pipeline{study_of(model), options}.from_model(model);
    withhold_if_severe(found, options.force);
    return found;
}

void write_model(std::ostream& out, const study& found) {
    if (!found.model) throw std::invalid_argument{"write_model: the study has no fitted model"};
    std::vector<std::string> remarks{detail::text("Fitted by buffered_contours ", version, ", with the recipe ",
                                                  found.model->name, found.command.empty() ? "." : ":")};
    if (found.is_forced) remarks.emplace(remarks.begin(), forced_mark);
    if (!found.command.empty()) remarks.push_back("  " + found.command);
    if (found.source) {
        const text_table account = record_table(*found.source);
        for (const auto& row : std::span{account}.subspan(1)) remarks.push_back(row[0] + ": " + row[1]);
    }
    for (const diagnostic& each : found.all_diagnostics()) {
        // The account has the rows that were left out.
        if (each.severity != severity::note && !each.message.starts_with("left out"))
            remarks.push_back(detail::text(name(each.severity), ": ", each.message));
    }
    write_model(out, *found.model, {found.title, remarks});
}

}  // namespace buffered_contours
