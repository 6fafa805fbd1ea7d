#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/detail/roots.hpp>

#include <array>
#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <string_view>

namespace buffered_contours {

enum class wind_profile : std::uint8_t { power_law, froya };

inline constexpr auto all_wind_profiles = std::to_array({wind_profile::power_law, wind_profile::froya});

constexpr std::string_view name(wind_profile profile) { return profile == wind_profile::froya ? "froya" : "power-law"; }

/// What a wind speed is of.
struct wind_reference {
    /// Above the sea, in metres.
    double height = 10;
    /// The averaging time. A mean over less than an hour is the highest such mean in its hour.
    double minutes = 60;
};

/// Converts a wind speed, in m/s. With the one-hour mean U at 10 m, the speed at the height z over t minutes is
///     U m(z) (1 - 0.41 I ln(t / 60)),   I = 0.06 (1 + 0.043 U) (z / 10)^-0.22,
///     m = (z / 10)^exponent by the power law,   m = 1 + 0.0573 sqrt(1 + 0.15 U) ln(z / 10) by Froya's profile.
/// Froya's profile and the gust factor are those of NORSOK N-003 and ISO 19901-1.
struct wind_conversion {
    wind_reference from{};
    wind_reference to{};
    wind_profile profile = wind_profile::power_law;
    /// IEC 61400-3-1's, for normal winds. DNV has 0.12 for the open sea.
    double exponent = 0.14;

    /// A speed of zero or less stays as it is. Throws parameter_error unless the heights are from 2 to 500 m, the times
    /// above zero and at most an hour, and the exponent from 0 to 1.
    [[nodiscard]] double operator()(double speed) const {
        for (const auto [height, minutes] : {from, to}) {
            if (!(height >= 2 && height <= 500)) detail::reject("wind", "a height", height, "from 2 to 500 m");
            if (!(minutes > 0 && minutes <= 60))
                detail::reject("wind", "an averaging time", minutes, "above 0 and at most 60 minutes");
        }
        if (!(exponent >= 0 && exponent <= 1)) detail::reject("wind", "the exponent", exponent, "from 0 to 1");
        if (!(speed > 0)) return speed;
        constexpr int doublings = 8;
        const auto hourly =
            detail::root_beyond([&](double trial) { return speed_at(from, trial) - speed; }, {0, -speed},
                                [&](int k) { return std::ldexp(speed, k); }, doublings, {.relative = 1e-14});
        if (!hourly) detail::reject("wind", "a speed", speed, "one that the profile can have at its height");
        return speed_at(to, *hourly);
    }

    [[nodiscard]] wind_conversion inverse() const { return {to, from, profile, exponent}; }

private:
    [[nodiscard]] double speed_at(const wind_reference& at, double hourly) const {
        const double ratio = at.height / 10;
        const double shear = profile == wind_profile::froya
                                 ? 1 + 0.0573 * std::sqrt(1 + 0.15 * hourly) * std::log(ratio)
                                 : std::pow(ratio, exponent);
        const double intensity = 0.06 * (1 + 0.043 * hourly) * std::pow(ratio, -0.22);
        return hourly * shear * (1 - 0.41 * intensity * std::log(at.minutes / 60));
    }
};

}  // namespace buffered_contours
