#pragma once

#include <buffered_contours/analysis/audit_study.hpp>
#include <buffered_contours/analysis/detail/summary_parts.hpp>
#include <buffered_contours/reliability/of_joint_model.hpp>

#include <string>

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE audit_study study_audit(const joint_model& model, const contour_file& contour,
                                                 const audit_options& options) {
    audit_study found{study_of(model), audit(model, contour.points, options)};
    found.seed = options.seed;
    detail::add_diagnostics(found, contour.diagnostics);
    detail::add_diagnostics(found, found.audit.diagnostics);
    return found;
}

BUFFERED_CONTOURS_INLINE std::string summary_text(const audit_study& found) {
    const audit_result& own = found.audit;
    text_table rows{{"", "probability", detail::return_period_heading(found), "worst at"}};
    const auto add = [&](const char* title, double probability, const Eigen::VectorXd& place) {
        rows.push_back({title, detail::text(detail::digits{probability, 4}),
                        detail::return_period_text(found, probability),
                        place.size() > 0 ? detail::named_point_text(place, found.variables) : ""});
    };
    // Closer bounds look alike in four digits.
    const bool has_bounds = own.upper_bound > 1.001 * own.exceedance_probability;
    add(has_bounds ? "exceedance, at least" : "exceedance", own.exceedance_probability, own.place);
    if (has_bounds && own.upper_bound < 1) add("exceedance, at most", own.upper_bound, {});
    if (!own.region.empty()) add("worst half-space", own.worst_half_space.probability, own.worst_half_space.point);
    add("buffered exceedance", own.buffered_exceedance_probability, own.worst_buffered_half_space.point);
    return detail::text(aligned_text(rows), "\nMethod: ", own.method, ", ", own.half_spaces.size(),
                        " supporting half-spaces. The contour is ", own.convex ? "" : "not ", "convex.\n");
}

}  // namespace buffered_contours
