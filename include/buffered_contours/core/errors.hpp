#pragma once

#include <buffered_contours/detail/text.hpp>

#include <stdexcept>
#include <string>
#include <string_view>

namespace buffered_contours {

/// A parameter outside its domain: "weibull: shape is -1, but must be positive".
class parameter_error : public std::domain_error {
public:
    parameter_error(std::string_view owner, std::string_view name, double value, std::string_view requirement)
        : parameter_error{owner, detail::text(name, " is ", value), detail::text(", but must be ", requirement)} {}

    /// The same fault in a conditional distribution: "T: sigma is -0.003 at Hs = 14.2, but must be positive".
    [[nodiscard]] parameter_error in_context(std::string_view owner, std::string_view place) const {
        const std::string_view message = what();
        return {owner, detail::text(message.substr(fact_start_, fact_end_ - fact_start_), place),
                message.substr(fact_end_)};
    }

private:
    parameter_error(std::string_view owner, std::string_view fact, std::string_view demand)
        : std::domain_error{detail::text(owner, ": ", fact, demand)},
          fact_start_{owner.size() + 2},
          fact_end_{fact_start_ + fact.size()} {}

    std::size_t fact_start_;
    std::size_t fact_end_;
};

/// An iteration that did not reach its tolerance. No result is returned in its place.
class convergence_error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace buffered_contours
