#pragma once

#include <buffered_contours/fitting/detail/ranked_sample.hpp>
#include <buffered_contours/fitting/family.hpp>

#include <boost/math/tools/minima.hpp>

// Tail-weighted least squares for the two families in which it is linear.
namespace buffered_contours::detail {

struct fit_search_range {
    double lower;
    double upper;
};

/// Search range of ln(exponent). The optimum can run away at either end: upward for lognormal data, downward for
/// bounded data. A fit that ends on the range is therefore reported.
inline constexpr fit_search_range log_exponent_range{-2, 7};

inline bool is_exponent_on_bound(double exponent) {
    // Brent's method stops a little short of an end.
    constexpr double margin = 1e-3;
    return std::log(exponent) < log_exponent_range.lower + margin ||
           std::log(exponent) > log_exponent_range.upper - margin;
}

/// Weighted least squares for F(x) = (1 - exp(-(x / alpha)^beta))^delta, with the weights w = x^2. It is the method of
/// Haselsteiner and Thoben, as described in virocon's ExponentiatedWeibullDistribution. At the plotting positions p,
///     ln x = ln(alpha) + t / beta,   t = ln(-ln(1 - p^(1 / delta))),
/// so a line gives alpha and beta for each delta. The exponent delta minimises sum w (x - fitted x)^2.
inline family_values regress_exponentiated_weibull(std::span<const rank_group> groups, std::optional<double> exponent) {
    const auto size = to_index(groups.size());
    Eigen::ArrayXd values(size);
    Eigen::ArrayXd log_below(size);
    Eigen::ArrayXd weights(size);
    for (Eigen::Index k = 0; k < size; ++k) {
        const rank_group& each = groups[to_size(k)];
        values[k] = each.value;
        log_below[k] = std::log(each.below);
        weights[k] = each.count * each.value * each.value;
    }
    weights /= weights.sum();
    const Eigen::ArrayXd logs = values.log();
    const double mean_log = (weights * logs).sum();
    family_values found{};
    const auto error_with = [&](double delta) {
        const Eigen::ArrayXd t =
            log_below.unaryExpr([&](double each) { return -log_one_minus_exp(-each / delta); }).log();
        const double mean_t = (weights * t).sum();
        const double slope =
            (weights * (t - mean_t) * (logs - mean_log)).sum() / (weights * (t - mean_t).square()).sum();
        found = {std::exp(mean_log - slope * mean_t), 1 / slope, delta};
        return (weights * (values - (mean_log + slope * (t - mean_t)).exp()).square()).sum();
    };
    // About six digits of ln(delta), far finer than a sample determines it.
    constexpr int search_bits = 20;
    const auto search = [&] {
        const auto error = [&](double log_delta) { return error_with(std::exp(log_delta)); };
        return std::exp(boost::math::tools::brent_find_minima(error, log_exponent_range.lower, log_exponent_range.upper,
                                                              search_bits)
                            .first);
    };
    error_with(exponent ? *exponent : search());
    return found;
}

/// The median. Ties count as spread evenly between their neighbours, as values are before rounding.
inline double middle_of(std::span<const double> sorted) {
    const std::size_t half = sorted.size() / 2;
    const auto ties = std::ranges::equal_range(sorted, sorted[half]);
    if (ties.size() < 3 || ties.begin() == sorted.begin() || ties.end() == sorted.end())
        return (sorted[half] + sorted[(sorted.size() - 1) / 2]) / 2;
    const double fraction =
        (static_cast<double>(sorted.size()) / 2 - static_cast<double>(ties.begin() - sorted.begin())) /
        static_cast<double>(ties.size());
    return std::lerp((*(ties.begin() - 1) + sorted[half]) / 2, (sorted[half] + *ties.end()) / 2, fraction);
}

/// Each spread is the slope of the logarithms against their normal scores z, over its own side of the median:
///     sigma = sum w z (ln x - mu) / sum w z^2,   w = z^8
/// That power predicted unseen years best, and about as well from 6 to 10.
inline family_values regress_split_lognormal(std::span<const double> sorted, const fixed_values& fixed) {
    const double mu = fixed[0].value_or(std::log(middle_of(sorted)));
    std::array<double, 2> products{};
    std::array<double, 2> squares{};
    for (const rank_group& each : rank_groups(sorted)) {
        const double z = standard_normal::quantile(each.below);
        const double weight = each.count * (z * z) * (z * z) * (z * z) * (z * z);
        products[z < 0 ? 0 : 1] += weight * z * (std::log(each.value) - mu);
        squares[z < 0 ? 0 : 1] += weight * z * z;
    }
    // With a fixed median, or few distinct values, a side can have no spread. These floors keep it positive: a fraction
    // of the sum of both spreads, and an absolute one. Higher ones would widen a side that really is narrow.
    constexpr double least_fraction = 0.1;
    constexpr double least_sigma = 1e-4;
    const double least = std::max(least_fraction * (products[0] / squares[0] + products[1] / squares[1]), least_sigma);
    return {mu, fixed[1].value_or(std::max(products[0] / squares[0], least)),
            fixed[2].value_or(std::max(products[1] / squares[1], least))};
}

}  // namespace buffered_contours::detail
