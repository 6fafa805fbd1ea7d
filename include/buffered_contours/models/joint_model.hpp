#pragma once

#include <buffered_contours/contours/contour.hpp>
#include <buffered_contours/contours/scaling.hpp>
#include <buffered_contours/contours/sections.hpp>
#include <buffered_contours/contours/steepness.hpp>
#include <buffered_contours/core/variable_label.hpp>
#include <buffered_contours/estimators/draw_sample.hpp>
#include <buffered_contours/models/detail/model_operations.hpp>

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

/// A distribution of any type with its variables' names, for programs that learn the model at run time. Every point and
/// direction, given or returned, is in the order of `variables()`, which need not be the distribution's. Copies share
/// the distribution, and the contours made from it keep it alive.
class joint_model {
public:
    /// Throws std::invalid_argument if a list has the wrong length, or the places are not each variable's once.
    template <Distribution D>
    explicit joint_model(D distribution, model_description description = {})
        : joint_model{detail::operations_of(std::move(distribution)), std::move(description)} {}

    /// From a fitted_model, in the order of its record.
    template <class Fitted>
        requires requires(const Fitted& model) {
            { model.distribution() } -> Distribution;
            model.places();
            model.parts;
        }
    joint_model(const Fitted& model)  // NOLINT(*-explicit-*): a fit goes wherever a model does
        : joint_model{model.distribution(),
                      {.variables = model.variables,
                       .state_hours = model.state_hours,
                       .places = model.places(),
                       .diagnostics = model.diagnostics,
                       .steepness = model.steepness}} {}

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

    joint_model(detail::model_operations operations, model_description description);
    [[nodiscard]] const detail::model_operations& operations() const { return *operations_; }

private:
    std::shared_ptr<const detail::model_operations> operations_;
    model_description description_;
};

/// A joint_model or a fitted_model.
template <class M>
concept Model = std::convertible_to<const M&, joint_model>;

namespace detail {

/// In the order of the model's variables. It refers to the model's distribution.
template <int N = Eigen::Dynamic>
distribution_view<N> ordered_view(const joint_model& model) {
    return reordered_view<N>(model.operations().own, model.places());
}

template <int N>
std::vector<convex_contour<N>> model_contours(const joint_model& model, const contour_request& request,
                                              const any_method& method, contour_options options);

}  // namespace detail

/// As for a distribution. Throws std::invalid_argument too if the method does not suit the model.
template <std::same_as<joint_model> M>
std::vector<convex_contour<Eigen::Dynamic>> contours(const M& model, const contour_request& request,
                                                     const any_method& method = {},
                                                     const contour_options& options = {}) {
    return detail::model_contours<Eigen::Dynamic>(model, request, method, options);
}

/// As for a distribution.
template <Model M>
std::vector<tail<Eigen::Dynamic>> tails(const M& model, std::vector<Eigen::VectorXd> directions,
                                        double exceedance_probability, const any_method& method = {},
                                        const execution_options& options = {}) {
    const joint_model& whole = model;
    const auto prepare = [&](const detail::tail_plan& plan) -> detail::source_pointer<Eigen::Dynamic> {
        return std::make_unique<detail::adapted_source<Eigen::Dynamic, Eigen::Dynamic>>(
            whole.operations().prepare(method, plan), whole.places());
    };
    return detail::tails_from(prepare, whole.dimension(), std::move(directions), exceedance_probability,
                              detail::workers_of(options));
}

/// As for a distribution.
template <Model M>
Eigen::VectorXd mean(const M& model) {
    const joint_model& whole = model;
    return detail::in_order(whole.operations().mean(), whole.places());
}

/// The contour scaled about the model's mean.
template <Model M>
convex_contour<Eigen::Dynamic> inflate(const convex_contour<Eigen::Dynamic>& original, double factor, const M& model) {
    return inflate(original, factor, mean(model));
}

/// As for a distribution.
template <Model M>
void draw_blocks(const M& model, const monte_carlo& sampler, const std::function<bool(const Eigen::MatrixXd&)>& visit,
                 const execution_options& options = {}) {
    draw_blocks(detail::ordered_view(model), sampler, visit, options);
}

/// As for a distribution.
template <Model M>
Eigen::MatrixXd draw_sample(const M& model, const monte_carlo& sampler, const execution_options& options = {}) {
    return draw_sample(detail::ordered_view(model), sampler, options);
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/models/impl/joint_model.ipp>
#endif
