#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/io/fit_figures.hpp>
#include <buffered_contours/io/svg.hpp>
#include <buffered_contours/io/tables.hpp>
#include <buffered_contours/version.hpp>

#include <ostream>
#include <vector>

namespace buffered_contours {

/// For a figure of all that a study has.
figure_options figure_of(const study& found);

/// Points along the steepness limit of a study's rarest contour, for a figure of your own. Variables other than the
/// wave height and the period are NaN. Empty if there is no limit.
std::vector<Eigen::VectorXd> steepness_line(const study& found);

/// One HTML page that needs no other file and makes no request. It is whole without its script, which adds hovering,
/// switches for the contours and saving of tables. Throws std::invalid_argument if there is no contour.
void write_report(std::ostream& out, const study& found);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/io/impl/html_report.ipp>
#endif
