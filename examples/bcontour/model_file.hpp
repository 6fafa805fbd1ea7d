#pragma once

#include <buffered_contours/core/variable_label.hpp>
#include <buffered_contours/io/text_file.hpp>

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
    /// In the order of results, which the key `order` may set apart from the distribution's.
    std::vector<bc::variable_label> variables{};
    /// What formulas call them.
    std::vector<std::string> symbols{};
    /// Each one's place in the distribution.
    std::vector<Eigen::Index> places{};
    std::optional<double> state_hours{};
    std::string title{};
    std::vector<std::string> warnings{};

    /// From the distribution's order to that of results. A list of another length is left as it is.
    void put_in_order(Eigen::VectorXd& values) const {
        if (values.size() == std::ssize(places)) values = values(places).eval();
    }
};

/// Throws bc::input_error.
model_file read_model(const bc::decoded_text& file);

}  // namespace bcontour
