#pragma once

#include <buffered_contours/distributions/detail/point_source.hpp>
#include <buffered_contours/distributions/detail/triangular_map.hpp>
#include <buffered_contours/geometry/directions.hpp>

#include <cmath>
#include <memory>
#include <numbers>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

using shared_maps = std::shared_ptr<const std::vector<triangular_map>>;

/// They keep the distribution alive. Throws std::domain_error unless they are inverse Rosenblatt maps.
inline shared_maps owned_maps(const char* owner, const point_source<Eigen::Dynamic>& sea) {
    const auto holder = std::make_shared<std::pair<std::shared_ptr<const void>, std::vector<triangular_map>>>(
        sea.owner, triangular_maps(sea.components));
    for (const triangular_map& each : holder->second) {
        if (each.dimension() < 2)
            reject(owner, "the number of variables", static_cast<double>(each.dimension()), "at least 2");
        if (each.is_triangular()) continue;
        throw std::domain_error{text(owner,
                                     ": from_normal is not an inverse Rosenblatt map; each variable must rise "
                                     "with its own score, and depend on no later one")};
    }
    return {holder, &holder->second};
}

/// Unit vectors, evenly spread in normal space.
inline std::vector<Eigen::VectorXd> normal_rays(Eigen::Index dimension, std::size_t count) {
    if (dimension > 2 || count < 4)
        return spread_directions(count, whitening<Eigen::Dynamic>{Eigen::MatrixXd::Identity(dimension, dimension)});
    std::vector<Eigen::VectorXd> rays;
    for (std::size_t k = 0; k < count; ++k) {
        const double angle = 2 * std::numbers::pi * static_cast<double>(k) / static_cast<double>(count);
        rays.emplace_back(vector<2>{std::cos(angle), std::sin(angle)});
    }
    return rays;
}

/// For three or more variables. In three, the rays are about 4.5 degrees apart, and each costs a mapped point.
inline constexpr std::size_t usual_ray_count = 2000;

}  // namespace buffered_contours::detail
