#include "../support/storms.hpp"
#include "../support/simulated.hpp"

namespace storms_test {

using testing::rice_level;
using testing::smooth_series;

TEST_SUITE("fitting") {
    TEST_CASE("storm levels of a smooth normal process are Rice's, in two and three variables") {
        for (const Eigen::Index variables : {2, 3}) {
            const bc::time_series series = smooth_series(variables, 400);
            const auto all =
                bc::contours(series, {{3 / 876.6, 3 / 8766.0, 3 / 87660.0}}, bc::storms{}, {.directions = 12});
            for (std::size_t rarity = 0; rarity < 3; ++rarity) {
                const double years = std::array{0.1, 1.0, 10.0}.at(rarity);
                CAPTURE(years);
                const auto found = std::span{all}.subspan(2 * rarity, 2);
                const double level = rice_level(years);
                const double mean_peak = level + bc::standard_normal::survival(level) / bc::standard_normal::pdf(level);
                CHECK(found[0].method() == "storms");
                for (std::size_t k = 0; k < 12; ++k) {
                    CHECK_RELATIVE(found[0].levels()[k], level, 0.04);
                    CHECK_RELATIVE(found[1].levels()[k], mean_peak, 0.05);
                    CHECK_NEAR(found[0].levels()[k], level, 4 * found[0].level_errors()[k]);
                    CHECK(found[0].level_errors()[k] < 0.03 * level);
                }
            }
        }
    }

    TEST_CASE("gaps do not change the rate of storms") {
        bc::time_series series = smooth_series(2, 50);
        const auto whole = bc::contours(series, {{3 / 8766.0}}, bc::storms{}, {.directions = 4}).front();
        // A year's gap after each year.
        for (Eigen::Index k = 0; k < series.points.cols(); ++k)
            series.times.emplace_back(std::chrono::hours{3 * (k + k / 2922 * 2922)});
        CHECK_NEAR(bc::observed_years(series).value_or(0), 50, 1e-9);
        const auto gapped = bc::contours(series, {{3 / 8766.0}}, bc::storms{}, {.directions = 4}).front();
        CHECK_RELATIVE(gapped.levels()[0], rice_level(1), 0.04);
        CHECK_RELATIVE(gapped.levels()[0], whole.levels()[0], 0.005);
    }

    TEST_CASE("storm contours stay above zero where the record does, and need enough storms") {
        bc::time_series series = smooth_series(2, 3);
        series.points = series.points.colwise() - (series.points.rowwise().minCoeff().array() - 0.01).matrix().eval();
        CHECK(testing::peak(bc::contours(series, {{1e-7}}, bc::storms{}).back(), 0, -1) >= 0);
        CHECK_REFUSED(bc::contours(smooth_series(2, 0.1), {{1e-4}}, bc::storms{}), "storms cannot be counted");
        CHECK_REFUSED(bc::contours(series, {{0.1}}, bc::storms{}), "the return period is too short");
    }

    TEST_CASE("storms with a Pareto shape of 0.25 give their closed-form levels") {
        // A state every five days, so that each is a storm of its own.
        bc::time_series series =
            testing::series_of({{"a", ""}, {"b", ""}}, 30'000, [](auto& random) -> Eigen::VectorXd {
                return Eigen::Vector2d{4 * (std::pow(random.uniform(), -0.25) - 1), random.normal()};
            });
        series.times.clear();
        series.state_hours = 120;
        const auto along_first = [&](const bc::storms& method, std::size_t kind) {
            return testing::peak(bc::contours(series, {{1e-3}}, method).at(kind), 0);
        };
        const double level = 4 * (std::pow(1e-3, -0.25) - 1);
        CHECK_RELATIVE(along_first({}, 0), level, 0.1);
        CHECK_RELATIVE(along_first({}, 1), (level + 1) / 0.75, 0.15);
        // An exponential tail on the highest tenth has the scale of their mean excess. Only the upper half of the
        // states are peaks.
        const double threshold = 4 * (std::pow(0.1, -0.25) - 1);
        CHECK_RELATIVE(along_first({.tail_share = 0.2, .shape = bc::shape_bounds{0, 0}}, 0),
                       threshold + (1 + 0.25 * threshold) / 0.75 * std::log(100), 0.05);
        CHECK_REFUSED(along_first({.shape = bc::shape_bounds{0.2, 0.1}}, 0), "the greatest shape is 0.1");
    }

    TEST_CASE("storm contours touch their levels, and the classical lies inside the buffered") {
        for (const simulated::site& where : simulated::sites()) {
            INFO(where.name);
            const auto both = bc::contours(simulated::record(where, 3, 3, 5), {{3 / (50 * 8766.0)}}, bc::storms{});
            CHECK(both[1].encloses(both[0]));
            for (const auto& each : both) {
                for (std::size_t k = 0; k < each.levels().size(); ++k) {
                    const Eigen::VectorXd& along = each.directions()[k];
                    CHECK_NEAR(each.support(along), each.levels()[k],
                               0.01 * (each.support(along) + each.support(-along)));
                }
            }
        }
    }
}

}  // namespace storms_test
