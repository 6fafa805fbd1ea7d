#pragma once

#include <buffered_contours/core/detail/constants.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/estimators/detail/quadrature/integrated_tails.hpp>
#include <buffered_contours/estimators/detail/rays/ray_quadrature.hpp>
#include <buffered_contours/estimators/quadrature.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// N is K or Eigen::Dynamic.
template <int N, int K>
class quadrature_source final : public tail_source<N> {
public:
    quadrature_source(const std::vector<nested_model<K>>& models, const tail_plan& plan, double tolerance)
        : tail_source<N>{"quadrature"}, run_{plan.run} {
        for (const double probability : plan.probabilities) {
            warn_of(tables_.try_emplace(probability, models, probability, tolerance).first->second.invalid(),
                    probability, *this);
        }
    }

    std::vector<tail<N>> find_tails(std::span<const vector<N>> along, double probability) override {
        // Neighbours start each other off, so directions are sorted by angle, in three variables within bands of the
        // last component. The number of bands affects the first guesses alone.
        constexpr int bands_per_unit = 16;
        std::vector<double> keys(along.size());
        std::ranges::transform(along, keys.begin(), [](const vector<N>& u) {
            return (K == 2 ? 0 : 8 * std::trunc(bands_per_unit * u[K - 1])) + std::atan2(u[1], u[0]);
        });
        const std::vector<std::size_t> order = rising_order(keys);
        std::vector<tail<N>> found(along.size());
        // Runs of a fixed length start alike on any number of threads. Longer runs have fewer cold starts, and shorter
        // ones keep more threads busy.
        constexpr std::size_t run_length = 24;
        run_.for_each_step("directions", (along.size() + run_length - 1) / run_length, [&](std::size_t run) {
            std::size_t next = run * run_length;
            std::vector<vector<K>> neighbours;
            for (std::size_t k = next; k < std::min(next + run_length, along.size()); ++k)
                neighbours.emplace_back(along[order[k]]);
            for (const tail<K>& each : tables_.at(probability).tails(neighbours)) {
                found[order[next++]] = {each.quantile, each.superquantile, each.boundary_point, each.mean,
                                        each.probability_error};
            }
        });
        check_tolerance(found, probability);
        return found;
    }

    [[nodiscard]] bool is_exact() const override { return true; }
    [[nodiscard]] bool is_coherent() const override { return true; }

    std::vector<double> exceedance(std::span<const vector<N>> along, std::span<const double> levels,
                                   double probability) override {
        std::vector<double> found(along.size());
        run_.for_each_step("directions", along.size(),
                           [&](std::size_t k) { found[k] = tables_.at(probability).exceedance(along[k], levels[k]); });
        return found;
    }

    /// Whether the model has a mean, and no spike that the scan could see.
    [[nodiscard]] bool is_regular() const {
        return std::ranges::all_of(tables_, [](const auto& each) { return each.second.is_regular(); });
    }

private:
    void check_tolerance(const std::vector<tail<N>>& found, double probability) {
        // A level with a smaller relative error counts as exact.
        constexpr double exact_level_error = 1e-12;
        for (const tail<N>& each : found) {
            if (!std::isfinite(each.quantile.error) || std::isnan(each.superquantile.value) ||
                !each.boundary_point.allFinite()) {
                throw convergence_error{
                    text("quadrature: the tail above ", each.quantile.value, " could not be integrated")};
            }
            // Against a bound of the support the probability is lost in rounding, but the level is exact.
            if (each.probability_error > tolerated_probability_error &&
                each.quantile.error > exact_level_error * std::abs(each.quantile.value)) {
                this->warn(probability, warning(codes::accuracy_missed,
                                                "quadrature missed its tolerance: see the errors of the levels"));
            }
        }
    }

    workers run_;
    std::map<double, integrated_tails<K>> tables_;
};

template <int N, int K>
source_pointer<N> make_quadrature_source(const std::vector<nested_model<K>>& models, const tail_plan& plan,
                                         double tolerance) {
    return std::make_unique<quadrature_source<N, K>>(models, plan, tolerance);
}

template <int N>
source_pointer<N> make_quick_quadrature_source(const std::vector<nested_model<3>>& models, const tail_plan& plan) {
    if (std::ranges::all_of(models, &nested_model<3>::is_smooth))
        return std::make_unique<ray_quadrature<N>>(nullptr, models, plan);
    auto panels = std::make_unique<quadrature_source<N, 3>>(models, plan, rough_tolerance);
    if (!panels->is_regular()) return panels;
    return std::make_unique<ray_quadrature<N>>(std::move(panels), models, plan);
}

template <int K>
std::optional<vector<K>> integrated_mean(const std::vector<nested_model<K>>& models) {
    // No tail is solved for: the probability only sets the scales. With the tolerance, a panel is good to 1e-12.
    constexpr double nominal_probability = 0.01;
    constexpr double tolerance = 1e-10;
    return integrated_tails<K>{models, nominal_probability, tolerance}.mean();
}

}  // namespace buffered_contours::detail
