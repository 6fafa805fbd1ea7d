#include <buffered_contours/distributions/quantile_spline.hpp>

#include <boost/math/quadrature/gauss.hpp>

#include "../support/models.hpp"

namespace quadrature_test {

using namespace testing;

/// Every 15 degrees, and from a hundredth to 1e-14 of a radian on each side of each axis.
std::vector<point2> hard_directions() {
    std::vector<point2> directions = around(24);
    for (const double tilt : {1e-2, 1e-4, 1e-6, 1e-9, 1e-12, 1e-14}) {
        for (const double along : {1.0, -1.0}) {
            for (const double across : {tilt, -tilt})
                directions.insert(directions.end(),
                                  {point2{along, across}.normalized(), point2{across, along}.normalized()});
        }
    }
    return directions;
}

void check_against_table(const planar_model& site, const std::string& name, double pe) {
    const auto rows = reference_table(name);
    const auto found = bc::tails(site, around(static_cast<int>(rows.size())), pe, bc::quadrature{});
    for (std::size_t k = 0; k < rows.size(); ++k) {
        INFO(name, " at ", rows[k][0]);
        const double width = rows[k][1] + rows[(k + rows.size() / 2) % rows.size()][1];
        CHECK_NEAR(found[k].quantile.value, rows[k][1], 1e-9 * width);
        CHECK_NEAR(found[k].superquantile.value, rows[k][2], 1e-9 * width);
        CHECK_NEAR((found[k].mean - point2{rows[k][3], rows[k][4]}).norm(), 0, 1e-9 * width);
        // The table is rounded to 5e-11.
        CHECK_NEAR(found[k].quantile.value, rows[k][1], found[k].quantile.error + 6e-11);
        CHECK(found[k].quantile.error < 1e-9 * width);
    }
}

TEST_SUITE("estimators") {
    TEST_CASE("quadrature meets every row of the reference tables to 1e-9 of the width") {
        check_against_table(swell(), "swell", pe_25_years);
        check_against_table(wind_sea(), "wind_sea", pe_25_years);
        check_against_table(north_atlantic(), "north_atlantic", 6 / (365.25 * 24));
    }

    TEST_CASE("quadrature gives a normal vector's closed forms for tiny and large sigma, at and near the axes") {
        const auto directions = hard_directions();
        for (const double sigma : {1e-5, 0.01, 1.0, 300.0}) {
            const auto model = planar(bc::normal{{2, 1}}, [=](double x) { return bc::normal{{1 + 0.7 * x, sigma}}; });
            const Eigen::Matrix2d covariance{{1, 0.7}, {0.7, 0.49 + sigma * sigma}};
            for (const double pe : {0.25, 1e-5, 1e-12}) {
                const auto found = bc::tails(model, directions, pe, bc::quadrature{});
                for (std::size_t k = 0; k < directions.size(); ++k) {
                    const point2& u = directions[k];
                    INFO("sigma ", sigma, ", Pe ", pe, ", direction ", u[0], " ", u[1]);
                    const point2 centre{2, 2.4};
                    const double s = std::hypot(u[0] + 0.7 * u[1], sigma * u[1]);
                    const point2 widths = 2 * beta_of(pe) * covariance.diagonal().cwiseSqrt();
                    CHECK_NEAR(found[k].quantile.value, u.dot(centre) + beta_of(pe) * s, 2e-9 * beta_of(pe) * s);
                    CHECK_NEAR(found[k].superquantile.value, u.dot(centre) + buffered_beta_of(pe) * s,
                               2e-9 * beta_of(pe) * s);
                    CHECK((found[k].mean - centre - covariance * u / s * buffered_beta_of(pe))
                              .cwiseQuotient(widths)
                              .norm() < 1e-9);
                    CHECK((found[k].boundary_point - centre - covariance * u / s * beta_of(pe))
                              .cwiseQuotient(widths)
                              .norm() < 1e-4);
                }
            }
        }
    }

    TEST_CASE("quadrature handles bounded sides: two exponentials have a closed form in every direction") {
        const bc::weibull exponential{{1, 1}};
        const auto model = planar(exponential, [&](double) { return exponential; });
        auto directions = hard_directions();
        std::erase_if(directions, [](const point2& u) { return std::abs(u[0] - u[1]) < 1e-6; });
        for (const double pe : {0.25, 1e-5, 1e-12}) {
            const auto found = bc::tails(model, directions, pe, bc::quadrature{});
            for (std::size_t k = 0; k < directions.size(); ++k) {
                const long double a = directions[k][0];
                const long double b = directions[k][1];
                const auto above = [&](double c) {
                    const auto term = [&](long double own) {
                        return (c < 0 ? own >= 0 : own <= 0)
                                   ? (c < 0 ? -own : 0)
                                   : own * (c < 0 ? std::expm1(-c / own) : std::exp(-c / own));
                    };
                    return static_cast<double>((c < 0 ? -1 : 1) * (term(a) - term(b)) / (a - b));
                };
                INFO("Pe ", pe, ", direction ", directions[k][0], " ", directions[k][1]);
                CHECK_NEAR(found[k].quantile.value, crossing(above, pe, -50, 50), 1e-9 * -std::log(pe) * 0.7);
            }
        }
    }

    TEST_CASE(
        "by default three exponentials are within 0.5% of Pe at their bounded corner, where the integrand has kinks") {
        bc::random_stream random{5, 0};
        std::vector<Eigen::VectorXd> directions(100);
        for (Eigen::VectorXd& each : directions)
            each = -(random_direction(3, random).cwiseAbs().array() + 0.1).matrix().normalized();
        const auto found =
            bc::tails(independent(bc::weibull{{1, 1}}, 3), directions, 1e-7, bc::automatic{}, {bc::thread_executor(2)});
        for (std::size_t k = 0; k < found.size(); ++k) {
            // The simplex's volume, times the density's mean over it to first order.
            const Eigen::ArrayXd edges = found[k].quantile.value / directions[k].array();
            CHECK_RELATIVE(edges.prod() / 6 * std::exp(-edges.sum() / 4), 1e-7, 0.005);
        }
    }

    TEST_CASE("quadrature finds the mean of a long tail, far beyond where the probability ends") {
        for (const double slope : {0.3, 3.0}) {
            const auto model = planar(bc::normal{{0, 1}}, [=](double x) { return bc::lognormal{{slope * x, 2.5}}; });
            const double s = std::hypot(slope, 2.5);
            for (const double pe : {0.25, 1e-5, 1e-12}) {
                const auto found = bc::tails(model, {{0, 1}}, pe, bc::quadrature{}).front();
                CHECK_RELATIVE(found.quantile.value, std::exp(s * beta_of(pe)), 1e-9);
                CHECK_RELATIVE(found.superquantile.value, std::exp(s * s / 2) * normal_above(beta_of(pe) - s) / pe,
                               1e-9);
            }
        }
    }

    TEST_CASE("quadrature finds a lump far narrower than the gaps between its nodes") {
        // With no noise to speak of, T > c where Hs is within sqrt(-c) of 0.37.
        const auto model =
            planar(bc::normal{{0, 1}}, [](double x) { return bc::normal{{-(x - 0.37) * (x - 0.37), 1e-13}}; });
        const auto above = [](double c) {
            return normal_above(0.37 - std::sqrt(-c)) - normal_above(0.37 + std::sqrt(-c));
        };
        for (const double pe : {1e-2, 1e-4})
            CHECK_RELATIVE(bc::tails(model, {{0, 1}}, pe, bc::quadrature{}).front().quantile.value,
                           crossing(above, pe, -1, 0), 1e-7);
    }

    TEST_CASE("quadrature takes a dependence function with a jump") {
        const auto model = planar(bc::normal{{0, 1}}, [](double x) { return bc::normal{{x > 1.234 ? 2.0 : 0.0, 1}}; });
        const auto above = [](double c) {
            return normal_above(1.234) * normal_above(c - 2) + normal_above(-1.234) * normal_above(c);
        };
        CHECK_NEAR(bc::tails(model, {{0, 1}}, 1e-6, bc::quadrature{}).front().quantile.value,
                   crossing(above, 1e-6, 0, 20), 1e-8);
    }

    TEST_CASE("quadrature of splines agrees with a fine fixed rule, however many knots they have") {
        for (const std::size_t count : {2UL, 12UL, 33UL, 5001UL}) {
            CAPTURE(count);
            bc::random_stream random{count, 0};
            std::vector<double> values{0};
            while (values.size() < count)
                values.push_back(values.back() +
                                 (count < 100 ? 0.2 + random.uniform() : 1) * 10 / static_cast<double>(count));
            const bc::quantile_spline height{{values}};
            const auto period = [](double x) {
                return bc::quantile_spline{{{x, x + 1, x + 1.5, x + 4, x + 5, x + 9}}};
            };
            const point2 u{0.6, 0.8};
            const double level =
                bc::tails(bc::hierarchical{height, period}, {u}, 1e-5, bc::quadrature{}).front().quantile.value;
            const auto integrand = [&](double z) {
                const double x = height.from_normal(z);
                return bc::standard_normal::pdf(z) * period(x).survival((level - u[0] * x) / u[1]);
            };
            double above = 0;
            for (int panel = -900; panel < 900; ++panel)
                above +=
                    boost::math::quadrature::gauss<double, 7>::integrate(integrand, panel / 100.0, (panel + 1) / 100.0);
            CHECK_RELATIVE(above, 1e-5, 1e-8);
        }
    }

    TEST_CASE("quadrature of a mixture gives the published level of the crossed normals") {
        const auto part = [](double first, double second) {
            return planar(bc::normal{{0, first}}, [=](double) { return bc::normal{{0, second}}; });
        };
        const bc::dynamic_mixture<planar_model> crossed{{{0.5, part(1, 0.25)}, {0.5, part(0.25, 1)}}};
        const auto found = bc::tails(crossed, {at_degrees(45), at_degrees(0)}, 0.15, bc::quadrature{});
        CHECK_NEAR(found[0].quantile.value, 0.7554241545, 1e-10);
        CHECK_NEAR(found[1].quantile.value,
                   crossing([](double c) { return (normal_above(c) + normal_above(4 * c)) / 2; }, 0.15, 0, 2), 1e-9);
    }

    TEST_CASE(
        "three variables meet the reference table: to 1e-6 of the width on request, and to 0.5% of Pe by default") {
        const auto rows = reference_table("waves_and_wind");
        std::vector<Eigen::VectorXd> directions;
        directions.reserve(2 * rows.size());
        for (const auto& row : rows) directions.emplace_back(Eigen::Vector3d{row[0], row[1], row[2]}.normalized());
        for (const auto& row : rows) directions.emplace_back(-Eigen::Vector3d{row[0], row[1], row[2]}.normalized());
        const auto quick = bc::tails(waves_and_wind(), directions, 3 * pe_25_years);
        directions.resize(rows.size());
        const auto exact =
            bc::tails(waves_and_wind(), directions, 3 * pe_25_years, bc::quadrature{}, {bc::thread_executor(2)});
        for (std::size_t k = 0; k < rows.size(); ++k) {
            CAPTURE(k);
            const double width = rows[k][3] + quick[k + rows.size()].quantile.value;
            CHECK_NEAR(exact[k].quantile.value, rows[k][3], 1e-6 * width);
            CHECK_NEAR(exact[k].superquantile.value, rows[k][4], 1e-6 * width);
            // A tail falls by about a factor e over its mean excess.
            CHECK_NEAR(quick[k].quantile.value, rows[k][3], 0.004 * (rows[k][4] - rows[k][3]));
            CHECK_NEAR(quick[k].quantile.value, rows[k][3], quick[k].quantile.error + 1e-6);
        }
        CHECK_REFUSED(bc::tails(independent(bc::normal{{0, 1}}, 4), {Eigen::Vector4d::Ones()}, 0.1, bc::quadrature{}),
                      "must have 2 or 3");
    }
}

}  // namespace quadrature_test
