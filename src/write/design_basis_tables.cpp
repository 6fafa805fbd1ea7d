#include "write/design_basis_tables.hpp"

#include <algorithm>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "write/study_parts.hpp"
#include "write/typed_table.hpp"

namespace buffered_contours {
namespace detail {
namespace {

const char* noun_of(grouping kind) { return kind == grouping::months ? "month" : "sector"; }

/// "7.52 at 9.81".
std::string peak_text(const any_contour<Eigen::Dynamic>& contour, const std::vector<design_table>& designs,
                      std::size_t k, const std::vector<variable_label>& variables) {
    const auto [height, period] = height_and_period(variables);
    const Eigen::VectorXd peak = k < designs.size() && !designs[k].states.empty()
                                     ? designs[k].states[to_size(height)].point
                                     : contour.support_point(Eigen::VectorXd::Unit(contour.dimension(), height));
    return text(digits{peak[height], 3}, " at ", digits{peak[period], 3});
}

text_table of_each_group(const study& found, grouping kind,
                         const std::function<typed_table(const study_group&)>& rows_of) {
    typed_table all;
    for (const study_group& group : found.groups) {
        if (group.grouping == kind) append(all, rows_of(group), noun_of(kind), group.label);
    }
    return all.rows.empty() ? text_table{} : without_empty_columns(rounded(all));
}

typed_table load_cases(const study& found, const std::vector<std::vector<wind_sea_state>>& states) {
    typed_table all;
    for (std::size_t k = 0; k < states.size(); ++k)
        append(all, wind_rows(states[k], found), "contour", found.title_of(found.contours.at(k)));
    return all;
}

/// The whole's rows and, if there are groups, theirs.
template <class Values>
    requires std::ranges::range<Values>
typed_table with_groups(const study& found, const Values& of_whole, Values study_group::* member,
                        typed_table (*rows_of)(const study&, const Values&)) {
    typed_table all;
    append(all, rows_of(found, of_whole), found.groups.empty() ? "" : "group", "all");
    for (const study_group& group : found.groups) append(all, rows_of(found, group.*member), "group", group.label);
    return all;
}

}  // namespace

std::string composite_text(const study& found, grouping kind) {
    std::vector<std::string> periods;
    for (const composite_risk& each : found.composites) {
        if (each.grouping == kind) periods.push_back(rarity_text(found, each.composite_probability));
    }
    return text("Rule ", name(found.rule), ". Composite of the ", name(kind), ": ", joined(periods), ".");
}

text_table group_extremes_table(const study& found, grouping kind, std::size_t variable) {
    const std::vector<std::string> headings = symbol_headings(found.variables);
    const std::string period = headings.size() > 1 ? headings[to_size(height_and_period(found.variables)[1])] : "";
    return of_each_group(found, kind, [&](const study_group& group) {
        typed_table table;
        if (group.extremes.variables.empty()) return table;
        for (const return_levels& each : group.extremes.variables.at(variable).return_values) {
            const std::string band =
                text(digits{100 * each.states_band.value_or(level_band{}).confidence, 4}, "% band");
            const auto shown = [](std::vector<std::string> titles) {
                return typed_column{"", std::move(titles), {}, 3};
            };
            table.columns = {{"", {"years"}, {}, 6}, shown({"Pe"}),       shown({headings[variable] + " by states"}),
                             shown({band}),          shown({"buffered"}), shown({"by storms"}),
                             shown({band}),          shown({"buffered"}), shown({text(period, " 5%"), "50%", "95%"})};
            const auto periods = std::ranges::find_if(group.associated, [&](const associated_value& own) {
                return to_size(own.given.variable) == variable &&
                       own.exceedance_probability == each.exceedance_probability && own.counts == found.counts;
            });
            table.rows.push_back(
                {cell_of(each.return_period_years),
                 each.return_period_years ? table_cell{} : cell_of(each.exceedance_probability),
                 cell_of(each.by_states), cell_of(each.states_band), cell_of(each.buffered_by_states),
                 cell_of(each.by_storms), cell_of(each.band), cell_of(each.buffered_by_storms),
                 periods == group.associated.end()
                     ? Eigen::VectorXd{}
                     : Eigen::VectorXd{vector<3>{periods->values.low, periods->values.median, periods->values.high}}});
        }
        return table;
    });
}

text_table group_design_table(const study& found, grouping kind) {
    return of_each_group(found, kind, [&](const study_group& group) {
        typed_table all;
        for (std::size_t k = 0; k < group.designs.size(); ++k) {
            typed_table own = design_rows(group.designs[k], found.variables);
            own.columns.back().headings = {"note"};
            append(all, std::move(own), "contour", found.title_of(found.contours.at(k)));
        }
        return all;
    });
}

text_table group_wave_table(const study& found, grouping kind) {
    const std::string unit = found.variables[height_first(found.variables).front()].unit;
    return of_each_group(found, kind, [&](const study_group& group) {
        typed_table table{{{"", {"years"}, {}, 6}}};
        for (const char* const what : {"height", "crest"})
            table.columns.push_back(
                {"",
                 {variable_label{what, unit}.heading() + " by states", "by crossings", "buffered", "period (s)"},
                 {},
                 3});
        const auto cell = [](const wave_levels& own) {
            return Eigen::VectorXd{vector<4>{own.by_states, own.by_crossings, own.buffered, own.period}};
        };
        for (const single_wave_result& each : group.waves)
            table.rows.push_back(
                {cell_of(years_of(each.exceedance_probability, found)), cell(each.height), cell(each.crest)});
        return table;
    });
}

text_table group_wind_table(const study& found, grouping kind) {
    return of_each_group(found, kind, [&](const study_group& group) { return load_cases(found, group.wind_states); });
}

text_table hub_table(const study& found) { return without_empty_columns(rounded(hub_rows(found))); }

}  // namespace detail

text_table group_table(const study& found, std::optional<grouping> only) {
    using namespace detail;
    require_part(!found.groups.empty() && !found.contours.empty(), "contours of months or sectors");
    const auto [height, period] = height_and_period(found.variables);
    const std::vector<std::string> symbols = symbols_of(found.variables);
    const std::vector<grouping> kinds = only ? std::vector{*only} : found.groupings();
    text_table rows{{text(kinds.size() > 1 ? "group" : noun_of(kinds.front()), ": peak ", symbols[to_size(height)],
                          " at ", symbols[to_size(period)]),
                     "share (%)", "states"}};
    for (const auto& each : found.contours) rows[0].push_back(found.title_of(each));
    const auto add = [&](std::vector<std::string> row, const auto& owner) {
        for (std::size_t k = 0; k < owner.contours.size(); ++k)
            row.push_back(peak_text(owner.contours[k], owner.designs, k, found.variables));
        rows.push_back(std::move(row));
    };
    for (const study_group& group : found.groups) {
        if (only.value_or(group.grouping) == group.grouping)
            add({group.label, text(digits{100 * group.share, 3}), text(group.states.size())}, group);
    }
    add({"all", "100", found.source ? text(found.source->points.cols()) : ""}, found);
    for (const grouping kind : kinds) {
        rows.push_back(
            {text("composite", kinds.size() > 1 ? text(" of the ", name(kind)) : "", ", rule ", name(found.rule)), "",
             ""});
        for (const auto& each : found.contours)
            rows.back().push_back(rarity_text(found, composite_of(found, kind, each.exceedance_probability())));
    }
    return rows;
}

text_table wind_table(const study& found) {
    detail::require_part(!found.wind_states.empty(), "sea states at wind speeds");
    return detail::rounded(detail::load_cases(found, found.wind_states));
}

text_table associated_table(const study& found) {
    detail::require_part(!found.associated.empty(), "associated values");
    return detail::rounded(detail::associated_rows(found, found.associated));
}

text_table wave_table(const study& found) {
    detail::require_part(!found.waves.empty(), "single waves");
    return detail::rounded(detail::wave_rows(found, found.waves));
}

std::vector<text_table> design_basis_tables(const study& found) {
    std::vector<text_table> all;
    if (!found.associated.empty()) all.push_back(associated_table(found));
    if (!found.hub.return_values.empty()) all.push_back(detail::hub_table(found));
    for (const grouping kind : found.groupings()) {
        if (!found.contours.empty()) all.push_back(group_table(found, kind));
        for (std::size_t k = 0; k < found.variables.size() && found.contours.empty(); ++k)
            all.push_back(detail::group_extremes_table(found, kind, k));
        all.push_back(detail::group_wave_table(found, kind));
    }
    if (!found.waves.empty()) all.push_back(wave_table(found));
    if (!found.wind_states.empty()) all.push_back(wind_table(found));
    std::erase(all, text_table{});
    return all;
}

void write_associated_csv(std::ostream& out, const study& found) {
    detail::require_part(!found.associated.empty(), "associated values");
    detail::write_marked_csv(
        out, found, detail::with_groups(found, found.associated, &study_group::associated, detail::associated_rows));
}

void write_wave_csv(std::ostream& out, const study& found) {
    detail::require_part(!found.waves.empty(), "single waves");
    detail::write_marked_csv(out, found,
                             detail::with_groups(found, found.waves, &study_group::waves, detail::wave_rows));
}

}  // namespace buffered_contours
