#include "../support/series.hpp"

namespace marginal_test {

using enum bc::fit_method;

std::vector<double> sample_of(const std::function<double(bc::random_stream&)>& make, std::size_t size = 100'000) {
    std::vector<double> values(size);
    for (std::size_t k = 0; k < size; ++k) {
        bc::random_stream random{3, k};
        values[k] = make(random);
    }
    return values;
}

void check_parameters(const bc::distribution_fit& fit, const std::map<std::string, double>& expected,
                      double tolerance) {
    for (const auto& [name, value] : expected) {
        INFO(name);
        CHECK_RELATIVE(fit.parameters.at(name), value, tolerance);
    }
}

TEST_SUITE("fitting") {
    TEST_CASE("each method recovers each family's parameters from 100,000 draws") {
        const auto weibull = sample_of([](auto& random) { return 0.9 + testing::weibull_value(random, 2.8, 1.5); });
        const auto lognormal = sample_of([](auto& random) { return std::exp(1.5 + 0.3 * random.normal()); });
        const auto normal = sample_of([](auto& random) { return -2 + 3 * random.normal(); });
        const auto exponentiated =
            sample_of([](auto& random) { return testing::exponentiated_value(random, 1, 1.2, 3); });
        for (const bc::fit_method method : {likelihood, moments, tail_least_squares}) {
            INFO(std::string{name(method)});
            // The other two methods have several times the likelihood's standard error where there are three
            // parameters.
            const double loose = method == likelihood ? 0.03 : 0.12;
            check_parameters(bc::fit_distribution(bc::family::weibull, weibull, method),
                             {{"scale", 2.8}, {"shape", 1.5}, {"location", 0.9}}, loose);
            check_parameters(bc::fit_distribution(bc::family::lognormal, lognormal, method),
                             {{"mu", 1.5}, {"sigma", 0.3}}, 0.02);
            check_parameters(bc::fit_distribution(bc::family::normal, normal, method), {{"mean", -2}, {"sd", 3}}, 0.02);
            check_parameters(bc::fit_distribution(bc::family::exponentiated_weibull, exponentiated, method),
                             {{"scale", 1}, {"shape", 1.2}, {"exponent", 3}}, loose);
            check_parameters(
                bc::fit_distribution(bc::family::exponentiated_weibull, exponentiated, method, {{"exponent", 3}}),
                {{"scale", 1}, {"shape", 1.2}}, 0.02);
        }
        const auto split = sample_of([](auto& random) {
            const double z = random.normal();
            return std::exp(2 + (z < 0 ? 0.1 : 0.3) * z);
        });
        check_parameters(bc::fit_distribution(bc::family::split_lognormal, split, tail_least_squares),
                         {{"mu", 2}, {"lower_sigma", 0.1}, {"upper_sigma", 0.3}}, 0.02);
    }

    TEST_CASE("with a shape of one, likelihood and moments both give the sample's mean as the scale") {
        const auto values = sample_of([](auto& random) { return testing::weibull_value(random, 2, 1); }, 5000);
        const double mean = std::accumulate(values.begin(), values.end(), 0.0) / 5000;
        for (const bc::fit_method method : {likelihood, moments})
            check_parameters(bc::fit_distribution(bc::family::weibull, values, method, {{"shape", 1}, {"location", 0}}),
                             {{"scale", mean}}, 1e-5);
    }

    TEST_CASE("a Weibull's location stays at or above zero, and calms are no obstacle") {
        auto values = sample_of([](auto& random) { return std::max(0.0, 5 + 2 * random.normal()); }, 5000);
        for (const bc::fit_method method : {likelihood, moments, tail_least_squares}) {
            const bc::distribution_fit fit = bc::fit_distribution(bc::family::weibull, values, method);
            CHECK(fit.distribution.quantile(1e-12) >= 0);
            CHECK_NEAR(fit.distribution.quantile(0.5), 5, 0.3);
        }
        CHECK_REFUSED(bc::fit_distribution(bc::family::weibull, values, moments, {{"scal", 1}}),
                      "it has scale, shape and location");
        CHECK_REFUSED(bc::fit_distribution(bc::family::weibull, values, moments, {{"shape", -1}}),
                      "shape is -1, but must be positive");
        CHECK_REFUSED(bc::fit_distribution(bc::family::weibull, std::vector<double>(20, 1), moments), "all 20 values");
        values[7] = -1;
        CHECK_REFUSED(bc::fit_distribution(bc::family::lognormal, values, moments), "a value is -1");
    }
}

}  // namespace marginal_test
