#include <buffered_contours/io/exports.hpp>

#include <algorithm>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "write/escaping.hpp"
#include "write/study_parts.hpp"
#include "write/typed_table.hpp"

namespace buffered_contours {
namespace detail {

std::string csv_headings(const std::vector<variable_label>& variables) {
    std::string line;
    for (std::size_t k = 0; k < variables.size(); ++k) line += (k == 0 ? "" : ",") + csv_text(variables[k].heading());
    return line;
}

std::string joined_numbers(std::span<const double> values, char separator) {
    std::string line;
    for (const double each : values) line.append(line.empty() ? 0 : 1, separator).append(exact_text(each));
    return line;
}

void write_vertices(std::ostream& out, const std::vector<variable_label>& variables,
                    const std::vector<any_contour<Eigen::Dynamic>>& contours) {
    bool has_pieces = false;
    for (const any_contour<Eigen::Dynamic>& each : contours) {
        check_labels("csv", variables, each.dimension());
        check_has_vertices("csv", each);
        has_pieces = has_pieces || vertices_by_piece(each).size() > 1;
    }
    const bool several = contours.size() > 1;
    out << csv_headings(variables) << (several ? ",kind,exceedance_probability" : "")
        << (has_pieces ? ",piece\n" : "\n");
    for (const any_contour<Eigen::Dynamic>& each : contours) {
        const std::string identity =
            several ? text(",", name(each.kind()), ",", exact_text(each.exceedance_probability())) : "";
        std::size_t number = 0;
        for (const auto& piece : vertices_by_piece(each)) {
            const std::string ending = identity + (has_pieces ? text(",", ++number, "\n") : "\n");
            for (const Eigen::VectorXd& vertex : piece)
                out << joined_numbers({vertex.data(), variables.size()}, ',') << ending;
        }
    }
}

}  // namespace detail
}  // namespace buffered_contours

namespace buffered_contours::detail {

void write_mesh(std::ostream& out, const std::vector<variable_label>& variables,
                const std::vector<any_contour<Eigen::Dynamic>>& contours, std::string_view remark) {
    std::string comments = remark.empty() ? "" : text("comment ", remark, "\n");
    std::string vertices;
    std::string faces;
    std::size_t vertex_count = 0;
    std::size_t face_count = 0;
    for (const any_contour<Eigen::Dynamic>& contour : contours) {
        const convex_contour<Eigen::Dynamic>& each = *contour.convex();
        check_labels("mesh", variables, each.dimension());
        if (each.dimension() != 3)
            reject("mesh", "the number of variables", static_cast<double>(each.dimension()), "3");
        check_has_vertices("mesh", each);
        comments += text("comment from vertex ", vertex_count, ": ", name(each.kind()),
                         " contour, exceedance probability ", each.exceedance_probability(), "\n");
        const char* const colour = each.kind() == contour_kind::buffered ? " 70 70 70\n" : " 190 190 190\n";
        for (const Eigen::VectorXd& vertex : each.vertices())
            vertices += joined_numbers({vertex.data(), 3}, ' ') + colour;
        for (const facet& side : each.facets()) {
            for (std::size_t k = 2; k < side.vertices.size(); ++k, ++face_count) {
                faces += text("3 ", vertex_count + side.vertices[0], " ", vertex_count + side.vertices[k - 1], " ",
                              vertex_count + side.vertices[k], "\n");
            }
        }
        vertex_count += each.vertices().size();
    }
    std::string axes = csv_headings(variables).substr(0, 200);
    std::ranges::replace_if(axes, [](char each) { return each < ' ' || each > '~'; }, '?');
    out << text("ply\nformat ascii 1.0\ncomment x, y, z: ", axes, "\n", comments, "element vertex ", vertex_count,
                "\nproperty double x\nproperty double y\nproperty double z\nproperty uchar red\nproperty uchar "
                "green\nproperty uchar blue\nelement face ",
                face_count, "\nproperty list uchar int vertex_indices\nend_header\n")
        << vertices << faces;
}

}  // namespace buffered_contours::detail

namespace buffered_contours {
namespace detail {

/// Writes the rows that `rows_of(owner, k)` has for contour k of the study and then of each group, after the group, the
/// kind and the return period. A group's probability is its own, and its return period is the one that was asked for.
template <class Rows>
    requires std::invocable<Rows, const study&, std::size_t> && std::invocable<Rows, const study_group&, std::size_t>
void write_by_contour(std::ostream& out, const study& found, const typed_table& fields, const Rows& rows_of,
                      bool with_groups) {
    const auto write = [&](std::ostream& to, const std::string& label, const auto& owner, std::size_t k) {
        const std::optional<double> years = years_of(found.contours.at(k).exceedance_probability(), found);
        write_csv_cells(to, rows_of(owner, k),
                        text(with_groups ? csv_text(label) + ',' : "", name(owner.contours[k].kind()), ",",
                             exact_text(owner.contours[k].exceedance_probability()), ",",
                             years ? text(digits{*years, 12}) : "", ","));
    };
    write_marked_csv(out, found, [&](std::ostream& to) {
        write_csv_fields(to, fields,
                         text(with_groups ? "group," : "", "kind,exceedance_probability,return_period_years,"));
        for (std::size_t k = 0; k < found.contours.size(); ++k) write(to, "all", found, k);
        for (const study_group& group : found.groups) {
            for (std::size_t k = 0; with_groups && k < group.contours.size(); ++k) write(to, group.label, group, k);
        }
    });
}

}  // namespace detail

void write_csv(std::ostream& out, const study& found) {
    detail::write_marked_csv(out, found,
                             [&](std::ostream& to) { detail::write_vertices(to, found.variables, found.contours); });
}

void write_ply(std::ostream& out, const study& found) {
    std::vector<any_contour<Eigen::Dynamic>> polytopes;
    std::ranges::copy_if(found.contours, std::back_inserter(polytopes),
                         [](const auto& each) { return each.convex() != nullptr; });
    detail::write_mesh(out, found.variables, polytopes, found.is_forced ? forced_mark : "");
}

void write_outside_csv(std::ostream& out, const study& found) {
    const record& source = detail::record_in(found);
    const auto rows = [&](const auto& owner, std::size_t k) {
        return detail::state_rows(source, outside_states(owner.contours[k], source));
    };
    detail::write_by_contour(out, found, detail::state_rows(source, {}), rows, false);
}

void write_design_csv(std::ostream& out, const study& found) {
    const detail::typed_table none = detail::design_rows({}, found.variables);
    const auto rows = [&](const auto& owner, std::size_t k) {
        return k < owner.designs.size() ? detail::design_rows(owner.designs[k], found.variables) : none;
    };
    detail::write_by_contour(out, found, none, rows, !found.groups.empty());
}

void write_wind_csv(std::ostream& out, const study& found) {
    detail::require_part(!found.wind_states.empty(), "sea states at wind speeds");
    const detail::typed_table none = detail::wind_rows({}, found);
    const auto rows = [&](const auto& owner, std::size_t k) {
        return k < owner.wind_states.size() ? detail::wind_rows(owner.wind_states[k], found) : none;
    };
    detail::write_by_contour(out, found, none, rows, !found.groups.empty());
}

void write_group_csv(std::ostream& out, const study& found) {
    detail::require_part(!found.groups.empty(), "months or sectors");
    detail::typed_table none{{{.fields = {"piece"}}, {}}};
    for (const variable_label& each : found.variables) none.columns[1].fields.push_back(each.heading());
    const auto rows = [&](const auto& owner, std::size_t k) {
        detail::check_has_vertices("csv", owner.contours[k]);
        detail::typed_table table = none;
        std::size_t number = 0;
        for (const auto& piece : detail::vertices_by_piece(owner.contours[k])) {
            ++number;
            for (const Eigen::VectorXd& each : piece) table.rows.push_back({number, each});
        }
        return table;
    };
    detail::write_by_contour(out, found, none, rows, true);
}

}  // namespace buffered_contours
