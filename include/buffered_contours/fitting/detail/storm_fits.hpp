#pragma once

#include <buffered_contours/core/detail/workers.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/fitting/detail/prepared_series.hpp>
#include <buffered_contours/fitting/detail/storm_shapes.hpp>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Peaks over threshold along some directions of a series. If N states were observed, the level for Pe is the one that
/// m = Pe N storms of the record are expected to exceed.
class storm_fits {
public:
    /// Throws std::domain_error if a direction has too few storms.
    storm_fits(const prepared_series& record, const storms& method, std::vector<Eigen::VectorXd> directions,
               double prior_shape, const workers& run)
        : directions_{std::move(directions)}, tails_(directions_.size()), states_observed_{record.states_observed} {
        const time_series& series = *record.series;
        if (series.scatter)
            throw std::domain_error{"storms: a scatter table has no times, so it shows no storms; fit a model instead"};
        run.for_each_step("directions", directions_.size(), [&](std::size_t k) {
            const Eigen::VectorXd values = record.columns.lazyProduct(directions_[k]);
            tails_[k] = tail_of(storm_peaks({values.data(), to_size(values.size())}, record.hours, method.window_hours),
                                method);
        });
        const whitening<Eigen::Dynamic>& transform = record.transform;
        std::vector<Eigen::VectorXd> whitened;
        whitened.reserve(directions_.size());
        for (const Eigen::VectorXd& each : directions_) whitened.emplace_back(transform.whiten(each).normalized());
        shapes_ = pooled_shapes(tails_, whitened, prior_shape);
        for (std::size_t k = 0; k < shapes_.size(); ++k) {
            const shape_bounds bounds =
                bounds_along(variable_weights(directions_[k], transform), series.variables, method);
            const double free = std::exchange(shapes_[k], std::clamp(shapes_[k], bounds.lower, bounds.upper));
            if (shapes_[k] != free && bounds.lower < bounds.upper) ++on_bounds_;
        }
    }

    [[nodiscard]] const std::vector<Eigen::VectorXd>& directions() const { return directions_; }

    /// The classical level and the buffered one. Throws std::domain_error if too many storms are to exceed them.
    [[nodiscard]] std::array<estimate, 2> levels(std::size_t direction, double probability) const {
        const double expected = probability * states_observed_;
        const storm_tail& own = tails_[direction];
        if (2 * expected > static_cast<double>(own.size())) {
            throw std::domain_error{text("storms: the return period is too short; it asks for ", digits{expected, 3},
                                         " storms beyond the contour, and the record has only ", own.size())};
        }
        return own.levels(expected, shapes_[direction]);
    }

    [[nodiscard]] std::vector<diagnostic> diagnostics() const {
        // From a third, the tail has no finite skewness.
        constexpr double long_tail_shape = 1.0 / 3;
        std::vector<diagnostic> found;
        if (const double longest = std::ranges::max(shapes_); longest > long_tail_shape) {
            found.push_back(
                warning(codes::long_storm_tail,
                        text("a storm tail is very long: in some direction its Pareto shape is ", digits{longest, 2},
                             ", so a few storms decide the level, and the buffered one still more")));
        }
        if (on_bounds_ > 0) {
            found.push_back(note(codes::parameter_on_bound, text("the storms' Pareto shape ends on a bound in ",
                                                                 on_bounds_, " of ", shapes_.size(), " directions")));
        }
        return found;
    }

private:
    static storm_tail tail_of(std::vector<double> peaks, const storms& method) {
        // A choice. With fewer peaks, the two parameters of a tail are hardly determined.
        constexpr std::size_t fewest_peaks = 20;
        if (peaks.size() < fewest_peaks) {
            throw std::domain_error{text("storms: the record has ", peaks.size(),
                                         " storm peaks in some direction, but must have ", fewest_peaks,
                                         ", which takes about five months; fit a model instead")};
        }
        const auto in_tail = static_cast<std::size_t>(method.tail_share * static_cast<double>(peaks.size()));
        const std::size_t fitted = std::max(in_tail, std::min(fewest_peaks, peaks.size() / 2));
        return {std::move(peaks), fitted};
    }

    std::vector<Eigen::VectorXd> directions_;
    std::vector<storm_tail> tails_;
    std::vector<double> shapes_;
    double states_observed_;
    std::size_t on_bounds_ = 0;
};

}  // namespace buffered_contours::detail
