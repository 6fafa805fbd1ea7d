#pragma once

#include <buffered_contours/core/variable_label.hpp>

#include <functional>
#include <optional>
#include <span>

#include "families.hpp"
#include "toml_section.hpp"

namespace bcontour {

/// One [[variable]] of a model file.
struct model_variable {
    bc::variable_label label{};
    std::function<any_univariate(std::span<const double> earlier)> conditional{};
    /// Its distribution, if that depends on no earlier variable.
    std::optional<any_univariate> marginal{};
    /// What formulas call it.
    std::string symbol{};
};

/// Throws bc::input_error.
model_variable read_variable(const toml_section& unnamed, const std::vector<model_variable>& before);

}  // namespace bcontour
