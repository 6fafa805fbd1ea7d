#pragma once

#include <buffered_contours/core/detail/checks.hpp>

namespace buffered_contours {

/// The paper's year of 365.25 days. (std::chrono::years has 365.2425.)
inline constexpr double hours_per_year = 365.25 * 24;

struct return_period {
    double return_period_years = 0;
    double state_hours = 0;
};

struct state_probability {
    double exceedance_probability = 0;
    double state_hours = 0;
};

/// Pe: the probability, for one sea state, of an event that comes once in the return period on average.
/// Throws std::domain_error unless both are positive and the return period is longer than a state.
inline double exceedance_probability(const return_period& period) {
    detail::check_positive("exceedance_probability", "return_period_years", period.return_period_years);
    detail::check_positive("exceedance_probability", "state_hours", period.state_hours);
    const double probability = period.state_hours / (period.return_period_years * hours_per_year);
    if (!(probability < 1)) {
        detail::reject("exceedance_probability", "return_period_years", period.return_period_years,
                       "longer than one sea state");
    }
    return probability;
}

/// The inverse of exceedance_probability. Throws std::domain_error unless 0 < Pe < 1 and the duration is positive.
inline double return_period_years(const state_probability& state) {
    const double probability = state.exceedance_probability;
    if (!(probability > 0 && probability < 1)) {
        detail::reject("return_period_years", "exceedance_probability", probability, "above 0 and below 1");
    }
    detail::check_positive("return_period_years", "state_hours", state.state_hours);
    return state.state_hours / (probability * hours_per_year);
}

}  // namespace buffered_contours
