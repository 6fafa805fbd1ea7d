#pragma once

#include <buffered_contours/estimators/detail/invalid_region.hpp>
#include <buffered_contours/estimators/detail/leading_variable.hpp>
#include <buffered_contours/estimators/detail/level_solver.hpp>

#include <numeric>

namespace buffered_contours::detail {

/// The first K variables of a hierarchical model, from their normal scores.
template <int K, HierarchicalDistribution D>
vector<K> leading_from_normal(const D& model, vector<K> scores) {
    [&]<std::size_t... I>(std::index_sequence<I...>) {
        ((scores[I] = from_normal(model.template conditional<I>({scores.data(), I}), scores[I])), ...);
    }(std::make_index_sequence<to_size(K)>{});
    return scores;
}

/// Variables I to K - 1 given the earlier ones, each nested in the one before.
template <std::size_t I, std::size_t K, HierarchicalDistribution D>
NestedVariables auto nest(const D& model, const std::array<double, K>& earlier, const integral_setting& setting) {
    auto variable = model.template conditional<I>(std::span{earlier}.first(I));
    if constexpr (I + 1 == K) {
        return last_variable{std::move(variable), setting};
    } else {
        const auto rest = [&model, earlier](double value, const integral_setting& inner) {
            std::array<double, K> known = earlier;
            known[I] = value;
            return nest<I + 1, K>(model, known, inner);
        };
        using panels = score_panels<decltype(rest(0.0, setting))>;
        return leading_variable{
            panels{[variable](double score) { return from_normal(variable, score); }, rest, setting}};
    }
}

/// The tails of a hierarchical model of K variables at one probability.
template <HierarchicalDistribution D, int K>
class integrated_tails {
public:
    /// For each panel, as a fraction of Pe. The rule's error estimate is that of its coarser half, so these give
    /// levels well within 1e-9 of the width for two variables and 1e-6 for three.
    static constexpr double tolerance = K == 2 ? 2e-10 : 1e-6;

    integrated_tails(const D& model, double probability)
        : probability_{probability},
          invalid_{find_invalid_region<K>(
              [&](const vector<K>& scores) { return leading_from_normal<K>(model, scores); }, K, probability)},
          iform_{iform_points(model, probability)} {
        const vector<K> centre = leading_from_normal<K>(model, vector<K>::Zero());
        widths_ = iform_.rowwise().maxCoeff() - iform_.rowwise().minCoeff();
        for (Eigen::Index k = 0; k < K; ++k) {
            check_positive("quadrature", text("the range of variable ", k + 1).c_str(), widths_[k]);
            scales_->push_back({centre[k], widths_[k]});
        }
        const double negligible = 0.02 * tolerance * probability;
        const integral_setting setting{negligible, standard_normal::upper_quantile(negligible),
                                       invalid_.tolerated_radius * invalid_.tolerated_radius, *scales_};
        variables_ = std::make_unique<const variables>(nest<0, size>(model, {}, setting));
    }

    [[nodiscard]] const invalid_region& invalid() const { return invalid_; }

    [[nodiscard]] double exceedance(const vector<K>& direction, double level) const {
        return variables_->integrate({{direction.data(), size}, level, tolerance * probability_, false}).above[0];
    }

    /// Neighbours in the list start each other off, so it pays to sort it.
    [[nodiscard]] std::vector<tail<K>> tails(std::span<const vector<K>> directions) const {
        std::vector<tail<K>> found;
        vector<K> correction = vector<K>::Zero();
        for (const vector<K>& direction : directions) {
            Eigen::Index nearest = 0;
            const Eigen::RowVectorXd levels = direction.transpose().lazyProduct(iform_);
            const double iform = levels.maxCoeff(&nearest);
            found.push_back(solve(direction, iform + direction.dot(correction), iform - levels.minCoeff()));
            correction = found.back().boundary_point - iform_.col(nearest);
        }
        return found;
    }

private:
    static constexpr std::size_t size = to_size(K);
    using variables = decltype(nest<0, size>(std::declval<const D&>(), {}, {}));

    static point_set<K> iform_points(const D& model, double probability) {
        const double radius = std::max(standard_normal::upper_quantile(probability), 0.5);
        const auto sphere = spread_directions(K == 2 ? 256 : 2048, whitening<K>{square_matrix<K>::Identity()});
        point_set<K> points(K, to_index(sphere.size()));
        for (std::size_t k = 0; k < sphere.size(); ++k)
            points.col(to_index(k)) = leading_from_normal<K>(model, radius * sphere[k]);
        return points;
    }

    [[nodiscard]] tail<K> solve(vector<K> direction, double guess, double width) const {
        // A component such as cos(90 degrees) is rounding, and would turn an exact step into a ragged one.
        const vector<K> parts = direction.cwiseAbs().cwiseProduct(widths_);
        direction = (parts.array() < 1e-14 * parts.sum()).select(0, direction);
        level_solver<K> solver{[&](double level, bool precise) {
                                   const double allowed = (precise ? tolerance : 1e-5) * probability_;
                                   return variables_->integrate(
                                       {{direction.data(), size}, level, allowed, precise && variables_->has_mean()});
                               },
                               {direction, probability_, width, tolerance}};
        tail<K> found =
            direction.template tail<K - 1>().any() ? solver.solve(guess) : along_first_axis(solver, direction[0]);
        const double invalid_share = invalid_.probability / probability_;
        found.probability_error += invalid_share;
        found.quantile.error += invalid_share * width;
        found.superquantile.error += invalid_share * width;
        if (!variables_->has_mean()) found.superquantile = {infinity, 0};
        return found;
    }

    [[nodiscard]] tail<K> along_first_axis(const level_solver<K>& solver, double component) const {
        const double side = std::copysign(1.0, component);
        const tail_integral<K> found =
            variables_->beyond(side * standard_normal::upper_quantile(probability_), side, tolerance * probability_);
        tail<K> result = solver.finish(found, component * found.at[1], 0);
        result.quantile.error = 64 * epsilon * (std::abs(result.quantile.value) + widths_[0]);
        return result;
    }

    double probability_;
    invalid_region invalid_;
    point_set<K> iform_;
    vector<K> widths_;
    // On the heap, since the panels refer to them.
    std::unique_ptr<std::vector<variable_scale>> scales_ = std::make_unique<std::vector<variable_scale>>();
    std::unique_ptr<const variables> variables_;
};

}  // namespace buffered_contours::detail
