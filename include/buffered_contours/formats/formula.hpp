#pragma once

#ifndef BUFFERED_CONTOURS_COMPILED_MODEL_FILES
#error "this header needs: target_link_libraries(my_program PRIVATE buffered_contours::compiled_model_files)"
#endif

#include <buffered_contours/detail/hide_macros.hpp>

#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/io/record.hpp>

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace buffered_contours {

namespace detail {

struct formula_text {
    std::string expression;
    std::vector<std::string> variables;
};

}  // namespace detail

/// A number, or an expression of named variables in a model file's syntax. It may be evaluated from several threads at
/// once, and serves as a PerformanceFunction.
class formula {
public:
    explicit formula(double constant) : constant_{constant} {}

    /// Throws std::invalid_argument, with what is wrong and no more, unless it is one expression of these variables.
    /// `noun` is what the message calls one of them.
    formula(std::string expression, std::vector<std::string> variables, std::string_view noun = "a variable");

    [[nodiscard]] bool is_constant() const { return constant_.has_value(); }

    /// Throws std::invalid_argument if there are fewer values than variables.
    [[nodiscard]] double operator()(std::span<const double> values) const {
        return constant_ ? *constant_ : evaluate(values);
    }

    [[nodiscard]] double operator()(const Eigen::VectorXd& point) const {
        return (*this)(std::span{point.data(), detail::to_size(point.size())});
    }

private:
    [[nodiscard]] double evaluate(std::span<const double> values) const;

    std::optional<double> constant_;
    std::shared_ptr<const detail::formula_text> text_;
};

/// Keeps the rows where a formula of their columns is not zero, as in "Flag != 1 && site == 'north'". A heading's
/// spaces and punctuation are left out, or written as underscores. Throws std::invalid_argument as `formula` does.
row_condition condition_from(const std::string& expression);

}  // namespace buffered_contours

#include <buffered_contours/detail/restore_macros.hpp>
