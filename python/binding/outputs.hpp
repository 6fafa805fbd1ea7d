#pragma once

#include <buffered_contours/analysis.hpp>
#include <buffered_contours/formats/json.hpp>

#include <nanobind/eigen/dense.h>
#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <array>
#include <concepts>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <sstream>
#include <string>
#include <tuple>
#include <vector>

// What the Python layer may ask of a result.
namespace binding {

namespace bc = buffered_contours;
namespace nb = nanobind;

/// A point to a row.
using rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using released = nb::call_guard<nb::gil_scoped_release>;

template <int N>
rows rows_of(const std::vector<bc::vector<N>>& points, Eigen::Index width) {
    rows found(std::ssize(points), width);
    Eigen::Index row = 0;
    for (const bc::vector<N>& each : points) found.row(row++) = each.transpose();
    return found;
}

inline std::string written(const std::function<void(std::ostream&)>& write) {
    std::ostringstream out;
    write(out);
    return out.str();
}

inline std::vector<std::tuple<std::string, std::string_view, std::string>> listed(
    const std::vector<bc::diagnostic>& all) {
    std::vector<std::tuple<std::string, std::string_view, std::string>> found;
    found.reserve(all.size());
    for (const bc::diagnostic& each : all) found.emplace_back(each.code, name(each.severity), each.message);
    return found;
}

inline std::vector<std::array<std::string, 3>> labels_of(const std::vector<bc::variable_label>& variables) {
    std::vector<std::array<std::string, 3>> found;
    const std::vector<std::string> symbols = bc::formula_symbols(variables);
    found.reserve(variables.size());
    for (const bc::variable_label& each : variables) found.push_back({each.name, each.unit, symbols[found.size()]});
    return found;
}

inline std::size_t height_among(const std::vector<bc::variable_label>& variables) {
    const auto place = std::ranges::find(variables, bc::quantity::wave_height, bc::quantity_of);
    return place == variables.end() ? 0 : static_cast<std::size_t>(place - variables.begin());
}

inline std::vector<bc::text_table> tables_of(const bc::study& found) {
    std::vector<bc::text_table> tables{bc::contour_table(found)};
    if (!found.highest.empty()) tables.push_back(bc::counting_table(found));
    if (!found.check.second_opinion.tails.empty()) tables.push_back(bc::second_opinion_table(found));
    std::ranges::move(bc::design_basis_tables(found), std::back_inserter(tables));
    if (!found.responses.empty())
        tables.insert(tables.end(), {bc::response_table(found), bc::critical_state_table(found)});
    return tables;
}

inline std::string method_of(const bc::study& found) {
    return bc::method_text(found) + (found.highest.empty() ? "" : " " + std::string{bc::counting_text});
}

inline void draw(std::ostream& out, const bc::study& found) {
    if (found.contours.empty()) return bc::write_extremes_svg(out, found);
    if (!found.responses.empty()) return bc::write_response_svg(out, found);
    if (!found.groups.empty()) return bc::write_group_svg(out, found);
    bc::write_svg(out, found.variables, found.contours, bc::figure_of(found));
}

/// For each contour of the study or of one of its groups, the outlines in the plane of two variables.
inline std::vector<std::vector<rows>> outlines_of(const bc::study& found, std::optional<std::size_t> group,
                                                  Eigen::Index first, Eigen::Index second) {
    std::vector<std::vector<rows>> all;
    for (const auto& contour : group ? found.groups.at(*group).contours : found.contours) {
        std::vector<rows>& own = all.emplace_back();
        for (const bc::polygon& each : bc::projected_outlines(contour, first, second)) own.push_back(rows_of(each, 2));
    }
    return all;
}

/// For each contour, its band's inner and outer outline, or neither.
inline std::vector<std::vector<rows>> bands_of(const bc::study& found, Eigen::Index first, Eigen::Index second) {
    std::vector<std::vector<rows>> all;
    for (const auto& contour : found.contours) {
        std::vector<rows>& own = all.emplace_back();
        if (const bc::confidence_band* const band = found.band_of(contour)) {
            for (const bc::polygon& each : band->outlines(first, second)) own.push_back(rows_of(each, 2));
        }
    }
    return all;
}

/// For each contour, the sea state in which each variable is highest.
inline std::vector<rows> peaks_of(const bc::study& found) {
    std::vector<rows> all;
    all.reserve(found.contours.size());
    for (const auto& contour : found.contours) {
        const auto possible = bc::within_steepness(found.steepness_at(all.size()), found.variables);
        rows& own = all.emplace_back(contour.dimension(), contour.dimension());
        for (Eigen::Index k = 0; k < own.rows(); ++k) own.row(k) = possible(bc::peak_state(contour, k)).transpose();
    }
    return all;
}

/// The limit of the rarest contour, as sea states of which only the wave height and the period are known.
inline rows steepness_line_of(const bc::study& found) {
    return rows_of(bc::steepness_line(found), std::ssize(found.variables));
}

/// For each variable: what its return-level plot shows.
inline std::vector<std::array<rows, 3>> level_plots_of(const bc::study& found) {
    std::vector<std::array<rows, 3>> all;
    for (const bc::variable_extremes& own : found.extremes.variables) {
        rows curves(std::ssize(own.curve), 6);
        const double none = std::numeric_limits<double>::quiet_NaN();
        Eigen::Index row = 0;
        for (const bc::return_levels& each : own.curve) {
            const bc::level_band band = each.band.value_or(bc::level_band{0, none, none});
            curves.row(row++) << each.return_period_years.value_or(none), each.by_states.value_or(none),
                each.by_storms.value_or(none), each.by_annual_maxima.value_or(none), band.lower, band.upper;
        }
        all.push_back({curves, rows_of(own.plotted_storms, 2), rows_of(own.plotted_maxima, 2)});
    }
    return all;
}

/// A scatter table's states are made up, and so are not given.
inline rows states_of(const bc::study& found) {
    return found.source && !found.source->scatter ? rows{found.source->points.transpose()}
                                                  : rows(0, std::ssize(found.variables));
}

inline Eigen::VectorX<std::int64_t> seconds_of(const bc::study& found) {
    if (!found.source) return {};
    Eigen::VectorX<std::int64_t> seconds(std::ssize(found.source->times));
    std::ranges::transform(found.source->times, seconds.begin(),
                           [](auto each) { return each.time_since_epoch().count(); });
    return seconds;
}

template <std::derived_from<bc::study> Study>
nb::class_<Study> bind_result(nb::module_& module, const char* title) {
    return nb::class_<Study>(module, title)
        .def(
            "json", [](const Study& found) { return written([&](std::ostream& out) { bc::write_json(out, found); }); },
            released{})
        .def("labels", [](const Study& found) { return labels_of(found.variables); })
        .def("mark", [](const Study& found) { return found.is_forced ? bc::forced_mark : ""; })
        .def("height", [](const Study& found) { return height_among(found.variables); })
        .def("diagnostics", [](const Study& found) { return listed(found.all_diagnostics()); });
}

inline void bind_study(nb::module_& module) {
    const auto text = [](void (*write)(std::ostream&, const bc::study&)) {
        return [write](const bc::study& found) { return written([&](std::ostream& out) { write(out, found); }); };
    };
    bind_result<bc::study>(module, "Study")
        .def("report", text(bc::write_report), released{})
        .def("figure", text(draw), released{})
        .def("model_file", text(bc::write_model), released{})
        .def("has_model", [](const bc::study& found) { return found.model.has_value(); })
        .def("tables", tables_of, released{})
        .def("method_text", method_of)
        .def(
            "summary",
            [](const bc::study& found) {
                std::string all = bc::forced_line(found);
                if (found.contours.empty()) return all + bc::extremes_text(found);
                for (const bc::text_table& each : tables_of(found)) all += bc::aligned_text(each) + '\n';
                return all + method_of(found) + '\n';
            },
            released{})
        .def("vertices",
             [](const bc::study& found) {
                 std::vector<rows> all;
                 all.reserve(found.contours.size());
                 for (const auto& each : found.contours) all.push_back(rows_of(each.vertices(), each.dimension()));
                 return all;
             })
        .def("outlines", outlines_of, nb::arg("group").none(), nb::arg("first"), nb::arg("second"), released{})
        .def("bands", bands_of, released{})
        .def("peaks", peaks_of, released{})
        .def("steepness_line", steepness_line_of)
        .def("level_plots", level_plots_of)
        .def("states", states_of)
        .def("seconds", seconds_of)
        .def("contributing_states", [](const bc::study& found) {
            const auto rarest =
                std::ranges::min_element(found.responses, {}, &bc::checked_response::exceedance_probability);
            return found.responses.empty() ? rows(0, std::ssize(found.variables))
                                           : rows{rarest->contributing_states.transpose()};
        });
}

inline void bind_checks(nb::module_& module) {
    bind_result<bc::reliability_study>(module, "Reliability")
        .def("summary", [](const bc::reliability_study& found) { return bc::summary_text(found); })
        .def("figure",
             [](const bc::reliability_study& found) {
                 return written(
                     [&](std::ostream& out) { bc::write_reliability_svg(out, found.sampled, {found.marked_title()}); });
             })
        .def("distribution", [](const bc::reliability_study& found) {
            std::vector<bc::vector<2>> points;
            points.reserve(found.sampled.distribution.size());
            for (const auto& [level, probability] : found.sampled.distribution) points.emplace_back(level, probability);
            return rows_of(points, 2);
        });
    bind_result<bc::audit_study>(module, "Audit")
        .def("pieces",
             [](const bc::audit_study& found) {
                 std::vector<rows> all;
                 all.reserve(found.audit.pieces.size());
                 for (const bc::polygon& each : found.audit.pieces) all.push_back(rows_of(each, 2));
                 return all;
             })
        .def("summary", [](const bc::audit_study& found) { return bc::summary_text(found); })
        .def("figure", [](const bc::audit_study& found) {
            return written([&](std::ostream& out) {
                bc::write_audit_svg(out, found.variables, found.audit, {found.title, found.state_hours.value_or(0)});
            });
        });
}

}  // namespace binding
