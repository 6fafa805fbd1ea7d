#pragma once

#include <buffered_contours/fitting/fitted_model.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <string>
#include <vector>

// A dependence function is fitted over the intervals and used far outside them, where it can run wild.
namespace buffered_contours::detail {

/// The same function, with x kept at or above a limit, or at or below it.
inline dependence_function held_at(dependence_function function, double limit, bool from_below) {
    if (function.formula == "a") return function;
    dependence_function bare{.formula = function.formula};
    function.formula = bare.written(text(from_below ? "max(x, " : "min(x, ", exact_text(limit), ")"));
    function.evaluate = [inner = std::move(function.evaluate), limit, from_below](double x,
                                                                                  std::span<const double> own) {
        return inner(from_below ? std::max(x, limit) : std::min(x, limit), own);
    };
    return function;
}

/// Finds whether the last variable of a model runs wild where the one that it is given leaves the data. If so, its
/// functions are held still from there. Functions that behave are left exactly as they are.
class wild_function_guard {
public:
    /// Both variables' values are sorted.
    wild_function_guard(fitted_model& model, std::span<const double> given, std::span<const double> values)
        : model_{&model}, given_{given}, median_{values[values.size() / 2]}, range_{values.back() - median_} {}

    void run() {
        fitted_variable& part = model_->parts.back();
        for (const bool from_below : {true, false}) {
            const double limit = from_below ? part.intervals.front().given : given_.back();
            if (!is_wild_beyond(limit, from_below)) continue;
            for (auto& [parameter, function] : part.form.parameters) function = held_at(function, limit, from_below);
            add_diagnostic(*model_, warning(codes::dependence_held,
                                            text(label().name, ": the fitted functions run wild where ",
                                                 model_->variables[part.form.given.value_or(0)].name, " is ",
                                                 from_below ? "below " : "above ", digits{limit, 3},
                                                 ", so they are held at their values there")));
        }
    }

private:
    [[nodiscard]] const variable_label& label() const { return model_->variables[model_->parts.back().form.variable]; }

    /// Infinite if it overflows.
    [[nodiscard]] double value_at(double x, double score) const {
        const variable_form& form = model_->parts.back().form;
        family_values values{};
        for (const auto& [parameter, function] : form.parameters)
            values.at(parameter_index(form.family, parameter)) = function(x);
        return are_valid(form.family, values) ? from_normal(make_univariate(form.family, values), score) : infinity;
    }

    /// Along the IFORM contour of fifty times the record's length, or of fifty hourly years if that is less.
    [[nodiscard]] bool is_wild_beyond(double limit, bool from_below) const {
        constexpr double extrapolation = 50;
        constexpr double largest_radius = 4.6;
        constexpr int steps = 24;
        // Wild is so many times further above the median than any observation, and so many times what is natural: the
        // value at the limit, times a power of x above it. Lower limits also hold functions that the record supports,
        // and higher ones let a contour run away.
        const double most_ranges = is_wave_height(label()) ? 3 : 2;
        constexpr double most_natural = 1.1;
        const double natural_power = is_wave_height(label()) ? 2 : (is_wave_period(label()) ? 0.5 : 0.7);
        const double radius = std::min(
            standard_normal::upper_quantile(1 / (extrapolation * static_cast<double>(given_.size()))), largest_radius);
        fitted_model earlier = *model_;
        earlier.parts.pop_back();
        const auto chain = earlier.distribution();
        const Eigen::Index place = earlier.places()[model_->parts.back().form.given.value_or(0)];
        for (int step = 1; step <= steps; ++step) {
            const double along = (from_below ? -radius : radius) * step / steps;
            const double x = chain.from_normal(along * Eigen::VectorXd::Unit(chain.dimension(), place))[place];
            if (from_below ? x >= limit : x <= limit) continue;
            const double across = std::sqrt(std::max(radius * radius - along * along, 0.0));
            const double growth = from_below || limit <= 0 ? 1 : std::pow(x / limit, natural_power);
            const double excess = value_at(x, across) - median_;
            if (excess > most_ranges * range_ && excess > most_natural * (growth * value_at(limit, across) - median_))
                return true;
        }
        return false;
    }

    fitted_model* model_;
    std::span<const double> given_;
    double median_;
    double range_;
};

}  // namespace buffered_contours::detail
