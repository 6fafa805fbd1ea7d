#pragma once

#include <buffered_contours/distributions/detail/triangular_map.hpp>
#include <buffered_contours/estimators/detail/ray_sequence.hpp>
#include <buffered_contours/response/associated_values.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numbers>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours {
namespace detail {

/// Visits points and their weights, for a mean over so many standard normal scores: a grid for up to two, and beyond
/// that a lattice that is widened to reach the tails. The grid's last score runs fastest, and each of its rows is
/// shifted, so that the nodes show that score's quantiles finely.
inline void for_each_normal_node(std::size_t scores,
                                 const std::function<void(const std::vector<double>&, double)>& visit) {
    // The grid's steps are 0.02 and 0.16, which resolve a correlation of 0.99 with a given variable.
    constexpr double range = 8;
    constexpr double widening = 1.6;
    const int steps = scores == 1 ? 800 : 100;
    const int count = scores == 0 ? 1 : (scores == 1 ? steps : (scores == 2 ? steps * steps : 40'000));
    const std::vector<double> lattice = even_steps(std::max<std::size_t>(scores, 1));
    std::vector<double> z(scores);
    for (int index = 0; index < count; ++index) {
        double exponent = 0;
        const int row = index / steps;
        for (std::size_t k = 0; k < scores; ++k) {
            const double place =
                k + 1 == scores ? index % steps + std::fmod(0.5 + row * std::numbers::phi, 1.0) : row + 0.5;
            z[k] = scores <= 2 ? range * (2 * place / steps - 1)
                               : widening * standard_normal::quantile(
                                                std::max(epsilon, std::fmod(0.5 + (index + 1) * lattice[k], 1.0)));
            exponent -= z[k] * z[k] / 2 * (scores <= 2 ? 1 : 1 - 1 / (widening * widening));
        }
        if (exponent > -range * range / 2) visit(z, std::exp(exponent));
    }
}

BUFFERED_CONTOURS_INLINE bool has_conditionals(const joint_model& model) {
    const point_source<Eigen::Dynamic> own = model.distribution().points();
    return own.is_rosenblatt && std::ranges::all_of(triangular_maps(own.components), &triangular_map::is_triangular);
}

// By Bayes' rule, E[V | X = x] = E[V f(x | earlier)] / E[f(x | earlier)] over the other scores, where X's own score is
// the one that gives x, and f is its conditional density.
BUFFERED_CONTOURS_INLINE void for_each_given_state(const joint_model& model, const std::vector<given_value>& given,
                                                   const std::vector<Eigen::Index>& wanted,
                                                   const std::function<void(const Eigen::VectorXd&, double)>& visit) {
    if (!has_conditionals(model))
        throw std::invalid_argument{"sea states at a given value need a Rosenblatt map, and this model has none"};
    std::map<Eigen::Index, double> values;
    Eigen::Index last = 0;
    for (const auto [variable, value] : given) {
        check_finite("associated_values", "a given value", value);
        values[model.places().at(to_size(variable))] = value;
        last = std::max(last, model.places()[to_size(variable)]);
    }
    for (const Eigen::Index each : wanted) last = std::max(last, model.places().at(to_size(each)));
    for (const triangular_map& map : triangular_maps(model.distribution().points().components)) {
        Eigen::VectorXd scores = Eigen::VectorXd::Zero(model.dimension());
        Eigen::VectorXd densities = Eigen::VectorXd::Ones(model.dimension());
        bool is_first = true;
        for_each_normal_node(to_size(last) + 1 - values.size(), [&](const std::vector<double>& others, double weight) {
            // A given variable's score changes only when an earlier one does.
            bool has_moved = std::exchange(is_first, false);
            auto other = others.begin();
            try {
                for (Eigen::Index k = 0; k <= last; ++k) {
                    const auto own = values.find(k);
                    if (own == values.end()) {
                        has_moved = std::exchange(scores[k], *other) != *other || has_moved;
                        ++other;
                    } else if (has_moved) {
                        const double score = map.score_of(scores, k, own->second);
                        scores[k] = std::isfinite(score) ? score : 0;
                        densities[k] = std::isfinite(score) ? standard_normal::pdf(score) / map.slope(scores, k) : 0;
                    }
                }
                weight *= map.weight() * densities.prod();
                if (weight > 0) visit(map(scores), weight);
            } catch (const parameter_error&) {
                // A contour refuses a model where that matters.
                is_first = true;
            }
        });
    }
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE percentiles associated_values(const joint_model& model, Eigen::Index variable,
                                                       const std::vector<given_value>& given) {
    const Eigen::Index place = model.places().at(detail::to_size(variable));
    std::vector<std::pair<double, double>> nodes;
    double total = 0;
    detail::for_each_given_state(model, given, {variable}, [&](const Eigen::VectorXd& state, double weight) {
        total += weight;
        if (nodes.empty() || nodes.back().first != state[place]) nodes.emplace_back(state[place], 0);
        nodes.back().second += weight;
    });
    if (nodes.empty()) return {};
    std::ranges::sort(nodes);
    // Each node stands at the middle of its weight.
    double below = 0;
    for (auto& each : nodes) each.second = (std::exchange(below, below + each.second) + each.second / 2) / total;
    const auto quantile = [&](double probability) {
        const auto next = std::ranges::lower_bound(nodes, probability, {}, &std::pair<double, double>::second);
        if (next == nodes.begin() || next == nodes.end()) return (next == nodes.end() ? nodes.back() : *next).first;
        const auto& [value, reached] = *(next - 1);
        return std::lerp(value, next->first, (probability - reached) / (next->second - reached));
    };
    return {quantile(0.05), quantile(0.5), quantile(0.95)};
}

}  // namespace buffered_contours
