#pragma once

#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/estimators/tail_source.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <span>
#include <type_traits>
#include <vector>

namespace buffered_contours::detail {

template <class D>
struct is_projectable : std::bool_constant<ProjectableDistribution<D>> {};

template <class D>
concept Projectable = Distribution<D> && every_component<is_projectable, D>();

/// For components i with weights w_i, Y = u'V, and f_i the density of Y in component i:
///     quantile         c solves sum w_i P_i(Y > c) = Pe, by bisection
///     superquantile    sum w_i E_i[Y; Y > c] / sum w_i P_i(Y > c)
///     boundary point   sum w_i f_i(c) E_i[V | Y = c] / sum w_i f_i(c).
template <Projectable D>
class closed_form_source final : public tail_source<dimension_of<D>> {
    static constexpr int n = dimension_of<D>;

public:
    explicit closed_form_source(const D& model) : tail_source<n>{"closed-form"}, model_{&model} {}

    std::vector<tail<n>> find_tails(std::span<const vector<n>> along, double probability) override {
        std::vector<tail<n>> found;
        found.reserve(along.size());
        for (const vector<n>& direction : along) found.push_back(tail_along(direction, probability));
        return found;
    }

    [[nodiscard]] bool is_exact() const override { return true; }
    [[nodiscard]] bool is_coherent() const override { return true; }

    std::vector<double> exceedance(std::span<const vector<n>> along, std::span<const double> levels,
                                   double /*probability*/) override {
        std::vector<double> found(along.size());
        for (std::size_t k = 0; k < along.size(); ++k) found[k] = survival(along[k], levels[k]);
        return found;
    }

private:
    // A few hundred roundings, which the inverses of special functions can reach in far tails.
    static constexpr double relative_error = 256 * epsilon;

    [[nodiscard]] double survival(const vector<n>& direction, double level) const {
        double sum = 0;
        for_each_component(*model_, [&](double weight, const auto& part) {
            sum += weight * part.projection(direction).survival(level);
        });
        return sum;
    }

    // A mixture's level lies between those of its components.
    [[nodiscard]] estimate quantile(const vector<n>& direction, double probability) const {
        double low = infinity;
        double high = -infinity;
        double size = 0;
        for_each_component(*model_, [&](double, const auto& part) {
            const auto projected = part.projection(direction);
            const double own = projected.upper_quantile(probability);
            low = std::min(low, own);
            high = std::max(high, own);
            size = std::max(size, std::abs(own) + std::abs(projected.quantile(probability)));
        });
        const auto is_above = [&](double level) { return !(survival(direction, level) > probability); };
        return {last_inside(is_above, high, low, std::isfinite(size) ? halvings_to(epsilon * size, high - low) : 0),
                relative_error * size};
    }

    [[nodiscard]] tail<n> tail_along(const vector<n>& direction, double probability) const {
        const estimate level = quantile(direction, probability);
        tail<n> found{.quantile = level, .boundary_point = 0 * direction, .mean = 0 * direction};
        double above = 0;
        double density = 0;
        for_each_component(*model_, [&](double weight, const auto& part) {
            const auto projected = part.projection(direction);
            const double own_above = weight * projected.survival(level.value);
            const double own_density = weight * projected.pdf(level.value);
            if (own_above > 0) found.mean += own_above * part.tail_mean(direction, level.value);
            if (own_density > 0) found.boundary_point += own_density * part.boundary_point(direction, level.value);
            found.superquantile.value += weight * projected.upper_partial_mean(level.value);
            above += own_above;
            density += own_density;
        });
        found.mean /= above;
        found.boundary_point /= density;
        found.superquantile.value /= above;
        found.superquantile.error = level.error + relative_error * std::abs(found.superquantile.value);
        return found;
    }

    const D* model_;
};

}  // namespace buffered_contours::detail

namespace buffered_contours {

/// Exact levels, for a ProjectableDistribution or a mixture of them.
struct closed_form {
    template <detail::Projectable D>
    [[nodiscard]] source_for<D> prepare(const D& model, const tail_plan& /*plan*/) const {
        return std::make_unique<detail::closed_form_source<D>>(model);
    }
};

}  // namespace buffered_contours
