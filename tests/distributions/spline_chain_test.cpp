#include <buffered_contours/distributions/quantile_table.hpp>

#include "../support/models.hpp"

namespace spline_chain_test {

using namespace testing;

std::vector<bc::quantile_table> three_tables(double zero_below) {
    const std::vector<double> first{0.1, 0.5, 1, 3, 9};
    bc::quantile_table second{.at = first};
    bc::quantile_table third{
        .at = first, .links = {{1, {0.2, 0.3, -0.4, 0.5, 0.1}}}, .score_sd = {0.9, 0.8, 0.7, 0.8, 1}};
    for (const double x : first) {
        second.rows.push_back({x, 2 * x + 1, 4 * x + 5});
        third.rows.push_back({-x, 0, std::sqrt(x), 3 + x});
    }
    return {{.rows = {first}, .zero_below = zero_below}, second, third};
}

TEST_SUITE("distributions") {
    TEST_CASE("the smooth map of quantile tables gives what each conditional gives in turn") {
        for (const double zero_below : {0.0, 1.1}) {
            const std::vector<bc::quantile_table> tables = three_tables(zero_below);
            const auto map = bc::detail::smooth_map_of(tables);
            REQUIRE(map);
            bc::random_stream random{2, 0};
            for (int trial = 0; trial < 200; ++trial) {
                std::vector<double> point{4 * random.normal(), 4 * random.normal(), 4 * random.normal()};
                std::vector<double> expected;
                expected.reserve(point.size());
                for (const double score : point)
                    expected.push_back(bc::detail::linked_spline(tables, expected).from_normal(score));
                map(point);
                for (std::size_t k = 0; k < point.size(); ++k) CHECK_NEAR(point[k], expected[k], 1e-9);
            }
        }
    }

    TEST_CASE("a straight spline with zeros is a normal variable that is zero below a level") {
        const bc::quantile_spline rain{{.values = {-7, 9}, .zero_below = 1.5}};
        const double dry = bc::standard_normal::cdf(0.5);
        CHECK(rain.from_normal(0.49) == 0);
        CHECK_NEAR(rain.from_normal(0.51), 1.51, 1e-12);
        CHECK(rain.cdf(-1e-9) == 0);
        CHECK_NEAR(rain.cdf(0), dry, 1e-12);
        CHECK(rain.pdf(1) == 0);
        CHECK_NEAR(rain.mean(), 1 - dry + bc::standard_normal::pdf(0.5), 1e-12);
        CHECK_NEAR(rain.upper_partial_mean(1), rain.mean(), 1e-12);
        CHECK_NEAR(rain.lower_partial_mean(1), 0, 1e-12);
    }
}

}  // namespace spline_chain_test
