#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/students_t.hpp>

#include "../support/exponentials.hpp"
#include "../support/models.hpp"

namespace importance_test {

using namespace testing;

Eigen::VectorXd first_few(Eigen::Index count, Eigen::Index dimension, double sign) {
    Eigen::VectorXd direction = Eigen::VectorXd::Zero(dimension);
    direction.head(count).setConstant(sign);
    return direction;
}

/// P(X1 + ... + Xn > c) for Pareto variables with P(X > x) = (1 + x / 4)^-4, by the estimator of Asmussen and Kroese
/// (2006), whose relative error is small in exactly this case.
double pareto_sum_above(double level, int count) {
    constexpr int draws = 100'000;
    double sum = 0;
    for (int k = 0; k < draws; ++k) {
        bc::random_stream random{99, static_cast<std::uint64_t>(k)};
        double others = 0;
        double largest = 0;
        for (int j = 1; j < count; ++j) {
            const double x = 4 * (std::pow(random.uniform(), -0.25) - 1);
            others += x;
            largest = std::max(largest, x);
        }
        sum += count * std::pow(1 + std::max(largest, level - others) / 4, -4);
    }
    return sum / draws;
}

TEST_SUITE("estimators") {
    TEST_CASE("by default, importance sampling puts the probability above each wind-sea level within 1% of Pe") {
        const auto found =
            bc::tails(wind_sea(), around(72), pe_25_years, bc::importance_sampling{}, {bc::thread_executor(2)});
        const auto rarer = bc::tails(wind_sea(), around(72), 0.99 * pe_25_years, bc::quadrature{});
        const auto commoner = bc::tails(wind_sea(), around(72), 1.01 * pe_25_years, bc::quadrature{});
        for (std::size_t k = 0; k < found.size(); ++k) {
            CHECK(found[k].quantile.value < rarer[k].quantile.value);
            CHECK(found[k].quantile.value > commoner[k].quantile.value);
        }
    }

    TEST_CASE("in the plane the default's 95% intervals cover the closed form 90 to 99% of the time") {
        bc::random_stream random{5, 0};
        const auto model = planar(bc::normal{{0, 1}}, [](double) { return bc::normal{{0, 1}}; });
        double covered = 0;
        for (std::uint64_t seed = 1; seed <= 100; ++seed) {
            const auto found =
                bc::tails(model, {random_direction(2, random)}, 1e-3, bc::importance_sampling{.seed = seed}).front();
            covered += std::abs(found.quantile.value - beta_of(1e-3)) <= 1.96 * found.quantile.error ? 1 : 0;
            covered += std::abs(found.superquantile.value - buffered_beta_of(1e-3)) <= 1.96 * found.superquantile.error
                           ? 1
                           : 0;
        }
        CHECK(covered / 200 >= 0.90);
        CHECK(covered / 200 <= 0.99);
    }

    TEST_CASE("importance sampling finds a tail that passes through the middle of normal space") {
        // The tail is a thin strip along Hs = 0, right through the middle of normal space.
        const auto model = planar(bc::normal{{0, 1}}, [](double x) { return bc::normal{{-x * x, 1e-6}}; });
        const double expected = -std::pow(beta_of(0.5 - 0.05 / 2), 2);
        CHECK_RELATIVE(bc::tails(model, {{0, 1}}, 0.05, bc::importance_sampling{}).front().quantile.value, expected,
                       0.02);
        const bc::contour unchecked{
            model,
            bc::superquantile_estimator{0.05, bc::sphere_sampler{.radius = 1.5, .samples = 4096}},
            {.directions = 8}};
        CHECK_CODE(unchecked.diagnostics(), "region-unchecked");
    }

    TEST_CASE("importance sampling is within 0.5% of Pe for a copula of three variables") {
        const Eigen::Matrix3d correlation{{1, 0.6, 0.3}, {0.6, 1, -0.2}, {0.3, -0.2, 1}};
        const bc::dynamic_gaussian_copula<bc::normal> model{correlation, std::vector(3, bc::normal{{0, 1}})};
        const std::vector<Eigen::VectorXd> directions{first_few(1, 3, 1), first_few(2, 3, -1), first_few(3, 3, 1)};
        const auto found = bc::tails(model, directions, 1e-3, bc::automatic{}, {bc::thread_executor(2)});
        for (std::size_t k = 0; k < found.size(); ++k) {
            const Eigen::Vector3d u = directions[k].normalized();
            CHECK_RELATIVE(normal_above(found[k].quantile.value / std::sqrt(u.dot(correlation * u))), 1e-3, 0.005);
        }
    }

    TEST_CASE("sums of up to ten exponentials are within 3% of Pe = 1e-7, on the long side and the bounded one") {
        std::vector<Eigen::VectorXd> directions;
        for (const Eigen::Index count : {1, 2, 10})
            directions.insert(directions.end(), {first_few(count, 10, 1), first_few(count, 10, -1)});
        const auto found = bc::tails(independent(bc::weibull{{1, 1}}, 10), directions, 1e-7, bc::automatic{},
                                     {bc::thread_executor(2)});
        for (std::size_t k = 0; k < found.size(); ++k) {
            CAPTURE(k);
            const double count = directions[k].squaredNorm();
            const double sign = directions[k][0];
            const auto outer = [&](double shape, double x) {
                const boost::math::gamma_distribution<> sum{shape};
                return sign > 0 ? cdf(complement(sum, x)) : cdf(sum, x);
            };
            const double level = crossing([&](double c) { return outer(count, sign * c * std::sqrt(count)); }, 1e-7,
                                          sign > 0 ? 0 : -50, sign > 0 ? 50 : 0);
            CHECK_RELATIVE(outer(count, sign * found[k].quantile.value * std::sqrt(count)), 1e-7, 0.03);
            CHECK_NEAR(found[k].quantile.value, level, 4 * found[k].quantile.error);
            CHECK_NEAR(found[k].superquantile.value,
                       sign * std::sqrt(count) * outer(count + 1, sign * level * std::sqrt(count)) / 1e-7,
                       4 * found[k].superquantile.error);
        }
    }

    TEST_CASE(
        "sums of two to six exponentials are as accurate as is documented, and within their errors, in any direction") {
        bc::random_stream random{8, 0};
        for (const auto& [n, accuracy] : {std::pair{2, 0.01}, {3, 0.005}, {4, 0.03}, {6, 0.03}}) {
            std::vector<Eigen::VectorXd> directions{first_few(n, n, 1).normalized(), first_few(n, n, -1).normalized()};
            for (int k = 0; k < 16; ++k) directions.push_back(random_direction(n, random));
            const any_model model = independent(bc::weibull{{1, 1}}, static_cast<std::size_t>(n));
            const auto check = [&, allowed = accuracy](const auto& method) {
                const auto found = bc::tails(model, directions, pe_25_years, method);
                for (std::size_t k = 0; k < found.size(); ++k) {
                    CAPTURE(directions[k]);
                    const auto [probability, excess] = exponentials_above(directions[k], found[k].quantile.value);
                    CHECK_RELATIVE(probability, pe_25_years, std::min(allowed, 5 * found[k].probability_error));
                    CHECK_NEAR(found[k].superquantile.value, found[k].quantile.value + excess / pe_25_years,
                               5 * found[k].superquantile.error);
                    CHECK(found[k].warnings.empty());
                }
            };
            check(bc::importance_sampling{});
            if (n == 3) check(bc::automatic{});
        }
    }

    TEST_CASE("a stormy sector of two degrees is sampled to the usual accuracy, with two variables or five") {
        const auto deviation = [](double bearing) { return 1 + std::exp(-std::pow(bearing - 100, 2)); };
        for (const auto& [n, accuracy] : {std::pair{2, 0.01}, {5, 0.03}}) {
            std::vector<any_model::variable> variables(
                static_cast<std::size_t>(n),
                {"U", [=](auto v) { return bc::normal{{0, v.size() == 1 ? deviation(v[0]) : 1}}; }});
            variables[0] = {"D", [](auto) { return bc::uniform{{0, 360}}; }};
            const auto found =
                bc::tails(any_model{variables}, {Eigen::VectorXd::Unit(n, 1)}, 1e-6, bc::importance_sampling{}).front();
            double beyond = 0;
            for (int k = 0; k < 7200; ++k)
                beyond += normal_above(found.quantile.value / deviation((k + 0.5) / 20)) / 7200;
            CHECK_RELATIVE(beyond, 1e-6, accuracy);
            CHECK(found.warnings.empty());
        }
    }

    TEST_CASE("a tail with ten separate lumps is within 3% of Pe") {
        const auto found = bc::tails(independent(bc::generalised_pareto{{1, 0.25}}, 10),
                                     {first_few(10, 10, 1), first_few(4, 10, 1)}, 1e-7);
        CHECK_RELATIVE(pareto_sum_above(found[0].quantile.value * std::sqrt(10), 10), 1e-7, 0.03);
        CHECK_RELATIVE(pareto_sum_above(found[1].quantile.value * 2, 4), 1e-7, 0.03);
    }

    TEST_CASE("a Student t vector has its closed forms, and importance sampling agrees") {
        const Eigen::MatrixXd scatter = (Eigen::MatrixXd::Identity(6, 6).array() + 0.5).matrix();
        const bc::multivariate_student_t<Eigen::Dynamic> model{Eigen::VectorXd::Ones(6), scatter, 5};
        const boost::math::students_t t{5};
        const double q = quantile(complement(t, 1e-7));
        const double s = 2;  // along the diagonal, whose variance is 1 + 6 * 0.5
        const auto exact = bc::tails(model, {first_few(6, 6, 1)}, 1e-7).front();
        CHECK_RELATIVE(exact.quantile.value, std::sqrt(6) + s * q, 1e-12);
        CHECK_RELATIVE(exact.superquantile.value, std::sqrt(6) + s * (5 + q * q) / 4 * pdf(t, q) / 1e-7, 1e-12);
        const auto sampled = bc::tails(model, {first_few(6, 6, 1)}, 1e-7, bc::importance_sampling{}).front();
        CHECK_RELATIVE(cdf(complement(t, (sampled.quantile.value - std::sqrt(6)) / s)), 1e-7, 0.03);
        CHECK_NEAR(sampled.superquantile.value, exact.superquantile.value, 4 * sampled.superquantile.error);
    }

    TEST_CASE("importance sampling finds a rare component that makes most of the tail") {
        for (const Eigen::Index n : {2, 5}) {
            using normal = bc::multivariate_normal<Eigen::Dynamic>;
            const auto part = [&](double variance) {
                return normal{Eigen::VectorXd::Zero(n), variance * Eigen::MatrixXd::Identity(n, n)};
            };
            const bc::dynamic_mixture<normal> model{{{0.999, part(1)}, {0.001, part(2.25)}}};
            const double level =
                bc::tails(model, {first_few(2, n, 1)}, 1e-6, bc::importance_sampling{}).front().quantile.value;
            CHECK_RELATIVE(0.999 * normal_above(level) + 0.001 * normal_above(level / 1.5), 1e-6, n == 2 ? 0.01 : 0.03);
        }
    }

    TEST_CASE("in five dimensions the 95% intervals cover the closed form 90 to 99% of the time") {
        bc::random_stream random{4, 0};
        double covered = 0;
        // One direction for each seed: a seed's directions share their points, and would not count as separate trials.
        for (std::uint64_t seed = 1; seed <= 160; ++seed) {
            const auto found = bc::tails(independent(bc::normal{{0, 1}}, 5), {random_direction(5, random)}, 1e-6,
                                         bc::importance_sampling{2048, seed})
                                   .front();
            covered += std::abs(found.quantile.value - beta_of(1e-6)) <= 1.96 * found.quantile.error ? 1 : 0;
            covered += std::abs(found.superquantile.value - buffered_beta_of(1e-6)) <= 1.96 * found.superquantile.error
                           ? 1
                           : 0;
        }
        CHECK(covered / 320 >= 0.90);
        CHECK(covered / 320 <= 0.99);
    }
}

}  // namespace importance_test
