#pragma once

#include <buffered_contours/io/exports.hpp>
#include <buffered_contours/io/study.hpp>

#include <optional>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// A study's numbers, rounded for a person.
namespace buffered_contours {

/// The first row has the headings.
using text_table = std::vector<std::vector<std::string>>;

/// Lines of text with the cells in columns. No row is longer than the first.
std::string aligned_text(std::span<const std::vector<std::string>> rows);

/// Each contour's range in each variable. A fitted contour has no column for the error of the calculation, which would
/// be mistaken for that of the fit.
text_table contour_table(const study& found);

/// A sentence or two on how the contours were found, and what they count.
std::string method_text(const study& found);

text_table design_state_table(const design_table& design, const std::vector<variable_label>& variables);

/// What was understood of the files, and what was dropped for which reason.
text_table record_table(const record& source);

text_table variable_table(const time_series& series);

text_table model_table(const fitted_model& model);

text_table check_table(const fit_check& check);

/// Each variable's highest value on each classical contour, beside the other estimates of it.
text_table second_opinion_table(const study& found);

/// For each contour, how many observations lie outside it, and the highest of each variable among those. Throws
/// std::invalid_argument if the study has no record.
text_table outside_table(const study& found);

/// Every observation outside each contour, with its time if it has one. Throws as outside_table does.
void write_outside_csv(std::ostream& out, const study& found);

/// The design sea states of every contour, with every digit. A value that a row leaves open is an empty cell.
void write_design_csv(std::ostream& out, const study& found);

/// Each month or sector with its share, and each contour's highest wave and the period there. It ends with the whole
/// record and the composite return periods. Like the others here, it throws std::invalid_argument if the study lacks
/// what it shows.
text_table group_table(const study& found, std::optional<grouping> only = {});

/// At each return value, the 5%, 50% and 95% values of the other variables.
text_table associated_table(const study& found);

/// The return values of the wave height and the crest.
text_table wave_table(const study& found);

/// The same two with every digit, and with the groups' rows.
void write_associated_csv(std::ostream& out, const study& found);
void write_wave_csv(std::ostream& out, const study& found);

/// What it has of the associated values, the hub's winds, the groups, the single waves and the load cases.
std::vector<text_table> design_basis_tables(const study& found);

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
void write_group_svg(std::ostream& out, const study& found, std::optional<grouping> only = {});

/// Each group's highest wave, around a compass or a year.
void write_rose_svg(std::ostream& out, const study& found, std::optional<grouping> only = {});

/// A row for each sea state to run.
void write_plan_csv(std::ostream& out, const study& found);

/// The sea states that bring the longest return period's response, over the contours and their critical states.
void write_response_svg(std::ostream& out, const study& found);

}  // namespace buffered_contours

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

/// Those two tables and what they mean, and then the design_basis_tables.
std::string extremes_text(const study& found);

/// The return values with every digit, and with those of the hub and the groups. One that the input cannot give is an
/// empty cell.
void write_extremes_csv(std::ostream& out, const study& found);

/// The return-level plot of each variable, with the record's storms and annual maxima on it. Throws
/// std::invalid_argument too if the duration of a sea state is not known.
void write_extremes_svg(std::ostream& out, const study& found);

/// A study's contours, as the functions of the same names write them, and marked if it is forced. The mesh has those
/// that are built from half-spaces.
void write_csv(std::ostream& out, const study& found);
void write_ply(std::ostream& out, const study& found);

/// What opens a text about a forced study. Empty for any other.
inline std::string forced_line(const study& found) { return found.is_forced ? detail::text(forced_mark, ".\n\n") : ""; }

}  // namespace buffered_contours
