#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/core/vector.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// How the logarithm of a run's maximum scatters, in units of its spread. With z = (e - shift) / scale - 0.42,
///     P(scatter > e) = 1 - exp(-exp(-G)),
///     G = (exp(k z) - 1) / k                            for the shape k >= 0,
///     G = ln(1 + (c - k) (exp(c z) - 1) / c) / (c - k)  for k < 0, with c = 0.15.
/// The first is exact for the largest of N Weibull peaks of any shape, with k = 1 / ln N. At k = 0 the maximum is
/// Frechet's, and the second goes on to heavier tails. The 0.42 makes the errors of the level and the spread
/// independent. Some runs may give nothing at all, and some may be of a second kind, which is the same but higher.
struct scatter_law {
    double shape = 0.08;
    double shift = 0;
    double log_scale = 0;
    double log_odds_nothing = -5;
    double log_odds_second = 0;
    /// In z. Zero if there is one kind.
    double second_above = 0;

    static constexpr std::array members{&scatter_law::shape,           &scatter_law::shift,
                                        &scatter_law::log_scale,       &scatter_law::log_odds_nothing,
                                        &scatter_law::log_odds_second, &scatter_law::second_above};

    [[nodiscard]] double nothing() const { return 1 / (1 + std::exp(-log_odds_nothing)); }
    [[nodiscard]] double second() const { return second_above == 0 ? 0 : 1 / (1 + std::exp(-log_odds_second)); }

    /// Fisher's, of the spread's logarithm: Gumbel's pi^2 / 6, and the mean square of the kinds' places.
    [[nodiscard]] double scale_information() const {
        return 1.64 + std::lerp(shift * shift, std::pow(shift + second_above, 2), second());
    }

    [[nodiscard]] Eigen::ArrayXd survival(const Eigen::ArrayXd& scatter) const {
        constexpr double centre = 0.42;
        const Eigen::ArrayXd z = (scatter - shift) * std::exp(-log_scale) - centre;
        if (second_above == 0) return (1 - nothing()) * survival_of_one(z);
        return (1 - nothing()) * ((1 - second()) * survival_of_one(z) + second() * survival_of_one(z - second_above));
    }

private:
    [[nodiscard]] Eigen::ArrayXd survival_of_one(Eigen::ArrayXd z) const {
        // Beyond these, the probability is one or zero.
        constexpr double lowest = -5;
        constexpr double highest = 200;
        constexpr double c = 0.15;
        z = z.max(-highest).min(highest);
        if (const double k = std::max(shape, 1e-6); shape >= 0) {
            z = ((k * z).exp() - 1) / k;
        } else {
            z = (1 + (c - shape) / c * ((c * z).exp() - 1)).max(1e-100).log() / (c - shape);
        }
        z = (-z.max(lowest).min(highest)).exp();
        return (z < 1e-7).select(z, 1 - (-z).exp());
    }
};

/// A law as a mixture of narrow normal distributions on a fixed grid, whose first place stands for nothing. Its sum
/// with a normal error is then such a mixture too, and the likelihood of any law is one matrix times its weights.
struct scatter_grid {
    static constexpr Eigen::Index size = 68;
    static constexpr double step = 0.4;
    static constexpr double first = -9;
    static constexpr double last = first + step * (size - 1);
    static constexpr double deviation = 0.27;

    static Eigen::ArrayXd places() { return Eigen::ArrayXd::LinSpaced(size, first, last); }

    /// The cells and the normals both add variance, which the second difference takes away again.
    static Eigen::VectorXd weights_of(const scatter_law& law) {
        constexpr double added = (deviation * deviation / (step * step) + 1.0 / 12) / 2;
        // So many of the runs may lie anywhere below the law, so that the lowest do not set its upper tail.
        constexpr double low_fraction = 0.005;
        constexpr Eigen::Index low_cells = 24;
        constexpr Eigen::Index inner = size - 4;
        Eigen::ArrayXd above = law.survival(Eigen::ArrayXd::LinSpaced(size + 1, first - step / 2, last + step / 2));
        above[0] = 1;
        above[size] = 0;
        Eigen::ArrayXd cells = above.head(size) - above.tail(size);
        cells.segment(2, inner) -=
            added * (cells.segment(1, inner) - 2 * cells.segment(2, inner) + cells.segment(3, inner)).eval();
        cells = cells.max(1e-12);
        cells.head(low_cells) += low_fraction / low_cells;
        return cells / cells.sum();
    }
};

/// A belief about the shape, as Student's t with three degrees of freedom.
struct shape_prior {
    double usual = 0;
    double deviation = 0;
};

/// A few hundred runs say little about the shape, so the value needs a belief. It goes by the spread s of the
/// logarithm. Rayleigh to exponential peaks give s from 0.065 to 0.13, with k near 0.135. A smaller s is taken as
/// Gumbel's, for which k = s, and a larger one as a heavy tail. The corners were tuned on five stand-in simulators.
/// With many zeros s depends on the scale's offset, and the maximum is taken as Gumbel's.
inline shape_prior shape_prior_at(double spread, bool has_zeros) {
    constexpr double of_peaks = 0.135;
    constexpr double of_heavy = 0.05;
    const auto part = [spread](double from, double to) { return std::clamp((spread - from) / (to - from), 0.0, 1.0); };
    const double usual =
        std::lerp(std::lerp(std::min(spread, of_peaks), of_peaks, part(0.05, 0.068)), of_heavy, part(0.125, 0.16));
    return {has_zeros ? std::min(spread, 2 * of_peaks) : usual, std::min(0.003 + 0.5 * spread, 0.025)};
}

/// The laws that suit some runs, given each run's likelihood at each place of the scatter_grid.
class law_posterior {
public:
    law_posterior(Eigen::MatrixXd likelihoods, double runs, shape_prior prior)
        : likelihoods_{std::move(likelihoods)}, step_{1 / std::sqrt(runs + 10)}, prior_{prior} {}

    /// By Metropolis's method.
    [[nodiscard]] std::vector<scatter_law> draws(scatter_law law, std::size_t count) const {
        constexpr std::size_t steps_between = 6;
        constexpr std::size_t warm_up = 20 * steps_between;
        const double second = law.second_above == 0 ? 0 : step_;
        const scatter_law steps{std::min(0.7 * step_, prior_.deviation), step_,      0.7 * step_,
                                law.nothing() > 0.05 ? 2 * step_ : 0.7,  2 * second, 2 * second};
        random_stream random{default_seed, 0};
        std::vector<scatter_law> laws;
        double current = merit(law);
        for (std::size_t k = 1; laws.size() < count; ++k) {
            scatter_law trial = law;
            for (const auto member : scatter_law::members) trial.*member += steps.*member * random.normal();
            if (const double own = merit(trial); std::log(random.uniform()) < own - current)
                std::tie(law, current) = std::pair{trial, own};
            if (k % steps_between == 0 && k > warm_up) laws.push_back(law);
        }
        return laws;
    }

    /// Each member's median among so many draws.
    [[nodiscard]] scatter_law median(const scatter_law& start, std::size_t count) const {
        std::vector<scatter_law> laws = draws(start, count);
        scatter_law found;
        for (const auto member : scatter_law::members) {
            std::ranges::sort(laws, {}, member);
            found.*member = laws[count / 2].*member;
        }
        return found;
    }

    /// A law of one kind, or one of two if that is much likelier. One of them may be the given law.
    [[nodiscard]] scatter_law with_second_kind(const scatter_law& law) const {
        // Of the likelihood's logarithm. Chance seldom gives over 4.
        constexpr double least_gain = 8;
        scatter_law best;
        for (const double odds : {-3.0, -2.0, -1.0, 0.0, 1.5}) {
            for (const double above : {4.0, 6.0, 9.0, 13.0}) {
                for (const double log_scale : {0.0, -0.4, -0.8}) {
                    scatter_law trial{prior_.usual, 0, log_scale, law.log_odds_nothing, odds, above};
                    trial.shift = 0.5 * (1 - std::exp(log_scale)) - trial.second() * above * std::exp(log_scale);
                    if (best.second_above == 0 || merit(trial) > merit(best)) best = trial;
                }
            }
        }
        best = median(best, 60);
        scatter_law one = law;
        if (law.second_above != 0) {
            if (merit(law) > merit(best)) best = law;
            one = median(
                {prior_.usual, law.shift + law.second() * law.second_above, law.log_scale, law.log_odds_nothing}, 60);
        }
        return merit(best) > merit(one) + least_gain ? best : one;
    }

private:
    [[nodiscard]] double merit(const scatter_law& law) const {
        // Two kinds that are closer than this are one.
        constexpr double least_apart = 3;
        // So is a kind that under one run in fifty has. A still heavier tail would be fitted to two kinds.
        constexpr double least_log_odds = -4;
        constexpr double least_shape = -0.15;
        // A maximum that is heavier than Frechet's is rare.
        const double shape = std::hypot(law.shape - prior_.usual, std::min(law.shape, 0.0) / 2) / prior_.deviation;
        const double others = std::pow(law.shift / 3, 2) + std::pow(law.log_scale, 2) +
                              std::pow(law.log_odds_second / 2, 2) +
                              std::pow((law.log_odds_nothing - scatter_law{}.log_odds_nothing) / 2, 2);
        if (law.shape < least_shape ||
            (law.second_above != 0 && (law.second_above < least_apart || law.log_odds_second < least_log_odds)))
            return -infinity;
        return (likelihoods_ * scatter_grid::weights_of(law)).array().log().sum() - 2 * std::log1p(shape * shape / 3) -
               others / 2;
    }

    Eigen::MatrixXd likelihoods_;
    double step_;
    shape_prior prior_;
};

}  // namespace buffered_contours::detail
