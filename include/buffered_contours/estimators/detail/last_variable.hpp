#pragma once

#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/distributions/univariate.hpp>

#include <cmath>
#include <span>

// A tail integral nests one variable inside the next. The innermost has closed forms.
namespace buffered_contours::detail {

/// Over K variables, with Y = u'V and f its density.
template <int K>
struct tail_integral {
    /// P(Y > c), then E[V; Y > c].
    vector<K + 1> above = vector<K + 1>::Zero();
    /// f(c), then f(c) E[V | Y = c].
    vector<K + 1> at = vector<K + 1>::Zero();
    /// Of the probability, plus those of the means in units of each variable's width.
    double error = 0;
};

struct variable_scale {
    double centre = 0;
    double width = 1;
};

/// What holds for every direction. Spans start at the variable in hand.
struct integral_setting {
    /// A probability that may be dropped, and its normal score.
    double negligible = 0;
    double negligible_score = 0;
    /// What is left of the squared radius in normal space within which the model must be valid.
    double valid_radius_squared = 0;
    std::span<const variable_scale> scales{};
    /// In normal scores.
    double widest_panel = 2;
};

struct integral_query {
    std::span<const double> direction{};
    double level = 0;
    /// For each panel, as a probability.
    double tolerance = 0;
    bool with_means = false;
    /// A quick guess from the Gauss nodes alone, with no means and no control of the error.
    bool sketch = false;
};

/// Beyond this, a normal tail underflows.
inline constexpr double largest_score = 36;

template <class R>
concept NestedVariables = requires(const R& variables, const integral_query& query) {
    { variables.integrate(query) } -> std::same_as<tail_integral<R::count>>;
    { variables.reach(query.direction, 1.0) } -> std::same_as<double>;
    { variables.mean() } -> std::convertible_to<vector<R::count>>;
    { variables.has_mean() } -> std::same_as<bool>;
};

template <IntegrableUnivariate U>
class last_variable {
public:
    static constexpr int count = 1;

    last_variable(U variable, const integral_setting& setting)
        : variable_{std::move(variable)},
          mean_{variable_.mean()},
          has_mean_{std::isfinite(mean_)},
          lowest_{cut_off(-1, setting)},
          highest_{cut_off(1, setting)} {
        if (!has_mean_) mean_ = variable_.quantile(0.5);
    }

    [[nodiscard]] bool has_mean() const { return has_mean_; }

    /// The median stands in if there is no mean.
    [[nodiscard]] vector<1> mean() const { return vector<1>{mean_}; }

    /// The level above which sign * direction'V is negligible.
    [[nodiscard]] double reach(std::span<const double> direction, double sign) const {
        const double u = sign * direction[0];
        return u == 0 ? 0 : u * (u > 0 ? highest_ : lowest_);
    }

    [[nodiscard]] tail_integral<1> integrate(const integral_query& query) const {
        if (query.level >= reach(query.direction, 1)) return {};
        if (query.level <= -reach(query.direction, -1)) return {.above = {1, mean_}};
        const double u = query.direction[0];
        const double cut = query.level / u;
        const univariate_tail tail =
            tail_at(variable_, cut, {.upper = u > 0, .with_mean = query.with_means, .mean = mean_});
        const double density = tail.density / std::abs(u);
        return {.above = {tail.probability, tail.partial_mean}, .at = {density, density * cut}};
    }

private:
    // A long tail can hold much of the mean where it holds no probability to speak of.
    [[nodiscard]] double cut_off(double side, const integral_setting& setting) const {
        const auto [centre, width] = setting.scales[0];
        for (int extra = 0;; ++extra) {
            const double score = setting.negligible_score + extra;
            const double value = from_normal(variable_, side * score);
            if (!has_mean_ || std::abs(value - centre) < 4 * width || score > largest_score) return value;
            const univariate_tail tail =
                tail_at(variable_, value, {.upper = side > 0, .with_mean = true, .mean = mean_});
            if (std::abs(tail.partial_mean - centre * tail.probability) < 4 * width * setting.negligible) return value;
        }
    }

    U variable_;
    double mean_;
    bool has_mean_;
    double lowest_;
    double highest_;
};

}  // namespace buffered_contours::detail
