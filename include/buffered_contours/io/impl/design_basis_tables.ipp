#pragma once

#include <buffered_contours/io/design_basis.hpp>
#include <buffered_contours/io/detail/study_parts.hpp>

#include <algorithm>
#include <ostream>
#include <string>
#include <vector>

namespace buffered_contours {

namespace detail {

/// "7.52 at 9.81".
inline std::string peak_text(const any_contour<Eigen::Dynamic>& contour, const std::vector<design_table>& designs,
                             std::size_t k, const std::vector<variable_label>& variables) {
    const auto [height, period] = height_and_period(variables);
    const Eigen::VectorXd peak = k < designs.size() && !designs[k].states.empty()
                                     ? designs[k].states[to_size(height)].point
                                     : contour.support_point(Eigen::VectorXd::Unit(contour.dimension(), height));
    return text(digits{peak[height], 3}, " at ", digits{peak[period], 3});
}

inline std::vector<std::string> wind_headings(const study& found) {
    const turbine_variables named{found.variables};
    const std::vector<std::string> symbols = symbols_of(found.variables);
    const auto heading = [&](const char* start, Eigen::Index k) {
        return variable_label{start + symbols[to_size(k)], found.variables[to_size(k)].unit}.heading();
    };
    std::vector<std::string> headings{heading("", named.wind)};
    for (const char* const state : {"normal ", "severe "}) {
        headings.push_back(heading(state, named.height));
        if (named.period >= 0) headings.push_back(heading(state, named.period));
    }
    return headings;
}

/// In the order of the headings.
inline std::vector<double> wind_values(const study& found, const wind_sea_state& state) {
    if (turbine_variables{found.variables}.period < 0) return {state.wind, state.normal_height, state.severe_height};
    return {state.wind, state.normal_height, state.normal_period, state.severe_height, state.severe_period};
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE text_table group_table(const study& found) {
    using namespace detail;
    require_part(!found.groups.empty(), "months or sectors");
    const auto [height, period] = height_and_period(found.variables);
    const std::vector<std::string> symbols = symbols_of(found.variables);
    text_table rows{{text(found.has_sectors ? "sector" : "month", ": peak ", symbols[to_size(height)], " at ",
                          symbols[to_size(period)]),
                     "share (%)", "states"}};
    for (const auto& each : found.contours) rows[0].push_back(found.title_of(each));
    for (const study_group& group : found.groups) {
        std::vector<std::string> row{group.label, text(digits{100 * group.share, 3}), text(group.states.size())};
        row.resize(rows[0].size(), "too sparse");
        for (std::size_t k = 0; k < group.contours.size(); ++k)
            row.at(3 + group.places.at(k)) = peak_text(group.contours[k], group.designs, k, found.variables);
        rows.push_back(std::move(row));
    }
    std::vector<std::string> whole{"all", "100", found.source ? text(found.source->points.cols()) : ""};
    std::vector<std::string> composite{text("composite, rule ", name(found.rule)), "", ""};
    for (std::size_t k = 0; k < found.contours.size(); ++k) {
        whole.push_back(peak_text(found.contours[k], found.designs, k, found.variables));
        composite.push_back(rarity_text(found, found.composite_probabilities.at(k)));
    }
    rows.insert(rows.end(), {whole, composite});
    return rows;
}

BUFFERED_CONTOURS_INLINE text_table response_table(const study& found) {
    using namespace detail;
    require_part(!found.responses.empty(), "response");
    text_table rows{{"long-term response", "by states", "by crossings", "buffered"}};
    for (const checked_response& each : found.responses)
        rows.push_back({rarity_text(found, each.exceedance_probability, 6), rounded_cell(each.by_states.value),
                        rounded_cell(each.by_crossings.value), rounded_cell(each.buffered.value)});
    return rows;
}

BUFFERED_CONTOURS_INLINE text_table critical_state_table(const study& found) {
    using namespace detail;
    require_part(!found.responses.empty(), "response");
    text_table rows{{"critical sea state"}};
    for (const std::string& each : symbol_headings(found.variables)) rows[0].push_back(each);
    rows[0].insert(rows[0].end(), {"median", "equivalent fractile", "factor"});
    auto contour = found.contours.begin();
    for (const checked_response& response : found.responses) {
        for (const contour_response& each : response.on_contours) {
            std::vector<std::string>& row = rows.emplace_back(
                1, contour != found.contours.end() ? found.title_of(*contour++) : std::string{name(each.kind)});
            for (const double value : each.state) row.push_back(rounded_cell(value));
            row.insert(row.end(), {rounded_cell(each.median), text(digits{each.equivalent_fractile, 3}),
                                   rounded_cell(each.factor)});
        }
    }
    return rows;
}

BUFFERED_CONTOURS_INLINE text_table wind_table(const study& found) {
    detail::require_part(!found.wind_states.empty(), "sea states at wind speeds");
    text_table rows{detail::wind_headings(found)};
    rows[0].insert(rows[0].begin(), "contour");
    for (std::size_t k = 0; k < found.wind_states.size(); ++k) {
        for (const wind_sea_state& each : found.wind_states[k]) {
            std::vector<std::string>& row = rows.emplace_back(1, found.title_of(found.contours.at(k)));
            for (const double value : detail::wind_values(found, each)) row.push_back(detail::rounded_cell(value));
        }
    }
    return rows;
}

BUFFERED_CONTOURS_INLINE void write_wind_csv(std::ostream& out, const study& found) {
    using namespace detail;
    require_part(!found.wind_states.empty(), "sea states at wind speeds");
    const bool has_groups = !found.groups.empty();
    out << (has_groups ? "group," : "") << "kind,exceedance_probability,return_period_years";
    for (const std::string& each : wind_headings(found)) out << ',' << csv_text(each);
    out << '\n';
    const auto write = [&](std::string start, const std::vector<wind_sea_state>& states) {
        start.pop_back();
        for (const wind_sea_state& each : states) {
            out << start;
            for (const double value : wind_values(found, each)) out << ',' << exact_cell(value);
            out << '\n';
        }
    };
    for (std::size_t k = 0; k < found.wind_states.size(); ++k)
        write((has_groups ? "all," : "") + contour_cells(found, found.contours.at(k)), found.wind_states[k]);
    for (const study_group& group : found.groups) {
        for (std::size_t k = 0; k < group.wind_states.size(); ++k)
            write(group_cells(found, group, k), group.wind_states[k]);
    }
}

BUFFERED_CONTOURS_INLINE void write_group_csv(std::ostream& out, const study& found) {
    using namespace detail;
    require_part(!found.groups.empty(), "months or sectors");
    out << "group,kind,exceedance_probability,return_period_years,piece," << csv_headings(found.variables) << '\n';
    const auto write = [&](const std::string& start, const any_contour<Eigen::Dynamic>& contour) {
        check_has_vertices("csv", contour);
        std::size_t number = 0;
        for (const auto& piece : vertices_by_piece(contour)) {
            const std::string cells = text(start, ++number, ",");
            for (const Eigen::VectorXd& each : piece)
                out << cells << joined_numbers({each.data(), found.variables.size()}, ',') << '\n';
        }
    };
    for (const auto& each : found.contours) write("all," + contour_cells(found, each), each);
    for (const study_group& group : found.groups) {
        for (std::size_t k = 0; k < group.contours.size(); ++k) write(group_cells(found, group, k), group.contours[k]);
    }
}

}  // namespace buffered_contours
