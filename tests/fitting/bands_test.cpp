#include "../support/simulated.hpp"
#include "../support/storms.hpp"

namespace bands_test {

/// Of a 90% band from so many blocks. Student's t is from tables.
double width_in_errors(double blocks, double t) { return 2 * t * std::sqrt(blocks / (blocks - 1)); }

TEST_SUITE("fitting") {
    TEST_CASE("a band is as wide as the independent states imply, however often each is repeated") {
        const bc::time_series distinct =
            testing::series_of({{"a", ""}, {"b", ""}}, 1500, [](auto& random) -> Eigen::VectorXd {
                const double first = random.normal();
                return Eigen::Vector2d{first, first + random.normal()};
            });
        bc::time_series series{distinct.variables, distinct.points.replicate(9, 1).reshaped(2, 9 * 1500), {}, 48.0};
        std::size_t calls = 0;
        bc::bootstrap_options options{.resamples = 399, .progress = [&](const bc::progress_report& report) {
                                          calls = std::max(calls, report.done);
                                      }};
        const bc::contour_request request{{0.001}, {bc::contour_kind::classical}};
        const bc::confidence_bands found = bc::bootstrap(series, request, bc::form_for(series), options);
        CHECK(found.basis == "399 resamples of 74 whole years");
        CHECK(calls == 399);
        // The standard error of mean + z * sd.
        const double error = std::sqrt((1 + 3.0902 * 3.0902 / 2) / 1500);
        const bc::confidence_band& band = found.bands.at(0);
        CHECK_RELATIVE(band.upper[0] - band.lower[0], width_in_errors(74, 1.6660) * error, 0.3);
        CHECK_NEAR((band.upper[0] + band.lower[0]) / 2, 3.0902, 3 * error);
        options.resamples = 5;
        CHECK_REFUSED(bc::bootstrap(series, request, bc::form_for(series), options), "at least 19");
    }

    TEST_CASE("90% bands hold the true high-wave levels of ten simulated years at least 80% of the time") {
        constexpr double state_hours = 12;
        const bc::contour_request request{{state_hours / (20 * 8766)}, {bc::contour_kind::classical}};
        const double storm_score = simulated::storm_score(20, state_hours);
        simulated::coverage fitted;
        simulated::coverage storms;
        std::uint64_t seed = 0;
        for (const simulated::site& where : simulated::sites()) {
            for (int k = 0; k < 10; ++k) {
                const bc::time_series series = simulated::record(where, 10, state_hours, ++seed);
                fitted.add_high_side(
                    bc::bootstrap(series, request, bc::form_for(series, bc::recipe::splines)).bands.at(0), where,
                    series);
                storms.add(bc::bootstrap(series, request, bc::storms{}).bands.at(0), 0,
                           where.height.from_normal(storm_score));
            }
        }
        CHECK(fitted.share() >= 0.8);
        CHECK(storms.share() >= 0.8);
    }

    TEST_CASE("storm bands hold Rice's level in most directions, and do not depend on the threads") {
        const bc::time_series series = testing::smooth_series(2, 10);
        const bc::contour_request request{{3 / 8766.0}};
        const bc::confidence_band band = bc::bootstrap(series, request, bc::storms{}).bands.at(0);
        simulated::coverage found;
        for (std::size_t k = 0; k < band.directions.size(); ++k) found.add(band, k, testing::rice_level(1));
        CHECK(found.share() >= 0.8);
        // Ten crossings give the rate to 1 / sqrt(10), and the level u to 1 / u of that.
        CHECK_RELATIVE(band.upper[0] - band.lower[0], 2 * 1.6449 / (std::sqrt(10) * testing::rice_level(1)), 0.3);
        CHECK(bc::bootstrap(series, request, bc::storms{}, {.executor = bc::thread_executor(3)}).bands.at(0).upper ==
              band.upper);
    }

    TEST_CASE("one year and four fragments of ten days are not five years") {
        bc::time_series series = testing::atlantic_series(8766 + 4 * 240);
        for (std::size_t k = 8766; k < series.times.size(); ++k)
            series.times[k] += std::chrono::hours{8766 * ((k - 8766) / 240) + 4000};
        const auto found =
            bc::bootstrap(series, {{1e-3}}, bc::form_for(series, bc::recipe::ew_hs_tz), {.resamples = 19});
        CHECK_CODE(found.diagnostics, "rough-bands");
        CHECK_CONTAINS(found.basis, " days");
        CHECK_CODE(bc::bootstrap(series, {{1e-3}}, bc::storms{}).diagnostics, "rough-bands");
    }

    TEST_CASE("a valid contour has a band of its own, which is no lower than the classical one") {
        // A cross, whose classical contour falls short at the corners.
        const auto series = testing::series_of({{"a", ""}, {"b", ""}}, 20'000, [](auto& random) -> Eigen::VectorXd {
            const double first = random.normal();
            return Eigen::Vector2d{first, (std::abs(first) < 0.3 ? 2 : 0.1) * random.normal()};
        });
        const bc::contour_request request{{0.11}, {bc::contour_kind::classical, bc::contour_kind::valid}};
        const bc::model_form form = bc::form_for(series, bc::recipe::splines);
        const auto bands = bc::bootstrap(series, request, form).bands;
        REQUIRE(bands.size() == 2);
        CHECK(bands[1].kind == bc::contour_kind::valid);
        CHECK(std::ranges::equal(bands[1].lower, bands[0].lower, std::greater_equal{}));
        CHECK(std::ranges::equal(bands[1].upper, bands[0].upper, std::greater_equal{}));
        CHECK(bands[1].lower != bands[0].lower);
        // The first variable is a unit normal one.
        CHECK((bands[0].lower[0] < 1.2265 && 1.2265 < bands[0].upper[0]));
    }
}

}  // namespace bands_test
