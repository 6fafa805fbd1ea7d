#pragma once

#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>
#include <buffered_contours/io/text_file.hpp>

#include <chrono>
#include <ostream>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// Numbers are written so that they read back as the same doubles, whatever the locale.
namespace buffered_contours {
namespace detail {

std::string csv_headings(const std::vector<variable_label>& variables);

std::string joined_numbers(std::span<const double> values, char separator);

template <Contour C>
void check_has_vertices(const char* owner, const C& contour) {
    if (!contour.vertices().empty()) return;
    throw std::domain_error{text(owner, ": the contour has too many vertices to list in ", contour.dimension(),
                                 " dimensions; use a projection, a slice or fewer directions")};
}

void write_vertices(std::ostream& out, const std::vector<variable_label>& variables,
                    const std::vector<any_contour<Eigen::Dynamic>>& contours);

}  // namespace detail

/// A header, then one vertex to a row. With several contours, two more columns give each row's kind and exceedance
/// probability, and if one is in several pieces, a last column numbers those. Throws std::domain_error if a contour
/// has no vertices.
template <Contour C>
void write_csv(std::ostream& out, const std::vector<variable_label>& variables, const std::vector<C>& contours) {
    detail::write_vertices(out, variables, detail::erased(contours));
}

namespace detail {

void write_mesh(std::ostream& out, const std::vector<variable_label>& variables,
                const std::vector<any_contour<Eigen::Dynamic>>& contours, std::string_view remark = "");

}  // namespace detail

/// Contours of three variables as one triangle mesh in the text form of PLY, which ParaView and MeshLab open. Triangles
/// face outward. The buffered contour's vertices are dark and the others light, and comments say which is which.
/// Throws std::domain_error unless every contour has three variables and its vertices.
template <int N>
void write_ply(std::ostream& out, const std::vector<variable_label>& variables,
               const std::vector<convex_contour<N>>& contours) {
    detail::write_mesh(out, variables, detail::erased(contours));
}

namespace detail {

/// How a variable was fitted, for a person.
std::string fit_text(const fitted_variable& part, const std::vector<std::string>& symbols);

}  // namespace detail

struct model_file_options {
    std::string title{};
    /// They go at the head of the file as comments, one to a line.
    std::vector<std::string> remarks{};
};

/// A model file for bcontour, with every digit.
void write_model(std::ostream& out, const fitted_model& model, const model_file_options& options = {});

}  // namespace buffered_contours
