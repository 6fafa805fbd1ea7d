#pragma once

#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/core/detail/units.hpp>
#include <buffered_contours/response/wave_spectrum.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace buffered_contours::detail {

/// Which variables make a sea state's spectrum, and which of its periods the second is.
class spectral_sea {
public:
    /// Of the wave height and the period. Of two variables with no telling names, they are the first and the second.
    std::array<Eigen::Index, 2> places;
    period_kind kind = period_kind::peak;

    /// Throws std::invalid_argument if the variables or the period's kind are unclear.
    spectral_sea(const std::vector<variable_label>& variables, const wave_spectrum& spectrum,
                 std::optional<period_kind> given)
        : places{places_in(variables)}, period_{variables[to_size(places[1])]}, gamma_{spectrum.gamma()} {
        if (!given) given = period_kind_of(period_);
        if (!given)
            throw std::invalid_argument{
                text("the name \"", period_.name,
                     "\" does not tell whether the period is Tz, Tp, Te or T1; say which kind it is")};
        kind = *given;
    }

    /// A note of what was assumed, or a warning if the period's name says otherwise.
    [[nodiscard]] diagnostic account(std::string_view start) const {
        constexpr auto kinds = std::to_array({"zero-crossing", "peak", "energy", "mean"});
        const std::string words =
            text(start, gamma_ == 1 ? "a Pierson-Moskowitz spectrum" : text("a JONSWAP spectrum of gamma ", gamma_),
                 "; ", period_.name, " is taken as the ", kinds.at(static_cast<std::size_t>(kind)), " period");
        return period_kind_of(period_).value_or(kind) == kind
                   ? note(codes::response_model, words)
                   : warning(codes::response_model, words + ", which is not what its name says");
    }

private:
    static std::array<Eigen::Index, 2> places_in(const std::vector<variable_label>& variables) {
        const bool are_named =
            std::ranges::any_of(variables, is_wave_height) && std::ranges::any_of(variables, is_wave_period);
        if (!are_named && (variables.size() != 2 || std::ranges::any_of(variables, is_wind_speed) ||
                           std::ranges::any_of(variables, has_datum))) {
            std::vector<std::string> names(variables.size());
            std::ranges::transform(variables, names.begin(), &variable_label::name);
            throw std::invalid_argument{
                text("a wave spectrum needs a wave height and a period, named like Hs and Tp, but the variables are ",
                     joined(names))};
        }
        const std::array<Eigen::Index, 2> found = height_and_period(variables);
        const variable_label& period = variables[to_size(found[1])];
        if (const variable_label& height = variables[to_size(found[0])]; is_other_height(height))
            throw std::invalid_argument{
                text("a wave spectrum needs the significant wave height, and not ", height.heading())};
        if (!period.unit.empty() && !is_measured_in(period, "s"))
            throw std::invalid_argument{
                text("a wave spectrum needs the period in seconds, but it is ", period.heading())};
        return found;
    }

    variable_label period_;
    double gamma_;
};

}  // namespace buffered_contours::detail
