#pragma once

#include <buffered_contours/contour.hpp>

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace bcontour {

namespace bc = buffered_contours;

using body_distribution =
    bc::one_of<bc::weibull, bc::lognormal, bc::normal, bc::exponentiated_weibull, bc::generalised_gamma,
               bc::generalised_extreme_value, bc::generalised_pareto, bc::uniform, bc::student_t, bc::split_lognormal,
               bc::spliced<bc::lognormal, bc::weibull>>;

/// Whatever a model file can say of one variable.
using any_univariate = bc::one_of<body_distribution, bc::spliced<body_distribution, bc::generalised_pareto>>;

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

const std::vector<family_form>& family_forms();

}  // namespace bcontour
