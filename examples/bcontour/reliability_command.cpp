#include <buffered_contours/reliability.hpp>

#include <fmt/format.h>

#include "calculations.hpp"
#include "commands.hpp"
#include "formula.hpp"
#include "input.hpp"
#include "model_file.hpp"

namespace bcontour {
namespace {

using performance_function = std::function<double(const Eigen::VectorXd&)>;

performance_function performance_of(const std::string& expression, const std::vector<std::string>& symbols) {
    try {
        return [own = formula{expression, symbols, "a variable of the model"}](const Eigen::VectorXd& point) {
            return own({point.data(), static_cast<std::size_t>(point.size())});
        };
    } catch (const std::invalid_argument& error) {
        throw usage_error{fmt::format("--performance is \"{}\": {}", expression, error.what())};
    }
}

bc::reliability_options effort_of(const arguments& given) {
    bc::reliability_options options{.seed = given.seed.value_or(bc::default_seed),
                                    .executor = bc::thread_executor(given.threads)};
    options.target_error = given.target_error.value_or(options.target_error);
    options.max_evaluations = given.max_evaluations.value_or(options.max_evaluations);
    return options;
}

void add_warnings(const std::vector<std::string>& warnings, std::string_view about, bc::study& found) {
    for (const std::string& each : warnings) found.warnings.push_back(fmt::format("{}{}", about, each));
}

template <bc::Distribution D>
void add_probabilities(const D& distribution, const performance_function& performance, const arguments& given,
                       reliability_findings& found) {
    found.sampled = bc::reliability(distribution, performance, effort_of(given));
    found.form = bc::first_order_reliability(distribution, performance);
    found.sorm = bc::second_order_reliability(distribution, performance);
    add_warnings(found.sampled.warnings, "", found);
    for (const auto& [approximation, title] : {std::pair{&found.form, "FORM"}, std::pair{&found.sorm, "SORM"}}) {
        add_warnings(approximation->warnings, "", found);
        if (const auto warning = bc::disagreement(*approximation, found.sampled, title))
            found.warnings.push_back(*warning);
    }
    const bool has_buffered =
        std::ranges::count(found.contours, bc::contour_kind::buffered, &bc::any_contour<Eigen::Dynamic>::kind) > 0;
    for (const double probability : request_of(given, found).exceedance_probabilities) {
        tail_findings own{probability, bc::performance_tail(distribution, performance, probability, effort_of(given))};
        add_warnings(own.tail.warnings, fmt::format("g's tail at {:.4g}: ", probability), found);
        if (has_buffered) own.dominance = bc::check_dominance(distribution, performance, probability, effort_of(given));
        found.tails.push_back(std::move(own));
    }
}

void put_in_order(const model_file& model, reliability_findings& found) {
    for (bc::approximation_result* each : {&found.form, &found.sorm}) {
        for (Eigen::VectorXd* values : {&each->design_point, &each->design_scores, &each->importance_factors})
            model.put_in_order(*values);
    }
    for (tail_findings& each : found.tails) {
        if (!each.dominance) continue;
        model.put_in_order(each.dominance->direction);
        model.put_in_order(each.dominance->point);
        each.dominance->summary = bc::detail::summary_of(*each.dominance);
    }
}

void add_design_checks(const performance_function& performance, reliability_findings& found) {
    for (const auto& contour : found.contours) {
        const bc::design_check& check = found.checks.emplace_back(bc::check_design(contour, performance));
        const std::string about = found.title_of(contour) + ": ";
        add_warnings(check.warnings, about, found);
        const bool is_buffered =
            contour.kind() == bc::contour_kind::buffered || contour.kind() == bc::contour_kind::buffered_iform;
        const auto [value, error] =
            is_buffered ? found.sampled.buffered_failure_probability : found.sampled.failure_probability;
        if (!check.safe || value - 3 * error <= contour.exceedance_probability()) continue;
        found.warnings.push_back(
            fmt::format("{}the design is safe on the contour, but its {}failure probability is {:.3g} times Pe", about,
                        is_buffered ? "buffered " : "", value / contour.exceedance_probability()));
    }
}

}  // namespace

reliability_findings find_reliability(const arguments& given) {
    const bool is_checked = !given.return_periods.empty() || !given.probabilities.empty();
    if (!is_checked && !given.kinds.empty()) throw usage_error{"--kind needs --return-period or --probability"};
    const model_file model = read_model(read_input(given.model));
    const performance_function performance = performance_of(given.performance, model.symbols);
    std::vector<std::string> own_symbols(model.symbols.size());
    for (std::size_t k = 0; k < own_symbols.size(); ++k)
        own_symbols[static_cast<std::size_t>(model.places[k])] = model.symbols[k];
    const performance_function in_own_order = performance_of(given.performance, own_symbols);
    reliability_findings found{study_of(model, given)};
    if (is_checked && model.variables.size() > 1) add_model_contours(model, given, found);
    if (is_checked && model.variables.size() == 1)
        found.warnings.emplace_back("there is no design check: a contour needs two variables");
    try {
        std::visit([&](const auto& distribution) { add_probabilities(distribution, in_own_order, given, found); },
                   model.distribution);
    } catch (const std::domain_error& error) {
        if (!std::string_view{error.what()}.starts_with("the performance function")) throw;
        throw usage_error{fmt::format("--performance is \"{}\", of {}: {}", given.performance,
                                      bc::detail::joined(own_symbols), error.what())};
    }
    put_in_order(model, found);
    add_design_checks(performance, found);
    return found;
}

}  // namespace bcontour
