#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/distributions/exponentiated_weibull.hpp>
#include <buffered_contours/distributions/normal.hpp>
#include <buffered_contours/distributions/one_of.hpp>
#include <buffered_contours/distributions/quantile_spline.hpp>
#include <buffered_contours/distributions/split_lognormal.hpp>
#include <buffered_contours/distributions/weibull.hpp>

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace buffered_contours {

/// The families that can be fitted.
enum class family : std::uint8_t {
    weibull,
    exponentiated_weibull,
    /// The same, with its median in place of its scale.
    exponentiated_weibull_by_median,
    lognormal,
    split_lognormal,
    normal,
    /// It has a table in place of parameters, and is fitted within a model only.
    quantile_spline
};

enum class fit_method : std::uint8_t {
    likelihood,
    /// As many moments as there are free parameters.
    moments,
    /// Least squares on the quantiles, with most weight far out.
    tail_least_squares,
    /// The record's own quantiles, with a tail from its storms. It is the one method of a quantile_spline.
    quantiles
};

using fitted_univariate = one_of<weibull, exponentiated_weibull, lognormal, split_lognormal, normal, quantile_spline>;

/// As in a model file.
constexpr std::string_view name(family kind) {
    constexpr auto names =
        std::to_array<std::string_view>({"weibull", "exponentiated_weibull", "exponentiated_weibull", "lognormal",
                                         "split_lognormal", "normal", "quantile_spline"});
    return names.at(static_cast<std::size_t>(kind));
}

constexpr std::string_view name(fit_method method) {
    constexpr auto names = std::to_array<std::string_view>(
        {"maximum likelihood", "moments", "tail-weighted least squares", "quantiles with a tail from the storms"});
    return names.at(static_cast<std::size_t>(method));
}

/// In the order in which their values are listed.
std::vector<std::string> parameter_names(family kind);

namespace detail {

/// A family with two parameters leaves the last unused.
using family_values = std::array<double, 3>;
using fixed_values = std::array<std::optional<double>, 3>;

constexpr std::size_t parameter_count(family kind) {
    return kind == family::lognormal || kind == family::normal ? 2 : 3;
}

constexpr bool is_logarithmic(family kind) { return kind == family::lognormal || kind == family::split_lognormal; }

constexpr bool is_positive_parameter(family kind, std::size_t k) {
    return k == 0 ? !is_logarithmic(kind) && kind != family::normal : !(kind == family::weibull && k == 2);
}

/// The family has parameters.
inline fitted_univariate make_univariate(family kind, const family_values& p) {
    switch (kind) {
        case family::weibull: return weibull{{p[0], p[1], p[2]}};
        case family::exponentiated_weibull: return exponentiated_weibull{{p[0], p[1], p[2]}};
        case family::exponentiated_weibull_by_median: return exponentiated_weibull::from_median({p[0], p[1], p[2]});
        case family::lognormal: return lognormal{{p[0], p[1]}};
        case family::split_lognormal: return split_lognormal{{p[0], p[1], p[2]}};
        case family::normal:
        case family::quantile_spline: break;
    }
    return normal{{p[0], p[1]}};
}

inline bool are_valid(family kind, const family_values& values) {
    for (std::size_t k = 0; k < parameter_count(kind); ++k) {
        if (!std::isfinite(values[k]) || (is_positive_parameter(kind, k) && values[k] <= 0)) return false;
    }
    // The scale is median / c^(1 / shape) for some c, which leaves the range of a double as the shape goes to 0.
    constexpr double least_shape_by_median = 0.01;
    return kind != family::exponentiated_weibull_by_median || values[1] > least_shape_by_median;
}

/// Throws std::invalid_argument, with the names, if the family has no such parameter.
std::size_t parameter_index(family kind, std::string_view wanted);

}  // namespace detail
}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/fitting/impl/family.ipp>
#endif
