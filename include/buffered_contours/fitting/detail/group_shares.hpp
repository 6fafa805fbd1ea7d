#pragma once

#include <buffered_contours/fitting/detail/storm_tail.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace buffered_contours::detail {

/// A record's states around a circle, of directions or of the year, which is cut into equal groups.
struct circular_groups {
    bool are_months = false;
    /// Each group's, of the time. None is zero.
    Eigen::ArrayXd shares{};
    std::size_t bins_in_group = 1;
    /// Each state's, from the start of the first group. Negative if it is not known.
    std::vector<int> bins{};
    /// Column g has the weights of the groups whose distributions make up g's. It is g alone, unless that is sparse.
    Eigen::MatrixXd lenders{};
};

/// Gives each group a share s_g(y) of the whole record's events at each level y of one variable:
///     rate of group g above x = integral from x upward of s_g(y) |d rate(y)|.
/// So no group is above the whole, and the groups' rates of states add up to the whole's. A storm counts once in each
/// group that it visits, at its highest there.
///
/// The share is the record's own, smoothed around the circle and along ln(y - origin). With n storms near or above y,
/// both kernels are normal, with deviations that fall as a power of n. So the body keeps its detail, and the few
/// highest storms are shared with their neighbours.
class group_shares {
public:
    /// The last two arguments must outlive it.
    group_shares(std::span<const double> values, const series_clock& clock, double window_hours,
                 const circular_groups& groups, const storm_tail& whole)
        : groups_{&groups},
          whole_{&whole},
          count_{groups.shares.size()},
          bins_{count_ * to_index(groups.bins_in_group)} {
        lay_out_levels(values, clock);
        count_events(values, clock, window_hours);
        share_out(whole.states_observed / static_cast<double>(values.size()));
    }

    /// Its rates are for one of the group's own states. The band has the errors of the whole and of the share.
    [[nodiscard]] storm_tail tail_of(std::size_t group) const {
        const Eigen::Index g = to_index(group);
        const double share = groups_->shares[g];
        storm_tail own{.confidence = whole_->confidence,
                       .threshold = whole_->threshold,
                       .peaks = whole_->peaks,
                       .states_observed = share * whole_->states_observed};
        const double errors = standard_normal::upper_quantile((1 - whole_->confidence) / 2);
        for (const auto curve : {&counted_rates::states, &counted_rates::storms}) {
            const Eigen::ArrayXXd& rates = curve == &counted_rates::states ? state_rates_ : storm_rates_;
            for (Eigen::Index k = 0; k < levels_.size(); ++k) {
                const double level = levels_[k];
                const double rarity = std::max(-std::log(rates(k, g) / share), 0.0);
                // The error of the log of a fraction s of n events is sqrt((1 - s) / (s n)).
                const double nearby = std::max(storms_near_(k, g), storm_rates_(k, g) * whole_->states_observed);
                const double all =
                    std::max({all_near_[k], nearby, whole_->design.storms.rate(level) * whole_->states_observed});
                const double chance = errors * std::sqrt(1 / (nearby + 0.5) - 1 / (all + 0.5));
                const auto reach = [&](const counted_rates& end) {
                    return std::hypot(chance, std::log((end.*curve).rate(level) / (whole_->design.*curve).rate(level)));
                };
                (own.design.*curve).add(level, rarity);
                (own.lower.*curve).add(level, rarity + reach(whole_->lower));
                (own.upper.*curve).add(level, std::max(rarity - reach(whole_->upper), 0.0));
            }
        }
        return own;
    }

private:
    /// A kernel's deviation is size / n^power.
    struct deviation {
        double size;
        double power;

        [[nodiscard]] double at(double storms) const { return size * std::pow(storms, -power); }
    };

    /// All four were tuned on eight simulated climates. Wider kernels lift the calm groups, and narrower ones leave
    /// each high storm in the group where it chanced to be. Seasons change more slowly than a coast's shelter does.
    [[nodiscard]] deviation in_degrees() const {
        return groups_->are_months ? deviation{50, 0.3} : deviation{25, 0.35};
    }
    [[nodiscard]] deviation in_levels() const {
        return groups_->are_months ? deviation{0.17, 0.1} : deviation{0.2, 0.2};
    }
    /// Of ln(y - origin), and about the narrowest kernel's deviation.
    static constexpr double step = 0.04;

    void lay_out_levels(std::span<const double> values, const series_clock& clock) {
        // Of the distance from the origin to the threshold. It is below the median of the calmest sector.
        constexpr double lowest = 0.02;
        // Beyond this rate, the whole's tail is exponential.
        constexpr double last_rate = 1e-12;
        std::vector<double> some(clock.sampled.size());
        std::ranges::transform(clock.sampled, some.begin(), [&](std::size_t k) { return values[k]; });
        const auto first_percentile = some.begin() + std::ssize(some) / 100;
        std::ranges::nth_element(some, first_percentile);
        origin_ = *first_percentile;
        const double span = 1.1 * (std::max(whole_->upper.states.level(last_rate), std::ranges::max(values)) - origin_);
        first_ = std::log(lowest * std::max(whole_->threshold - origin_, span / 1000));
        const auto cells = static_cast<Eigen::Index>((std::log(span) - first_) / step) + 1;
        levels_ = origin_ + (first_ + Eigen::ArrayXd::LinSpaced(cells, 0, step * static_cast<double>(cells - 1))).exp();
    }

    [[nodiscard]] Eigen::Index cell_of(double value) const {
        return value > levels_[0] ? static_cast<Eigen::Index>((std::log(value - origin_) - first_) / step) : -1;
    }

    /// By cell and by window. A window is as wide as a group, and one starts at each bin.
    void count_events(std::span<const double> values, const series_clock& clock, double window_hours) {
        const Eigen::Index width = to_index(groups_->bins_in_group);
        states_ = visits_ = Eigen::MatrixXd::Zero(levels_.size(), bins_);
        peaks_ = counted_ = Eigen::VectorXd::Zero(levels_.size());
        Eigen::MatrixXd by_bin = states_;
        Eigen::VectorXd time_in_bin = Eigen::VectorXd::Zero(bins_);
        const std::vector<std::size_t> places = peak_places(values, clock.hours, window_hours, -infinity);
        for (std::size_t storm = 0, k = 0; storm < places.size(); ++storm) {
            const double end = storm + 1 < places.size()
                                   ? std::midpoint(clock.hours[places[storm]], clock.hours[places[storm + 1]])
                                   : infinity;
            Eigen::ArrayX<Eigen::Index> highest = Eigen::ArrayX<Eigen::Index>::Constant(bins_ + width, -1);
            for (; k < values.size() && clock.hours[k] <= end; ++k) {
                const Eigen::Index cell = cell_of(values[k]);
                const Eigen::Index bin = groups_->bins[k];
                if (cell >= 0) counted_[cell] += 1 / static_cast<double>(values.size());
                if (bin >= 0) ++time_in_bin[bin];
                if (cell < 0 || bin < 0) continue;
                ++by_bin(cell, bin);
                highest[bin] = std::max(highest[bin], cell);
            }
            highest.tail(width) = highest.head(width);
            for (Eigen::Index bin = 0; bin < bins_; ++bin) {
                if (const Eigen::Index cell = highest.segment(bin, width).maxCoeff(); cell >= 0) ++visits_(cell, bin);
            }
            if (highest.maxCoeff() >= 0) ++peaks_[highest.maxCoeff()];
        }
        time_ = Eigen::RowVectorXd::Zero(bins_);
        for (Eigen::Index k = 0; k < bins_ * width; ++k) {
            states_.col(k % bins_) += by_bin.col((k % bins_ + k / bins_) % bins_);
            time_[k % bins_] += time_in_bin[(k % bins_ + k / bins_) % bins_];
        }
        time_ /= time_in_bin.sum();
    }

    /// The storms that reach nearly to a cell, and at least one.
    [[nodiscard]] double storms_from(Eigen::Index cell) const {
        constexpr Eigen::Index nearly = 4;
        return std::max(peaks_.tail(peaks_.size() - std::max<Eigen::Index>(cell - nearly, 0)).sum(), 1.0);
    }

    /// By cell and by group, with the kernel around the circle. Without `is_smoothed`, each group has its own events.
    /// A month's are those of its full share of the time, whatever the gaps.
    [[nodiscard]] Eigen::ArrayXXd by_group(const Eigen::MatrixXd& windows, bool is_smoothed) const {
        Eigen::ArrayXXd found = Eigen::ArrayXXd::Zero(levels_.size(), count_);
        const Eigen::ArrayXd places = Eigen::ArrayXd::LinSpaced(bins_, 0, 360 - 360 / static_cast<double>(bins_));
        const Eigen::ArrayXd apart = places.min(360 - places);
        for (Eigen::Index cell = 0; cell < levels_.size(); ++cell) {
            Eigen::ArrayXd kernel = (apart == 0).cast<double>();
            if (is_smoothed) kernel = (-0.5 * (apart / in_degrees().at(storms_from(cell))).square()).max(-40).exp();
            for (Eigen::Index g = 0; g < count_; ++g) {
                double events = 0;
                double time = 0;
                for (Eigen::Index k = 0, bin = g * to_index(groups_->bins_in_group); k < bins_;
                     ++k, bin = (bin + 1) % bins_) {
                    events += kernel[k] * windows(cell, bin);
                    time += kernel[k] * time_[bin];
                }
                if (events > 0)
                    found(cell, g) = events * (groups_->are_months ? groups_->shares[g] / time : 1 / kernel.sum());
            }
        }
        return found;
    }

    /// How far each group is smoothed. Behind a sharp edge of the coast, smoothing would put E storms above the
    /// group's highest. The record shows none, which has the probability exp(-E); that counts once it is under 5%.
    [[nodiscard]] Eigen::ArrayXd trust_in_smoothing(const Eigen::ArrayXXd& own, const Eigen::ArrayXXd& smoothed) const {
        constexpr double chance_storms = 3;
        Eigen::ArrayXd expected = Eigen::ArrayXd::Zero(count_);
        for (Eigen::Index g = 0; g < count_; ++g) {
            for (Eigen::Index cell = levels_.size() - 1; cell >= 0 && own(cell, g) == 0; --cell)
                expected[g] += smoothed(cell, g);
            if (groups_->are_months) expected[g] *= time_[g * to_index(groups_->bins_in_group)] / groups_->shares[g];
        }
        return (chance_storms - expected).min(0).exp();
    }

    /// Row k weighs the cells near cell k. Above the third highest storm, the shares stay as they are there. Where
    /// storms are few, it reaches further up than down, since the highest are most like those that are designed for.
    [[nodiscard]] Eigen::MatrixXd level_kernel() const {
        constexpr double few_storms = 20;
        Eigen::Index last = levels_.size() - 1;
        while (last > 0 && peaks_.tail(levels_.size() - last).sum() < 3) --last;
        const Eigen::ArrayXd cells =
            Eigen::ArrayXd::LinSpaced(levels_.size(), 0, static_cast<double>(levels_.size() - 1));
        Eigen::MatrixXd kernel(levels_.size(), levels_.size());
        for (Eigen::Index k = 0; k < levels_.size(); ++k) {
            const Eigen::Index at = std::min(k, last);
            const double storms = storms_from(at);
            const Eigen::ArrayXd apart = (cells - cells[at]) * step / in_levels().at(storms);
            const double upward = 1 + 3 * few_storms / (few_storms + storms);
            kernel.row(k) = (-0.5 * (apart.min(0) + apart.max(0) / upward).square()).max(-200).exp();
        }
        return kernel;
    }

    /// A rate is for one state, which is a row for the states and a state's duration for the storms.
    void share_out(double durations_in_row) {
        const Eigen::ArrayXXd own_visits = by_group(visits_, false);
        const Eigen::ArrayXXd smoothed_visits = by_group(visits_, true);
        const Eigen::ArrayXd trust = trust_in_smoothing(own_visits, smoothed_visits);
        const Eigen::MatrixXd kernel = level_kernel();
        const Eigen::MatrixXd lent =
            groups_->shares.inverse().matrix().asDiagonal() * groups_->lenders * groups_->shares.matrix().asDiagonal();
        const auto nearby = [&](const Eigen::ArrayXXd& own, const Eigen::ArrayXXd& smoothed) -> Eigen::ArrayXXd {
            const Eigen::MatrixXd mixed = own + (smoothed - own).rowwise() * trust.transpose();
            return kernel.lazyProduct(mixed).eval().lazyProduct(lent);
        };
        const Eigen::ArrayXXd states_near = nearby(by_group(states_, false), by_group(states_, true)).max(tiny);
        const Eigen::ArrayXd all_states = states_near.rowwise().sum();
        storms_near_ = nearby(own_visits, smoothed_visits).max(tiny);
        all_near_ = kernel.lazyProduct(peaks_).array().max(tiny);
        state_rates_ = storm_rates_ = Eigen::ArrayXXd::Zero(levels_.size() + 1, count_);
        double states_above = 0;
        double storms_above = 0;
        for (Eigen::Index k = levels_.size(); k-- > 0;) {
            const rate_curve& fitted = whole_->design.states;
            const double states =
                std::max(levels_[k] < fitted.levels().front() ? counted_.tail(levels_.size() - k).sum() : 0,
                         fitted.rate(levels_[k]));
            const double storms = whole_->design.storms.rate(levels_[k]);
            state_rates_.row(k) =
                state_rates_.row(k + 1) + states_near.row(k) / all_states[k] * (states - states_above);
            // A calm group's storms are below nearly all of the whole's, so in the body they go with its states.
            const double per_visit = levels_[k] < whole_->threshold
                                         ? (states - states_above) / all_states[k] / durations_in_row
                                         : (storms - storms_above) / all_near_[k];
            storm_rates_.row(k) =
                (storm_rates_.row(k + 1) + per_visit * storms_near_.row(k)).min(storms).min(state_rates_.row(k));
            states_above = states;
            storms_above = storms;
        }
    }

    /// Keeps every rate positive. It is far below any that a spline asks for.
    static constexpr double tiny = 1e-100;

    const circular_groups* groups_;
    const storm_tail* whole_;
    Eigen::Index count_;
    Eigen::Index bins_;
    double origin_ = 0;
    double first_ = 0;
    /// The cells' lower ends.
    Eigen::ArrayXd levels_;
    /// By cell: the storms' peaks, and the fraction of all states, with those that are in no group.
    Eigen::VectorXd peaks_;
    Eigen::VectorXd counted_;
    Eigen::MatrixXd states_;
    Eigen::MatrixXd visits_;
    /// Each window's fraction of the states.
    Eigen::RowVectorXd time_;
    /// By cell and by group. The rates are for one state of the whole record.
    Eigen::ArrayXXd state_rates_;
    Eigen::ArrayXXd storm_rates_;
    /// The storms within the kernel of each cell: each group's, and the whole's.
    Eigen::ArrayXXd storms_near_;
    Eigen::ArrayXd all_near_;
};

}  // namespace buffered_contours::detail
