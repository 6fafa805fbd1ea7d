#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace bcontour {

/// A number, or an expression of named variables. It may be evaluated from several threads at once.
class formula {
public:
    explicit formula(double constant) : constant_{constant} {}

    /// Throws std::invalid_argument, with what is wrong and no more, unless it is one expression of these variables.
    /// `noun` is what the message calls one of them.
    formula(std::string expression, std::vector<std::string> variables, const char* noun = "an earlier variable");

    [[nodiscard]] bool is_constant() const { return constant_.has_value(); }

    /// One value for each of the variables.
    [[nodiscard]] double operator()(std::span<const double> values) const {
        return constant_ ? *constant_ : evaluate(values);
    }

private:
    [[nodiscard]] double evaluate(std::span<const double> values) const;

    std::optional<double> constant_;
    std::string expression_;
    std::vector<std::string> variables_;
    /// Its place among each thread's parsers.
    std::size_t number_ = 0;
};

}  // namespace bcontour
