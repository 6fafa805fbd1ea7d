#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/distributions/detail/b_spline.hpp>
#include <buffered_contours/distributions/univariate.hpp>

#include <array>
#include <vector>

namespace buffered_contours {

struct quantile_spline_parameters {
    /// Two or more, rising. They stand at evenly spaced scores from -8 to 8.
    std::vector<double> values{};
    /// Of the score. Other numbers than these give the distribution once a related variable is known.
    double score_mean = 0;
    double score_sd = 1;
    /// Where Q is below this the variable is exactly zero, as rain is on a dry day. Zero if it has no such share.
    double zero_below = 0;
};

namespace detail {

/// The score of a quantile_spline's last value.
inline constexpr double last_spline_score = 8;

/// The middle and the stride: a standard normal w is at the position middle + stride w among the values.
inline std::array<double, 2> score_positions(const quantile_spline_parameters& parameters) {
    const double per_score = static_cast<double>(parameters.values.size() - 1) / (2 * last_spline_score);
    return {(last_spline_score + parameters.score_mean) * per_score, parameters.score_sd * per_score};
}

}  // namespace detail

/// X = Q(Z) for a normal score Z, where Q is the cubic B-spline of the values. Q is smooth, passes close to each value,
/// and goes on in a straight line beyond the ends. It can follow any shape that a record has: skewed, bounded or with
/// two peaks. A change of datum or unit changes the values in the same way, and nothing else.
class quantile_spline {
public:
    /// Throws parameter_error unless the values are finite and rising, and the score's deviation is positive.
    explicit quantile_spline(quantile_spline_parameters parameters);

    [[nodiscard]] const quantile_spline_parameters& parameters() const { return p_; }
    [[nodiscard]] double pdf(double x) const { return tail_at(x, {true, false, 0}).density; }
    [[nodiscard]] double cdf(double x) const { return standard_normal::cdf(to_normal(x)); }
    [[nodiscard]] double survival(double x) const { return standard_normal::survival(to_normal(x)); }
    [[nodiscard]] double quantile(double p) const { return from_normal(standard_normal::quantile(p)); }
    [[nodiscard]] double upper_quantile(double p) const { return from_normal(standard_normal::upper_quantile(p)); }
    [[nodiscard]] double from_normal(double z) const;
    [[nodiscard]] double to_normal(double x) const;
    [[nodiscard]] double mean() const;
    [[nodiscard]] double lower_partial_mean(double x) const { return tail_at(x, {false, true, mean()}).partial_mean; }
    [[nodiscard]] double upper_partial_mean(double x) const { return tail_at(x, {true, true, mean()}).partial_mean; }
    [[nodiscard]] detail::univariate_tail tail_at(double x, detail::tail_request request) const;

private:
    [[nodiscard]] double standard_score(double position) const { return (position - middle_) / stride_; }
    [[nodiscard]] bool has_zeros() const { return p_.zero_below > 0; }
    /// What the values that are taken as zero would have added to the mean.
    [[nodiscard]] double dropped_mean() const;
    [[nodiscard]] double outer_mean(detail::spline_place from, double side) const;

    quantile_spline_parameters p_;
    /// As score_positions gives them.
    double middle_ = 0;
    double stride_ = 0;
};

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/distributions/impl/quantile_spline.ipp>
#endif
