#pragma once

#include <buffered_contours/fitting/detail/minimise.hpp>
#include <buffered_contours/fitting/detail/ranked_sample.hpp>
#include <buffered_contours/fitting/detail/tail_regression.hpp>
#include <buffered_contours/fitting/fit_distribution.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Any family by any method, by a numerical search from a rough estimate.
class parameter_search {
public:
    parameter_search(family kind, std::span<const double> sorted, const fixed_values& fixed)
        : kind_{kind}, sorted_{sorted}, fixed_{fixed}, groups_{rank_groups(sorted)}, moments_{moments_of(sorted)} {}

    /// Throws convergence_error.
    [[nodiscard]] family_values run(fit_method method) const {
        const family_values start = rough_estimate();
        std::vector<bounded_value> unknowns;
        for (std::size_t k = 0; k < parameter_count(kind_); ++k) {
            const double value = encoded(k, fixed_[k].value_or(start[k]));
            unknowns.push_back(fixed_[k] ? bounded_value{value, value, value} : free_unknown(k, value, method));
        }
        objective problem;
        const Eigen::Index size = method == fit_method::moments ? 3 : to_index(groups_.size());
        problem.terms = [&](const Eigen::VectorXd& point) -> Eigen::VectorXd {
            const family_values values = decoded(point);
            if (!are_valid(kind_, values)) return Eigen::VectorXd::Constant(size, infinity);
            const fitted_univariate variable = make_univariate(kind_, values);
            return method == fit_method::moments ? moment_errors(variable) : group_terms(variable, method);
        };
        if (method == fit_method::likelihood) {
            problem.counts.resize(size);
            std::ranges::transform(groups_, problem.counts.begin(), &rank_group::count);
        }
        if (const auto found = minimise(problem, unknowns); found && !found->is_stalled) return decoded(found->point);
        throw convergence_error{text(name(kind_), ": the fit by ", name(method), " did not converge")};
    }

private:
    [[nodiscard]] bool is_location(std::size_t k) const { return kind_ == family::weibull && k == 2; }

    // Positive parameters go by their logarithms, and the rest in units of the sample's spread.
    [[nodiscard]] double unit() const { return is_logarithmic(kind_) ? 1 : moments_.sd; }

    [[nodiscard]] double encoded(std::size_t k, double value) const {
        return is_positive_parameter(kind_, k) ? std::log(value) : value / unit();
    }

    [[nodiscard]] family_values decoded(const Eigen::VectorXd& point) const {
        family_values values{};
        for (std::size_t k = 0; k < parameter_count(kind_); ++k) {
            const double each = point[to_index(k)];
            values[k] = fixed_[k].value_or(is_positive_parameter(kind_, k) ? std::exp(each) : each * unit());
        }
        return values;
    }

    // A location is never below zero, and no likelihood allows one above a value.
    [[nodiscard]] bounded_value free_unknown(std::size_t k, double value, fit_method method) const {
        if (!is_location(k))
            return k == 2 ? bounded_value{value, log_exponent_range.lower, log_exponent_range.upper}
                          : bounded_value{value};
        // In standard deviations. At the smallest value itself the density is zero or infinite. A smaller margin lets
        // the likelihood run away there, and a larger one biases the location.
        constexpr double location_margin = 1e-5;
        const double highest = method == fit_method::likelihood ? sorted_.front() / unit() - location_margin : infinity;
        return {value, 0, std::max(highest, 0.0)};
    }

    [[nodiscard]] family_values rough_estimate() const {
        if (kind_ == family::normal) return {moments_.mean, moments_.sd};
        if (kind_ == family::lognormal) {
            const auto [mu, sigma] = lognormal::from_moments({moments_.mean, moments_.sd}).parameters();
            return {mu, sigma};
        }
        if (kind_ == family::weibull) {
            const double location = fixed_[2].value_or(sorted_.front() / 2);
            // In standard deviations. It keeps the start valid where a fixed location is near the mean or above it.
            constexpr double least_excess = 0.1;
            const double excess = std::max(moments_.mean - location, least_excess * moments_.sd);
            // shape = (sd / mean)^-1.086 and scale = mean / Gamma(1 + 1 / shape): the approximation of Justus and
            // others, as described in the Haskell package statistics, Statistics.Distribution.Weibull.
            const double shape = std::pow(moments_.sd / excess, -1.086);
            return {excess / std::tgamma(1 + 1 / shape), shape, location};
        }
        family_values values = regress_exponentiated_weibull(groups_, fixed_[2]);
        if (kind_ == family::exponentiated_weibull_by_median) values[0] = middle_of(sorted_);
        return values;
    }

    /// For each group, -ln pdf(x), or the residual sqrt(count) (x - origin) (quantile(p) - x) of tail least squares.
    [[nodiscard]] Eigen::VectorXd group_terms(const fitted_univariate& variable, fit_method method) const {
        Eigen::VectorXd terms(to_index(groups_.size()));
        const double origin = std::min(sorted_.front(), 0.0);
        std::ranges::transform(groups_, terms.begin(), [&](const rank_group& each) {
            if (method == fit_method::likelihood) return negative_log_likelihood(variable, each.value);
            return std::sqrt(each.count) * (each.value - origin) * (variable.quantile(each.below) - each.value);
        });
        return terms;
    }

    /// The model's mean, deviation and skewness against the sample's, from E g(X) = integral g(x(z)) phi(z) dz.
    [[nodiscard]] Eigen::VectorXd moment_errors(const fitted_univariate& variable) const {
        // Over normal scores the trapezoidal rule converges faster than any power of the spacing. The nodes run from
        // z = -9, where phi is 1e-18, to z = 12, since the cube of a long upper tail moves the integrand upward.
        constexpr double spacing = 0.2;
        constexpr int first_node = -45;
        constexpr int last_node = 60;
        std::vector<double> values;
        std::vector<double> weights;
        for (int step = first_node; step <= last_node; ++step) {
            values.push_back(variable.from_normal(spacing * step));
            weights.push_back(standard_normal::pdf(spacing * step));
        }
        const shape_moments own = moments_of(values, weights);
        // Small, so that the skewness gives way where a bound leaves no exact match.
        constexpr double skewness_weight = 0.01;
        Eigen::VectorXd errors = Eigen::Vector3d{(own.mean - moments_.mean) / moments_.sd, own.sd / moments_.sd - 1,
                                                 skewness_weight * (own.skewness - moments_.skewness)};
        const auto free = std::count(fixed_.begin(), fixed_.begin() + to_index(parameter_count(kind_)), std::nullopt);
        errors.tail(3 - free).setZero();
        return errors;
    }

    family kind_;
    std::span<const double> sorted_;
    fixed_values fixed_;
    std::vector<rank_group> groups_;
    shape_moments moments_;
};

BUFFERED_CONTOURS_INLINE family_values estimate_parameters(family kind, fit_method method, std::vector<double> values,
                                                           const fixed_values& fixed) {
    if (method == fit_method::quantiles)
        throw std::invalid_argument{text(name(kind), ": only a quantile_spline is fitted by ", name(method))};
    if (kind == family::split_lognormal && method != fit_method::tail_least_squares) {
        throw std::invalid_argument{
            text("split_lognormal: it is fitted by tail-weighted least squares, and not by ", name(method))};
    }
    if (method == fit_method::likelihood && (kind == family::lognormal || kind == family::normal)) {
        for (double& each : values) each = kind == family::lognormal ? std::log(each) : each;
        const shape_moments found = moments_of(values);
        const double centre = fixed[0].value_or(found.mean);
        return {centre, fixed[1].value_or(std::hypot(found.sd, centre - found.mean))};
    }
    sort_values(values);
    if (kind == family::split_lognormal) return regress_split_lognormal(values, fixed);
    if (values.front() == values.back())
        throw std::domain_error{text(name(kind), ": all ", values.size(), " values to fit are ", values.front())};
    const bool by_median = kind == family::exponentiated_weibull_by_median;
    if (method == fit_method::tail_least_squares && (by_median || kind == family::exponentiated_weibull) && !fixed[0] &&
        !fixed[1]) {
        family_values found = regress_exponentiated_weibull(rank_groups(values), fixed[2]);
        if (by_median) found[0] = exponentiated_weibull{{found[0], found[1], found[2]}}.quantile(0.5);
        return found;
    }
    return parameter_search{kind, values, fixed}.run(method);
}

}  // namespace buffered_contours::detail

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE distribution_fit fit_distribution(family kind, std::span<const double> values,
                                                           fit_method method,
                                                           const std::map<std::string, double>& fixed) {
    if (kind == family::quantile_spline)
        throw std::invalid_argument{"fit_distribution: a quantile_spline needs the states' times, so use fit_model"};
    // A few values for each of up to three parameters.
    constexpr std::size_t fewest_values = 10;
    if (values.size() < fewest_values)
        detail::reject("fit_distribution", "the number of values", static_cast<double>(values.size()), "at least 10");
    for (const double each : values) detail::check_finite("fit_distribution", "a value", each);
    detail::fixed_values held{};
    for (const auto& [parameter, value] : fixed) {
        const std::size_t k = detail::parameter_index(kind, parameter);
        (detail::is_positive_parameter(kind, k) ? detail::check_positive : detail::check_finite)(
            "fit_distribution", parameter.c_str(), value);
        held.at(k) = value;
    }
    std::vector<double> copy{values.begin(), values.end()};
    if (kind != family::normal) detail::lift_zeros(copy, name(kind));
    const detail::family_values found = detail::estimate_parameters(kind, method, std::move(copy), held);
    distribution_fit fit{detail::make_univariate(kind, found), {}};
    for (const std::string& each : parameter_names(kind))
        fit.parameters[each] = found.at(detail::parameter_index(kind, each));
    return fit;
}

}  // namespace buffered_contours
