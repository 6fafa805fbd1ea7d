#include <buffered_contours/io/study.hpp>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "study/remedies.hpp"

namespace buffered_contours {
namespace detail {

bool casts_doubt(const diagnostic& each) {
    return each.severity == severity::severe && each.code != codes::safe_but_fails && each.code != codes::worse_inside;
}

std::string causes_in(const std::vector<diagnostic>& diagnostics) {
    std::string words = "the result is withheld, since it may be wrong.";
    for (const diagnostic& each : diagnostics) {
        if (casts_doubt(each))
            words += text("\n  ", each.code, ": ", each.message, ".\n  What to do: ", remedy_for(each.code));
    }
    return words;
}

/// What was done to a part is told before the doubts about it.
void add_notes_first(const std::vector<diagnostic>& part, std::vector<diagnostic>& all) {
    for (const bool are_notes : {true, false}) {
        for (const diagnostic& each : part) {
            // Reading and fitting both look for directions.
            if ((each.severity == severity::note) == are_notes &&
                (each.code != codes::compass_direction || std::ranges::count(all, each) == 0))
                all.push_back(each);
        }
    }
}

}  // namespace detail

severe_result::severe_result(std::vector<diagnostic> diagnostics)
    : std::runtime_error{detail::causes_in(diagnostics)},
      diagnostics_{std::make_shared<const std::vector<diagnostic>>(std::move(diagnostics))} {}

void withhold_if_severe(study& found, bool force) {
    std::vector<diagnostic> all = found.all_diagnostics();
    found.is_forced = std::ranges::any_of(all, detail::casts_doubt);
    if (found.is_forced && !force) throw severe_result{std::move(all)};
}

std::string study::marked_title() const {
    return is_forced ? detail::text(forced_mark, title.empty() ? "" : ". ", title) : title;
}

std::string study::title_of(const any_contour<Eigen::Dynamic>& contour) const {
    const double probability = contour.exceedance_probability();
    return state_hours ? detail::text(return_period_years({probability, *state_hours}), "-year ", name(contour.kind()))
                       : detail::text(name(contour.kind()), " at ", detail::digits{probability, 4});
}

std::vector<diagnostic> study::all_diagnostics() const {
    std::vector<diagnostic> all;
    if (source) detail::add_notes_first(source->diagnostics, all);
    for (const auto* const each : {&diagnostics, &check.diagnostics, &bands.diagnostics, &extremes.diagnostics})
        detail::add_notes_first(*each, all);
    for (const checked_response& response : responses) {
        for (const diagnostic& each : response.diagnostics) {
            if (std::ranges::count(all, each) == 0) all.push_back(each);
        }
    }
    for (const auto& contour : contours) {
        for (diagnostic found : contour.diagnostics()) {
            std::vector<std::string> about;
            for (const auto& each : contours) {
                if (std::ranges::count(each.diagnostics(), found) > 0) about.push_back(title_of(each));
            }
            if (about.size() < contours.size()) found.message = detail::joined(about) + ": " + found.message;
            if (std::ranges::count(all, found) == 0) all.push_back(std::move(found));
        }
    }
    return all;
}

std::vector<std::string> study::all_warnings() const { return warnings_in(all_diagnostics()); }

const convex_contour<Eigen::Dynamic>* study::first_convex() const {
    const auto found = std::ranges::find_if(contours, &any_contour<Eigen::Dynamic>::convex);
    return found == contours.end() ? nullptr : found->convex();
}

std::vector<grouping> study::groupings() const {
    std::vector<grouping> all;
    for (const study_group& each : groups) {
        if (all.empty() || all.back() != each.grouping) all.push_back(each.grouping);
    }
    return all;
}

const confidence_band* study::band_of(const any_contour<Eigen::Dynamic>& contour) const {
    const auto found = std::ranges::find_if(bands.bands, [&](const confidence_band& each) {
        return each.kind == contour.kind() && each.exceedance_probability == contour.exceedance_probability();
    });
    return found == bands.bands.end() ? nullptr : &*found;
}

}  // namespace buffered_contours
