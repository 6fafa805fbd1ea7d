#pragma once

#include <buffered_contours/contours/detail/contour_diagnostics.hpp>
#include <buffered_contours/contours/detail/level_table.hpp>
#include <buffered_contours/contours/options.hpp>
#include <buffered_contours/estimators/tail_source.hpp>
#include <buffered_contours/geometry/detail/direction_mesh.hpp>
#include <buffered_contours/geometry/directions.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// With more variables, no mesh of a usable size covers the sphere of directions.
inline constexpr Eigen::Index most_refined_variables = 4;

/// Chooses the directions and finds the tails along them. They are the same for every kind and probability, and both
/// levels have a say in them even if one alone is wanted: contours then nest as polytopes, not just in the limit.
template <int N>
class direction_refinement {
public:
    direction_refinement(tail_source<N>& source, whitening<N> transform, std::vector<double> probabilities,
                         const contour_options& options)
        : source_{&source},
          transform_{std::move(transform)},
          probabilities_{std::move(probabilities)},
          tables_(2 * probabilities_.size()) {
        const Eigen::Index n = transform_.dimension();
        if (!(options.tolerance > 0 && options.tolerance < 1))
            reject("contour", "tolerance", options.tolerance, "above 0 and below 1");
        if (!options.given_directions.empty()) {
            for (const Eigen::VectorXd& each : options.given_directions)
                directions_.emplace_back(unit_direction("contour", each, n));
            evaluate();
            return;
        }
        if (options.directions > 0 || n > most_refined_variables) {
            directions_ =
                options.directions > 0 ? spread_directions(options.directions, transform_) : default_directions();
            evaluate();
        } else {
            refine(options.tolerance, options.max_directions > 0
                                          ? options.max_directions
                                          : (n == 4 ? most_directions_of_four : most_mesh_directions));
        }
        if (n == 2) sort_by_angle();
        if constexpr (N != 2 && N != 3) {
            if (options.directions == 0 && n > 3 && n <= most_variables_with_refined_planes)
                refine_planes(std::max(options.tolerance, tolerated_gap),
                              options.max_directions > 0 ? options.max_directions : most_mesh_directions);
        }
    }

    [[nodiscard]] const std::vector<vector<N>>& directions() const { return directions_; }
    [[nodiscard]] const whitening<N>& transform() const { return transform_; }
    [[nodiscard]] const level_table<N>& table(std::size_t probability, bool buffered) const {
        return tables_[2 * probability + (buffered ? 1 : 0)];
    }

private:
    /// With four variables each direction costs more, and adds more vertices.
    static constexpr std::size_t most_directions_of_four = 2'000;
    /// The planes grow as the square of the variables, and each needs some thirty directions.
    static constexpr Eigen::Index most_variables_with_refined_planes = 10;

    // No mesh of a usable size covers such a sphere. The planes of each two variables come first, since they are what
    // figures show.
    [[nodiscard]] std::vector<vector<N>> default_directions() const {
        const Eigen::Index n = transform_.dimension();
        // More directions leave a smaller gap, and each costs a level. The planes divide a budget, in multiples of four
        // for their quadrants.
        constexpr Eigen::Index budget = 480;
        constexpr Eigen::Index fewest_per_plane = 8;
        constexpr Eigen::Index most_per_plane = 48;
        constexpr std::size_t off_the_planes = 200;
        const auto per_plane =
            to_size(std::clamp<Eigen::Index>(2 * budget / (n * (n - 1)) / 4 * 4 + 4, fewest_per_plane, most_per_plane));
        std::vector<vector<N>> directions = plane_directions(per_plane, transform_);
        const std::size_t count = directions.size() + off_the_planes;
        if constexpr (N != 2 && N != 3) return fill_largest_gaps(std::move(directions), count, transform_);
        return directions;
    }

    /// Brings the level tables up to date with the directions.
    void evaluate() {
        for (std::size_t p = 0; p < probabilities_.size(); ++p) {
            const auto pending = std::span<const vector<N>>{directions_}.subspan(tables_[2 * p].levels.size());
            const std::vector<tail<N>> found = source_->tails(pending, probabilities_[p]);
            for (std::size_t k = 0; k < found.size(); ++k) {
                append(tables_[2 * p], pending[k], found[k].quantile, found[k].boundary_point);
                append(tables_[2 * p + 1], pending[k], found[k].superquantile, found[k].mean);
            }
        }
        for (level_table<N>& each : tables_) add_widths(each);
    }

    // A sampled boundary point is a mean of points near the plane, and is moved onto it.
    void append(level_table<N>& table, const vector<N>& direction, const estimate& level,
                const vector<N>& point) const {
        table.levels.push_back(level);
        table.points.push_back(point + (level.value - direction.dot(point)) * transform_.shortest_step(direction));
        table.bulges.push_back(0);
    }

    // From a few hundred of the boundary points, so if anything too small.
    void add_widths(level_table<N>& table) const {
        // A width only scales a tolerance, so it may be rough.
        constexpr std::size_t most_points = 256;
        // In standard deviations. It keeps a width positive where the contour is flat or empty.
        constexpr double least_width = 0.01;
        const std::size_t stride = 1 + table.points.size() / most_points;
        Eigen::Matrix<double, Eigen::Dynamic, N> cloud(to_index((table.points.size() + stride - 1) / stride),
                                                       transform_.dimension());
        for (Eigen::Index row = 0; row < cloud.rows(); ++row)
            cloud.row(row) = table.points[to_size(row) * stride].transpose();
        for (std::size_t k = table.widths.size(); k < directions_.size(); ++k) {
            const double across = table.levels[k].value - cloud.lazyProduct(directions_[k]).minCoeff();
            table.widths.push_back(std::max(across, least_width * transform_.whiten(directions_[k]).norm()));
        }
    }

    void refine(double tolerance, std::size_t max_directions) {
        direction_mesh<N> mesh{transform_};
        const Eigen::Index n = transform_.dimension();
        // Beyond the plane, a round splits only the edges within this factor of the worst. A wider range needs fewer
        // rounds, but spends directions on edges that a cap would have passed over.
        constexpr float priority_range = 4;
        mesh.split_longer_than(first_mesh_edge(n), max_directions);
        while (directions_.size() < mesh.directions().size()) {
            directions_ = mesh.directions();
            evaluate();
            const auto edges = mesh.edges();
            std::vector<float> priority(edges.size(), 0);
            for (level_table<N>& each : tables_) {
                if (each.finite()) measure(each, mesh, edges, tolerance, priority);
            }
            const float least = std::max(1.0F, n == 2 ? 0 : std::ranges::max(priority) / priority_range);
            std::vector<std::pair<double, std::size_t>> order;
            for (std::size_t k = 0; k < edges.size(); ++k) {
                if (priority[k] > least) order.emplace_back(-priority[k], k);
            }
            // The worst go first, so that a limit on the directions leaves an even error.
            std::ranges::sort(order);
            for (const auto& [rank, k] : order) mesh.split(edges[k], max_directions);
        }
    }

    /// After whitening, and as a chord of the unit sphere.
    [[nodiscard]] double angle_between(std::size_t i, std::size_t j) const {
        return (transform_.whiten(directions_[i]).normalized() - transform_.whiten(directions_[j]).normalized()).norm();
    }

    /// Raises each edge's priority to its gap over what is allowed. The true contour holds the boundary points p, so
    /// the gap is at most the height of the polytope's corner above them. For whitened unit directions u it is taken as
    ///     gap = (|u_i'(p_i - p_j)| + |u_j'(p_j - p_i)|) (n - 1) / (2 n).
    /// On a unit sphere the sum is t^2 for an edge of angle t. The height over a regular simplex of such edges is the
    /// square of its circumradius, t^2 (n - 1) / (2 n).
    void measure(level_table<N>& table, const direction_mesh<N>& mesh,
                 const std::vector<typename direction_mesh<N>::edge>& edges, double tolerance,
                 std::vector<float>& priority) const {
        // Directions are cheap in the plane, so the gap is held to this fraction of the tolerance. Halving the gap
        // takes 1.4 times the directions.
        constexpr double planar_fraction = 0.5;
        // A gap below this fraction of the levels' own error is lost in that error.
        constexpr double error_fraction = 0.5;
        // The gap is an estimate, so a valid contour allows for this multiple of it. A larger one makes the contour
        // larger than it need be, and a smaller one may leave it short of a level.
        constexpr double safety_factor = 2;
        // Rises of opposite signs mean that the level jumps, as an ill-conditioned one does, and no split would mend
        // that. A true gap is at most the angle times the chord, which is taken to be at most so many widths.
        constexpr double longest_chord = 4;
        const auto n = static_cast<double>(transform_.dimension());
        table.mesh_error = 0;
        table.met_tolerance = true;
        std::ranges::fill(table.bulges, 0);
        for (std::size_t k = 0; k < edges.size(); ++k) {
            const auto [i, j] = edges[k];
            const auto chord = table.points[i] - table.points[j];
            const vector<2> rises{directions_[i].dot(chord) / mesh.spread(i),
                                  -directions_[j].dot(chord) / mesh.spread(j)};
            const double width = std::min(table.widths[i] / mesh.spread(i), table.widths[j] / mesh.spread(j));
            const double gap = std::min(rises.cwiseAbs().sum(),
                                        rises.prod() < 0 ? longest_chord * width * angle_between(i, j) : infinity) *
                               (n - 1) / (2 * n);
            const double error =
                std::min(table.levels[i].error / mesh.spread(i), table.levels[j].error / mesh.spread(j));
            const double allowed = std::max(tolerance * width * (n == 2 ? planar_fraction : 1), error * error_fraction);
            priority[k] = std::max(priority[k], static_cast<float>(gap / allowed));
            table.mesh_error = std::max(table.mesh_error.value_or(0), gap / width);
            table.met_tolerance = table.met_tolerance && static_cast<float>(gap / allowed) <= 1;
            for (const std::size_t end : {i, j}) {
                table.bulges[end] = std::max(table.bulges[end], safety_factor * gap * mesh.spread(end));
            }
        }
    }

    /// A projection onto two variables, and so the design sea states, depends only on the directions in their plane.
    void refine_planes(double tolerance, std::size_t max_directions) {
        const auto is_coarse = [&](std::size_t i, std::size_t j) {
            return std::ranges::any_of(tables_, [&](const level_table<N>& each) {
                const double noise =
                    std::min(each.levels[i].error / each.widths[i], each.levels[j].error / each.widths[j]);
                return each.planar_gap(directions_, i, j) > std::max(tolerance, noise);
            });
        };
        const auto whitened_unit = [&](std::size_t k) -> vector<N> {
            return directions_[k] / transform_.whiten(directions_[k]).norm();
        };
        for (;;) {
            std::vector<vector<N>> added;
            for (Eigen::Index second = 0; second < transform_.dimension(); ++second) {
                for (Eigen::Index first = 0; first < second; ++first) {
                    const std::vector<std::size_t> ring = around_plane(directions_, first, second);
                    for (std::size_t k = 0; k < ring.size(); ++k) {
                        const std::size_t next = ring[(k + 1) % ring.size()];
                        if (is_coarse(ring[k], next))
                            added.push_back((whitened_unit(ring[k]) + whitened_unit(next)).normalized());
                    }
                }
            }
            if (added.empty() || directions_.size() + added.size() > max_directions) return;
            directions_.insert(directions_.end(), added.begin(), added.end());
            evaluate();
        }
    }

    void sort_by_angle() {
        std::vector<double> angles(directions_.size());
        std::ranges::transform(directions_, angles.begin(), [](const vector<N>& each) {
            const double angle = std::atan2(each[1], each[0]);
            return angle < 0 ? angle + 2 * std::numbers::pi : angle;
        });
        const std::vector<std::size_t> order = rising_order(angles);
        const auto reorder = [&](auto& list) {
            const auto unsorted = list;
            for (std::size_t k = 0; k < order.size(); ++k) list[k] = unsorted[order[k]];
        };
        reorder(directions_);
        for (level_table<N>& each : tables_) {
            reorder(each.levels);
            reorder(each.points);
            reorder(each.widths);
            reorder(each.bulges);
        }
    }

    tail_source<N>* source_;
    whitening<N> transform_;
    std::vector<double> probabilities_;
    std::vector<vector<N>> directions_;
    std::vector<level_table<N>> tables_;
};

}  // namespace buffered_contours::detail
