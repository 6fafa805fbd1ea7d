#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/detail/lane_array.hpp>

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Finds where in normal space a tail may have its probability: the points of a sphere at which a function is high.
template <int S>
class maxima_search {
public:
    /// Of the point in each lane. Minus infinity where the model is invalid.
    using function = std::function<lanes(std::span<const lanes> scores)>;

    maxima_search(function objective, Eigen::Index dimension, double radius)
        : objective_{std::move(objective)}, dimension_{dimension}, radius_{radius} {}

    /// The local maxima found from the centre and from each axis. An axis that is high but leads to another maximum is
    /// listed too: one long-tailed variable can carry a ridge of probability that has no maximum of its own.
    [[nodiscard]] std::vector<vector<S>> candidates() const {
        // A start must rise by this fraction of the first maximum's rise. A lower one costs more searches.
        constexpr double notable_fraction = 0.3;
        // Each start leaves its axis uphill by an angle with this tangent, since the axis may hold a saddle. A larger
        // one may pass the maximum that is nearest to the axis.
        constexpr double tilt = 0.3;
        const probe centre = probe_at(vector<S>::Zero(dimension_));
        const probe first =
            local_maximum(probe_at(radius_ * (centre.ascent.any() ? centre.ascent : vector<S>::Unit(dimension_, 0))));
        std::vector<vector<S>> found{first.scores};
        const double notable = centre.value + notable_fraction * (first.value - centre.value);
        std::vector<vector<S>> ridges;
        for (Eigen::Index k = 0; k < 2 * dimension_; ++k) {
            probe start = probe_at((k < dimension_ ? radius_ : -radius_) * vector<S>::Unit(dimension_, k % dimension_));
            start.ascent[k % dimension_] = 0;
            start = probe_at(radius_ * (start.scores + tilt * radius_ * start.ascent.normalized()).normalized());
            if (!(start.value > notable)) continue;
            add_if_new(local_maximum(start).scores, found);
            ridges.push_back(start.scores);
        }
        for (const vector<S>& ridge : ridges) add_if_new(ridge, found);
        return found;
    }

private:
    struct probe {
        vector<S> scores;
        double value = 0;
        /// The unit direction of steepest ascent, or zero.
        vector<S> ascent;
    };

    static void add_if_new(const vector<S>& point, std::vector<vector<S>>& found) {
        // In normal scores. A proposal component starts with unit spread, so it covers nearer points.
        constexpr double least_separation = 1.5;
        if (std::ranges::all_of(found, [&](const vector<S>& each) { return (each - point).norm() > least_separation; }))
            found.push_back(point);
    }

    // The point is in the first lane, and a step along one axis in each of the others.
    [[nodiscard]] probe probe_at(const vector<S>& scores) const {
        // Of a forward difference, in normal scores. Only a rough direction is needed.
        constexpr double step = 1e-2;
        probe found{scores, 0, scores};
        std::vector<lanes> points(to_size(dimension_));
        for (Eigen::Index first = 0; first < dimension_; first += lane_count - 1) {
            const Eigen::Index count = std::min<Eigen::Index>(lane_count - 1, dimension_ - first);
            for (Eigen::Index k = 0; k < dimension_; ++k) points[to_size(k)].setConstant(scores[k]);
            for (Eigen::Index k = 0; k < count; ++k) points[to_size(first + k)][k + 1] += step;
            const lanes values = objective_(points);
            found.value = values[0];
            for (Eigen::Index k = 0; k < count; ++k) found.ascent[first + k] = values[k + 1] - values[0];
        }
        found.ascent = found.ascent.allFinite() ? found.ascent.normalized() : vector<S>::Zero(dimension_);
        return found;
    }

    // At a maximum on the sphere, z is parallel to the gradient g. So the step is
    //     z <- radius unit(z + t (radius unit(g) - z)),
    // with the step length t halved until the function rises.
    [[nodiscard]] probe local_maximum(probe here) const {
        // The sampler adapts afterwards, so a rough maximum will do.
        constexpr int most_rounds = 12;
        constexpr double shortest_move = 0.05;
        constexpr double shortest_step_length = 0.01;
        double step_length = 1;
        for (int round = 0; round < most_rounds;) {
            const vector<S> next =
                radius_ * (here.scores + step_length * (radius_ * here.ascent - here.scores)).normalized();
            if ((next - here.scores).norm() < shortest_move || step_length < shortest_step_length) break;
            if (probe there = probe_at(next); there.value > here.value) {
                here = std::move(there);
                ++round;
            } else {
                step_length /= 2;
            }
        }
        return here;
    }

    function objective_;
    Eigen::Index dimension_;
    double radius_;
};

}  // namespace buffered_contours::detail
