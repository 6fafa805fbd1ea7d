#pragma once

#include <buffered_contours/estimators/detail/importance/importance_source.hpp>
#include <buffered_contours/estimators/detail/importance/spike_parts.hpp>
#include <buffered_contours/estimators/detail/model_checks.hpp>
#include <buffered_contours/estimators/importance_sampling.hpp>

#include <algorithm>
#include <memory>
#include <vector>

namespace buffered_contours::detail {

template <int N>
source_pointer<N> make_importance_source(const importance_sampling& method, const std::vector<lane_map>& parts,
                                         Eigen::Index variables, const tail_plan& plan) {
    // The accuracies that importance_sampling documents, as fractions of Pe, by the number of variables.
    constexpr double accuracy_in_two = 0.01;
    constexpr double accuracy_in_three = 0.005;
    constexpr double accuracy_in_more = 0.03;
    // Standard errors that must fit within the accuracy. Both are choices, for the worst of some hundred directions
    // in the plane and of some thousand beyond it.
    const double errors_in_accuracy = variables == 2 ? 3.5 : 4.5;
    const double accuracy = variables == 2 ? accuracy_in_two : (variables == 3 ? accuracy_in_three : accuracy_in_more);
    const importance_setting setting{method.samples, method.seed, accuracy / errors_in_accuracy};
    const model_checks checks{std::vector<normal_map<N>>{parts.begin(), parts.end()}, plan};
    const std::vector<lane_map> pieces = split_at_spikes<N>(parts, std::ranges::min(plan.probabilities));
    source_pointer<N> source;
    if (variables <= 2) {
        source = std::make_unique<importance_source<N, 2>>(pieces, variables, setting, plan);
    } else if (variables == 3) {
        source = std::make_unique<importance_source<N, 3>>(pieces, variables, setting, plan);
    } else {
        source = std::make_unique<importance_source<N, 4>>(pieces, variables, setting, plan);
    }
    checks.report_to(*source);
    return source;
}

}  // namespace buffered_contours::detail
