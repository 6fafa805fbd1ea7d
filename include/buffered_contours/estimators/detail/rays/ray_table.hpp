#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/detail/lane_array.hpp>
#include <buffered_contours/estimators/detail/lane_map.hpp>
#include <buffered_contours/estimators/detail/rays/radial_grid.hpp>
#include <buffered_contours/estimators/detail/rays/ray_set.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// One replicate's rays through one component, with K variables at each node.
template <int K>
class ray_bundle {
    using lanes = deferred<detail::lanes, K>;

public:
    /// A variable along a ray takes one or more lanes in a row.
    using point_lanes = std::array<lanes, to_size(K)>;

    /// With fewer than K variables, the rest are zero.
    ray_bundle(const lane_map& part, Eigen::Index variables, std::shared_ptr<const radial_grid> grid, double wanted,
               random_stream random, const workers& run)
        : grid_{std::move(grid)}, rule_{*grid_, random.uniform()} {
        const std::vector<weighted_ray> rays = ray_set(to_size(part.scores), wanted, random);
        values_.reserve(rays.size() * length());
        bounds_.resize((rays.size() - 1) / lane_count + 1);
        for (const weighted_ray& each : rays) {
            if (weights_.size() % lane_count == 0) run.poll();
            weights_.push_back(part.weight * each.weight);
            add(part, to_size(variables), each.along);
            bound(weights_.size() - 1);
        }
    }

    static point_lanes zeros() {
        point_lanes all;
        all.fill(lanes::Zero());
        return all;
    }

    [[nodiscard]] const radial_grid& grid() const { return *grid_; }
    [[nodiscard]] const radial_rule& rule() const { return rule_; }
    /// Of a ray, within its replicate.
    [[nodiscard]] double weight(std::size_t number) const { return weights_[number]; }
    /// Of a ray, in lanes.
    [[nodiscard]] std::size_t length() const { return rule_.nodes / lane_count; }
    [[nodiscard]] const point_lanes* values(std::size_t number) const { return &values_[number * length()]; }

    /// The probability beyond the first invalid node of each ray, and the scores of the nearest such node.
    [[nodiscard]] double invalid_probability() const { return invalid_probability_; }
    [[nodiscard]] const ray_vector& invalid_scores() const { return invalid_scores_; }

    /// For each ray, a level that u'V passes at none of its nodes.
    BUFFERED_CONTOURS_KERNEL void upper_bounds(const vector<K>& u, std::vector<lanes>& found) const {
        found.resize(bounds_.size());
        for (std::size_t block = 0; block < bounds_.size(); ++block) {
            const ray_bounds& own = bounds_[block];
            lanes first = lanes::Zero();
            lanes middle = first;
            lanes last = first;
            lanes inner = first;
            lanes outer = first;
            for (std::size_t k = 0; k < to_size(K); ++k) {
                const double each = u[to_index(k)];
                const std::size_t side = each < 0 ? 0 : 1;
                first += each * own.knots[0][k];
                middle += each * own.knots[1][k];
                last += each * own.knots[2][k];
                inner += each * own.deviations[0][side][k];
                outer += each * own.deviations[1][side][k];
            }
            found[block] = (first.max(middle) + inner).max(middle.max(last) + outer);
        }
        for (std::size_t k = weights_.size(); k % lane_count != 0; ++k)
            found.back()[to_index(k % lane_count)] = -infinity;
    }

private:
    /// Of a ray in each lane: three of its points, and how far it strays below and above the two chords between them.
    struct ray_bounds {
        std::array<point_lanes, 3> knots{zeros(), zeros(), zeros()};
        std::array<std::array<point_lanes, 2>, 2> deviations{{{zeros(), zeros()}, {zeros(), zeros()}}};
    };

    void add(const lane_map& part, std::size_t variables, const ray_vector& along) {
        const std::size_t first = values_.size();
        bool has_met_invalid = false;
        for (std::size_t block = 0; block < length(); ++block) {
            std::array<lanes, most_ray_scores> scores;
            for (std::size_t k = 0; k < scores.size(); ++k)
                scores[k] = along[k] * Eigen::Map<const lanes>{&rule_.radii[block * lane_count]};
            point_lanes& points = values_.emplace_back();
            for (std::size_t k = variables; k < points.size(); ++k) points[k].setZero();
            const lane_set invalid = part(scores, std::span{points}.first(variables));
            for (std::size_t lane = 0; invalid.any() && lane < lane_count; ++lane) {
                if (!invalid[lane]) continue;
                const std::size_t node = block * lane_count + lane;
                if (!std::exchange(has_met_invalid, true)) count_invalid(along, node);
                // The last valid point stands in, or else the median.
                const Eigen::VectorXd median = node > 0 ? Eigen::VectorXd{} : part.map(ray_vector{});
                for (std::size_t k = 0; k < variables; ++k)
                    points[k][to_index(lane)] = node > 0 ? at(&values_[first], k, node - 1) : median[to_index(k)];
            }
        }
    }

    void count_invalid(const ray_vector& along, std::size_t node) {
        invalid_probability_ +=
            weights_.back() * std::sqrt(rule_.beyond[node] * rule_.beyond[node - (node > 0 ? 1 : 0)]);
        if (node >= nearest_invalid_) return;
        nearest_invalid_ = node;
        for (std::size_t k = 0; k < along.size(); ++k) invalid_scores_[k] = rule_.radii[node] * along[k];
    }

    // A point of a chord is a mean of its ends, with the same weights for every variable.
    void bound(std::size_t number) {
        // Of the values, so that rounding cannot put a bound below a node.
        constexpr double rounding = 8 * epsilon;
        ray_bounds& own = bounds_[number / lane_count];
        const Eigen::Index lane = to_index(number % lane_count);
        const std::array<std::size_t, 3> knots{0, rule_.nodes / 2, rule_.nodes - 1};
        for (std::size_t k = 0; k < to_size(K); ++k) {
            for (std::size_t j = 0; j < knots.size(); ++j) own.knots[j][k][lane] = at(values(number), k, knots[j]);
            for (std::size_t j = 0; j < 2; ++j) {
                const double start = own.knots[j][k][lane];
                const double slope = (own.knots[j + 1][k][lane] - start) / static_cast<double>(knots[j + 1] - knots[j]);
                double low = 0;
                double high = 0;
                double chord = start;
                for (std::size_t node = knots[j] + 1; node < knots[j + 1]; ++node) {
                    chord += slope;
                    low = std::min(low, at(values(number), k, node) - chord);
                    high = std::max(high, at(values(number), k, node) - chord);
                }
                own.deviations[j][0][k][lane] = low - rounding * std::abs(start);
                own.deviations[j][1][k][lane] = high + rounding * std::abs(start);
            }
        }
    }

    static double at(const point_lanes* values, std::size_t variable, std::size_t node) {
        return values[node / lane_count][variable][to_index(node % lane_count)];
    }

    std::shared_ptr<const radial_grid> grid_;
    radial_rule rule_;
    std::vector<double> weights_;
    std::vector<point_lanes> values_;
    std::vector<ray_bounds> bounds_;
    double invalid_probability_ = 0;
    std::size_t nearest_invalid_ = SIZE_MAX;
    ray_vector invalid_scores_{};
};

/// A model along independent sets of rays. It does not depend on the direction, so all directions share it.
template <int K>
struct ray_table {
    std::size_t replicates = 0;
    /// Whether memory allows no larger table.
    bool is_largest = false;
    /// By replicate, and then by component.
    std::vector<std::unique_ptr<const ray_bundle<K>>> bundles{};

    [[nodiscard]] std::size_t components() const { return bundles.size() / replicates; }
};

}  // namespace buffered_contours::detail
