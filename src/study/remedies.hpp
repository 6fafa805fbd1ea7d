#pragma once

#include <buffered_contours/core/diagnostic_codes.hpp>

#include <array>
#include <string_view>
#include <utility>

namespace buffered_contours::detail {

/// What to do about a diagnostic. A test holds docs/diagnostics.md to the same words.
inline std::string_view remedy_for(std::string_view code) {
    // clang-format off
    static constexpr auto remedies = std::to_array<std::pair<std::string_view, std::string_view>>({
        {codes::columns_chosen, "Check that these are the columns that you mean."},
        {codes::columns_assumed, "Name the columns with --columns."},
        {codes::column_in_doubt, "Check the column and its unit. Choose it by its position, or put the unit in its heading."},
        {codes::encoding_guessed, "Check the headings, or save the file as UTF-8."},
        {codes::lines_skipped, "Look at the line that is named."},
        {codes::rows_missing, "Check that those rows are gaps, and not real calms."},
        {codes::rows_completed, "If they are in storms, try a range of the missing variable there, or use a hindcast."},
        {codes::gaps_follow_sea, "Fill the gaps from a hindcast or a nearby site, or use another record."},
        {codes::record_changes, "Correct that part, or leave it out. --where or --at keeps one site."},
        {codes::rows_unclear, "Save the file with commas between the fields."},
        {codes::rows_excluded, "Nothing, if that is what you meant."},
        {codes::rows_flagged, "Check that no storm was flagged. --keep-flagged keeps those values."},
        {codes::flags_unused, "Find out what the flags mean, and leave out the bad rows with --where."},
        {codes::stuck_sensor, "If that value is a code, leave it out with --where. If it is the sensor's limit, use another record."},
        {codes::units_converted, "Check that the units in the headings are right."},
        {codes::model_calendar, "Nothing, unless you need the dates themselves."},
        {codes::grid_point, "Check that this point stands for your site."},
        {codes::scatter_table, "Use the record itself if you have it. Otherwise write the classes as ranges."},
        {codes::tail_rounded, "Get the table as counts with closed classes, or get the record."},
        {codes::rows_repeated, "Nothing, unless the files should not overlap."},
        {codes::rows_conflicting, "Check that the files are of one site and one time zone."},
        {codes::spike, "Check the value against a nearby site. Then give --drop-spikes or --keep-spikes."},
        {codes::uneven_spacing, "Give the whole record, and not only its peaks."},
        {codes::files_without_times, "Check that the files do not overlap."},
        {codes::contour_assumed, "Check that the file holds the contour that you mean."},
        {codes::far_beyond_data, "Use a longer record, or another recipe."},
        {codes::fit_too_mild, "Try another recipe, and compare with --method storms."},
        {codes::outside_at_low_loads, "Decide whether that side matters to the structure. If it does, try another recipe."},
        {codes::fit_too_severe, "Try another recipe, and compare with --method storms."},
        {codes::short_record, "Judge by the confidence bands, or use a longer record such as a hindcast."},
        {codes::seasons_missing, "Use a record of whole years."},
        {codes::compass_direction, "Leave the direction out of the variables, and use --sectors."},
        {codes::zeros_replaced, "Check that the zeros are calms, and not gaps."},
        {codes::form_chosen, "Name a recipe with --recipe."},
        {codes::form_simplified, "Compare with the default fit."},
        {codes::dependence_held, "Compare with the default fit."},
        {codes::search_stalled, "For a fit, compare with the default fit. For a design, judge by its failure probability."},
        {codes::parameter_on_bound, "Compare with the second opinion."},
        {codes::long_storm_tail, "Check the highest storms, and judge by the confidence bands."},
        {codes::no_state_hours, "Give the duration with --state-hours."},
        {codes::no_bands, "Remove the cause that is given, or judge by the second opinion."},
        {codes::rough_bands, "Take the bands as too narrow, or use a longer record."},
        {codes::not_proper, "Use the kind valid, as the default does."},
        {codes::noisy_levels, "Use more samples."},
        {codes::directions_ran_out, "Ask for more directions, or accept the gap that is given."},
        {codes::coarse_contour, "Use the levels and not the vertices, or check the design with the command reliability."},
        {codes::ill_conditioned, "Use the buffered contour."},
        {codes::vertices_left_out, "Use the half-spaces, or a projection."},
        {codes::not_enclosing, "Use --inflate in place of --a-factor."},
        {codes::polygon_inexact, "Try a smaller tolerance, or use another kind of contour."},
        {codes::few_tail_points, "Use more samples, or a fitted model."},
        {codes::correlated_points, "Use a fit with confidence bands, or --method storms."},
        {codes::accuracy_missed, "Allow more samples or evaluations, or accept the error that is given."},
        {codes::error_unknown, "Use more samples, or another method."},
        {codes::region_unchecked, "Check that the region lies inside the contour."},
        {codes::invalid_far_out, "Put a floor in the formula, so that the parameter stays valid."},
        {codes::infinite_variance, "Use --method quadrature."},
        {codes::composite_period, "If that is too short, use --sector-rule equal-risk."},
        {codes::direction_sense, "Check that the structure is analysed with the same convention."},
        {codes::directions_missing, "If the compass failed in storms from one side, use the contour of the whole record there."},
        {codes::rare_group, "Design from these values, which are on the safe side, or use fewer groups."},
        {codes::wave_breaks, "Design for the breaking height, with the loads of a breaking wave."},
        {codes::outside_wave_law, "Check the crest by a method for shallow water or steep seas."},
        {codes::wind_converted, "Check the record's height and averaging time, and give --wind-height or --wind-minutes if they differ."},
        {codes::runs_empty, "Run those sea states again, or enter a result that is on the safe side."},
{codes::runs_miss_states, "Plan another round from these results, and run it."},
{codes::runs_misfit, "Check the highest runs, add another round, and design from the upper end of the band."},
{codes::few_runs, "Plan another round from these results, and run it."},
{codes::response_model, "Check that the spectrum and the kind of period suit the site."},
        {codes::rao_truncated, "Extend the table of the RAO."},
        {codes::wind_as_recorded, "Give --hub-height and --hub-minutes, to convert them."},
        {codes::wind_out_of_range, "Leave out that wind speed, or use a longer return period."},
        {codes::not_a_design_contour, "Design from another kind of contour."},
        {codes::safe_but_fails, "Design from the failure probability, and not from the contour."},
        {codes::worse_inside, "Design from the failure probability, and not from the contour."},
        {codes::no_failure_found, "Check that g is above zero where the structure fails."},
        {codes::short_search, "Allow more evaluations."},
        {codes::thin_regions, "If you know a state that fails, give it with --failure-point."},
        {codes::too_close_to_call, "Change the design, or judge by the failure probability."},
        {codes::infinite_mean, "Use the plain value, or limit how large the harm can be."},
        {codes::buffer_not_reached, "Allow more evaluations."},
        {codes::approximation_failed, "Use the sampled probability."},
        {codes::approximation_disagrees, "Use the sampled probability."},
        {codes::no_design_check, "Judge by the failure probability."},
        {codes::not_convex, "Read both bounds."},
        {codes::contour_incomplete, "Check that the file holds the whole contour."},
        {codes::loops_removed, "Look at the figure of the audit, to see what is left."},
        {codes::sampled_audit, "Allow for the error that is given."},
        {codes::buffered_above_half, "Check that the contour and the model have the same variables and units."},
        {codes::option_unused, "Leave the option out."},
        {codes::forced_model, "Read the comments at its head, and fit a sound record."},
        {codes::other, "Follow the message."},
    });
    // clang-format on
    for (const auto& [known, remedy] : remedies) {
        if (known == code) return remedy;
    }
    return remedies.back().second;
}

}  // namespace buffered_contours::detail
