#include <buffered_contours/rosenblatt.hpp>

#include "../support/models.hpp"

namespace curves_test {

using namespace testing;

void check_passes(const bc::region_contour<2>& curve, const std::vector<point2>& points) {
    for (const point2& each : points) {
        CHECK(curve.contains(each - point2{0, 3e-3}));
        CHECK_FALSE(curve.contains(each + point2{0, 3e-3}));
    }
}

TEST_SUITE("rosenblatt") {
    TEST_CASE("the North Atlantic's AND and OR curves pass through the reference points") {
        const auto both = bc::and_curve(north_atlantic(), 3 * pe_25_years);
        check_passes(both, {{10, 13.9860}, {14, 13.7634}, {15, 13.1975}});
        check_passes(bc::or_curve(north_atlantic(), 3 * pe_25_years), {{15.5, 14.2668}, {16, 14.0767}, {18, 13.9913}});
        CHECK_NEAR(both.support({1, 0}), 15.2324, 1e-3);
        CHECK_CODE(both.diagnostics(), "not-a-design-contour");
        CHECK_REFUSED(both.area(), "open curve");
        CHECK_REFUSED(bc::and_curve(waves_and_wind(), 1e-3), "must be 2");
    }

    TEST_CASE("every vertex has Pe, for independent variables and for nearly equal or opposite ones") {
        for (const double pe : {0.3, 1e-3, 1e-9}) {
            const auto independent_pair = planar(bc::normal{{0, 1}}, [](double) { return bc::normal{{0, 1}}; });
            const auto both = bc::and_curve(independent_pair, pe);
            for (const point2& v : both.vertices()) CHECK_RELATIVE(normal_above(v[0]) * normal_above(v[1]), pe, 1e-4);
            const auto either = bc::or_curve(independent_pair, pe);
            for (const point2& v : either.vertices())
                CHECK_RELATIVE(normal_above(v[0]) + normal_above(v[1]) - normal_above(v[0]) * normal_above(v[1]), pe,
                               1e-4);
            const auto equal = bc::and_curve(planar(bc::normal{{0, 1}}, [](double x) { return bc::normal{{x, 1e-5}}; }),
                                             pe, {.tolerance = 0.01});
            for (const point2& v : equal.vertices()) CHECK_RELATIVE(normal_above(v.maxCoeff()), pe, 1e-3);
        }
        const auto opposite = bc::or_curve(planar(bc::normal{{0, 1}}, [](double x) { return bc::normal{{-x, 1e-5}}; }),
                                           1e-4, {.tolerance = 0.01});
        for (const point2& v : opposite.vertices()) CHECK_RELATIVE(normal_above(v[0]) + normal_above(v[1]), 1e-4, 1e-3);
    }
}

}  // namespace curves_test
