#pragma once

#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/fitting/detail/minimise.hpp>
#include <buffered_contours/fitting/detail/storm_record.hpp>
#include <buffered_contours/fitting/extremes.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numbers>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace buffered_contours::detail {

/// The states of one calendar year or, without times, of a year's length.
struct year_block {
    std::size_t first = 0;
    std::size_t end = 0;
    /// Whether enough of it was observed for its maximum to be the year's.
    bool is_covered = false;
};

inline std::vector<year_block> year_blocks(const time_series& series, const series_clock& clock) {
    // A year that lacks more may lack its whole stormy season.
    constexpr double least_coverage = 2.0 / 3;
    // A longer step is a gap, unless the states themselves are as long.
    const double longest_step = std::max(storms{}.window_hours / 2, series.state_hours.value_or(0));
    std::vector<year_block> years;
    for (std::size_t first = 0, end = 0; first < clock.hours.size(); first = end) {
        double end_hour = (std::floor(clock.hours[first] / hours_per_year) + 1) * hours_per_year;
        if (clock.has_times) {
            using namespace std::chrono;
            const year own = year_month_day{floor<days>(series.times[first])}.year();
            end_hour = hours_in(sys_days{(own + std::chrono::years{1}) / January / 1} - series.times.front());
        }
        double covered = 0;
        for (end = first + 1; end < clock.hours.size() && clock.hours[end] < end_hour; ++end)
            covered += std::min(clock.hours[end] - clock.hours[end - 1], longest_step);
        years.push_back({first, end, covered >= least_coverage * hours_per_year});
    }
    return years;
}

/// Highest first. A year with long gaps counts only if its maximum is above the median of the others', since a storm
/// may be what ended the measurements.
inline std::vector<double> annual_maxima_of(std::span<const double> values, std::span<const year_block> years) {
    std::vector<double> maxima;
    std::vector<double> doubtful;
    for (const year_block& each : years)
        (each.is_covered ? maxima : doubtful)
            .push_back(std::ranges::max(values.subspan(each.first, each.end - each.first)));
    if (maxima.empty()) return maxima;
    std::ranges::sort(maxima, std::greater{});
    const double median = maxima[maxima.size() / 2];
    std::ranges::copy_if(doubtful, std::back_inserter(maxima), [&](double each) { return each > median; });
    std::ranges::sort(maxima, std::greater{});
    return maxima;
}

/// The generalised extreme value distribution of greatest likelihood. With h = ln(1 + xi (x - mu) / sigma) / xi,
///     -ln f(x) = ln sigma + (1 + xi) h + exp(-h).
/// The search is in standard units, and starts from the Gumbel distribution with the sample's moments.
class annual_maxima_fit {
public:
    /// With fewer, three parameters are not determined.
    static constexpr std::size_t fewest_maxima = 5;

    explicit annual_maxima_fit(std::span<const double> maxima) {
        const Eigen::VectorXd all = Eigen::VectorXd::Map(maxima.data(), std::ssize(maxima));
        if (maxima.size() < fewest_maxima || all.minCoeff() == all.maxCoeff()) return;
        mean_ = all.mean();
        deviation_ = std::sqrt((all.array() - mean_).square().mean());
        values_ = (all.array() - mean_) / deviation_;
        const double scale = std::numbers::sqrt2 * std::numbers::sqrt3 / std::numbers::pi;
        best_ =
            minimise(likelihood([](const Eigen::VectorXd& x) { return parameters_type{std::exp(x[1]), x[2], x[0]}; }),
                     {{-std::numbers::egamma * scale}, {std::log(scale)}, {0, -widest_shape, widest_shape}});
        if (best_ && (best_->is_stalled || std::abs(best_->point[2]) > widest_shape * (1 - near_bound))) best_.reset();
    }

    /// Nothing if the maxima are too few, or the likelihood has no maximum at a shape between -1 and 1.
    [[nodiscard]] std::optional<generalised_extreme_value_parameters> parameters() const {
        if (!best_) return std::nullopt;
        const Eigen::VectorXd& x = best_->point;
        return parameters_type{deviation_ * std::exp(x[1]), x[2], mean_ + deviation_ * x[0]};
    }

    /// By the profile likelihood: the levels at which the greatest log-likelihood is z^2 / 2 below its maximum. Nothing
    /// under two years, where the level hardly depends on the scale, or if the likelihood does not fall so far.
    [[nodiscard]] std::optional<level_band> band(double years, double confidence) const {
        if (!best_ || years < 2) return std::nullopt;
        const Eigen::VectorXd& best = best_->point;
        const double rarity = -std::log(-std::log1p(-1 / years));
        const double allowed = best_->value + std::pow(standard_normal::upper_quantile((1 - confidence) / 2), 2) / 2;
        const auto surplus = [&](double level) {
            const objective problem = likelihood([&](const Eigen::VectorXd& x) {
                return parameters_type{(level - x[0]) / shaped_exp(rarity, x[1]), x[1], x[0]};
            });
            // A start is refused if its range leaves out a maximum. The Gumbel distribution's never does.
            for (const double shape : {best[2], 0.0}) {
                const double location = std::min(best[0], level - std::exp(best[1]) * rarity / 4);
                if (const auto found = minimise(problem, {{location}, {shape, -widest_shape, widest_shape}}))
                    return found->value - allowed;
            }
            return 1.0;
        };
        const double level = best[0] + std::exp(best[1]) * shaped_exp(rarity, best[2]);
        const auto lower = crossing(surplus, level, -1);
        const auto upper = crossing(surplus, level, 1);
        if (!lower || !upper) return std::nullopt;
        return level_band{confidence, mean_ + deviation_ * *lower, mean_ + deviation_ * *upper};
    }

private:
    using parameters_type = generalised_extreme_value_parameters;

    /// Below -1 the likelihood grows without bound, and from 1 the distribution has no mean.
    static constexpr double widest_shape = 1;
    /// A search that is drawn to a bound stops about this near to it.
    static constexpr double near_bound = 0.02;

    [[nodiscard]] objective likelihood(std::function<parameters_type(const Eigen::VectorXd&)> parameters_at) const {
        return {[this, at = std::move(parameters_at)](const Eigen::VectorXd& x) -> Eigen::VectorXd {
                    const parameters_type p = at(x);
                    return values_.unaryExpr([&](double value) {
                        const double h = shaped_log((value - p.location) / p.scale, p.shape);
                        return std::isfinite(h) ? std::log(p.scale) + (1 + p.shape) * h + std::exp(-h) : infinity;
                    });
                },
                Eigen::VectorXd::Ones(values_.size())};
    }

    /// Where a function that is negative at `start` first turns positive, on one side. The steps double.
    static std::optional<double> crossing(const std::function<double(double)>& function, double start, double side) {
        // In deviations of the maxima: the first step, the last, and the error that is left.
        constexpr double first_step = 0.25;
        constexpr int doublings = 14;
        constexpr double tolerance = 1e-4;
        const auto step = root_beyond([&](double each) { return function(start + side * each); },
                                      {0, std::min(function(start), -epsilon)},
                                      [&](int k) { return std::ldexp(first_step, k); }, doublings, {tolerance});
        return step ? std::optional{start + side * *step} : std::nullopt;
    }

    double mean_ = 0;
    double deviation_ = 0;
    Eigen::VectorXd values_;
    std::optional<minimum> best_;
};

}  // namespace buffered_contours::detail
