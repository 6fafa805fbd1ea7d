#include <buffered_contours/io/figures.hpp>
#include <buffered_contours/io/tables.hpp>

#include <algorithm>
#include <ostream>
#include <stdexcept>
#include <string>
#include <vector>

#include "write/design_basis_tables.hpp"
#include "write/report/sections.hpp"

namespace buffered_contours {

figure_options figure_of(const study& found) {
    figure_options options{.title = found.marked_title(),
                           .state_hours = found.state_hours.value_or(0),
                           .bands = found.bands.bands,
                           .steepness = found.steepness,
                           .counts = found.counts};
    if (found.source) options.observations = found.source->points;
    return options;
}

std::vector<Eigen::VectorXd> steepness_line(const study& found) {
    if (!found.steepness) return {};
    const Eigen::Index n = std::ssize(found.variables);
    const auto [height, period] = detail::height_and_period(found.variables);
    double highest = 0;
    for (const auto& each : found.contours) highest = std::max(highest, each.support(Eigen::VectorXd::Unit(n, height)));
    std::vector<Eigen::VectorXd> states;
    for (const vector<2>& each :
         detail::in_units_of(*found.steepness, found.variables).line(detail::infinity, highest)) {
        Eigen::VectorXd& state = states.emplace_back(Eigen::VectorXd::Constant(n, detail::not_a_number));
        state[period] = each[0];
        state[height] = each[1];
    }
    return states;
}

namespace detail {

void report_extremes(const html_page& page, const study& found) {
    if (found.extremes.variables.empty() && found.associated.empty()) return;
    page.element("h2", "Extremes");
    if (!found.extremes.variables.empty()) {
        page.element("p",
                     "The return values of each variable by itself. A buffered value is the mean of what exceeds the "
                     "plain one.");
        page.table("return values", extremes_table(found), "levels");
        if (!found.extremes.variables.front().curve.empty())
            page.figure([&](std::ostream& out) { write_extremes_svg(out, found); });
    }
    if (found.associated.empty()) return;
    page.element("h3", "Associated values");
    page.element(
        "p",
        "What the other variables are, in the sea states that have a return value. Design for the range of periods.");
    page.table("associated values", associated_table(found), "levels");
}

void report_groups(const html_page& page, const study& found, grouping kind) {
    if (std::ranges::count(found.groups, kind, &study_group::grouping) == 0) return;
    const std::string plural{name(kind)};
    page.element("h2", kind == grouping::sectors ? "Sectors" : "Months");
    page.element("p",
                 "Each has its share of the whole record's rate at every level. The composite return period is that of "
                 "a structure which is just safe on the contour of every one.");
    page.table(plural, group_table(found, kind), "levels");
    page.figure([&](std::ostream& out) { write_rose_svg(out, found, kind); });
    page.figure([&](std::ostream& out) { write_group_svg(out, found, kind); });
    for (const std::size_t k : height_first(found.variables)) {
        const text_table rows = group_extremes_table(found, kind, k);
        const std::string title = text("Return values of ", symbols_of(found.variables)[k], " in the ", plural);
        if (rows.empty() || is_wave_period(found.variables[k])) {
            page.long_table(title, rows);
            continue;
        }
        page.element("h3", title);
        if (std::ranges::count(rows.front(), "50%") > 0)
            page.element("p", text("The periods are those at the value by ", name(found.counts), "."));
        page.table(title, rows, "levels");
    }
    page.long_table("Design sea states of the " + plural, group_design_table(found, kind));
}

void report_waves(const html_page& page, const study& found) {
    if (found.waves.empty()) return;
    page.element("h2", "Single waves");
    page.element(
        "p",
        "The highest wave from trough to crest, and the highest crest above still water, over all sea states. By "
        "states, one sea state "
        "exceeds the value in the return period, and by crossings one wave does. Neither is reduced for breaking.");
    page.table("single waves", wave_table(found), "levels");
    for (const grouping kind : {grouping::sectors, grouping::months}) {
        const text_table rows = group_wave_table(found, kind);
        if (rows.empty()) continue;
        page.element("h3", text("Single waves in the ", name(kind)));
        page.table(text("single waves in the ", name(kind)), rows, "levels");
    }
}

void report_load_cases(const html_page& page, const study& found) {
    if (found.wind_states.empty() && found.hub.return_values.empty()) return;
    page.element("h2", "Load cases");
    for (const diagnostic& each : found.diagnostics) {
        if (each.code == codes::wind_converted || each.code == codes::wind_as_recorded)
            page.element("p", text("T", each.message.substr(1), "."));
    }
    if (!found.hub.return_values.empty()) page.table("wind at the hub", hub_table(found), "levels");
    if (found.wind_states.empty()) return;
    page.element("p",
                 "The normal sea state is the mean one at each wind speed, and the severe one the highest on the "
                 "contour. The 5%, 50% and 95% periods are those at that wind and wave height.");
    page.table("wind states", wind_table(found), "levels");
    for (const grouping kind : {grouping::sectors, grouping::months})
        page.long_table(text("Load cases of the ", name(kind)), group_wind_table(found, kind));
}

void report_response(const html_page& page, const study& found) {
    if (found.responses.empty()) return;
    page.element("h2", "Long-term response");
    page.element("p",
                 "These values integrate over all sea states. To get the value by states from a contour, take the "
                 "equivalent fractile of the largest response in its critical sea state.");
    page.table("response", response_table(found));
    page.table("critical sea states", critical_state_table(found));
    page.figure([&](std::ostream& out) { write_response_svg(out, found); });
}

void report_second_opinion(const html_page& page, const study& found, const record& source) {
    if (found.check.second_opinion.tails.empty() && source.scatter) return;
    page.element("h3", "A second opinion");
    if (!found.check.second_opinion.tails.empty()) {
        page.element(
            "p",
            "Two estimates that use no joint model, with their standard errors. The record's own tail is fitted "
            "to its highest sea states. Peaks over threshold count storms, and so give less.");
        page.table("second opinion", second_opinion_table(found));
        page.figure([&](std::ostream& out) { write_second_opinion_svg(out, found.check.second_opinion, source); });
    }
    if (source.scatter) return;
    page.element("h3", "Observations outside the contours");
    page.element("p",
                 text("Some are expected: a contour has many sides, and a storm has many sea states. Each is given as ",
                      listed(symbols_of(source.variables)), "."));
    page.table("outside", outside_table(found));
}

void report_fit(const html_page& page, const study& found, const fitted_model& model) {
    page.element("h3", "The fitted model");
    page.table("model", model_table(model));
    const std::vector<std::string> symbols = symbols_of(model.variables);
    for (const fitted_variable& each : model.parts)
        page.element("p", symbols[each.form.variable] + ": " + fit_text(each, symbols));
    std::vector<double> probabilities;
    Eigen::VectorXd largest = Eigen::VectorXd::Constant(std::ssize(symbols), -infinity);
    for (const auto& each : found.contours) {
        if (std::ranges::count(probabilities, each.exceedance_probability()) == 0)
            probabilities.push_back(each.exceedance_probability());
        for (Eigen::Index k = 0; k < largest.size(); ++k)
            largest[k] = std::max(largest[k], each.support(Eigen::VectorXd::Unit(largest.size(), k)));
    }
    if (found.source) page.figure([&](std::ostream& out) { write_tail_svg(out, model, *found.source, probabilities); });
    if (std::ranges::any_of(model.parts, [](const fitted_variable& each) { return each.form.given.has_value(); }))
        page.figure([&](std::ostream& out) { write_dependence_svg(out, model, largest); });
    if (found.check.counts.empty()) return;
    page.element("h3", "The fit against the record");
    page.element("p",
                 "Observations beyond the sides of each classical contour. The last row is for a contour that the "
                 "record can test well. "
                 "Storms bring observations in runs, so small counts vary widely.");
    page.table("checks", check_table(found.check));
}

void report_origin(const html_page& page, const study& found) {
    page.element("h3", "How to reproduce this");
    page.element("p", text("Made by buffered_contours ", version, ", with the seed ", found.seed,
                           ". The same program and input give the same numbers on any number of threads.",
                           found.command.empty() ? "" : " The command was:"));
    if (!found.command.empty()) page.element("pre", found.command);
}

void report_methods(const html_page& page, const study& found) {
    page.element("h2", "Methods and checks");
    page.element("p", method_text(found));
    report_diagnostics(page, found, true);
    if (found.source && !found.extremes.variables.empty()) {
        page.element("h3", "The tails");
        page.table("tails", tail_table(found));
        if (found.extremes.variables.front().tail) page.element("p", std::string{pareto_formula_text});
    }
    if (found.model) report_fit(page, found, *found.model);
    if (found.source) report_second_opinion(page, found, *found.source);
    report_origin(page, found);
}

}  // namespace detail

void write_report(std::ostream& out, const study& found) {
    if (found.contours.empty()) throw std::invalid_argument{"report: there must be at least one contour"};
    std::vector<std::string> files = found.file_names;
    for (std::size_t k = 0; found.source && k < found.source->files.size(); ++k)
        files.push_back(found.source->files[k].name);
    const detail::html_page page{out, std::move(files)};
    // The figures would repeat the title.
    study untitled = found;
    untitled.title.clear();
    page.whole(
        found.marked_title().empty() ? "Environmental contours" : "Environmental contours: " + found.marked_title(),
        [&] {
            detail::report_summary(page, found);
            if (found.source) detail::report_record(page, *found.source);
            detail::report_extremes(page, untitled);
            detail::report_contours(page, untitled);
            for (const grouping kind : {grouping::sectors, grouping::months})
                detail::report_groups(page, untitled, kind);
            detail::report_waves(page, found);
            detail::report_load_cases(page, found);
            detail::report_response(page, untitled);
            detail::report_methods(page, found);
        });
}

}  // namespace buffered_contours
