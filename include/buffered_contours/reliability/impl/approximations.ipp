#pragma once

#include <buffered_contours/core/detail/dense_solvers.hpp>
#include <buffered_contours/distributions/gaussian_copula.hpp>
#include <buffered_contours/rare_events/detail/design_point.hpp>
#include <buffered_contours/reliability/approximations.hpp>

#include <cmath>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace buffered_contours::detail {

/// From the origin, and from a few other points: the origin may have no gradient, or lead to a saddle.
inline std::optional<design_point> nearest_design_point(const limit_state& state,
                                                        const approximation_options& options) {
    // A design point found from the origin gets one restart nearby, which can leave a saddle.
    constexpr unsigned least_attempts = 2;
    // Until one is found, each start is half a normal score further out, up to 3.5. More attempts cost evaluations
    // where g has no design point.
    constexpr unsigned max_attempts = 8;
    constexpr double inverse_spacing = 2;
    check_positive("approximation_options", "difference_step", options.difference_step);
    check_positive("approximation_options", "tolerance", options.tolerance);
    const design_search search{state, {0, options.tolerance, options.difference_step, options.max_evaluations}};
    std::optional<design_point> best;
    const auto keep_nearer = [&](const std::optional<design_point>& found) {
        if (found && (!best || std::abs(found->index()) < std::abs(best->index()) - options.tolerance)) best = found;
    };
    for (std::uint64_t attempt = 0;
         attempt < (best ? least_attempts : max_attempts) && state.evaluations() < options.max_evaluations; ++attempt) {
        random_stream random{default_seed, attempt};
        Eigen::VectorXd start = normal_scores<Eigen::Dynamic>(state.dimension(), random).normalized();
        start = best ? (best->place.scores + start / inverse_spacing).eval()
                     : start * (static_cast<double>(attempt) / inverse_spacing);
        const scored_point place = state.at(0, start);
        if (attempt == 0 && std::isnan(place.value)) state.refuse(place);

        keep_nearer(search.from(place));
    }
    if (options.start_scores.size() > 0) {
        check_point("approximation_options", "start_scores", options.start_scores, state.dimension());
        if (state.evaluations() < options.max_evaluations) keep_nearer(search.from(state.at(0, options.start_scores)));
    }
    return best;
}

/// The principal curvatures of the surface g = 0: the eigenvalues of K = -T' Hess(g) T / |grad g|, for orthonormal
/// tangents T. Along a direction t, t'K t comes from the central difference
///     D(h) = (2 g(z) - g(z + h t) - g(z - h t)) / (h^2 |grad g|),
/// and (4 D(h/2) - D(h)) / 3 removes its h^2 error (Richardson extrapolation). The mixed terms follow from t_i + t_j.
/// Nothing if D(h) and D(h/2) disagree, as at a kink.
inline std::optional<Eigen::VectorXd> curvatures_at(const limit_state& state, const design_point& found, double step) {
    // At a kink D doubles as h is halved, and for a smooth g it hardly changes. A lower limit between refuses a smooth
    // g with noise, and a higher one gives curvatures for a slight kink.
    constexpr double smoothness_tolerance = 0.05;
    const Eigen::Index n = state.dimension() - 1;
    if (n == 0) return Eigen::VectorXd{};
    const Eigen::MatrixXd tangents = basis_along(found.gradient).rightCols(n);
    const auto along = [&](const Eigen::VectorXd& direction) {
        const auto difference = [&](double length) {
            const Eigen::VectorXd& centre = found.place.scores;
            const double sum =
                state.at(0, centre + length * direction).value + state.at(0, centre - length * direction).value;
            return (2 * found.place.value - sum) / (length * length * found.gradient.norm());
        };
        const double coarse = difference(step);
        const double fine = difference(step / 2);
        return std::abs(fine - coarse) <= smoothness_tolerance * (1 + std::abs(coarse)) ? (4 * fine - coarse) / 3
                                                                                        : not_a_number;
    };
    Eigen::MatrixXd curvature(n, n);
    for (Eigen::Index i = 0; i < n; ++i) {
        curvature(i, i) = along(tangents.col(i));
        for (Eigen::Index j = 0; j < i; ++j)
            curvature(i, j) = curvature(j, i) =
                (along(tangents.col(i) + tangents.col(j)) - curvature(i, i) - curvature(j, j)) / 2;
    }
    if (!curvature.allFinite()) return std::nullopt;
    return symmetric_eigensystem(curvature).values;
}

}  // namespace buffered_contours::detail

namespace buffered_contours {
namespace detail {

/// With the reliability index beta and the principal curvatures kappa_i (OpenTURNS theory manual, FORM and SORM):
///     FORM                       Phi(-beta)
///     SORM, Breitung's formula   Phi(-beta) prod_i (1 + beta kappa_i)^(-1/2)
/// If the origin fails, beta < 0, and the formulas with Phi(-|beta|) give the probability of the safe side.
BUFFERED_CONTOURS_INLINE approximation_result approximate(const performance_view& performance, bool is_second_order,
                                                          const approximation_options& options) {
    if (performance.components.empty())
        throw std::invalid_argument{"FORM and SORM need a model with a map from normal space"};
    const limit_state state{performance.components, performance.scores};
    const auto failed = [&](std::string_view reason) {
        approximation_result none{.evaluations = state.evaluations()};
        add_diagnostic(none, warning(codes::approximation_failed, text(is_second_order ? "SORM " : "FORM ", reason)));
        return none;
    };
    if (state.parts() > 1) return failed("does not apply: a mixture has no one normal space");
    const std::optional<design_point> found = nearest_design_point(state, options);
    if (!found) {
        return failed(
            "did not converge: no design point was found, as when g never reaches zero, or has a corner or a step "
            "there");
    }
    const double index = found->index();
    double beyond = standard_normal::survival(std::abs(index));
    Eigen::VectorXd curvatures;
    if (is_second_order) {
        if (state.evaluations() + to_size(2 * state.dimension() * (state.dimension() - 1)) > options.max_evaluations)
            return failed("did not converge: the curvatures need more than max_evaluations");
        // Second differences divide noise by h^2, so the finer of the two steps is the square root of the gradient's.
        constexpr double step_factor = 2;
        const auto principal = curvatures_at(state, *found, step_factor * std::sqrt(options.difference_step));
        if (!principal) return failed("does not apply: g is not smooth at the design point");
        curvatures = *principal;
        // Nearer zero than this, the sign of a factor is lost in the differences.
        constexpr double least_factor = 1e-3;
        for (const double each : curvatures)
            beyond /= 1 + index * each > least_factor ? std::sqrt(1 + index * each) : not_a_number;
        if (!(beyond < 1)) return failed("does not apply: the surface g = 0 curves too strongly around the origin");
    }
    return {true,
            index < 0 ? 1 - beyond : beyond,
            index,
            state.point(found->place),
            in_order<Eigen::Dynamic>(found->place.scores, performance.places),
            in_order<Eigen::Dynamic>(found->gradient.normalized().cwiseAbs2(), performance.places),
            curvatures,
            state.evaluations()};
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE std::optional<std::string> disagreement(const approximation_result& approximate,
                                                                 const reliability_result& sampled,
                                                                 std::string_view name) {
    // A tenth is about the error that FORM has on a gently curved g. Three standard errors allow for the sampling
    // noise.
    constexpr double allowed_fraction = 0.1;
    constexpr double allowed_errors = 3;
    const auto [value, error] = sampled.failure_probability;
    if (!(std::abs(approximate.failure_probability - value) > allowed_fraction * value + allowed_errors * error))
        return std::nullopt;
    return detail::text(name, " disagrees with the sampled failure probability: it gives ",
                        detail::digits{approximate.failure_probability, 3}, " against ", detail::digits{value, 3},
                        ", as it does where g is curved or has several design points; use the sampled value");
}

}  // namespace buffered_contours
