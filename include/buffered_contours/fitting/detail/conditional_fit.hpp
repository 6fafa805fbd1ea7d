#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/fitting/detail/condensed_states.hpp>
#include <buffered_contours/fitting/detail/minimise.hpp>
#include <buffered_contours/fitting/detail/ranked_sample.hpp>
#include <buffered_contours/fitting/fit_distribution.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The parameters that are fixed constants.
inline fixed_values fixed_in(const variable_form& form) {
    fixed_values fixed{};
    for (const auto& [parameter, function] : form.parameters) {
        if (function.formula == "a" && function.coefficients.front().is_fixed())
            fixed.at(parameter_index(form.family, parameter)) = function.coefficients.front().lower;
    }
    return fixed;
}

/// Whether it is more than a constant, and the user has fixed a part of it.
inline bool has_fixed_coefficient(const dependence_function& function) {
    return function.formula != "a" && std::ranges::any_of(function.coefficients, &coefficient::is_fixed);
}

/// The lower ends of intervals of the sorted values, the first left out. They are a twentieth of the range wide, or
/// as much wider as it takes to hold fifty states: fewer in a short record.
inline std::vector<double> interval_edges(std::span<const double> sorted) {
    // Fuller intervals give steadier estimates, but fewer points to fit a function to.
    constexpr std::size_t usual_states = 50;
    constexpr std::size_t fewest_states = 12;
    constexpr std::size_t intervals_in_short_record = 12;
    constexpr double intervals_in_range = 20;
    // Widens an interval beyond rounding, so that values on a grid fall the same way in any unit.
    constexpr double rounding_margin = 1e-9;
    const std::size_t least =
        std::clamp<std::size_t>(sorted.size() / intervals_in_short_record, fewest_states, usual_states);
    const double width = (sorted[sorted.size() - least] - sorted.front()) / intervals_in_range;
    std::vector<double> edges;
    for (std::size_t start = 0;;) {
        const double last = std::max(sorted[start] + width * (1 + rounding_margin), sorted[start + least - 1]);
        start = to_size(std::ranges::upper_bound(sorted, last) - sorted.begin());
        if (sorted.size() - start < least) return edges;
        edges.push_back(sorted[start]);
    }
}

/// Fits a variable's dependence functions.
class conditional_fit {
public:
    /// `valid_range` holds values of the earlier variable over all of the range in which the result must be valid.
    conditional_fit(variable_form form, std::string owner, std::span<const double> given,
                    std::span<const double> values, const std::vector<double>& edges, std::vector<double> valid_range,
                    workers run)
        : run_{std::move(run)},
          result_{std::move(form)},
          owner_{std::move(owner)},
          names_{parameter_names(result_.form.family)},
          valid_range_{std::move(valid_range)},
          given_(edges.size() + 1),
          values_(edges.size() + 1) {
        for (std::size_t k = 0; k < given.size(); ++k) {
            const auto interval = to_size(std::ranges::upper_bound(edges, given[k]) - edges.begin());
            given_[interval].push_back(given[k]);
            values_[interval].push_back(values[k]);
        }
        for (const std::vector<double>& each : given_)
            result_.intervals.push_back(
                {std::accumulate(each.begin(), each.end(), 0.0) / static_cast<double>(each.size()), each.size()});
    }

    // The first parameter moves the distribution. Its trend within an interval would pass for spread, so a first
    // round finds that trend and the second is made without it.
    fitted_variable run() {
        const variable_form& form = result_.form;
        fixed_values fixed = fixed_in(form);
        estimate_intervals(values_, fixed);
        fit_function(0);
        std::vector<std::vector<double>> detrended = without_trend();
        // A trend can be so steep within the lowest interval that the values overflow.
        while (!are_usable(detrended) && simplify(0)) {
            fit_function(0);
            detrended = without_trend();
        }
        estimate_intervals(detrended, fixed);
        fit_function(0);
        // Each spread is measured from the fitted median, so that the tails are right even where the median is not.
        for (std::size_t k = 0; k < detrended.size() && form.family == family::split_lognormal; ++k) {
            interval_estimate& each = result_.intervals[k];
            fixed[0] = function(0)(each.given);
            const family_values spreads = estimate_parameters(form.family, form.method, detrended[k], fixed);
            each.parameters = {each.parameters[0], spreads[1], spreads[2]};
        }
        for (std::size_t k = 1; k < names_.size(); ++k) fit_function(k);
        if (form.by == dependence_fit::likelihood) maximise_likelihood();
        for (std::size_t k = 0; k < names_.size(); ++k) check_validity(k);
        return result_;
    }

    [[nodiscard]] const std::vector<diagnostic>& diagnostics() const { return diagnostics_; }

private:
    dependence_function& function(std::size_t k) { return result_.form.parameters.at(names_[k]); }
    [[nodiscard]] bool is_positive(std::size_t k) const { return is_positive_parameter(result_.form.family, k); }

    void estimate_intervals(const std::vector<std::vector<double>>& values, const fixed_values& fixed) {
        for (std::size_t k = 0; k < values.size(); ++k) {
            run_.poll();
            result_.intervals[k].parameters =
                estimate_parameters(result_.form.family, result_.form.method, values[k], fixed);
        }
    }

    /// Moves each value y at x to its interval's mean x0, along the first parameter's function f:
    /// y + f(x0) - f(x) for a mean, y exp(f(x0) - f(x)) for a logarithm, and y f(x0) / f(x) for a scale.
    std::vector<std::vector<double>> without_trend() {
        const family kind = result_.form.family;
        const dependence_function& trend = function(0);
        std::vector<std::vector<double>> detrended = values_;
        for (std::size_t k = 0; k < detrended.size(); ++k) {
            const double middle = trend(result_.intervals[k].given);
            for (std::size_t j = 0; j < detrended[k].size(); ++j) {
                const double own = trend(given_[k][j]);
                double& value = detrended[k][j];
                value = kind == family::normal ? value + middle - own
                                               : value * (is_logarithmic(kind) ? std::exp(middle - own) : middle / own);
            }
        }
        return detrended;
    }

    [[nodiscard]] double floor_of(std::size_t k) const {
        if (!is_positive(k)) return -infinity;
        const auto estimate = [&](const interval_estimate& each) { return each.parameters[k]; };
        return result_.form.least_share * estimate(std::ranges::min(result_.intervals, {}, estimate));
    }

    /// How far the function falls below a floor in the range of validity. Infinite where it is not a number.
    [[nodiscard]] double shortfall(const dependence_function& form, std::span<const double> coefficients,
                                   double floor) const {
        double largest = 0;
        for (const double x : valid_range_) {
            const double value = form.evaluate(x, coefficients);
            largest = std::max(largest, std::isfinite(value) ? floor - value : infinity);
        }
        return largest;
    }

    static void add_unknowns(const dependence_function& form, std::span<const double> start,
                             std::vector<bounded_value>& to) {
        for (std::size_t k = 0; k < form.coefficients.size(); ++k) {
            const coefficient& each = form.coefficients[k];
            to.push_back({k < start.size() ? start[k] : each.value, each.lower, each.upper});
        }
    }

    [[nodiscard]] bool are_usable(const std::vector<std::vector<double>>& values) const {
        const auto is_usable = [&](double each) {
            return result_.form.family == family::normal ? std::isfinite(each) : std::isnormal(each);
        };
        return std::ranges::all_of(values,
                                   [&](const auto& interval) { return std::ranges::all_of(interval, is_usable); });
    }

    [[nodiscard]] std::string function_text(std::size_t parameter) {
        return text(owner_, ": ", names_[parameter], " = ", function(parameter).formula);
    }

    /// A function that cannot be fitted gives way to a line, and that to a constant, unless the user has fixed a part
    /// of it. Only the first parameter tries the line, since it alone must follow a trend. Whether it gave way.
    bool simplify(std::size_t parameter) {
        dependence_function& form = function(parameter);
        if (form.formula == "a" || has_fixed_coefficient(form)) return false;
        const bool tries_line = parameter == 0 && form.formula != dependence::linear().formula;
        report(warning(codes::form_simplified, text(function_text(parameter), " cannot be fitted, so it is ",
                                                    tries_line ? "a straight line" : "a constant")));
        form = tries_line ? dependence::linear() : dependence::constant();
        return true;
    }

    void fit_function(std::size_t parameter) {
        std::optional<minimum> best;
        do {
            best = least_squares(parameter);
            if (best && best->is_stalled)
                report(warning(codes::search_stalled, function_text(parameter) + " did not converge"));
        } while ((!best || best->is_stalled) && simplify(parameter));
        if (!best) {
            throw std::domain_error{text(function_text(parameter), " cannot be fitted so that it is a number from x = ",
                                         digits{valid_range_.front(), 3}, " to ", digits{valid_range_.back(), 3},
                                         ", where a contour can reach")};
        }
        for (std::size_t k = 0; k < function(parameter).coefficients.size(); ++k)
            function(parameter).coefficients[k].value = best->point[to_index(k)];
    }

    void report(diagnostic found) {
        if (std::ranges::count(diagnostics_, found) == 0) diagnostics_.push_back(std::move(found));
    }

    /// On the estimates y_k of the intervals at x_k, from each start in turn:
    ///     minimise   sum_k (f(x_k) - y_k)^2 + (penalty_weight * shortfall)^2
    /// A search that converged wins over one that stalled.
    std::optional<minimum> least_squares(std::size_t parameter) {
        // A larger weight holds the floor more exactly, and makes the problem harder to solve.
        constexpr double penalty_weight = 100;
        // A later start must win by this fraction, so that rounding does not choose between equal fits.
        constexpr double least_improvement = 1e-6;
        const dependence_function& form = function(parameter);
        std::vector<double> x;
        std::vector<double> y;
        for (const interval_estimate& each : result_.intervals) {
            x.push_back(each.given);
            y.push_back(each.parameters[parameter]);
        }
        const double floor = floor_of(parameter);
        const objective problem{[&](const Eigen::VectorXd& point) {
            const std::span coefficients{point.data(), to_size(point.size())};
            Eigen::VectorXd errors(to_index(x.size()) + 1);
            for (std::size_t k = 0; k < x.size(); ++k) errors[to_index(k)] = form.evaluate(x[k], coefficients) - y[k];
            errors[to_index(x.size())] = penalty_weight * shortfall(form, coefficients, floor);
            return errors;
        }};
        std::vector<std::vector<double>> starts = form.starts ? form.starts(x, y) : std::vector<std::vector<double>>{};
        starts.emplace_back();
        std::optional<minimum> best;
        for (const std::vector<double>& start : starts) {
            std::vector<bounded_value> unknowns;
            add_unknowns(form, start, unknowns);
            const auto found = minimise(problem, unknowns);
            if (!found || (best && found->is_stalled && !best->is_stalled)) continue;
            if (!best || best->is_stalled != found->is_stalled || found->value < best->value * (1 - least_improvement))
                best = found;
        }
        return best;
    }

    /// All coefficients together, over all states (x_i, y_i), with the parameters theta_k(x):
    ///     minimise   -sum_i ln pdf(y_i; theta(x_i)) + sum_k (penalty_weight * shortfall_k / floor_k)^2
    void maximise_likelihood() {
        // To fall 0.1% below a floor costs one unit of log-likelihood.
        constexpr double penalty_weight = 1e3;
        const family kind = result_.form.family;
        if (kind == family::split_lognormal)
            throw std::invalid_argument{
                owner_ + ": a split_lognormal is fitted by intervals, since its density jumps at the median"};
        std::vector<bounded_value> unknowns;
        std::vector<const dependence_function*> functions;
        std::vector<std::size_t> offsets;
        for (std::size_t k = 0; k < names_.size(); ++k) {
            functions.push_back(&function(k));
            offsets.push_back(unknowns.size());
            add_unknowns(function(k), {}, unknowns);
        }
        condensed_states states;
        for (std::size_t k = 0; k < values_.size(); ++k) states.add(given_[k], values_[k]);
        Eigen::VectorXd counts(std::ssize(states.counts) + 1);
        counts << 1, Eigen::VectorXd::Map(states.counts.data(), std::ssize(states.counts));
        const auto terms = [&](const Eigen::VectorXd& point) {
            run_.poll();
            const auto own = [&](std::size_t k) {
                return std::span{point.data() + offsets[k], functions[k]->coefficients.size()};
            };
            Eigen::VectorXd found = Eigen::VectorXd::Zero(counts.size());
            for (std::size_t k = 0; k < functions.size(); ++k)
                found[0] +=
                    std::pow(penalty_weight * shortfall(*functions[k], own(k), floor_of(k)) / std::abs(floor_of(k)), 2);
            Eigen::Index next = 1;
            for (const Eigen::Vector2d& state : states.points) {
                family_values p{};
                for (std::size_t k = 0; k < functions.size(); ++k) p[k] = functions[k]->evaluate(state.x(), own(k));
                found[next++] =
                    are_valid(kind, p) ? negative_log_likelihood(make_univariate(kind, p), state.y()) : infinity;
            }
            return found;
        };
        const auto best = minimise({terms, counts}, unknowns);
        if (!best || best->is_stalled) {
            result_.form.by = dependence_fit::intervals;
            return report(
                warning(codes::search_stalled,
                        owner_ + ": the fit by joint likelihood did not converge, so that by intervals is kept"));
        }
        for (std::size_t k = 0; k < functions.size(); ++k) {
            for (std::size_t j = 0; j < functions[k]->coefficients.size(); ++j)
                function(k).coefficients[j].value = best->point[to_index(offsets[k] + j)];
        }
    }

    void check_validity(std::size_t k) {
        for (const double x : valid_range_) {
            const double value = function(k)(x);
            if (std::isfinite(value) && (value > 0 || !is_positive(k))) continue;
            throw std::domain_error{text(owner_, ": ", names_[k], " = ", function(k).written("x", 4), " is ", value,
                                         " at x = ", x,
                                         ", where a contour can reach, but must be positive; free a coefficient")};
        }
    }

    workers run_;
    fitted_variable result_;
    std::string owner_;
    std::vector<std::string> names_;
    std::vector<double> valid_range_;
    std::vector<diagnostic> diagnostics_;
    /// By interval.
    std::vector<std::vector<double>> given_;
    std::vector<std::vector<double>> values_;
};

}  // namespace buffered_contours::detail
