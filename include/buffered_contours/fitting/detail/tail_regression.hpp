#pragma once

#include <buffered_contours/fitting/detail/ranked_sample.hpp>
#include <buffered_contours/fitting/family.hpp>

#include <boost/math/tools/minima.hpp>

// Tail-weighted least squares for the two families in which it is linear.
namespace buffered_contours::detail {

/// After Haselsteiner, Sander, Ohlendorf and Thoben (2020), with weights x^2. For each exponent, scale and shape come
/// from a line through the logarithms; the exponent is the one that leaves the least error in x itself.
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
    const auto error_with = [&](double power) {
        const Eigen::ArrayXd reduced =
            log_below.unaryExpr([&](double each) { return -log_one_minus_exp(-each / power); }).log();
        const double middle = (weights * reduced).sum();
        const double slope =
            (weights * (reduced - middle) * (logs - mean_log)).sum() / (weights * (reduced - middle).square()).sum();
        found = {std::exp(mean_log - slope * middle), 1 / slope, power};
        return (weights * (values - (mean_log + slope * (reduced - middle)).exp()).square()).sum();
    };
    // Beyond e^7 the family hardly changes.
    const auto search = [&] {
        const auto error = [&](double log_power) { return error_with(std::exp(log_power)); };
        return std::exp(boost::math::tools::brent_find_minima(error, -2.0, 7.0, 20).first);
    };
    error_with(exponent ? *exponent : search());
    return found;
}

/// The middle value. Ties count as spread evenly between their neighbours, as values are before rounding.
inline double middle_of(std::span<const double> sorted) {
    const std::size_t half = sorted.size() / 2;
    const auto ties = std::ranges::equal_range(sorted, sorted[half]);
    if (ties.size() < 3 || ties.begin() == sorted.begin() || ties.end() == sorted.end())
        return (sorted[half] + sorted[(sorted.size() - 1) / 2]) / 2;
    const double share = (static_cast<double>(sorted.size()) / 2 - static_cast<double>(ties.begin() - sorted.begin())) /
                         static_cast<double>(ties.size());
    return std::lerp((*(ties.begin() - 1) + sorted[half]) / 2, (sorted[half] + *ties.end()) / 2, share);
}

/// Each spread is the slope of the logarithms against their normal scores z on its side, with weights z^8. That power
/// predicted unseen years best, and about as well from 6 to 10.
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
    // With a fixed median, or few distinct values, a side can be empty.
    const double least = std::max(0.1 * (products[0] / squares[0] + products[1] / squares[1]), 1e-4);
    return {mu, fixed[1].value_or(std::max(products[0] / squares[0], least)),
            fixed[2].value_or(std::max(products[1] / squares[1], least))};
}

}  // namespace buffered_contours::detail
