#pragma once

#include <buffered_contours/contours/region_contour.hpp>
#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/estimators/detail/rays/shared_rays.hpp>
#include <buffered_contours/geometry/detail/level_curves.hpp>
#include <buffered_contours/geometry/polygon.hpp>
#include <buffered_contours/rare_events/detail/adaptive_sampler.hpp>
#include <buffered_contours/rosenblatt/detail/owned_maps.hpp>
#include <buffered_contours/rosenblatt/regions.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <optional>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The highest-density region {v : f(v) >= f_m}, where P(f(V) < f_m) = Pe (as in virocon, HighestDensityContour).
/// Here -ln f_m is found as the upper Pe-quantile of -ln f(V), by importance sampling.
class density_region {
public:
    density_region(shared_maps maps, double probability, const region_options& options)
        : maps_{std::move(maps)},
          dimension_{maps_->front().dimension()},
          truncation_score_{
              standard_normal::upper_quantile(truncated_fraction * probability / static_cast<double>(2 * dimension_))} {
        find_level(probability, options);
    }

    [[nodiscard]] const std::vector<diagnostic>& diagnostics() const { return diagnostics_; }

    [[nodiscard]] bool contains(const Eigen::VectorXd& point) const {
        // So that the boundary's own points count as inside, although the density is from differences. It is far above
        // their error, and far below that of the level.
        constexpr double log_density_tolerance = 1e-3;
        return log_density_at(point, maps_->size()) >= log_level_ - log_density_tolerance;
    }

    /// The nearest crossing of the boundary along the ray.
    [[nodiscard]] std::optional<boundary_point> project_onto_boundary(std::size_t part,
                                                                      const Eigen::VectorXd& place) const {
        // The search goes from 0.1% to 26% of the point's radius. Further out it could find another piece.
        constexpr double first_offset = 1e-3;
        constexpr int doublings = 9;
        const bool is_inside = is_in(part, place);
        for (int doubling = 0; doubling < doublings; ++doubling) {
            for (const double side : {1.0, -1.0}) {
                const Eigen::VectorXd other =
                    place * (1 + (is_inside ? side : -side) * std::ldexp(first_offset, doubling));
                if (is_in(part, other) != is_inside)
                    return is_inside ? between(part, place, other) : between(part, other, place);
            }
        }
        return std::nullopt;
    }

    /// Every crossing along each ray from each component's middle.
    [[nodiscard]] std::vector<boundary_point> crossings(const std::vector<Eigen::VectorXd>& rays,
                                                        const workers& run) const {
        std::vector<std::vector<boundary_point>> found(rays.size() * maps_->size());
        run.for_each_step("tracing the boundary", found.size(), [&](std::size_t k) {
            const std::size_t part = k / rays.size();
            const Eigen::VectorXd& ray = rays[k % rays.size()];
            // A piece or a hole that is thinner than one step can be missed.
            constexpr int steps = 32;
            const Eigen::VectorXd stride =
                ray * (truncation_margin * truncation_score_ / ray.cwiseAbs().maxCoeff() / steps);
            const auto is_step_in = [&](int step) { return is_in(part, step * stride); };
            march(is_step_in, is_step_in(0), steps, [&](int in, int out) {
                found[k].push_back(between(part, in * stride, out * stride));
                return true;
            });
        });
        std::vector<boundary_point> all;
        for (const std::vector<boundary_point>& each : found) all.insert(all.end(), each.begin(), each.end());
        return all;
    }

    /// The boundary points of each piece, in the plane. One component is traced in its normal space, which suits any
    /// scale and skew. A mixture has no such space.
    [[nodiscard]] std::vector<std::vector<boundary_point>> trace(int cells, const workers& run) const {
        const bool is_single = maps_->size() == 1;
        const std::vector<double> scores =
            evenly_between(-truncation_margin * truncation_score_, truncation_margin * truncation_score_, cells);
        const auto test = [&](const vector<2>& place) {
            return is_single ? is_in(0, place) : log_density_at(place, maps_->size()) >= log_level_;
        };
        std::vector<std::vector<boundary_point>> pieces;
        for (const polygon& corners :
             level_curves{is_single ? std::array{scores, scores} : grid_over_parts(cells), test, run}.outlines()) {
            std::vector<boundary_point>& piece = pieces.emplace_back();
            for (const vector<2>& each : corners) {
                boundary_point sample = is_single ? boundary_point{0, each, maps_->front()(each)} : point_at(each);
                if (piece.empty() || piece.back().point != sample.point) piece.push_back(std::move(sample));
            }
        }
        return pieces;
    }

private:
    /// The standard error of Pe that `highest_density` promises. Halving it takes four times the points.
    static constexpr double target_error = 0.0025;
    /// Of Pe, the most that lies beyond the truncation on the 2n sides. It is small against the level's own error.
    static constexpr double truncated_fraction = 1e-4;
    /// Rays and grids end just beyond the truncation, so that their ends are outside the region.
    static constexpr double truncation_margin = 1.001;
    /// A point on the truncation must stay inside when it is mapped back to scores. The allowance is far above the
    /// error of that map, and far below the margin beyond the truncation.
    static constexpr double score_tolerance = 1e-3;

    /// ln sum_k w_k f_k(point), over all components but one. Each is cut off at `truncation_score_`, since its density
    /// may grow without bound beyond.
    [[nodiscard]] double log_density_at(const Eigen::VectorXd& point, std::size_t left_out) const {
        double sum = -infinity;
        for (std::size_t part = 0; part < maps_->size(); ++part) {
            if (part == left_out) continue;
            const Eigen::VectorXd scores = (*maps_)[part].to_normal(point);
            if (scores.cwiseAbs().maxCoeff() > truncation_score_ + score_tolerance) continue;
            try {
                sum = log_sum(sum, std::log((*maps_)[part].weight()) + (*maps_)[part].log_density(scores));
            } catch (const parameter_error&) {
                continue;
            }
        }
        return sum;
    }

    /// ln(e^a + e^b) = max(a, b) + ln(1 + e^-|a - b|), which does not overflow.
    static double log_sum(double a, double b) {
        const double larger = std::max(a, b);
        return std::isinf(larger) ? larger : larger + std::log1p(std::exp(-std::abs(a - b)));
    }

    /// NaN where the model is invalid.
    [[nodiscard]] double log_density(std::size_t part, const Eigen::VectorXd& scores) const {
        const triangular_map& map = (*maps_)[part];
        try {
            const double own = std::log(map.weight()) + map.log_density(scores);
            return maps_->size() == 1 ? own : log_sum(log_density_at(map(scores), part), own);
        } catch (const parameter_error&) {
            return not_a_number;
        }
    }

    [[nodiscard]] bool is_in(std::size_t part, const Eigen::VectorXd& scores) const {
        return scores.cwiseAbs().maxCoeff() <= truncation_score_ && log_density(part, scores) >= log_level_;
    }

    [[nodiscard]] boundary_point between(std::size_t part, const Eigen::VectorXd& in,
                                         const Eigen::VectorXd& out) const {
        // In normal scores. It is far below the level's error, and each further digit costs three more densities.
        constexpr double bisection_tolerance = 1e-8;
        const Eigen::VectorXd edge = last_inside([&](const Eigen::VectorXd& each) { return is_in(part, each); }, in,
                                                 out, halvings_to(bisection_tolerance, (in - out).norm()));
        return {part, edge, (*maps_)[part](edge)};
    }

    [[nodiscard]] boundary_point point_at(const Eigen::VectorXd& point) const {
        boundary_point best{0, Eigen::VectorXd::Constant(dimension_, truncation_score_), point};
        for (std::size_t part = 0; part < maps_->size(); ++part) {
            const Eigen::VectorXd scores = (*maps_)[part].to_normal(point);
            if (scores.norm() < best.place.norm()) best = {part, scores, point};
        }
        return best;
    }

    /// Lines through each component's own part of the region, so that a small one is not stepped over.
    [[nodiscard]] std::array<std::vector<double>, 2> grid_over_parts(int cells) const {
        // A few rays give each component's rough extent, and the padding covers what lies between them. More padding
        // misses less of a component, and coarsens its grid.
        constexpr std::size_t ray_count = 64;
        constexpr double padding = 0.1;
        // Keeps a usable grid for each of many components. Fewer would step over a small one.
        constexpr int least_steps = 24;
        const std::vector<boundary_point> samples = crossings(normal_rays(2, ray_count), {});
        std::array<std::vector<double>, 2> lines;
        for (std::size_t part = 0; part < maps_->size(); ++part) {
            polygon own;
            for (const boundary_point& each : samples) {
                if (each.part == part) own.emplace_back(each.point);
            }
            for (std::size_t axis = 0; axis < 2 && own.size() > 1; ++axis) {
                const unit_box<2> box{own};
                const double low = box.low[to_index(axis)];
                const double size = box.size[to_index(axis)];
                const int steps = std::max(least_steps, cells / static_cast<int>(maps_->size()));
                std::ranges::copy(evenly_between(low - padding * size, low + (1 + padding) * size, steps),
                                  std::back_inserter(lines.at(axis)));
            }
        }
        if (lines[0].empty()) throw convergence_error{"highest_density: the boundary of the region was not found"};
        for (std::vector<double>& each : lines) std::ranges::sort(each);
        return lines;
    }

    void find_level(double probability, const region_options& options) {
        // If halving Pe lowers ln f_m by less than this, the density is flat. For two normal variables it is ln 2.
        constexpr double flat_log_density = 1e-4;
        std::optional<std::array<double, 2>> levels = levels_by_rays(probability, options);
        if (!levels) levels = levels_by_sampling(probability, options);
        log_level_ = -(*levels)[0];
        if ((*levels)[1] - (*levels)[0] < flat_log_density) {
            throw std::domain_error{
                "highest_density: the density is flat where it is lowest, so no one region is highest"};
        }
    }

    /// The quantiles of -ln f at Pe and Pe / 2. Nothing if there are too many variables for rays, or if the model is
    /// invalid or too rough on them.
    [[nodiscard]] std::optional<std::array<double, 2>> levels_by_rays(double probability,
                                                                      const region_options& options) const {
        if (to_size(dimension_) > most_ray_scores) return std::nullopt;
        std::vector<lane_map> parts;
        for (std::size_t part = 0; part < maps_->size(); ++part) {
            const auto map = [this, part](std::span<const double> scores) -> Eigen::VectorXd {
                const double own = log_density(part, Eigen::Map<const Eigen::VectorXd>{scores.data(), dimension_});
                if (!std::isfinite(own)) throw convergence_error{"highest_density: a ray has no density"};
                return Eigen::VectorXd::Constant(1, -own);
            };
            parts.push_back({{(*maps_)[part].weight(), dimension_, map}});
        }
        const std::vector<vector<2>> up{{1, 0}};
        try {
            shared_rays<2> rays{
                std::move(parts),
                1,
                {.target = target_error / 2, .seed = options.seed, .has_successor = true, .is_from_origin = true},
                {{probability, probability / 2}, workers_of(options)}};
            const ray_estimate<2> found = rays.estimate(up, {}, probability).front();
            if (!rays.meets_target(found)) return std::nullopt;
            return std::array{found.found.quantile.value,
                              rays.estimate(up, {}, probability / 2).front().found.quantile.value};
        } catch (const convergence_error&) {
            return std::nullopt;
        }
    }

    // Minus the log density is a performance function like any other.
    std::array<double, 2> levels_by_sampling(double probability, const region_options& options) {
        // A higher cap meets the target on rougher densities, for time in proportion.
        constexpr std::size_t max_evaluations = 4'000'000;
        std::vector<limit_state_component> parts;
        for (std::size_t part = 0; part < maps_->size(); ++part) {
            const auto scores_of = [](std::span<const double> scores) -> Eigen::VectorXd {
                return Eigen::Map<const Eigen::VectorXd>{scores.data(), std::ssize(scores)};
            };
            parts.push_back(
                {(*maps_)[part].weight(),
                 [=, this](std::span<const double> scores) { return -log_density(part, scores_of(scores)); },
                 [=, this](std::span<const double> scores) { return (*maps_)[part](scores_of(scores)); }});
        }
        const workers run = workers_of(options);
        const limit_state state{std::move(parts), dimension_, run};
        const sampling_effort effort{
            .target_error = target_error, .max_evaluations = max_evaluations, .seed = options.seed, .run = run};
        const sampled_tail found = sample_limit_state(state, {probability}, effort, false);
        diagnostics_ = found.diagnostics;
        return {found.values.quantile(probability), found.values.quantile(probability / 2)};
    }

    shared_maps maps_;
    Eigen::Index dimension_;
    /// At most `truncated_fraction` of Pe has a score beyond this.
    double truncation_score_;
    double log_level_ = 0;
    std::vector<diagnostic> diagnostics_;
};

}  // namespace buffered_contours::detail
