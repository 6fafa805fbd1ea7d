#pragma once

#include <buffered_contours/core/detail/constants.hpp>
#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/estimators/detail/quadrature/score_panels.hpp>

#include <algorithm>
#include <cmath>

namespace buffered_contours::detail {

/// Integrates the tails of the later variables over this one's normal score, halving panels until each is resolved.
/// With x(z) this variable at score z, and W the later variables,
///     P(u'V > c) = integral of P(u_W'W > c - u_1 x(z) given x(z)) phi(z) dz.
/// The density and the partial means in tail_integral are the same integral of their conditional values.
template <NodeRow Rest>
class leading_variable {
    using panel = score_panel<Rest>;

public:
    static constexpr int count = Rest::count + 1;

    explicit leading_variable(score_panels<Rest> panels) : panels_{std::move(panels)} {
        // The cuts drop a fiftieth of the tolerance each, so this gives the mean a tolerance of the same order as the
        // tails have.
        constexpr double tolerance_in_negligibles = 100;
        if (has_mean()) {
            mean_ = beyond(-infinity, 1, tolerance_in_negligibles * panels_.setting().negligible)
                        .above.template tail<count>();
        } else {
            mean_ = point_at(*panels_.base().front(), panel_rule::last).template tail<count>();
        }
    }

    [[nodiscard]] bool has_mean() const { return panels_.has_mean(); }

    /// A central point stands in if there is no mean.
    [[nodiscard]] const vector<count>& mean() const { return mean_; }

    /// The level above which sign * direction'V is negligible.
    [[nodiscard]] BUFFERED_CONTOURS_KERNEL double truncation_bound(std::span<const double> direction,
                                                                   double sign) const {
        lanes highest = lanes::Zero();
        double peak = -infinity;
        for (const auto& each : panels_.base()) {
            const lanes side = envelope(*each, direction, sign);
            const double top = largest_lane(side);
            if (top < peak) continue;
            peak = top;
            highest = side;
        }
        return bound_peak(highest, highest, infinity).peak;
    }

    [[nodiscard]] tail_integral<count> integrate(const integral_query& query) const {
        if (std::ranges::all_of(query.direction.subspan(1), [](double u) { return u == 0; })) return along_axis(query);
        accumulator state;
        for (const auto& each : panels_.base()) add(*each, query, state);
        return state.total;
    }

    /// The tail that lies past a normal score, upward if `side` is 1 and downward if it is -1. The density is left at
    /// one, so that `at` holds the boundary point.
    [[nodiscard]] tail_integral<count> beyond(double score, double side, double tolerance) const {
        const std::array<double, count> nowhere{};
        const integral_query everything{nowhere, -infinity, tolerance, has_mean()};
        accumulator state;
        vector<count + 1> boundary = vector<count + 1>::Zero();
        for (const auto& each : panels_.base()) {
            const double nearby = side > 0 ? each->from : each->to;
            const double distant = side > 0 ? each->to : each->from;
            if (side * score >= side * distant) continue;
            if (side * score < side * nearby) {
                add(*each, everything, state);
            } else {
                const auto part = panels_.make(std::min(score, distant), std::max(score, distant));
                add(*part, everything, state);
                boundary = point_at(*part, side > 0 ? 0 : panel_rule::last);
            }
        }
        state.total.at = boundary;
        return state.total;
    }

private:
    // Ends the work on an integrand that is noise. What is left unresolved then shows in the error. A lower cap would
    // give up on a model with many kinks.
    static constexpr int most_splits = 2000;

    struct accumulator {
        tail_integral<count> total{};
        int splits_left = most_splits;
    };

    struct panel_sum {
        tail_integral<count> sum{};
        double rule_error = 0;
        double rounding = 0;
    };

    /// One, then the expected point given node k.
    [[nodiscard]] static vector<count + 1> point_at(const panel& on, Eigen::Index k) {
        vector<count + 1> point;
        point << 1, on.values[k], on.rest.mean(k);
        return point;
    }

    [[nodiscard]] static lanes envelope(const panel& on, std::span<const double> direction, double sign) {
        return sign * direction[0] * on.values + on.rest.truncation_bound(direction.subspan(1), sign);
    }

    [[nodiscard]] BUFFERED_CONTOURS_KERNEL static panel_envelope both_envelopes(const panel& on,
                                                                                std::span<const double> direction) {
        return {envelope(on, direction, 1), envelope(on, direction, -1)};
    }

    // The integrand is an exact step, so the integral starts at it.
    [[nodiscard]] tail_integral<count> along_axis(const integral_query& query) const {
        const double u = query.direction[0];
        const double side = u < 0 ? -1 : 1;
        const auto exceeds = [&](double score) { return u * panels_.value(side * score) > query.level; };
        double score = -panels_.setting().negligible_score;
        if (exceeds(score)) {
            tail_integral<count> everything;
            everything.above << 1, mean_;
            return everything;
        }
        if (!exceeds(-score)) return {};
        // To 2^-49 of the range, close to the precision of a double.
        constexpr int halvings = 50;
        score = last_inside([&](double each) { return !exceeds(each); }, score, -score, halvings);
        tail_integral<count> tail = beyond(side * score, side, query.tolerance);
        // The density is phi(z) / (u dx/dz), by a central difference whose relative error is about this step squared.
        constexpr double difference_step = 1e-4;
        const double rise =
            u * (panels_.value(side * (score + difference_step)) - panels_.value(side * (score - difference_step)));
        tail.at *= rise > 0 ? standard_normal::pdf(score) * 2 * difference_step / rise : 0;
        return tail;
    }

    void add(const panel& on, const integral_query& query, accumulator& state) const {  // NOLINT(misc-no-recursion)
        // Only a panel that is this wide, and may hold this many tolerances, is tested for steepness. Lower limits test
        // more panels in vain. The rule's own error test covers the other panels.
        constexpr double least_steep_width = 0.1;
        constexpr double least_steep_tolerances = 1e6;
        // At a score of a few units, the nodes of a narrower panel would be only some roundings apart.
        constexpr double narrowest_panel = 0x1p-40;
        const panel_envelope bounds = both_envelopes(on, query.direction);
        const peak_bound top = bound_peak(bounds.above, bounds.below, query.level);
        if (top.peak <= query.level) return;
        const double width = on.to - on.from;
        // A panel that is sure to fail the rule is split without a try.
        const bool is_heavy = count == 2 && width * on.largest_density > least_steep_tolerances * query.tolerance;
        const bool steep = is_heavy && width > least_steep_width && bounds.is_steep(query.level);
        if (query.is_coarse && !steep) {
            add_coarse_estimate(on, query, state.total);
            return;
        }
        const bool may_split = width > narrowest_panel && state.splits_left > 0;
        const bool may_hide_peak =
            width * on.largest_density > query.tolerance &&
            (top.hides_peak || (largest_lane(-bounds.below) > query.level &&
                                bound_peak(bounds.below, bounds.above, -query.level).hides_peak));
        // Nor is a panel tried that has a knot inside it.
        const double knot_spacing = panels_.setting().scales.front().knot_spacing;
        const bool spans_knots = is_heavy && knot_spacing > 0 && width > 1.5 * knot_spacing;
        if (!(may_hide_peak || steep || spans_knots) || !may_split) {
            const panel_sum found = apply_rule(on, query, bounds);
            if (found.rule_error <= query.tolerance + found.rounding || !may_split) {
                state.total.above += found.sum.above;
                state.total.at += found.sum.at;
                state.total.error += found.sum.error + found.rule_error;
                return;
            }
        }
        --state.splits_left;
        std::unique_ptr<const panel> scratch;
        add(panels_.half(on, 0, scratch), query, state);
        add(panels_.half(on, 1, scratch), query, state);
    }

    BUFFERED_CONTOURS_KERNEL static void add_coarse_estimate(const panel& on, const integral_query& query,
                                                             tail_integral<count>& total) {
        const panel_rule& rule = panel_rule::get();
        const integral_query inner{.direction = query.direction.subspan(1),
                                   .tolerance = query.tolerance / on.largest_density,
                                   .is_coarse = true};
        const auto rest = on.rest.integrate(inner, query.level - query.direction[0] * on.values);
        const lanes weights = (count == 2 ? rule.weights : (rule.weights - rule.error_weights).eval()) * on.densities;
        total.above[0] += (weights * rest.above[0]).sum();
        total.at[0] += (weights * rest.at[0]).sum();
    }

    /// Kronrod's sums over one panel. The rule's error is |Kronrod - Gauss| plus the two end checks of panel_rule, plus
    /// |Kronrod - Gauss| for each partial mean about its variable's centre, in units of its width.
    [[nodiscard]] BUFFERED_CONTOURS_KERNEL panel_sum apply_rule(const panel& on, const integral_query& query,
                                                                const panel_envelope& bounds) const {
        // The inner errors add up over the panel's width, which is less than this.
        constexpr double inner_tolerance_divisor = 4;
        // Relative rounding errors of the level and of a partial mean, which no halving removes. Lower counts halve
        // panels for noise, and higher ones overstate the error.
        constexpr double mean_rounding = 256 * epsilon;
        const panel_rule& rule = panel_rule::get();
        const integral_query inner{query.direction.subspan(1), 0,
                                   query.tolerance / (inner_tolerance_divisor * on.largest_density), query.with_means};
        const auto rest = on.rest.integrate(inner, query.level - query.direction[0] * on.values);
        const lanes weights = rule.weights * on.densities;
        panel_sum found{{summed(weights, rest.above, on.values), summed(weights, rest.at, on.values),
                         (weights * rest.error).sum()}};
        const vector<count + 1> difference = summed(rule.error_weights * on.densities, rest.above, on.values);
        const lanes integrand = rest.above[0] * on.densities;
        correct_steep_density(on, bounds, rest.above[0][panel_rule::last] - rest.above[0][0], found.sum);
        found.rule_error = std::abs(difference[0]) + std::abs((integrand * rule.upper_end_weights).sum()) +
                           std::abs((integrand * rule.lower_end_weights).sum());
        const double magnitude = std::abs(query.level) + std::abs(query.direction[0] * on.values[panel_rule::middle]);
        found.rounding = found.sum.at[0] > 0 ? level_rounding * magnitude * found.sum.at[0] : 0;
        for (Eigen::Index k = 1; query.with_means && k <= count; ++k) {
            const variable_scale& own = panels_.setting().scales[to_size(k - 1)];
            found.rule_error += std::abs(difference[k] - own.centre * difference[0]) / own.width;
            found.rounding += mean_rounding * std::abs(found.sum.above[k]) / own.width;
        }
        return found;
    }

    /// Over the nodes, with this variable's own mean put in after the probability.
    [[nodiscard]] static vector<count + 1> summed(const lanes& weights, const std::array<lanes, to_size(count)>& rest,
                                                  const lanes& values) {
        const lanes probabilities = weights * rest[0];
        vector<count + 1> all;
        all[0] = probabilities.sum();
        all[1] = (probabilities * values).sum();
        for (Eigen::Index k = 1; k < count; ++k) all[k + 1] = (weights * rest[to_size(k)]).sum();
        return all;
    }

    // Across a near step the density is a spike that the nodes can miss, but its area follows from the step's height.
    // Over the panel, the integral of the density is phi(z) width |rise in probability| / (shift of the projection).
    static void correct_steep_density(const panel& on, const panel_envelope& bounds, double rise,
                                      tail_integral<count>& sum) {
        // A panel holds a step if it was halved to this width, and its envelope still moves by this fraction of its
        // thickness. Looser limits take a steep slope for a step, and tighter ones halve a step for longer.
        constexpr double widest_step_panel = 0x1p-20;
        constexpr double least_shift = 1e-3;
        if (on.to - on.from > widest_step_panel) return;
        const double shift = std::abs(bounds.above[panel_rule::last] - bounds.below[panel_rule::last] -
                                      bounds.above[0] + bounds.below[0]) /
                             2;
        if (!(shift > least_shift * (bounds.above[0] + bounds.below[0]) && shift > 0)) return;
        sum.at = 2 * on.densities[panel_rule::middle] * std::abs(rise) / shift * point_at(on, panel_rule::middle);
    }

    score_panels<Rest> panels_;
    vector<count> mean_;
};

}  // namespace buffered_contours::detail
