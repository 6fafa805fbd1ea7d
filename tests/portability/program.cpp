// What .ci/portability builds on each platform: it writes a record, reads it back, fits it on two threads and reports.
#ifdef _WIN32
#include <windows.h>
#endif

#include <buffered_contours/analysis.hpp>
#include <buffered_contours/models/north_west_australia.hpp>

#include <fstream>
#include <iostream>
#include <sstream>

namespace bc = buffered_contours;

namespace portability {

bool check(bool holds, const char* what) {
    std::cout << (holds ? "passed: " : "FAILED: ") << what << '\n';
    return holds;
}

bool run() {
    const auto sea = bc::models::north_west_australia_wind_sea();
    // The reference table's level.
    const double exact = bc::tails(sea, {{1, 0}}, 1 / (25 * 365.25 * 24)).front().superquantile.value;
    bool passes = check(std::abs(exact - 12.2928) < 1e-4, "the buffered level");

    // No code page of Windows has all of these letters.
    const std::filesystem::path path = u8"bølge 波.csv";
    const bc::point_set<2> points = bc::draw_sample(sea, {.samples = 9000});
    std::ofstream{path, std::ios::binary} << "Hs (m),Tz (s)\n"
                                          << points.transpose().format({17, Eigen::DontAlignCols, ","});
    const bc::record record = bc::read_record(path);
    passes &= check(record.points == points, "every digit is read back");

    const bc::fitted_model fit = bc::fit_model(record, bc::form_for(record, bc::recipe::dnv_hs_tz));
    const auto found =
        bc::contours(fit, {{0.01}}, bc::automatic{}, {.directions = 24, .executor = bc::thread_executor(2)});
    const double height = 0.322 + 0.605 * std::pow(std::log(100), 1 / 0.867);
    passes &= check(std::abs(found.front().support({1, 0}) / height - 1) < 0.05, "the fit");

#ifndef WITHOUT_REPORT
    std::ostringstream page;
    bc::write_report(page, bc::study_contours(record, {.exceedance_probabilities = {0.01}, .directions = 24}));
    passes &= check(page.str().find("bølge 波.csv") != std::string::npos, "the report names its file");
#endif
    return passes;
}

}  // namespace portability

int main() {
    try {
        return portability::run() ? 0 : 1;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
