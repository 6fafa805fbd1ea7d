#pragma once

#include <buffered_contours/analysis/study_options.hpp>
#include <buffered_contours/fitting/counted_model.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>
#include <buffered_contours/io/study.hpp>
#include <buffered_contours/models/joint_model.hpp>
#include <buffered_contours/rosenblatt/regions.hpp>

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <vector>

namespace buffered_contours::detail {

inline region_contour<Eigen::Dynamic> region_of_kind(const joint_model& model, contour_kind kind, double probability,
                                                     const region_options& options) {
    const auto make = is_open_curve(kind) ? exceedance_curve
                                          : (kind == contour_kind::highest_density ? densest_region : mapped_sphere);
    return region_of(model, make, kind, probability, options);
}

inline region_options tracing_of(const study_options& options) {
    return {options.directions, options.tolerance.value_or(contour_options{}.tolerance), options.seed, options.executor,
            options.progress};
}

inline Eigen::VectorXd highest_values(const any_contour<Eigen::Dynamic>& contour) {
    Eigen::VectorXd found(contour.dimension());
    for (Eigen::Index k = 0; k < found.size(); ++k) found[k] = contour.support(Eigen::VectorXd::Unit(found.size(), k));
    return found;
}

/// Gives each of a study's contours its highest values in the counting that was not asked for. Those of a contour from
/// half-spaces are the variables' own levels, so that contour need not be built.
class other_counting {
public:
    other_counting(const study& found, const record& source, const study_options& options)
        : found_{&found}, source_{&source}, options_{&options}, wants_storms_{found.counts == counting::states} {}

    [[nodiscard]] counted_values both_for(const any_contour<Eigen::Dynamic>& contour) const {
        counted_values both{highest_values(contour), Eigen::VectorXd::Constant(contour.dimension(), not_a_number)};
        try {
            both.by_storms = highest_on(contour.kind(), contour.exceedance_probability());
        } catch (const std::domain_error&) {  // NOLINT(bugprone-empty-catch): with too few storms they stay unknown
        }
        if (!wants_storms_) both.by_states.swap(both.by_storms);
        return both;
    }

private:
    [[nodiscard]] counted_model other_model(const fitted_model& model, double probability) const {
        return wants_storms_ ? by_storms(model, probability) : counted_model{model, probability};
    }

    [[nodiscard]] Eigen::VectorXd highest_on(contour_kind kind, double probability) const {
        const std::optional<fitted_model>& model = found_->model;
        if (model && is_region(kind)) {
            const counted_model other = other_model(*model, probability);
            return highest_values(
                region_of_kind(other.model, kind, other.exceedance_probability, tracing_of(*options_)));
        }
        Eigen::VectorXd own = levels(probability, kind != contour_kind::classical && kind != contour_kind::valid);
        if (kind == contour_kind::a_factor) return options_->a_factor.value_or(1) * own;
        if (kind != contour_kind::inflated || !model) return own;
        const Eigen::VectorXd centre = mean(*model);
        return centre + options_->inflation.value_or(1) * (own - centre);
    }

    [[nodiscard]] Eigen::VectorXd levels(double probability, bool is_buffered) const {
        Eigen::VectorXd found(source_->points.rows());
        if (found_->extremes.variables.empty() && found_->model) {
            std::vector<Eigen::VectorXd> axes;
            axes.reserve(to_size(found.size()));
            for (Eigen::Index k = 0; k < found.size(); ++k) axes.emplace_back(Eigen::VectorXd::Unit(found.size(), k));
            const counted_model other = other_model(*found_->model, probability);
            const auto tails = fitted_tails(other.model, axes, other.exceedance_probability, workers_of(*options_));
            std::ranges::transform(tails, found.begin(), [&](const auto& each) {
                return (is_buffered ? each.superquantile : each.quantile).value;
            });
        }
        for (const variable_extremes& own : found_->extremes.variables) {
            const return_levels& at =
                *std::ranges::find(own.return_values, probability, &return_levels::exceedance_probability);
            const auto& by_states = is_buffered ? at.buffered_by_states : at.by_states;
            const auto& by_storms = is_buffered ? at.buffered_by_storms : at.by_storms;
            found[to_index(own.variable)] = (wants_storms_ ? by_storms : by_states).value_or(not_a_number);
        }
        return found;
    }

    const study* found_;
    const record* source_;
    const study_options* options_;
    bool wants_storms_;
};

}  // namespace buffered_contours::detail
