#include <buffered_contours/io/tables.hpp>

#include <algorithm>
#include <ostream>
#include <string>
#include <vector>

#include "write/study_parts.hpp"
#include "write/typed_table.hpp"

namespace buffered_contours {

namespace detail {

/// "7.52 at 9.81".
std::string peak_text(const any_contour<Eigen::Dynamic>& contour, const std::vector<design_table>& designs,
                      std::size_t k, const std::vector<variable_label>& variables) {
    const auto [height, period] = height_and_period(variables);
    const Eigen::VectorXd peak = k < designs.size() && !designs[k].states.empty()
                                     ? designs[k].states[to_size(height)].point
                                     : contour.support_point(Eigen::VectorXd::Unit(contour.dimension(), height));
    return text(digits{peak[height], 3}, " at ", digits{peak[period], 3});
}

}  // namespace detail

text_table group_table(const study& found) {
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

text_table response_table(const study& found) {
    detail::require_part(!found.responses.empty(), "response");
    return detail::rounded(detail::response_rows(found));
}

text_table critical_state_table(const study& found) {
    detail::require_part(!found.responses.empty(), "response");
    detail::typed_table all = detail::critical_state_rows(found, 0);
    for (std::size_t k = 1; k < found.responses.size(); ++k)
        std::ranges::copy(detail::critical_state_rows(found, k).rows, std::back_inserter(all.rows));
    return detail::rounded(all);
}

text_table wind_table(const study& found) {
    detail::require_part(!found.wind_states.empty(), "sea states at wind speeds");
    detail::typed_table all = detail::wind_rows({}, found.variables);
    all.columns.insert(all.columns.begin(), {"", {"contour"}});
    for (std::size_t k = 0; k < found.wind_states.size(); ++k) {
        detail::typed_table own = detail::wind_rows(found.wind_states[k], found.variables);
        for (std::vector<detail::table_cell>& row : own.rows) {
            row.insert(row.begin(), found.title_of(found.contours.at(k)));
            all.rows.push_back(std::move(row));
        }
    }
    return detail::rounded(all);
}

}  // namespace buffered_contours
