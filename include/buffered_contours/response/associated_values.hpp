#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/models/joint_model.hpp>

#include <algorithm>
#include <functional>
#include <vector>

namespace buffered_contours {

/// A variable, by its place in a model's results, and its value.
struct given_value {
    Eigen::Index variable = 0;
    double value = 0;
};

/// The 5%, 50% and 95% values of a variable.
struct percentiles {
    double low = detail::not_a_number;
    double median = detail::not_a_number;
    double high = detail::not_a_number;
};

/// Of one variable, in the sea states in which others have the given values: the period at a wave height, say. They are
/// NaN if the model does not reach those values. Throws std::invalid_argument if it has no Rosenblatt map.
percentiles associated_values(const joint_model& model, Eigen::Index variable, const std::vector<given_value>& given);

namespace detail {

inline percentiles at_least(const percentiles& own, double least) {
    return {std::max(own.low, least), std::max(own.median, least), std::max(own.high, least)};
}

bool has_conditionals(const joint_model& model);

/// Visits sea states that have the given values, in the distribution's order, with weights in proportion to their
/// conditional probabilities. Only the given and the `wanted` variables are right.
void for_each_given_state(const joint_model& model, const std::vector<given_value>& given,
                          const std::vector<Eigen::Index>& wanted,
                          const std::function<void(const Eigen::VectorXd& state, double weight)>& visit);

}  // namespace detail
}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/response/impl/associated_values.ipp>
#endif
