#pragma once

#include <buffered_contours/analysis/contour_study.hpp>
#include <buffered_contours/analysis/detail/chosen_form.hpp>
#include <buffered_contours/analysis/detail/contour_pipeline.hpp>
#include <buffered_contours/analysis/detail/group_pipeline.hpp>
#include <buffered_contours/fitting/check_fit.hpp>
#include <buffered_contours/io/tables.hpp>
#include <buffered_contours/version.hpp>

#include <ostream>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE study study_of(record source) {
    study found{.variables = source.variables, .state_hours = source.state_hours};
    if (!source.files.empty()) found.title = detail::file_name_in(source.files.front().name);
    if (source.files.size() > 1) found.title += detail::text(" and ", source.files.size() - 1, " more");
    found.source = std::move(source);
    return found;
}

BUFFERED_CONTOURS_INLINE study study_of(const joint_model& model) {
    study found{.title = model.title(), .variables = model.variables(), .state_hours = model.state_hours()};
    detail::add_diagnostics(found, model.diagnostics());
    return found;
}

BUFFERED_CONTOURS_INLINE study study_fit(record source, const fit_options& fit, const execution_options& options,
                                         const storms& method) {
    study found = study_of(std::move(source));
    const record& own = found.source.value();  // NOLINT(bugprone-unchecked-optional-access)
    found.check = check_fit(found.model.emplace(fit_model(own, detail::chosen_form(own, fit, method, found), options)),
                            own, {}, options);
    if (!found.state_hours)
        add_diagnostic(found, detail::warning(codes::no_state_hours,
                                              "the model has no state_hours, since no times were read; a return period "
                                              "will need the duration of a sea state"));
    return found;
}

BUFFERED_CONTOURS_INLINE study study_contours(record source, const study_options& options) {
    detail::check_series("study", source);
    std::vector<study_group> groups =
        options.groups ? detail::groups_of(source, *options.groups) : std::vector<study_group>{};
    study found = detail::contour_pipeline{study_of(std::move(source)), options}.from_record();
    if (options.groups) detail::group_pipeline{found, options, *options.groups}.add(std::move(groups));
    return found;
}

BUFFERED_CONTOURS_INLINE study study_contours(const time_series& series, const study_options& options) {
    return study_contours(record{series, {}, detail::to_size(series.points.cols())}, options);
}

BUFFERED_CONTOURS_INLINE study study_contours(const joint_model& model, const study_options& options) {
    return detail::contour_pipeline{study_of(model), options}.from_model(model);
}

BUFFERED_CONTOURS_INLINE void write_model(std::ostream& out, const study& found) {
    if (!found.model) throw std::invalid_argument{"write_model: the study has no fitted model"};
    std::vector<std::string> remarks{detail::text("Fitted by buffered_contours ", version, ", with the recipe ",
                                                  found.model->name, found.command.empty() ? "." : ":")};
    if (!found.command.empty()) remarks.push_back("  " + found.command);
    if (found.source) {
        const text_table account = record_table(*found.source);
        for (const auto& row : std::span{account}.subspan(1)) remarks.push_back(row[0] + ": " + row[1]);
    }
    for (const diagnostic& each : found.all_diagnostics()) {
        // The account has the rows that were left out.
        if (each.severity != severity::note && !each.code.starts_with("rows-"))
            remarks.push_back(detail::text(name(each.severity), ": ", each.message));
    }
    write_model(out, *found.model, {found.title, remarks});
}

}  // namespace buffered_contours
