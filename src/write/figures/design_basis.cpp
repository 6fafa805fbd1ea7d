#include <buffered_contours/io/tables.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "write/design_basis_tables.hpp"
#include "write/figures/contour_marks.hpp"
#include "write/study_parts.hpp"

namespace buffered_contours {

namespace detail {

/// With the wave height upward and the period across.
sheet_cell sea_cell(const std::vector<variable_label>& variables) {
    const auto [height, period] = height_and_period(variables);
    const std::vector<std::string> titles = symbol_headings(variables);
    return {.axes = {to_size(period), to_size(height)}, .titles = {titles[to_size(period)], titles[to_size(height)]}};
}

vector<2> point_in(const sheet_cell& cell, const Eigen::VectorXd& state) {
    return {state[to_index(cell.axes[0])], state[to_index(cell.axes[1])]};
}

void add_study_steepness(const study& found, sheet_cell& cell, std::vector<legend_entry>& legend) {
    if (!found.steepness) return;
    add_steepness(in_units_of(*found.steepness, found.variables), cell);
    legend.push_back(steepness_entry(*found.steepness));
}

std::string grouping_text(const study& found, grouping kind) {
    std::string words = text(found.counts == counting::storms ? "By storms. " : "", composite_text(found, kind));
    if (kind == grouping::months || !found.source || !found.source->directions) return words;
    const direction_sense sense = found.source->directions->sense;
    return text(words, " Directions: ", found.source->directions->name,
                sense == direction_sense::unknown
                    ? ", not known if from or to."
                    : (sense == direction_sense::from ? ", coming from." : ", going to."));
}

/// Sectors of a circle, clockwise from the top.
class rose {
public:
    static constexpr double radius = 230;

    rose(const vector<2>& centre, std::size_t sectors)
        : centre_{centre}, width_{2 * std::numbers::pi / static_cast<double>(sectors)} {}

    /// The sector may have a fraction, and the distance is a fraction of the radius.
    [[nodiscard]] vector<2> place(double sector, double distance) const {
        return centre_ + radius * distance * vector<2>{std::sin(sector * width_), -std::cos(sector * width_)};
    }

    [[nodiscard]] std::string arc(double sector, double distance, std::string_view style, bool is_wedge = false) const {
        const auto at = [&](double side) {
            return text(pixels(place(sector + side, distance)[0]), " ", pixels(place(sector + side, distance)[1]));
        };
        const std::string bend = text("A", pixels(radius * distance), " ", pixels(radius * distance), " 0 0 1 ");
        return text("<path d=\"M", is_wedge ? text(pixels(centre_[0]), " ", pixels(centre_[1]), "L") : "", at(-0.5),
                    bend, at(0), bend, at(0.5), is_wedge ? "z" : "", "\" ", style, "/>\n");
    }

    [[nodiscard]] std::string label(double sector, double distance, std::string_view words, double below = 0,
                                    std::string_view attributes = {}) const {
        const vector<2> at = place(sector, distance);
        return svg_text{.x = at[0], .y = at[1] + below, .size = 12, .attributes = attributes}(words);
    }

private:
    vector<2> centre_;
    double width_;
};

/// Each group of one kind, with a wedge for its highest wave and an arc for each contour's.
std::string drawn_rose(const study& found, grouping kind, const vector<2>& centre, const round_axis& scale,
                       const std::vector<legend_entry>& legend) {
    // With more, the labels would overlap.
    constexpr std::size_t most_labels = 24;
    const Eigen::VectorXd upward =
        Eigen::VectorXd::Unit(std::ssize(found.variables), height_and_period(found.variables)[0]);
    const auto count = to_size(std::ranges::count(found.groups, kind, &study_group::grouping));
    const rose compass{centre, count};
    std::string grid;
    std::string curves;
    for (std::size_t number = 0; number < count; ++number) {
        const study_group& group = *(std::ranges::find(found.groups, kind, &study_group::grouping) + to_index(number));
        const auto sector = static_cast<double>(number);
        double highest = 0;
        for (std::size_t k = 0; k < group.contours.size(); ++k) {
            const double peak = scale.fraction(std::max(0.0, group.contours[k].support(upward)));
            curves += compass.arc(sector, peak, R"(fill="none" )" + legend.at(k).style);
            highest = std::max(highest, peak);
        }
        grid += compass.arc(sector, highest, R"(fill="#8fc0e6" fill-opacity=".35")", true);
        for (int tick = 1; tick <= scale.steps(); ++tick)
            grid += compass.arc(sector, 1.0 * tick / scale.steps(), R"(fill="none" stroke="#ccc" stroke-width=".7")",
                                tick == scale.steps());
        if (number % ((count - 1) / most_labels + 1) != 0) continue;
        curves += compass.label(sector, 1.14, group.label, -2) +
                  compass.label(sector, 1.14, text(digits{100 * group.share, 2}, "%"), 12, R"( fill="#555")");
    }
    for (int tick = 1; tick <= scale.steps(); ++tick)
        curves += compass.label(0.5, 1.0 * tick / scale.steps(), scale.label(tick), 4,
                                R"( stroke="#fff" stroke-width="3" paint-order="stroke")");
    return grid + curves;
}

std::string groupings_text(const study& found, const std::vector<grouping>& kinds) {
    return kinds.size() == 1 ? grouping_text(found, kinds.front())
                             : text(composite_text(found, kinds.front()), " ", grouping_text(found, kinds.back()));
}

}  // namespace detail

void write_group_svg(std::ostream& out, const study& found, std::optional<grouping> only) {
    using namespace detail;
    require_part(!found.groups.empty() && !found.contours.empty(), "contours of months or sectors");
    std::vector<legend_entry> legend = legend_of(found.contours, {.state_hours = found.state_hours.value_or(0)});
    constexpr std::string_view whole_style = R"(stroke="#e69f00" stroke-opacity=".45" stroke-width="5")";
    const auto largest =
        std::ranges::min_element(found.contours, {}, &any_contour<Eigen::Dynamic>::exceedance_probability);
    sheet_cell empty = sea_cell(found.variables);
    add_outlines(*largest, std::string{whole_style}, empty);
    add_study_steepness(found, empty, legend);
    const std::size_t per_row = found.groups.size() <= 4 ? 2 : 4;
    std::vector<sheet_cell> cells;
    for (const study_group& group : found.groups) {
        if (only.value_or(group.grouping) != group.grouping) continue;
        sheet_cell cell = empty;
        cell.row = cells.size() / per_row;
        cell.column = cells.size() % per_row;
        cell.caption = text(group.label, ", ", digits{100 * group.share, 3}, "%");
        for (std::size_t k = 0; k < group.contours.size(); ++k)
            add_outlines(group.contours[k], legend.at(k).style, cell);
        for (std::size_t k = 0; found.source && k < group.states.size(); ++k)
            cell.observations.push_back(point_in(cell, found.source->points.col(to_index(group.states[k]))));
        cells.push_back(std::move(cell));
    }
    legend.push_back({"all: " + found.title_of(*largest), std::string{whole_style}});
    out << svg_sheet{std::move(cells)}.draw(
        found.marked_title(), groupings_text(found, only ? std::vector{*only} : found.groupings()), legend);
}

void write_rose_svg(std::ostream& out, const study& found, std::optional<grouping> only) {
    using namespace detail;
    require_part(!found.groups.empty() && !found.contours.empty(), "contours of months or sectors");
    const sheet_cell axes = sea_cell(found.variables);
    const Eigen::VectorXd upward = Eigen::VectorXd::Unit(std::ssize(found.variables), to_index(axes.axes[1]));
    double highest = 0;
    for (const study_group& group : found.groups) {
        for (const auto& each : group.contours) highest = std::max(highest, each.support(upward));
    }
    const std::vector<grouping> kinds = only ? std::vector{*only} : found.groupings();
    const std::vector<legend_entry> legend = legend_of(found.contours, {.state_hours = found.state_hours.value_or(0)});
    constexpr double margin = 50;
    constexpr double width = 700;
    const svg_page page{width * static_cast<double>(kinds.size()), found.marked_title(),
                        text("Peak ", axes.titles[1], ". ", groupings_text(found, kinds)), legend};
    std::string drawn;
    for (std::size_t k = 0; k < kinds.size(); ++k)
        drawn +=
            drawn_rose(found, kinds[k], {width * (static_cast<double>(k) + 0.5), page.top() + rose::radius + margin},
                       {0, highest, 6}, legend);
    out << page.around(drawn, 2 * (rose::radius + margin));
}

void write_response_svg(std::ostream& out, const study& found) {
    using namespace detail;
    require_part(!found.responses.empty(), "response");
    const checked_response& rarest =
        *std::ranges::min_element(found.responses, {}, &checked_response::exceedance_probability);
    std::vector<legend_entry> legend = legend_of(found.contours, {.state_hours = found.state_hours.value_or(0)});
    sheet_cell cell = sea_cell(found.variables);
    for (std::size_t k = 0; k < found.contours.size(); ++k) add_outlines(found.contours[k], legend[k].style, cell);
    add_study_steepness(found, cell, legend);
    for (Eigen::Index k = 0; k < rarest.contributing_states.cols(); ++k)
        cell.observations.push_back(point_in(cell, rarest.contributing_states.col(k)));
    for (const checked_response& response : found.responses) {
        for (const contour_response& each : response.on_contours) cell.marks.push_back(point_in(cell, each.state));
    }
    legend.insert(legend.end(), {{"critical sea states", "", mark_colour}, {"contributing sea states"}});
    std::vector<sheet_cell> cells{cell};
    if (found.runs.maxima.size() > 0) {
        legend.back().label += ", and runs";
        cells.front().caption = "The states that matter";
        cell.column = 1;
        cell.caption = "The runs";
        cell.observations = cell.marks = {};
        for (Eigen::Index k = 0; k < found.runs.maxima.size(); ++k)
            (std::isfinite(found.runs.maxima[k]) ? cell.observations : cell.marks)
                .push_back(point_in(cell, found.runs.states.col(k)));
        if (!cell.marks.empty()) cell.caption += "; a large dot has no result";
        cells.push_back(std::move(cell));
    }
    out << svg_sheet{std::move(cells)}.draw(
        found.marked_title(),
        text("Each contributing state brings one thousandth of the responses above ", digits{rarest.by_states.value, 4},
             ", the value for ", rarity_text(found, rarest.exceedance_probability, 6), "."),
        legend);
}

}  // namespace buffered_contours
