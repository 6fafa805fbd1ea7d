#include <buffered_contours/io/record.hpp>
#include <buffered_contours/rosenblatt.hpp>

#include "../support/simulated.hpp"
#include "../support/storms.hpp"

namespace extremes_test {

using testing::peak;

double known(const std::optional<double>& value) {
    REQUIRE(value);
    return value.value_or(0);
}

bc::return_levels first_at(const bc::time_series& series, double years) {
    return bc::extremes(series, {{years}}).variables.at(0).return_values.at(0);
}

/// Each variable's values are the peaks of the contours, in both countings.
void check_agreement(const bc::time_series& series) {
    const bc::fitted_model model = bc::fit_model(series);
    for (const double years : {1.0, 50.0}) {
        CAPTURE(years);
        const double pe = bc::exceedance_probability({years, series.state_hours.value_or(0)});
        const bc::counted_model counted = bc::by_storms(model, pe);
        const auto by_states = bc::contours(model, {{pe}});
        const auto by_storms = bc::contours(counted.model, {{counted.exceedance_probability}});
        const auto direct = bc::contours(series, {{pe}}, bc::storms{});
        for (const bc::variable_extremes& own : bc::extremes(series, {{years}}).variables) {
            const auto k = static_cast<Eigen::Index>(own.variable);
            const bc::return_levels& at = own.return_values.at(0);
            CHECK_RELATIVE(peak(by_states[0], k), known(at.by_states), 0.01);
            CHECK_RELATIVE(peak(by_states[1], k), known(at.buffered_by_states), 0.01);
            for (const auto* const each : {&by_storms, &direct}) {
                CHECK_RELATIVE(peak(each->at(0), k), known(at.by_storms), 0.01);
                CHECK_RELATIVE(peak(each->at(1), k), known(at.buffered_by_storms), 0.01);
            }
        }
    }
}

TEST_SUITE("fitting") {
    TEST_CASE("a smooth normal process has its own quantile by states, and Rice's level by storms") {
        const bc::time_series series = testing::smooth_series(1, 200);
        for (const double years : {1.0, 10.0}) {
            const bc::return_levels found = first_at(series, years);
            CHECK_RELATIVE(known(found.by_states), bc::standard_normal::upper_quantile(3 / (8766 * years)), 0.03);
            CHECK_RELATIVE(known(found.by_storms), testing::rice_level(years), 0.03);
        }
        // The year's maximum is below a level if no storm passes it.
        CHECK_RELATIVE(known(first_at(series, 10).by_annual_maxima), testing::rice_level(-1 / std::log(0.9)), 0.03);
        CHECK_FALSE(first_at(series, 1).by_annual_maxima);
    }

    TEST_CASE("cyclones have their closed-form levels, and the margin shrinks as the record grows") {
        const simulated::cyclones storms;
        std::vector<double> widths;
        for (const double years : {10.0, 100.0}) {
            constexpr int records = 12;
            Eigen::Array3d mean = Eigen::Array3d::Zero();
            for (std::uint64_t seed = 0; seed < records; ++seed) {
                const bc::return_levels found = first_at(storms.record(years, 6, seed), 50);
                const bc::level_band band = found.band.value_or(bc::level_band{});
                mean +=
                    Eigen::Array3d{known(found.by_states), known(found.by_storms), band.upper - band.lower} / records;
            }
            CHECK_RELATIVE(mean[0], storms.by_states(50, 6), years == 10 ? 0.15 : 0.06);
            CHECK_RELATIVE(mean[1], storms.by_storms(50), years == 10 ? 0.15 : 0.06);
            widths.push_back(mean[2]);
        }
        CHECK(widths[1] < widths[0] / 2);
        CHECK_CODE(bc::extremes(storms.record(30, 6, 1), {{50}}).diagnostics, "long-storm-tail");
    }

    TEST_CASE("values rise with the period, those by states are the higher, and bands hold their values") {
        for (std::uint64_t seed = 0; seed < 12; ++seed) {
            CAPTURE(seed);
            const double years = std::array{0.4, 2.0, 12.0}.at(seed % 3);
            const bc::time_series series = seed % 2 == 0
                                               ? simulated::cyclones{}.record(years, 3, seed)
                                               : simulated::record(simulated::sites().at(seed / 4), years, 3, seed);
            for (const bc::variable_extremes& own : bc::extremes(series, {{0.5, 1, 10, 100, 1e4}}).variables) {
                double last = 0;
                for (const bc::return_levels& each : own.return_values) {
                    const bc::level_band band = each.band.value_or(bc::level_band{});
                    CHECK(known(each.by_storms) > std::exchange(last, known(each.by_storms)));
                    CHECK(known(each.by_states) >= 0.999 * last);
                    CHECK(known(each.buffered_by_storms) > last);
                    CHECK((band.lower < last && last < band.upper));
                }
            }
        }
    }

    TEST_CASE("the stated tail gives the values by storms") {
        const auto found =
            bc::extremes(simulated::record(simulated::sites()[1], 20, 3, 1), {{1, 10, 50, 100}}).variables[0];
        const bc::pareto_tail tail = found.tail.value_or(bc::pareto_tail{});
        for (const bc::return_levels& each : found.return_values) {
            const double storms = tail.storms_per_year * known(each.return_period_years);
            CHECK_RELATIVE(tail.threshold + tail.scale * (std::pow(storms, tail.shape) - 1) / tail.shape,
                           known(each.by_storms), 0.01);
        }
    }

    TEST_CASE("return values are the peaks of the contours") {
        check_agreement(simulated::record(simulated::sites()[0], 10, 3, 1));
        check_agreement(simulated::cyclones{}.record(10, 3, 1));
    }

    TEST_CASE("IFORM by storms reaches Rice's level, from the default fit and from a recipe") {
        const bc::time_series series = testing::smooth_series(2, 100);
        for (const bc::recipe which : {bc::recipe::splines, bc::recipe::ew_split_lognormal}) {
            const auto own = bc::by_storms(bc::fit_model(series, bc::form_for(series, which)), 3 / 8766.0);
            const auto contour = bc::iform(own.model, own.exceedance_probability);
            for (const Eigen::Index k : {0, 1})
                CHECK_RELATIVE(contour.support(Eigen::VectorXd::Unit(2, k)), testing::rice_level(1), 0.04);
        }
    }

    TEST_CASE("rows in no order give nearly the values by states of the record, and none by storms") {
        const bc::time_series series = simulated::record(simulated::sites()[0], 20, 3, 3);
        bc::time_series sorted = series;
        std::ranges::sort(sorted.points.row(0));
        bc::time_series shuffled = series;
        for (Eigen::Index k = 0; k < series.points.cols(); ++k)
            shuffled.points.col(k) = series.points.col(k * 7919 % series.points.cols());
        for (const bc::time_series* const each : {&sorted, &shuffled}) {
            const bc::return_levels found = first_at(*each, 50);
            CHECK_RELATIVE(known(found.by_states), known(first_at(series, 50).by_states), 0.1);
            CHECK_FALSE((found.by_storms || found.by_annual_maxima));
        }
        CHECK_REFUSED(bc::by_storms(bc::fit_model(shuffled), 1e-4), "storms cannot be counted");
    }

    TEST_CASE("a year with long gaps is left out of the maxima, unless its storm is among the highest") {
        bc::time_series series = testing::atlantic_series(8784 + 8760 * 3 + 8784 + 8760 + 200);
        series.points.rightCols(200).row(0).setConstant(1);
        CHECK(bc::extremes(series, {{50}}).variables[0].annual_maxima.size() == 6);
        series.points(0, series.points.cols() - 1) = 20;
        CHECK(bc::extremes(series, {{50}}).variables[0].annual_maxima.at(0) == 20);
    }

    TEST_CASE("a model gives its own quantiles by states alone") {
        const bc::joint_model sea{simulated::sites()[0].model(), {.state_hours = 3}};
        const bc::return_levels found = bc::extremes(sea, {{50}}).variables.at(0).return_values.at(0);
        CHECK_RELATIVE(known(found.by_states), 0.8888 + 2.776 * std::pow(std::log(50 * 2922), 1 / 1.471), 1e-6);
        CHECK_FALSE((found.by_storms || found.band));
    }
}

TEST_SUITE("data") {
    TEST_CASE("return values are the peaks of the contours at real buoys") {
        for (const std::string buoy : {"A", "B", "C"})
            check_agreement(bc::read_record(testing::data_folder() / "buoy" / (buoy + ".txt")));
    }
}

}  // namespace extremes_test
