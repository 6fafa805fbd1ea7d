#pragma once

#include <buffered_contours/distributions/quantile_spline.hpp>

#include <array>
#include <cmath>
#include <utility>

namespace buffered_contours {
namespace detail {

/// I_k(w) = E[(W - w)^k; W > w] for a standard normal W and k = 0 to 3. Integration by parts gives
///     I_0 = Phi(-w),   I_1 = phi(w) - w I_0,   I_k = (k - 1) I_(k-2) - w I_(k-1).
inline std::array<double, 4> normal_excess_moments(double w) {
    const double zeroth = standard_normal::survival(w);
    const double first = standard_normal::pdf(w) - w * zeroth;
    const double second = zeroth - w * first;
    return {zeroth, first, second, 2 * first - w * second};
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE quantile_spline::quantile_spline(quantile_spline_parameters parameters)
    : p_{std::move(parameters)} {
    const auto count = static_cast<double>(p_.values.size());
    if (count < 2) detail::reject("quantile_spline", "the number of values", count, "at least 2");
    detail::check_finite("quantile_spline", "the first value", p_.values.front());
    detail::check_finite("quantile_spline", "the last value", p_.values.back());
    for (std::size_t k = 1; k < p_.values.size(); ++k) {
        if (!(p_.values[k] > p_.values[k - 1]))
            detail::reject("quantile_spline", "a value", p_.values[k], "above the one before it");
    }
    detail::check_finite("quantile_spline", "score_mean", p_.score_mean);
    detail::check_positive("quantile_spline", "score_sd", p_.score_sd);
    if (!(p_.zero_below >= 0 && std::isfinite(p_.zero_below)))
        detail::reject("quantile_spline", "zero_below", p_.zero_below, "finite and at least 0");
    const auto [middle, stride] = detail::score_positions(p_);
    middle_ = middle;
    stride_ = stride;
}

BUFFERED_CONTOURS_INLINE double quantile_spline::from_normal(double z) const {
    const double value = std::isinf(z) ? z : detail::spline_value(p_.values, middle_ + stride_ * z);
    return has_zeros() && value < p_.zero_below ? 0 : value;
}

BUFFERED_CONTOURS_INLINE double quantile_spline::to_normal(double x) const {
    if (has_zeros() && x < 0) return -detail::infinity;
    if (has_zeros()) x = std::max(x, p_.zero_below);
    return standard_score(detail::spline_inverse(p_.values, x).position());
}

BUFFERED_CONTOURS_INLINE double quantile_spline::mean() const {
    const detail::spline_place middle = detail::place_at(p_.values.size(), middle_);
    return outer_mean(middle, -1) + outer_mean(middle, 1) - dropped_mean();
}

BUFFERED_CONTOURS_INLINE double quantile_spline::dropped_mean() const {
    return has_zeros() ? outer_mean(detail::spline_inverse(p_.values, p_.zero_below), -1) : 0;
}

BUFFERED_CONTOURS_INLINE detail::univariate_tail quantile_spline::tail_at(double x,
                                                                          detail::tail_request request) const {
    if (has_zeros() && x < 0)
        return request.upper ? detail::univariate_tail{1, 0, request.mean} : detail::univariate_tail{};
    const bool is_in_gap = has_zeros() && x < p_.zero_below;
    const detail::spline_place place = detail::spline_inverse(p_.values, is_in_gap ? p_.zero_below : x);
    const double w = standard_score(place.position());
    const double side = request.upper ? 1 : -1;
    const double density = standard_normal::pdf(w);
    if (density == 0) return side * w > 0 ? detail::univariate_tail{} : detail::univariate_tail{1, 0, request.mean};
    detail::univariate_tail tail{
        standard_normal::survival(side * w),
        is_in_gap ? 0 : density / (stride_ * detail::spline_piece(p_.values, place.piece).slope(place.fraction))};
    if (!request.with_mean) return tail;
    const double outer =
        w > 0 || (w == 0 && request.upper) ? outer_mean(place, 1) : outer_mean(place, -1) - dropped_mean();
    tail.partial_mean = side * w >= 0 ? outer : request.mean - outer;
    return tail;
}

/// E[X; X beyond a place], upward if `side` s is 1 and downward if it is -1. Beyond the place, at the standard score w,
/// Q is its cubic b there, plus a term (t - t_j)^3 for the jump J_j in a_3 at each knot that is passed. So, with the
/// stride g and the knots' scores w_j,
///     E = sum_k b_k (s g)^k I_k(s w) + g^3 sum_j J_j I_3(s w_j).
BUFFERED_CONTOURS_INLINE double quantile_spline::outer_mean(detail::spline_place from, double side) const {
    // A knot further out than this in w^2 has exp(-32) of the density here.
    constexpr double negligible_rise = 64;
    const detail::cubic own = detail::spline_piece(p_.values, from.piece).about(from.fraction);
    const double w = side * standard_score(from.position());
    const std::array<double, 4> moments = detail::normal_excess_moments(w);
    const double g = side * stride_;
    const double nearby =
        own.a[0] * moments[0] + g * (own.a[1] * moments[1] + g * (own.a[2] * moments[2] + g * own.a[3] * moments[3]));
    const std::ptrdiff_t step = side > 0 ? 1 : -1;
    double further = 0;
    double last = own.a[3];
    for (std::ptrdiff_t piece = from.piece + step; piece >= -1 && piece < std::ssize(p_.values); piece += step) {
        const double at = side * standard_score(static_cast<double>(side > 0 ? piece : piece + 1));
        if (at * at > w * w + negligible_rise) break;
        const double next = detail::spline_piece(p_.values, piece).a[3];
        further += side * (next - last) * detail::normal_excess_moments(at)[3];
        last = next;
    }
    return nearby + stride_ * stride_ * stride_ * further;
}

}  // namespace buffered_contours
