#pragma once

#include <buffered_contours/models/joint_model.hpp>

#include <memory>
#include <numeric>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE joint_model::joint_model(detail::model_operations operations, model_description description)
    : operations_{std::make_shared<const detail::model_operations>(std::move(operations))},
      description_{std::move(description)},
      points_{operations_->points} {
    const Eigen::Index n = points_.dimension();
    std::vector<Eigen::Index> in_turn(detail::to_size(n));
    std::iota(in_turn.begin(), in_turn.end(), 0);
    if (description_.variables.empty()) {
        for (const Eigen::Index k : in_turn) description_.variables.push_back({detail::text("x", k + 1)});
    }
    detail::check_labels("joint_model", description_.variables, n);
    if (description_.places.empty()) description_.places = in_turn;
    if (description_.symbols.empty()) description_.symbols = detail::symbols_of(description_.variables);
    if (!std::is_permutation(places().begin(), places().end(), in_turn.begin(), in_turn.end()))
        throw std::invalid_argument{
            detail::text("joint_model: the places must be the numbers from 0 to ", n - 1, ", each once")};
    if (std::ssize(symbols()) != n)
        throw std::invalid_argument{
            detail::text("joint_model: there are ", symbols().size(), " symbols for ", n, " variables")};
    if (description_.state_hours) detail::check_positive("joint_model", "state_hours", *description_.state_hours);
    if (places() == in_turn) return;
    // The normal scores keep their order.
    const auto reordered = [&]<class Argument>(std::function<Eigen::VectorXd(Argument)>& point) {
        if (!point) return;
        point = [places = places(), own = point](Argument given) { return detail::in_order(own(given), places); };
    };
    points_.places = places();
    reordered(points_.draw);
    reordered(points_.stored_point);
    for (detail::normal_map<Eigen::Dynamic>& each : points_.components) reordered(each.map);
}

BUFFERED_CONTOURS_INLINE joint_model joint_model::with_state_hours(double hours) const {
    detail::check_positive("joint_model", "state_hours", hours);
    joint_model copy = *this;
    copy.description_.state_hours = hours;
    return copy;
}

BUFFERED_CONTOURS_INLINE joint_model joint_model::distribution() const {
    model_description own{
        .title = title(), .variables = variables(), .state_hours = state_hours(), .symbols = symbols()};
    for (std::size_t k = 0; k < places().size(); ++k) {
        own.variables[detail::to_size(places()[k])] = variables()[k];
        own.symbols[detail::to_size(places()[k])] = symbols()[k];
    }
    return {*operations_, std::move(own)};
}

BUFFERED_CONTOURS_INLINE Eigen::VectorXd joint_model::mean() const {
    return detail::in_order(operations_->mean(), places());
}

BUFFERED_CONTOURS_INLINE Eigen::MatrixXd joint_model::scatter() const {
    return operations_->scatter()(places(), places());
}

BUFFERED_CONTOURS_INLINE source_pointer<Eigen::Dynamic> joint_model::in_order(
    source_pointer<Eigen::Dynamic> own) const {
    if (points_.places.empty()) return own;
    return std::make_unique<detail::adapted_source<Eigen::Dynamic, Eigen::Dynamic>>(std::move(own), places());
}

BUFFERED_CONTOURS_INLINE source_pointer<Eigen::Dynamic> joint_model::prepare(const automatic& method,
                                                                             const tail_plan& plan) const {
    return in_order(operations_->best(method, plan));
}

BUFFERED_CONTOURS_INLINE source_pointer<Eigen::Dynamic> joint_model::prepare(const quadrature& method,
                                                                             const tail_plan& plan) const {
    if (!operations_->integrated)
        throw std::invalid_argument{
            "quadrature: it needs a hierarchical model of two or three variables, or a mixture of such; choose "
            "another method"};
    return in_order(operations_->integrated(method, plan));
}

BUFFERED_CONTOURS_INLINE source_pointer<Eigen::Dynamic> joint_model::prepare(const importance_sampling& method,
                                                                             const tail_plan& plan) const {
    if (!operations_->importance)
        throw std::invalid_argument{
            "importance sampling: it needs a model with a map from normal space; choose another method"};
    return in_order(operations_->importance(method, plan));
}

BUFFERED_CONTOURS_INLINE source_pointer<Eigen::Dynamic> joint_model::prepare(const monte_carlo& method,
                                                                             const tail_plan& plan) const {
    return in_order(operations_->sampled(method, plan));
}

}  // namespace buffered_contours
