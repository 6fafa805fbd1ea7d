#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/estimators/tail_source.hpp>
#include <buffered_contours/fitting/detail/prepared_series.hpp>
#include <buffered_contours/fitting/storms.hpp>
#include <buffered_contours/geometry/detail/nearest_support.hpp>

#include <algorithm>
#include <array>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The levels of a storm_tail along each direction, moved to the nearest ones that a convex contour touches. In the
/// plane they are always fitted along the same directions, and any others get the support of that polygon.
class storm_source final : public tail_source<Eigen::Dynamic> {
public:
    storm_source(const time_series& series, const storms& method, workers run)
        : tail_source{"storms"}, record_{checked(series, method)}, method_{method}, run_{std::move(run)} {}

    /// Not known: the tails are of storms, and not of states.
    std::vector<double> exceedance(directions /*along*/, std::span<const double> /*levels*/,
                                   double /*probability*/) override {
        return {};
    }

private:
    using sides = std::vector<half_space<Eigen::Dynamic>>;

    static prepared_series checked(const time_series& series, const storms& method) {
        check_series("storms", series);
        check_storm_options(method);
        if (series.scatter)
            throw std::domain_error{"storms: a scatter table has no times, so it shows no storms; fit a model instead"};
        if (!series.state_hours) throw std::invalid_argument{"storms: the series must have state_hours"};
        return prepared_series{series};
    }

    /// The storms are the same for every probability.
    void fit_along(directions along) {
        std::vector<Eigen::VectorXd> wanted{along.begin(), along.end()};
        if (record_.transform.dimension() == 2)
            wanted = spread_directions(series_directions_in_plane, record_.transform);
        if (directions_ == wanted) return;
        directions_ = std::move(wanted);
        tails_.resize(directions_.size());
        run_.for_each_step("directions", tails_.size(),
                           [&](std::size_t k) { tails_[k] = record_.tail_along(directions_[k], {method_}, true); });
    }

    /// Where the sides around an axis cut its level off, they give way to a point at that level.
    static void reach_axes(sides& all) {
        const linear_program<Eigen::Dynamic> program{all};
        for (const auto& [axis, level] : sides{all}) {
            if (!is_axis(axis)) continue;
            const auto best = program.maximise(axis);
            if (best.status != extent::bounded) continue;
            const Eigen::VectorXd peak = best.point + (level - axis.dot(best.point)) * axis;
            for (auto& [normal, offset] : all) offset = std::max(offset, normal.dot(peak));
        }
    }

    /// The least squares are in standard deviations, so that units do not matter. Each variable's highest value
    /// keeps its own level, so that it does not change with the variables beside it.
    [[nodiscard]] sides made_convex(sides own) const {
        constexpr double variance_on_axis = 0.01;
        sides whitened;
        std::vector<double> variances;
        for (const auto& [normal, offset] : own) {
            whitened.push_back(
                {record_.transform.whiten(normal).normalized(), offset / record_.transform.whiten(normal).norm()});
            variances.push_back(is_axis(normal) ? variance_on_axis : 1);
        }
        const nearest_support nearest{std::move(whitened), std::move(variances)};
        for (std::size_t k = 0; k < own.size(); ++k) {
            if (!is_axis(own[k].normal))
                own[k].offset = nearest.sides()[k].offset * record_.transform.whiten(own[k].normal).norm();
        }
        reach_axes(own);
        // A tail does not know that heights and periods end at zero. Any small fraction of the lowest value would do.
        constexpr double floor_fraction = 1e-6;
        for (Eigen::Index k = 0; k < record_.transform.dimension(); ++k) {
            const double lowest = record_.series->points.row(k).minCoeff();
            if (lowest >= 0 && !has_datum(record_.series->variables[to_size(k)]))
                own.push_back({-Eigen::VectorXd::Unit(record_.transform.dimension(), k), -floor_fraction * lowest});
        }
        return own;
    }

    /// The place of the nearest direction.
    static std::size_t nearest_fitted(const std::vector<Eigen::VectorXd>& whitened, const Eigen::VectorXd& own) {
        const auto closeness = [&](const Eigen::VectorXd& each) { return each.dot(own) / each.norm(); };
        return to_size(std::ranges::max_element(whitened, {}, closeness) - whitened.begin());
    }

    std::vector<tail<Eigen::Dynamic>> find_tails(directions along, double probability) override {
        fit_along(along);
        std::vector<std::array<estimate, 2>> fitted;
        std::vector<Eigen::VectorXd> whitened;
        std::array<sides, 2> raw;
        for (const Eigen::VectorXd& each : directions_) {
            const storm_tail& own = tails_[fitted.size()];
            own.require_storms(probability);
            fitted.push_back(
                {own.level(counting::storms, probability, false), own.level(counting::storms, probability, true)});
            whitened.push_back(record_.transform.whiten(each));
            for (std::size_t kind = 0; kind < 2; ++kind) raw[kind].push_back({each, fitted.back()[kind].value});
        }
        const linear_program<Eigen::Dynamic> classical{made_convex(raw[0])};
        const linear_program<Eigen::Dynamic> buffered{made_convex(raw[1])};
        std::vector<tail<Eigen::Dynamic>> found(along.size());
        run_.for_each(along.size(), [&](std::size_t k) {
            const auto inner = classical.maximise(along[k]);
            const auto outer = buffered.maximise(along[k]);
            if (inner.status == extent::empty || outer.status == extent::empty)
                throw std::domain_error{"storms: the return period is too short; no point is below every level"};
            // The buffered contour is that of both, so that it holds the classical one.
            const Eigen::VectorXd& mean = along[k].dot(outer.point - inner.point) > 0 ? outer.point : inner.point;
            const Eigen::VectorXd own = record_.transform.whiten(along[k]);
            const std::size_t nearest = nearest_fitted(whitened, own);
            const double unit = own.norm() / whitened[nearest].norm();
            found[k] = {{along[k].dot(inner.point), unit * fitted[nearest][0].error},
                        {along[k].dot(mean), unit * fitted[nearest][1].error},
                        inner.point,
                        mean};
        });
        return found;
    }

    prepared_series record_;
    storms method_;
    workers run_;
    std::vector<Eigen::VectorXd> directions_;
    std::vector<storm_tail> tails_;
};

}  // namespace buffered_contours::detail

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE std::vector<convex_contour<Eigen::Dynamic>> contours(const time_series& series,
                                                                              const contour_request& request,
                                                                              const storms& method,
                                                                              contour_options options) {
    detail::check_request(request);
    detail::storm_source source{series, method, detail::workers_of(options)};
    // The levels are fitted together, so no refinement can add to them.
    const Eigen::Index n = series.points.rows();
    constexpr std::size_t directions_in_space = 400;  // about ten degrees apart for three variables
    if (options.directions == 0 && n <= detail::most_refined_variables)
        options.directions = n == 2 ? detail::series_directions_in_plane : directions_in_space;
    return detail::assemble<Eigen::Dynamic>(
        source, detail::series_whitening(series), request.exceedance_probabilities, request.kinds, options,
        [](const auto& half_spaces) { return half_space_intersector{}.intersect(half_spaces); }, true,
        detail::raise_to_valid<Eigen::Dynamic>);
}

}  // namespace buffered_contours
