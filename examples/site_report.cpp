// From a record to a report. Usage: site_report RECORD REPORT.html
#include <buffered_contours/fitting.hpp>
#include <buffered_contours/io.hpp>

#include <fstream>
#include <iostream>

namespace bc = buffered_contours;

int main(int count, char** words) {
    if (count != 3) {
        std::cerr << "usage: site_report RECORD REPORT.html\n";
        return 2;
    }
    try {
        const bc::record record = bc::read_record(words[1]);
        const double pe =
            bc::exceedance_probability({.return_period_years = 50, .state_hours = record.state_hours.value_or(0)});
        const bc::fitted_model model = bc::fit_model(record, bc::form_for(record));

        bc::study study{.variables = record.variables,
                        .state_hours = record.state_hours,
                        .source = record,
                        .model = model,
                        .check = bc::check_fit(model, record, {pe})};
        for (const auto& contour : bc::contours(model, {.exceedance_probabilities = {pe}})) {
            study.contours.emplace_back(contour);
            study.designs.push_back(bc::design_states(contour, record.variables));
        }
        for (const std::string& warning : study.all_warnings()) std::cerr << warning << '\n';

        std::ofstream page;
        page.exceptions(std::ios::failbit | std::ios::badbit);
        page.open(words[2]);
        bc::write_report(page, study);
        page.close();
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
    return 0;
}
