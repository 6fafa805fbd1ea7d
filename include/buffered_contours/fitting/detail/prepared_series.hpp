#pragma once

#include <buffered_contours/contours/detail/model_whitening.hpp>
#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/fitting/detail/projected_states.hpp>
#include <buffered_contours/fitting/detail/variable_tail.hpp>

#include <cmath>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Throws std::domain_error if the states have no spread in some direction.
inline whitening<Eigen::Dynamic> series_whitening(const time_series& series) {
    if (series.points.rows() < 2)
        reject("contour", "the number of variables", static_cast<double>(series.points.rows()), "at least 2");
    return checked_whitening<Eigen::Dynamic>(sample_moments<Eigen::Dynamic>(series.points).covariance);
}

/// For two variables, a direction every five degrees after whitening. Each costs a pass over the record.
inline constexpr std::size_t series_directions_in_plane = 72;

/// Where a fit is checked and resampled: around the plane of each two variables, which is what figures show.
inline std::vector<Eigen::VectorXd> series_directions(const whitening<Eigen::Dynamic>& transform) {
    const Eigen::Index n = transform.dimension();
    // More variables have more planes, so each gets fewer directions.
    constexpr std::size_t per_plane_of_three = 32;
    constexpr std::size_t per_plane_of_more = 12;
    return plane_directions(n == 2 ? series_directions_in_plane : (n == 3 ? per_plane_of_three : per_plane_of_more),
                            transform);
}

/// A direction in standard deviations of each variable, with unit length.
inline Eigen::VectorXd variable_weights(Eigen::VectorXd direction, const whitening<Eigen::Dynamic>& transform) {
    for (Eigen::Index k = 0; k < direction.size(); ++k)
        direction[k] *= transform.whiten(Eigen::VectorXd::Unit(direction.size(), k)).norm();
    return direction.normalized();
}

/// A variable with less weight than this, some 17 degrees off the other's axis, is not named. A lower weight names more
/// variables than a reader can act on.
inline constexpr double notable_weight = 0.3;

/// "high Hs and low Tz".
inline std::string side_text(const Eigen::VectorXd& weights, const std::vector<variable_label>& variables) {
    std::vector<std::string> parts;
    for (Eigen::Index k = 0; k < weights.size(); ++k) {
        if (std::abs(weights[k]) > notable_weight)
            parts.push_back(text(weights[k] > 0 ? "high " : "low ", variables[to_size(k)].name));
    }
    return joined(parts);
}

/// Whether a side faces high values of some variable other than a period. A fit that misses calm seas, or their
/// periods, seldom decides a design.
inline bool is_toward_high_loads(const Eigen::VectorXd& weights, const std::vector<variable_label>& variables) {
    for (Eigen::Index k = 0; k < weights.size(); ++k) {
        if (weights[k] > notable_weight && !is_wave_period(variables[to_size(k)])) return true;
    }
    return false;
}

/// "its 50-year contour".
inline std::string contour_text(const time_series& series, double probability) {
    return series.state_hours
               ? text("its ", digits{return_period_years({probability, *series.state_hours}), 5}, "-year contour")
               : text("its contour at Pe = ", digits{probability, 3});
}

/// Whether a unit direction is that of one variable's high values.
inline bool is_axis(const Eigen::VectorXd& direction) { return direction.maxCoeff() == 1; }

/// What the checks of a fit and the storms need of a series. Each part costs a pass over it, so they share one of
/// these. The series must outlive it.
struct prepared_series {
    explicit prepared_series(const time_series& own, fitted_storm_tails known = {})
        : series{&own},
          transform{series_whitening(own)},
          clock{own},
          columns{own.points.transpose()},
          states{columns},
          tails{std::move(known)} {
        for (const auto values : columns.colwise())
            summaries.push_back({values.minCoeff(), values.mean(), values.maxCoeff()});
    }

    /// A direction that is one variable's own gets that variable's tail, so that all results agree on it.
    [[nodiscard]] storm_tail tail_along(const Eigen::VectorXd& direction, tail_options options,
                                        bool trusts_order) const {
        if (is_axis(direction)) {
            Eigen::Index variable = 0;
            direction.maxCoeff(&variable);
            return variable_tail(*series, to_size(variable), clock, options, trusts_order);
        }
        const Eigen::VectorXd weights = variable_weights(direction, transform).cwiseMax(0);
        for (std::size_t k = 0; k < summaries.size(); ++k)
            options.toward_periods += is_wave_period(series->variables[k]) ? std::pow(weights[to_index(k)], 2) : 0;
        const Eigen::VectorXd along = columns.lazyProduct(direction);
        const std::span values{along.data(), to_size(along.size())};
        return fit_storm_tail(values, storms_in(values, clock, options, trusts_order), clock, options);
    }

    const time_series* series;
    whitening<Eigen::Dynamic> transform;
    series_clock clock;
    /// With a row for each state.
    Eigen::MatrixXd columns;
    projected_states<Eigen::Dynamic> states;
    fitted_storm_tails tails;
    /// Of the states, also where a scatter table stands behind them.
    std::vector<variable_summary> summaries;
};

}  // namespace buffered_contours::detail
