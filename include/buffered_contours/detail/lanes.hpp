#pragma once

#include <buffered_contours/detail/lane_array.hpp>

#include <Eigen/Core>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstdint>
#include <numbers>
#include <utility>

// Special functions of many arguments at once, in whatever vector instructions Eigen has been given.
namespace buffered_contours::detail {

/// Eigen's maxCoeff ends in calls through a pointer.
inline double largest_lane(const lanes& x) {
    const Eigen::Array4d top = x.segment<4>(0)
                                   .max(x.segment<4>(4))
                                   .max(x.segment<4>(8))
                                   .max(x.segment<4>(12).max(x.segment<4>(16)).max(x.segment<4>(20)));
    return std::max(std::max(top[0], top[1]), std::max(top[2], top[3]));
}

/// One where x is positive, and zero elsewhere. Eigen's comparisons are not vectorised, so x is scaled and clamped.
/// Only an x between 0 and 1e-300 gives a fraction.
inline lanes step(const lanes& x) { return (x * 1e300).max(0.0).min(1.0); }

/// `outer_part` where the score is positive, and `whole - outer_part` elsewhere.
inline lanes side_by_score(const lanes& score, const lanes& outer_part, const lanes& whole) {
    return outer_part + step(-score) * (whole - 2 * outer_part);
}

inline constexpr std::uint32_t all_lanes = (1U << unsigned{lane_count}) - 1;

/// Bit k is set where lane k is positive. Eigen has no such operation.
inline std::uint32_t positive_lanes(const lanes& x) {
    std::uint32_t bits = 0;
#if defined(EIGEN_VECTORIZE_AVX512)
    for (unsigned k = 0; k < lane_count; k += 8)
        bits |= unsigned{_mm512_cmp_pd_mask(_mm512_loadu_pd(x.data() + k), _mm512_setzero_pd(), _CMP_GT_OQ)} << k;
#elif defined(EIGEN_VECTORIZE_AVX)
    for (unsigned k = 0; k < lane_count; k += 4)
        bits |= static_cast<unsigned>(
                    _mm256_movemask_pd(_mm256_cmp_pd(_mm256_loadu_pd(x.data() + k), _mm256_setzero_pd(), _CMP_GT_OQ)))
                << k;
#elif defined(EIGEN_VECTORIZE_SSE2)
    for (unsigned k = 0; k < lane_count; k += 2)
        bits |= static_cast<unsigned>(_mm_movemask_pd(_mm_cmpgt_pd(_mm_loadu_pd(x.data() + k), _mm_setzero_pd()))) << k;
#else
    for (unsigned k = 0; k < lane_count; ++k) bits |= (x[k] > 0 ? 1U : 0U) << k;
#endif
    return bits;
}

/// For each lane, so many rows of a table from the one that `first` gives it.
template <std::size_t Count>
std::array<lanes, Count> rows_from(const lanes* table, const lanes& first) {
    std::array<lanes, Count> found;
    for (Eigen::Index k = 0; k < lane_count; ++k) {
        const lanes* const rows = table + static_cast<int>(first[k]);
        [&]<std::size_t... J>(std::index_sequence<J...>) {
            ((found[J][k] = rows[J][k]), ...);
        }(std::make_index_sequence<Count>{});
    }
    return found;
}

BUFFERED_CONTOURS_KERNEL inline lanes exponential(const lanes& x) { return x.exp(); }
BUFFERED_CONTOURS_KERNEL inline lanes logarithm(const lanes& x) { return x.log(); }

inline lanes normal_density(const lanes& z) {
    return exponential(-0.5 * z.square()) * (std::numbers::inv_sqrtpi / std::numbers::sqrt2);
}

/// Mills' ratio R(z) = P(Z > z) / phi(z) for z from 0 to 40, to a relative error of 1e-14:
///     R(z) = p(t) / (z + 5),   t = (z - 5) / (z + 5).
/// R(z) tends to 1 / z, so (z + 5) R(z) is bounded and smooth in t, and a polynomial p fits it.
BUFFERED_CONTOURS_KERNEL inline lanes mills_ratio(const lanes& z) {
    // A Chebyshev fit, as powers of t from the highest down. tests/reference/make_mills_coefficients.py prints them.
    static constexpr std::array<double, 20> coefficients{
        -3.2596135235191684e-08, -1.2090216382590113e-07, 1.528366785555812e-07,  1.0468261337904017e-06,
        -9.079786077729326e-07,  -6.9285240990333546e-06, 1.0023285548478917e-05, 4.181539353880872e-05,
        -0.00012475485743086844, -0.00014883569244582824, 0.0013658637345812183,  -0.0019999610808437034,
        -0.007503283461048558,   0.05212550227647794,     -0.17325473403834868,   0.4136447157421643,
        -0.7859110755482523,     1.2415470615736224,      -1.6678665951889422,    1.9280810471531586};
    const lanes inverse = (z + 5).inverse();
    const lanes t = (z - 5) * inverse;
    lanes sum = lanes::Zero();
    for (std::size_t k = 0; k < coefficients.size(); k += 4)
        sum = (((sum * t + coefficients[k]) * t + coefficients[k + 1]) * t + coefficients[k + 2]) * t +
              coefficients[k + 3];
    return sum * inverse;
}

/// 1 - exp(-x), given `remainder` = exp(-x). For small x the difference cancels, so Taylor's series is used:
///     x (1 - x/2 (1 - x/3 (1 - ...))).
template <std::same_as<lanes> Lanes>
BUFFERED_CONTOURS_KERNEL Lanes one_minus_exponential(const Lanes& x, const Lanes& remainder) {
    // Above this limit, the difference loses less than two digits.
    constexpr double limit = 0.02;
    // At the limit, the first term left out is x^7 / 8! = 3e-17 of the sum.
    constexpr int terms = 7;
    const Lanes small_x = x.min(limit);
    Lanes series = Lanes::Ones();
    for (int term = terms; term > 1; --term) series = 1 - series * small_x * (1.0 / term);
    const Lanes is_large = step(x - limit);
    return is_large * (1 - remainder) + (1 - is_large) * small_x * series;
}

/// The series below serves x up to this value, and the continued fraction serves larger x. Raising it needs more terms
/// of the series, and lowering it more terms of the fraction.
inline constexpr double gamma_crossover = 3;

/// The lower incomplete gamma function, scaled, by its series (from NIST DLMF 8.7.3):
///     gamma(a, x) / (x^a exp(-x)) = sum over k >= 0 of x^k / (a (a + 1) ... (a + k)).
/// For a from 1 to 3 and x up to the crossover, it is good to 1e-14, or 1e-5 if rough. It is summed as one fraction,
/// since divisions are slow.
template <std::same_as<lanes> Lanes>
BUFFERED_CONTOURS_KERNEL Lanes scaled_lower_gamma(const Lanes& a, const Lanes& x, bool is_rough) {
    // Enough for those two accuracies at the crossover, where the series is slowest.
    constexpr int full_terms = 26;
    constexpr int rough_terms = 14;
    Lanes numerator = Lanes::Ones();
    Lanes denominator = Lanes::Ones();
    for (int term = is_rough ? rough_terms : full_terms; term > 0; --term) {
        denominator *= a + term;
        numerator = denominator + x * numerator;
    }
    return numerator / (denominator * a);
}

/// The upper incomplete gamma function, scaled, by Legendre's continued fraction (as in Boost.Math's
/// upper_gamma_fraction):
///     Gamma(a, x) / (x^a exp(-x)) = 1 / (b_0 + a_1 / (b_1 + a_2 / (b_2 + ...))),
///     a_k = k (a - k),   b_k = x - a + 2 k + 1.
/// For a from 1 to 3 and x from the crossover to 1,000. It is evaluated from the last term back, with one division.
template <std::same_as<lanes> Lanes>
BUFFERED_CONTOURS_KERNEL Lanes scaled_upper_gamma(const Lanes& a, const Lanes& x, bool is_rough) {
    // Chosen for the crossover, where the fraction is slowest. Both must be even: each pass takes two terms.
    constexpr int full_terms = 26;
    constexpr int rough_terms = 6;
    const int terms = is_rough ? rough_terms : full_terms;
    const Lanes gap = x - a;
    Lanes numerator = Lanes::Ones();
    Lanes denominator = gap + (2 * terms + 1);
    for (int term = terms; term > 0; term -= 2) {
        numerator = (gap + (2 * term - 1)) * denominator - term * (term - a) * numerator;
        denominator = (gap + (2 * term - 3)) * numerator - (term - 1) * (term - 1 - a) * denominator;
    }
    return numerator / denominator;
}

}  // namespace buffered_contours::detail
