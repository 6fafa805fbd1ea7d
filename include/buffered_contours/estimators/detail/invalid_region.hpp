#pragma once

#include <buffered_contours/core/standard_normal.hpp>
#include <buffered_contours/estimators/tail.hpp>
#include <buffered_contours/geometry/directions.hpp>

#include <algorithm>
#include <exception>
#include <functional>
#include <optional>
#include <string>

// Many published models have a sigma that turns negative far beyond any sea that matters.
namespace buffered_contours::detail {

/// A model may be invalid with up to this fraction of Pe.
inline constexpr double tolerated_invalid_share = 1e-3;

struct invalid_region {
    /// Zero if none was found.
    double probability = 0;
    /// In normal space. Nearer than this, an invalid point is an error.
    double tolerated_radius = 0;
    std::string reason{};
};

/// The axes, and the diagonals between each two.
template <int N>
std::vector<vector<N>> probing_rays(Eigen::Index dimension) {
    std::vector<vector<N>> rays = axis_directions<N>(dimension);
    const std::size_t axes = rays.size();
    for (std::size_t i = 0; i < axes; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            if (rays[i].dot(rays[j]) == 0) rays.push_back((rays[i] + rays[j]).normalized());
        }
    }
    return rays;
}

/// Looks outward from the median along rays in normal space, and takes the region for a half-space at the nearest
/// invalid point. Rethrows the model's own error if the contour needs that region.
template <int N>
invalid_region find_invalid_region(const std::function<vector<N>(const vector<N>&)>& from_normal,
                                   Eigen::Index dimension, double probability) {
    const auto fault_at = [&](const vector<N>& scores) -> std::optional<parameter_error> {
        try {
            from_normal(scores);
            return std::nullopt;
        } catch (const parameter_error& error) {
            return error;
        }
    };
    from_normal(vector<N>::Zero(dimension));
    constexpr double step = 0.25;
    double nearest = std::max(10.0, standard_normal::upper_quantile(1e-12 * probability));
    std::optional<parameter_error> fault;
    for (const vector<N>& ray : probing_rays<N>(dimension)) {
        for (int steps = 0; steps * step < nearest; ++steps) {
            double valid = steps * step;
            const auto found = fault_at((valid + step) * ray);
            if (!found) continue;
            for (const double part : {step / 2, step / 4, step / 8, step / 16})
                valid += fault_at((valid + part) * ray) ? 0 : part;
            if (valid < nearest) {
                nearest = valid;
                fault = found;
            }
            break;
        }
    }
    if (!fault) return {.tolerated_radius = nearest};
    const double needed = standard_normal::upper_quantile(tolerated_invalid_share * probability);
    if (nearest < needed) throw parameter_error{*fault};
    return {standard_normal::survival(nearest), needed, fault->what()};
}

template <int N>
void warn_of(const invalid_region& region, double probability, tail_source<N>& source) {
    if (region.reason.empty()) return;
    source.warn(probability, "the model is invalid",
                text(" with a probability of about ", digits{region.probability, 2},
                     ", which is too small beside Pe to move the contour: ", region.reason));
}

/// For the sampled methods, which may never draw a point there. Does nothing without a map from normal space.
template <Distribution D>
void check_validity(const D& model, const tail_plan& plan, tail_source<dimension_of<D>>& source) {
    if constexpr (RosenblattDistribution<D>) {
        const auto map = [&](const point_of<D>& scores) -> point_of<D> { return model.from_normal(scores); };
        for (const double probability : plan.probabilities) {
            warn_of(find_invalid_region<dimension_of<D>>(map, dimension(model), probability), probability, source);
        }
    }
}

}  // namespace buffered_contours::detail
