#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/rare_events/detail/limit_state.hpp>
#include <buffered_contours/rare_events/detail/proposal_component.hpp>
#include <buffered_contours/sampling/sampler.hpp>
#include <buffered_contours/sampling/shifted_sobol.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Evenly spread points of a ball in normal space. With up to three scores that costs less than a search which can miss
/// a thin region, such as a resonance. With more, no sweep can be dense, and the points are from a normal density that
/// is widened to reach the tail.
class region_sweep {
public:
    static constexpr Eigen::Index most_dense_scores = 3;

    /// The thickness, in normal space, of the regions that a whole sweep finds. They are at least half a unit long, and
    /// with more than three scores they run across the tail.
    static double thickness(Eigen::Index scores) { return scores < most_dense_scores ? 0.01 : 0.05; }

    struct hit {
        scored_point point;
        /// The probability that it stands for.
        double mass;
    };

    /// For the regions that hold a hundredth of this probability, in one part of the model.
    region_sweep(const limit_state& state, std::size_t part, double probability) : state_{&state}, part_{part} {
        // A thin region whose nearest point is at the radius r holds at most about thickness * phi(r), unless it curls
        // around the origin. The margin lets the ball take in half a unit of one that runs outward.
        constexpr double least_fraction = 0.01;
        constexpr double margin = 0.5;
        constexpr double least_radius = 2;
        const double density = least_fraction * probability / (state.weight(part) * thickness(state.dimension()));
        radius_ = margin + std::sqrt(std::max(-2 * std::log(density * std::sqrt(2 * std::numbers::pi)),
                                              least_radius * least_radius));
        deviation_ = std::sqrt(1 + radius_ * radius_ / static_cast<double>(state.dimension()));
    }

    /// So many put about ten points in the smallest region. Independent points would miss it once in 20,000 times, and
    /// Sobol's more seldom.
    [[nodiscard]] double points_needed() const {
        constexpr double hits = 10;
        constexpr double length = 0.5;
        // Half of the search's effort, which meets a sheet of that thickness some twenty times in six scores.
        constexpr double sparse_points = 65'536;
        if (!is_dense()) return sparse_points / static_cast<double>(state_->parts());
        return hits * volume() / (thickness(state_->dimension()) * std::pow(length, state_->dimension() - 1));
    }

    /// Of about `count` points, those at which g is above the level.
    [[nodiscard]] std::vector<hit> hits_above(double level, std::size_t count, stream_supply& streams,
                                              const workers& run) const {
        // Points in one task. It does not affect the result.
        constexpr std::size_t block = 4096;
        const Eigen::Index n = state_->dimension();
        const random_stream shift = streams.next();
        const double mass = state_->weight(part_) / static_cast<double>(count);
        std::vector<std::vector<hit>> found((count + block - 1) / block);
        run.for_each_step("searching the tail", found.size(), [&](std::size_t task) {
            shifted_sobol sequence{to_size(n), shift, task * block};
            std::vector<scored_point> points(std::min(block, count - task * block));
            for (scored_point& each : points)
                each = {part_, is_dense() ? in_ball(sequence.next()) : widened(sequence.next())};
            state_->evaluate(points);
            for (scored_point& point : points) {
                if (!(point.value > level)) continue;
                const double own = mass * likelihood_ratio(point.scores);
                found[task].push_back({std::move(point), own});
            }
        });
        std::vector<hit> all;
        for (std::vector<hit>& each : found)
            all.insert(all.end(), std::make_move_iterator(each.begin()), std::make_move_iterator(each.end()));
        return all;
    }

private:
    [[nodiscard]] bool is_dense() const { return state_->dimension() <= most_dense_scores; }

    /// The normal density over that of the points.
    [[nodiscard]] double likelihood_ratio(const Eigen::VectorXd& scores) const {
        const auto n = static_cast<double>(scores.size());
        const double half_square = scores.squaredNorm() / 2;
        if (is_dense()) return volume() * std::exp(-half_square) / std::pow(2 * std::numbers::pi, n / 2);
        return std::pow(deviation_, n) * std::exp(half_square / (deviation_ * deviation_) - half_square);
    }

    [[nodiscard]] Eigen::VectorXd widened(std::span<const double> cube) const {
        Eigen::VectorXd scores(std::ssize(cube));
        std::ranges::transform(cube, scores.begin(), standard_normal::quantile);
        return deviation_ * scores;
    }
    [[nodiscard]] double volume() const {
        const Eigen::Index n = state_->dimension();
        return (n == 1 ? 2 : std::numbers::pi * (n == 2 ? 1 : 4.0 / 3)) * std::pow(radius_, n);
    }

    /// A map from the unit cube that keeps volumes.
    [[nodiscard]] Eigen::VectorXd in_ball(std::span<const double> cube) const {
        if (cube.size() == 1) return Eigen::VectorXd::Constant(1, radius_ * (2 * cube[0] - 1));
        const double angle = 2 * std::numbers::pi * cube[1];
        if (cube.size() == 2) return radius_ * std::sqrt(cube[0]) * vector<2>{std::cos(angle), std::sin(angle)};
        const double height = 2 * cube[2] - 1;
        const double across = std::sqrt(1 - height * height);
        return radius_ * std::cbrt(cube[0]) * vector<3>{across * std::cos(angle), across * std::sin(angle), height};
    }

    const limit_state* state_;
    std::size_t part_;
    double radius_ = 0;
    double deviation_ = 1;
};

/// For hits whose masses are what they add to an estimate's second moment. Narrow components go to those that add most,
/// until the rest add little.
inline std::vector<proposal_component> components_over(std::vector<region_sweep::hit> hits) {
    // A fitted proposal has a second moment of 5 to 20 on a smooth g. A component covers two deviations. A lower limit
    // or more components cover a rough g better, and make each likelihood ratio dearer.
    constexpr double tolerated_moment = 40;
    constexpr double deviation = 0.2;
    constexpr std::size_t most_components = 48;
    std::vector<proposal_component> added;
    while (added.size() < most_components) {
        double moment = 0;
        for (const region_sweep::hit& each : hits) moment += each.mass;
        if (!(moment > tolerated_moment)) break;
        const scored_point worst = std::ranges::max_element(hits, {}, &region_sweep::hit::mass)->point;
        added.emplace_back(worst.part, worst.scores, deviation);
        std::erase_if(hits, [&](const region_sweep::hit& each) {
            return each.point.part == worst.part && (each.point.scores - worst.scores).norm() < 2 * deviation;
        });
    }
    return added;
}

/// For a sweep with this fraction of the points that it needs. Nothing if it was dense and whole.
inline std::optional<diagnostic> what_a_sweep_misses(Eigen::Index scores, double fraction) {
    if (scores > region_sweep::most_dense_scores) {
        return note(
            codes::thin_regions,
            "with four or more variables, a small or thin failure region, such as a resonance, is found only if a "
            "search or a design check meets it; give a known failure point to be sure of it");
    }
    if (fraction > 1 - weight_rounding) return std::nullopt;
    const double thickness = region_sweep::thickness(scores);
    return note(
        codes::thin_regions,
        text(fraction > 0 ? text("a failure region under ", digits{thickness / fraction, 2}, " thick in normal space")
                          : "a thin failure region",
             ", such as a resonance, may have been missed; the default target error and evaluations find those of ",
             thickness));
}

}  // namespace buffered_contours::detail
