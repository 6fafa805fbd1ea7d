#pragma once

#include <buffered_contours/contours/scaling.hpp>

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "study/contour_pipeline.hpp"
#include "study/group_tails.hpp"

namespace buffered_contours::detail {

/// The contours of months or sectors. A group's model has its share of the whole's tails, and the dependence that its
/// own states show. Its contours then get its return values as their peaks, and are cut where they pass the whole's.
class group_contours {
public:
    /// The study must outlive it. `groups` is the number in the grouping.
    group_contours(const study& whole, study_options options, sector_rule rule, std::size_t groups)
        : whole_{&whole}, options_{std::move(options)}, plan_{options_, whole.state_hours}, caps_{whole.contours} {
        options_.bands.reset();
        options_.return_periods_years.clear();
        if (rule == sector_rule::equal_risk && whole.source) {
            std::vector<double> rarer = plan_.probabilities();
            for (double& each : rarer) each /= return_period_multiple(rule, groups);
            caps_ = contours_of(*whole.source, whole.model, options_, std::move(rarer)).contours;
        }
        // The groups run side by side. Their fits are uncertain by a tenth, so a finer mesh would only cost time.
        options_.executor = {};
        options_.progress = {};
        options_.tolerance = options_.tolerance.value_or(whole.variables.size() == 2 ? 2e-3 : 1e-2);
        if (options_.method != contour_method::empirical) options_.method = contour_method::automatic;
        options_.counts = whole.counts;
    }

    /// Only the method empirical has no model.
    void add(study_group& group, const time_series& part, const std::optional<fitted_model>& model,
             const group_levels& levels) const {
        study found{.variables = whole_->variables,
                    .state_hours = whole_->state_hours,
                    .steepness_limits = whole_->steepness_limits};
        const std::size_t kinds = plan_.kinds().size();
        std::vector<double> own = plan_.probabilities();
        for (double& each : own) each = levels.probability(each, whole_->counts);
        const study plain = contours_of(part, model, options_, own);
        const std::vector<double> distinct = probabilities_of({.exceedance_probabilities = own}, {});
        for (std::size_t place = 0; place < caps_.size(); ++place) {
            const auto first = to_size(std::ranges::find(distinct, own[place / kinds]) - distinct.begin()) * kinds;
            found.contours.push_back(plain.contours.at(first + place % kinds));
            if (model) match_peaks(found.contours.back(), levels, plan_.probabilities()[place / kinds]);
        }
        cap(found.contours, part.points.rowwise().mean());
        found.model = model;
        contour_pipeline::add_sea_states(found, options_, model ? std::optional{model->joint()} : std::nullopt, &part);
        for (std::size_t place = 0; place < caps_.size() && !whole_->bands.bands.empty(); ++place)
            group.bands.push_back(band_of(found.contours[place], whole_->contours[place], levels));
        add_diagnostics(group, plain.diagnostics);
        for (const diagnostic& each : found.all_diagnostics()) {
            if (!has_code(group.diagnostics, each.code)) add_diagnostic(group, each);
        }
        group.contours = std::move(found.contours);
        group.designs = std::move(found.designs);
        group.wind_states = std::move(found.wind_states);
    }

private:
    using any = any_contour<Eigen::Dynamic>;

    static study contours_of(const time_series& series, const std::optional<fitted_model>& model, study_options options,
                             std::vector<double> probabilities) {
        options.exceedance_probabilities = std::move(probabilities);
        return contour_pipeline{{.variables = series.variables, .state_hours = series.state_hours}, options}
            .contours_alone(series, model);
    }

    /// From each variable's lowest value on the contour, so that its highest becomes the one that is wanted.
    static stretch<Eigen::Dynamic> stretch_to(const any& contour, const std::function<double(std::size_t)>& highest) {
        // Of a variable's range, where a band's lower end is below all of it.
        constexpr double least_factor = 0.01;
        stretch<Eigen::Dynamic> found{Eigen::VectorXd(contour.dimension()), Eigen::VectorXd(contour.dimension())};
        for (Eigen::Index k = 0; k < contour.dimension(); ++k) {
            const Eigen::VectorXd axis = Eigen::VectorXd::Unit(contour.dimension(), k);
            found.centre[k] = -contour.support(-axis);
            found.factors[k] = std::max(
                (highest(to_size(k)) - found.centre[k]) / (contour.support(axis) - found.centre[k]), least_factor);
        }
        return found;
    }

    /// A spline rounds off the bends of a tail by a per cent or two. The periods stay those that go with the waves.
    void match_peaks(any& contour, const group_levels& levels, double asked) const {
        const contour_kind kind = contour.kind();
        if (contour.convex() == nullptr || contour_plan::is_scaled(kind)) return;
        auto map = stretch_to(contour, [&](std::size_t k) {
            return levels.level(k, asked, whole_->counts, kind == contour_kind::buffered);
        });
        for (std::size_t k = 0; k < whole_->variables.size(); ++k) {
            if (is_wave_period(whole_->variables[k]) && k != height_first(whole_->variables).front())
                map.factors[to_index(k)] = 1;
        }
        contour = convex_contour<Eigen::Dynamic>{map(contour.convex()->data()), map(contour.convex()->shape())};
    }

    /// From the rarest, each within the whole's and within the group's own last one.
    void cap(std::vector<any>& contours, const Eigen::VectorXd& inside) const {
        const std::size_t kinds = plan_.kinds().size();
        const std::vector<std::size_t> order = rising_order(plan_.probabilities());
        for (std::size_t k = 0; k < contours.size(); ++k) {
            const std::size_t place = order[k / kinds] * kinds + k % kinds;
            contours[place] = capped(contours[place], caps_[place], inside);
            if (k >= kinds)
                contours[place] = capped(contours[place], contours[order[k / kinds - 1] * kinds + k % kinds], inside);
        }
    }

    /// Each direction has the support of the contour, with each variable stretched to the end of its own band that
    /// moves that side furthest.
    [[nodiscard]] std::optional<confidence_band> band_of(const any& contour, const any& of_whole,
                                                         const group_levels& levels) const {
        const confidence_band* const pattern = whole_->band_of(of_whole);
        if (pattern == nullptr) return std::nullopt;
        const auto end_at = [&](double level_band::* end) {
            return stretch_to(contour, [&](std::size_t k) {
                const double asked = of_whole.exceedance_probability();
                const bool is_buffered = contour.kind() == contour_kind::buffered;
                return contour.support(Eigen::VectorXd::Unit(contour.dimension(), to_index(k))) +
                       levels.band(k, asked, whole_->counts, is_buffered).*end -
                       levels.level(k, asked, whole_->counts, is_buffered);
            });
        };
        const stretch<Eigen::Dynamic> lower = end_at(&level_band::lower);
        const stretch<Eigen::Dynamic> upper = end_at(&level_band::upper);
        confidence_band band{contour.kind(), contour.exceedance_probability(), pattern->confidence,
                             pattern->directions};
        for (const Eigen::VectorXd& u : band.directions) {
            const auto support = [&](const Eigen::VectorXd& rising, const Eigen::VectorXd& falling) {
                const Eigen::VectorXd along = u.cwiseProduct((u.array() > 0).select(rising, falling));
                return contour.support(along) + (u - along).dot(lower.centre);
            };
            band.lower.push_back(std::min(support(lower.factors, upper.factors), contour.support(u)));
            band.upper.push_back(std::max(support(upper.factors, lower.factors), contour.support(u)));
        }
        return band;
    }

    const study* whole_;
    study_options options_;
    contour_plan plan_;
    std::vector<any> caps_;
};

}  // namespace buffered_contours::detail
