#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/detail/words.hpp>
#include <buffered_contours/response/wave_spectrum.hpp>

#include <cmath>
#include <numbers>
#include <optional>

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE std::optional<period_kind> period_kind_of(const variable_label& label) {
    const quantity found = quantity_of(label);
    if (found == quantity::peak_period) return period_kind::peak;
    if (found == quantity::zero_crossing_period) return period_kind::zero_crossing;
    // ERA5's mean period is the energy period.
    if (detail::is_among(detail::bare_name(label), "te tm10 tmm10 t0m1 vtm10 mwp") ||
        detail::has_any(detail::folded(label.name), "energyperiod inversefrequencymoment"))
        return period_kind::energy;
    if (detail::is_among(detail::bare_name(label), "t1 tm01 tm1 t01")) return period_kind::mean;
    return std::nullopt;
}

BUFFERED_CONTOURS_INLINE wave_spectrum::wave_spectrum(double gamma) : gamma_{gamma} {
    if (!(gamma >= 1 && gamma <= 7)) detail::reject("jonswap", "gamma", gamma, "from 1 to 7");
}

BUFFERED_CONTOURS_INLINE double wave_spectrum::density(double angular_frequency, double height,
                                                       double peak_period) const {
    // Below this fraction of the peak's frequency, the exponential has underflowed.
    constexpr double lowest = 0.1;
    const double peak = 2 * std::numbers::pi / peak_period;
    const double x = angular_frequency / peak;
    if (!(x > lowest)) return 0;
    const double falling = 1 / (x * x * x * x);
    const double off_peak = (x - 1) / (x < 1 ? 0.07 : 0.09);
    return (1 - 0.287 * std::log(gamma_)) * 5 / 16 * height * height / peak * falling / x *
           std::exp(-1.25 * falling + std::log(gamma_) * std::exp(-off_peak * off_peak / 2));
}

// The moments are by the midpoint rule in ln omega, to 1e-7.
BUFFERED_CONTOURS_INLINE double wave_spectrum::peak_period_ratio(period_kind kind) const {
    constexpr double step = 0.005;
    constexpr int steps_below = 250;
    constexpr int steps_above = 1750;
    if (kind == period_kind::peak) return 1;
    double zeroth = 0;
    double other = 0;
    for (int k = -steps_below; k < steps_above; ++k) {
        const double x = std::exp((k + 0.5) * step);
        const double part = x * density(x, 1, 2 * std::numbers::pi);
        zeroth += part;
        other += part * (kind == period_kind::energy ? 1 / x : (kind == period_kind::mean ? x : x * x));
    }
    if (kind == period_kind::zero_crossing) return std::sqrt(other / zeroth);
    return kind == period_kind::energy ? zeroth / other : other / zeroth;
}

}  // namespace buffered_contours
