#pragma once

#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/fitting/detail/projected_states.hpp>
#include <buffered_contours/fitting/detail/series_directions.hpp>

#include <vector>

namespace buffered_contours::detail {

/// What the checks of a fit and the storms need of a series. Each part costs a pass over it, so they share one of
/// these. The series must outlive it.
struct prepared_series {
    explicit prepared_series(const time_series& own)
        : series{&own},
          transform{series_whitening(own)},
          hours{elapsed_hours(own)},
          columns{own.points.transpose()},
          states{columns},
          states_observed{own.state_hours ? observed_years(own).value_or(0) * hours_per_year / *own.state_hours
                                          : static_cast<double>(hours.size())} {
        for (const auto values : columns.colwise())
            summaries.push_back({values.minCoeff(), values.mean(), values.maxCoeff()});
    }

    const time_series* series;
    whitening<Eigen::Dynamic> transform;
    std::vector<double> hours;
    /// With a row for each state.
    Eigen::MatrixXd columns;
    projected_states<Eigen::Dynamic> states;
    /// The observed time, in sea states.
    double states_observed;
    /// Of the states, also where a scatter table stands behind them.
    std::vector<variable_summary> summaries;
};

}  // namespace buffered_contours::detail
