#pragma once

#include <buffered_contours/contours/confidence_band.hpp>
#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/core/variable_label.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>
#include <buffered_contours/fitting/second_opinion.hpp>
#include <buffered_contours/fitting/storm_options.hpp>
#include <buffered_contours/io/exports.hpp>
#include <buffered_contours/io/tables.hpp>
#include <buffered_contours/io/text_file.hpp>
#include <buffered_contours/reliability/audit_result.hpp>
#include <buffered_contours/reliability/results.hpp>
#include <buffered_contours/version.hpp>

#include <ostream>
#include <vector>

namespace buffered_contours {

/// Every figure takes the title. The members after `state_hours` are for figures of contours.
struct figure_options {
    std::string title{};
    /// If it is given, the legend has return periods instead of probabilities.
    double state_hours = 0;
    /// One to a column. All that stand alone are drawn; where they crowd, one dot stands for its neighbours.
    point_set<Eigen::Dynamic> observations{};
    std::vector<confidence_band> bands{};
    /// Each is drawn wherever both of its values are known.
    std::vector<design_state> design_states{};
    std::optional<steepness_limit> steepness{};
    /// Contours of the storm method count storms whatever this says.
    counting counts = counting::states;
};

/// Cuts through contours of three variables, at these values of one of them, counted from zero.
struct slice_family {
    Eigen::Index variable = 0;
    std::vector<double> values{};
};

namespace detail {

void draw_projections(std::ostream& out, const std::vector<variable_label>& variables,
                      const std::vector<any_contour<Eigen::Dynamic>>& contours, const figure_options& options);

}  // namespace detail

/// A figure for a report: buffered contours black, classical ones grey, wave height upward. With more than two
/// variables it is a sheet of all the pairwise projections.
template <Contour C>
void write_svg(std::ostream& out, const std::vector<variable_label>& variables, const std::vector<C>& contours,
               const figure_options& options = {}) {
    detail::draw_projections(out, variables, detail::erased(contours), options);
}

namespace detail {

void draw_slices(std::ostream& out, const std::vector<variable_label>& variables,
                 const std::vector<any_contour<Eigen::Dynamic>>& contours, const slice_family& slices,
                 const figure_options& options);

}  // namespace detail

/// One panel for each value, on shared axes. A contour that does not reach a value is absent from its panel, and
/// observations are not drawn. Throws std::domain_error unless there are three variables and some contour is cut.
template <Contour C>
void write_svg(std::ostream& out, const std::vector<variable_label>& variables, const std::vector<C>& contours,
               const slice_family& slices, const figure_options& options) {
    detail::draw_slices(out, variables, detail::erased(contours), slices, options);
}

/// How often the model's first variable exceeds each value, in the series and in the model, as far as the smallest of
/// these probabilities. Each of them is a dashed line.
void write_tail_svg(std::ostream& out, const fitted_model& model, const time_series& series,
                    const std::vector<double>& exceedance_probabilities = {});

/// A panel for each quantile spline, and for each parameter that was fitted as a function, over its interval estimates
/// and on to where the earlier variable is `largest[variable]`. Throws std::invalid_argument if there is no such
/// parameter.
void write_dependence_svg(std::ostream& out, const fitted_model& model, const Eigen::VectorXd& largest);

/// Each classical contour and the polygon of the record's own levels, over the observations, in the plane of each two
/// variables. Throws std::invalid_argument if there is no comparison.
void write_second_opinion_svg(std::ostream& out, const second_opinion& opinion, const time_series& series);

/// g's distribution function with both failure probabilities marked, as in the paper's first figure, and beside it the
/// upper tail on a logarithmic scale, where small ones can be read. Throws std::domain_error if g is nowhere finite.
void write_reliability_svg(std::ostream& out, const reliability_result& found, const figure_options& options = {});

/// The return period of the supporting half-spaces against their direction, in the plane of each two variables. A
/// contour of two variables is drawn too, coloured by it. With no `state_hours`, the periods are in sea states. Throws
/// std::domain_error if nothing lies beyond the contour.
void write_audit_svg(std::ostream& out, const std::vector<variable_label>& variables, const audit_result& found,
                     const figure_options& options = {});

/// For a figure of all that a study has.
figure_options figure_of(const study& found);

/// Points along the steepness limit of a study's rarest contour, for a figure of your own. Variables other than the
/// wave height and the period are NaN. Empty if there is no limit.
std::vector<Eigen::VectorXd> steepness_line(const study& found);

/// One HTML page that needs no other file and makes no request. It is whole without its script, which adds hovering,
/// switches for the contours and saving of tables. Throws std::invalid_argument if there is no contour.
void write_report(std::ostream& out, const study& found);

}  // namespace buffered_contours
