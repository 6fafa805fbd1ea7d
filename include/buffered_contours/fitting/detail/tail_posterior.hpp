#pragma once

#include <buffered_contours/core/standard_normal.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/fitting/detail/storm_record.hpp>
#include <buffered_contours/fitting/storm_options.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

namespace buffered_contours::detail {

/// What is believed of storms before a record is seen. The numbers were tuned together, on the simulated climates and
/// the long records of docs/fitting.md.
struct storm_prior {
    /// The Pareto shape of ordinary storms is normal.
    static constexpr double shape_mean = -0.135;
    static constexpr double shape_deviation = 0.045;
    /// That the site also has a rare kind of storm, such as hurricanes. More raises the levels of sites with none.
    static constexpr double rare_probability = 0.205;
    static constexpr double rare_shape = -0.15;
    /// It is as likely to be this much lower or higher.
    static constexpr double rare_shape_step = 0.08;
    /// Long periods come with rare swells, but the fetch of an ocean limits them.
    static constexpr double rare_shape_of_periods = -0.35;
    /// How many come in a year: even in the logarithm.
    static constexpr std::array rare_rates{0.07, 3.0};
    /// Their scale over the ordinary one: in the logarithm, as likely as one over the ratio.
    static constexpr std::array rare_ratios{2.0, 32.0};
    /// Waves seldom have more than this ratio, but surges over a tide do. Beyond it the prior has only this weight.
    static constexpr double usual_ratio = 8.01;
    static constexpr double unusual_weight = 0.005;
    /// Years differ more than a Poisson count of storms does. This is the deviation of ln(scale) from year to year.
    static constexpr double yearly_deviation = 0.25;
};

/// (1 + shape y)^(-1 / shape - power): a Pareto distribution's survival for the power 0, and its density for 1.
inline Eigen::ArrayXd pareto_power(const Eigen::ArrayXd& y, double shape, double power) {
    // Stands for a shape of zero, with an error of that size.
    constexpr double least_shape = 1e-7;
    const double xi = std::abs(shape) < least_shape ? least_shape : shape;
    const Eigen::ArrayXd base = 1 + xi * y;
    const Eigen::ArrayXd value = ((-1 / xi - power) * base.max(epsilon).log()).exp();
    return (base > 0).select(value, 0);
}

/// The posterior distribution of the tail of storm peaks. A peak's excess y over the threshold has the survival
///     S(y) = (1 - w) G(y / sigma, xi) + w G(y / (k sigma), rare_shape),   G(t, xi) = (1 + xi t)^(-1 / xi),
/// with the share w of rare storms, which may be zero. It is found on a grid of sigma, xi, w and k, and again on a grid
/// that is narrowed to where the first had weight.
class tail_posterior {
public:
    /// The excesses fall, and are in a unit near their scale. `shape_mean` is that of the prior.
    tail_posterior(std::span<const double> excesses, const series_clock& clock, double shape_mean, double rare_shape,
                   const std::optional<shape_bounds>& bounds)
        : count_{static_cast<double>(excesses.size())},
          years_{clock.years},
          shape_mean_{shape_mean},
          rare_shape_{rare_shape},
          is_flat_{bounds} {
        group(excesses);
        add_kinds();
        // Beyond these, neither the prior nor a record gives any weight.
        constexpr double shape_range = 5 * storm_prior::shape_deviation;
        const shape_bounds shapes = bounds.value_or(shape_bounds{shape_mean - shape_range, shape_mean + shape_range});
        weigh({-1.5, 1.2}, {shapes.lower, shapes.upper});
        weigh(narrowed(&node::log_scale, -infinity, infinity), narrowed(&node::shape, shapes.lower, shapes.upper));
    }

    /// The probability that there is a rare kind of storm.
    [[nodiscard]] double rare_probability() const {
        double sum = 0;
        for (const node& each : nodes_) sum += each.kind > 0 ? each.weight : 0;
        return sum;
    }

    /// For each of so many evenly spread draws, a row: the rate of storms above each excess, as a multiple of the rate
    /// that was seen above the threshold. Each also draws that rate, from a Poisson count, and the years' own scale.
    [[nodiscard]] Eigen::ArrayXXd rates(const Eigen::ArrayXd& excesses, Eigen::Index draws) const {
        // Under so many years, the count of storms already says that the record is short.
        constexpr double fewest_years = 3;
        const double of_scale = storm_prior::yearly_deviation / std::sqrt(std::max(years_, fewest_years));
        Eigen::ArrayXXd found(draws, excesses.size());
        auto chosen = nodes_.begin();
        double below = chosen->weight;
        for (Eigen::Index k = 0; k < draws; ++k) {
            const double middle = static_cast<double>(k) + 0.5;
            while (below * static_cast<double>(draws) < middle && chosen + 1 != nodes_.end())
                below += (++chosen)->weight;
            // Multiples of irrational steps fill a square evenly, and need no seed.
            const auto score = [&](double step) { return standard_normal::quantile(std::fmod(middle * step, 1.0)); };
            const Eigen::ArrayXd y = excesses * std::exp(-chosen->log_scale - of_scale * score(std::numbers::sqrt2));
            const kind& own = kinds_[chosen->kind];
            Eigen::ArrayXd survival = (1 - own.share) * pareto_power(y, chosen->shape, 0);
            if (own.share > 0) survival += own.share * pareto_power(y / ratio(own.form), shape_of(own.form), 0);
            found.row(k) = std::exp(score(std::numbers::phi) / std::sqrt(count_)) * survival;
        }
        return found;
    }

private:
    using range = std::array<double, 2>;

    /// Of the grid. The time is in proportion to their product, and a step is well below what a record can tell.
    static constexpr int scale_steps = 14;
    static constexpr int shape_steps = 9;
    static constexpr int rate_steps = 5;
    static constexpr int ratio_steps = 11;
    static constexpr int rare_shapes = 3;
    static constexpr int rare_forms = ratio_steps * rare_shapes;

    /// The first has no rare storms.
    struct kind {
        double share = 0;
        /// Which ratio and shape.
        int form = 0;
        double prior = 1;
    };

    struct node {
        double log_scale = 0;
        double shape = 0;
        std::size_t kind = 0;
        double weight = 0;
    };

    /// Groups of equal size, which one logarithm serves.
    struct tier {
        Eigen::Index first = 0;
        Eigen::Index groups = 0;
        double members = 1;
    };

    static double geometric(const range& ends, int step, int steps) {
        return ends[0] * std::pow(ends[1] / ends[0], step / (steps - 1.0));
    }
    static double ratio(int form) { return geometric(storm_prior::rare_ratios, form / rare_shapes, ratio_steps); }
    [[nodiscard]] double shape_of(int form) const {
        return rare_shape_ + storm_prior::rare_shape_step * (form % rare_shapes - 1);
    }

    /// The highest excesses stand alone. Further down, ever more share their mean, so the cost hardly grows with them.
    void group(std::span<const double> excesses) {
        constexpr Eigen::Index groups_in_tier = 12;
        constexpr std::size_t growth = 3;
        std::vector<double> means;
        for (std::size_t members = 1; !excesses.empty(); members *= growth) {
            members = std::min(members, excesses.size());
            tier& own = tiers_.emplace_back(tier{std::ssize(means), 0, static_cast<double>(members)});
            for (; own.groups < groups_in_tier && excesses.size() >= members; ++own.groups) {
                means.push_back(std::reduce(excesses.begin(), excesses.begin() + to_index(members)) / own.members);
                excesses = excesses.subspan(members);
            }
        }
        means_ = Eigen::Map<const Eigen::ArrayXd>{means.data(), std::ssize(means)};
    }

    void add_kinds() {
        // With more, they would be the ordinary ones.
        constexpr double greatest_share = 0.6;
        kinds_.push_back({.prior = 1 - storm_prior::rare_probability});
        const auto weight = [](int form) {
            return (ratio(form) > storm_prior::usual_ratio ? storm_prior::unusual_weight : 1) / ratio(form);
        };
        double total = 0;
        for (int k = 0; k < rare_forms; ++k) total += rate_steps * weight(k);
        for (int k = 0; k < rare_forms && !is_flat_; ++k) {
            for (int j = 0; j < rate_steps; ++j)
                kinds_.push_back(
                    {std::min(geometric(storm_prior::rare_rates, j, rate_steps) * years_ / count_, greatest_share), k,
                     storm_prior::rare_probability * weight(k) / total});
        }
    }

    /// The nodes stand in the middles of their cells, by kind, then by shape and then by scale.
    void weigh(const range& log_scales, const range& shapes) {
        // A peak beyond every tail on the grid then tells nothing, and a tier's product cannot underflow.
        constexpr double least_density = 1e-20;
        const auto middle = [](const range& ends, int k, int steps) {
            return std::lerp(ends[0], ends[1], (k + 0.5) / steps);
        };
        constexpr Eigen::Index cells = Eigen::Index{scale_steps} * shape_steps;
        // With a row for each scale and shape, and a column for each group.
        Eigen::ArrayXXd ordinary(cells, means_.size());
        std::vector<Eigen::ArrayXXd> rare(is_flat_ ? 1 : rare_forms, Eigen::ArrayXXd::Zero(cells, means_.size()));
        Eigen::ArrayXd log_prior(cells);
        for (int i = 0; i < scale_steps; ++i) {
            const auto density = [&](double multiple, double shape) -> Eigen::ArrayXd {
                const double scale = multiple * std::exp(middle(log_scales, i, scale_steps));
                return pareto_power(means_ / scale, shape, 1) / scale + least_density;
            };
            for (int k = 0; k < rare_forms && !is_flat_; ++k) {
                const Eigen::ArrayXd own = density(ratio(k), shape_of(k));
                for (int j = 0; j < shape_steps; ++j) rare[to_size(k)].row(j * scale_steps + i) = own;
            }
            for (int j = 0; j < shape_steps; ++j) {
                const double shape = middle(shapes, j, shape_steps);
                ordinary.row(j * scale_steps + i) = density(1, shape);
                log_prior[j * scale_steps + i] =
                    is_flat_ ? 0 : -std::pow((shape - shape_mean_) / storm_prior::shape_deviation, 2) / 2;
            }
        }
        Eigen::ArrayXXd weights(cells, std::ssize(kinds_));
        Eigen::ArrayXd product(cells);
        for (Eigen::Index k = 0; k < weights.cols(); ++k) {
            const kind& own = kinds_[to_size(k)];
            weights.col(k) = log_prior + std::log(own.prior);
            for (const tier& each : tiers_) {
                product.setOnes();
                for (Eigen::Index g = each.first; g < each.first + each.groups; ++g)
                    product *= (1 - own.share) * ordinary.col(g) + own.share * rare[to_size(own.form)].col(g);
                weights.col(k) += each.members * product.log();
            }
        }
        weights = (weights - weights.maxCoeff()).exp();
        weights /= weights.sum();
        nodes_.clear();
        for (Eigen::Index k = 0; k < weights.cols(); ++k) {
            for (int cell = 0; cell < cells; ++cell)
                nodes_.push_back({middle(log_scales, cell % scale_steps, scale_steps),
                                  middle(shapes, cell / scale_steps, shape_steps), to_size(k), weights(cell, k)});
        }
    }

    /// Around the posterior's mean, within the bounds.
    [[nodiscard]] range narrowed(double node::* part, double least, double most) const {
        constexpr double deviations = 3.2;
        double mean = 0;
        for (const node& each : nodes_) mean += each.weight * each.*part;
        // A posterior that is narrower than a cell may lie anywhere in that cell.
        const double cell = nodes_[scale_steps + 1].*part - nodes_[0].*part;
        double variance = cell * cell / 12;
        for (const node& each : nodes_) variance += each.weight * (each.*part - mean) * (each.*part - mean);
        const double half = deviations * std::sqrt(variance);
        return {std::max(mean - half, least), std::min(mean + half, most)};
    }

    double count_;
    double years_;
    double shape_mean_;
    double rare_shape_;
    bool is_flat_;
    Eigen::ArrayXd means_;
    std::vector<tier> tiers_;
    std::vector<kind> kinds_;
    std::vector<node> nodes_;
};

}  // namespace buffered_contours::detail
