#include "../support/fits.hpp"

namespace study_test {

using kind = bc::contour_kind;
using testing::axis;
constexpr double beta = testing::beta_of_percent;
constexpr double buffered_beta = testing::buffered_beta_of_percent;

std::string option_at_fault(const std::function<void()>& action) {
    try {
        action();
    } catch (const bc::option_error& error) {
        return std::string{error.option()};
    }
    return "none";
}

TEST_SUITE("analysis") {
    TEST_CASE("a study of one month is thrown with its cause and remedy, unless it is forced") {
        const bc::time_series month = testing::atlantic_series(700);
        CHECK_THROWS_WITH_AS(bc::study_contours(month, {.return_periods_years = {1}}),
                             doctest::Contains("Use a record of whole years"), bc::severe_result);
        CHECK(bc::study_contours(month, {.return_periods_years = {1}, .force = true}).is_forced);
    }

    TEST_CASE("a study has any list of kinds, by probability and then in the order asked for") {
        const bc::study found =
            bc::study_contours(testing::reversed_normals(2),
                               {.exceedance_probabilities = {0.1, 0.01},
                                .kinds = {kind::isorm, kind::inflated, kind::valid, kind::buffered_iform, kind::isorm},
                                .inflation = 2});
        REQUIRE(found.contours.size() == 8);
        REQUIRE(found.designs.size() == 8);
        const std::vector<std::pair<kind, double>> radii{{kind::isorm, std::sqrt(2 * std::log(100))},
                                                         {kind::inflated, 2 * buffered_beta},
                                                         {kind::valid, beta},
                                                         {kind::buffered_iform, buffered_beta}};
        for (std::size_t k = 0; k < radii.size(); ++k) {
            CHECK(found.contours[4 + k].kind() == radii[k].first);
            CHECK_NEAR(found.contours[4 + k].support(axis(1)), 20 + 2 * radii[k].second, 1e-6);
        }
        CHECK(found.all_diagnostics().empty());
    }

    TEST_CASE("a series gives a study with its fit, checks and bands, near the model that it was drawn from") {
        const bc::study found =
            bc::study_contours(testing::period_first_series(30'000),
                               {.exceedance_probabilities = {6 / (365.25 * 24)},
                                .kinds = {kind::classical, kind::iform},
                                .fit = {.recipe = bc::recipe::dnv_hs_tz, .fixed = {{"hs.location", 0.8888}}},
                                .bands = bc::band_options{.resamples = 20}});
        const double height = testing::reference_table("north_atlantic")[0][1];
        for (const auto& each : found.contours) CHECK_RELATIVE(each.support(axis(1)), height, 0.015);
        CHECK(found.check.counts.size() == 2);
        CHECK(found.band_of(found.contours[0]) != nullptr);
        CHECK_CODE(found.all_diagnostics(), "rough-bands");
        CHECK(found.all_warnings() == bc::warnings_in(found.all_diagnostics()));
    }

    TEST_CASE("an option that does not suit is refused by its name") {
        const bc::time_series series = testing::period_first_series(3000);
        const bc::joint_model model = testing::reversed_normals(2);
        const auto of_series = [&](const bc::study_options& options) {
            return option_at_fault([&] { bc::study_contours(series, options); });
        };
        const auto of_model = [&](const bc::study_options& options) {
            return option_at_fault([&] { bc::study_contours(model, options); });
        };
        CHECK(of_model({}) == "return_periods_years");
        CHECK(of_model({.return_periods_years = {1e-6}}) == "return_periods_years");
        CHECK(of_model({.return_periods_years = {1}, .kinds = {}}) == "kinds");
        CHECK(of_model({.return_periods_years = {1}, .kinds = {kind::a_factor}}) == "a_factor");
        CHECK(of_model({.return_periods_years = {1}, .method = bc::contour_method::storms}) == "method");
        CHECK(of_model({.return_periods_years = {1}, .bands = bc::band_options{}}) == "bands");
        CHECK(
            of_series({.return_periods_years = {1}, .kinds = {kind::iform}, .method = bc::contour_method::empirical}) ==
            "kinds");
        CHECK(of_series({.return_periods_years = {1}, .fit = {.fixed = {{"U.scale", 1}}}}) == "fit.fixed");
        CHECK(of_series({.return_periods_years = {1}, .fit = {.dependence_method = bc::dependence_fit::likelihood}}) ==
              "fit.dependence_method");
    }

    TEST_CASE("a design that is safe on the contour but fails too often is severe") {
        // Failure outside a circle just beyond the classical contour has the probability exp(-r^2 / 2), about 6 Pe.
        const double radius = 1.02 * beta;
        const auto outside = [&](const Eigen::VectorXd& point) {
            return std::hypot(point[0] - 10, (point[1] - 20) / 2) - radius;
        };
        const bc::reliability_study_options options{.exceedance_probabilities = {0.01}, .kinds = {kind::classical}};
        const bc::reliability_study found = bc::study_reliability(testing::reversed_normals(2), outside, options);
        CHECK(found.checks.at(0).safe);
        CHECK_RELATIVE(found.sampled.failure_probability.value, std::exp(-radius * radius / 2), 0.02);
        CHECK_CODE(found.all_diagnostics(), "safe-but-fails");
        CHECK(bc::any_severe(found.all_diagnostics()));

        const auto convex = [&](const Eigen::VectorXd& point) { return point[0] - 10 - radius; };
        CHECK(bc::study_reliability(testing::reversed_normals(2), convex, options).all_diagnostics().empty());
    }

    TEST_CASE("a fit that misses high waves is severe") {
        bc::time_series series = testing::atlantic_series(30'000);
        const bc::fitted_model model = bc::fit_model(series, bc::form_for(series));
        series.points.row(0) *= 1.5;
        CHECK(bc::any_severe(bc::check_fit(model, series, {1e-4}).diagnostics));
    }

    TEST_CASE("a program adds diagnostics, and the warnings follow them") {
        static_assert(!std::is_assignable_v<bc::warning_list&, std::vector<std::string>>);
        const bc::diagnostic doubt{"own", bc::severity::severe, "a doubt"};
        const bc::diagnostic deed{"columns-chosen", bc::severity::note, "a deed"};
        bc::study found;
        bc::add_diagnostic(found.check, doubt);
        bc::add_diagnostic(found.check, deed);
        CHECK(found.check.warnings == std::vector<std::string>{"a doubt"});
        CHECK(found.all_warnings() == std::vector<std::string>{"a doubt"});
        CHECK(found.all_diagnostics() == std::vector{deed, doubt});
    }
}

}  // namespace study_test
