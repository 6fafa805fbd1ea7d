#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/detail/lane_array.hpp>
#include <buffered_contours/distributions/exponentiated_weibull.hpp>
#include <buffered_contours/distributions/normal.hpp>
#include <buffered_contours/distributions/one_of.hpp>
#include <buffered_contours/distributions/quantile_spline.hpp>
#include <buffered_contours/distributions/split_lognormal.hpp>
#include <buffered_contours/distributions/weibull.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <span>
#include <variant>
#include <vector>

// The tails of many distributions of one family at once, for the families that usually come last in a model.
namespace buffered_contours::detail {

/// At a cut x: P(X > x), the density f(x) and E[X; X > x], or the same for X <= x.
struct lane_tails {
    lanes probability;
    lanes density;
    lanes partial_mean;
};

struct lane_distributions {
    /// Of the logarithm, for a lognormal.
    lanes location;
    lanes inverse_scale;
    lanes scale;
    lanes shape;
    lanes mean;
    /// What a family's `tabulate` has worked out. Before that, it has the forms' values.
    std::vector<lanes> table{};
};

struct lane_request {
    bool upper = true;
    bool with_mean = false;
    /// Partial means need only be good to 1e-5.
    bool is_rough = false;
};

/// Each cut must be within 37 normal scores of its median.
using lane_function = lane_tails (*)(const lane_distributions&, const lanes& cuts, lane_request);

template <std::same_as<lanes> Lanes>
lane_tails normal_tails(const lane_distributions& of, const Lanes& cuts, lane_request request);

template <std::same_as<lanes> Lanes>
lane_tails lognormal_tails(const lane_distributions& of, const Lanes& cuts, lane_request request);

/// The scale is the lower sigma, and the shape the upper one.
template <std::same_as<lanes> Lanes>
lane_tails split_lognormal_tails(const lane_distributions& of, const Lanes& cuts, lane_request request);

template <std::same_as<lanes> Lanes>
lane_tails weibull_tails(const lane_distributions& of, const Lanes& cuts, lane_request request);

/// Fills the table and the means, for cuts from `lowest` to `highest`.
using lane_tabulator = void (*)(lane_distributions&, const lanes& lowest, const lanes& highest);

/// The location and the scale turn a score into a position among the values.
template <std::same_as<lanes> Lanes>
lane_tails spline_tails(const lane_distributions& of, const Lanes& cuts, lane_request request);
template <std::same_as<lanes> Lanes>
void tabulate_splines(lane_distributions& of, const Lanes& lowest, const Lanes& highest);

/// The location is the exponent.
template <std::same_as<lanes> Lanes>
lane_tails exponentiated_weibull_tails(const lane_distributions& of, const Lanes& cuts, lane_request request);
template <std::same_as<lanes> Lanes>
void tabulate_exponentiated_weibulls(lane_distributions& of, const Lanes& lowest, const Lanes& highest);

/// One distribution's place among lane_distributions. With no function, it has none.
struct lane_form {
    lane_function tails = nullptr;
    double location = 0;
    double scale = 1;
    double shape = 1;
    /// For a family whose means are costly one at a time.
    lane_tabulator tabulate = nullptr;
    /// A quantile_spline's, to which it refers.
    std::span<const double> values{};
};

/// A lognormal's partial mean needs Mills' ratio at up to 37 + sigma, and mills_ratio ends at 40.
inline constexpr double largest_lane_sigma = 3;
/// Keeps exp(mu + 37 sigma) well inside the range of a double, which ends near exp(709).
inline constexpr double largest_lane_mu = 500;
/// A Weibull's partial mean needs incomplete gamma functions of order 1 + 1 / shape. Their vector forms end at 3.
inline constexpr double smallest_lane_shape = 0.5;

template <class U>
concept OtherFamily = Univariate<U> && !(std::same_as<U, normal> || std::same_as<U, lognormal> ||
                                         std::same_as<U, split_lognormal> || std::same_as<U, weibull> ||
                                         std::same_as<U, quantile_spline> || std::same_as<U, exponentiated_weibull>);

template <OtherFamily U>
lane_form lane_form_of(const U& /*variable*/) {
    return {};
}

template <std::same_as<normal> U>
lane_form lane_form_of(const U& variable) {
    return {normal_tails<lanes>, variable.parameters().mean, variable.parameters().sd};
}

template <std::same_as<lognormal> U>
lane_form lane_form_of(const U& variable) {
    const auto [mu, sigma] = variable.parameters();
    return {sigma <= largest_lane_sigma && std::abs(mu) < largest_lane_mu ? lognormal_tails<lanes> : nullptr, mu,
            sigma};
}

template <std::same_as<split_lognormal> U>
lane_form lane_form_of(const U& variable) {
    const auto [mu, lower, upper] = variable.parameters();
    return {std::max(lower, upper) <= largest_lane_sigma && std::abs(mu) < largest_lane_mu
                ? split_lognormal_tails<lanes>
                : nullptr,
            mu, lower, upper};
}

template <std::same_as<weibull> U>
lane_form lane_form_of(const U& variable) {
    const auto [scale, shape, location] = variable.parameters();
    return {shape >= smallest_lane_shape ? weibull_tails<lanes> : nullptr, location, scale, shape};
}

template <std::same_as<quantile_spline> U>
lane_form lane_form_of(const U& variable) {
    const auto [middle, stride] = score_positions(variable.parameters());
    return {spline_tails<lanes>, middle, stride, 1, tabulate_splines<lanes>, variable.parameters().values};
}

template <std::same_as<exponentiated_weibull> U>
lane_form lane_form_of(const U& variable) {
    // The range in which its table was tested.
    constexpr double least_exponent = 0.2;
    constexpr double largest_exponent = 2000;
    constexpr double least_shape = 0.3;
    const auto [scale, shape, exponent] = variable.parameters();
    if (shape < least_shape || exponent < least_exponent || exponent > largest_exponent) return {};
    return {exponentiated_weibull_tails<lanes>, exponent, scale, shape, tabulate_exponentiated_weibulls<lanes>};
}

template <IntegrableUnivariate... Families>
lane_form lane_form_of(const one_of<Families...>& variable) {
    return std::visit([](const auto& family) { return detail::lane_form_of(family); }, variable.family());
}

}  // namespace buffered_contours::detail

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/distributions/impl/exponentiated_weibull_lanes.ipp>
#include <buffered_contours/distributions/impl/lane_tails.ipp>
#include <buffered_contours/distributions/impl/spline_lanes.ipp>
#endif
