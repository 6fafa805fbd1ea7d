#pragma once

#include <buffered_contours/estimators/detail/quadrature/level_solver.hpp>
#include <buffered_contours/estimators/detail/rays/ray_integral.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace buffered_contours::detail {

/// What one table of rays says of one direction. The errors are standard errors.
template <int K>
struct ray_estimate {
    tail<K> found{};
    /// Above the level.
    double probability = 0;
    ray_findings findings{};
    /// The larger of both levels', as a fraction of the contour's width.
    double level_error = infinity;
};

/// One direction's tail from one table. Its errors come from the spread between the replicates.
template <int K>
class ray_tail {
public:
    ray_tail(const ray_table<K>& table, const vector<K>& direction)
        : table_{&table},
          direction_{direction},
          integral_{direction},
          bounds_(table.bundles.size()),
          sums_(table.replicates) {
        for (std::size_t k = 0; k < bounds_.size(); ++k) table.bundles[k]->upper_bounds(direction, bounds_[k]);
    }

    /// The error is of the probability, as a fraction of it or of Pe, whichever is larger.
    [[nodiscard]] ray_estimate<K> above(double level, double probability) {
        const tail_integral<K> whole = integrate(level, table_->replicates);
        const double error = probability_error(whole) / std::max(whole.above[0], probability);
        return {{.quantile = {level, 0}, .probability_error = error}, whole.above[0], integral_.findings()};
    }

    /// `slope` is that of ln P at a close guess, and zero if the guess is rough.
    [[nodiscard]] ray_estimate<K> solve(const typename level_solver<K>::problem& given, double guess, double slope) {
        // An eighth of the replicates brings the level near, to this tolerance. A smaller part or a looser tolerance
        // makes that stage quicker, and leaves more steps for the whole.
        constexpr std::size_t first_divisor = 8;
        constexpr double first_tolerance = 0.02;
        std::size_t replicates = std::max<std::size_t>(1, table_->replicates / first_divisor);
        tail_integral<K> last;
        double last_level = not_a_number;
        const auto integrator = [&](double level, bool) {
            if (level != last_level) last = integrate(level, replicates);
            last_level = level;
            return last;
        };
        if (slope == 0) {
            level_solver<K> first{integrator, {given.direction, given.probability, given.width, first_tolerance}};
            guess = first.solve(guess, 0).quantile.value;
            slope = first.slope();
        }
        replicates = table_->replicates;
        last_level = not_a_number;
        tail<K> found = level_solver<K>{integrator, given}.solve(guess, slope);
        set_errors(last, last_level, given.probability, found);
        return {found, given.probability, integral_.findings()};
    }

private:
    tail_integral<K> integrate(double level, std::size_t replicates) {
        integral_.start(level);
        const double share = 1 / static_cast<double>(replicates);
        tail_integral<K> whole;
        for (std::size_t run = 0, k = 0; run < replicates; ++run) {
            sums_[run].setZero();
            for (std::size_t part = 0; part < table_->components(); ++part, ++k) {
                const tail_integral<K> own = integral_(*table_->bundles[k], bounds_[k]);
                sums_[run] +=
                    vector<2>{own.above[0], direction_.dot(own.above.template tail<K>()) - level * own.above[0]};
                whole = {whole.above + share * own.above, whole.at + share * own.at, whole.error + share * own.error};
            }
        }
        whole.error = std::abs(whole.error);
        return whole;
    }

    /// Of the mean of R replicates, sqrt(sum (T_r - mean T)^2 / (R (R - 1))). With few replicates that is itself
    /// uncertain, so it is widened by 1 + 1.4 / (R - 1), about Student's 97.5% point over the normal one.
    [[nodiscard]] double standard_error(Eigen::Index which) const {
        constexpr double student_widening = 1.4;
        const auto count = static_cast<double>(sums_.size());
        double mean = 0;
        for (const vector<2>& each : sums_) mean += each[which] / count;
        if (mean == 0) return 0;
        double squares = 0;
        for (const vector<2>& each : sums_) squares += (each[which] / mean - 1) * (each[which] / mean - 1);
        return (1 + student_widening / (count - 1)) * std::abs(mean) * std::sqrt(squares / (count * (count - 1)));
    }

    [[nodiscard]] double probability_error(const tail_integral<K>& whole) const {
        return std::hypot(standard_error(0), whole.error);
    }

    void set_errors(const tail_integral<K>& last, double level, double probability, tail<K>& found) const {
        // Of Pe: what the grid's ends, its table of probabilities and the solver's last step can leave.
        constexpr double least_error = 1e-4;
        // Against a bound of the support, the tail is thinner than the rounding in its sums.
        constexpr double relative_rounding = 256 * epsilon;
        // A tail that the rays give to no better than this is not resolved. Beyond this, the error is itself too
        // uncertain to say how many more rays would do.
        constexpr double largest_error = 0.3;
        if (!found.boundary_point.allFinite() || !found.mean.allFinite()) {
            const vector<K> mean = last.above.template tail<K>() / last.above[0];
            found = {{level, 0}, {direction_.dot(mean), 0}, mean, mean};
        }
        const double rounding = relative_rounding * direction_.cwiseAbs().dot(found.mean.cwiseAbs());
        found.superquantile.value = std::max(found.quantile.value, found.superquantile.value);
        found.probability_error = std::hypot(probability_error(last) / probability, least_error,
                                             std::pow(last.above[0] / probability - 1, 2));
        const double excess = found.superquantile.value - found.quantile.value;
        found.quantile.error = found.probability_error * probability / last.at[0] + rounding;
        found.superquantile.error =
            std::hypot(standard_error(1) / probability, excess * std::hypot(last.error / probability, least_error)) +
            rounding;
        // Where the level is at a bound of the support to within rounding, it is exact whatever the probability.
        if (found.quantile.error <= 2 * rounding) found.probability_error = least_error;
        if (!(found.probability_error < largest_error) || !std::isfinite(found.quantile.error))
            found.quantile.error = found.superquantile.error = infinity;
    }

    const ray_table<K>* table_;
    vector<K> direction_;
    ray_integral<K> integral_;
    std::vector<std::vector<lanes>> bounds_;
    /// Of each replicate, at the last level c: P(Y > c), and E[Y - c; Y > c].
    std::vector<vector<2>> sums_;
};

}  // namespace buffered_contours::detail
