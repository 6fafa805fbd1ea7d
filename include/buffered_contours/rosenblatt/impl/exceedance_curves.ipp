#pragma once

#include <buffered_contours/core/detail/math_policy.hpp>
#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/estimators/detail/invalid_region.hpp>
#include <buffered_contours/geometry/polygon.hpp>
#include <buffered_contours/rosenblatt/detail/owned_maps.hpp>
#include <buffered_contours/rosenblatt/regions.hpp>

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The probabilities of quarter planes, for a model of two variables. With the first variable's score z,
///     P(X > x and Y > y) = integral from z(x) of P(Y > y | z) phi(z) dz,
///     P(X > x or Y > y) = P(X > x) + the same integral up to z(x).
class corner_probability {
public:
    /// It is good to about 1e-6 of `scale`, or of the result if that is larger.
    corner_probability(shared_maps maps, double scale)
        : maps_{std::move(maps)}, tolerance_{1e-7 * scale}, range_{standard_normal::upper_quantile(tolerance_)} {}

    /// Either coordinate may be infinite.
    [[nodiscard]] double operator()(const vector<2>& corner, bool needs_both) const {
        double sum = 0;
        for (const triangular_map& map : *maps_) {
            const double score = std::isinf(corner[0]) ? corner[0] : map.score_of(vector<2>::Zero(), 0, corner[0]);
            const double end = std::clamp(score, -range_, range_);
            sum += map.weight() * (needs_both ? above(map, end, range_, corner[1])
                                              : standard_normal::survival(score) + above(map, -range_, end, corner[1]));
        }
        return sum;
    }

private:
    // Panels are halved until Gauss and Kronrod agree. The ends are looked at too, since a narrow conditional is a
    // step.
    [[nodiscard]] double above(const triangular_map& map, double from, double to, double y) const {
        constexpr double widest_panel = 1.5;
        constexpr double narrowest_panel = 1e-9;
        constexpr double relative_tolerance = 1e-5;
        if (y == infinity) return 0;
        const auto integrand = [&](double z) {
            return standard_normal::pdf(z) *
                   (y == -infinity ? 1 : standard_normal::survival(map.score_of(vector<2>{z, 0}, 1, y)));
        };
        std::vector<std::array<double, 2>> panels;
        const auto count = static_cast<int>(std::ceil((to - from) / widest_panel));
        panels.reserve(to_size(std::max(count, 0)));
        for (int k = 0; k < count; ++k)
            panels.push_back({std::lerp(from, to, 1.0 * k / count), std::lerp(from, to, (k + 1.0) / count)});
        double sum = 0;
        while (!panels.empty()) {
            const auto [low, high] = panels.back();
            panels.pop_back();
            double error = 0;
            const double half = (high - low) / 2;
            const double part =
                half * boost::math::quadrature::gauss_kronrod<double, 15, math_policy>::integrate(
                           [&](double x) { return integrand(low + half * (1 + x)); }, -1.0, 1.0, 0, 0, &error);
            // Over a resolved panel, the integrand at an end is not so many times its mean.
            constexpr double steepest = 30;
            const bool hides_step = 2 * half * std::max(integrand(low), integrand(high)) > steepest * part + tolerance_;
            if (half < narrowest_panel || (half * error <= relative_tolerance * part + tolerance_ && !hides_step)) {
                sum += part;
            } else {
                panels.insert(panels.end(), {{low, low + half}, {low + half, high}});
            }
        }
        return sum;
    }

    shared_maps maps_;
    double tolerance_;
    double range_;
};

/// Traces one level curve of a corner_probability, which falls along both axes.
class exceedance_tracer {
public:
    exceedance_tracer(const shared_maps& maps, bool needs_both, double probability)
        : maps_{maps}, beyond_{maps, end_fraction * probability}, needs_both_{needs_both}, probability_{probability} {}

    /// From the upper left to the lower right. Between two of its points the curve stays in their box, whose other
    /// diagonal it must cross. Each such crossing is added, until it is near the chord.
    [[nodiscard]] polygon trace(double tolerance, const workers& run) const {
        // A curve of few points looks coarse, and a corner needs no more than these halvings.
        constexpr int fewest_rounds = 5;
        constexpr int most_rounds = 24;
        const vector<2> marginal{quantile(0, probability_), quantile(1, probability_)};
        const double at_end = needs_both_ ? 1 - end_fraction : end_fraction * probability_;
        const vector<2> ends{quantile(0, at_end), quantile(1, at_end)};
        polygon points{
            root({ends[0], needs_both_ ? ends[1] : marginal[1]}, {ends[0], needs_both_ ? marginal[1] : ends[1]}),
            root({needs_both_ ? ends[0] : marginal[0], ends[1]}, {needs_both_ ? marginal[0] : ends[0], ends[1]})};
        if (!needs_both_) std::swap(points[0], points[1]);
        const unit_box<2> box{points};
        std::vector<char> is_open{1};
        for (int round = 0; round < most_rounds && std::ranges::count(is_open, 1) > 0; ++round) {
            polygon middles(is_open.size());
            run.for_each(is_open.size(), [&](std::size_t k) {
                if (is_open[k] != 0) middles[k] = between(points[k], points[k + 1], box);
            });
            polygon longer{points.front()};
            std::vector<char> still_open;
            for (std::size_t k = 0; k < is_open.size(); ++k) {
                const vector<2> middle = box.to_unit(is_open[k] != 0 ? middles[k] : points[k]);
                const bool is_far =
                    round < fewest_rounds ||
                    (middle - nearest_on(box.to_unit(points[k]), box.to_unit(points[k + 1]), middle)).norm() >
                        tolerance;
                if (is_open[k] != 0) longer.push_back(middles[k]);
                longer.push_back(points[k + 1]);
                still_open.insert(still_open.end(), is_open[k] != 0 ? 2 : 1,
                                  static_cast<char>(is_open[k] != 0 && is_far));
            }
            points = std::move(longer);
            is_open = std::move(still_open);
        }
        points.erase(std::unique(points.begin(), points.end()), points.end());
        return points;
    }

private:
    /// What an end leaves out: of all the states for AND, and of Pe for OR. A smaller fraction draws the curve further
    /// along its asymptotes.
    static constexpr double end_fraction = 1e-3;

    /// In a thin box the diagonal is nearly the chord, so the box is crossed at its middle instead.
    [[nodiscard]] vector<2> between(const vector<2>& left, const vector<2>& right, const unit_box<2>& box) const {
        vector<2> low{left[0], right[1]};
        vector<2> high{right[0], left[1]};
        const vector<2> size = (high - low).cwiseQuotient(box.size);
        const Eigen::Index longer = size[0] > size[1] ? 0 : 1;
        if (size[longer] > 2 * size[1 - longer]) low[longer] = high[longer] = (low[longer] + high[longer]) / 2;
        return root(low, high);
    }

    /// Where a falling function passes a probability, between two points. It is the nearer end if it does not.
    static vector<2> crossing(const std::function<double(const vector<2>&)>& falling, double probability,
                              const vector<2>& from, const vector<2>& to) {
        constexpr double largest_log = 50;
        constexpr double tolerance = 1e-8;
        const auto excess = [&](double t) {
            return std::max(std::log(falling(from + t * (to - from)) / probability), -largest_log);
        };
        const double first = excess(0);
        const double last = excess(1);
        if (first <= 0 || last >= 0) return first <= 0 ? from : to;
        return from + root_between(excess, {0, first}, {1, last}, {tolerance}) * (to - from);
    }

    [[nodiscard]] vector<2> root(const vector<2>& from, const vector<2>& to) const {
        return crossing([&](const vector<2>& corner) { return beyond_(corner, needs_both_); }, probability_, from, to);
    }

    /// The value of one variable with this probability above it. It lies within the image of a wide circle.
    [[nodiscard]] double quantile(Eigen::Index variable, double probability) const {
        constexpr int rays = 256;
        const double radius = std::sqrt(-2 * std::log(std::min(probability, 1 - probability)));
        vector<2> low = vector<2>::Constant(infinity);
        vector<2> high = -low;
        for (const triangular_map& map : *maps_) {
            for (const Eigen::VectorXd& ray : normal_rays(2, rays)) {
                try {
                    const vector<2> point = map(radius * ray);
                    low = low.cwiseMin(point);
                    high = high.cwiseMax(point);
                } catch (const parameter_error&) {  // NOLINT(bugprone-empty-catch): it is known to be far out
                }
            }
        }
        const auto above = [&](vector<2> corner) {
            corner[1 - variable] = -infinity;
            return beyond_(corner, true);
        };
        return crossing(above, probability, low, high)[variable];
    }

    shared_maps maps_;
    corner_probability beyond_;
    bool needs_both_;
    double probability_;
};

BUFFERED_CONTOURS_INLINE region_data exceedance_curve(const point_source<Eigen::Dynamic>& sea, contour_kind kind,
                                                      double probability, const region_options& options) {
    const char* const owner = kind == contour_kind::and_curve ? "and_curve" : "or_curve";
    const shared_maps maps = owned_maps(owner, sea);
    if (maps->front().dimension() != 2)
        reject(owner, "the number of variables", static_cast<double>(maps->front().dimension()), "2");
    check_exceedance_probability(owner, probability);
    check_positive("region_options", "tolerance", options.tolerance);
    for (const normal_map<Eigen::Dynamic>& part : sea.components)
        find_invalid_region([&](std::span<const double> scores) { part.map(scores); }, 2, probability, part.weight);
    const polygon points = exceedance_tracer{maps, kind == contour_kind::and_curve, probability}.trace(
        options.tolerance / 2, workers_of(options));
    region_data data{.kind = kind, .method = "quadrature", .exceedance_probability = probability, .pieces = {points}};
    for (const vector<2>& each : points) data.chart.samples.push_back({0, each, each});
    data.chart.project_onto_boundary = [](std::size_t, const Eigen::VectorXd&) {
        return std::optional<boundary_point>{};
    };
    data.contains = [points, kind](const Eigen::VectorXd& point) {
        const auto right =
            std::ranges::lower_bound(points, point[0], {}, [](const vector<2>& each) { return each[0]; });
        if (right == points.begin()) return kind == contour_kind::or_curve || point[1] <= points.front()[1];
        if (right == points.end()) return kind == contour_kind::or_curve && point[1] <= points.back()[1];
        const vector<2>& left = *(right - 1);
        return point[1] <= std::lerp(left[1], (*right)[1], (point[0] - left[0]) / ((*right)[0] - left[0]));
    };
    if (kind == contour_kind::and_curve)
        add_diagnostic(
            data, warning(codes::not_a_design_contour,
                          "an AND curve is not a design contour: it counts only the states in which both variables are "
                          "high, so a structure that is safe along it can fail many times more often"));
    return data;
}

}  // namespace buffered_contours::detail
