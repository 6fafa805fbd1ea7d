#pragma once

#include <buffered_contours/detail/lanes.hpp>
#include <buffered_contours/distributions/lognormal.hpp>
#include <buffered_contours/distributions/normal.hpp>
#include <buffered_contours/distributions/one_of.hpp>
#include <buffered_contours/distributions/split_lognormal.hpp>
#include <buffered_contours/distributions/weibull.hpp>

// The tails of many distributions of one family at once, for the families that usually come last in a model.
namespace buffered_contours::detail {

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
};

struct lane_request {
    bool upper = true;
    bool with_mean = false;
    /// Partial means need only be good to 1e-5.
    bool is_rough = false;
};

/// Each cut must be within 37 normal scores of its median.
using lane_function = lane_tails (*)(const lane_distributions&, const lanes& cuts, lane_request);

/// `thin` where the score is positive, and what it leaves of `whole` elsewhere.
inline lanes side_by_score(const lanes& score, const lanes& thin, const lanes& whole) {
    return thin + step(-score) * (whole - 2 * thin);
}

BUFFERED_CONTOURS_KERNEL inline lane_tails normal_tails(const lane_distributions& of, const lanes& cuts,
                                                        lane_request request) {
    const double side = request.upper ? 1 : -1;
    const lanes score = side * (cuts - of.location) * of.inverse_scale;
    const lanes density = normal_density(score);
    const lanes probability = side_by_score(score, density * mills_ratio(score.abs()), lanes::Ones());
    return {probability, density * of.inverse_scale, of.location * probability + side * of.scale * density};
}

BUFFERED_CONTOURS_KERNEL inline lane_tails lognormal_tails(const lane_distributions& of, const lanes& cuts,
                                                           lane_request request) {
    const double side = request.upper ? 1 : -1;
    const lanes score = side * (logarithm(cuts) - of.location) * of.inverse_scale;
    const lanes density = normal_density(score);
    lane_tails found{side_by_score(score, density * mills_ratio(score.abs()), lanes::Ones()),
                     density * of.inverse_scale / cuts, lanes::Zero()};
    if (request.with_mean) {
        // The mean times phi(z - sigma) is x phi(z), which saves an exponential.
        const lanes shifted = score - side * of.scale;
        found.partial_mean = side_by_score(shifted, cuts * density * mills_ratio(shifted.abs()), of.mean);
    }
    return found;
}

/// The scale is the lower sigma, and the shape the upper one.
BUFFERED_CONTOURS_KERNEL inline lane_tails split_lognormal_tails(const lane_distributions& of, const lanes& cuts,
                                                                 lane_request request) {
    const double side = request.upper ? 1 : -1;
    const lanes offset = logarithm(cuts) - of.location;
    const lanes is_high = step(offset);
    // Positive above the median, and negative below it.
    const lanes sigma = is_high * of.shape - (1 - is_high) * of.scale;
    const lanes distance = offset / sigma;
    const lanes density = normal_density(distance);
    lane_tails found{side_by_score(side * sigma, density * mills_ratio(distance), lanes::Ones()),
                     density / (sigma.abs() * cuts), lanes::Zero()};
    if (request.with_mean) {
        const lanes shifted = distance - sigma;
        const lanes outer = side_by_score(shifted, cuts * density * mills_ratio(shifted.abs()),
                                          exponential(of.location + sigma.square() / 2));
        found.partial_mean = side_by_score(side * sigma, outer, of.mean);
    }
    return found;
}

BUFFERED_CONTOURS_KERNEL inline lane_tails weibull_tails(const lane_distributions& of, const lanes& cuts,
                                                         lane_request request) {
    const lanes reduced = (cuts - of.location) * of.inverse_scale;
    const lanes positive = reduced.max(1e-300);
    const lanes hazard = step(reduced) * exponential(of.shape * logarithm(positive));
    const lanes above = exponential(-hazard);
    lane_tails found{request.upper ? above : one_minus_exponential(hazard, above),
                     of.shape * hazard * above * of.inverse_scale / positive, lanes::Zero()};
    if (!request.with_mean) return found;
    const lanes order = 1 + of.shape.inverse();
    const lanes is_far = step(hazard - gamma_crossover);
    lanes gamma = lanes::Zero();
    if (is_far.sum() < lane_count)
        gamma += (1 - is_far) * scaled_lower_gamma(order, hazard.min(gamma_crossover), request.is_rough);
    if (is_far.sum() > 0) gamma += is_far * scaled_upper_gamma(order, hazard.max(gamma_crossover), request.is_rough);
    const lanes thin = of.scale * hazard * positive * above * gamma;
    const double side = request.upper ? 1 : -1;
    found.partial_mean =
        of.location * found.probability + side_by_score(side * (is_far - 0.5), thin, of.mean - of.location);
    return found;
}

/// One distribution's place among lane_distributions. With no function, it has none.
struct lane_form {
    lane_function tails = nullptr;
    double location = 0;
    double scale = 1;
    double shape = 1;
};

template <Univariate U>
lane_form lane_form_of(const U& /*variable*/) {
    return {};
}

inline lane_form lane_form_of(const normal& variable) {
    return {normal_tails, variable.parameters().mean, variable.parameters().sd};
}

inline lane_form lane_form_of(const lognormal& variable) {
    const auto [mu, sigma] = variable.parameters();
    return {sigma <= 3 && std::abs(mu) < 500 ? lognormal_tails : nullptr, mu, sigma};
}

inline lane_form lane_form_of(const split_lognormal& variable) {
    const auto [mu, lower, upper] = variable.parameters();
    return {std::max(lower, upper) <= 3 && std::abs(mu) < 500 ? split_lognormal_tails : nullptr, mu, lower, upper};
}

inline lane_form lane_form_of(const weibull& variable) {
    const auto [scale, shape, location] = variable.parameters();
    return {shape >= 0.5 ? weibull_tails : nullptr, location, scale, shape};
}

template <IntegrableUnivariate... Families>
lane_form lane_form_of(const one_of<Families...>& variable) {
    return std::visit([](const auto& family) { return detail::lane_form_of(family); }, variable.family());
}

}  // namespace buffered_contours::detail
