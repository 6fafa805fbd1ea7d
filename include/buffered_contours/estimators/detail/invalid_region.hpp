#pragma once

#include <buffered_contours/core/detail/constants.hpp>
#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/standard_normal.hpp>
#include <buffered_contours/estimators/detail/ray_sequence.hpp>
#include <buffered_contours/estimators/tail_source.hpp>
#include <buffered_contours/geometry/directions.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

// Many published models have a sigma that turns negative far beyond any sea that matters.
namespace buffered_contours::detail {

/// Whether a sample shows more than that. The fraction of Pe that it found is the sum of its invalid points' weights,
/// whose variance is about the sum of their squares. A stray point or two proves little.
inline bool is_too_often_invalid(double fraction, double sum_of_squares) {
    constexpr double errors_allowed = 2;
    // Even one point is too much if it weighs this, for then the level's probability may be as wrong.
    constexpr double heaviest = 0.025;
    return fraction > heaviest || fraction - errors_allowed * std::sqrt(sum_of_squares) > tolerated_invalid_fraction;
}

inline std::string invalid_region_remedy(double invalid, double sought) {
    return text(". The model is invalid with a probability of about ", digits{invalid, 2}, ", and at most ",
                digits{tolerated_invalid_fraction * sought, 2},
                " may be left out. If the formula is not meant for such states, give it a floor, as in max(0.5, ...)");
}

struct invalid_region {
    /// Zero if none was found.
    double probability = 0;
    /// In normal space. Nearer than this, an invalid point is an error.
    double tolerated_radius = 0;
    std::string reason{};
};

/// `refuse` throws the model's own error, to which this adds the region's probability and the remedy.
[[noreturn]] inline void refuse_invalid_region(const std::function<void()>& refuse, double invalid, double sought) {
    try {
        refuse();
    } catch (const parameter_error& error) {
        throw error.followed_by(invalid_region_remedy(invalid, sought));
    }
    throw std::logic_error{"refuse_invalid_region: the model gave no error"};
}

/// The axes, and the diagonals between each two.
inline std::vector<std::vector<double>> probing_rays(std::size_t dimension) {
    const std::size_t axes = 2 * dimension;
    std::vector<std::vector<double>> rays(axes, std::vector<double>(dimension, 0));
    for (std::size_t i = 0; i < axes; ++i) rays[i][i % dimension] = i < dimension ? 1 : -1;
    for (std::size_t i = 0; i < axes; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            if (i % dimension == j % dimension) continue;
            std::vector<double> diagonal(dimension);
            for (std::size_t k = 0; k < dimension; ++k) diagonal[k] = (rays[i][k] + rays[j][k]) / std::numbers::sqrt2;
            rays.push_back(std::move(diagonal));
        }
    }
    return rays;
}

/// Looks outward from the median along rays in normal space. Throws the model's own error, with the remedy, if the
/// region holds too much of Pe. `weight` is the model's weight in a mixture. A region at a distance r that is too far
/// out to be worth measuring is taken for a half-space, whose probability is weight Phi(-r).
inline invalid_region find_invalid_region(const std::function<void(std::span<const double>)>& from_normal,
                                          Eigen::Index dimension, double probability, double weight) {
    const auto fault_at = [&](double radius, std::vector<double> scores) -> std::optional<parameter_error> {
        for (double& each : scores) each *= radius;
        try {
            from_normal(scores);
            return std::nullopt;
        } catch (const parameter_error& error) {
            return error;
        }
    };
    from_normal(std::vector<double>(to_size(dimension), 0));
    // In normal scores, and then bisected four times. An invalid band that is thinner can be missed.
    constexpr double step = 0.25;
    // The search goes at least to this radius, and on to where the tail is this fraction of Pe. A shorter search is
    // quicker, and says nothing of a region beyond it.
    constexpr double shortest_search = 10.0;
    constexpr double negligible_fraction = 1e-12;
    // However rare a component is, it must be valid near its own median.
    constexpr double largest_tolerated_probability = 0.1;
    double nearest = std::max(shortest_search, standard_normal::upper_quantile(negligible_fraction * probability));
    const auto distance = [&](const std::vector<double>& ray, double limit) {
        constexpr int halvings = 4;
        const auto is_valid = [&](double radius) { return !fault_at(radius, ray); };
        double valid = infinity;
        march([&](int k) { return is_valid(k * step); }, true, static_cast<int>(std::ceil(limit / step)),
              [&](int in, int out) {
                  valid = last_inside(is_valid, in * step, out * step, halvings);
                  return false;
              });
        return valid;
    };
    const double most_invalid =
        std::min(largest_tolerated_probability, tolerated_invalid_fraction * probability / weight);
    const double needed = standard_normal::upper_quantile(most_invalid);
    // A region between the axes and diagonals is sought at one radius, on more rays. More rays see a narrower region,
    // and each costs a mapped point.
    const double measured_within = needed + 1;
    const std::size_t more_rays = dimension < 3 ? 16 : 512;
    std::vector<std::vector<double>> rays = probing_rays(to_size(dimension));
    const ray_sequence spread{to_size(dimension)};
    for (std::size_t k = 0; k < more_rays; ++k) {
        if (std::vector<double> ray = spread[k]; fault_at(measured_within, ray)) rays.push_back(std::move(ray));
    }
    std::optional<parameter_error> fault;
    for (const std::vector<double>& ray : rays) {
        const double valid = distance(ray, nearest);
        if (!(valid < nearest)) continue;
        nearest = valid;
        fault = fault_at(step * (std::floor(valid / step) + 1), ray);
    }
    if (!fault) return {.tolerated_radius = nearest};
    double invalid = standard_normal::survival(nearest);
    if (nearest < measured_within) {
        // In many variables the rays can all pass beside the nearest part.
        constexpr double least_of_half_space = 0.1;
        invalid = std::max(least_of_half_space * invalid,
                           probability_by_rays([&](const auto& ray) { return distance(ray, nearest + 3) + step / 32; },
                                               to_size(dimension)));
    }
    if (invalid > most_invalid)
        refuse_invalid_region([&] { throw parameter_error{*fault}; }, weight * invalid, probability);
    return {weight * invalid, std::min(needed, nearest - step), fault->what()};
}

template <int N>
void warn_of(const invalid_region& region, double probability, tail_source<N>& source) {
    if (region.reason.empty()) return;
    source.warn(probability,
                warning(codes::invalid_far_out, text("the model is invalid far out in the tail: ", region.reason,
                                                     "; the probability there, about ", digits{region.probability, 2},
                                                     ", is too small beside Pe to move the contour")));
}

}  // namespace buffered_contours::detail
