#pragma once

#include <buffered_contours/estimators/tail_source.hpp>
#include <buffered_contours/geometry/detail/pattern_search.hpp>
#include <buffered_contours/geometry/directions.hpp>
#include <buffered_contours/reliability/audit_result.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Finds the worst of a contour's supporting half-spaces. With h(u) the largest u'v on the contour, it gives
///     max_u P(u'V > h(u)),
/// which is Pe(B, E) for a convex contour (Dahl and Huseby, section 3), and the largest buffered failure probability
/// of u'V - h(u). A method is prepared for one probability, which is not known beforehand, so it is prepared again
/// until that is near the result.
template <int N>
class half_space_audit {
public:
    using source_maker = std::function<std::unique_ptr<tail_source<N>>(double probability)>;

    /// `support_point` gives a point of the contour that is furthest along a direction.
    half_space_audit(source_maker make, whitening<N> transform,
                     std::function<vector<N>(const vector<N>&)> support_point)
        : make_{std::move(make)}, transform_{std::move(transform)}, support_point_{std::move(support_point)} {}

    /// After `run`.
    [[nodiscard]] bool is_exact() const { return source_->is_exact(); }

    /// The first of the directions are the axes.
    void run(std::vector<vector<N>> directions, audit_result& found) {
        const std::vector<vector<N>> axes{directions.begin(), directions.begin() + 2 * transform_.dimension()};
        prepare(first_probability);
        fitted_exceedance(axes);
        std::vector<double> probabilities = fitted_exceedance(directions);
        refine(directions, probabilities, [this](const std::vector<vector<N>>& each) { return exceedance(each); });
        for (std::size_t k = 0; k < directions.size(); ++k)
            found.half_spaces.push_back(side(directions[k], probabilities[k]));
        found.worst_half_space = std::ranges::max(found.half_spaces, {}, &supporting_half_space::probability);
        found.worst_buffered_half_space = found.worst_half_space;
        found.method = source_->method();
        if (found.worst_half_space.probability == 0) return;
        found.relative_error = move_to_likeliest(found.worst_half_space).probability_error;
        found.worst_buffered_half_space = worst_buffered(directions, found.worst_half_space);
        move_to_likeliest(found.worst_buffered_half_space);
        add_diagnostics(found, source_->diagnostics(probability_));
        if (has_stalled_)
            add_diagnostic(
                found,
                warning(
                    codes::search_stalled,
                    "the search for the worst half-space stopped at its limit of rounds, so there may be a worse one"));
    }

private:
    /// It is above the usual results, which the search then approaches from above.
    static constexpr double first_probability = 0.01;
    /// The largest exceedance probability that a method takes.
    static constexpr double largest_probability = 0.5;
    /// In the logarithm of the buffered probability: 0.1%, against the 0.5% that `audit` promises.
    static constexpr double log_tolerance = 1e-3;

    using batch_score = std::function<std::vector<double>(const std::vector<vector<N>>&)>;

    void prepare(double probability) {
        probability_ = probability;
        source_ = make_(probability);
    }

    [[nodiscard]] supporting_half_space side(const vector<N>& direction, double probability) const {
        const vector<N> point = support_point_(direction);
        return {direction, direction.dot(point), point, probability};
    }

    /// A half-space can touch along a whole face. Its point is moved on that face, toward where the tail crosses it.
    /// Each round goes toward the face's furthest vertex in that direction, as far as it shortens the distance
    /// (Frank-Wolfe).
    tail<N> move_to_likeliest(supporting_half_space& touching) {
        // The point is only reported, so it need not be exact.
        constexpr Eigen::Index rounds_per_dimension = 8;
        // Of the direction: enough to break the tie between the face's vertices, and too little to leave the face.
        constexpr double tilt = 1e-9;
        const vector<N> direction = touching.direction;
        tail<N> own = source_->tails({&direction, 1}, probability_).front();
        const vector<N> aim = own.boundary_point + (touching.level - direction.dot(own.boundary_point)) *
                                                       transform_.shortest_step(direction);
        for (Eigen::Index round = 0; round < rounds_per_dimension * (direction.size() - 1); ++round) {
            const vector<N> gap = aim - touching.point;
            const vector<N> along = support_point_(direction + tilt * gap.normalized()) - touching.point;
            if (!(along.dot(gap) > 0)) break;
            touching.point += std::min(1.0, along.dot(gap) / along.squaredNorm()) * along;
        }
        return own;
    }

    // Against a bound of the model's support, the last bits of a level can hold any probability.
    [[nodiscard]] double level_of(const vector<N>& direction) const {
        // In rounding errors of the dot product. It is generous, and still moves the level by only 6e-14 of its terms.
        constexpr double rounding_margin = 256;
        const vector<N> point = support_point_(direction);
        return direction.dot(point) + rounding_margin * epsilon * direction.cwiseAbs().dot(point.cwiseAbs());
    }

    std::vector<double> exceedance(const std::vector<vector<N>>& directions) {
        std::vector<double> levels(directions.size());
        std::ranges::transform(directions, levels.begin(), [this](const vector<N>& each) { return level_of(each); });
        return source_->exceedance(directions, levels, probability_);
    }

    std::vector<double> fitted_exceedance(const std::vector<vector<N>>& directions) {
        // A method says little about probabilities far below its own, so one attempt lowers it by at most this factor.
        constexpr double largest_fall = 1e-3;
        // About ln 2: a method serves within a factor of two of its probability. A tighter limit prepares the method
        // more often.
        constexpr double log_mismatch = 0.7;
        // Below this the search gives up. It takes 20 of the largest falls, and the cap leaves room for more attempts.
        constexpr double least_probability = 1e-60;
        constexpr int max_attempts = 30;
        for (int attempt = 0;; ++attempt) {
            std::vector<double> found = exceedance(directions);
            const double worst = std::clamp(std::ranges::max(found), largest_fall * probability_, largest_probability);
            if (std::abs(std::log(worst / probability_)) < log_mismatch || worst < least_probability ||
                attempt > max_attempts)
                return found;
            prepare(worst);
        }
    }

    /// Searches for a local maximum from each of the best few directions, and appends what it finds.
    void refine(std::vector<vector<N>>& directions, std::vector<double>& scores, const batch_score& score) {
        // More starts find more local maxima, and each costs a search.
        constexpr std::size_t starts = 3;
        // In radians. In the plane the first step is about half the directions' spacing; otherwise they are sparser.
        constexpr double planar_first_step = 0.005;
        constexpr double first_step = 0.1;
        // Near a smooth maximum, the error of the value is of second order in this.
        constexpr double last_step = 1e-4;
        // A search would only find the noise of a sampled method.
        if (!source_->is_exact()) return;
        const auto unit = [this](const Eigen::VectorXd& place) {
            return transform_.unwhiten(place).normalized().eval();
        };
        for (const std::size_t start : best_of(scores, starts)) {
            Eigen::VectorXd place = transform_.whiten(directions[start]);
            const climb_result end =
                climb_directions(place, [&](const Eigen::VectorXd& each) { return score({unit(each)}).front(); },
                                 {place.size() == 2 ? planar_first_step : first_step, last_step});
            scores.push_back(end.value);
            has_stalled_ = has_stalled_ || end.has_stalled;
            directions.push_back(unit(place));
        }
    }

    static std::vector<std::size_t> best_of(const std::vector<double>& scores, std::size_t count) {
        std::vector<std::size_t> order(scores.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::sort(order, std::greater{}, [&](std::size_t k) { return scores[k]; });
        order.resize(std::min(count, order.size()));
        return order;
    }

    /// To first order, the log of each buffered probability over the prepared one, p. Since d C-bar / d ln p = C -
    /// C-bar, it is the Newton step (C-bar - h) / (C-bar - C) for C-bar = h. Its sign is exact.
    std::vector<double> buffered_excess(const std::vector<vector<N>>& directions) {
        // On an atom C-bar = C, so the divisor is kept above its own rounding error, and above zero.
        constexpr double relative_floor = 1e-14;
        constexpr double absolute_floor = 1e-300;
        std::vector<double> found;
        for (const tail<N>& each : source_->tails(directions, probability_)) {
            const double mean = each.superquantile.value;
            const double over = mean - level_of(directions[found.size()]);
            found.push_back(std::isinf(mean) ? mean
                                             : over / std::max(mean - each.quantile.value,
                                                               relative_floor * std::abs(mean) + absolute_floor));
        }
        return found;
    }

    /// Prepares for the largest buffered probability of these directions, and gives the one that has it.
    /// Newton's method on ln p, safeguarded by bisection.
    supporting_half_space solve_buffered(const std::vector<vector<N>>& directions) {
        // Once the root is bracketed, every third step bisects, so the bracket shrinks even where Newton's method
        // stalls.
        constexpr int bisection_period = 3;
        // That allows 33 bisections, and 18 take any bracket of valid probabilities to the tolerance.
        constexpr int max_steps = 100;
        // A factor of 4.5 in p. The linearisation is poor further away.
        constexpr double largest_log_step = 1.5;
        double low = -infinity;
        double high = infinity;
        for (int step = 0; step < max_steps; ++step) {
            const std::vector<double> excess = buffered_excess(directions);
            const std::size_t worst = best_of(excess, 1).front();
            const double here = std::log(probability_);
            (excess[worst] > 0 ? low : high) = here;
            if (std::isinf(excess[worst]) || (excess[worst] > 0 && probability_ >= largest_probability))
                return side(directions[worst], 1);
            if (std::abs(excess[worst]) < log_tolerance / 2 || high - low < log_tolerance)
                return side(directions[worst], probability_);
            const double next = here + std::clamp(excess[worst], -largest_log_step, largest_log_step);
            const bool bisects = std::isfinite(high - low) &&
                                 (next <= low || next >= high || step % bisection_period == bisection_period - 1);
            prepare(std::min(largest_probability, std::exp(bisects ? (low + high) / 2 : next)));
        }
        throw convergence_error{"audit: the buffered exceedance probability did not converge"};
    }

    supporting_half_space worst_buffered(std::vector<vector<N>> directions, const supporting_half_space& plain) {
        // A first guess at buffered over plain probability: that is e for an exponential tail, and a little less for a
        // normal one.
        constexpr double usual_ratio = 2.6;
        // Each round adds the worst directions to the few that are solved for. More of either cost more tails.
        constexpr int max_rounds = 6;
        constexpr std::size_t added_directions = 12;
        // So small a change cannot have put another direction ahead by much. A lower limit costs a further round of
        // tails.
        constexpr double least_gain = 1.02;
        prepare(std::min(largest_probability, usual_ratio * plain.probability));
        std::vector<vector<N>> few{plain.direction};
        supporting_half_space found = solve_buffered(few);
        for (int round = 0; round < max_rounds && found.probability < 1; ++round) {
            std::vector<double> excess = buffered_excess(directions);
            refine(directions, excess, [this](const std::vector<vector<N>>& each) { return buffered_excess(each); });
            if (std::ranges::max(excess) < log_tolerance) break;
            for (const std::size_t k : best_of(excess, added_directions)) few.push_back(directions[k]);
            const double before = std::exchange(found, solve_buffered(few)).probability;
            if (found.probability < least_gain * before) break;
            has_stalled_ = has_stalled_ || round + 1 == max_rounds;
        }
        return found;
    }

    source_maker make_;
    whitening<N> transform_;
    std::function<vector<N>(const vector<N>&)> support_point_;
    double probability_ = 0;
    bool has_stalled_ = false;
    std::unique_ptr<tail_source<N>> source_;
};

}  // namespace buffered_contours::detail
