#pragma once

#include <buffered_contours/estimators/tail.hpp>

#include <cmath>

namespace buffered_contours {
namespace detail {

template <ProjectableDistribution D>
class closed_form_source final : public tail_source<dimension_of<D>> {
    static constexpr int n = dimension_of<D>;

public:
    explicit closed_form_source(const D& model) : tail_source<n>{"closed-form"}, model_{&model} {}

    std::vector<tail<n>> tails(std::span<const vector<n>> along, double probability) override {
        std::vector<tail<n>> found;
        for (const vector<n>& direction : along) {
            const auto projected = model_->projection(direction);
            const double level = projected.upper_quantile(probability);
            const double mean = projected.upper_partial_mean(level) / projected.survival(level);
            // A few hundred roundings, which the inverses of special functions can reach in far tails.
            const double rounding = 256 * epsilon * (std::abs(level) + std::abs(projected.quantile(probability)));
            found.push_back({.quantile = {level, rounding},
                             .superquantile = {mean, rounding + 256 * epsilon * std::abs(mean)},
                             .boundary_point = model_->boundary_point(direction, level),
                             .mean = model_->tail_mean(direction, level)});
        }
        return found;
    }

    std::vector<double> exceedance(std::span<const vector<n>> along, std::span<const double> levels,
                                   double /*probability*/) override {
        std::vector<double> found;
        for (std::size_t k = 0; k < along.size(); ++k)
            found.push_back(model_->projection(along[k]).survival(levels[k]));
        return found;
    }

private:
    const D* model_;
};

}  // namespace detail

/// Exact levels, for a distribution that knows its own projections.
struct closed_form {
    template <ProjectableDistribution D>
    [[nodiscard]] detail::source_for<D> prepare(const D& model, const detail::tail_plan& /*plan*/) const {
        return std::make_unique<detail::closed_form_source<D>>(model);
    }
};

}  // namespace buffered_contours
