#pragma once

#include <buffered_contours/fitting/detail/variable_tail.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "study/record_groups.hpp"

namespace buffered_contours::detail {

/// The tails of a whole record, of which its groups get shares.
class whole_tails {
public:
    /// The series must outlive it.
    whole_tails(const time_series& series, const fitted_storm_tails& known, const tail_options& options)
        : series_{&series}, clock_{series}, window_hours_{options.method.window_hours} {
        for (std::size_t k = 0; k < series.variables.size(); ++k)
            tails_.push_back(shared_tail(known, series, k, clock_, options));
    }

    /// For a model with tails of its own: each level is then moved to the one that the model has at the same rate.
    void follow(const fitted_model& model, const workers& run) {
        std::vector<Eigen::VectorXd> axes;
        axes.reserve(to_size(series_->points.rows()));
        for (Eigen::Index k = 0; k < series_->points.rows(); ++k)
            axes.emplace_back(Eigen::VectorXd::Unit(series_->points.rows(), k));
        modelled_.resize(axes.size());
        // To a millionth of a million, with steps that keep a level to a tenth of a per cent.
        constexpr int scores = 8;
        for (int score = 0; score < scores; ++score) {
            const double probability = standard_normal::survival(score);
            const auto found = fitted_tails(model, axes, probability, run);
            for (std::size_t k = 0; k < axes.size(); ++k)
                modelled_[k].add(found[k].quantile.value, -std::log(probability));
        }
    }

    [[nodiscard]] storm_tail of(std::size_t variable) const { return as_modelled(*tails_[variable], variable); }

    /// By group, and then by variable.
    [[nodiscard]] std::vector<fitted_storm_tails> shared_out(const circular_groups& circle, const workers& run) const {
        std::vector<fitted_storm_tails> all(to_size(circle.shares.size()), fitted_storm_tails(tails_.size()));
        run.for_each(tails_.size(), [&](std::size_t k) {
            const Eigen::VectorXd values = series_->points.row(to_index(k));
            const group_shares shares{
                {values.data(), to_size(values.size())}, clock_, window_hours_, circle, *tails_[k]};
            for (std::size_t g = 0; g < all.size(); ++g)
                all[g][k] = std::make_shared<const storm_tail>(as_modelled(shares.tail_of(g), k));
        });
        return all;
    }

private:
    [[nodiscard]] storm_tail as_modelled(storm_tail tail, std::size_t variable) const {
        if (modelled_.empty()) return tail;
        const rate_curve& own = tails_[variable]->design.states;
        const double median = own.level(0.5);
        const double lowest = series_->points.row(to_index(variable)).minCoeff();
        const auto moved = [&](double level) {
            if (level >= median) return modelled_[variable].level(own.rate(level));
            return std::lerp(lowest, modelled_[variable].level(0.5), (level - lowest) / (median - lowest));
        };
        for (counted_rates* const rates : {&tail.design, &tail.lower, &tail.upper}) {
            for (rate_curve* const curve : {&rates->states, &rates->storms}) {
                rate_curve other;
                for (std::size_t k = 0; k < curve->levels().size(); ++k)
                    other.add(moved(curve->levels()[k]), curve->rarities()[k]);
                *curve = std::move(other);
            }
        }
        return tail;
    }

    const time_series* series_;
    series_clock clock_;
    double window_hours_;
    fitted_storm_tails tails_;
    std::vector<rate_curve> modelled_;
};

/// A group's probabilities and return values, under a rule for sharing the risk.
class group_levels {
public:
    /// The whole's tails must outlive it.
    group_levels(fitted_storm_tails tails, const std::vector<storm_tail>& whole, double share, sector_rule rule,
                 std::size_t groups)
        : tails_{std::move(tails)}, whole_{&whole}, share_{share}, rule_{rule}, groups_{groups} {}

    [[nodiscard]] const fitted_storm_tails& tails() const { return tails_; }

    /// For one of its own states. A group that hardly occurs in the return period has no level for it, so it gets the
    /// higher one that a tenth of its states exceed. A contour of much more would be nearly a point.
    [[nodiscard]] double probability(double asked, counting counts) const {
        constexpr double largest = 0.1;
        double found = std::min(group_probability(asked, share_, rule_, groups_), largest);
        for (const auto& each : tails_) {
            if (counts == counting::storms)
                found = std::min(found, each->design.storms.rate(each->design.states.level(largest)));
        }
        return found;
    }

    [[nodiscard]] bool is_rare(double asked, counting counts) const {
        return probability(asked, counts) < group_probability(asked, share_, rule_, groups_);
    }

    /// The whole's probability that bounds the group's results. By norsok's rule it is the one that was asked for.
    [[nodiscard]] double capping_probability(double asked) const {
        return rule_ == sector_rule::norsok ? asked : asked / return_period_multiple(rule_, groups_);
    }

    [[nodiscard]] double level(std::size_t variable, double asked, counting counts, bool is_buffered,
                               counted_rates storm_tail::* end = &storm_tail::design) const {
        return std::min(((*tails_[variable]).*end).by(counts).level(probability(asked, counts), is_buffered),
                        ((*whole_)[variable].*end).by(counts).level(capping_probability(asked), is_buffered));
    }

    [[nodiscard]] level_band band(std::size_t variable, double asked, counting counts, bool is_buffered) const {
        const auto at = [&](counted_rates storm_tail::* end) {
            return level(variable, asked, counts, is_buffered, end);
        };
        return {tails_[variable]->confidence, std::min(at(&storm_tail::lower), at(&storm_tail::design)),
                std::max(at(&storm_tail::upper), at(&storm_tail::design))};
    }

    /// `asked` have their return periods and probabilities, which the results keep.
    [[nodiscard]] extremes_result extremes(const std::vector<return_levels>& asked) const {
        extremes_result found;
        for (std::size_t k = 0; k < tails_.size(); ++k) {
            variable_extremes& own = found.variables.emplace_back(variable_extremes{k, asked});
            for (return_levels& each : own.return_values) {
                const double probability = each.exceedance_probability.value_or(0);
                each.by_states = level(k, probability, counting::states, false);
                each.buffered_by_states = level(k, probability, counting::states, true);
                each.states_band = band(k, probability, counting::states, false);
                if (!(*whole_)[k].counts_storms_at(probability)) continue;
                each.by_storms = level(k, probability, counting::storms, false);
                each.buffered_by_storms = level(k, probability, counting::storms, true);
                each.band = band(k, probability, counting::storms, false);
            }
        }
        return found;
    }

private:
    fitted_storm_tails tails_;
    const std::vector<storm_tail>* whole_;
    double share_;
    sector_rule rule_;
    std::size_t groups_;
};

}  // namespace buffered_contours::detail
