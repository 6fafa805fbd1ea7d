#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/vector.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours {

/// In m/s^2, as the published dependence functions and steepness limits have it.
inline constexpr double gravity = 9.81;

/// 2 pi Hs / (g T^2), in metres and seconds.
constexpr double wave_steepness(double height, double period) {
    return 2 * std::numbers::pi * height / (gravity * period * period);
}

/// How steep a site's own storms are.
struct site_steepness {
    static constexpr double long_period = 50;

    /// Storms pass it once a year.
    double yearly = 0;
    /// The limit at fifty years, which is no lower.
    double fifty_years = 0;

    /// The limit at a return period. It is linear in the period's logarithm, and holds below a year.
    [[nodiscard]] double at(double return_period_years) const {
        return std::lerp(yearly, fifty_years, std::log(std::max(return_period_years, 1.0)) / std::log(long_period));
    }
};

/// The greatest steepness 2 pi Hs / (g T^2) of a sea state, in metres and seconds. It is linear in the period between
/// two values, and constant beyond them.
class steepness_limit {
public:
    /// Throws parameter_error unless it is above 0 and below 1.
    static steepness_limit constant(double steepness) {
        if (!(steepness > 0 && steepness < 1))
            detail::reject("steepness_limit", "the steepness", steepness, "above 0 and below 1");
        return {{1, steepness}, {2, steepness}, detail::text("steepness 1/", detail::digits{1 / steepness, 4})};
    }

    /// A site's own. It is an estimate, so it never lowers a contour's peak, whose period is lengthened instead.
    static steepness_limit of_site(const site_steepness& site, double return_period_years) {
        const double steepness = site.at(return_period_years);
        steepness_limit own{{1, steepness},
                            {2, steepness},
                            detail::text("the site's steepness of 1/", detail::digits{1 / steepness, 3})};
        own.keeps_peak_ = true;
        return own;
    }

    /// DNV-RP-C205's, for the zero-crossing period.
    static steepness_limit dnv_tz() { return {{6, 1.0 / 10}, {12, 1.0 / 15}, "DNV-RP-C205's steepness for Tz"}; }
    /// DNV-RP-C205's, for the peak period.
    static steepness_limit dnv_tp() { return {{8, 1.0 / 15}, {15, 1.0 / 25}, "DNV-RP-C205's steepness for Tp"}; }

    /// The same limit for heights in a unit of so many metres, such as 0.3048.
    [[nodiscard]] steepness_limit with_height_unit(double metres) const {
        detail::check_positive("steepness_limit", "the unit", metres);
        steepness_limit other = *this;
        other.metres_ = metres;
        return other;
    }

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] bool keeps_peak() const { return keeps_peak_; }
    /// Nothing if it changes with the period.
    [[nodiscard]] std::optional<double> constant_value() const {
        return short_.steepness == long_.steepness ? std::optional{short_.steepness} : std::nullopt;
    }

    [[nodiscard]] double steepness(double period) const {
        const double along = (period - short_.period) / (long_.period - short_.period);
        return std::lerp(short_.steepness, long_.steepness, std::clamp(along, 0.0, 1.0));
    }

    /// The highest Hs at this period. It rises with the period.
    [[nodiscard]] double height(double period) const {
        return period <= 0 ? 0 : steepness(period) * gravity * period * period / (2 * std::numbers::pi * metres_);
    }

    /// The shortest period at this Hs.
    [[nodiscard]] double period(double height) const {
        // Each step gains a factor of about two, since the steepness changes more slowly than the period.
        constexpr int steps = 60;
        const double at_one_second = wave_steepness(metres_ * std::max(height, 0.0), 1);
        double found = long_.period;
        for (int step = 0; step < (constant_value() ? 1 : steps); ++step)
            found = std::sqrt(at_one_second / steepness(found));
        return found;
    }

    /// Points (period, height) along it for a figure, from zero until it reaches either of these.
    [[nodiscard]] std::vector<vector<2>> line(double longest, double highest) const {
        constexpr int steps = 60;
        const double end = std::min(longest, period(highest));
        std::vector<vector<2>> points;
        for (int step = 0; step <= steps; ++step) points.emplace_back(end * step / steps, height(end * step / steps));
        return points;
    }

private:
    struct knot {
        double period;
        double steepness;
    };

    steepness_limit(knot shorter, knot longer, std::string name)
        : short_{shorter}, long_{longer}, name_{std::move(name)} {}

    knot short_;
    knot long_;
    std::string name_;
    double metres_ = 1;
    bool keeps_peak_ = false;
};

}  // namespace buffered_contours
