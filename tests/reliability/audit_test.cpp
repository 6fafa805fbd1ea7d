#include "../support/problems.hpp"

namespace audit_test {

using namespace testing;

bc::audit_result of_normal(const std::vector<point2>& corners) {
    return bc::audit(standard_vector(2), bc::contour_points<Eigen::Dynamic>{{{corners.begin(), corners.end()}}});
}

TEST_SUITE("reliability") {
    TEST_CASE("our classical contour audits to Pe, and our buffered one to a buffered Pe") {
        for (const planar_model& site : {wind_sea(), swell()}) {
            const any_model sea = at_run_time(site);
            const auto both = bc::contours(sea, {{pe_25_years}});
            const bc::audit_result classical = bc::audit(sea, both[0]);
            CHECK_RELATIVE(classical.exceedance_probability, pe_25_years, 0.005);
            CHECK_RELATIVE(classical.return_period_years(1), 25.0, 0.005);
            CHECK(classical.convex);
            CHECK(classical.upper_bound == classical.exceedance_probability);
            CHECK_RELATIVE(bc::audit(sea, both[1]).buffered_exceedance_probability, pe_25_years, 0.005);
        }
    }

    TEST_CASE("an improper contour audits to more than its Pe") {
        const auto contour = bc::contours(crossed_normals(), {{0.15}, {bc::contour_kind::classical}}).front();
        CHECK(bc::audit(crossed_normals(), contour).exceedance_probability >= 0.1626 * 0.995);
    }

    TEST_CASE("the wind sea's IFORM contour has from 0.4 to 1.6 times Pe beyond its supporting half-planes") {
        const any_model sea = at_run_time(wind_sea());
        const bc::audit_result found = bc::audit(sea, bc::iform(sea, pe_25_years));
        const auto [least, most] = std::ranges::minmax(found.half_spaces, {}, &bc::supporting_half_space::probability);
        CHECK_NEAR(least.probability / pe_25_years, 0.4, 0.1);
        CHECK_NEAR(most.probability / pe_25_years, 1.6, 0.1);
        CHECK(!found.convex);
        CHECK(found.exceedance_probability >= most.probability);
        CHECK(found.upper_bound >= found.exceedance_probability);
    }

    TEST_CASE("a rectangle is worst at its nearest side, in either orientation and with its first point repeated") {
        for (const std::vector<point2>& corners : {std::vector<point2>{{3, -4}, {3, 5}, {-6, 5}, {-6, -4}},
                                                   std::vector<point2>{{3, -4}, {-6, -4}, {-6, 5}, {3, 5}, {3, -4}}}) {
            const bc::audit_result found = of_normal(corners);
            CHECK_RELATIVE(found.exceedance_probability, normal_above(3), 1e-6);
            CHECK_RELATIVE(found.buffered_exceedance_probability, buffered_above(3), 0.005);
            CHECK_NEAR(found.worst_half_space.direction[0], 1, 1e-6);
            CHECK_NEAR(found.place[0], 3, 1e-9);
            CHECK_NEAR(found.place[1], 0, 1e-3);
            CHECK(found.warnings.empty());
        }
    }

    TEST_CASE("a failure region reaches into a hollow") {
        // The quadrant beyond (2, 2) is outside, and holds more than any half-plane.
        const bc::audit_result found = of_normal({{5, -5}, {5, 2}, {2, 2}, {2, 5}, {-5, 5}, {-5, -5}});
        const double quadrant = std::pow(normal_above(2), 2);
        CHECK_RELATIVE(found.exceedance_probability, quadrant, 0.005);
        CHECK(found.upper_bound >= quadrant * 0.9999);
        CHECK(found.upper_bound <= quadrant + 4 * normal_above(5));
        CHECK_RELATIVE(found.worst_half_space.probability, normal_above(7 / std::sqrt(2)), 1e-6);
        CHECK(
            std::ranges::any_of(found.region, [](const point2& each) { return (each - point2{2, 2}).norm() < 1e-6; }));
    }

    TEST_CASE("a small loop is cut off and reported, and points out of order are refused") {
        const bc::audit_result found = of_normal({{3, -4}, {3, 4.2}, {3.2, 4}, {-4, 4}, {-4, -4}});
        CHECK(found.loops == 1);
        CHECK_CONTAINS(joined(found.warnings), "1 loop was cut off");
        CHECK_RELATIVE(found.exceedance_probability, normal_above(3), 1e-6);
        CHECK_REFUSED(of_normal({{3, -4}, {-4, 4}, {3, 4}, {-4, -4}}), "must be in order");
        CHECK_REFUSED(of_normal({{1, 1}, {2, 2}, {3, 3}}), "no inside");
        CHECK_REFUSED(of_normal({{10, 10}, {12, 10}, {12, 12}}), "variables and units");
    }

    TEST_CASE("the corners of a box in three variables audit to its nearest face") {
        bc::contour_points<Eigen::Dynamic> box;
        box.pieces.resize(1);
        for (unsigned k = 0; k < 8; ++k)
            box.pieces[0].emplace_back(
                bc::vector<3>{(k & 1U) != 0 ? 5.0 : -5.0, (k & 2U) != 0 ? 4.0 : -3.5, (k & 4U) != 0 ? 6.0 : -6.0});
        const bc::audit_result found = bc::audit(standard_vector(3), box);
        CHECK_RELATIVE(found.exceedance_probability, normal_above(3.5), 1e-6);
        CHECK_RELATIVE(found.buffered_exceedance_probability, buffered_above(3.5), 0.005);
        CHECK(found.convex);
    }
}

}  // namespace audit_test
