#pragma once

#include <buffered_contours/contour.hpp>
#include <buffered_contours/distributions/quantile_spline.hpp>

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace buffered_contours::detail {

using body_distribution =
    one_of<weibull, lognormal, normal, exponentiated_weibull, generalised_gamma, generalised_extreme_value,
           generalised_pareto, uniform, student_t, split_lognormal, spliced<lognormal, weibull>>;

/// Whatever a model file can say of one variable.
using any_univariate = one_of<body_distribution, spliced<body_distribution, generalised_pareto>, quantile_spline>;

/// A family's parameters, in the order of its keys.
using parameter_values = std::array<double, 5>;

struct parameter_key {
    std::string name;
    /// None if the key must be given.
    std::optional<double> fallback{};
};

/// A distribution's name with one set of keys. The lognormal has two such forms.
struct family_form {
    std::string name;
    std::vector<parameter_key> keys;
    body_distribution (*make)(const parameter_values&);
};

inline const std::vector<family_form>& family_forms() {
    using values = const parameter_values&;
    using body = body_distribution;
    const parameter_key location{"location", 0};
    static const std::vector<family_form> forms{
        {"weibull", {{"scale"}, {"shape"}, location}, [](values p) -> body { return weibull{{p[0], p[1], p[2]}}; }},
        {"lognormal", {{"mu"}, {"sigma"}}, [](values p) -> body { return lognormal{{p[0], p[1]}}; }},
        {"lognormal", {{"mean"}, {"sd"}}, [](values p) -> body { return lognormal::from_moments({p[0], p[1]}); }},
        {"split_lognormal",
         {{"mu"}, {"lower_sigma"}, {"upper_sigma"}},
         [](values p) -> body { return split_lognormal{{p[0], p[1], p[2]}}; }},
        {"normal", {{"mean"}, {"sd"}}, [](values p) -> body { return normal{{p[0], p[1]}}; }},
        {"exponentiated_weibull",
         {{"scale"}, {"shape"}, {"exponent"}},
         [](values p) -> body { return exponentiated_weibull{{p[0], p[1], p[2]}}; }},
        {"exponentiated_weibull",
         {{"median"}, {"shape"}, {"exponent"}},
         [](values p) -> body { return exponentiated_weibull::from_median({p[0], p[1], p[2]}); }},
        {"generalised_gamma",
         {{"scale"}, {"shape"}, {"power"}},
         [](values p) -> body { return generalised_gamma{{p[0], p[1], p[2]}}; }},
        {"gumbel",
         {{"scale"}, location},
         [](values p) -> body { return generalised_extreme_value{gumbel{{p[0], p[1]}}.parameters()}; }},
        {"generalised_extreme_value",
         {{"scale"}, {"shape"}, location},
         [](values p) -> body { return generalised_extreme_value{{p[0], p[1], p[2]}}; }},
        {"generalised_pareto",
         {{"scale"}, {"shape"}, location},
         [](values p) -> body { return generalised_pareto{{p[0], p[1], p[2]}}; }},
        {"uniform", {{"lower"}, {"upper"}}, [](values p) -> body { return uniform{{p[0], p[1]}}; }},
        {"student_t",
         {{"degrees_of_freedom"}, {"scale"}, location},
         [](values p) -> body { return student_t{{p[0], p[1], p[2]}}; }},
        {"lognormal_weibull",
         {{"mu"}, {"sigma"}, {"threshold"}},
         [](values p) -> body { return lognormal_weibull({p[0], p[1], p[2]}); }},
        {"lognormal_weibull",
         {{"mu"}, {"sigma"}, {"threshold"}, {"scale"}, {"shape"}},
         [](values p) -> body { return lognormal_weibull({p[0], p[1], p[2], p[3], p[4]}); }},
    };
    return forms;
}

}  // namespace buffered_contours::detail
