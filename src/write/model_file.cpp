#include <buffered_contours/io/exports.hpp>

#include <algorithm>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "write/escaping.hpp"

namespace buffered_contours {
namespace detail {

/// TOML reads a long run of digits as an integer, which may not fit.
std::string toml_number(double value) {
    const std::string written = exact_text(value);
    return written.size() > 15 && written.find_first_of(".e") == std::string::npos ? written + ".0" : written;
}

std::string toml_list(std::span<const double> values) {
    std::string list;
    for (const double each : values) list += (list.empty() ? "[" : ", ") + toml_number(each);
    return list + ']';
}

/// `symbols` are in the model's order.
void write_table(std::ostream& out, const quantile_table& table, const std::vector<std::string>& symbols) {
    if (table.zero_below > 0)
        out << "# A lower value is exactly zero.\nzero_below = " << toml_number(table.zero_below) << '\n';
    if (table.at.empty()) {
        out << "# At even steps of the normal score, from -8 to 8.\nvalues = " << toml_list(table.rows.at(0)) << '\n';
        return;
    }
    out << "given = " << toml_string(symbols.at(table.given)) << "\nat = " << toml_list(table.at)
        << "\n# A row for each of those, at even steps of the normal score from -8 to 8.\nvalues = [\n";
    for (const std::vector<double>& each : table.rows) out << "  " << toml_list(each) << ",\n";
    out << "]\n";
    for (const score_link& each : table.links)
        out << "score_weights." << toml_string(symbols.at(each.place)) << " = " << toml_list(each.weights) << '\n';
    if (!table.score_sd.empty()) out << "score_sd = " << toml_list(table.score_sd) << '\n';
}

std::string fit_text(const fitted_variable& part, const std::vector<std::string>& symbols) {
    const variable_form& form = part.form;
    std::string words = text("By ", name(form.method));
    if (form.given) {
        words += text(" in ", part.intervals.size(), " intervals of ", symbols.at(*form.given),
                      form.by == dependence_fit::likelihood ? ", then by joint likelihood" : "");
    }
    std::vector<std::string> fixed;
    for (const auto& [parameter, function] : form.parameters) {
        for (const coefficient& each : function.coefficients) {
            if (each.is_fixed())
                fixed.push_back(function.formula == "a" ? parameter : text(each.name, " of ", parameter));
        }
    }
    return words + (fixed.empty() ? "." : text(", with ", joined(fixed), " fixed."));
}

}  // namespace detail

void write_model(std::ostream& out, const fitted_model& model, const model_file_options& options) {
    const auto& [title, remarks] = options;
    for (const std::string& each : remarks) out << "# " << detail::printable(each) << '\n';
    out << "format = 1\n";
    if (!title.empty()) out << "title = " << detail::toml_string(title) << '\n';
    if (model.state_hours) out << "state_hours = " << detail::toml_number(*model.state_hours) << '\n';
    if (!std::ranges::is_sorted(model.places())) {
        out << "# Results have the variables in this order.\norder = [";
        for (const variable_label& each : model.variables)
            out << (&each == model.variables.data() ? "" : ", ") << detail::toml_string(each.name);
        out << "]\n";
    }
    if (model.steepness) {
        out << "\n# Design sea states are cut at this 2 pi Hs / (g T^2), which is linear in ln(return period).\n"
            << "[steepness]\nyearly = " << detail::toml_number(model.steepness->yearly)
            << "\nfifty_years = " << detail::toml_number(model.steepness->fifty_years) << '\n';
    }
    const std::vector<std::string> symbols = detail::symbols_of(model.variables);
    std::vector<std::string> earlier;
    for (const fitted_variable& part : model.parts) {
        const variable_form& form = part.form;
        const variable_label& label = model.variables.at(form.variable);
        out << "\n# " << detail::printable(detail::fit_text(part, symbols))
            << "\n[[variable]]\nname = " << detail::toml_string(label.name) << '\n';
        if (symbols[form.variable] != label.name)
            out << "symbol = " << detail::toml_string(symbols[form.variable]) << '\n';
        if (!label.unit.empty()) out << "unit = " << detail::toml_string(label.unit) << '\n';
        out << "distribution = \"" << name(form.family) << "\"\n";
        if (form.family == family::quantile_spline) detail::write_table(out, part.table, earlier);
        earlier.push_back(symbols[form.variable]);
        for (const std::string& parameter : parameter_names(form.family)) {
            const dependence_function& function = form.parameters.at(parameter);
            out << parameter << " = ";
            if (function.formula == "a" || !form.given) {
                out << detail::toml_number(function(0)) << '\n';
            } else {
                out << detail::toml_string(function.written(symbols[*form.given])) << "  # "
                    << detail::printable(function.formula) << '\n';
            }
        }
    }
}

}  // namespace buffered_contours
