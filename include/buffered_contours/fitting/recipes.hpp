#pragma once

#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/fitting/model_form.hpp>

#include <array>
#include <cstdint>
#include <string_view>

namespace buffered_contours {

enum class recipe : std::uint8_t {
    /// The default. A study takes it for `splines`. Whatever asks for a form with parameters to change, as `form_for`
    /// does, gets that of `ew_split_lognormal`.
    automatic,
    /// DNV-RP-C205's Weibull height with a lognormal period.
    dnv_hs_tz,
    /// DNV-RP-C205's Weibull height with a Weibull wind speed.
    dnv_hs_wind,
    /// Haselsteiner, Sander, Ohlendorf and Thoben's (2020) exponentiated Weibull height with a lognormal period.
    ew_hs_tz,
    /// Their exponentiated Weibull wind speed with a height of that family.
    ew_wind_hs,
    /// The height and period of `ew_hs_tz`, with the wind of `dnv_hs_wind`.
    hs_tz_wind,
    /// For any variables: the record's own quantiles with tails from its storms' peaks, as quantile splines.
    splines,
    /// For any variables: an exponentiated Weibull height with split lognormals.
    ew_split_lognormal
};

inline constexpr auto all_recipes =
    std::to_array({recipe::automatic, recipe::dnv_hs_tz, recipe::dnv_hs_wind, recipe::ew_hs_tz, recipe::ew_wind_hs,
                   recipe::hs_tz_wind, recipe::splines, recipe::ew_split_lognormal});

constexpr std::string_view name(recipe which) {
    constexpr auto names = std::to_array<std::string_view>(
        {"auto", "dnv-hs-tz", "dnv-hs-wind", "ew-hs-tz", "ew-wind-hs", "hs-tz-wind", "splines", "ew-split-lognormal"});
    return names.at(static_cast<std::size_t>(which));
}

/// A recipe's form for this series, to fit as it is or to change first. Variables find their roles by their usual
/// names, and otherwise by the order in the recipe's name. Throws std::invalid_argument if they do not suit it.
/// Unless a recipe is named, it is the one that has parameters to change and suits any variables.
model_form form_for(const time_series& series, recipe which = recipe::ew_split_lognormal);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/fitting/impl/recipes.ipp>
#endif
