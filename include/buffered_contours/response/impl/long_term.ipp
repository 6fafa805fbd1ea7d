#pragma once

#include <buffered_contours/contours/detail/contour_chart.hpp>
#include <buffered_contours/estimators/detail/invalid_region.hpp>
#include <buffered_contours/response/detail/long_term_tail.hpp>
#include <buffered_contours/response/long_term.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

namespace buffered_contours::detail {

/// Throws std::domain_error if the model or the law is invalid too often.
inline void check_invalid_states(const std::vector<state_cell>& cells, long_term_result& found) {
    // Of Pe. Less than this is not worth a word.
    constexpr double notable = 1e-5;
    const double probability = found.exceedance_probability;
    double fraction = 0;
    double squares = 0;
    for (const state_cell& each : cells) {
        fraction += each.invalid_weight * each.share() / probability;
        squares += each.invalid_squares * std::pow(each.share() / probability, 2);
    }
    const std::string& reason = std::ranges::max_element(cells, {}, [](const state_cell& each) {
                                    return each.invalid_weight * each.share();
                                })->invalid_reason;
    if (is_too_often_invalid(fraction, squares))
        throw std::domain_error{reason + invalid_region_remedy(fraction * probability, probability)};
    if (fraction > notable)
        add_diagnostic(
            found, warning(codes::invalid_far_out, text("the response is undefined far out in the tail: ", reason,
                                                        "; the probability there, about ",
                                                        digits{fraction * probability, 2}, ", is small beside Pe")));
}

/// The cells that together hold most of the variance.
inline std::vector<std::size_t> noisiest_cells(const std::vector<double>& variances) {
    constexpr double most = 0.8;
    std::vector<std::size_t> order(variances.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t k) { return std::pair{-variances[k], k}; });
    double left = most * std::reduce(variances.begin(), variances.end());
    std::size_t count = 0;
    while (count < order.size() && left > 0) left -= variances[order[count++]];
    order.resize(count);
    return order;
}

/// Sets both levels and the three errors, and gives each cell's variance. A level's error is that of ln P times the
/// length over which P falls by e. The buffered value's is taken to be that of the level at Pe / e.
inline std::vector<double> find_long_term_levels(const long_term_tail& tail, long_term_result& found) {
    const double probability = found.exceedance_probability;
    found.by_states.value = tail.level(exceedances::states, probability);
    found.by_crossings.value = std::max(found.by_states.value, tail.level(exceedances::crossings, probability));
    found.buffered.value =
        std::max(found.by_states.value, tail.level(exceedances::states, probability / std::numbers::e));
    std::vector<double> all;
    for (estimate* const each : {&found.by_states, &found.by_crossings, &found.buffered}) {
        const std::vector<double> own =
            tail.variances(each == &found.by_crossings ? exceedances::crossings : exceedances::states, each->value);
        each->error = (found.buffered.value - found.by_states.value) * std::sqrt(std::reduce(own.begin(), own.end()));
        all.resize(own.size());
        std::ranges::transform(all, own, all.begin(), std::plus{});
    }
    return all;
}

/// The largest error, as a fraction of the response.
inline double relative_error_of(const long_term_result& found) {
    // A level near zero is judged beside so many of the tail's lengths.
    constexpr double lengths = 5;
    const double size =
        std::max(std::abs(found.by_states.value), lengths * (found.buffered.value - found.by_states.value));
    return size > 0 ? std::max({found.by_states.error, found.by_crossings.error, found.buffered.error}) / size : 0;
}

inline void check_long_term_accuracy(const state_cells& rule, double error, double target, long_term_result& found) {
    // Standard errors. The first is under half of the accuracy that is promised, and the second is four times that
    // accuracy.
    constexpr double notable_error = 0.002;
    constexpr double severe_error = 0.02;
    double outermost = 0;
    for (const state_cell& cell : rule.cells()) {
        for (const state_cell::node& each : cell.nodes) {
            if (rule.is_outermost(each))
                outermost += each.weight * cell.share() * std::max(0.0, each.median - found.by_states.value);
        }
    }
    if (outermost > notable_error * found.exceedance_probability * std::abs(found.buffered.value) ||
        std::isinf(found.buffered.value)) {
        add_diagnostic(found, severe(codes::infinite_mean,
                                     "the response has so long a tail that its mean may not exist, so the buffered "
                                     "value cannot be trusted"));
    }
    if (!(error <= std::max(notable_error, 2 * target))) {
        add_diagnostic(found,
                       severe_if(!(error <= severe_error), codes::accuracy_missed,
                                 text("the long-term response fell short of its usual accuracy: its standard error is ",
                                      digits{100 * error, 2}, "%")));
    }
}

BUFFERED_CONTOURS_INLINE long_term_result long_term_of(const point_source<Eigen::Dynamic>& sea,
                                                       const short_term_model& response, double probability,
                                                       const long_term_options& options) {
    // The target is far below the promised 0.5%, since a narrow band makes an error estimate uncertain. The limit on
    // the points keeps the memory near a hundred megabytes.
    const double target_error = options.error > 0 ? options.error : (sea.variables <= 2 ? 3e-4 : 6e-4);
    constexpr std::size_t most_points = 700'000;
    constexpr Eigen::Index contributing_states = 1000;
    // A few points beyond the level, whatever their spread, are no estimate.
    constexpr double largest_variance = 0.01;
    check_exceedance_probability("response", probability);
    state_cells rule{sea, response, probability, options.seed, workers_of(options), options.is_smooth};
    for (;;) {
        long_term_result found{probability};
        check_invalid_states(rule.cells(), found);
        const long_term_tail tail{rule.cells(), probability};
        const std::vector<double> variances = find_long_term_levels(tail, found);
        const double variance = std::reduce(variances.begin(), variances.end());
        const double error = relative_error_of(found);
        if ((error > target_error || variance > largest_variance) && rule.points() < most_points) {
            rule.refine(noisiest_cells(variances));
            continue;
        }
        const double scale = found.buffered.value - found.by_states.value;
        if (scale > 0)
            found.buffered.value = found.by_states.value + tail.mean_excess(found.by_states.value, scale) / probability;
        found.contributing_states = tail.contributing_states(found.by_states.value, sea.variables, contributing_states);
        // With a relative variance near one, a single state carries the tail.
        constexpr double unresolved_variance = 0.5;
        if (variance > unresolved_variance)
            found.by_states.error = found.by_crossings.error = found.buffered.error = infinity;
        check_long_term_accuracy(rule, relative_error_of(found), target_error, found);
        Eigen::MatrixXd deciding = found.contributing_states;
        // A response that is zero throughout has no deciding states, so ordinary ones stand in.
        for (std::uint64_t k = 0; found.contributing_states.size() == 0 && k < contributing_states; ++k) {
            random_stream random{options.seed, k};
            deciding.conservativeResize(sea.variables, contributing_states);
            deciding.col(to_index(k)) = sea.draw(random);
        }
        add_diagnostics(found, response.diagnostics(deciding));
        return found;
    }
}

BUFFERED_CONTOURS_INLINE contour_response response_on_contour(const any_contour<Eigen::Dynamic>& contour,
                                                              const short_term_model& response, double long_term_value,
                                                              const state_limit& possible, bool is_smooth) {
    // Local searches, and in the plane points along the outline, between which a narrow resonance could hide. More of
    // either miss fewer, and each costs an evaluation of the response.
    constexpr std::size_t starts = 4;
    const double outline_points = is_smooth ? 500 : 20'000;
    const auto laws = response.new_list();
    contour_response found{.kind = contour.kind(), .median = -infinity};
    std::size_t tried = 0;
    const auto median_at = [&](const Eigen::VectorXd& on_contour) {
        const Eigen::VectorXd state = possible ? possible(on_contour) : on_contour;
        try {
            const double median = laws->add(state);
            if (median > found.median)
                found = {contour.kind(), state, median, 1 - laws->survival(tried, long_term_value),
                         long_term_value / median};
            ++tried;
            return median;
        } catch (const parameter_error&) {
            // A convex contour has corners beyond any sea state, such as a negative height.
            return -infinity;
        }
    };
    static_cast<void>(chart_of(contour).maximise(median_at, starts));
    for (const polygon& corners :
         contour.dimension() == 2 ? outlines_of_projection(contour, 0, 1) : std::vector<polygon>{}) {
        const vector<2> size = unit_box<2>{corners}.size;
        Eigen::VectorXd state(2);
        for (std::size_t k = 0, last = corners.size() - 1; k < corners.size(); last = k++) {
            const vector<2> edge = corners[k] - corners[last];
            const auto count = static_cast<int>(edge.cwiseQuotient(size).lpNorm<1>() * outline_points / 4);
            for (int step = 1; step <= count; ++step) median_at(state = corners[last] + edge * step / (count + 1));
        }
    }
    if (tried == 0) throw std::domain_error{"response: the short-term law is invalid all over the contour"};
    return found;
}

}  // namespace buffered_contours::detail
