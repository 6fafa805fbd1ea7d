#pragma once

#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/simulator/detail/run_checks.hpp>
#include <buffered_contours/simulator/runs.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

inline sea_nodes nodes_for(const joint_model& sea, const std::vector<double>& probabilities,
                           const simulator_options& options) {
    if (sea.dimension() > 4)
        throw std::invalid_argument{
            text("a simulator's runs can cover four variables at most, but the sea has ", sea.dimension())};
    if (probabilities.empty()) throw std::invalid_argument{"a simulator's runs need an exceedance probability"};
    for (const double each : probabilities) check_exceedance_probability("response", each);
    const double rarest = std::ranges::min(probabilities);
    std::optional<steepness_limit> limit = options.steepness;
    if (const auto& site = sea.steepness(); site && !limit && options.uses_site_steepness)
        limit = steepness_limit::of_site(*site, return_period_years({rarest, sea.state_hours().value_or(1)}));
    return {sea.points(), rarest, options.seed, within_steepness(limit, sea.variables())};
}

inline diagnostic about_empty_runs(const sorted_runs& runs) {
    return warning(codes::runs_empty, text("there is no result in ", runs.names_of(runs.empty)));
}

BUFFERED_CONTOURS_INLINE run_plan plan_for(const joint_model& sea, const std::vector<double>& probabilities,
                                           std::size_t count, const simulator_runs& done,
                                           const simulator_options& options) {
    if (count == 0) reject("plan", "the number of runs", 0, "at least 1");
    const sea_nodes nodes = nodes_for(sea, probabilities, options);
    const sorted_runs runs{done, sea.dimension()};
    std::vector<Eigen::Index> places;
    if (runs.can_be_fitted()) {
        const surrogate fit{runs.points(nodes, runs.given), runs.maxima(), {{}, options.progress}};
        const surrogate_tail tail{nodes, fit};
        Eigen::ArrayXd worth = 0 * nodes.weights;
        for (const double each : probabilities) worth += tail.worth(each);
        // Runs of the user's own may leave a part of the sea unseen. Up to half of the round then goes there.
        const double unseen = run_checks{nodes, runs, fit, tail, std::ranges::min(probabilities)}.unseen_fraction();
        places = nodes.spread_out(fit.points(),
                                  static_cast<std::size_t>(std::min(3 * unseen, 0.5) * static_cast<double>(count)));
        const std::vector<std::size_t> order = rising_order({nodes.points.col(0).begin(), nodes.points.col(0).end()});
        for (const Eigen::Index k : systematic_sample(worth(order), to_index(count - places.size())))
            places.push_back(to_index(order[to_size(k)]));
    } else {
        places = nodes.spread_out(runs.points(nodes, runs.given), count);
    }
    run_plan found{nodes.states(places, Eigen::all).transpose()};
    if (!runs.empty.empty()) add_diagnostic(found, about_empty_runs(runs));
    return found;
}

/// The distribution of one run's maximum.
struct fitted_maximum {
    std::shared_ptr<const surrogate> fit;
    double level;
    double spread;

    [[nodiscard]] double survival(double x) const {
        return fit->law().survival((fit->scale().of(Eigen::ArrayXd::Constant(1, x)) - level) / spread)[0];
    }
    [[nodiscard]] double quantile(double p) const {
        const Eigen::ArrayXd one = Eigen::ArrayXd::Ones(1);
        const double scatter = weighted_maxima{one, 0 * one, one, fit->law()}.level_at(1 - p, 0);
        return std::max(fit->scale().response(level + spread * scatter), fit->scale().least());
    }
};

inline long_term_result level_from(const sea_nodes& nodes, const surrogate& fit, const surrogate_tail& tail,
                                   const std::vector<scatter_law>& laws, double probability, double confidence) {
    constexpr Eigen::Index contributing_states = 1000;
    const auto response = [&](double level) { return std::max(fit.scale().response(level), fit.scale().least()); };
    const Eigen::Index more_runs = std::max<Eigen::Index>((fit.points().rows() + 25) / 50 * 10, 10);
    const auto [levels, narrowing] = tail.draw(probability, laws, more_runs);
    const auto drawn = [&, &all = levels](double p) {
        return response(all[static_cast<std::size_t>(p * static_cast<double>(all.size()))]);
    };
    // The value has the usual shape, unless the runs speak clearly against what that gives.
    const double usual = response(tail.maxima().level_at(probability));
    const double value = std::clamp(usual, drawn(0.1), drawn(0.9));
    const double error = (drawn(standard_normal::cdf(1)) - drawn(standard_normal::cdf(-1))) / 2;
    long_term_result found{
        probability,
        {value, error},
        {not_a_number, not_a_number},
        {value + std::max(tail.buffered(probability) - usual, 0.0), not_a_number},
        nodes.states(systematic_sample(tail.shares(probability, 0), contributing_states), Eigen::all).transpose()};
    found.band = {
        {confidence, std::min(drawn((1 - confidence) / 2), value), std::max(drawn((1 + confidence) / 2), value)},
        narrowing,
        to_size(more_runs)};
    return found;
}

inline void check_level(const surrogate& fit, const long_term_result& level, simulated_response& found) {
    // Runs above the least, which are all that show the scatter.
    constexpr Eigen::Index enough = 40;
    const double value = level.by_states.value;
    const double upper = level.band.value_or(run_band{}).upper;
    const double excess = (upper - value) / std::max(std::abs(value), value - fit.scale().least());
    if (std::isinf(level.buffered.value))
        add_diagnostic(
            found, severe(codes::infinite_mean, "the runs' maxima have so long a tail that its mean may not exist"));
    if (fit.high_runs() >= enough && excess < 0.5) return;
    add_diagnostic(
        found, severe_if(fit.high_runs() < to_index(sorted_runs::fewest) || excess > 2, codes::few_runs,
                         text("the ", fit.high_runs(), " runs with more than the least response do not fix the value ",
                              digits{value, 4}, ": its band reaches ", digits{upper, 4})));
}

BUFFERED_CONTOURS_INLINE simulated_response response_for(const joint_model& sea,
                                                         const std::vector<double>& probabilities, simulator_runs runs,
                                                         const simulator_options& options) {
    if (!(options.confidence > 0 && options.confidence < 1))
        reject("response", "confidence", options.confidence, "above 0 and below 1");
    const auto nodes = std::make_shared<const sea_nodes>(nodes_for(sea, probabilities, options));
    const sorted_runs sorted{runs, sea.dimension()};
    if (sorted.given.size() < sorted_runs::fewest)
        throw std::domain_error{text(sorted.given.size(), " of the ", runs.maxima.size(),
                                     " runs have a result, but a response needs at least ", sorted_runs::fewest)};
    if (!sorted.can_be_fitted())
        throw std::domain_error{
            text("every run gave ", sorted.maxima()[0], ", so there is nothing to fit; plan another round")};
    const auto fit = std::make_shared<const surrogate>(sorted.points(*nodes, sorted.given), sorted.maxima(),
                                                       workers{{}, options.progress});
    const auto law = [nodes, fit](const Eigen::VectorXd& state) {
        const Eigen::MatrixXd point = nodes->coordinates(state.transpose());
        return fitted_maximum{fit, fit->levels(point)[0], fit->spreads(point)[0]};
    };
    simulated_response found{{}, law, {}};
    const surrogate_tail tail{*nodes, *fit};
    const std::vector<scatter_law> laws = fit->laws();
    std::vector<Eigen::Index> deciding;
    std::optional<diagnostic> coverage;
    for (const double probability : probabilities) {
        check_level(*fit,
                    found.levels.emplace_back(level_from(*nodes, *fit, tail, laws, probability, options.confidence)),
                    found);
        const run_checks checks{*nodes, sorted, *fit, tail, probability};
        if (found.levels.size() == 1) add_diagnostics(found, checks.misfits(laws));
        if (const auto own = checks.coverage(); own && (!coverage || own->severity > coverage->severity))
            coverage = own;
        for (const Eigen::Index k : checks.empty_runs_that_matter()) {
            if (std::ranges::count(deciding, k) == 0) deciding.push_back(k);
        }
    }
    if (coverage) add_diagnostic(found, *coverage);
    if (deciding.size() < sorted.empty.size()) add_diagnostic(found, about_empty_runs(sorted));
    if (!deciding.empty())
        add_diagnostic(found, severe(codes::runs_empty, text("there is no result where the response matters, in ",
                                                             sorted.names_of(deciding),
                                                             "; a run that crashed is often one of the worst")));
    found.runs = std::move(runs);
    return found;
}

BUFFERED_CONTOURS_INLINE simulator_runs run_rounds(const joint_model& sea, const std::vector<double>& probabilities,
                                                   std::size_t count,
                                                   const std::function<double(const Eigen::VectorXd&)>& simulator,
                                                   const simulator_options& options) {
    if (count < sorted_runs::fewest)
        reject("run_simulator", "the number of runs", static_cast<double>(count), "at least 10");
    const vectorised_performance* const at_once = as_vectorised<Eigen::Dynamic>(simulator);
    simulator_runs runs{Eigen::MatrixXd(sea.dimension(), 0)};
    for (const std::size_t fifths : {2U, 3U, 4U, 5U}) {
        const Eigen::Index done = runs.maxima.size();
        const Eigen::MatrixXd states =
            plan_for(sea, probabilities, count * fifths / 5 - to_size(done), runs, options).states;
        runs.states.conservativeResize(Eigen::NoChange, done + states.cols());
        runs.maxima.conservativeResize(done + states.cols());
        runs.states.rightCols(states.cols()) = states;
        if (at_once != nullptr) runs.maxima.tail(states.cols()) = at_once->values(states);
        for (Eigen::Index k = 0; at_once == nullptr && k < states.cols(); ++k)
            runs.maxima[done + k] = simulator(states.col(k));
    }
    return runs;
}

}  // namespace buffered_contours::detail
