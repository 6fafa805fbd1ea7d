#include <buffered_contours/rosenblatt.hpp>

#include <fmt/format.h>

#include "calculations.hpp"
#include "model_file.hpp"

namespace bcontour {
namespace {

template <bc::Distribution D, bc::Method<D> M>
void add_contours(const D& distribution, const M& method, const arguments& given, bc::study& found) {
    for (const auto& each : bc::contours(distribution, request_of(given, found), method, options_of(given))) {
        found.contours.emplace_back(each);
        if (each.kind() != bc::contour_kind::buffered) continue;
        if (given.a_factor) found.contours.emplace_back(bc::a_factor(each, *given.a_factor));
        if (given.inflation) found.contours.emplace_back(bc::inflate(each, *given.inflation, distribution));
    }
}

template <bc::Distribution D>
void add_by_method(const D& distribution, const arguments& given, bc::study& found) {
    const std::uint64_t seed = given.seed.value_or(bc::default_seed);
    if (given.method == "auto") return add_contours(distribution, bc::automatic{given.samples, seed}, given, found);
    if (given.method == "importance")
        return add_contours(distribution, bc::importance_sampling{given.samples, seed}, given, found);
    if (given.method == "monte-carlo")
        return add_contours(distribution, bc::monte_carlo{given.samples, seed}, given, found);
    if constexpr (bc::Method<bc::quadrature, D>) {
        if (found.variables.size() <= 3) return add_contours(distribution, bc::quadrature{}, given, found);
    }
    throw usage_error{
        "--method is \"quadrature\", which needs two or three variables and no [joint]; use auto, importance or "
        "monte-carlo"};
}

template <bc::Distribution D>
bc::region_contour<Eigen::Dynamic> region_of(const D& distribution, bc::contour_kind kind, double probability,
                                             const arguments& given) {
    const bc::contour_options usual = options_of(given);
    const bc::region_options options{usual.directions, usual.tolerance, given.seed.value_or(bc::default_seed),
                                     usual.executor};
    if constexpr (bc::RosenblattMixture<D>) {
        if (kind == bc::contour_kind::highest_density) return bc::highest_density(distribution, probability, options);
    }
    if constexpr (bc::RosenblattDistribution<D>) {
        if (kind == bc::contour_kind::iform) return bc::iform(distribution, probability, options);
        if (kind == bc::contour_kind::isorm) return bc::isorm(distribution, probability, options);
        return bc::buffered_iform(distribution, probability, options);
    } else {
        throw usage_error{fmt::format("--kind has {}, which needs a Rosenblatt map, and {} has none", name(kind),
                                      bc::RosenblattMixture<D> ? "a mixture" : "a joint student_t")};
    }
}

/// By probability and then by kind, as they were asked for. The scaled contours follow the buffered one.
void sort_contours(const std::vector<double>& probabilities, const std::vector<bc::contour_kind>& kinds,
                   bc::study& found) {
    std::vector<bc::any_contour<Eigen::Dynamic>> sorted;
    for (const double probability : probabilities) {
        for (const bc::contour_kind kind : kinds) {
            std::ranges::copy_if(found.contours, std::back_inserter(sorted), [&](const auto& each) {
                const bool is_scaled =
                    each.kind() == bc::contour_kind::a_factor || each.kind() == bc::contour_kind::inflated;
                return each.exceedance_probability() == probability &&
                       (is_scaled ? bc::contour_kind::buffered : each.kind()) == kind;
            });
        }
    }
    found.contours = std::move(sorted);
}

}  // namespace

bc::study study_of(const model_file& model, const arguments& given) {
    return {.title = model.title,
            .variables = model.variables,
            .state_hours = given.state_hours ? given.state_hours : model.state_hours,
            .warnings = model.warnings};
}

void add_model_contours(const model_file& model, const arguments& given, bc::study& found) {
    const bc::contour_request request = request_of(given, found);
    const auto add_all = [&](const auto& distribution) {
        for (const bc::contour_kind kind : kinds_of(given)) {
            if (!is_region(kind)) continue;
            for (const double each : request.exceedance_probabilities)
                found.contours.emplace_back(region_of(distribution, kind, each, given));
        }
        if (!request.kinds.empty()) add_by_method(distribution, given, found);
    };
    std::visit(add_all, model.distribution);
    sort_contours(request.exceedance_probabilities, kinds_of(given), found);
    for (auto& each : found.contours) each = bc::reorder(each, model.places);
}

void add_model_contours(const bc::decoded_text& file, const arguments& given, bc::study& found) {
    const model_file model = read_model(file);
    if (!found.source) found = study_of(model, given);
    add_model_contours(model, given, found);
}

void add_empirical_contours(const arguments& given, bc::study& found) {
    if (found.source)
        add_contours(bc::stored_sample<Eigen::Dynamic>{found.source->points}, bc::empirical{}, given, found);
}

}  // namespace bcontour
