#include "../support/series.hpp"

namespace storms_test {

constexpr double smoothing_hours = 12;

/// Three-hourly independent unit normal variables about a mean, each with the correlation exp(-t^2 / (4 * 12^2)).
bc::time_series smooth_series(Eigen::Index variables, double years, double mean = 0) {
    const auto size = static_cast<Eigen::Index>(years * 2922);
    Eigen::VectorXd kernel = (-0.5 * (Eigen::ArrayXd::LinSpaced(33, -48, 48) / smoothing_hours).square()).exp();
    kernel.normalize();
    bc::time_series series{std::vector<bc::variable_label>(static_cast<std::size_t>(variables)),
                           Eigen::MatrixXd(variables, size),
                           {},
                           3.0};
    for (Eigen::Index k = 0; k < variables; ++k) {
        bc::random_stream random{11, static_cast<std::uint64_t>(k)};
        Eigen::VectorXd noise(size + 32);
        for (double& each : noise) each = random.normal();
        for (Eigen::Index t = 0; t < size; ++t) series.points(k, t) = mean + kernel.dot(noise.segment(t, 33));
    }
    return series;
}

/// By Rice's formula, the level that is crossed upward once in so many years.
double rice_level(double years) {
    return std::sqrt(2 * std::log(years * 8766 / (2 * std::numbers::pi * std::numbers::sqrt2 * smoothing_hours)));
}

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
        CHECK_REFUSED(bc::contours(smooth_series(2, 0.1), {{1e-4}}, bc::storms{}),
                      "storm peaks in some direction, but must have 20");
        CHECK_REFUSED(bc::contours(series, {{0.1}}, bc::storms{}), "the return period is too short");
    }

    TEST_CASE("a band is as wide as the independent states imply, however often each is repeated") {
        const bc::time_series distinct =
            testing::series_of({{"a", ""}, {"b", ""}}, 1500, [](auto& random) -> Eigen::VectorXd {
                const double first = random.normal();
                return Eigen::Vector2d{first, first + random.normal()};
            });
        bc::time_series series{distinct.variables, distinct.points.replicate(9, 1).reshaped(2, 9 * 1500), {}, 48.0};
        std::size_t calls = 0;
        bc::bootstrap_options options{.resamples = 99,
                                      .progress = [&](std::size_t done, std::size_t) { calls = done; }};
        const bc::contour_request request{{0.001}, {bc::contour_kind::classical}};
        const bc::confidence_bands found = bc::bootstrap(series, request, bc::form_for(series), options);
        CHECK(found.basis == "99 resamples of 74 whole years");
        CHECK(calls == 99);
        // The standard error of mean + z * sd.
        const double error = std::sqrt((1 + 3.0902 * 3.0902 / 2) / 1500);
        const bc::confidence_band& band = found.bands.at(0);
        CHECK_RELATIVE(band.upper[0] - band.lower[0], 2 * 1.6449 * error, 0.3);
        CHECK_NEAR((band.upper[0] + band.lower[0]) / 2, 3.0902, 3 * error);
        options.resamples = 5;
        CHECK_REFUSED(bc::bootstrap(series, request, bc::form_for(series), options), "at least 19");
    }

    TEST_CASE("storm bands hold Rice's level in most directions, and do not depend on the threads") {
        const bc::time_series series = smooth_series(2, 10);
        const bc::contour_request request{{3 / 8766.0}};
        const bc::confidence_band band = bc::bootstrap(series, request, bc::storms{}, {.resamples = 39}).bands.at(0);
        int held = 0;
        for (std::size_t k = 0; k < 72; ++k)
            held += band.lower.at(k) < rice_level(1) && rice_level(1) < band.upper.at(k) ? 1 : 0;
        CHECK(held >= 48);
        CHECK(band.upper[0] - band.lower[0] < 0.5);
        CHECK(bc::bootstrap(series, request, bc::storms{}, {.resamples = 39, .executor = bc::thread_executor(3)})
                  .bands.at(0)
                  .upper == band.upper);
    }
}

}  // namespace storms_test
