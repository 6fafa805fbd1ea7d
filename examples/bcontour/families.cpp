#include "families.hpp"

namespace bcontour {

const std::vector<family_form>& family_forms() {
    using values = const parameter_values&;
    using body = body_distribution;
    const parameter_key location{"location", 0};
    static const std::vector<family_form> forms{
        {"weibull", {{"scale"}, {"shape"}, location}, [](values p) -> body { return bc::weibull{{p[0], p[1], p[2]}}; }},
        {"lognormal", {{"mu"}, {"sigma"}}, [](values p) -> body { return bc::lognormal{{p[0], p[1]}}; }},
        {"lognormal", {{"mean"}, {"sd"}}, [](values p) -> body { return bc::lognormal::from_moments({p[0], p[1]}); }},
        {"split_lognormal",
         {{"mu"}, {"lower_sigma"}, {"upper_sigma"}},
         [](values p) -> body { return bc::split_lognormal{{p[0], p[1], p[2]}}; }},
        {"normal", {{"mean"}, {"sd"}}, [](values p) -> body { return bc::normal{{p[0], p[1]}}; }},
        {"exponentiated_weibull",
         {{"scale"}, {"shape"}, {"exponent"}},
         [](values p) -> body { return bc::exponentiated_weibull{{p[0], p[1], p[2]}}; }},
        {"exponentiated_weibull",
         {{"median"}, {"shape"}, {"exponent"}},
         [](values p) -> body { return bc::exponentiated_weibull::from_median({p[0], p[1], p[2]}); }},
        {"generalised_gamma",
         {{"scale"}, {"shape"}, {"power"}},
         [](values p) -> body { return bc::generalised_gamma{{p[0], p[1], p[2]}}; }},
        {"gumbel",
         {{"scale"}, location},
         [](values p) -> body { return bc::generalised_extreme_value{bc::gumbel{{p[0], p[1]}}.parameters()}; }},
        {"generalised_extreme_value",
         {{"scale"}, {"shape"}, location},
         [](values p) -> body { return bc::generalised_extreme_value{{p[0], p[1], p[2]}}; }},
        {"generalised_pareto",
         {{"scale"}, {"shape"}, location},
         [](values p) -> body { return bc::generalised_pareto{{p[0], p[1], p[2]}}; }},
        {"uniform", {{"lower"}, {"upper"}}, [](values p) -> body { return bc::uniform{{p[0], p[1]}}; }},
        {"student_t",
         {{"degrees_of_freedom"}, {"scale"}, location},
         [](values p) -> body { return bc::student_t{{p[0], p[1], p[2]}}; }},
        {"lognormal_weibull",
         {{"mu"}, {"sigma"}, {"threshold"}},
         [](values p) -> body { return bc::lognormal_weibull({p[0], p[1], p[2]}); }},
        {"lognormal_weibull",
         {{"mu"}, {"sigma"}, {"threshold"}, {"scale"}, {"shape"}},
         [](values p) -> body { return bc::lognormal_weibull({p[0], p[1], p[2], p[3], p[4]}); }},
    };
    return forms;
}

}  // namespace bcontour
