#pragma once

#include <buffered_contours/core/detail/math_policy.hpp>
#include <buffered_contours/rosenblatt/detail/owned_maps.hpp>

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The probabilities of quarter planes, for a model of two variables. With the first variable's score z,
///     P(X > x and Y > y) = integral from z(x) of P(Y > y | z) phi(z) dz,
///     P(X > x or Y > y) = P(X > x) + the same integral up to z(x).
class corner_probability {
public:
    /// It is good to about 1e-6 of `scale`, or of the result if that is larger.
    corner_probability(shared_maps maps, double scale)
        : maps_{std::move(maps)}, tolerance_{1e-7 * scale}, range_{standard_normal::upper_quantile(tolerance_)} {}

    /// Either coordinate may be infinite.
    [[nodiscard]] double operator()(const vector<2>& corner, bool needs_both) const {
        double sum = 0;
        for (const triangular_map& map : *maps_) {
            const double score = std::isinf(corner[0]) ? corner[0] : map.score_of(vector<2>::Zero(), 0, corner[0]);
            const double end = std::clamp(score, -range_, range_);
            sum += map.weight() * (needs_both ? above(map, end, range_, corner[1])
                                              : standard_normal::survival(score) + above(map, -range_, end, corner[1]));
        }
        return sum;
    }

private:
    // Panels are halved until Gauss and Kronrod agree. The ends are looked at too, since a narrow conditional is a
    // step.
    [[nodiscard]] double above(const triangular_map& map, double from, double to, double y) const {
        constexpr double widest_panel = 1.5;
        constexpr double narrowest_panel = 1e-9;
        constexpr double relative_tolerance = 1e-5;
        if (y == infinity) return 0;
        const auto integrand = [&](double z) {
            return standard_normal::pdf(z) *
                   (y == -infinity ? 1 : standard_normal::survival(map.score_of(vector<2>{z, 0}, 1, y)));
        };
        std::vector<std::array<double, 2>> panels;
        const auto count = static_cast<int>(std::ceil((to - from) / widest_panel));
        panels.reserve(to_size(std::max(count, 0)));
        for (int k = 0; k < count; ++k)
            panels.push_back({std::lerp(from, to, 1.0 * k / count), std::lerp(from, to, (k + 1.0) / count)});
        double sum = 0;
        while (!panels.empty()) {
            const auto [low, high] = panels.back();
            panels.pop_back();
            double error = 0;
            const double half = (high - low) / 2;
            const double part =
                half * boost::math::quadrature::gauss_kronrod<double, 15, math_policy>::integrate(
                           [&](double x) { return integrand(low + half * (1 + x)); }, -1.0, 1.0, 0, 0, &error);
            // Over a resolved panel, the integrand at an end is not so many times its mean.
            constexpr double steepest = 30;
            const bool hides_step = 2 * half * std::max(integrand(low), integrand(high)) > steepest * part + tolerance_;
            if (half < narrowest_panel || (half * error <= relative_tolerance * part + tolerance_ && !hides_step)) {
                sum += part;
            } else {
                panels.insert(panels.end(), {{low, low + half}, {low + half, high}});
            }
        }
        return sum;
    }

    shared_maps maps_;
    double tolerance_;
    double range_;
};

}  // namespace buffered_contours::detail
