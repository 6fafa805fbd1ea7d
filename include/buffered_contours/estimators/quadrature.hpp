#pragma once

#include <buffered_contours/estimators/detail/integrated_tails.hpp>

#include <map>
#include <numeric>
#include <stdexcept>

namespace buffered_contours {
namespace detail {

template <HierarchicalDistribution D, int K>
class quadrature_source final : public tail_source<dimension_of<D>> {
    static constexpr int n = dimension_of<D>;

public:
    quadrature_source(const D& model, const tail_plan& plan) : tail_source<n>{"quadrature"}, run_{plan.run} {
        for (const double probability : plan.probabilities) {
            warn_of(tables_.try_emplace(probability, model, probability).first->second.invalid(), probability, *this);
        }
    }

    std::vector<tail<n>> tails(std::span<const vector<n>> along, double probability) override {
        std::vector<std::size_t> order(along.size());
        std::iota(order.begin(), order.end(), 0);
        std::vector<std::pair<int, double>> places;
        for (const vector<n>& u : along)
            places.emplace_back(K == 2 ? 0 : static_cast<int>(16 * u[K - 1]), std::atan2(u[1], u[0]));
        std::ranges::stable_sort(order, {}, [&](std::size_t k) { return places[k]; });
        std::vector<tail<n>> found(along.size());
        // Runs of a fixed length start alike on any number of threads.
        constexpr std::size_t run_length = 24;
        for_each_index(run_, (along.size() + run_length - 1) / run_length, [&](std::size_t run) {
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

    std::vector<double> exceedance(std::span<const vector<n>> along, std::span<const double> levels,
                                   double probability) override {
        std::vector<double> found(along.size());
        for_each_index(run_, along.size(),
                       [&](std::size_t k) { found[k] = tables_.at(probability).exceedance(along[k], levels[k]); });
        return found;
    }

private:
    void check_tolerance(const std::vector<tail<n>>& found, double probability) {
        for (const tail<n>& each : found) {
            if (!std::isfinite(each.quantile.error) || std::isnan(each.superquantile.value) ||
                !each.boundary_point.allFinite()) {
                throw convergence_error{
                    text("quadrature: the tail above ", each.quantile.value, " could not be integrated")};
            }
            // Against a bound of the support the probability is lost in rounding, but the level is exact.
            if (each.probability_error > 2 * tolerated_invalid_share &&
                each.quantile.error > 1e-12 * std::abs(each.quantile.value)) {
                this->warn(probability, "quadrature missed its tolerance", ": see the errors of the levels");
            }
        }
    }

    executor run_;
    std::map<double, integrated_tails<D, K>> tables_;
};

template <class D>
concept ThreeVariableHierarchy =
    HierarchicalDistribution<D> && (dimension_of<D> == 3 || dimension_of<D> == Eigen::Dynamic) &&
    requires(const D& model, std::span<const double> earlier) {
        { model.template conditional<2>(earlier) } -> IntegrableUnivariate;
    };

template <class D>
concept TwoVariableHierarchy =
    HierarchicalDistribution<D> && (dimension_of<D> == 2 || dimension_of<D> == Eigen::Dynamic);

}  // namespace detail

/// Integrates the tails of a hierarchical model: to 1e-9 of the contour's width for two variables, and to 1e-6 for
/// three. With any other number at run time, it throws std::invalid_argument.
struct quadrature {
    template <HierarchicalDistribution D>
        requires detail::TwoVariableHierarchy<D> || detail::ThreeVariableHierarchy<D>
    [[nodiscard]] detail::source_for<D> prepare(const D& model, const detail::tail_plan& plan) const {
        if constexpr (detail::TwoVariableHierarchy<D>) {
            if (dimension(model) == 2) return std::make_unique<detail::quadrature_source<D, 2>>(model, plan);
        }
        if constexpr (detail::ThreeVariableHierarchy<D>) {
            if (dimension(model) == 3) return std::make_unique<detail::quadrature_source<D, 3>>(model, plan);
        }
        throw std::invalid_argument{
            detail::text("quadrature: the model has ", dimension(model), " variables, but must have 2 or 3")};
    }
};

}  // namespace buffered_contours
