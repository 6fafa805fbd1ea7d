#include "calculations.hpp"
#include "model_file.hpp"

namespace bcontour {
namespace {

template <bc::Distribution D, bc::Method<D> M>
void add_contours(const D& distribution, const M& method, const arguments& given, bc::study& found) {
    for (const auto& each : bc::contours(distribution, request_of(given, found), method, options_of(given))) {
        found.contours.push_back(each);
        if (each.kind() != bc::contour_kind::buffered) continue;
        if (given.a_factor) found.contours.push_back(bc::a_factor(each, *given.a_factor));
        if (given.inflation) found.contours.push_back(bc::inflate(each, *given.inflation, distribution));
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

}  // namespace

void add_model_contours(const bc::decoded_text& file, const arguments& given, bc::study& found) {
    const model_file model = read_model(file);
    if (!found.source) {
        found = {.title = model.title,
                 .variables = model.variables,
                 .state_hours = given.state_hours ? given.state_hours : model.state_hours,
                 .warnings = model.warnings};
    }
    std::visit([&](const auto& distribution) { add_by_method(distribution, given, found); }, model.distribution);
    for (auto& each : found.contours) each = bc::reorder(each, model.places);
}

void add_empirical_contours(const arguments& given, bc::study& found) {
    if (found.source)
        add_contours(bc::stored_sample<Eigen::Dynamic>{found.source->points}, bc::empirical{}, given, found);
}

}  // namespace bcontour
