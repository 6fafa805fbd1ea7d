#pragma once

#include <buffered_contours/contours/confidence_band.hpp>
#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/fitting/exceedance_count.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>
#include <buffered_contours/io/record.hpp>

namespace buffered_contours {

/// Contours and all that stands behind them, for tables and reports. Whatever is empty is left out of those.
struct study {
    std::string title{};
    /// What made it, so that it can be made again.
    std::string command{};
    std::vector<variable_label> variables{};
    std::optional<double> state_hours{};
    std::vector<any_contour<Eigen::Dynamic>> contours{};
    /// One for each contour.
    std::vector<design_table> designs{};
    std::optional<steepness_limit> steepness{};
    std::optional<record> source{};
    std::optional<fitted_model> model{};
    fit_check check{};
    confidence_bands bands{};
    /// Those that none of the parts above has.
    std::vector<std::string> warnings{};

    /// "50-year buffered".
    [[nodiscard]] std::string title_of(const any_contour<Eigen::Dynamic>& contour) const {
        const double probability = contour.exceedance_probability();
        return state_hours
                   ? detail::text(return_period_years({probability, *state_hours}), "-year ", name(contour.kind()))
                   : detail::text(name(contour.kind()), " at ", detail::digits{probability, 4});
    }

    /// Every part's warnings, each once. A contour's says which contours it is about, unless that is all.
    [[nodiscard]] std::vector<std::string> all_warnings() const {
        std::vector<std::string> all = source ? source->warnings : std::vector<std::string>{};
        for (const std::vector<std::string>* list : {&warnings, &check.warnings, &bands.warnings})
            all.insert(all.end(), list->begin(), list->end());
        for (const auto& contour : contours) {
            for (const std::string& warning : contour.warnings()) {
                std::vector<std::string> about;
                for (const auto& each : contours) {
                    if (std::ranges::count(each.warnings(), warning) > 0) about.push_back(title_of(each));
                }
                const std::string full =
                    about.size() == contours.size() ? warning : detail::joined(about) + ": " + warning;
                if (std::ranges::count(all, full) == 0) all.push_back(full);
            }
        }
        return all;
    }

    /// Null if no contour is built from half-spaces.
    [[nodiscard]] const convex_contour<Eigen::Dynamic>* first_convex() const {
        const auto found = std::ranges::find_if(contours, &any_contour<Eigen::Dynamic>::convex);
        return found == contours.end() ? nullptr : found->convex();
    }

    /// Null if the contour has none. A valid contour has the classical one's.
    [[nodiscard]] const confidence_band* band_of(const any_contour<Eigen::Dynamic>& contour) const {
        const contour_kind kind = contour.kind() == contour_kind::valid ? contour_kind::classical : contour.kind();
        const auto found = std::ranges::find_if(bands.bands, [&](const confidence_band& each) {
            return each.kind == kind && each.exceedance_probability == contour.exceedance_probability();
        });
        return found == bands.bands.end() ? nullptr : &*found;
    }
};

}  // namespace buffered_contours
