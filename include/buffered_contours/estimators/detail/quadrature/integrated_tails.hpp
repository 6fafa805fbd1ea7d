#pragma once

#include <buffered_contours/core/detail/constants.hpp>
#include <buffered_contours/estimators/detail/invalid_region.hpp>
#include <buffered_contours/estimators/detail/quadrature/level_solver.hpp>
#include <buffered_contours/estimators/detail/quadrature/nested_model.hpp>
#include <buffered_contours/estimators/detail/quadrature/rows.hpp>
#include <buffered_contours/estimators/detail/spike_scan.hpp>
#include <buffered_contours/geometry/detail/point_cloud.hpp>
#include <buffered_contours/geometry/directions.hpp>
#include <buffered_contours/geometry/polygon.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Variables I to K - 1 given the earlier ones, each nested in the one before. It refers to the model.
template <std::size_t I, int K>
auto nest(const nested_model<K>& model, const std::array<double, to_size(K)>& earlier,
          const integral_setting& setting) {
    if constexpr (I + 1 == K) {
        return model.last(std::span{earlier}.first(I), setting);
    } else {
        const auto rest = [&model, earlier](double value, const integral_setting& inner) {
            std::array<double, to_size(K)> known = earlier;
            known[I] = value;
            return nest<I + 1>(model, known, inner);
        };
        using panels = score_panels<std::conditional_t<I + 2 == K, last_row, middle_row<K>>>;
        return leading_variable{panels{model.leading(std::span{earlier}.first(I)), rest, setting}};
    }
}

/// The tails at one probability of a hierarchical model of K variables, or of a mixture of them.
/// For each direction u, leading_variable gives P(u'V > c) and its moments, and level_solver finds the c at which the
/// probability is Pe.
template <int K>
class integrated_tails {
public:
    /// The tolerance is for each panel, as a fraction of Pe.
    integrated_tails(std::vector<nested_model<K>> models, double probability, double tolerance)
        : models_{std::move(models)}, probability_{probability}, tolerance_{tolerance} {
        std::vector<double> valid_radii;
        for (const nested_model<K>& model : models_) {
            const auto visit = [&](std::span<const double> scores) { model.from_normal(vector<K>{scores.data()}); };
            const invalid_region region = find_invalid_region(visit, K, probability, model.weight);
            if (region.probability > invalid_.probability) invalid_ = region;
            valid_radii.push_back(region.tolerated_radius);
            add_iform_points(model, region.tolerated_radius);
        }

        const vector<K> centre = models_.front().from_normal(vector<K>::Zero());
        for (Eigen::Index k = 0; k < K; ++k) {
            vector<K> axis = vector<K>::Zero();
            axis[k] = 1;
            widths_[k] = iform_.extent_along(axis).width();
            check_positive("quadrature", text("the range of variable ", k + 1).c_str(), widths_[k]);
            scales_->push_back({centre[k], widths_[k]});
        }
        // Rough partial means are good to 1e-5, a tenth of this tolerance.
        constexpr double wide_panel_tolerance = 1e-4;
        // Of the tolerance, for each end at which a variable is cut off. Less needs a wider range of scores.
        constexpr double negligible_fraction = 0.02;
        // In normal scores. Wider panels are fewer, but are halved more often.
        constexpr double panel_width = 3.0;
        constexpr double rough_panel_width = 3.6;
        const bool is_rough = tolerance > wide_panel_tolerance;
        const double negligible = negligible_fraction * tolerance * probability;
        for (Eigen::Index k = 0; k + 1 < K; ++k) (*scales_)[to_size(k)].spikes = spikes_of(k);
        scales_->front().knot_spacing = models_.front().knot_spacing;
        for (std::size_t k = 0; k < models_.size(); ++k) {
            parts_.emplace_back(models_[k].weight, nest<0>(models_[k], {},
                                                           {negligible, standard_normal::upper_quantile(negligible),
                                                            valid_radii[k] * valid_radii[k], *scales_,
                                                            is_rough ? rough_panel_width : panel_width, is_rough}));
            has_mean_ = has_mean_ && parts_.back().second.has_mean();
        }
    }

    [[nodiscard]] const invalid_region& invalid() const { return invalid_; }

    [[nodiscard]] bool is_regular() const {
        return has_mean_ &&
               std::ranges::all_of(*scales_, [](const variable_scale& each) { return each.spikes.empty(); });
    }

    [[nodiscard]] double exceedance(const vector<K>& direction, double level) const {
        return integrate(direction, level, true).above[0];
    }

    /// Nothing if a variable has no mean.
    [[nodiscard]] std::optional<vector<K>> mean() const {
        vector<K> sum = vector<K>::Zero();
        for (const auto& [weight, part] : parts_) sum += weight * part.mean();
        return has_mean_ ? std::optional{sum} : std::nullopt;
    }

    /// Neighbours in the list start each other off, so it pays to sort it.
    [[nodiscard]] std::vector<tail<K>> tails(std::span<const vector<K>> directions) const {
        // An extrapolated level is the first guess if it is within this fraction of the width of the corrected IFORM
        // level, and if the last one had ln P right to the error below. Looser limits risk a poor first guess, and
        // tighter ones waste a good one. Neither changes the tolerance.
        constexpr double largest_disagreement = 0.01;
        constexpr double largest_extrapolation_error = 3e-6;
        std::vector<tail<K>> found;
        vector<K> correction = vector<K>::Zero();
        start guess;
        bool extrapolates_well = false;
        for (std::size_t k = 0; k < directions.size(); ++k) {
            const cloud_extent iform = iform_.extent_along(directions[k]);
            const double extrapolated =
                k >= 3 ? extrapolate(directions.subspan(k - 3, 4), std::span{found}.last(3)) : infinity;
            guess.level = iform.highest + directions[k].dot(correction);
            guess.width = iform.width();
            if (extrapolates_well && std::abs(extrapolated - guess.level) < largest_disagreement * guess.width) {
                guess.level = extrapolated;
            } else {
                guess.slope = 0;
            }
            found.push_back(solve(directions[k], guess));
            correction = found.back().boundary_point - iform_.point(iform.furthest);
            extrapolates_well = guess.slope > 0 && std::abs(extrapolated - found.back().quantile.value) * guess.slope <
                                                       largest_extrapolation_error;
        }
        return found;
    }

private:
    struct start {
        double level = 0;
        double width = 0;
        /// As for level_solver::solve. Solving sets it for the next direction.
        double slope = 0;
    };

    /// The last direction's level by Hermite's polynomial through the three before, in the plane. The level is
    /// homogeneous in the direction, so each known one is scaled onto the line u + t v. There h(t) = C(u + t v) has the
    /// derivative v'(boundary point). Newton's divided differences, with each node twice, then give h(0).
    [[nodiscard]] double extrapolate(std::span<const vector<K>> directions, std::span<const tail<K>> known) const {
        if constexpr (K != 2) {
            return infinity;
        } else {
            const vector<2>& u = directions.back();
            const vector<2> v{-u[1] * widths_[1] / widths_[0], u[0] * widths_[0] / widths_[1]};
            std::array<double, 6> t{};
            std::array<double, 6> differences{};
            for (std::size_t k = 0; k < 6; ++k) {
                t[k] = cross(u, directions[k / 2]) / cross(directions[k / 2], v);
                differences[k] = known[k / 2].quantile.value * cross(u, v) / cross(directions[k / 2], v);
            }
            for (std::size_t order = 1; order < 6; ++order) {
                for (std::size_t k = 5; k >= order; --k) {
                    differences[k] = order == 1 && k % 2 == 1
                                         ? v.dot(known[k / 2].boundary_point)
                                         : (differences[k] - differences[k - 1]) / (t[k] - t[k - order]);
                }
            }
            double level = 0;
            for (std::size_t k = 6; k-- > 0;) level = differences[k] - t[k] * level;
            return level;
        }
    }

    /// The values of a variable, other than the last, at which the later ones have a spike.
    [[nodiscard]] std::vector<double> spikes_of(Eigen::Index variable) const {
        // The other scores are well out, so that a spike in a spread shows as well as one in a mean.
        constexpr double outward = 3;
        std::vector<double> values;
        for (const nested_model<K>& model : models_) {
            vector<K> scores = vector<K>::Constant(outward);
            const auto line = [&](double score) {
                scores[variable] = score;
                return model.from_normal(scores);
            };
            for (Eigen::Index count = 1; count < K; ++count) {
                if (count == 2) scores[1 - variable] = -outward;
                for (const spike& each :
                     spike_scan<K>{line, widths_}.spikes(standard_normal::upper_quantile(probability_) + spike_margin))
                    values.push_back(line(each.top)[variable]);
            }
        }
        return values;
    }

    // The IFORM contour is a cheap first guess at the levels, and gives each variable's scale.
    void add_iform_points(const nested_model<K>& model, double valid_radius) {
        // More points give better first guesses, but each direction looks through all of them.
        constexpr int circle_points = 256;
        constexpr int sphere_points = 2048;
        const double radius =
            standard_normal::upper_quantile(std::min(largest_search_probability, probability_ / model.weight));
        const auto sphere =
            spread_directions(K == 2 ? circle_points : sphere_points, whitening<K>{square_matrix<K>::Identity()});
        for (const vector<K>& ray : sphere) iform_.add(model.from_normal(std::min(radius, valid_radius) * ray));
    }

    [[nodiscard]] tail_integral<K> integrate(const vector<K>& direction, double level, bool precise) const {
        const integral_query query{
            {direction.data(), to_size(K)}, level, tolerance_ * probability_, precise && has_mean_, !precise};
        tail_integral<K> sum;
        for (const auto& [weight, part] : parts_) {
            const tail_integral<K> own = part.integrate(query);
            sum = {sum.above + weight * own.above, sum.at + weight * own.at, sum.error + weight * own.error};
        }
        return sum;
    }

    [[nodiscard]] tail<K> solve(vector<K> direction, start& guess) const {
        const double width = guess.width;
        // A component such as cos(90 degrees) is rounding, and would turn an exact step into a ragged one.
        constexpr double rounding_fraction = 1e-14;
        double size = 0;
        for (Eigen::Index k = 0; k < K; ++k) size += std::abs(direction[k]) * widths_[k];
        bool is_first_axis = true;
        for (Eigen::Index k = 0; k < K; ++k) {
            if (std::abs(direction[k]) * widths_[k] < rounding_fraction * size) direction[k] = 0;
            is_first_axis = is_first_axis && (k == 0 || direction[k] == 0);
        }
        level_solver<K> solver{[&](double level, bool precise) { return integrate(direction, level, precise); },
                               {direction, probability_, width, tolerance_}};
        const bool is_marginal = parts_.size() == 1 && is_first_axis;
        tail<K> found = is_marginal ? along_first_axis(solver, direction[0]) : solver.solve(guess.level, guess.slope);
        guess.slope = solver.slope();
        const double invalid_fraction = invalid_.probability / probability_;
        found.probability_error += invalid_fraction;
        found.quantile.error += invalid_fraction * width;
        found.superquantile.error += invalid_fraction * width;
        if (!has_mean_) found.superquantile = {infinity, 0};
        return found;
    }

    [[nodiscard]] tail<K> along_first_axis(const level_solver<K>& solver, double component) const {
        // The level is the marginal's own quantile, so its error is rounding alone. The allowance is for the inverse of
        // a special function.
        constexpr double relative_error = 64 * epsilon;
        const double side = std::copysign(1.0, component);
        const tail_integral<K> found = parts_.front().second.beyond(
            side * standard_normal::upper_quantile(probability_), side, tolerance_ * probability_);
        tail<K> result = solver.finish(found, component * found.at[1], 0);
        result.quantile.error = relative_error * (std::abs(result.quantile.value) + widths_[0]);
        return result;
    }

    std::vector<nested_model<K>> models_;
    double probability_;
    double tolerance_;
    invalid_region invalid_;
    point_cloud<K> iform_{K};
    vector<K> widths_;
    // On the heap, since the panels refer to them.
    std::unique_ptr<std::vector<variable_scale>> scales_ = std::make_unique<std::vector<variable_scale>>();
    std::vector<std::pair<double, leading_variable<std::conditional_t<K == 2, last_row, middle_row<K>>>>> parts_;
    bool has_mean_ = true;
};

}  // namespace buffered_contours::detail
