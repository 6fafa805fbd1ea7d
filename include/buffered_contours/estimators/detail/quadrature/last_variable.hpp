#pragma once

#include <buffered_contours/distributions/detail/lane_tails.hpp>
#include <buffered_contours/estimators/detail/quadrature/tail_integral.hpp>

#include <cmath>
#include <memory>
#include <utility>

// The innermost variable of a tail integral, whose tails have closed forms.
namespace buffered_contours::detail {

/// A variable whose family's type is dropped.
class any_tails {
public:
    any_tails() = default;
    any_tails(const any_tails&) = delete;
    any_tails(any_tails&&) = delete;
    any_tails& operator=(const any_tails&) = delete;
    any_tails& operator=(any_tails&&) = delete;
    virtual ~any_tails() = default;

    [[nodiscard]] virtual double mean() const = 0;
    [[nodiscard]] virtual univariate_tail at(double x, tail_request request) const = 0;
};

template <IntegrableUnivariate U>
class held_tails final : public any_tails {
public:
    explicit held_tails(U variable) : variable_{std::move(variable)} {}

    [[nodiscard]] const U& variable() const { return variable_; }
    [[nodiscard]] double mean() const override { return variable_.mean(); }
    [[nodiscard]] univariate_tail at(double x, tail_request request) const override {
        return tail_at(variable_, x, request);
    }

private:
    U variable_;
};

/// At one node. Its family's type is dropped, so that the integral is compiled once for all models.
struct last_variable {
    template <IntegrableUnivariate U>
    last_variable(U given, const integral_setting& setting) {
        auto held = std::make_shared<const held_tails<U>>(std::move(given));
        const U& variable = held->variable();
        form = lane_form_of(variable);
        mean = form.tabulate != nullptr ? 0 : variable.mean();
        has_mean = std::isfinite(mean);
        lowest = cut_off(variable, -1, setting);
        highest = cut_off(variable, 1, setting);
        if (!has_mean) mean = variable.quantile(0.5);
        tails = std::move(held);
    }

    lane_form form;
    /// The median stands in if there is none. It is not set for a form that tabulates its means.
    double mean = 0;
    bool has_mean = true;
    /// All but a negligible part lies between these.
    double lowest = 0;
    double highest = 0;
    std::shared_ptr<const any_tails> tails;

private:
    // A long tail can hold much of the mean where it holds no probability to speak of.
    template <IntegrableUnivariate U>
    [[nodiscard]] double cut_off(const U& variable, double side, const integral_setting& setting) const {
        // The cut moves outward until what lies beyond it shifts the mean by less than this many widths times the
        // negligible probability. A larger allowance needs a narrower range, and adds to the mean's error.
        constexpr double allowed_widths = 4;
        const double centre = setting.scales[0].centre;
        const double width = setting.scales[0].width;
        for (int extra = 0;; ++extra) {
            const double score = setting.negligible_score + extra;
            const double value = from_normal(variable, side * score);
            if (!has_mean || std::abs(value - centre) < allowed_widths * width || score > largest_score) return value;
            const univariate_tail beyond =
                tail_at(variable, value, {.upper = side > 0, .with_mean = true, .mean = mean});
            if (std::abs(beyond.partial_mean - centre * beyond.probability) <
                allowed_widths * width * setting.negligible)
                return value;
        }
    }
};

}  // namespace buffered_contours::detail
