#pragma once

#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/simulator/detail/sea_nodes.hpp>
#include <buffered_contours/simulator/detail/surrogate.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace buffered_contours::detail {

/// The long-term distribution of t = level + spread e, over weighted sea states.
struct weighted_maxima {
    Eigen::ArrayXd weights;
    Eigen::ArrayXd levels;
    Eigen::ArrayXd spreads;
    scatter_law law;

    /// Each state's part of P(t > level).
    [[nodiscard]] Eigen::ArrayXd exceedances(double level) const {
        return weights * law.survival((level - levels) / spreads);
    }

    [[nodiscard]] double level_at(double probability, double start = 1) const {
        constexpr double first_step = 0.04;
        constexpr int most_doublings = 12;
        const auto excess = [&](double level) { return std::log(exceedances(level).sum() / probability + 1e-30); };
        const double at_start = excess(start);
        const double side = at_start > 0 ? 1 : -1;
        const auto place = [&](int doubling) { return side * start + std::ldexp(first_step, doubling); };
        return side * root_beyond([&](double x) { return -side * excess(side * x); }, {side * start, -side * at_start},
                                  place, most_doublings, {.absolute = 1e-4})
                          .value_or(place(most_doublings));
    }
};

/// What a surrogate says at the nodes of a sea. It refers to both.
class surrogate_tail {
public:
    surrogate_tail(const sea_nodes& sea, const surrogate& fit)
        : sea_{&sea},
          fit_{&fit},
          all_{sea.weights, fit.levels(sea.points), fit.spreads(sea.points), fit.law()},
          variances_{fit.level().variances(sea.points)} {}

    [[nodiscard]] const weighted_maxima& maxima() const { return all_; }

    /// Each node's share of the states that exceed the level at Pe, or might if f were `doubt` deviations higher.
    [[nodiscard]] Eigen::ArrayXd shares(double probability, double doubt) const {
        weighted_maxima wider = all_;
        wider.levels += doubt * variances_.sqrt();
        const Eigen::ArrayXd parts = wider.exceedances(all_.level_at(probability)) + 1e-200;
        return parts / parts.sum();
    }

    /// What a run at each node is worth: its share, times how uncertain f is there, times its chance to give more than
    /// a zero. A third of the runs go to states that matter only if f is two deviations higher.
    [[nodiscard]] Eigen::ArrayXd worth(double probability) const {
        const Eigen::ArrayXd open =
            variances_.sqrt() * (sea_->radii < sea_->index + sea_nodes::furthest_run).cast<double>();
        const Eigen::ArrayXd seen = all_.law.survival(-all_.levels / all_.spreads) + 1e-3;
        const Eigen::ArrayXd likely = (shares(probability, 0) + 1e-30) * open * seen.square();
        const Eigen::ArrayXd possible = (shares(probability, 2) + 1e-30) * open * seen.sqrt();
        return 2 * likely / likely.sum() + possible / possible.sum();
    }

    struct posterior {
        /// Of the level by states, in rising order.
        std::vector<double> levels{};
        /// The deviation of the level after more runs, over that now.
        double narrowing = 1;
    };

    /// The levels for draws of f, g and the law. They are made on a few nodes, which are taken where the exceedance is
    /// or might be, and are corrected by the difference that this makes to the mean.
    [[nodiscard]] posterior draw(double probability, const std::vector<scatter_law>& laws,
                                 Eigen::Index more_runs) const {
        constexpr Eigen::Index count = 400;
        const double level = all_.level_at(probability);
        const Eigen::ArrayXd chances =
            (shares(probability, 0) + shares(probability, 2) + shares(probability / 10, 0)) / 3;
        const std::vector<Eigen::Index> some = systematic_sample(chances, count);
        const Eigen::MatrixXd points = sea_->points(some, Eigen::all);
        weighted_maxima few{all_.weights(some) / (count * chances(some)), all_.levels(some), all_.spreads(some),
                            all_.law};
        const double correction = level - few.level_at(probability, level);
        const Eigen::MatrixXd covariance = fit_->level().covariance(points);
        const Eigen::MatrixXd level_draws = draws_of(covariance, 1);
        const Eigen::MatrixXd spread_draws = spread_draws_at(points);

        posterior found;
        for (Eigen::Index k = 0; k < level_draws.cols(); ++k) {
            const weighted_maxima own{few.weights, few.levels + level_draws.col(k).array(),
                                      few.spreads * spread_draws.col(k).array().exp(), laws[to_size(k)]};
            found.levels.push_back(own.level_at(probability, level) + correction);
        }
        std::ranges::sort(found.levels);
        found.narrowing = narrowing(few, covariance, found.levels, more_runs, level - correction);
        return found;
    }

    /// The mean response beyond the level x at Pe, x + (integral of P(y > u) from x) / Pe. It is infinite if that does
    /// not converge.
    [[nodiscard]] double buffered(double probability) const {
        constexpr int most_steps = 120;
        constexpr double negligible = 1e-4;
        double level = all_.level_at(probability);
        double step = std::max(all_.level_at(probability / 2, level) - level, 1e-4);
        double above = probability;
        double sum = 0;
        const double start = fit_->scale().response(level);
        for (int k = 0; k < most_steps; ++k) {
            const double next = std::clamp(all_.exceedances(level + step).sum(), 1e-30 * above, (1 - 1e-9) * above);
            // The tail is exponential within a step.
            const double part = (above - next) / std::log(above / next) *
                                (fit_->scale().response(level + step) - fit_->scale().response(level));
            sum += part;
            above = next;
            level += step;
            step *= 1.1;
            if (part < negligible * sum) return start + sum / probability;
        }
        return infinity;
    }

private:
    /// A column for each of the surrogate's laws. They come in opposite pairs.
    static Eigen::MatrixXd draws_of(Eigen::MatrixXd covariance, std::uint64_t stream) {
        constexpr auto half = static_cast<Eigen::Index>(surrogate::law_count / 2);
        covariance.diagonal().array() += 1e-8 + 1e-6 * covariance.diagonal().array();
        random_stream random{default_seed, stream};
        Eigen::MatrixXd draws(covariance.rows(), 2 * half);
        for (double& each : draws.leftCols(half).reshaped()) each = random.normal();
        draws.leftCols(half) = Eigen::MatrixXd{covariance.llt().matrixL()} * draws.leftCols(half);
        draws.rightCols(half) = -draws.leftCols(half);
        return draws;
    }

    /// Less their mean over the runs, since the law's own scale has that uncertainty.
    [[nodiscard]] Eigen::MatrixXd spread_draws_at(const Eigen::MatrixXd& points) const {
        constexpr Eigen::Index runs = 60;
        const std::vector<Eigen::Index> some =
            systematic_sample(fit_->levels(fit_->points()).max(0).min(0.2) + 1e-9, runs);
        Eigen::MatrixXd both(points.rows() + runs, points.cols());
        both << points, fit_->points()(some, Eigen::all);
        const Eigen::MatrixXd draws = draws_of(fit_->spread().covariance(both), 2);
        return draws.topRows(points.rows()).rowwise() - draws.bottomRows(runs).colwise().mean();
    }

    /// To first order the level moves by c'f, for the states' shares c. That variance falls as a process's does with
    /// new values. The rest of the variance is from the spread and the law, and falls with the number of runs.
    [[nodiscard]] double narrowing(const weighted_maxima& few, const Eigen::MatrixXd& covariance,
                                   const std::vector<double>& levels, Eigen::Index more_runs, double level) const {
        const Eigen::ArrayXd parts = few.exceedances(level) + 1e-200;
        const Eigen::VectorXd pull = covariance * (parts / parts.sum()).matrix();
        const double of_level = pull.dot((parts / parts.sum()).matrix());
        const Eigen::ArrayXd all = Eigen::ArrayXd::Map(levels.data(), std::ssize(levels));
        const double rest = std::max((all - all.mean()).square().mean() - of_level, 0.0);
        const Eigen::Index places = std::min(more_runs, covariance.rows() / 4);
        const std::vector<Eigen::Index> runs = systematic_sample(Eigen::ArrayXd::Ones(covariance.rows()), places);
        Eigen::MatrixXd among = covariance(runs, runs);
        among.diagonal().array() +=
            few.spreads(runs).square() * static_cast<double>(places) / static_cast<double>(more_runs);
        const Eigen::VectorXd own = pull(runs);
        const double kept = static_cast<double>(fit_->high_runs()) / static_cast<double>(fit_->high_runs() + more_runs);
        return std::sqrt(
            std::clamp((of_level - own.dot(among.llt().solve(own)) + kept * rest) / (of_level + rest), 0.0, 1.0));
    }

    const sea_nodes* sea_;
    const surrogate* fit_;
    weighted_maxima all_;
    Eigen::ArrayXd variances_;
};

}  // namespace buffered_contours::detail
