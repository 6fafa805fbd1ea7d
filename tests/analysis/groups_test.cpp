#include <buffered_contours/analysis.hpp>
#include <buffered_contours/fitting/detail/storm_tail.hpp>

#include "../support/series.hpp"

namespace groups_test {

using namespace testing;

/// Twenty years of three-hour states in four sectors, whose Weibulls have these scales and the shape 2. The last is
/// rare.
constexpr std::array scales{2.0, 4.0, 1.0, 3.0};
constexpr std::array shares{0.5, 0.3, 0.1995, 0.0005};

bc::time_series four_sectors() {
    std::vector<double> degrees;
    bc::time_series series = series_of({{"Hs", "m"}, {"Tz", "s"}}, 58'440, [&](bc::random_stream& random) {
        double place = random.uniform();
        std::size_t k = 0;
        while (k < 3 && (place -= shares.at(k)) > 0) ++k;
        degrees.push_back(std::fmod(315 + 90 * (static_cast<double>(k) + random.uniform()), 360));
        const double hs = weibull_value(random, scales.at(k), 2);
        return Eigen::Vector2d{hs, (4 + 2 * std::sqrt(hs)) * std::exp(0.1 * random.normal())};
    });
    for (auto& each : series.times) each += 2 * (each - std::chrono::sys_days{std::chrono::year{2000} / 1 / 1});
    series.state_hours = 3;
    series.directions = {"direction", degrees, bc::direction_sense::to};
    return series;
}

double height_of(const bc::any_contour<Eigen::Dynamic>& contour) { return contour.support(Eigen::Vector2d{1, 0}); }

TEST_CASE("the three rules give the reference's sector heights and composite return periods") {
    constexpr std::array per_cent{19.45, 0.81, 0.29, 0.26, 0.48, 6.82, 14.82, 10.18, 10.11, 11.55, 9.87, 15.36};
    constexpr std::array shape{1.155, 1.362, 1.356, 1.481, 1.347, 1.589, 1.499, 1.552, 1.472, 1.319, 1.149, 1.149};
    constexpr std::array scale{1.38, 0.954, 1.051, 1.151, 1.204, 2.976, 2.424, 2.466, 2.388, 2.206, 1.731, 1.782};
    constexpr std::array location{0.69, 0.51, 0.51, 0.53, 0.59, 0.41, 0.52, 0.32, 0.4, 0.43, 0.55, 0.59};
    const double pe = 3 / (100 * 8766.0);
    std::vector<bc::group_tail> sectors;
    sectors.reserve(12);
    for (std::size_t k = 0; k < 12; ++k)
        sectors.push_back({per_cent.at(k) / 100, [own = bc::weibull{{scale.at(k), shape.at(k), location.at(k)}}](
                                                     double x) { return own.survival(x); }});
    for (const auto& [rule, north, years] : {std::tuple{bc::sector_rule::plain, 11.65, 8.33},
                                             {bc::sector_rule::norsok, 13.18, 36.0},
                                             {bc::sector_rule::equal_risk, 13.77, 100.0}}) {
        CHECK_NEAR(bc::weibull({1.38, 1.155, 0.69}).upper_quantile(bc::group_probability(pe, 0.1945, rule, 12)), north,
                   0.005);
        CHECK_RELATIVE(100 * pe / bc::composite_probability(pe, sectors, rule, 14.95), years, 4e-3);
    }
}

TEST_CASE("each sector has its own level by a fit and by storms, and a rare one leans on its neighbours") {
    for (const bc::contour_method method : {bc::contour_method::automatic, bc::contour_method::storms}) {
        const bc::study found =
            bc::study_contours(four_sectors(), {.return_periods_years = {5},
                                                .method = method,
                                                .groups = bc::group_options{4, bc::sector_rule::equal_risk}});
        REQUIRE(found.groups.size() == 4);
        for (std::size_t k = 0; k < 3; ++k) {
            const bc::study_group& group = found.groups[k];
            CHECK_NEAR(group.share, shares.at(k), 0.01);
            const double pe = 3 / (5 * 4 * 8766 * group.share);
            CHECK_RELATIVE(group.contours.at(0).exceedance_probability(), pe, 1e-12);
            CHECK_RELATIVE(height_of(group.contours[0]), scales.at(k) * std::sqrt(-std::log(pe)), 0.08);
        }
        // It has 29 states, whose own level is 6.2 m.
        CHECK_RELATIVE(height_of(found.groups[3].contours.at(0)), 3 * std::sqrt(std::log(20 * 8766 * shares[3] / 3)),
                       0.3);
        CHECK_CONTAINS(message_with(found.diagnostics, "direction-sense"), "go to");
        CHECK_RELATIVE(found.composites.at(0).composite_probability, 3 / (5 * 8766.0), 1e-12);
    }
}

TEST_CASE("the capped rule keeps every kind of contour inside the whole record's") {
    using kind = bc::contour_kind;
    const bc::study found =
        bc::study_contours(four_sectors(), {.return_periods_years = {5},
                                            .kinds = {kind::buffered, kind::valid, kind::iform, kind::or_curve},
                                            .groups = bc::group_options{4, bc::sector_rule::norsok}});
    for (std::size_t k = 0; k < 4; ++k) {
        for (const Eigen::VectorXd& each : found.groups[1].contours.at(k).vertices())
            CHECK(found.contours[k].contains(each + 1e-6 * (Eigen::Vector2d{2, 7} - each)));
    }
    // One sector has all the highest waves. Its own buffered level for ten years is x + 8 / x, to first order.
    const double level = 4 * std::sqrt(std::log(0.3 * 10 * 8766 / 3));
    CHECK_RELATIVE(height_of(found.groups[1].contours[0]), std::min(level + 8 / level, height_of(found.contours[0])),
                   0.02);
    // It fails at about the whole's rate, and the other three at half of that.
    CHECK_RELATIVE(found.composites.at(0).composite_probability, 2.5 * 3 / (5 * 8766.0), 0.25);
}

TEST_CASE("months have their calendar's shares, and storms with no direction stay in the sectors") {
    bc::time_series series = four_sectors();
    const bc::study months = bc::study_contours(series, {.return_periods_years = {12}, .groups = bc::group_options{}});
    CHECK(months.groups.at(1).label == "February");
    CHECK_RELATIVE(months.groups[1].share, 28.25 / 365.25, 1e-12);
    CHECK_RELATIVE(months.composites.at(0).composite_probability, 3 / 8766.0, 1e-12);
    for (Eigen::Index k = 0; k < series.points.cols(); ++k) {
        if (series.directions && series.points(0, k) > 6)
            series.directions->degrees[static_cast<std::size_t>(k)] = std::nan("");
    }
    const bc::study sectors = bc::study_contours(series, {.return_periods_years = {5}, .groups = bc::group_options{4}});
    CHECK_RELATIVE(height_of(sectors.groups.at(1).contours.at(0)), height_of(sectors.contours[0]), 0.03);
    CHECK_CONTAINS(message_with(sectors.diagnostics, "directions-missing"), "the highest Hs");
    series.times.clear();
    CHECK_REFUSED(bc::study_contours(series, {.return_periods_years = {5}, .groups = bc::group_options{}}),
                  "need the times");
}

TEST_CASE("no group passes the whole in any direction, and each rises with the return period") {
    for (const bc::counting counts : bc::all_countings) {
        const bc::study found = bc::study_contours(four_sectors(), {.return_periods_years = {2, 50},
                                                                    .bands = bc::band_options{},
                                                                    .groups = bc::group_options{4, {}, true},
                                                                    .counts = counts});
        REQUIRE(found.groups.size() == 16);
        for (const bc::study_group& group : found.groups) {
            CHECK(group.bands.at(0).has_value());
            CHECK(group.designs.size() == 4);
            for (int turn = 0; turn < 24; ++turn) {
                const Eigen::Vector2d along{std::cos(0.27 * turn), std::sin(0.27 * turn)};
                for (std::size_t k = 0; k < 4; ++k)
                    CHECK(group.contours.at(k).support(along) <= found.contours[k].support(along) + 1e-9);
                CHECK(group.contours[0].support(along) <= group.contours[2].support(along) + 1e-9);
            }
        }
    }
}

TEST_CASE("the groups' rates add up to the whole's") {
    const bc::time_series series = four_sectors();
    std::vector<double> years(40);
    for (std::size_t k = 0; k < years.size(); ++k) years[k] = std::pow(1.8, k);
    const bc::study found = bc::study_extremes(bc::record{series}, {.return_periods_years = years, .force = true},
                                               {.groups = bc::group_options{4, {}, true}});
    // At the whole's level for 1.8^6 years, from each group's own table.
    const double level = found.extremes.variables[0].return_values[6].by_states.value_or(0);
    std::array<double, 2> rates{};
    for (const bc::study_group& group : found.groups) {
        bc::detail::rate_curve own;
        for (const bc::return_levels& each : group.extremes.variables.at(0).return_values)
            own.add(each.by_states.value_or(0), std::log(each.return_period_years.value_or(0)));
        rates.at(group.grouping == bc::grouping::months ? 0 : 1) += own.rate(level);
    }
    for (const double each : rates) CHECK_RELATIVE(each * years[6], 1.0, 0.03);
}

TEST_CASE("a group's periods are those of its own sea states") {
    bc::time_series series = four_sectors();
    for (Eigen::Index k = 0; k < series.points.cols(); ++k) {
        if (series.directions && std::abs(series.directions->degrees[static_cast<std::size_t>(k)] - 180) < 45)
            series.points(1, k) *= 1.2;
    }
    const bc::study found =
        bc::study_extremes(bc::record{series}, {.return_periods_years = {1}}, {.groups = bc::group_options{4}});
    for (const auto& [sector, factor] : {std::pair{0U, 1.0}, {1U, 1.0}, {2U, 1.2}}) {
        const bc::associated_value& own = found.groups.at(sector).associated.at(0);
        CHECK_RELATIVE(own.values.median, factor * (4 + 2 * std::sqrt(own.given.value)), 0.06);
    }
}

}  // namespace groups_test
