#pragma once

#include <string_view>

/// The codes of diagnostics. docs/diagnostics.md says what each means, and what to do about it.
namespace buffered_contours::codes {

// Reading a file
inline constexpr std::string_view columns_chosen = "columns-chosen";
inline constexpr std::string_view columns_assumed = "columns-assumed";
inline constexpr std::string_view column_in_doubt = "column-in-doubt";
inline constexpr std::string_view encoding_guessed = "encoding-guessed";
inline constexpr std::string_view lines_skipped = "lines-skipped";
inline constexpr std::string_view rows_missing = "rows-missing";
inline constexpr std::string_view rows_completed = "rows-completed";
inline constexpr std::string_view gaps_follow_sea = "gaps-follow-sea";
inline constexpr std::string_view record_changes = "record-changes";
inline constexpr std::string_view rows_repeated = "rows-repeated";
inline constexpr std::string_view rows_conflicting = "rows-conflicting";
inline constexpr std::string_view spike = "spike";
inline constexpr std::string_view uneven_spacing = "uneven-spacing";
inline constexpr std::string_view files_without_times = "files-without-times";
inline constexpr std::string_view rows_excluded = "rows-excluded";
inline constexpr std::string_view rows_flagged = "rows-flagged";
inline constexpr std::string_view rows_unclear = "rows-unclear";
inline constexpr std::string_view flags_unused = "flags-unused";
inline constexpr std::string_view stuck_sensor = "stuck-sensor";
inline constexpr std::string_view units_converted = "units-converted";
inline constexpr std::string_view model_calendar = "model-calendar";
inline constexpr std::string_view grid_point = "grid-point";
inline constexpr std::string_view scatter_table = "scatter-table";
inline constexpr std::string_view tail_rounded = "tail-rounded";
inline constexpr std::string_view contour_assumed = "contour-assumed";

// Fitting a record
inline constexpr std::string_view short_record = "short-record";
inline constexpr std::string_view seasons_missing = "seasons-missing";
inline constexpr std::string_view compass_direction = "compass-direction";
inline constexpr std::string_view zeros_replaced = "zeros-replaced";
inline constexpr std::string_view fit_too_mild = "fit-too-mild";
inline constexpr std::string_view fit_too_severe = "fit-too-severe";
inline constexpr std::string_view outside_at_low_loads = "outside-at-low-loads";
inline constexpr std::string_view far_beyond_data = "far-beyond-data";
inline constexpr std::string_view form_chosen = "form-chosen";
inline constexpr std::string_view form_simplified = "form-simplified";
inline constexpr std::string_view dependence_held = "dependence-held";
inline constexpr std::string_view parameter_on_bound = "parameter-on-bound";
inline constexpr std::string_view search_stalled = "search-stalled";
inline constexpr std::string_view long_storm_tail = "long-storm-tail";
inline constexpr std::string_view no_state_hours = "no-state-hours";
inline constexpr std::string_view no_bands = "no-bands";
inline constexpr std::string_view rough_bands = "rough-bands";

// Finding a contour
inline constexpr std::string_view not_proper = "not-proper";
inline constexpr std::string_view noisy_levels = "noisy-levels";
inline constexpr std::string_view ill_conditioned = "ill-conditioned";
inline constexpr std::string_view directions_ran_out = "directions-ran-out";
inline constexpr std::string_view coarse_contour = "coarse-contour";
inline constexpr std::string_view vertices_left_out = "vertices-left-out";
inline constexpr std::string_view not_enclosing = "not-enclosing";
inline constexpr std::string_view polygon_inexact = "polygon-inexact";
inline constexpr std::string_view few_tail_points = "few-tail-points";
inline constexpr std::string_view correlated_points = "correlated-points";
inline constexpr std::string_view accuracy_missed = "accuracy-missed";
inline constexpr std::string_view error_unknown = "error-unknown";
inline constexpr std::string_view region_unchecked = "region-unchecked";
inline constexpr std::string_view invalid_far_out = "invalid-far-out";
inline constexpr std::string_view infinite_variance = "infinite-variance";

// Failure probabilities and design checks
inline constexpr std::string_view no_failure_found = "no-failure-found";
inline constexpr std::string_view short_search = "short-search";
inline constexpr std::string_view thin_regions = "thin-regions";
inline constexpr std::string_view too_close_to_call = "too-close-to-call";
inline constexpr std::string_view infinite_mean = "infinite-mean";
inline constexpr std::string_view buffer_not_reached = "buffer-not-reached";
inline constexpr std::string_view approximation_failed = "approximation-failed";
inline constexpr std::string_view approximation_disagrees = "approximation-disagrees";
inline constexpr std::string_view worse_inside = "worse-inside";
inline constexpr std::string_view safe_but_fails = "safe-but-fails";
inline constexpr std::string_view no_design_check = "no-design-check";

// Sectors, months, turbines and responses
inline constexpr std::string_view direction_sense = "direction-sense";
inline constexpr std::string_view directions_missing = "directions-missing";
inline constexpr std::string_view composite_period = "composite-period";
inline constexpr std::string_view rare_group = "rare-group";
inline constexpr std::string_view wave_breaks = "wave-breaks";
inline constexpr std::string_view outside_wave_law = "outside-wave-law";
inline constexpr std::string_view wind_converted = "wind-converted";
inline constexpr std::string_view wind_as_recorded = "wind-as-recorded";
inline constexpr std::string_view wind_out_of_range = "wind-out-of-range";
inline constexpr std::string_view not_a_design_contour = "not-a-design-contour";
inline constexpr std::string_view response_model = "response-model";
inline constexpr std::string_view rao_truncated = "rao-truncated";

// A simulator's runs
inline constexpr std::string_view runs_empty = "runs-empty";
inline constexpr std::string_view runs_miss_states = "runs-miss-states";
inline constexpr std::string_view runs_misfit = "runs-misfit";
inline constexpr std::string_view few_runs = "few-runs";

// The audit
inline constexpr std::string_view not_convex = "not-convex";
inline constexpr std::string_view contour_incomplete = "contour-incomplete";
inline constexpr std::string_view loops_removed = "loops-removed";
inline constexpr std::string_view sampled_audit = "sampled-audit";
inline constexpr std::string_view buffered_above_half = "buffered-above-half";

// Anything
inline constexpr std::string_view forced_model = "forced-model";
inline constexpr std::string_view option_unused = "option-unused";
inline constexpr std::string_view other = "other";

}  // namespace buffered_contours::codes
