#pragma once

#include <buffered_contours/contours/contour.hpp>
#include <buffered_contours/contours/scaling.hpp>
#include <buffered_contours/contours/sections.hpp>
#include <buffered_contours/contours/steepness.hpp>
#include <buffered_contours/core/variable_label.hpp>
#include <buffered_contours/estimators/draw_sample.hpp>
#include <buffered_contours/estimators/mean.hpp>

#include <concepts>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours {

/// What a joint_model says of its distribution. The lists are in the order of results.
struct model_description {
    std::string title{};
    /// With none, they are called x1, x2 and so on.
    std::vector<variable_label> variables{};
    /// The duration of a sea state, which turns a return period into a probability.
    std::optional<double> state_hours{};
    /// Each variable's place in the distribution. With none, the order is the distribution's.
    std::vector<Eigen::Index> places{};
    /// What formulas call the variables. With none, they follow from the names.
    std::vector<std::string> symbols{};
    std::vector<diagnostic> diagnostics{};
    /// Where a study cuts its design sea states, unless it is told otherwise.
    std::optional<site_steepness> steepness{};
};

namespace detail {

template <std::copy_constructible M>
using preparer = std::function<source_pointer<Eigen::Dynamic>(const M&, const tail_plan&)>;

/// All that needs a distribution's type, with the variables in its order. A method that it does not allow is empty.
struct model_operations {
    point_source<Eigen::Dynamic> points;
    std::function<Eigen::MatrixXd()> scatter;
    preparer<automatic> best;
    preparer<quadrature> integrated{};
    preparer<importance_sampling> importance{};
    preparer<monte_carlo> sampled{};
    std::function<Eigen::VectorXd()> mean{};
};

template <std::copy_constructible M, Distribution D>
preparer<M> preparer_of(const D& distribution) {
    if constexpr (Method<M, D>) {
        return [&distribution](const M& method, const tail_plan& plan) {
            return resized<Eigen::Dynamic>(buffered_contours::prepare(method, distribution, plan));
        };
    } else {
        return {};
    }
}

/// With the best method alone, so that no other is compiled. It refers to the distribution.
template <Distribution D>
model_operations least_operations(const D& distribution) {
    return {point_source_of<Eigen::Dynamic>(distribution),
            [&distribution]() -> Eigen::MatrixXd { return scatter_of(distribution); },
            preparer_of<automatic>(distribution)};
}

template <Distribution D>
model_operations operations_of(D given) {
    const auto held = std::make_shared<const D>(std::move(given));
    model_operations all = least_operations(*held);
    all.points.owner = held;
    all.integrated = preparer_of<quadrature>(*held);
    all.importance = preparer_of<importance_sampling>(*held);
    all.sampled = preparer_of<monte_carlo>(*held);
    all.mean = [&distribution = *held]() -> Eigen::VectorXd { return buffered_contours::mean(distribution); };
    return all;
}

}  // namespace detail

/// A distribution of any type with its variables' names, for programs that learn the model at run time. It is itself a
/// Distribution. Every point and direction, given or returned, is in the order of `variables()`, which need not be that
/// of the distribution that it was given. Copies share that distribution, and the contours made from it keep it alive.
class joint_model {
public:
    /// Throws std::invalid_argument if a list has the wrong length, or the places are not each variable's once.
    template <Distribution D>
        requires(!NamedModel<D>)
    explicit joint_model(D distribution, model_description description = {})
        : joint_model{detail::operations_of(std::move(distribution)), std::move(description)} {}

    /// From a fitted_model, in the order of its record.
    template <class Fitted>
        requires(!std::derived_from<Fitted, joint_model>) && NamedModel<Fitted>
    joint_model(const Fitted& model) : joint_model{model.joint()} {}  // NOLINT(*-explicit-*): a fit is a model too

    joint_model(detail::model_operations operations, model_description description);

    [[nodiscard]] Eigen::Index dimension() const { return std::ssize(variables()); }
    [[nodiscard]] const std::string& title() const { return description_.title; }
    [[nodiscard]] const std::vector<variable_label>& variables() const { return description_.variables; }
    [[nodiscard]] const std::vector<std::string>& symbols() const { return description_.symbols; }
    [[nodiscard]] const std::vector<Eigen::Index>& places() const { return description_.places; }
    [[nodiscard]] std::optional<double> state_hours() const { return description_.state_hours; }
    [[nodiscard]] const std::vector<diagnostic>& diagnostics() const { return description_.diagnostics; }
    [[nodiscard]] const std::optional<site_steepness>& steepness() const { return description_.steepness; }

    /// The same model for sea states of another duration. Throws std::domain_error unless that is positive.
    [[nodiscard]] joint_model with_state_hours(double hours) const;
    /// The same model with its variables in the order of the distribution that it was given.
    [[nodiscard]] joint_model distribution() const;
    [[nodiscard]] const joint_model& joint() const { return *this; }

    [[nodiscard]] Eigen::VectorXd draw(random_stream& random) const { return points_.draw(random); }
    [[nodiscard]] Eigen::VectorXd mean() const;
    /// In proportion to the covariance, or to that of a few draws.
    [[nodiscard]] Eigen::MatrixXd scatter() const;
    [[nodiscard]] const detail::point_source<Eigen::Dynamic>& points() const { return points_; }

    /// The methods that need the distribution's type. They throw std::invalid_argument if it does not allow them.
    [[nodiscard]] source_pointer<Eigen::Dynamic> prepare(const automatic& method, const tail_plan& plan) const;
    [[nodiscard]] source_pointer<Eigen::Dynamic> prepare(const quadrature& method, const tail_plan& plan) const;
    [[nodiscard]] source_pointer<Eigen::Dynamic> prepare(const importance_sampling& method,
                                                         const tail_plan& plan) const;
    [[nodiscard]] source_pointer<Eigen::Dynamic> prepare(const monte_carlo& method, const tail_plan& plan) const;

private:
    [[nodiscard]] source_pointer<Eigen::Dynamic> in_order(source_pointer<Eigen::Dynamic> own) const;

    std::shared_ptr<const detail::model_operations> operations_;
    model_description description_;
    detail::point_source<Eigen::Dynamic> points_;
};

/// Any method for a joint_model, chosen at run time. It is `automatic` unless one is given.
class any_method {
public:
    any_method() : any_method{automatic{}} {}

    template <class M>
        requires(!std::same_as<M, any_method>) && Method<M, joint_model>
    any_method(M method)  // NOLINT(*-explicit-*): converts as std::function does
        : prepare_{[method = std::move(method)](const joint_model& model, const tail_plan& plan) {
              return buffered_contours::prepare(method, model, plan);
          }} {}

    [[nodiscard]] source_pointer<Eigen::Dynamic> prepare(const joint_model& model, const tail_plan& plan) const {
        return prepare_(model, plan);
    }

private:
    std::function<source_pointer<Eigen::Dynamic>(const joint_model&, const tail_plan&)> prepare_;
};

namespace detail {

/// For work that needs the best method alone. It may refer to the model.
template <Model M>
joint_model view_of(const M& model) {
    if constexpr (NamedModel<M>) {
        return model.joint();
    } else {
        return {least_operations(model), {}};
    }
}

}  // namespace detail
}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/models/impl/joint_model.ipp>
#endif
