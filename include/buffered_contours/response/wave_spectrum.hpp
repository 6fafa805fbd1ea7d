#pragma once

#include <buffered_contours/core/variable_label.hpp>
#include <buffered_contours/detail/config.hpp>

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace buffered_contours {

/// Which of a spectrum's periods a variable is: Tz = 2 pi sqrt(m_0 / m_2), the peak's Tp, Te = 2 pi m_-1 / m_0, or the
/// mean T1 = 2 pi m_0 / m_1.
enum class period_kind : std::uint8_t { zero_crossing, peak, energy, mean };

inline constexpr auto all_period_kinds =
    std::to_array({period_kind::zero_crossing, period_kind::peak, period_kind::energy, period_kind::mean});

constexpr std::string_view name(period_kind kind) {
    return std::to_array<std::string_view>({"tz", "tp", "te", "t1"}).at(static_cast<std::size_t>(kind));
}

/// Nothing if the name does not tell.
std::optional<period_kind> period_kind_of(const variable_label& label);

/// The JONSWAP spectrum, of which Pierson and Moskowitz's is the case gamma = 1. With x = omega / omega_p,
///     S = (1 - 0.287 ln gamma) (5/16) Hs^2 / omega_p x^-5 exp(-1.25 x^-4) gamma^exp(-(x - 1)^2 / (2 s^2)),
/// where s is 0.07 below the peak and 0.09 above it.
class wave_spectrum {
public:
    static wave_spectrum pierson_moskowitz() { return wave_spectrum{1}; }
    /// Throws parameter_error unless gamma is from 1 to 7, outside which the first factor does not keep Hs.
    static wave_spectrum jonswap(double gamma = 3.3) { return wave_spectrum{gamma}; }

    [[nodiscard]] double gamma() const { return gamma_; }

    /// For an angular frequency in rad/s and a peak period in seconds. It is per rad/s, in the square of Hs's unit.
    [[nodiscard]] double density(double angular_frequency, double height, double peak_period) const;

    /// Tp over the period of this kind.
    [[nodiscard]] double peak_period_ratio(period_kind kind) const;

private:
    explicit wave_spectrum(double gamma);

    double gamma_;
};

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/response/impl/wave_spectrum.ipp>
#endif
