#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/io/figures.hpp>
#include <buffered_contours/io/table_files.hpp>

#include <boost/math/distributions/chi_squared.hpp>

#include "../support/problems.hpp"

namespace region_test {

using namespace testing;

constexpr double pe_25_years_of_3_hours = 3 * pe_25_years;

bc::dynamic_mixture<bc::multivariate_normal<2>> two_peaks() {
    const bc::square_matrix<2> unit = bc::square_matrix<2>::Identity();
    return bc::dynamic_mixture<bc::multivariate_normal<2>>{{{0.5, {{0, 0}, unit}}, {0.5, {{20, 5}, unit}}}};
}

TEST_SUITE("rosenblatt") {
    TEST_CASE("the North Atlantic contours have their published extremes") {
        const planar_model sea = north_atlantic();
        const auto check = [](const bc::region_contour<2>& contour, double height, double period, double tolerance) {
            CHECK_NEAR(contour.support({1, 0}), height, tolerance);
            CHECK_NEAR(contour.support({0, 1}), period, tolerance);
        };
        check(bc::iform(sea, pe_25_years_of_3_hours), 15.23, 13.96, 0.01);
        // These two are published as approximate: the second was found on a grid.
        check(bc::isorm(sea, pe_25_years_of_3_hours), 17.4, 14.9, 0.1);
        check(bc::highest_density(sea, pe_25_years_of_3_hours), 16.79, 14.64, 0.1);
    }

    TEST_CASE("IFORM and ISORM agree with virocon to 1e-8") {
        const auto table = reference_table("virocon_north_atlantic");
        const auto first = bc::iform(north_atlantic(), pe_25_years_of_3_hours, {.directions = table.size()});
        const auto second = bc::isorm(north_atlantic(), pe_25_years_of_3_hours, {.directions = table.size()});
        for (std::size_t k = 0; k < table.size(); ++k) {
            CHECK((first.vertices().at(k) - point2{table[k][0], table[k][1]}).norm() < 1e-8);
            CHECK((second.vertices().at(k) - point2{table[k][2], table[k][3]}).norm() < 1e-8);
        }
    }

    TEST_CASE(
        "a 50-year ISORM contour has a marginal return period of 635 years in two variables, and 10,950 in four") {
        const double pe = 3 / (50 * 8766.0);
        const auto years = [&](Eigen::Index n) {
            return 3 / (8766 * normal_above(bc::isorm(standard_vector(n), pe).support(point::Unit(n, 0))));
        };
        CHECK_NEAR(years(2), 635, 0.5);
        CHECK_NEAR(years(4), 10'950, 5);
    }

    TEST_CASE("each kind is a known ellipsoid for a normal vector, and contains what is inside that") {
        for (const Eigen::Index n : {2, 3, 5}) {
            CAPTURE(n);
            const Eigen::MatrixXd covariance = Eigen::MatrixXd::Constant(n, n, 1) + Eigen::MatrixXd::Identity(n, n);
            const any_normal model{point::Constant(n, 4), covariance};
            const boost::math::chi_squared squares{static_cast<double>(n)};
            const point u = point::LinSpaced(n, 1, -0.5).normalized();
            const double spread = std::sqrt(u.dot(covariance * u));
            const auto radius_of = [&](const bc::region_contour<Eigen::Dynamic>& contour) {
                const double radius = (contour.support(u) - 4 * u.sum()) / spread;
                const point step = covariance * u * radius / spread;
                CHECK(contour.contains(point::Constant(n, 4) + 0.999 * step));
                CHECK(!contour.contains(point::Constant(n, 4) + 1.001 * step));
                return radius;
            };
            CHECK_RELATIVE(radius_of(bc::iform(model, 1e-5)), beta_of(1e-5), 1e-8);
            CHECK_RELATIVE(radius_of(bc::buffered_iform(model, 1e-5)), buffered_beta_of(1e-5), 1e-8);
            CHECK_RELATIVE(cdf(complement(squares, std::pow(radius_of(bc::isorm(model, 1e-5)), 2))), 1e-5, 1e-6);
            CHECK_RELATIVE(cdf(complement(squares, std::pow(radius_of(bc::highest_density(model, 1e-5)), 2))), 1e-5,
                           0.01);
        }
    }

    TEST_CASE("the densest region of two exponential variables is a triangle against their bounds") {
        const auto contour = bc::highest_density(independent(bc::weibull{{1, 1}}, 2), 1e-4);
        const double side = std::sqrt(2 * contour.area());
        CHECK_RELATIVE((1 + side) * std::exp(-side), 1e-4, 0.01);
        CHECK(contour.contains(point2{0.01, 5}));
        CHECK(!contour.contains(point2{-0.01, 5}));
    }

    TEST_CASE("two far peaks give two discs, which go through a file, a figure and the design sea states") {
        const auto contour = bc::highest_density(two_peaks(), 1e-3);
        REQUIRE(contour.pieces().size() == 2);
        const double radius = std::sqrt(contour.area() / (2 * std::numbers::pi));
        CHECK_RELATIVE(std::exp(-radius * radius / 2), 1e-3, 0.01);
        CHECK(contour.contains({20, 5}));
        CHECK(!contour.contains({10, 2.5}));
        const std::vector<bc::variable_label> variables{{"Hs", "m"}, {"T", "s"}};
        std::ostringstream table;
        bc::write_csv(table, variables, std::vector{contour});
        const bc::contour_file file = bc::read_contour(bc::decoded_text{"c.csv", table.str()}, variables);
        REQUIRE(file.points.pieces.size() == 2);
        CHECK(file.points.pieces[1].back() == contour.pieces()[1].back());
        std::ostringstream figure;
        bc::write_svg(figure, variables, std::vector{contour});
        CHECK(figure.str().find("<polygon") != figure.str().rfind("<polygon"));
        const bc::design_table design = bc::design_states(contour, variables, {.severe_points = 0, .periods = {0}});
        CHECK_NEAR(design.states.front().point[0], 20 + radius, 0.01);
        CHECK_NEAR(design.states.back().point[0], radius, 0.01);
        // The strip between the discs is outside both.
        const bc::audit_result audit = bc::audit(two_peaks(), contour);
        CHECK(audit.exceedance_probability >= 0.98 * normal_above(radius));
        CHECK_RELATIVE(audit.upper_bound, 1e-3, 0.01);
    }

    TEST_CASE("the shadow and the cut of a sphere are circles") {
        const auto sphere = bc::iform(standard_vector(3), 1e-3);
        const double beta = beta_of(1e-3);
        const auto outlines = bc::projected_outlines(sphere, 2, 0);
        for (const point2& each : outlines.at(0)) CHECK_RELATIVE(each.norm(), beta, 1e-3);
        const auto cuts = bc::sliced_outlines(sphere, {1, 2});
        for (const point2& each : cuts.at(0)) CHECK_RELATIVE(each.norm(), std::sqrt(beta * beta - 4), 1e-3);
        CHECK(bc::sliced_outlines(sphere, {1, 4}).empty());
    }

    TEST_CASE("what has no such contour is refused") {
        CHECK_REFUSED(bc::iform(standard_normals(1), 1e-3), "at least 2");
        CHECK_REFUSED(bc::isorm(standard_normals(2), 0.7), "0.7");
        CHECK_REFUSED(bc::highest_density(independent(bc::uniform{{0, 1}}, 2), 1e-3), "flat");
        CHECK_REFUSED(bc::iform(planar(bc::weibull{{2, 1}}, [](double hs) { return bc::normal{{0, 9 - hs}}; }), 1e-5),
                      "but must be positive");
    }
}

}  // namespace region_test
