#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/estimators/contour_kind.hpp>
#include <buffered_contours/estimators/method.hpp>

#include <concepts>
#include <functional>
#include <initializer_list>
#include <utility>
#include <vector>

namespace buffered_contours {

/// `level(distribution, u)` is the level of a unit direction's half-space, with its error. With an executor, it is
/// called from several threads.
template <class E, class D>
concept GivesLevels = Distribution<D> && requires(const E& estimator, const D& distribution, const point_of<D>& u) {
    { estimator.level(distribution, u) } -> std::convertible_to<estimate>;
};

/// Gives a contour's levels, and the probability that they are for. It either Prepares, as a method does, or gives one
/// level at a time, which costs 2n more of them for each boundary point. One that prepares may have a `kind()`:
/// a buffered contour takes each tail's superquantile, and any other its quantile. A `name()` is reported as the
/// method.
template <class E, class D>
concept Estimator = Distribution<D> && (Prepares<E, D> || GivesLevels<E, D>) && requires(const E& estimator) {
    { estimator.exceedance_probability() } -> std::convertible_to<double>;
};

namespace detail {

template <Distribution D, Method<D> M>
std::vector<tail<dimension_of<D>>> tails_along(const D& distribution, std::vector<point_of<D>> directions,
                                               double probability, const M& method, const workers& run) {
    check_exceedance_probability("tails", probability);
    for (point_of<D>& each : directions) each = unit_direction("tails", each, dimension(distribution));
    const source_for<D> source = buffered_contours::prepare(method, distribution, {{probability}, run});
    auto found = source->tails(directions, probability);
    for (auto& each : found) add_diagnostics(each, source->diagnostics(probability));
    return found;
}

}  // namespace detail

/// The tails along these directions, from one sample or one table. Directions are scaled to unit length. Throws
/// std::domain_error unless 1e-100 <= Pe <= 0.5.
template <Model D, Method<distribution_of<D>> M = automatic>
std::vector<tail<dimension_of<D>>> tails(const D& model, std::vector<point_of<D>> directions,
                                         double exceedance_probability, const M& method = {},
                                         const execution_options& options = {}) {
    return detail::tails_along(detail::distribution_in(model), std::move(directions), exceedance_probability, method,
                               detail::workers_of(options));
}

/// The base of the two estimators below. A class derived from one of them is as fast, unless it has a `level` of its
/// own, which is then the one that is asked.
template <std::copy_constructible M, contour_kind Kind>
class tail_estimator {
    // These two keep `level` from being a template. Its address then shows whether a derived class has another.
    // NOLINTBEGIN(*-explicit-*)
    struct any_direction {
        Eigen::VectorXd value;

        any_direction(std::initializer_list<double> given)
            : value{Eigen::VectorXd::Map(given.begin(), std::ssize(given))} {}
        template <class Expression>
        any_direction(const Eigen::MatrixBase<Expression>& given) : value{given} {}
    };

    struct any_distribution {
        std::function<estimate(const tail_estimator&, const Eigen::VectorXd&)> level;

        template <Distribution D>
            requires Method<M, D>
        any_distribution(const D& distribution)
            : level{[&distribution](const tail_estimator& own, const Eigen::VectorXd& direction) {
                  detail::check_point("tails", "the direction", direction, dimension(distribution));
                  const auto found =
                      tails(distribution, {point_of<D>{direction}}, own.probability_, own.method_).front();
                  return Kind == contour_kind::buffered ? found.superquantile : found.quantile;
              }} {}
    };
    // NOLINTEND(*-explicit-*)

public:
    /// Throws std::domain_error unless 1e-100 <= Pe <= 0.5.
    explicit tail_estimator(double exceedance_probability, M method = {})
        : probability_{exceedance_probability}, method_{std::move(method)} {
        detail::check_exceedance_probability(
            Kind == contour_kind::buffered ? "superquantile_estimator" : "quantile_estimator", probability_);
    }

    [[nodiscard]] static constexpr contour_kind kind() { return Kind; }
    [[nodiscard]] double exceedance_probability() const { return probability_; }
    [[nodiscard]] const M& method() const { return method_; }

    template <Distribution D>
        requires Method<M, D>
    [[nodiscard]] source_for<D> prepare(const D& distribution, const tail_plan& plan) const {
        return buffered_contours::prepare(method_, distribution, plan);
    }

    /// For any distribution that the method suits. Each call starts afresh: for many directions, use `tails`.
    [[nodiscard]] estimate level(const any_distribution& distribution, const any_direction& direction) const {
        return distribution.level(*this, direction.value);
    }

    /// The type of the address of the `level` that `prepare` agrees with.
    using prepared_level = estimate (tail_estimator::*)(const any_distribution&, const any_direction&) const;

private:
    double probability_;
    // An empty method would be a byte that nothing sets, of which g++ warns.
    [[no_unique_address]] M method_;
};

/// It inherits a `prepare` that knows nothing of its own `level`.
template <class E>
concept RedefinesLevel = requires { typename E::prepared_level; } &&
                         !requires { requires std::same_as<decltype(&E::level), typename E::prepared_level>; };

/// C(u), for the classical contour.
template <std::copy_constructible M = automatic>
struct quantile_estimator : tail_estimator<M, contour_kind::classical> {
    explicit quantile_estimator(double exceedance_probability, M method = {})
        : tail_estimator<M, contour_kind::classical>{exceedance_probability, std::move(method)} {}
};

/// The mean of u'V above C(u), for the buffered contour.
template <std::copy_constructible M = automatic>
struct superquantile_estimator : tail_estimator<M, contour_kind::buffered> {
    explicit superquantile_estimator(double exceedance_probability, M method = {})
        : tail_estimator<M, contour_kind::buffered>{exceedance_probability, std::move(method)} {}
};

}  // namespace buffered_contours
