#pragma once

#include <buffered_contours/core/detail/dense_solvers.hpp>
#include <buffered_contours/rare_events/detail/design_point.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace buffered_contours::detail {

/// The proposal density for one failure mode, with centre c, principal axes A and standard deviations s:
///     q = (1 - w) N(c, A diag(s)^2 A') + w N(c, A diag(widened(s))^2 A'),   w = `wide_weight`.
/// The wide term has more than unit variance, so phi / q is bounded even where the fitted term is too narrow.
class proposal_component {
public:
    /// With the same deviation along every axis.
    proposal_component(std::size_t part, const Eigen::VectorXd& centre, double deviation = 1)
        : part_{part},
          centre_{centre},
          axes_{basis_along(centre)},
          deviations_{Eigen::VectorXd::Constant(centre.size(), deviation)},
          bulk_{deviation} {
        prepare();
    }

    [[nodiscard]] std::size_t part() const { return part_; }
    [[nodiscard]] const Eigen::VectorXd& centre() const { return centre_; }

    /// `choice` is uniform, and picks one of the two terms. The first of the `normals` goes along the narrowest axis.
    [[nodiscard]] Eigen::VectorXd draw(double choice, const Eigen::VectorXd& normals) const {
        const Eigen::VectorXd scaled = normals.cwiseProduct(choice < wide_weight ? wide_deviations_ : deviations_);
        return centre_ + axes_.lazyProduct(scaled);
    }

    /// q(z) / phi(z). With t = A'(z - c), each normal term gives exp((|z|^2 - sum (t_k / s_k)^2) / 2 - sum ln s_k).
    [[nodiscard]] double density_ratio(const Eigen::VectorXd& scores) const {
        double rest = (scores - centre_).squaredNorm();
        double own = 0;
        double wide = 0;
        for (const Eigen::Index k : distinct_) {
            const double along = axes_.col(k).dot(scores - centre_);
            rest -= along * along;
            own += along * along / (deviations_[k] * deviations_[k]);
            wide += along * along / (wide_deviations_[k] * wide_deviations_[k]);
        }
        const double standard = scores.squaredNorm();
        const double wide_bulk = widened(bulk_);
        return (1 - wide_weight) * std::exp((standard - own - rest / (bulk_ * bulk_)) / 2 - log_determinant_) +
               wide_weight * std::exp((standard - wide - rest / (wide_bulk * wide_bulk)) / 2 - wide_log_determinant_);
    }

    /// Fits the points' weighted mean and covariance S, as far as an effective sample size of `count` can tell them
    /// from chance. In many dimensions a fit to noise is far worse than none. The centre takes the whole radial part of
    /// the mean's shift. Noise alone gives the tangential part d a squared length of about tr(S) / count, so d is
    /// shrunk by
    ///     max(0, 1 - noise_factor tr(S) / (count |d|^2)).
    void fit(const Eigen::MatrixXd& points, const Eigen::VectorXd& weights, double count) {
        // The least effective sample sizes for a fit. Tuned: lower ones adapt sooner, and follow more noise.
        constexpr double least_count_for_mean = 5;
        constexpr double covariance_base_count = 8;
        constexpr double covariance_count_per_variable = 3;
        // A point worth less than this fraction of an effective point is skipped, to save time.
        constexpr double negligible_count = 1e-6;
        // Tuned: above 1, most shifts that are only noise are removed, and true ones are followed more slowly.
        constexpr double noise_factor = 1.5;
        if (!(count >= least_count_for_mean)) return;
        const auto n = static_cast<double>(centre_.size());
        const Eigen::VectorXd fractions = weights / weights.sum();
        const Eigen::VectorXd mean = points.lazyProduct(fractions);
        Eigen::MatrixXd covariance = Eigen::MatrixXd::Zero(mean.size(), mean.size());
        Eigen::VectorXd offset = mean;
        for (Eigen::Index k = 0; k < points.cols(); ++k) {
            if (fractions[k] * count < negligible_count) continue;
            offset = (points.col(k) - mean) * std::sqrt(fractions[k]);
            covariance += offset.lazyProduct(offset.transpose());
        }
        const Eigen::VectorXd radial = centre_.normalized() * centre_.normalized().dot(mean - centre_);
        const Eigen::VectorXd tangential = mean - centre_ - radial;
        const double noise = noise_factor * covariance.trace() / count;
        centre_ += radial + tangential * (tangential.squaredNorm() > noise ? 1 - noise / tangential.squaredNorm() : 0);
        if (count >= covariance_count_per_variable * n + covariance_base_count) fit_deviations(covariance, count);
        prepare();
    }

private:
    /// More lowers the bound on the likelihood ratio, and wastes points where the fit is good.
    static constexpr double wide_weight = 0.25;

    [[nodiscard]] double widened(double deviation) const {
        // Tuned. It is divided by sqrt(n), so that the variance that widening adds to ln q does not grow with n.
        constexpr double widening = 0.3;
        return std::max(deviation, 1.0) * (1 + widening / std::sqrt(static_cast<double>(centre_.size())));
    }

    // If the n true standard deviations are equal, sampling alone spreads their estimates by a factor of up to
    // 1 +- sqrt(n / count), by the Marchenko-Pastur law. Those within such a band around the median are pooled.
    void fit_deviations(const Eigen::MatrixXd& covariance, double count) {
        // Rounding can make an eigenvalue zero or negative. This is about the rounding error of a unit variance.
        constexpr double least_variance = 1e-16;
        // Tuned: a wider band pools more axes, which makes the density cheaper and less noisy, but its fit looser.
        constexpr double least_band = 0.08;
        constexpr double band_margin = 1.2;
        const eigensystem principal = symmetric_eigensystem(covariance);
        axes_ = principal.vectors;
        deviations_ = principal.values.cwiseMax(least_variance).cwiseSqrt();
        const Eigen::Index n = deviations_.size();
        const double band = std::max(least_band, band_margin * std::sqrt(static_cast<double>(n) / count));
        const Eigen::Array<bool, Eigen::Dynamic, 1> is_pooled =
            (deviations_.array() / deviations_[n / 2] - 1).abs() <= band;
        bulk_ =
            std::sqrt(is_pooled.select(deviations_.array().square(), 0).sum() / static_cast<double>(is_pooled.count()));
        deviations_ = is_pooled.select(bulk_, deviations_.array());
        // A truncated normal density keeps its long tail on the open side, and the proposal must cover that. The factor
        // is tuned: more gives smaller weights in that tail, and puts more points outside the failure region.
        constexpr double narrow_axis_inflation = 1.25;
        const auto inflated = [](double each) { return each < 1 ? std::min(1.0, narrow_axis_inflation * each) : each; };
        bulk_ = inflated(bulk_);
        deviations_ = deviations_.unaryExpr(inflated);
        distinct_.clear();
        for (Eigen::Index k = 0; k < n; ++k) {
            if (!is_pooled[k]) distinct_.push_back(k);
        }
    }

    void prepare() {
        wide_deviations_ = deviations_.unaryExpr([this](double each) { return widened(each); });
        log_determinant_ = deviations_.array().log().sum();
        wide_log_determinant_ = wide_deviations_.array().log().sum();
    }

    std::size_t part_;
    Eigen::VectorXd centre_;
    Eigen::MatrixXd axes_;
    Eigen::VectorXd deviations_;
    Eigen::VectorXd wide_deviations_;
    /// The axes whose standard deviation is not `bulk_`. A density costs time for these alone.
    std::vector<Eigen::Index> distinct_;
    double bulk_ = 1;
    /// Of diag(s), and of its widened form.
    double log_determinant_ = 0;
    double wide_log_determinant_ = 0;
};

}  // namespace buffered_contours::detail
