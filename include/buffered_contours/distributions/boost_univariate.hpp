#pragma once

#include <buffered_contours/distributions/detail/partial_mean.hpp>

#include <boost/math/distributions/complement.hpp>

#include <stdexcept>
#include <utility>

namespace buffered_contours {

template <class B>
concept BoostDistribution = std::copy_constructible<B> && requires(const B& distribution, typename B::value_type x) {
    { pdf(distribution, x) } -> std::convertible_to<double>;
    { cdf(boost::math::complement(distribution, x)) } -> std::convertible_to<double>;
    { quantile(boost::math::complement(distribution, x)) } -> std::convertible_to<double>;
    { support(distribution).first } -> std::convertible_to<double>;
};

namespace detail {

// Outside the class, whose members of the same names would hide Boost's functions.
template <BoostDistribution B>
double boost_probability(const B& distribution, double x, bool upper) {
    const auto [lowest, highest] = support(distribution);
    if (x <= lowest || x >= highest) return (x <= lowest) == upper ? 1 : 0;
    return upper ? cdf(boost::math::complement(distribution, x)) : cdf(distribution, x);
}

template <BoostDistribution B>
double boost_density(const B& distribution, double x) {
    const auto [lowest, highest] = support(distribution);
    return x <= lowest || x >= highest ? 0 : pdf(distribution, x);
}

template <BoostDistribution B>
double boost_quantile(const B& distribution, double p, bool upper) {
    check_probability("quantile", p);
    try {
        return upper ? quantile(boost::math::complement(distribution, p)) : quantile(distribution, p);
    } catch (const std::overflow_error&) {
        return (p < 0.5) == upper ? infinity : -infinity;
    }
}

}  // namespace detail

/// Any continuous Boost.Math distribution as a marginal or a conditional. Unlike Boost's, its members take values
/// outside the support. Its means are integrated numerically.
template <BoostDistribution B>
class boost_univariate {
public:
    explicit boost_univariate(B distribution) : distribution_{std::move(distribution)} {}

    [[nodiscard]] double pdf(double x) const { return detail::boost_density(distribution_, x); }
    [[nodiscard]] double cdf(double x) const { return detail::boost_probability(distribution_, x, false); }
    [[nodiscard]] double survival(double x) const { return detail::boost_probability(distribution_, x, true); }
    [[nodiscard]] double quantile(double p) const { return detail::boost_quantile(distribution_, p, false); }
    [[nodiscard]] double upper_quantile(double p) const { return detail::boost_quantile(distribution_, p, true); }
    [[nodiscard]] double mean() const { return upper_partial_mean(-detail::infinity); }
    [[nodiscard]] double lower_partial_mean(double x) const { return detail::integrated_partial_mean(*this, x, -1); }
    [[nodiscard]] double upper_partial_mean(double x) const { return detail::integrated_partial_mean(*this, x, 1); }

private:
    B distribution_;
};

}  // namespace buffered_contours
