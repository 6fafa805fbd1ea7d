#pragma once

#include <buffered_contours/models/joint_model.hpp>
#include <buffered_contours/reliability/check_results.hpp>

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace buffered_contours {

struct refinement_options {
    /// How far apart the bounds may be, as a fraction of the contour's width.
    double tolerance = 5e-3;
    /// About the most that one question may add. It then ends with a warning, and with the bounds that it has.
    std::size_t max_directions = 2000;
    any_method method{};
    /// Without one, no thread is started.
    buffered_contours::executor executor{};
    progress_callback progress{};
};

/// The largest value of a function on the true contour lies between two bounds.
struct contour_bounds {
    /// The value at `point`, which is in the contour.
    double inner = 0;
    /// The largest value on a polytope that holds the contour.
    double outer = 0;
    /// What the levels' own errors add to both. A standard error, if they are sampled.
    double error = 0;
    Eigen::VectorXd point{};
    /// Whether the point is on the boundary, and not well inside.
    bool is_on_boundary = true;
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
};

namespace detail {

class contour_bracket;

}  // namespace detail

/// A classical or buffered contour that keeps its model, and finds the half-spaces that each question needs. No list of
/// directions covers the sphere in five variables, but a question needs few. Copies share the half-spaces found so far,
/// so one thread at a time may ask.
///
/// A classical contour can be improper, and then a half-space that was never found may cut off an inner point. There is
/// a search for one, so such an inner bound is numerical evidence. The outer bound, which is the safe one, holds
/// anyway.
class refined_contour {
public:
    /// Throws std::invalid_argument for another kind, and otherwise as `contours` does.
    refined_contour(const joint_model& model, double exceedance_probability, contour_kind kind,
                    const refinement_options& options = {});
    /// Starts from the half-spaces of a contour that was made from the same model.
    refined_contour(const joint_model& model, const convex_contour<Eigen::Dynamic>& start,
                    const refinement_options& options = {});

    [[nodiscard]] contour_kind kind() const { return kind_; }
    [[nodiscard]] double exceedance_probability() const { return probability_; }
    [[nodiscard]] Eigen::Index dimension() const { return model_.dimension(); }
    [[nodiscard]] const refinement_options& options() const { return options_; }
    /// How many half-spaces have been found.
    [[nodiscard]] std::size_t direction_count() const;

    /// The same contour with another tolerance. It shares the half-spaces.
    [[nodiscard]] refined_contour with_tolerance(double tolerance) const;

    /// The largest direction'v. The direction need not have unit length.
    [[nodiscard]] contour_bounds support(const Eigen::VectorXd& direction) const;

    /// False only if a half-space of the contour leaves the point out. A point that is outside by less than the
    /// tolerance may count as inside. Throws convergence_error if the directions run out first.
    [[nodiscard]] bool contains(const Eigen::VectorXd& point) const;

    /// The largest g. Its width is about its range over the contour. The outer bound comes from local searches with
    /// several starts, so a narrow peak of g can be missed. Throws std::domain_error if g is NaN in the contour.
    [[nodiscard]] contour_bounds largest(const std::function<double(const Eigen::VectorXd&)>& performance) const;

private:
    refined_contour(const contour_data<Eigen::Dynamic>& known, joint_model model, refinement_options options);

    joint_model model_;
    contour_kind kind_;
    double probability_;
    refinement_options options_;
    std::shared_ptr<detail::contour_bracket> bracket_;
};

/// The largest g on the true contour, where a polytope would be too coarse. If zero lies between the bounds, they are
/// brought ten times closer. If it still does, or is within three errors, a warning says that the verdict is too close
/// to call.
design_check check_design(const refined_contour& contour,
                          const std::function<double(const Eigen::VectorXd&)>& performance);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/reliability/impl/refined_contour.ipp>
#endif
