#pragma once

#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/detail/toolkit.hpp>
#include <buffered_contours/fitting/recipes.hpp>
#include <buffered_contours/fitting/risk_sharing.hpp>
#include <buffered_contours/fitting/storm_options.hpp>
#include <buffered_contours/response/single_waves.hpp>
#include <buffered_contours/response/wind_profile.hpp>

#include <array>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace buffered_contours {

/// How a study finds the contours that are built from half-spaces. The first four fit a record first.
enum class contour_method : std::uint8_t {
    automatic,
    quadrature,
    importance,
    monte_carlo,
    /// A record's own rows, taken as independent.
    empirical,
    /// The peaks of a record's storms.
    storms
};

inline constexpr auto all_contour_methods =
    std::to_array({contour_method::automatic, contour_method::quadrature, contour_method::importance,
                   contour_method::monte_carlo, contour_method::empirical, contour_method::storms});

constexpr std::string_view name(contour_method method) {
    constexpr auto names =
        std::to_array<std::string_view>({"auto", "quadrature", "importance", "monte-carlo", "empirical", "storms"});
    return names.at(static_cast<std::size_t>(method));
}

/// A parameter or a coefficient that a fit holds at a value.
struct fixed_parameter {
    /// "Hs.location" or "Tz.mu.c". The variable goes by its symbol, its name or its position from one.
    std::string path{};
    double value = 0;
};

/// Which model a study fits to a record.
struct fit_options {
    buffered_contours::recipe recipe = recipe::automatic;
    /// In place of the recipe's.
    std::optional<model_form> form{};
    /// These three change that form.
    std::optional<fit_method> marginal_method{};
    std::optional<dependence_fit> dependence_method{};
    std::vector<fixed_parameter> fixed{};
};

/// Confidence bands, as `bootstrap` finds them.
struct band_options {
    /// For a recipe with parameters. Zero means 200, or enough to put five beyond each end of the band. With four or
    /// more variables those take hours, and zero then gives a warning in their place.
    std::size_t resamples = 0;
    double confidence = 0.9;
    /// As in bootstrap_options.
    double block_hours = 0;
};

/// Results for parts of a record too, each as a share of the whole.
struct group_options {
    /// So many sectors of the series' directions, clockwise from one that is centred on north. Zero means months.
    std::size_t sectors = 0;
    sector_rule rule = sector_rule::plain;
    /// Months as well as the sectors.
    bool months = false;
};

/// What the wind speeds of the load cases are of. What is left out stays as the record or the model has it.
struct hub_options {
    /// In metres above the sea, and the averaging time.
    std::optional<double> height{};
    std::optional<double> minutes{};
    /// The same of the record, where its variable's name does not tell. An unknown time is taken as an hour.
    std::optional<double> record_height{};
    std::optional<double> record_minutes{};
    wind_profile profile = wind_profile::power_law;
    double exponent = wind_conversion{}.exponent;
};

/// What a study of return values has beside them. The members are as in study_options.
struct design_basis_options {
    std::optional<group_options> groups{};
    std::optional<single_wave_options> waves{};
    hub_options hub{};
    std::uint64_t seed = default_seed;
    buffered_contours::executor executor{};
    progress_callback progress{};
};

struct study_options {
    /// Give one of these two. A return period needs the duration of a sea state, from the record or the model.
    std::vector<double> return_periods_years{};
    std::vector<double> exceedance_probabilities{};
    /// Any but `custom`. The contours come by probability, and then in this order.
    std::vector<contour_kind> kinds{contour_kind::classical, contour_kind::buffered};
    contour_method method = contour_method::automatic;
    /// For a sampled method. Zero means as many as its accuracy needs.
    std::size_t samples = 0;
    /// As in contour_options and region_options.
    std::size_t directions = 0;
    std::optional<double> tolerance{};
    /// Each adds the buffered contour scaled, about the origin or the mean. It follows that contour, unless its own
    /// kind is among the kinds.
    std::optional<double> a_factor{};
    std::optional<double> inflation{};
    /// For a record.
    fit_options fit{};
    buffered_contours::storms storms{};
    std::optional<band_options> bands{};
    /// Without these, up to three variables get the usual design sea states, and more get none.
    std::optional<design_state_options> design{};
    std::uint64_t seed = default_seed;
    /// Without one, no thread is started.
    buffered_contours::executor executor{};
    progress_callback progress{};
    std::optional<group_options> groups{};
    /// Each contour gets a wind turbine's sea states at these speeds.
    std::vector<double> winds{};
    /// What a return period counts, for a fitted record. The default is states, but the method storms counts storms.
    std::optional<counting> counts{};
    /// Whether sea states are cut at the steepness of the record or the model, if `design` sets no other limit.
    bool uses_site_steepness = true;
    /// With the default kinds, an improper classical contour gives way to the valid one, unless this is set.
    bool keeps_improper = false;
    /// Gives a result with a severe diagnostic, marked as forced, where severe_result would be thrown.
    bool force = false;
    /// Adds the return values of single waves.
    std::optional<single_wave_options> waves{};
    /// `winds` are of this height and averaging time.
    hub_options hub{};
    /// Of the bands from a simulator's runs.
    double run_confidence = 0.9;
};

/// An option that does not suit the others, the record or the model.
class option_error : public std::invalid_argument {
public:
    /// `option` is a literal.
    option_error(const char* option, const std::string& message) : std::invalid_argument{message}, option_{option} {}

    /// The member of the options that is at fault, such as "kinds" or "fit.fixed".
    [[nodiscard]] std::string_view option() const { return option_; }

private:
    const char* option_;
};

}  // namespace buffered_contours
