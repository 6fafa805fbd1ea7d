#pragma once

#include <buffered_contours/contours/detail/contour_bracket.hpp>
#include <buffered_contours/core/detail/constants.hpp>
#include <buffered_contours/core/detail/differences.hpp>
#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/geometry/detail/pattern_search.hpp>
#include <buffered_contours/geometry/detail/ridge_search.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The largest value of a function g on a contour, by cutting planes. Each round maximises g over the outer set, adds
/// the half-spaces normal to g's gradient there and at the best inner point, and closes the bracket toward that
/// maximum. A linear g takes one round.
class largest_search {
public:
    using point = Eigen::VectorXd;

    /// g takes whitened points. Outside the inner set it may be NaN, which counts as low.
    largest_search(contour_bracket& bracket, point_function inside, point_function anywhere, double tolerance)
        : bracket_{&bracket}, inside_{std::move(inside)}, anywhere_{std::move(anywhere)}, tolerance_{tolerance} {}

    /// Whether the bounds met before the bracket had so many sides.
    bool run(std::size_t most_sides) {
        // Local searches in a round, and in the round that confirms the bounds. More miss fewer peaks of g.
        constexpr std::size_t usual_starts = 2;
        constexpr std::size_t confirming_starts = 12;
        bracket_->explore();
        scan_chords();
        for (;;) {
            const std::size_t sides = bracket_->sides().size();
            const double before = update_inner();
            bracket_->add(gradient(inner().place));
            update_inner();
            maximise_outer(usual_starts);
            const bool is_last = sides >= most_sides;
            if (have_met() || is_last) {
                if (bracket_->cuts_off(inner().place, tolerance_ / 2) && !is_last) continue;
                update_inner();
                maximise_outer(confirming_starts);
                climb_outer();
                follow_ridge();
                if (have_met() || is_last) return have_met();
            }
            bracket_->add(gradient(outer_.place));
            add_candidate(bracket_->approach(outer_.place, tolerance_ / 4));
            if (bracket_->sides().size() == sides && !(update_inner() > before)) return have_met();
        }
    }

    [[nodiscard]] const valued_point& inner() const { return ranked_.front(); }
    [[nodiscard]] double outer() const { return std::max(outer_.value, inner().value); }
    /// Twice the rise from g's median over the inner points to its largest. For a linear g that is about its range.
    [[nodiscard]] double width() const { return 2 * (inner().value - median_); }

    [[nodiscard]] point gradient(const point& x) const {
        return central_gradient<Eigen::Dynamic>([&](const point& each) { return value_at(each); }, x,
                                                [](Eigen::Index) { return central_step; });
    }

private:
    [[nodiscard]] double value_at(const point& x) const {
        const double value = anywhere_(x);
        return std::isnan(value) ? -infinity : value;
    }

    [[nodiscard]] bool have_met() const {
        return outer() == inner().value || outer() - inner().value <= tolerance_ * width();
    }

    void add_candidate(const point& x) { candidates_.push_back({x, inside_(x)}); }

    /// g may be largest inside the contour, or in a patch of its boundary that has no boundary point yet.
    void scan_chords() {
        // More points on chords miss fewer peaks of g inside the contour, and each costs an evaluation. The best few
        // are kept as starts.
        constexpr std::uint64_t chords = 2000;
        constexpr std::ptrdiff_t kept = 16;
        const std::vector<point>& ends = bracket_->inner_points();
        for (std::uint64_t k = 0; k < chords; ++k) {
            random_stream random{default_seed, k};
            const point& from = ends[random() % ends.size()];
            const point& to = ends[random() % ends.size()];
            add_candidate(from + random.uniform() * (to - from));
        }
        std::ranges::partial_sort(candidates_, candidates_.begin() + kept, std::greater{}, &valued_point::value);
        candidates_.erase(candidates_.begin() + kept, candidates_.end());
    }

    /// Ranks the inner points, and gives the largest value. g is found again only at those that have moved.
    double update_inner() {
        const std::vector<point>& points = bracket_->inner_points();
        known_.resize(points.size(), {point::Constant(bracket_->dimension(), not_a_number)});
        for (std::size_t k = 0; k < points.size(); ++k) {
            if (known_[k].place != points[k]) known_[k] = {points[k], inside_(points[k])};
        }
        std::erase_if(candidates_, [&](const valued_point& each) { return !bracket_->is_in_outer_set(each.place); });
        ranked_ = known_;
        ranked_.insert(ranked_.end(), candidates_.begin(), candidates_.end());
        std::ranges::sort(ranked_, std::greater{}, &valued_point::value);
        // Later points crowd around the maximum.
        if (std::isnan(median_)) median_ = ranked_[ranked_.size() / 2].value;
        return inner().value;
    }

    /// From the last maximum, and from the best inner points that are not neighbours.
    void maximise_outer(std::size_t starts) {
        const auto furthest = support_by_program(bracket_->sides());
        const point& centre = bracket_->centre();
        std::vector<point> tried;
        valued_point best = inner();
        if (outer_.place.size() > 0) {
            const point last = bracket_->drawn_in(outer_.place);
            best = std::ranges::max(best, ascend({last, value_at(last)}, furthest), {}, &valued_point::value);
        }
        for (auto each = ranked_.begin(); each != ranked_.end() && tried.size() < starts; ++each) {
            const double apart = distinct_starts * (each->place - centre).norm();
            if (std::ranges::any_of(tried, [&](const point& other) { return (other - each->place).norm() < apart; }))
                continue;
            tried.push_back(each->place);
            best = std::ranges::max(best, ascend(*each, furthest), {}, &valued_point::value);
        }
        outer_ = best;
    }

    /// Frank and Wolfe's method: toward the point that is furthest along the gradient, for as long as g rises.
    [[nodiscard]] valued_point ascend(valued_point at, const support_function<Eigen::Dynamic>& furthest) const {
        // A step that gains less than this fraction of the tolerance is the last. Fewer steps or halvings stop a climb
        // short of its top, and more cost evaluations of g.
        constexpr int steps = 40;
        constexpr int halvings = 12;
        constexpr double least_gain = 0.01;
        for (int step = 0; step < steps; ++step) {
            const point slopes = gradient(at.place);
            if (!(slopes.norm() > 0 && std::isfinite(slopes.norm()))) break;
            const valued_point start = at;
            point move = furthest(slopes) - start.place;
            for (int halving = 0; halving < halvings; ++halving, move /= 2) {
                const double value = value_at(start.place + move);
                if (value > at.value) {
                    at = {start.place + move, value};
                } else if (at.value > start.value) {
                    break;
                }
            }
            if (!(at.value - start.value > least_gain * tolerance_ * width())) break;
        }
        return at;
    }

    /// With no gradient, over the outer set's boundary, since a kink or a step in g stops `ascend`.
    void climb_outer() {
        constexpr search_steps steps{0.1, 1e-4};
        point ray = outer_.place - bracket_->centre();
        if (!(ray.norm() > 0)) return;
        climb_directions(
            ray,
            [&](point& trial) {
                const point x = bracket_->centre() + trial / bracket_->first_side(bracket_->centre() + trial).second;
                const double value = value_at(x);
                if (value > outer_.value) outer_ = {x, value};
                return value;
            },
            steps);
    }

    void follow_ridge() {
        // In standard deviations. The first box holds a ridge that the climb stopped beside, and a smaller last one
        // costs further programs for digits below the tolerance.
        constexpr search_steps boxes{0.5, 0.005};
        outer_ = ridge_search{[&](const point& x) { return value_at(x); }, bracket_->sides(), outer_}.run(boxes);
    }

    contour_bracket* bracket_;
    point_function inside_;
    point_function anywhere_;
    double tolerance_;
    /// g at the bracket's inner points, and at other points of the inner set.
    std::vector<valued_point> known_;
    std::vector<valued_point> candidates_;
    std::vector<valued_point> ranked_;
    valued_point outer_{};
    double median_ = not_a_number;
};

}  // namespace buffered_contours::detail
