#pragma once

#include <buffered_contours/contours/convex_contour.hpp>
#include <buffered_contours/core/detail/cholesky.hpp>
#include <buffered_contours/estimators/tail_source.hpp>
#include <buffered_contours/geometry/detail/nearest_in_hull.hpp>
#include <buffered_contours/geometry/directions.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// A contour between two sets that close in on it where they are asked to. The outer one is the intersection of the
/// half-spaces found so far, and the inner one is the convex hull of their boundary points. Where a classical contour
/// is improper, a boundary point is outside other half-spaces, and is drawn back toward the centre until it is inside.
///
/// Points x and directions w are whitened: v = origin + L x, and w = L'u.
class contour_bracket {
public:
    using point = Eigen::VectorXd;

    /// Relative, or in standard deviations.
    static constexpr double rounding = 1e-9;

    /// `known` is a contour of the same source, kind and probability, or has no directions.
    contour_bracket(source_pointer<Eigen::Dynamic> source, const Eigen::MatrixXd& scatter,
                    const contour_data<Eigen::Dynamic>& known)
        : source_{std::move(source)},
          factor_{checked_cholesky<Eigen::Dynamic>("refined_contour", "the covariance", scatter, scatter.rows())},
          probability_{known.exceedance_probability},
          is_buffered_{known.kind == contour_kind::buffered},
          is_explored_{!known.directions.empty()} {
        const std::vector<point> axes = axis_directions<Eigen::Dynamic>(dimension());
        const std::vector<tail<Eigen::Dynamic>> found = source_->tails(axes, probability_);
        origin_ = point::Zero(dimension());
        for (const auto& each : found) origin_ += boundary_of(each) / static_cast<double>(found.size());
        for (std::size_t k = 0; k < axes.size(); ++k) append(axes[k], level_of(found[k]), boundary_of(found[k]));
        for (std::size_t k = 0; k < known.directions.size(); ++k)
            append(known.directions[k], {known.levels[k], known.level_errors[k]}, known.boundary_points[k]);
        draw_in_points(0);
    }

    [[nodiscard]] Eigen::Index dimension() const { return factor_.rows(); }
    [[nodiscard]] point unwhitened(const point& x) const { return origin_ + factor_.lazyProduct(x); }
    [[nodiscard]] point whitened(const point& v) const {
        return factor_.triangularView<Eigen::Lower>().solve(point{v - origin_});
    }
    [[nodiscard]] point whitened_direction(const point& u) const { return factor_.transpose().lazyProduct(u); }

    [[nodiscard]] const std::vector<half_space<Eigen::Dynamic>>& sides() const { return sides_; }
    [[nodiscard]] const std::vector<point>& inner_points() const { return inner_; }
    [[nodiscard]] const point& centre() const { return centre_; }
    [[nodiscard]] std::vector<diagnostic> diagnostics() const { return source_->diagnostics(probability_); }

    /// Along a unit direction, from the inner points, so if anything too small.
    [[nodiscard]] double width(const point& w) const {
        const auto [low, high] =
            std::ranges::minmax_element(inner_, {}, [&](const point& each) { return w.dot(each); });
        return w.dot(*high - *low);
    }

    /// The side that the ray from the centre through x meets first, and the fraction of the way to it that x has gone.
    [[nodiscard]] std::pair<std::size_t, double> first_side(const point& x) const {
        std::pair<std::size_t, double> first{0, 0};
        const point ray = x - centre_;
        for (std::size_t k = 0; k < sides_.size(); ++k) {
            if (const double own = sides_[k].normal.dot(ray) / room_[k]; own > first.second) first = {k, own};
        }
        return first;
    }

    /// Whether x is in the outer set. Its own boundary points count as inside.
    [[nodiscard]] bool is_in_outer_set(const point& x) const { return first_side(x).second <= 1 + rounding; }

    /// x, or where its ray from the centre leaves the outer set.
    [[nodiscard]] point drawn_in(const point& x) const {
        return centre_ + (x - centre_) / std::max(1.0, first_side(x).second);
    }

    /// The error of the level that bounds the contour toward x.
    [[nodiscard]] double error_toward(const point& x) const { return errors_[first_side(x).first]; }

    /// Finds the half-spaces with these normals. Those that are zero or known already are passed over.
    void add(std::span<const point> normals) {
        // In radians. A nearer direction would move a support by less than 1e-10 of the width.
        constexpr double same_direction = 1e-10;
        std::vector<point> directions;
        for (const point& each : normals) {
            const point w = each.normalized();
            const auto is_same = [&](const half_space<Eigen::Dynamic>& side) {
                return (side.normal - w).norm() < same_direction;
            };
            if (each.norm() > 0 && w.allFinite() && std::ranges::none_of(sides_, is_same))
                directions.push_back(factor_.transpose().triangularView<Eigen::Upper>().solve(w).normalized());
        }
        if (directions.empty()) return;
        const std::size_t before = sides_.size();
        const std::vector<tail<Eigen::Dynamic>> found = source_->tails(directions, probability_);
        for (std::size_t k = 0; k < found.size(); ++k) append(directions[k], level_of(found[k]), boundary_of(found[k]));
        draw_in_points(before);
    }

    void add(const point& normal) { add(std::span{&normal, 1}); }

    /// Adds directions all round, once, for a question that one part of the contour cannot answer.
    void explore() {
        // More give a search more places to start from, and each costs a level.
        constexpr std::size_t per_variable = 24;
        if (std::exchange(is_explored_, true)) return;
        add(spread_directions(per_variable * to_size(dimension()),
                              whitening<Eigen::Dynamic>{Eigen::MatrixXd::Identity(dimension(), dimension())}));
    }

    /// Adds half-spaces until one cuts x off well, or the inner set comes within the tolerance of x. Gives the inner
    /// point that is nearest. Each normal points from that point to x, so its half-space either passes nearer to the
    /// point than to x, or has a boundary point that brings the inner set nearer.
    point approach(const point& x, double tolerance) {
        // A guard only: each step gains a fixed fraction of the distance.
        constexpr Eigen::Index steps_per_variable = 30;
        constexpr double least_gain = 0.125;
        point nearest = nearest_in_hull(inner_, x);
        for (Eigen::Index step = 0; step < steps_per_variable * dimension(); ++step) {
            const double distance = (x - nearest).norm();
            const point w = (x - nearest).normalized();
            if (distance <= tolerance * width(w) + epsilon) break;
            add(w);
            const point before = std::exchange(nearest, nearest_in_hull(inner_, x));
            if (w.dot(x) - offset_along(w) > distance / 2) break;
            if (w.dot(inner_.back() - before) > least_gain * distance) continue;
            // The boundary point was drawn in, so the contour has a ridge here, which no boundary point is on.
            if (cuts_off(x, tolerance)) return nearest_in_hull(inner_, x);
            return inner_.emplace_back(drawn_in(x));
        }
        return nearest;
    }

    /// Whether x is beyond some half-space by more than the tolerance. A buffered contour is proper, so the inner set
    /// is truly inside. For a classical one this searches, from the sides that are nearest to x, for the least room
    ///     C(w) - w'x,   whose gradient is p(w) - x, with p the boundary point.
    bool cuts_off(const point& x, double tolerance) {
        // More starts, or closer ones, miss fewer folds of the levels, and each costs a search. The starts are this
        // many radians apart.
        constexpr std::size_t starts = 4;
        constexpr double least_separation = 0.25;
        if (!is_buffered_) {
            explore();
            std::vector<std::size_t> order(sides_.size());
            std::iota(order.begin(), order.end(), 0);
            std::ranges::sort(order, std::greater{},
                              [&](std::size_t k) { return sides_[k].normal.dot(x - centre_) / room_[k]; });
            std::vector<std::size_t> tried;
            for (auto k = order.begin(); k != order.end() && tried.size() < starts; ++k) {
                if (std::ranges::any_of(tried, [&](std::size_t other) {
                        return (sides_[other].normal - sides_[*k].normal).norm() < least_separation;
                    }))
                    continue;
                tried.push_back(*k);
                descend(*k, x, tolerance);
            }
        }
        const half_space<Eigen::Dynamic>& side = sides_[first_side(x).first];
        return side.normal.dot(x) - side.offset > tolerance * width(side.normal);
    }

private:
    [[nodiscard]] const estimate& level_of(const tail<Eigen::Dynamic>& found) const {
        return is_buffered_ ? found.superquantile : found.quantile;
    }
    [[nodiscard]] const point& boundary_of(const tail<Eigen::Dynamic>& found) const {
        return is_buffered_ ? found.mean : found.boundary_point;
    }

    /// Of the known side that is most nearly parallel.
    [[nodiscard]] double offset_along(const point& w) const {
        return std::ranges::max_element(sides_, {},
                                        [&](const half_space<Eigen::Dynamic>& each) { return w.dot(each.normal); })
            ->offset;
    }

    void append(const point& direction, const estimate& level, const point& boundary) {
        if (!std::isfinite(level.value) || !boundary.allFinite())
            throw std::domain_error{"refined_contour: there is no such contour, since a level is not finite"};
        const point normal = whitened_direction(direction);
        const double spread = normal.norm();
        const half_space<Eigen::Dynamic>& side = sides_.emplace_back(
            half_space<Eigen::Dynamic>{normal / spread, (level.value - direction.dot(origin_)) / spread});
        errors_.push_back(level.error / spread);
        // A sampled boundary point is a mean of points near the plane, and is moved onto it.
        const point x = whitened(boundary);
        touching_.emplace_back(x + (side.offset - side.normal.dot(x)) * side.normal);
    }

    /// Brings the inner set up to date with the sides from this one on.
    void draw_in_points(std::size_t first_new) {
        const auto room = [&](std::size_t k) { return sides_[k].offset - sides_[k].normal.dot(centre_); };
        bool is_cramped = first_new == 0;
        for (std::size_t k = first_new; k < sides_.size() && !is_cramped; ++k) is_cramped = room(k) < radius_ / 2;
        if (is_cramped) find_centre();
        room_.resize(sides_.size());
        for (std::size_t k = 0; k < sides_.size(); ++k) room_[k] = room(k);
        for (std::size_t k = first_new; k < sides_.size(); ++k) {
            for (point& each : inner_) {
                const double fraction = sides_[k].normal.dot(each - centre_) / room_[k];
                if (fraction > 1) each = centre_ + (each - centre_) / fraction;
            }
        }
        for (std::size_t k = first_new; k < sides_.size(); ++k) inner_.push_back(drawn_in(touching_[k]));
    }

    /// Of the largest ball in the outer set: the largest r with w'x + r <= offset on every side.
    void find_centre() {
        const Eigen::Index n = dimension();
        std::vector<half_space<Eigen::Dynamic>> lifted;
        for (const auto& [normal, offset] : sides_) {
            lifted.push_back({point::Ones(n + 1), offset});
            lifted.back().normal.head(n) = normal;
        }
        const point ball = support_by_program(lifted)(point::Unit(n + 1, n));
        centre_ = ball.head(n);
        radius_ = ball[n];
        if (!(radius_ > 0))
            throw std::domain_error{
                "refined_contour: the contour is empty, since no point is inside all of its half-spaces"};
    }

    /// The first step would be exact on a sphere about the centre. It grows after a gain, and otherwise shrinks.
    void descend(std::size_t side, const point& x, double tolerance) {
        // Each step costs a level, and fewer leave the half-space short of the deepest. A step grows after a gain and
        // shrinks after a loss. A gain below this fraction of the tolerance is not worth a half-space.
        constexpr int steps = 6;
        constexpr double growth = 1.5;
        constexpr double shrinkage = 0.3;
        constexpr double negligible_fraction = 0.1;
        const auto room = [&](std::size_t k) { return sides_[k].offset - sides_[k].normal.dot(x); };
        double length = 1 / room_[side];
        for (int step = 0; step < steps; ++step) {
            const point w = sides_[side].normal;
            const point slope = x - touching_[side] + room(side) * w;
            if (length * slope.squaredNorm() < negligible_fraction * tolerance * width(w)) return;
            add(w + length * slope);
            const bool has_gained = room(sides_.size() - 1) < room(side);
            if (has_gained) side = sides_.size() - 1;
            length *= has_gained ? growth : shrinkage;
        }
    }

    source_pointer<Eigen::Dynamic> source_;
    Eigen::MatrixXd factor_;
    double probability_;
    bool is_buffered_;
    bool is_explored_;
    point origin_;
    /// These four run in step. The room is from the centre to each side.
    std::vector<half_space<Eigen::Dynamic>> sides_;
    std::vector<double> errors_;
    std::vector<point> touching_;
    std::vector<double> room_;
    std::vector<point> inner_;
    point centre_;
    double radius_ = 0;
};

}  // namespace buffered_contours::detail
