#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/core/standard_normal.hpp>
#include <buffered_contours/simulator/detail/kernel_search.hpp>
#include <buffered_contours/simulator/detail/response_scale.hpp>
#include <buffered_contours/simulator/detail/scatter_law.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// A model of a run's maximum in the state x, on its response_scale:
///     t = f(x) + exp(g(x)) e,
/// with Gaussian processes f and g, and e from a scatter_law. It is fitted by expectation propagation (Rasmussen and
/// Williams, Gaussian Processes for Machine Learning, section 3.6). Each run is compared with what all the others
/// predict, so the spread and the law are those of left-out runs, and f cannot absorb them.
class surrogate {
public:
    /// A row of coordinates for each run.
    surrogate(Eigen::MatrixXd points, Eigen::ArrayXd maxima, const workers& run)
        : points_{std::move(points)},
          maxima_{std::move(maxima)},
          scale_{maxima_},
          values_{scale_.of(maxima_)},
          usual_log_spread_{scale_.has_zeros() ? -1.5 : -3} {
        // Of the runs that are not low. Before any fit, each is taken to be as uncertain as the usual spread.
        const Eigen::ArrayXd is_high = (values_ > 0).cast<double>();
        level_sites_ = {values_.max(0) - middle, (0.1 + is_high) * std::exp(-2 * usual_log_spread_)};
        spread_sites_ = {Eigen::ArrayXd::Zero(values_.size()), is_high};
        level_ = {usual_kernel(true), points_, level_sites_};
        spread_ = {usual_kernel(false), points_, spread_sites_};
        run.begin("fitting the runs");
        surrogate inflated = *this;
        // Zeros may be the low end of the scatter, or may come by chance in states that otherwise give much.
        inflated.law_.log_odds_nothing = 0;
        inflated.mean_spread_ = -3 - usual_log_spread_;
        inflated.level_sites_.precisions = (is_high + 1e-6) * std::exp(6);
        if (const double merit = start(); scale_.has_zeros() && inflated.start() > merit + 3) *this = inflated;
        find_jumps();
        find_kinds();
        choose_offset(run);
        for (const double step : {0.7, 0.35}) {
            run.poll();
            find_kinds();
            tune(level_, level_sites_, step);
            propagate(2);
            tune(spread_, spread_sites_, step);
            propagate(3);
        }
        law_ = posterior(1).median(law_, law_count);
    }

    static constexpr std::size_t law_count = 400;

    [[nodiscard]] const response_scale& scale() const { return scale_; }
    [[nodiscard]] const Eigen::MatrixXd& points() const { return points_; }
    [[nodiscard]] Eigen::Index high_runs() const { return (values_ > 0).count(); }
    [[nodiscard]] const gaussian_process& level() const { return level_; }
    [[nodiscard]] const gaussian_process& spread() const { return spread_; }
    /// Draws for a band, which does not lean on the usual shape as the value does.
    [[nodiscard]] std::vector<scatter_law> laws() const { return posterior(band_widening).draws(law_, law_count); }
    [[nodiscard]] const scatter_law& law() const { return law_; }

    [[nodiscard]] Eigen::ArrayXd levels(const Eigen::MatrixXd& points) const { return middle + level_.means(points); }
    [[nodiscard]] Eigen::ArrayXd spreads(const Eigen::MatrixXd& points) const {
        return spread_of(spread_.means(points));
    }

    [[nodiscard]] double usual_shape() const { return prior_of(compare()).usual; }

    /// For each run, the probability of a higher maximum by the other runs. It is one for a low run.
    [[nodiscard]] Eigen::ArrayXd left_out_survivals() const {
        const comparison own = compare();
        const Eigen::MatrixXd above = own.scores.unaryExpr([](double z) { return standard_normal::survival(z); });
        return (values_ > 0).select((above * scatter_grid::weights_of(law_)).array(), 1);
    }

private:
    /// Of the shape's prior. The band then spans Rayleigh peaks to heavy tails, unless the runs rule them out.
    static constexpr double band_widening = 3;
    /// The level's process is about this mean.
    static constexpr double middle = 0.5;

    /// The spread's limits only keep a simulator with no scatter, or with no pattern, within the range of a double.
    [[nodiscard]] Eigen::ArrayXd spread_of(const Eigen::ArrayXd& process) const {
        return (usual_log_spread_ + mean_spread_ + process.max(-3).min(2)).exp();
    }

    /// Tuned on simulators with known answers. Larger sizes and shorter lengths follow the runs' noise, and the spread
    /// is held nearly constant because the far tail magnifies any error in it.
    [[nodiscard]] process_kernel usual_kernel(bool is_level) const {
        const Eigen::Index n = points_.cols();
        Eigen::ArrayXd sizes(2 + 2 * n);
        if (is_level) {
            // With many zeros, f runs far below the scale's range.
            const double size = std::exp(usual_log_spread_ + 3);
            sizes << size, size * 0.03, Eigen::ArrayXd::Constant(n, size * 0.4), Eigen::ArrayXd::Constant(n, 1.5);
        } else {
            sizes << 0.05, 0.025, Eigen::ArrayXd::Constant(n, 0.02), Eigen::ArrayXd::Constant(n, 0.6);
        }
        return {sizes.log()};
    }

    void tune(gaussian_process& process, const noisy_values& sites, double step) const {
        const bool is_level = &process == &level_;
        Eigen::ArrayXd deviations = Eigen::ArrayXd::Constant(2 + 2 * points_.cols(), 1);
        // With short lengths, the spread would swell around any place that f fails to follow.
        deviations.tail(points_.cols()) = is_level ? 0.8 : 0.15;
        process = {tuned_kernel(process.kernel(), usual_kernel(is_level), deviations, points_, sites, step), points_,
                   sites};
    }

    /// A jump's low side may so far have been taken for low runs, so the search is on the values themselves.
    void find_jumps() {
        constexpr std::size_t most = 2;
        const double precision = std::exp(-2 * spreads(points_).log().mean()) / 1.5;
        const noisy_values plain{(values_ > 0).select(values_ - middle, level_sites_.values),
                                 (values_ > 0).select(precision, level_sites_.precisions)};
        process_kernel kernel = level_.kernel();
        while (kernel.jumps.size() < most && law_.nothing() < 0.1) {
            const std::optional<jump_plane> found = clear_jump({kernel, points_, plain}, points_);
            if (!found) return;
            kernel.jumps.push_back(*found);
            kernel.logs = usual_kernel(true).logs;
            level_ = {kernel, points_, level_sites_ = plain};
            propagate(4);
            tune(level_, level_sites_, 1);
            propagate(3);
            kernel = level_.kernel();
        }
    }

    /// Each run against what the others predict. The matrices have a column for each place of the scatter_grid.
    struct comparison {
        normal_beliefs level;
        Eigen::ArrayXd log_spreads;
        Eigen::ArrayXd spreads;
        Eigen::ArrayXd deviations{};
        Eigen::ArrayXXd scores{};
        Eigen::ArrayXXd densities{};
        Eigen::ArrayXXd likelihoods{};
    };

    [[nodiscard]] comparison compare() const {
        // Further out than this, a normal density would underflow in a product.
        constexpr double furthest = 25;
        const Eigen::ArrayXd log_spreads = spread_.left_out().means;
        comparison own{level_.left_out(), log_spreads, spread_of(log_spreads)};
        own.deviations = (own.level.variances + (scatter_grid::deviation * own.spreads).square()).sqrt();
        const Eigen::ArrayXd residuals = (values_.max(0) - middle - own.level.means)
                                             .max(scatter_grid::first * own.spreads - 3 * own.deviations)
                                             .min(scatter_grid::last * own.spreads + 3 * own.deviations);
        own.scores =
            (-own.spreads.matrix() * scatter_grid::places().matrix().transpose()).array().colwise() + residuals;
        own.scores = (own.scores.colwise() / own.deviations).max(-furthest).min(furthest);
        own.densities = standard_normal::pdf(0) * (-0.5 * own.scores.square()).exp();
        own.densities.col(0) = 0;
        own.scores.col(0) = furthest;
        own.likelihoods = own.densities.colwise() / own.deviations;
        for (Eigen::Index k = 0; k < values_.size(); ++k) {
            if (values_[k] <= 0)
                own.likelihoods.row(k) = own.scores.row(k).unaryExpr([](double z) { return standard_normal::cdf(z); });
        }
        return own;
    }

    /// With Z a run's likelihood, and m and v the mean and the variance of f by the others, the run acts on f as the
    /// value m + d1 / d2 with the precision d2 / (1 - v d2), where d1 = d ln Z / dm and d2 = -d^2 ln Z / dm^2. On g it
    /// acts by Fisher scoring. Gives the sum of ln Z, as a density of the response.
    double propagate(int rounds) {
        constexpr double damping = 0.75;
        // Far above its level a run's likelihood has no curvature, and its value would be infinite.
        constexpr double least_curvature = 0.2;
        const Eigen::VectorXd weights = scatter_grid::weights_of(law_);
        const Eigen::VectorXd moments = weights.cwiseProduct(scatter_grid::places().matrix());
        const auto is_high = values_ > 0;
        double log_likelihood = 0;
        for (int round = 0; round < rounds; ++round) {
            const comparison own = compare();
            const Eigen::ArrayXd whole = (own.likelihoods.matrix() * weights).array();
            log_likelihood = (whole.log() + is_high.select(scale_.log_slopes(values_), 0)).sum();
            const Eigen::ArrayXd divisors = is_high.select(whole * own.deviations, whole);
            const auto mean = [&](const Eigen::MatrixXd& terms, const Eigen::VectorXd& by) -> Eigen::ArrayXd {
                return (terms * by).array() / divisors;
            };
            const Eigen::ArrayXXd times_score = own.densities * own.scores;
            const Eigen::ArrayXd first = mean(times_score, weights);
            // The first and second derivatives of Z in the score, over Z.
            const Eigen::ArrayXd slope = is_high.select(first, -mean(own.densities, weights));
            const Eigen::ArrayXd bend = is_high.select(mean(times_score * own.scores, weights) - 1, -first);
            const Eigen::ArrayXd scatter = own.spreads.square();
            const Eigen::ArrayXd variance = own.level.variances + scatter;
            const Eigen::ArrayXd d1 = slope / own.deviations;
            const Eigen::ArrayXd d2 =
                ((slope.square() - bend) / own.deviations.square())
                    .max(is_high.select(least_curvature / variance, 1e-9 + d1.abs() / variance.sqrt() / 4))
                    .min(1 / (own.level.variances + scatter / 10));
            move(level_sites_, own.level.means + d1 / d2, d2 / (1 - own.level.variances * d2), damping);
            const Eigen::ArrayXd ratio = own.spreads / own.deviations;
            const Eigen::ArrayXd score =
                ratio * is_high.select(mean(times_score, moments), -mean(own.densities, moments)) +
                (scatter_grid::deviation * ratio).square() * bend;
            // The information is less where f is uncertain, or the run likely to be low.
            const Eigen::ArrayXd seen = 1 / (1 + (-(middle + own.level.means) / variance.sqrt() - 2).min(30).exp());
            const Eigen::ArrayXd information =
                (law_.scale_information() * seen * (scatter / variance).square()).max(score.abs() / 3).max(1e-6);
            move(spread_sites_, own.log_spreads + score / information, information, damping);
            // The mean of g has no prior, so it is kept out of the process.
            const double change =
                (spread_sites_.precisions * spread_sites_.values).sum() / (spread_sites_.precisions.sum() + 4);
            mean_spread_ = std::clamp(mean_spread_ + change, -7 - usual_log_spread_, 2.0);
            spread_sites_.values -= change;
            level_.condition(level_sites_);
            spread_.condition(spread_sites_);
        }
        return log_likelihood;
    }

    static void move(noisy_values& sites, const Eigen::ArrayXd& values, const Eigen::ArrayXd& precisions, double part) {
        const Eigen::ArrayXd pull = (1 - part) * sites.precisions * sites.values + part * precisions * values;
        sites.precisions = (1 - part) * sites.precisions + part * precisions;
        sites.values = pull / sites.precisions;
    }

    /// The offset with which the left-out runs are likeliest. The spread is then most nearly constant.
    void choose_offset(const workers& run) {
        constexpr double factor = 3;
        constexpr int most_steps = 4;
        const auto prior = [usual = scale_.offset](const response_scale& each) {
            return -std::pow(std::log(each.offset / usual) / (each.has_zeros() ? 0.7 : 2.0), 2) / 2;
        };
        double best = propagate(2);
        int taken = 0;
        for (const double change : {1 / factor, factor}) {
            if (taken > 0) break;
            for (; taken < most_steps; ++taken) {
                run.poll();
                surrogate trial = *this;
                trial.scale_.offset *= change;
                trial.values_ = trial.scale_.of(maxima_);
                trial.level_sites_.values += trial.values_.max(0) - values_.max(0);
                const Eigen::ArrayXd at = levels(points_).max(0).min(1);
                const Eigen::ArrayXd change_of_slope =
                    trial.scale_.log_slopes(
                        trial.scale_.of(at.unaryExpr([&](double each) { return scale_.response(each); }))) -
                    scale_.log_slopes(at);
                trial.level_sites_.precisions *= (-2 * change_of_slope).exp();
                trial.spread_sites_.values += change_of_slope;
                trial.level_.condition(trial.level_sites_);
                trial.spread_.condition(trial.spread_sites_);
                trial.tune(trial.level_, trial.level_sites_, 0.7);
                const double own = trial.propagate(4) + prior(trial.scale_);
                if (!(own > best)) break;
                best = own;
                *this = std::move(trial);
            }
        }
    }

    [[nodiscard]] shape_prior prior_of(const comparison& own) const {
        const Eigen::ArrayXd weights = values_.max(0).square();
        return shape_prior_at(
            scale_.stretch() * std::exp(law_.log_scale) * (weights * own.spreads).sum() / weights.sum(),
            scale_.has_zeros());
    }

    [[nodiscard]] law_posterior posterior(double widening) const {
        const comparison own = compare();
        shape_prior prior = prior_of(own);
        prior.deviation *= widening;
        return {own.likelihoods.matrix(), static_cast<double>(high_runs()), prior};
    }

    /// Whether it found a second kind of run. The law's scale is handed to g and its shift to f, which keeps it on the
    /// grid.
    bool update_law(bool may_split) {
        const law_posterior own = posterior(1);
        law_ = own.median(law_, 40);
        const double before = law_.second_above;
        if (may_split) law_ = own.with_second_kind(law_);
        law_.shift *= std::exp(-law_.log_scale);
        mean_spread_ += std::exchange(law_.log_scale, 0);
        const double centred = -law_.second_above * law_.second();
        level_sites_.values += (std::exchange(law_.shift, centred) - centred) * spreads(points_);
        level_.condition(level_sites_);
        return law_.second_above != before;
    }

    void find_kinds() {
        if (!update_law(true)) return;
        for (int round = 0; round < 3; ++round, update_law(false)) propagate(3);
    }

    /// Gives what `propagate` does.
    double start() {
        level_.condition(level_sites_);
        propagate(4);
        if (law_.nothing() > 0.1) update_law(false);
        tune(level_, level_sites_, 1);
        return propagate(4);
    }

    Eigen::MatrixXd points_;
    Eigen::ArrayXd maxima_;
    response_scale scale_;
    Eigen::ArrayXd values_;
    double usual_log_spread_;
    double mean_spread_ = 0;
    noisy_values level_sites_;
    noisy_values spread_sites_;
    gaussian_process level_;
    gaussian_process spread_;
    scatter_law law_;
};

}  // namespace buffered_contours::detail
