#pragma once

#include <buffered_contours/io/tables.hpp>

#include <string>

// The tables of a design basis that only the report and `design_basis_tables` show.
namespace buffered_contours::detail {

/// Of one variable, with the period there if it is the wave height. Empty if the groups have none.
text_table group_extremes_table(const study& found, grouping kind, std::size_t variable);

/// These three have every group of the kind, and are empty if the groups have no such results.
text_table group_design_table(const study& found, grouping kind);
text_table group_wave_table(const study& found, grouping kind);
text_table group_wind_table(const study& found, grouping kind);

text_table hub_table(const study& found);

/// Of the composite return periods, each once.
std::string composite_text(const study& found, grouping kind);

}  // namespace buffered_contours::detail
