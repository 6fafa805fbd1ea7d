#include "../support/problems.hpp"

namespace refinement_test {

using namespace testing;
constexpr auto classical = bc::contour_kind::classical;
constexpr auto buffered = bc::contour_kind::buffered;

/// Deviations of 1, 10, 100 and so on about a mean of 5, and correlations of one half.
any_normal scaled_vector(Eigen::Index count) {
    point deviations = point::LinSpaced(count, 0, static_cast<double>(count - 1));
    for (double& each : deviations) each = std::pow(10.0, each);
    Eigen::MatrixXd covariance = deviations.lazyProduct(deviations.transpose()) / 2;
    covariance.diagonal() *= 2;
    return {point::Constant(count, 5), covariance};
}

void check_bounds(const bc::contour_bounds& found, double truth, double width) {
    CHECK(found.inner <= truth + 1e-9 * width);
    CHECK(found.outer >= truth - 1e-9 * width);
    CHECK(found.outer - found.inner <= 0.005 * width);
    CHECK(found.warnings.empty());
}

TEST_SUITE("reliability") {
    TEST_CASE("a refined contour of a normal vector has the ellipsoid's support and inside, whatever the units") {
        for (const Eigen::Index count : {2, 5, 10}) {
            const any_normal normal = scaled_vector(count);
            for (const bc::contour_kind kind : {classical, buffered}) {
                const bc::refined_contour contour{bc::joint_model{normal}, 1e-5, kind};
                const double radius = kind == buffered ? buffered_beta_of(1e-5) : beta_of(1e-5);
                bc::random_stream random{1, 0};
                for (int trial = 0; trial < 3; ++trial) {
                    const point u =
                        random_direction(count, random).cwiseQuotient(normal.covariance().diagonal().cwiseSqrt());
                    const double reach = radius * std::sqrt(u.dot(normal.covariance().lazyProduct(u)));
                    check_bounds(contour.support(u), u.dot(normal.mean()) + reach, 2 * reach);
                    const point scores = radius * random_direction(count, random);
                    CHECK(contour.contains(normal.from_normal(0.995 * scores)));
                    CHECK(!contour.contains(normal.from_normal(1.011 * scores)));
                }
            }
        }
    }

    TEST_CASE("the largest of a convex, a concave and a kinked g on a ball lies between the bounds") {
        const double radius = buffered_beta_of(1e-5);
        for (const Eigen::Index count : {3, 6, 10}) {
            CAPTURE(count);
            const bc::refined_contour ball{bc::joint_model{standard_vector(count)}, 1e-5, buffered};
            const point target = point::LinSpaced(count, 3, 6);
            check_bounds(ball.largest([&](const point& v) { return (v + target).norm(); }), target.norm() + radius,
                         2 * radius);
            check_bounds(ball.largest([&](const point& v) { return -(v - target).norm(); }), radius - target.norm(),
                         2 * radius);
            check_bounds(ball.largest([](const point& v) { return v[0] * v[1] + v[2]; }), (radius * radius + 1) / 2,
                         radius * radius + 1);
            check_bounds(ball.largest([](const point& v) { return v.head(3).minCoeff(); }), radius / std::sqrt(3),
                         2 * radius);
        }
    }

    // For orthogonal margins a_k u_k'v, the least is largest where all are equal: at radius / sqrt(sum a_k^-2).
    TEST_CASE("the least of several margins is followed to its top, however they are turned and scaled") {
        const double radius = buffered_beta_of(1e-5);
        for (std::uint64_t seed = 0; seed < 12; ++seed) {
            CAPTURE(seed);
            bc::random_stream random{seed, 0};
            const auto count = static_cast<Eigen::Index>(4 + seed % 3);
            const point mirror = random_direction(count, random);
            point slopes(2 + seed % 4 / 2 + seed % 2);
            for (double& each : slopes) each = 0.5 + random.uniform();
            const auto least = [&](const point& v) {
                return (v - 2 * mirror.dot(v) * mirror).head(slopes.size()).cwiseProduct(slopes).minCoeff();
            };
            const bc::refined_contour ball{bc::joint_model{standard_vector(count)}, 1e-5, buffered};
            check_bounds(ball.largest(least), radius / slopes.cwiseInverse().norm(), 3 * radius);
            CHECK_NEAR(bc::check_design(bc::iform(standard_vector(count), 1e-5), least).largest,
                       beta_of(1e-5) / slopes.cwiseInverse().norm(), 1e-3);
        }
    }

    TEST_CASE("an improper contour is refined to its polygon, and not to its levels") {
        const bc::joint_model model{independent(bc::weibull{{1, 0.7}}, 2)};
        const auto polygon = bc::contours(model, {{0.05}, {classical}}, {}, {.directions = 1440}).front();
        REQUIRE(!polygon.proper());
        const bc::refined_contour contour{model, 0.05, classical};
        for (const point2& u : around(24)) {
            const bc::contour_bounds found = contour.support(u);
            const double width = polygon.support(u) + polygon.support(-u);
            CHECK_NEAR(found.inner, polygon.support(u), 0.005 * width);
            CHECK_NEAR(found.outer, polygon.support(u), 0.005 * width);
        }
    }

    TEST_CASE("a design check on a refined contour gives the true margin, and says what it cannot decide") {
        const bc::refined_contour ball{bc::joint_model{standard_vector(6)}, 1e-4, classical};
        const double largest = beta_of(1e-4) * std::sqrt(6);
        const bc::design_check safe = bc::check_design(ball, [&](const point& v) { return v.sum() - largest - 0.01; });
        CHECK((safe.safe && safe.warnings.empty()));
        CHECK_NEAR(safe.margin(), 0.01, 1e-6);
        const bc::design_check inside = bc::check_design(ball, [](const point& v) { return 1 - v.squaredNorm(); });
        CHECK(!inside.safe);
        CHECK_CODE(inside.diagnostics, "worse-inside");
        // Every boundary point is a maximum, so no polytope can prove it.
        const bc::refined_contour brief{bc::joint_model{standard_vector(6)}, 1e-4, classical, {.max_directions = 30}};
        const bc::design_check open =
            bc::check_design(brief, [](const point& v) { return v.norm() - 1.001 * beta_of(1e-4); });
        CHECK(!open.safe);
        CHECK_CODE(open.diagnostics, "directions-ran-out");
        CHECK_CODE(open.diagnostics, "too-close-to-call");
    }

    TEST_CASE("a refined contour refuses what it cannot answer") {
        const bc::joint_model model{standard_vector(3)};
        CHECK_REFUSED((bc::refined_contour{model, 0.01, bc::contour_kind::valid}), "must be classical or buffered");
        CHECK_REFUSED((bc::refined_contour{model, 0.01, buffered, {.tolerance = 0}}), "tolerance is 0");
        const bc::refined_contour ball{model, 0.01, buffered};
        CHECK_REFUSED(ball.support(point::Zero(3)), "direction");
        CHECK_REFUSED(ball.contains(point::Zero(2)), "the point");
        CHECK_REFUSED(ball.largest([](const point& v) { return std::sqrt(v[0]); }), "is NaN at");
    }
}

}  // namespace refinement_test
