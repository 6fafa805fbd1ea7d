#pragma once

#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/fitting/detail/projected_states.hpp>
#include <buffered_contours/fitting/detail/series_directions.hpp>
#include <buffered_contours/fitting/detail/variable_tail.hpp>

#include <utility>
#include <vector>

namespace buffered_contours::detail {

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
