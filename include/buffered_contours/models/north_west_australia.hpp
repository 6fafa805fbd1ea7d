#pragma once

#include <buffered_contours/detail/hide_macros.hpp>

#include <buffered_contours/distributions/hierarchical.hpp>
#include <buffered_contours/distributions/normal.hpp>
#include <buffered_contours/distributions/weibull.hpp>

#include <cmath>

/// Significant wave height Hs in metres and period T in seconds, for one-hour sea states. The parameters are Vanem and
/// Bitner-Gregersen's, as given in Tables 1 and 2 of Dahl and Huseby.
namespace buffered_contours::models {

/// A lognormal period with mu = a1 + a2 Hs^a3 and sigma = b1 + b2 exp(b3 Hs).
struct lognormal_period {
    double a1 = 0;
    double a2 = 0;
    double a3 = 0;
    double b1 = 0;
    double b2 = 0;
    double b3 = 0;

    lognormal operator()(double hs) const {
        return lognormal{{.mu = a1 + a2 * std::pow(hs, a3), .sigma = b1 + b2 * std::exp(b3 * hs)}};
    }
};

using height_and_period = hierarchical<weibull, lognormal_period>;

inline height_and_period north_west_australia_swell() {
    return height_and_period{weibull{{.scale = 0.450, .shape = 1.580, .location = 0.132}},
                             {.a1 = 0.010, .a2 = 2.543, .a3 = 0.032, .b1 = 0.137, .b2 = 0, .b3 = 0}}
        .named({"Hs", "T"});
}

inline height_and_period north_west_australia_wind_sea() {
    return height_and_period{weibull{{.scale = 0.605, .shape = 0.867, .location = 0.322}},
                             {.a1 = 0, .a2 = 1.798, .a3 = 0.134, .b1 = 0.042, .b2 = 0.224, .b3 = -0.500}}
        .named({"Hs", "T"});
}

}  // namespace buffered_contours::models

#include <buffered_contours/detail/restore_macros.hpp>
