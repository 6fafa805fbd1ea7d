#pragma once

#include <buffered_contours/contours/convex_contour.hpp>
#include <buffered_contours/io/variable_label.hpp>

#include <optional>
#include <string>
#include <vector>

#include "arguments.hpp"

namespace bcontour {

namespace bc = buffered_contours;

using any_contour = bc::convex_contour<Eigen::Dynamic>;

/// What a run found.
struct result {
    std::vector<bc::variable_label> variables{};
    std::optional<double> state_hours{};
    std::vector<any_contour> contours{};
    /// Those that belong to no contour.
    std::vector<std::string> warnings{};
    std::string title{};
    bc::point_set<Eigen::Dynamic> observations{};
    std::size_t rows_read = 0;
};

/// Every warning once, with the contours that it is about.
std::vector<std::string> all_warnings(const result& found);

std::string json_of(const result& found, const arguments& given);

/// For a person.
std::string table_of(const result& found);

/// On standard error, without the control characters that a file's text could bring to a terminal.
void print_message(std::string_view kind, std::string_view message);

}  // namespace bcontour
