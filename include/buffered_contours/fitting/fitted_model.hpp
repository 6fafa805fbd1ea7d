#pragma once

#include <buffered_contours/contours/steepness.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/variable_label.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/distributions/dynamic_hierarchical.hpp>
#include <buffered_contours/distributions/quantile_table.hpp>
#include <buffered_contours/fitting/model_form.hpp>
#include <buffered_contours/models/joint_model.hpp>

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace buffered_contours {

namespace detail {

struct storm_tail;

/// In the order of a series' variables. One that is null or missing is still to be fitted.
using fitted_storm_tails = std::vector<std::shared_ptr<const storm_tail>>;

}  // namespace detail

/// The parameters of the states in one interval of the earlier variable.
struct interval_estimate {
    /// The earlier variable's mean there, or for a quantile_spline its median.
    double given = 0;
    std::size_t count = 0;
    /// In the order of parameter_names. A quantile_spline has the median, and the means of the lowest and highest
    /// tenths.
    std::array<double, 3> parameters{};
};

struct fitted_variable {
    /// With every parameter present, and the coefficients that were found.
    variable_form form{};
    /// None for a marginal.
    std::vector<interval_estimate> intervals{};
    /// Empty unless the family is quantile_spline.
    quantile_table table{};
};

struct fitted_model {
    /// The form's.
    std::string name{};
    /// In the series' order.
    std::vector<variable_label> variables{};
    std::optional<double> state_hours{};
    /// In the model's order.
    std::vector<fitted_variable> parts{};
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
    /// The record's, if it has a wave height and a period.
    std::optional<site_steepness> steepness{};
    /// The form's.
    buffered_contours::storms storms{};
    /// Each variable's tail of storms, which is a quantile_spline's upper half.
    detail::fitted_storm_tails tails{};

    /// For each of the series' variables, its place in the model: what `reorder` needs.
    [[nodiscard]] std::vector<Eigen::Index> places() const {
        std::vector<Eigen::Index> found(variables.size(), 0);
        for (std::size_t k = 0; k < parts.size(); ++k) found.at(parts[k].form.variable) = detail::to_index(k);
        return found;
    }

    /// Its variables are in the model's order, which may not be the series'. It refers to nothing.
    [[nodiscard]] dynamic_hierarchical<fitted_univariate> distribution() const;
    /// The same, with names and in the series' order.
    [[nodiscard]] joint_model joint() const;
};

namespace detail {

/// Along directions in the series' order, to the few digits that a count or a band needs. The points in the tails are
/// left in the model's order.
std::vector<tail<Eigen::Dynamic>> fitted_tails(const fitted_model& model, std::vector<Eigen::VectorXd> directions,
                                               double probability, const workers& run = {});

}  // namespace detail

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/fitting/impl/fitted_model.ipp>
#endif
