#pragma once

#include <buffered_contours/core/detail/dense_solvers.hpp>
#include <buffered_contours/distributions/quantile_table.hpp>
#include <buffered_contours/fitting/detail/score_intervals.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace buffered_contours::detail {

/// A variable with a table, and its value in each state.
struct tabled_variable {
    std::size_t place = 0;
    const quantile_table* table = nullptr;
    std::span<const double> values{};
};

/// Of the variables' scores, in one interval of the variable that they are all given.
inline Eigen::MatrixXd score_correlations(std::span<const tabled_variable> variables, const score_intervals& by,
                                          std::size_t interval) {
    // So many states give a correlation to about 0.03.
    constexpr std::size_t enough_states = 1000;
    // One outlier then cannot decide a correlation.
    constexpr double score_limit = 4;
    // Keeps the matrix positive definite where one variable nearly repeats another.
    constexpr double ridge = 0.002;
    const Eigen::Index n = std::ssize(variables);
    Eigen::MatrixXd products = Eigen::MatrixXd::Zero(n, n);
    Eigen::VectorXd scores(n);
    for (std::size_t rank = by.start(interval); rank < by.start(interval + 1);
         rank += 1 + by.count(interval) / enough_states) {
        for (Eigen::Index k = 0; k < n; ++k) {
            const tabled_variable& each = variables[to_size(k)];
            const double score = (*each.table)(by.sorted()[rank].value).to_normal(each.values[by.sorted()[rank].state]);
            scores[k] = std::clamp(score, -score_limit, score_limit);
        }
        products += scores.lazyProduct(scores.transpose());
    }
    products.diagonal() = (1 + ridge) * products.diagonal().cwiseMax(ridge);
    const Eigen::VectorXd sizes = products.diagonal().cwiseSqrt();
    return products.cwiseQuotient(sizes.lazyProduct(sizes.transpose()));
}

/// Links the last of the variables, whose table is `own`, to the others. With the correlations R among the others'
/// scores and r between theirs and its own, the normal regression has
///     weights = R^-1 r,   score_sd^2 = 1 - r' weights.
inline void link_scores(std::span<const tabled_variable> variables, const score_intervals& by, quantile_table& own) {
    std::vector<Eigen::MatrixXd> correlations;
    correlations.reserve(by.size());
    for (std::size_t k = 0; k < by.size(); ++k) correlations.push_back(score_correlations(variables, by, k));
    by.steady(correlations);
    const Eigen::Index others = std::ssize(variables) - 1;
    for (const tabled_variable& each : variables.first(to_size(others))) own.links.push_back({each.place});
    for (const double x : own.at) {
        const between_points place{by.middles(), x};
        const Eigen::MatrixXd here =
            (1 - place.fraction) * correlations[place.below] + place.fraction * correlations[place.above];
        const Eigen::VectorXd with_own = here.col(others).head(others);
        const Eigen::VectorXd weights = detail::solve(here.topLeftCorner(others, others), with_own);
        for (Eigen::Index k = 0; k < others; ++k) own.links[to_size(k)].weights.push_back(weights[k]);
        own.score_sd.push_back(std::sqrt(1 - with_own.dot(weights)));
    }
}

}  // namespace buffered_contours::detail
