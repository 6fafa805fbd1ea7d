#pragma once

#include <buffered_contours/detail/lanes.hpp>
#include <buffered_contours/distributions/detail/lane_tails.hpp>

#include <concepts>

namespace buffered_contours::detail {

/// With s = 1 for the upper tail and -1 for the lower, z = s (x - mu) / sigma, and R Mills' ratio:
///     probability    P = Phi(-z), from Phi(-|z|) = phi(z) R(|z|)
///     partial mean   mu P + s sigma phi(z), since z phi(z) = -phi'(z).
template <std::same_as<lanes> Lanes>
BUFFERED_CONTOURS_KERNEL lane_tails normal_tails(const lane_distributions& of, const Lanes& cuts,
                                                 lane_request request) {
    const double side = request.upper ? 1 : -1;
    const Lanes score = side * (cuts - of.location) * of.inverse_scale;
    const Lanes density = normal_density(score);
    const Lanes probability = side_by_score(score, density * mills_ratio(score.abs()), Lanes::Ones());
    return {probability, density * of.inverse_scale, of.location * probability + side * of.scale * density};
}

/// With z = s (ln x - mu) / sigma, the probability is Phi(-z) and the partial mean is E[X] Phi(s sigma - z). That
/// follows from exp(mu + sigma z) phi(z) = E[X] phi(z - sigma).
template <std::same_as<lanes> Lanes>
BUFFERED_CONTOURS_KERNEL lane_tails lognormal_tails(const lane_distributions& of, const Lanes& cuts,
                                                    lane_request request) {
    const double side = request.upper ? 1 : -1;
    const Lanes score = side * (logarithm(cuts) - of.location) * of.inverse_scale;
    const Lanes density = normal_density(score);
    lane_tails found{side_by_score(score, density * mills_ratio(score.abs()), Lanes::Ones()),
                     density * of.inverse_scale / cuts, Lanes::Zero()};
    if (request.with_mean) {
        // The mean times phi(z - sigma) is x phi(z), which saves an exponential.
        const Lanes shifted = score - side * of.scale;
        found.partial_mean = side_by_score(shifted, cuts * density * mills_ratio(shifted.abs()), of.mean);
    }
    return found;
}

/// The lognormal's formulas give the tail that points away from the median, with the sigma of the cut's side. The other
/// tail is the remainder.
template <std::same_as<lanes> Lanes>
BUFFERED_CONTOURS_KERNEL lane_tails split_lognormal_tails(const lane_distributions& of, const Lanes& cuts,
                                                          lane_request request) {
    const double side = request.upper ? 1 : -1;
    const Lanes offset = logarithm(cuts) - of.location;
    const Lanes is_high = step(offset);
    // Positive above the median, and negative below it.
    const Lanes sigma = is_high * of.shape - (1 - is_high) * of.scale;
    const Lanes distance = offset / sigma;
    const Lanes density = normal_density(distance);
    lane_tails found{side_by_score(side * sigma, density * mills_ratio(distance), Lanes::Ones()),
                     density / (sigma.abs() * cuts), Lanes::Zero()};
    if (request.with_mean) {
        const Lanes shifted = distance - sigma;
        const Lanes outer = side_by_score(shifted, cuts * density * mills_ratio(shifted.abs()),
                                          exponential(of.location + sigma.square() / 2));
        found.partial_mean = side_by_score(side * sigma, outer, of.mean);
    }
    return found;
}

/// With r = (x - location) / scale, h = r^shape and a = 1 + 1 / shape:
///     P(X > x) = exp(-h),   E[X; X > x] = location exp(-h) + scale Gamma(a, h).
/// The lower tail has gamma(a, h). The factor that the scaled gamma functions leave out is h^a exp(-h) = h r exp(-h).
template <std::same_as<lanes> Lanes>
BUFFERED_CONTOURS_KERNEL lane_tails weibull_tails(const lane_distributions& of, const Lanes& cuts,
                                                  lane_request request) {
    // Keeps the logarithm finite at and below the location.
    constexpr double smallest_reduced = 1e-300;
    const Lanes reduced = (cuts - of.location) * of.inverse_scale;
    const Lanes positive = reduced.max(smallest_reduced);
    const Lanes hazard = step(reduced) * exponential(of.shape * logarithm(positive));
    const Lanes above = exponential(-hazard);
    lane_tails found{request.upper ? above : one_minus_exponential<Lanes>(hazard, above),
                     of.shape * hazard * above * of.inverse_scale / positive, Lanes::Zero()};
    if (!request.with_mean) return found;
    const Lanes order = 1 + of.shape.inverse();
    const Lanes is_far = step(hazard - gamma_crossover);
    Lanes gamma = Lanes::Zero();
    if (is_far.sum() < lane_count)
        gamma += (1 - is_far) * scaled_lower_gamma<Lanes>(order, hazard.min(gamma_crossover), request.is_rough);
    if (is_far.sum() > 0)
        gamma += is_far * scaled_upper_gamma<Lanes>(order, hazard.max(gamma_crossover), request.is_rough);
    const Lanes outer_part = of.scale * hazard * positive * above * gamma;
    const double side = request.upper ? 1 : -1;
    found.partial_mean =
        of.location * found.probability + side_by_score(side * (is_far - 0.5), outer_part, of.mean - of.location);
    return found;
}

}  // namespace buffered_contours::detail
