#pragma once

#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/core/time_series.hpp>

#include <ostream>
#include <span>
#include <stdexcept>

// Numbers are written so that they read back as the same doubles, whatever the locale.
namespace buffered_contours {
namespace detail {

/// Quoted where it must be. An apostrophe keeps a spreadsheet from running it as a formula.
inline std::string csv_text(std::string words) {
    const std::size_t first = words.find_first_not_of(" \t\r\n");
    if (first != std::string::npos && std::string_view{"=+-@"}.find(words[first]) != std::string_view::npos)
        words.insert(0, "'");
    if (words.find_first_of(",;\"\t\r\n") == std::string::npos) return words;
    std::string quoted = "\"";
    for (const char each : words) quoted.append(each == '"' ? 2 : 1, each);
    return quoted + '"';
}

inline std::string csv_headings(const std::vector<variable_label>& variables) {
    std::string line;
    for (std::size_t k = 0; k < variables.size(); ++k) line += (k == 0 ? "" : ",") + csv_text(variables[k].heading());
    return line;
}

inline std::string joined_numbers(std::span<const double> values, char separator) {
    std::string line;
    for (const double each : values) line.append(line.empty() ? 0 : 1, separator).append(exact_text(each));
    return line;
}

template <Contour C>
void check_has_vertices(const char* owner, const C& contour) {
    if (!contour.vertices().empty()) return;
    throw std::domain_error{text(owner, ": the contour has too many vertices to list in ", contour.dimension(),
                                 " dimensions; use a projection, a slice or fewer directions")};
}

}  // namespace detail

inline void write_csv_header(std::ostream& out, const std::vector<variable_label>& variables) {
    out << detail::csv_headings(variables) << '\n';
}

/// One point to a row, below a write_csv_header.
template <int N>
void write_csv_rows(std::ostream& out, const point_set<N>& points) {
    for (Eigen::Index k = 0; k < points.cols(); ++k)
        out << detail::joined_numbers({&points(0, k), detail::to_size(points.rows())}, ',') << '\n';
}

/// The same, each after its time, which needs a heading of its own.
template <int N>
void write_csv_rows(std::ostream& out, const point_set<N>& points, std::span<const std::chrono::sys_seconds> times) {
    if (std::ssize(times) != points.cols()) throw std::invalid_argument{"csv: there must be one time for each point"};
    for (Eigen::Index k = 0; k < points.cols(); ++k) {
        out << time_text(times[detail::to_size(k)]) << ','
            << detail::joined_numbers({&points(0, k), detail::to_size(points.rows())}, ',') << '\n';
    }
}

/// A header, then one vertex to a row. With several contours, two more columns give each row's kind and exceedance
/// probability, and if one is in several pieces, a last column numbers those. Throws std::domain_error if a contour
/// has no vertices.
template <Contour C>
void write_csv(std::ostream& out, const std::vector<variable_label>& variables, const std::vector<C>& contours) {
    bool has_pieces = false;
    for (const C& each : contours) {
        detail::check_labels("csv", variables, each.dimension());
        detail::check_has_vertices("csv", each);
        has_pieces = has_pieces || detail::vertices_by_piece(each).size() > 1;
    }
    const bool several = contours.size() > 1;
    out << detail::csv_headings(variables) << (several ? ",kind,exceedance_probability" : "")
        << (has_pieces ? ",piece\n" : "\n");
    for (const C& each : contours) {
        const std::string identity =
            several ? detail::text(",", name(each.kind()), ",", detail::exact_text(each.exceedance_probability())) : "";
        std::size_t number = 0;
        for (const auto& piece : detail::vertices_by_piece(each)) {
            const std::string ending = identity + (has_pieces ? detail::text(",", ++number, "\n") : "\n");
            for (const vertex_of<C>& vertex : piece)
                out << detail::joined_numbers({vertex.data(), variables.size()}, ',') << ending;
        }
    }
}

}  // namespace buffered_contours
