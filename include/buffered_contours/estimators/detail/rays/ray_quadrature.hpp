#pragma once

#include <buffered_contours/estimators/detail/quadrature/nested_model.hpp>
#include <buffered_contours/estimators/detail/rays/shared_rays.hpp>

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Quadrature of three variables over rays, which is many times quicker than nested panels where three digits will do.
/// The panels keep the axes, whose levels are the ones that people read, and any direction that the rays do not
/// resolve. A smooth model needs no panels, and they are then null. N is 3 or Eigen::Dynamic.
template <int N>
class ray_quadrature final : public tail_source<N> {
    static constexpr int size = N == Eigen::Dynamic ? 3 : N;

public:
    ray_quadrature(source_pointer<N> panels, const std::vector<nested_model<3>>& models, const tail_plan& plan)
        : tail_source<N>{"quadrature"},
          panels_{std::move(panels)},
          rays_{maps_of(models), size, {.target = target, .has_successor = panels_ != nullptr}, plan} {}

    [[nodiscard]] bool is_exact() const override { return true; }
    [[nodiscard]] bool is_coherent() const override { return true; }

    std::vector<double> exceedance(std::span<const vector<N>> along, std::span<const double> levels,
                                   double probability) override {
        std::vector<double> found(along.size());
        const std::vector<std::size_t> left =
            by_rays(along, levels, probability,
                    [&](std::size_t k, const ray_estimate<size>& own) { found[k] = own.probability; });
        if (left.empty()) return found;
        const std::vector<double> rest = panels_->exceedance(chosen(along, left), chosen(levels, left), probability);
        for (std::size_t k = 0; k < left.size(); ++k) found[left[k]] = rest[k];
        return found;
    }

    [[nodiscard]] std::vector<diagnostic> diagnostics(double probability) override {
        return panels_ ? panels_->diagnostics(probability) : tail_source<N>::diagnostics(probability);
    }

private:
    /// Quadrature states a bound, and not a standard error. A normal error passes so many of those once in 2,000
    /// directions.
    static constexpr double errors_in_bound = 3.5;
    /// A standard error, as a fraction of Pe, which keeps the bound within the 0.5% that is documented.
    static constexpr double target = 0.005 / errors_in_bound;

    static std::vector<lane_map> maps_of(const std::vector<nested_model<3>>& models) {
        std::vector<lane_map> parts;
        parts.reserve(models.size());
        for (const nested_model<3>& each : models) {
            const auto map = [from_normal = each.from_normal](std::span<const double> scores) -> Eigen::VectorXd {
                return from_normal(vector<size>{scores.data()});
            };
            parts.push_back({{each.weight, size, map}, each.map_lanes, each.is_smooth});
        }
        return parts;
    }

    template <std::copy_constructible T>
    static std::vector<T> chosen(std::span<const T> all, const std::vector<std::size_t>& places) {
        std::vector<T> some;
        for (std::size_t k = 0; k < places.size() && !all.empty(); ++k) some.push_back(all[places[k]]);
        return some;
    }

    /// Gives the places of the directions that are left for the panels.
    std::vector<std::size_t> by_rays(std::span<const vector<N>> along, std::span<const double> levels,
                                     double probability,
                                     const std::function<void(std::size_t, const ray_estimate<size>&)>& take) {
        std::vector<std::size_t> left;
        std::vector<std::size_t> tried;
        std::vector<vector<size>> oblique;
        for (std::size_t k = 0; k < along.size(); ++k) {
            const bool is_axis = panels_ && along[k].cwiseAbs().maxCoeff() == 1;
            (is_axis ? left : tried).push_back(k);
            if (!is_axis) oblique.emplace_back(along[k]);
        }
        const auto estimates = rays_.estimate(oblique, chosen(levels, tried), probability);
        for (std::size_t k = 0; k < tried.size(); ++k) {
            if (!panels_ || rays_.meets_target(estimates[k])) {
                take(tried[k], estimates[k]);
            } else {
                left.push_back(tried[k]);
            }
        }
        return left;
    }

    std::vector<tail<N>> find_tails(std::span<const vector<N>> along, double probability) override {
        std::vector<tail<N>> found(along.size());
        const std::vector<std::size_t> left =
            by_rays(along, {}, probability, [&](std::size_t k, const ray_estimate<size>& estimate) {
                const tail<size>& own = estimate.found;
                if (std::isinf(own.quantile.error)) {
                    this->warn(probability, severe(codes::error_unknown,
                                                   "the rays did not resolve some tail, so that level may be far off; "
                                                   "use the method quadrature"));
                } else if (rays_.shortfall(estimate) > tolerated_ray_shortfall) {
                    this->warn(probability, warning(codes::accuracy_missed,
                                                    "quadrature missed its tolerance: see the errors of the levels"));
                }
                found[k] = {{own.quantile.value, errors_in_bound * own.quantile.error},
                            {own.superquantile.value, errors_in_bound * own.superquantile.error},
                            own.boundary_point,
                            own.mean,
                            errors_in_bound * own.probability_error};
            });
        if (left.empty()) return found;
        std::vector<tail<N>> rest = panels_->tails(chosen(along, left), probability);
        for (std::size_t k = 0; k < left.size(); ++k) found[left[k]] = std::move(rest[k]);
        return found;
    }

    source_pointer<N> panels_;
    shared_rays<size> rays_;
};

}  // namespace buffered_contours::detail
