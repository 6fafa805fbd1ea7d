#pragma once

#include <buffered_contours/estimators/quadrature.hpp>
#include <buffered_contours/sampling/monte_carlo.hpp>

#include <stdexcept>

namespace buffered_contours {

/// E[V]: the distribution's own `mean()` if it has one, else by quadrature for two variables, else from a fixed sample
/// of a million points, which is good to a thousandth of a standard deviation. Throws std::domain_error if it finds
/// that there is none.
template <Model D>
point_of<D> mean(const D& distribution) {
    if constexpr (!Distribution<D>) {
        return distribution.joint().mean();
    } else if constexpr (requires { point_of<D>{distribution.mean()}; }) {
        return distribution.mean();
    } else {
        if constexpr (detail::Integrable<D, 2>) {
            if (dimension(distribution) == 2) {
                const auto found = detail::integrated_mean(detail::nested_models<2>(distribution));
                if (!found) throw std::domain_error{"mean: a variable's tail has no finite mean"};
                return *found;
            }
        }
        constexpr std::size_t block_size = 4096;
        // 2^20 points in all, so the standard error is 1 / 1024 of a standard deviation.
        constexpr std::size_t block_count = 256;
        // About a thousandth of a block, which is left out of the mean. With more, the mean could be off by more than
        // its own error.
        constexpr double most_invalid_in_block = 4;
        point_of<D> sum = point_of<D>::Zero(dimension(distribution));
        double count = 0;
        for (std::size_t first = 0; first < block_count * block_size; first += block_size) {
            const auto block = monte_carlo{}.block(distribution, {first, block_size});
            if (block.invalid_weight > most_invalid_in_block) throw std::domain_error{block.invalid_reason};
            sum += block.points.rowwise().sum();
            count += static_cast<double>(block.points.cols());
        }
        return sum / count;
    }
}

}  // namespace buffered_contours
