#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/io/tables.hpp>

#include <ostream>

namespace buffered_contours {

/// Each month or sector with its share, and each contour's highest wave and the period there. It ends with the whole
/// record and the composite return periods. Like the others here, it throws std::invalid_argument if the study lacks
/// what it shows.
text_table group_table(const study& found);

/// The long-term values, one row for each return period.
text_table response_table(const study& found);

/// Each contour's critical sea state, with its median, the equivalent fractile and the factor.
text_table critical_state_table(const study& found);

/// The normal and the severe sea state at each wind speed, for each contour.
text_table wind_table(const study& found);

/// The same with every digit, one load case to a row. A value that is not known is an empty cell.
void write_wind_csv(std::ostream& out, const study& found);

/// The vertices of the study's contours and of its groups', with the group, the kind and the return period of each.
void write_group_csv(std::ostream& out, const study& found);

/// A panel for each group on shared axes, with its states and contours in the plane of the wave height and the period.
void write_group_svg(std::ostream& out, const study& found);

/// Each group's highest wave, around a compass or a year.
void write_rose_svg(std::ostream& out, const study& found);

/// The sea states that bring the longest return period's response, over the contours and their critical states.
void write_response_svg(std::ostream& out, const study& found);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/io/impl/design_basis_figures.ipp>
#include <buffered_contours/io/impl/design_basis_tables.ipp>
#endif
