#include <buffered_contours/fitting/check_fit.hpp>
#include <buffered_contours/io/tables.hpp>

#include <algorithm>
#include <cmath>
#include <ostream>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "write/study_parts.hpp"
#include "write/typed_table.hpp"

namespace buffered_contours {
namespace detail {

std::string state_text(const record& source, std::size_t state) {
    std::vector<std::string> values;
    for (const double each : source.points.col(to_index(state))) values.push_back(text(digits{each, 4}));
    return listed(values) +
           (source.times.empty() ? text(" in state ", state + 1) : " at " + time_text(source.times[state]));
}

}  // namespace detail

text_table contour_table(const study& found) {
    using detail::digits;
    using detail::text;
    const bool has_bands = !found.bands.bands.empty();
    const std::vector<std::string> symbols = detail::symbols_of(found.variables);
    text_table rows{{"contour", "Pe"}};
    for (const variable_label& each : found.variables) rows[0].push_back(each.heading());
    for (std::size_t k = 0; has_bands && k < symbols.size(); ++k)
        rows[0].push_back(
            text("peak ", symbols[k], ", ", digits{100 * found.bands.bands.front().confidence, 4}, "% band"));
    if (!found.model && found.first_convex() != nullptr) rows[0].emplace_back("largest error");
    if (found.first_convex() != nullptr) rows[0].emplace_back("proper");
    for (const auto& each : found.contours) {
        std::vector<std::string> row{found.title_of(each), text(digits{each.exceedance_probability(), 4})};
        const auto axis = [&](Eigen::Index k) { return Eigen::VectorXd::Unit(each.dimension(), k).eval(); };
        for (Eigen::Index k = 0; k < each.dimension(); ++k)
            row.push_back(detail::range_text(-each.support(-axis(k)), each.support(axis(k)), found.source ? 4 : 5));
        for (Eigen::Index k = 0; has_bands && k < each.dimension(); ++k)
            row.push_back(detail::peak_band_text(found.band_of(each), axis(k)));
        const auto* const convex = each.convex();
        if (!found.model && convex != nullptr) row.push_back(text(digits{std::ranges::max(convex->level_errors()), 2}));
        if (convex != nullptr) row.emplace_back(convex->proper() ? "yes" : "no");
        row.resize(rows[0].size());
        rows.push_back(std::move(row));
    }
    return rows;
}

std::string method_text(const study& found) {
    const auto* const convex = found.first_convex();
    const std::string& method = convex != nullptr ? convex->method() : found.contours.at(0).method();
    std::string words = "Method: " + method;
    if (convex != nullptr) words += detail::text(", ", convex->directions().size(), " directions");
    if (found.model) words += detail::text(", on a fit (recipe ", found.model->name, ")");
    if (found.source) words += detail::text(", ", found.source->rows_used(), " of ", found.source->rows_read, " rows");
    words += detail::counting_of(method, found.counts) == counting::storms
                 ? ". It counts storms, and not sea states: a level is exceeded by one storm in the return period."
                 : ".";
    if (std::ranges::any_of(found.contours, [](const auto& each) {
            return each.kind() == contour_kind::iform || each.kind() == contour_kind::buffered_iform;
        }))
        words += " An IFORM contour meets its return period in normal space only: an audit gives the true one.";
    if (std::ranges::count(found.contours, contour_kind::and_curve, &any_contour<Eigen::Dynamic>::kind) > 0)
        words += " An AND curve is not a design contour.";
    return found.bands.bands.empty() ? words : detail::text(words, " Bands: ", found.bands.basis, ".");
}

text_table design_state_table(const design_table& design, const std::vector<variable_label>& variables) {
    return detail::rounded(detail::design_rows(design, variables));
}

text_table record_table(const record& source) {
    using detail::text;
    text_table rows{{"record", ""}};
    for (const record_file& each : source.files) rows.push_back({"file", each.name + ": " + each.layout});
    rows.push_back({"rows read", text(source.rows_read)});
    for (const dropped_rows& each : source.dropped) rows.push_back({"dropped", detail::dropped_text(each)});
    rows.push_back({"rows used", text(source.rows_used())});
    if (const auto& table = source.scatter)
        rows.push_back(
            {"scatter table", text(table->counts_states ? "" : "shares that sum to ",
                                   detail::digits{table->weights.sum(), 9}, table->counts_states ? " states" : "")});
    if (!source.times.empty())
        rows.push_back({"times", text(time_text(source.times.front()), " to ", time_text(source.times.back()))});
    rows.push_back({"sea state", source.state_hours ? text(*source.state_hours, " h") : "of unknown duration"});
    if (const auto years = observed_years(source))
        rows.push_back({"observed", text(detail::digits{*years, 3}, " years")});
    return rows;
}

text_table variable_table(const time_series& series) {
    text_table rows{{"variable", "symbol", "least", "mean", "greatest"}};
    const std::vector<std::string> symbols = detail::symbols_of(series.variables);
    for (std::size_t k = 0; k < series.variables.size(); ++k) {
        const auto [least, mean, greatest] = summary_of(series, k);
        rows.push_back({series.variables[k].heading(), symbols[k], detail::text(least), detail::text(mean),
                        detail::text(greatest)});
    }
    return rows;
}

text_table model_table(const fitted_model& model) {
    const std::vector<std::string> symbols = detail::symbols_of(model.variables);
    text_table rows{{"variable", "distribution", "parameter"}};
    for (const fitted_variable& part : model.parts) {
        if (part.form.family == family::quantile_spline) {
            std::string words = part.form.given ? "a table against " + symbols[*part.form.given] : "a table";
            for (const score_link& each : part.table.links)
                words += ", linked to " + symbols[model.parts.at(each.place).form.variable];
            rows.push_back({symbols[part.form.variable], std::string{name(part.form.family)}, words});
        }
        bool is_first = true;
        for (const std::string& each : parameter_names(part.form.family)) {
            rows.push_back(
                {is_first ? symbols[part.form.variable] : "", std::string{is_first ? name(part.form.family) : ""},
                 each + " = " + part.form.parameters.at(each).written(symbols[part.form.given.value_or(0)], 5)});
            is_first = false;
        }
    }
    return rows;
}

text_table check_table(const fit_check& check) { return detail::rounded(detail::check_rows(check)); }

text_table second_opinion_table(const study& found) { return detail::rounded(detail::second_opinion_rows(found)); }

text_table outside_table(const study& found) {
    const record& source = detail::record_in(found);
    const std::vector<std::string> symbols = detail::symbols_of(source.variables);
    text_table rows{{"contour", "outside"}};
    for (const std::string& each : symbols) rows[0].push_back("the one with the highest " + each);
    for (const auto& contour : found.contours) {
        const std::vector<std::size_t> states = outside_states(contour, source);
        std::vector<std::string> row{found.title_of(contour), detail::text(states.size())};
        for (Eigen::Index k = 0; k < source.points.rows() && !states.empty(); ++k) {
            const auto value = [&](std::size_t state) { return source.points(k, detail::to_index(state)); };
            row.push_back(detail::state_text(source, std::ranges::max(states, {}, value)));
        }
        row.resize(rows[0].size());
        rows.push_back(std::move(row));
    }
    return rows;
}

void write_plan_csv(std::ostream& out, const study& found) {
    detail::require_part(found.plan.size() > 0, "plan");
    detail::write_marked_csv(out, found, detail::run_rows(found.plan, {}, found));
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

}  // namespace buffered_contours
