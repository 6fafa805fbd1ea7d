#include "../support/models.hpp"

namespace joint_test {

using testing::point2;

static_assert(bc::HierarchicalDistribution<bc::models::height_and_period> &&
              bc::RosenblattDistribution<testing::any_model>);
static_assert(bc::ProjectableDistribution<bc::multivariate_normal<3>> &&
              !bc::HierarchicalDistribution<bc::multivariate_normal<2>>);
static_assert(bc::Distribution<bc::stored_sample<2>> && !bc::MappedFromNormal<bc::stored_sample<2>>);
static_assert(bc::MappedFromNormal<bc::dynamic_mixture<bc::multivariate_student_t<2>>>);
static_assert(!bc::Distribution<bc::weibull> && !bc::Univariate<double>);

template <class D>
Eigen::MatrixXd draws(const D& distribution) {
    return bc::monte_carlo{}.block(distribution, {.count = 40'000}).points;
}

TEST_SUITE("distributions") {
    TEST_CASE("a later variable may depend on the leading ones, on all through a span, or on none") {
        const bc::hierarchical model{bc::normal{{1, 1}}, bc::normal{{10, 2}},
                                     [](double a, double b) { return bc::normal{{a * b, 3}}; },
                                     [](std::span<const double> v) { return bc::normal{{v[2] - v[0], 1}}; },
                                     [](double a) { return bc::normal{{-a, 1}}; }};
        CHECK(model.from_normal(bc::vector<5>::Ones()) == bc::vector<5>{2, 12, 27, 26, -1});
    }

    TEST_CASE("a conditional that turns invalid says where") {
        const auto model =
            testing::planar(bc::normal{{0, 1}}, [](double hs) { return bc::lognormal{{0, 1 - hs / 2}}; });
        CHECK_REFUSED(model.from_normal({3, 0}), "T: sigma is -0.5 at Hs = 3, but must be positive");
    }

    TEST_CASE("a Gaussian copula correlates the normal scores and keeps the marginals") {
        const Eigen::Matrix2d correlation{{1, 0.6}, {0.6, 1}};
        const bc::gaussian_copula fixed{correlation, bc::lognormal{{0, 0.5}}, bc::lognormal{{1, 0.2}}};
        const bc::dynamic_gaussian_copula<bc::lognormal> dynamic{correlation,
                                                                 {bc::lognormal{{0, 0.5}}, bc::lognormal{{1, 0.2}}}};
        const point2 expected{std::exp(0.5), std::exp(1 + 0.2 * (0.6 + 0.8 * 2))};
        CHECK(fixed.from_normal({1, 2}).isApprox(expected, 1e-14));
        CHECK(dynamic.from_normal(point2{1, 2}).isApprox(expected, 1e-14));
        CHECK_NEAR(draws(fixed).colwise().prod().mean(), std::exp(1 + (0.25 + 0.04 + 2 * 0.6 * 0.1) / 2), 0.05);
        CHECK_REFUSED(bc::gaussian_copula(2 * correlation, bc::normal{{0, 1}}, bc::normal{{0, 1}}),
                      "diagonal is 2, but must be 1");
    }

    TEST_CASE("draws of a Student t vector have the covariance nu / (nu - 2) times its scatter") {
        const Eigen::Matrix2d scatter{{2, 1}, {1, 3}};
        const Eigen::MatrixXd points = draws(bc::multivariate_student_t<2>{{0, 0}, scatter, 10});
        CHECK_NEAR(points.row(0).dot(points.row(1)) / 40'000, 1.25, 0.07);
        CHECK_NEAR(points.row(1).squaredNorm() / 40'000, 3.75, 0.12);
    }

    TEST_CASE("a mixture draws each component with its weight") {
        const bc::multivariate_normal<2> far{{100, 0}, Eigen::Matrix2d::Identity()};
        const bc::mixture seasons{bc::weighted{0.3, far}, bc::weighted{0.7, testing::swell()}};
        CHECK_NEAR(static_cast<double>((draws(seasons).row(0).array() > 50).count()) / 40'000, 0.3, 0.01);
        CHECK_REFUSED(bc::mixture(bc::weighted{0.3, far}, bc::weighted{0.3, far}),
                      "the sum of the weights is 0.6, but must be 1");
    }

    TEST_CASE("bad joint parameters are refused with the cause") {
        CHECK_REFUSED(bc::multivariate_normal<2>({0, 0}, Eigen::Matrix2d{{1, 2}, {2, 1}}), "must be positive definite");
        CHECK_REFUSED(bc::multivariate_normal<2>({0, 0}, Eigen::Matrix2d{{1, 0.5}, {0, 1}}), "symmetric");
        CHECK_REFUSED(bc::stored_sample<2>(Eigen::Matrix2d{{1, 2}, {3, NAN}}),
                      "point 1 is (2, NaN), but must be finite");
    }

    TEST_CASE("a stored sample's moments are their closed forms, for odd and even counts far from zero") {
        for (const int count : {1, 2, 3, 10, 11}) {
            bc::point_set<2> points{2, count};
            for (int k = 0; k < count; ++k) points.col(k) = point2{1e9 + k, -2.0 * k};
            const bc::stored_sample<2> sample{points};
            const double variance = (count * count - 1) / 12.0;
            CHECK(sample.mean() == point2{1e9 + (count - 1) / 2.0, 1.0 - count});
            CHECK((sample.covariance() - variance * Eigen::Matrix2d{{1, -2}, {-2, 4}}).norm() < 1e-12);
        }
        CHECK_REFUSED(bc::stored_sample<2>(bc::point_set<2>{{NAN, 2, 3}, {1, 5, 4}}), "point 0 is (NaN, 1)");
    }

    TEST_CASE("the mean of a model is its closed form") {
        const auto model = testing::planar(bc::weibull{{2, 2, 1}}, [](double hs) { return bc::normal{{3 * hs, 1}}; });
        const double expected = 1 + std::sqrt(std::numbers::pi);
        CHECK(bc::mean(model).isApprox(point2{expected, 3 * expected}, 1e-10));
    }
}

}  // namespace joint_test
