#pragma once

#include <buffered_contours/contours/convex_contour.hpp>
#include <buffered_contours/contours/detail/contour_diagnostics.hpp>
#include <buffered_contours/contours/detail/direction_refinement.hpp>
#include <buffered_contours/core/detail/constants.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/executor.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

namespace buffered_contours::detail {

template <int N>
using intersect_function = std::function<polytope<N>(const std::vector<half_space<N>>&)>;

/// A shortfall within so many errors of a level may be noise. A normal error exceeds three once in 740 times.
inline constexpr double shortfall_noise_errors = 3;
/// A shortfall below this fraction of the width is taken for rounding in the intersection.
inline constexpr double shortfall_rounding = 1e-9;

/// How far each level stands beyond the polytope. Only half-spaces that are not facets need a look.
template <int N>
std::vector<double> deficits(const contour_data<N>& data, const polytope<N>& shape, const workers& run) {
    std::vector<bool> touches(data.levels.size(), false);
    for (const facet& each : shape.facets()) {
        if (each.source < touches.size()) touches[each.source] = true;
    }
    std::vector<double> found(data.levels.size(), 0);
    run.for_each(found.size(), [&](std::size_t k) {
        if (!touches[k]) found[k] = data.levels[k] - shape.support(data.directions[k]);
    });
    return found;
}

/// Judges whether a contour reaches its levels, and finds where it is worst if it does not.
template <int N>
class properness_check {
public:
    properness_check(tail_source<N>& source, const whitening<N>& transform, const intersect_function<N>& intersect,
                     const workers& run)
        : source_{&source}, transform_{&transform}, intersect_{&intersect}, run_{&run} {}

    /// Sets the data's worst direction, and adds a warning, if the contour is improper.
    void operator()(contour_data<N>& data, const polytope<N>& shape, const std::vector<double>& widths) const {
        const std::vector<double> short_by = deficits(data, shape, *run_);
        const std::vector<std::size_t> suspects = beyond_noise(data, short_by, widths);
        if (suspects.empty()) {
            warn_of_noise(data, short_by, widths);
            return;
        }
        const shortfall<N> worst = worst_of(data, shape, suspects);
        data.worst_direction = worst;
        const bool is_severe = worst.exceedance_probability
                                   ? *worst.exceedance_probability > severe_excess * data.exceedance_probability
                                   : short_by[suspects[0]] > severe_shortfall * widths[suspects[0]];
        add_diagnostic(data,
                       severe_if(is_severe, codes::not_proper, shortfall_text(worst, data.exceedance_probability)));
    }

private:
    /// The directions whose level is not reached even with the allowance for noise: that level lowered, and all the
    /// others raised. The largest shortfall comes first.
    [[nodiscard]] std::vector<std::size_t> beyond_noise(const contour_data<N>& data,
                                                        const std::vector<double>& short_by,
                                                        const std::vector<double>& widths) const {
        const auto allowance = [&](std::size_t k) {
            return shortfall_noise_errors * data.level_errors[k] + shortfall_rounding * widths[k];
        };
        std::vector<std::size_t> suspects;
        for (std::size_t k = 0; k < short_by.size(); ++k) {
            if (short_by[k] > allowance(k)) suspects.push_back(k);
        }
        if (suspects.empty()) return suspects;
        std::vector<half_space<N>> raised = data.half_spaces();
        for (std::size_t k = 0; k < raised.size(); ++k) raised[k].offset += allowance(k);
        const polytope<N> generous = (*intersect_)(raised);
        std::erase_if(suspects, [&](std::size_t k) {
            return data.levels[k] - allowance(k) <= generous.support(data.directions[k]);
        });
        std::vector<double> keys(suspects.size());
        std::ranges::transform(suspects, keys.begin(), [&](std::size_t k) { return -short_by[k] / widths[k]; });
        std::vector<std::size_t> worst_first = rising_order(keys);
        for (std::size_t& each : worst_first) each = suspects[each];
        return worst_first;
    }

    static void warn_of_noise(contour_data<N>& data, const std::vector<double>& short_by,
                              const std::vector<double>& widths) {
        double largest = 0;
        for (std::size_t k = 0; k < short_by.size(); ++k) largest = std::max(largest, short_by[k] / widths[k]);
        if (largest < notable_shortfall) return;
        add_diagnostic(data,
                       warning(codes::noisy_levels,
                               text("the contour falls short of its levels by up to ", digits{100 * largest, 2},
                                    "% of its width: sampling noise can explain that, but it makes the contour too "
                                    "small",
                                    data.kind == contour_kind::buffered ? "" : "; the valid contour has no such gap")));
    }

    /// The direction with the most probability beyond the contour, from the suspects and a search around the best.
    [[nodiscard]] shortfall<N> worst_of(const contour_data<N>& data, const polytope<N>& shape,
                                        const std::vector<std::size_t>& suspects) const {
        // More suspects and halvings find the worst direction more nearly, and each costs an integral. The first
        // suspects are all tried, and a sample of the rest. A pattern search then halves its step, which starts at
        // about three degrees.
        constexpr std::size_t first_suspects = 16;
        constexpr std::size_t sampled_suspects = 48;
        constexpr Eigen::Index most_searched_variables = 3;
        constexpr int halvings = 8;
        constexpr double first_step = 0.05;
        shortfall<N> worst{data.directions[suspects[0]], data.levels[suspects[0]],
                           shape.support(data.directions[suspects[0]])};
        const auto improve = [&](const std::vector<vector<N>>& candidates) {
            std::vector<double> supports;
            supports.reserve(candidates.size());
            for (const vector<N>& each : candidates) supports.push_back(shape.support(each));
            const std::vector<double> beyond = source_->exceedance(candidates, supports, data.exceedance_probability);
            for (std::size_t k = 0; k < beyond.size(); ++k) {
                if (beyond[k] > worst.exceedance_probability.value_or(-1))
                    worst = {candidates[k], 0, supports[k], beyond[k]};
            }
        };
        std::vector<vector<N>> candidates;
        for (std::size_t k = 0; k < suspects.size();
             k += k < first_suspects ? 1 : 1 + suspects.size() / sampled_suspects)
            candidates.push_back(data.directions[suspects[k]]);
        improve(candidates);
        if (!worst.exceedance_probability) return worst;
        for (int halving = 0; halving < (shape.dimension() <= most_searched_variables ? halvings : 0); ++halving) {
            const vector<N> whitened = transform_->whiten(worst.direction).normalized();
            candidates = axis_directions<N>(shape.dimension());
            for (vector<N>& each : candidates)
                each = transform_->unwhiten(whitened + std::ldexp(first_step, -halving) * each).normalized();
            improve(candidates);
        }
        worst.level = source_->tails({&worst.direction, 1}, data.exceedance_probability).front().quantile.value;
        return worst;
    }

    tail_source<N>* source_;
    const whitening<N>* transform_;
    const intersect_function<N>* intersect_;
    const workers* run_;
};

}  // namespace buffered_contours::detail
