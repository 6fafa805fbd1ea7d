#pragma once

#include <buffered_contours/io/variable_label.hpp>

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "families.hpp"

namespace bcontour {

using hierarchical_model = bc::dynamic_hierarchical<any_univariate>;

using joint_model =
    std::variant<hierarchical_model, bc::dynamic_mixture<hierarchical_model>,
                 bc::dynamic_gaussian_copula<any_univariate>, bc::multivariate_student_t<Eigen::Dynamic>>;

struct model_file {
    joint_model distribution;
    std::vector<bc::variable_label> variables;
    std::optional<double> state_hours;
    std::string title;
    std::vector<std::string> warnings;
};

/// "-" is standard input. Throws bc::input_error.
model_file read_model(const std::string& path);

}  // namespace bcontour
