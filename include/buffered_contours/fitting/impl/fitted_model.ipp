#pragma once

#include <buffered_contours/core/detail/constants.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>

#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE dynamic_hierarchical<fitted_univariate> fitted_model::distribution() const {
    std::vector<dynamic_hierarchical<fitted_univariate>::variable> chain;
    const auto tables = std::make_shared<std::vector<quantile_table>>();
    for (const fitted_variable& each : parts) {
        const variable_form& form = each.form;
        tables->push_back(each.table);
        if (form.family == family::quantile_spline) {
            chain.push_back(
                {variables.at(form.variable).name, [tables](std::span<const double> earlier) -> fitted_univariate {
                     return detail::linked_spline(*tables, earlier);
                 }});
            continue;
        }
        std::vector<dependence_function> functions;
        for (const std::string& parameter : parameter_names(form.family))
            functions.push_back(form.parameters.at(parameter));
        const std::size_t given = form.given ? detail::to_size(places().at(*form.given)) : parts.size();
        chain.push_back(
            {variables.at(form.variable).name, [kind = form.family, functions, given](std::span<const double> earlier) {
                 detail::family_values values{};
                 for (std::size_t k = 0; k < functions.size(); ++k)
                     values[k] = functions[k](given < earlier.size() ? earlier[given] : 0);
                 return detail::make_univariate(kind, values);
             }});
    }
    return dynamic_hierarchical<fitted_univariate>{std::move(chain), detail::smooth_map_of(*tables)};
}

BUFFERED_CONTOURS_INLINE joint_model fitted_model::joint() const {
    return joint_model{distribution(),
                       {.variables = variables,
                        .state_hours = state_hours,
                        .places = places(),
                        .diagnostics = diagnostics,
                        .steepness = steepness}};
}

}  // namespace buffered_contours

namespace buffered_contours::detail {

BUFFERED_CONTOURS_INLINE std::vector<tail<Eigen::Dynamic>> fitted_tails(const fitted_model& model,
                                                                        std::vector<Eigen::VectorXd> directions,
                                                                        double probability, const workers& run) {
    for (Eigen::VectorXd& each : directions) each = in_model_order(each, model.places());
    if (model.parts.size() <= 2)
        return tails_along(model.distribution(), std::move(directions), probability, quadrature{rough_tolerance}, run);
    return tails_along(model.distribution(), std::move(directions), probability, automatic{}, run);
}

}  // namespace buffered_contours::detail
