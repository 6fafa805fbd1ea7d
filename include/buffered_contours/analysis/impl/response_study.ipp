#pragma once

#include <buffered_contours/analysis/detail/contour_plan.hpp>
#include <buffered_contours/analysis/response_study.hpp>

#include <algorithm>
#include <utility>

namespace buffered_contours {

namespace detail {

inline void check_response_options(const study_options& options) {
    if (std::ranges::any_of(options.kinds, is_open_curve))
        throw option_error{"kinds", "an AND or OR curve is not a contour to find a response on"};
    if (options.counts == counting::storms) throw option_error{"counts", "a long-term response counts sea states"};
    if (options.method == contour_method::empirical || options.method == contour_method::storms)
        throw option_error{
            "method", text("a long-term response needs a model, and the method ", name(options.method), " fits none")};
}

inline void add_responses(study& found, const joint_model& model, const short_term_model& response,
                          const study_options& options) {
    for (const double probability : probabilities_of(options, found.state_hours)) {
        checked_response& own = found.responses.emplace_back(checked_response{
            long_term_response(model, response, probability, {options.seed, options.executor, options.progress})});
        for (std::size_t k = 0; k < found.contours.size(); ++k) {
            if (found.contours[k].exceedance_probability() != probability) continue;
            own.on_contours.push_back(response_on(found.contours[k], response, own.by_states.value,
                                                  within_steepness(found.steepness_at(k), found.variables)));
        }
    }
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE study study_response(const joint_model& model, const short_term_model& response,
                                              const study_options& options) {
    detail::check_response_options(options);
    study found = study_contours(model, options);
    detail::add_responses(found, model, response, options);
    return found;
}

BUFFERED_CONTOURS_INLINE study study_response(record source, const short_term_model& response,
                                              const study_options& options) {
    detail::check_response_options(options);
    study found = study_contours(std::move(source), options);
    if (found.model) detail::add_responses(found, *found.model, response, options);
    return found;
}

}  // namespace buffered_contours
