#pragma once

#include <buffered_contours/contours/detail/largest_search.hpp>
#include <buffered_contours/rare_events/detail/limit_state_component.hpp>
#include <buffered_contours/reliability/refined_contour.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <stdexcept>
#include <utility>

namespace buffered_contours {
namespace detail {

inline double checked_tolerance(double tolerance) {
    if (!(tolerance > 0 && tolerance < 1)) reject("refined_contour", "tolerance", tolerance, "above 0 and below 1");
    return tolerance;
}

inline contour_bounds with_diagnostics(contour_bounds found, const contour_bracket& bracket, bool have_met) {
    add_diagnostics(found, bracket.diagnostics());
    if (!have_met)
        add_diagnostic(
            found, warning(codes::directions_ran_out, text("after ", bracket.sides().size(),
                                                           " directions the largest value is known only to be from ",
                                                           digits{found.inner, 4}, " to ", digits{found.outer, 4})));
    return found;
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE refined_contour::refined_contour(const joint_model& model, double exceedance_probability,
                                                          contour_kind kind, const refinement_options& options)
    : refined_contour{contour_data<Eigen::Dynamic>{.kind = kind, .exceedance_probability = exceedance_probability},
                      model, options} {}

BUFFERED_CONTOURS_INLINE refined_contour::refined_contour(const joint_model& model,
                                                          const convex_contour<Eigen::Dynamic>& start,
                                                          const refinement_options& options)
    : refined_contour{start.data(), model, options} {}

BUFFERED_CONTOURS_INLINE refined_contour::refined_contour(const contour_data<Eigen::Dynamic>& known, joint_model model,
                                                          refinement_options options)
    : model_{std::move(model)},
      kind_{known.kind},
      probability_{known.exceedance_probability},
      options_{std::move(options)} {
    if (kind_ != contour_kind::classical && kind_ != contour_kind::buffered)
        throw std::invalid_argument{
            detail::text("refined_contour: the kind is ", name(kind_), ", but must be classical or buffered")};
    detail::check_exceedance_probability("refined_contour", probability_);
    detail::checked_tolerance(options_.tolerance);
    if (!known.directions.empty())
        detail::check_point("refined_contour", "a direction of the contour", known.directions.front(), dimension());
    bracket_ = std::make_shared<detail::contour_bracket>(
        options_.method.prepare(model_, {{probability_}, detail::workers_of(options_)}), detail::scatter_of(model_),
        known);
}

BUFFERED_CONTOURS_INLINE std::size_t refined_contour::direction_count() const { return bracket_->sides().size(); }

BUFFERED_CONTOURS_INLINE refined_contour refined_contour::with_tolerance(double tolerance) const {
    refined_contour copy = *this;
    copy.options_.tolerance = detail::checked_tolerance(tolerance);
    return copy;
}

BUFFERED_CONTOURS_INLINE contour_bounds refined_contour::support(const Eigen::VectorXd& direction) const {
    detail::unit_direction("support", direction, dimension());
    const Eigen::VectorXd normal = bracket_->whitened_direction(direction);
    const Eigen::VectorXd w = normal.normalized();
    const auto best_inner = [&]() -> Eigen::VectorXd {
        return *std::ranges::max_element(bracket_->inner_points(), {},
                                         [&](const Eigen::VectorXd& each) { return w.dot(each); });
    };
    const std::size_t most = direction_count() + options_.max_directions;
    bracket_->add(w);
    for (bool has_stalled = false;;) {
        const std::size_t count = direction_count();
        const Eigen::VectorXd inner = best_inner();
        const Eigen::VectorXd outer = detail::support_by_program(bracket_->sides())(w);
        const bool have_met = w.dot(outer - inner) <= options_.tolerance * bracket_->width(w);
        const bool is_last = has_stalled || count >= most;
        if (have_met && !is_last && bracket_->cuts_off(inner, options_.tolerance / 2)) continue;
        if (have_met || is_last) {
            const Eigen::VectorXd point = bracket_->unwhitened(inner);
            return detail::with_diagnostics({direction.dot(point), direction.dot(bracket_->unwhitened(outer)),
                                             normal.norm() * bracket_->error_toward(inner), point},
                                            *bracket_, have_met);
        }
        bracket_->approach(outer, options_.tolerance / 4);
        has_stalled = direction_count() == count;
    }
}

BUFFERED_CONTOURS_INLINE bool refined_contour::contains(const Eigen::VectorXd& point) const {
    detail::check_point("contains", "the point", point, dimension());
    const Eigen::VectorXd x = bracket_->whitened(point);

    const std::size_t most = direction_count() + options_.max_directions;
    if (bracket_->is_in_outer_set(x)) bracket_->add(x - bracket_->centre());
    while (bracket_->is_in_outer_set(x)) {
        const Eigen::VectorXd offset = x - bracket_->approach(x, options_.tolerance / 2);
        if (offset.norm() <=
            options_.tolerance * bracket_->width(offset.normalized()) + detail::contour_bracket::rounding)
            return !bracket_->cuts_off(x, options_.tolerance / 2) && bracket_->is_in_outer_set(x);
        if (direction_count() >= most)
            throw convergence_error{detail::text("contains: the directions ran out at ", direction_count())};
    }
    return false;
}

BUFFERED_CONTOURS_INLINE contour_bounds
refined_contour::largest(const std::function<double(const Eigen::VectorXd&)>& performance) const {
    // Of the way from the centre to the boundary. A higher fraction takes a point that the search left just short of
    // the boundary for an inner one.
    constexpr double least_boundary_fraction = 0.9;
    const auto anywhere = [&](const Eigen::VectorXd& x) { return performance(bracket_->unwhitened(x)); };
    const auto inside = [&](const Eigen::VectorXd& x) {
        const double value = anywhere(x);
        if (std::isnan(value)) throw detail::not_a_number_at(bracket_->unwhitened(x));
        return value;
    };
    detail::largest_search search{*bracket_, inside, anywhere, options_.tolerance};
    const bool have_met = search.run(direction_count() + options_.max_directions);
    const auto& [place, value] = search.inner();
    return detail::with_diagnostics(
        {value, search.outer(), search.gradient(place).norm() * bracket_->error_toward(place),
         bracket_->unwhitened(place), bracket_->first_side(place).second > least_boundary_fraction},
        *bracket_, have_met);
}

BUFFERED_CONTOURS_INLINE design_check check_design(const refined_contour& contour,
                                                   const std::function<double(const Eigen::VectorXd&)>& performance) {
    constexpr double closer = 10;
    constexpr double errors_allowed = 3;
    design_check found;
    const auto counted = [&](const Eigen::VectorXd& point) { return ++found.evaluations, performance(point); };
    contour_bounds bounds = contour.largest(counted);
    if (bounds.inner <= 0 && bounds.outer > 0 && !has_code(bounds.diagnostics, codes::directions_ran_out))
        bounds = contour.with_tolerance(contour.options().tolerance / closer).largest(counted);
    found.largest = bounds.inner;
    found.point = bounds.point;
    found.outer_bound = bounds.outer;
    found.safe = bounds.outer <= 0;
    detail::add_diagnostics(found, bounds.diagnostics);
    if (!bounds.is_on_boundary)
        add_diagnostic(found, detail::warning(
                                  codes::worse_inside,
                                  detail::text("g is largest inside the contour, at ", bounds.point,
                                               ", so its boundary does not hold the worst sea state for this design")));
    const double low = bounds.inner - errors_allowed * bounds.error;
    const double high = bounds.outer + errors_allowed * bounds.error;
    if (low <= 0 && high > 0)
        add_diagnostic(found, detail::warning(codes::too_close_to_call,
                                              detail::text("the verdict is too close to call: the largest g is from ",
                                                           detail::digits{low, 3}, " to ", detail::digits{high, 3})));
    return found;
}

}  // namespace buffered_contours
