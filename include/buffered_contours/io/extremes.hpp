#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/io/tables.hpp>

#include <ostream>
#include <string>
#include <string_view>

// A study's return values, for a person. What needs them throws std::invalid_argument if it has none.
namespace buffered_contours {

/// Why the two countings differ.
inline constexpr std::string_view counting_text =
    "By states, one sea state exceeds a value in the return period, and by storms one storm does; a storm has several "
    "states above a level, so the value by states is the higher.";

/// How to use the parameters of `tail_table`.
inline constexpr std::string_view pareto_formula_text =
    "The R-year value by storms is threshold + scale ((storms a year * R)^shape - 1) / shape. It includes a margin for "
    "the record's limited length. The annual maxima are fitted by maximum likelihood, with no margin.";

/// Each variable's highest value on each contour, by states and by storms. Empty unless the study counted both.
text_table counting_table(const study& found);

/// A row for each variable and return period. A column that has no value is left out.
text_table extremes_table(const study& found);

/// The parameters of each variable's tail of storms and of its annual maxima. Empty for a model.
text_table tail_table(const study& found);

/// Those two tables, and what they mean.
std::string extremes_text(const study& found);

/// The return values with every digit. One that the input cannot give is an empty cell.
void write_extremes_csv(std::ostream& out, const study& found);

/// The return-level plot of each variable, with the record's storms and annual maxima on it. Throws
/// std::invalid_argument too if the duration of a sea state is not known.
void write_extremes_svg(std::ostream& out, const study& found);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/io/impl/extremes.ipp>
#endif
